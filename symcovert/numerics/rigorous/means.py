"""A probability or a mean by its definition: for one variable, an integral or a sum."""

from collections.abc import Callable, Sequence

from symcovert.language.expr import ONE, Expr, call, unchained
from symcovert.language.laws import distribution_of
from symcovert.language.laws.forms import averaged_in, in_plain_means, is_real, member_by_member, weighted
from symcovert.language.laws.nodes import single
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import Divergent, Number, OutOfReach, Undecided, Undefined, ball

Joint = Callable[[Expr, Sequence[Expr], Place], Number]  # the mean of a value under several laws


def by_definition(evaluator: Evaluator, node: Expr, at: Place, jointly: Joint) -> Number:
    """The result is as sure as the evaluator and `jointly` are."""
    form, laws = unchained(member_by_member(node) or node, at)
    for law in laws:
        if law.args[1].free <= at.keys():
            _check_law(evaluator, node, single(law.args[1]), at)
    if (value := averaged_in(form)) is None:
        return _through_plain_means(evaluator, node, at)
    if len(laws) > 1 or not is_real(laws[0]):
        return jointly(value, laws, at)
    try:
        if form.head != "Probability":
            evaluator.value(weighted(call("Abs", value), laws[0]), at)
        return evaluator.value(weighted(value, laws[0]), at)
    except Undefined as fault:
        if fault.node.head not in ("Integral", "Sum") or fault.node.args[1] != laws[0].args[0]:
            raise
        if not isinstance(fault, Divergent):
            raise Undefined(node, fault.detail) from None
        raise Divergent(node, f"the mean of its size is infinite, {fault.detail}") from None


def _through_plain_means(evaluator: Evaluator, node: Expr, at: Place) -> Number:
    plain = in_plain_means(node)
    try:
        return evaluator.value(plain, at)
    except Undefined as fault:
        if fault.node.head == "div" and all(side.head == "Drawn" for side in fault.node.args):
            raise Undefined(node, "its condition has the probability 0") from None
        raise


def _check_law(evaluator: Evaluator, node: Expr, law: Expr, at: Place) -> None:
    """A density passes where balls can tell neither its mass nor that of its size from 1."""
    for condition in distribution_of(law).conditions:
        if (holds := evaluator.holds(condition, at)) is None:
            raise Undecided
        if not holds:
            raise Undefined(node, f"the law {law} needs {condition}")
    for density in (law.args[0], call("Abs", law.args[0])) if law.head == "Density" else ():
        gap = ball(evaluator.value(call("Integral", density, *law.args[1:]) - ONE, at))
        if not gap.contains(0):
            raise Undefined(node, f"{law} is no probability density")
        if not gap.rad() < 1e-6:
            raise OutOfReach
