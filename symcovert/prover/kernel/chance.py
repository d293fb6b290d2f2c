"""Rules for probabilities and means. Formulas in hints are in the variables that `opened_chain` gives.

A mean is defined where its laws are, its integrand is defined almost surely, and it converges absolutely.
"""

from collections.abc import Sequence
from functools import reduce

from symcovert.language.expr import INFINITY, ONE, ZERO, Expr, add, call, substitute, unchained
from symcovert.language.laws import POINT, distribution_of
from symcovert.language.laws.forms import averaged_in, in_plain_means, is_real, mean_of, weighted
from symcovert.language.laws.nodes import single
from symcovert.language.laws.stating import needed_by, variables_of
from symcovert.prover.algebra.forms import require
from symcovert.prover.kernel.calculus import need_ordered
from symcovert.prover.kernel.core import Conclusion, Context, Inference, between, compared, ranging_over, rule
from symcovert.prover.kernel.integrals import concluded
from symcovert.prover.kernel.order import signs_of


def opened_chain(context: Context, node: Expr) -> tuple[Expr, tuple[Expr, ...]]:
    """What a plain mean averages, and its laws, in variables of which nothing is assumed."""
    require(node.head == "Drawn", "it is neither a probability nor a mean")
    form, laws = unchained(node, context.names)
    value = averaged_in(form)
    require(value is not None, "it is not a plain mean")
    assert value is not None
    return value, laws


def need_law(step: Inference, law: Expr) -> None:
    """Its parameters are allowed. A density is not negative and has the mass 1."""
    distribution = distribution_of(law := single(law))
    for parameter in law.args if law.head == "law" else ():
        step.form(parameter)
    for condition in distribution.conditions:
        step.need(condition)
    if law.head == "Density":
        x, (lower, upper) = step.context.fresh(law.args[1].value, law), law.args[2:]
        need_ordered(step, lower, upper)
        density = substitute(distribution.density, {POINT: x})
        step.within(*between(lower, x, upper)).need(compared(density, ">="))
        step.need(call("==", call("Integral", density, x, lower, upper), ONE))


def supported(step: Inference, laws: Sequence[Expr]) -> Inference:
    """An inference about every point of the support. Each law is shown to be one, given those before it."""
    inside = step
    for at, law in enumerate(laws):
        require(is_real(law), "a variable is complex, or is a family")
        require(law.args[1].free.isdisjoint(variables_of(laws[at:])), "a law comes before one that it needs")
        need_law(inside if law.args[1].free & variables_of(laws) else step, law.args[1])
        inside = inside.within(*ranging_over(weighted(ONE, law), law.args[0]))
    return inside


def nested(value: Expr, laws: Sequence[Expr]) -> Expr:
    return reduce(weighted, reversed(laws), value)


def _by_ratio(value: Expr, laws: Sequence[Expr]) -> Expr:
    """The last but one variable is taken as its ratio to the last. Both have densities on (0, oo)."""
    require(len(laws) > 1, "a ratio takes two variables")
    outer, inner = (weighted(ONE, law) for law in laws[-2:])
    require(
        all(each.head == "Integral" and each.args[2:] == (ZERO, INFINITY) for each in (outer, inner)),
        "another support",
    )
    y, x = outer.args[1], inner.args[1]
    body = substitute(Expr("mul", (value, inner.args[0], outer.args[0], x)), {y.value: x * y})
    return nested(call("Integral", call("Integral", body, x, ZERO, INFINITY), y, ZERO, INFINITY), laws[:-2])


@rule("definition")
def as_plain_means(step: Inference, node: Expr) -> Conclusion:
    form, _ = unchained(node)
    require(node.head == "Drawn" and averaged_in(form) is None, "it is no variance, and has no condition")
    has_condition = len(form.args) > 1
    reason = "by definition" + (", since the condition has a positive probability" if has_condition else "")
    return concluded(step, node, in_plain_means(node), reason)


@rule("mean")
def iterated(
    step: Inference, node: Expr, order: Sequence[int], sign: str = "", ratio: bool = False
) -> Conclusion:
    """Tonelli's theorem if the integrand has one sign, else Fubini's. `order` starts with the outermost."""
    value, laws = opened_chain(step.context, node)
    require(sorted(order) == list(range(len(laws))), "that is no order of the variables")
    ordered = [laws[at] for at in order]
    inside = supported(step, ordered)
    theorem, integral = "Tonelli", _by_ratio if ratio else nested
    if sign:
        require(sign in (">=", "<="), "that is not a sign")
        inside.need(compared(value, sign))
    elif signs_of(value, {}) >= {-1, 1}:
        step.need(call("defined", integral(call("Abs", value), ordered)))
        theorem = "Fubini"
    names = [law.args[0] for law in reversed(ordered)]
    turns = ", then over ".join(f"`{x / names[0] if ratio and at == 1 else x}`" for at, x in enumerate(names))
    reason = f"averaging over {turns}" + (f", by {theorem}'s theorem" if laws[1:] else "")
    return concluded(step, node, integral(value, ordered), reason)


@rule("linearity")
def linear_mean(step: Inference, node: Expr, parts: Sequence[tuple[Expr, Expr]]) -> Conclusion:
    """What is averaged is a sum of constants times parts. Each keeps only the variables that it needs."""
    value, laws = opened_chain(step.context, node)
    require(all(factor.free.isdisjoint(variables_of(laws)) for factor, _ in parts), "a factor is random")
    if value.head == "add" and list(parts) == [(ONE, term) for term in value.args]:
        require(needed_by(value, laws) == laws, "a law would go unchecked")
    else:
        supported(step, laws).need_same(value, add(*(factor * part for factor, part in parts)))
    means = [(factor, mean_of(part, needed_by(part, laws))) for factor, part in parts]
    total = add(
        *(mean if factor == ONE else factor if mean == ONE else factor * mean for factor, mean in means)
    )
    return concluded(step, node, total, "by linearity")


@rule("convergence")
def bounded_mean(step: Inference, node: Expr, bound: Expr) -> Conclusion:
    value, laws = opened_chain(step.context, node)
    require(bound.free.isdisjoint(variables_of(laws)), "the bound is random")
    supported(step, laws).need(call("and", call("<=", -bound, value), call("<=", value, bound)))
    return Conclusion(call("defined", node), f"what is averaged is at most `{bound}` in size")


@rule("integrand")
def mean_sign(step: Inference, node: Expr, relation: str) -> Conclusion:
    require(relation != "!=", "what is averaged needs a sign")
    value, laws = opened_chain(step.context, node)
    step.form(node)
    supported(step, laws).need(compared(value, relation))
    return Conclusion(compared(node, relation), "what is averaged has that sign")
