"""Rules that part a value into cases, or a range into pieces on each of which a body has one formula."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from symcovert.language.cases import either
from symcovert.language.expr import Expr, add, call, infinite_sign
from symcovert.language.statements import is_condition, negate
from symcovert.prover.algebra.forms import require
from symcovert.prover.kernel.calculus import need_ordered
from symcovert.prover.kernel.core import Conclusion, Inference, ranging_over, rule
from symcovert.prover.kernel.integrals import concluded, opened
from symcovert.prover.kernel.normal import need_decidable


class Cut(NamedTuple):
    """For a sum, the index `point` goes with what is below."""

    point: Expr
    below: "Plan"
    above: "Plan"


Plan: TypeAlias = Cut | Expr  # a range that is not cut has a formula, in the variable that `opened` gives


class Piece(NamedTuple):
    inside: Inference
    formula: Expr
    lower: Expr
    upper: Expr


def sides_of(x: Expr, point: Expr, is_whole: bool) -> tuple[Expr, Expr]:
    """The conditions that put a variable below a cut, and above it."""
    return (
        (call("<=", x, point), call("<=", point + 1, x))
        if is_whole
        else (call("<", x, point), call("<", point, x))
    )


def pieces_of(step: Inference, whole: Piece, x: Expr, plan: Plan, is_whole: bool = False) -> Iterator[Piece]:
    """They follow each other and cover the range, though some may be empty."""
    if isinstance(plan, Expr):
        whole.inside.need_same(whole.formula, plan)
        yield whole._replace(formula=plan)
        return
    point = plan.point
    require(x.value not in point.free and not infinite_sign(point), "the cut is not a point")
    if is_whole:
        step.need(call("integer", point))
    after = step.form(point + 1).expr if is_whole else point
    need_ordered(step, whole.lower, after, "<=")
    need_ordered(step, point, whole.upper, "<=")
    below, above = (whole.inside.within(side) for side in sides_of(x, point, is_whole))
    yield from pieces_of(step, whole._replace(inside=below, upper=point), x, plan.below, is_whole)
    yield from pieces_of(step, whole._replace(inside=above, lower=after), x, plan.above, is_whole)


@rule("cases")
def value_by_cases(step: Inference, expr: Expr, condition: Expr) -> Conclusion:
    require(is_condition(condition), "it is not a condition")
    need_decidable(step, condition)
    then, otherwise = (step.within(case).form(expr).expr for case in (condition, negate(condition)))
    return Conclusion(
        call("==", expr, either(then, condition, otherwise)), f"by cases, as `{condition}` or not"
    )


@rule("regions")
def by_pieces(step: Inference, node: Expr, plan: Plan) -> Conclusion:
    require(node.head in ("Integral", "Sum"), "it is neither an integral nor a sum")
    body, x, lower, upper = opened(step.context, node)
    is_whole = node.head == "Sum"
    for end in (end for end in (lower, upper) if is_whole and not infinite_sign(end)):
        step.need(call("integer", end))
    if not is_whole:
        need_ordered(step, lower, upper, "<=")
    whole = Piece(step.within(*ranging_over(node, x)), body, lower, upper)
    pieces = list(pieces_of(step, whole, x, plan, is_whole))
    kept = [piece for piece in pieces if piece.inside.form(piece.formula)]
    parts = (call(node.head, piece.formula, x, piece.lower, piece.upper) for piece in kept)
    region = " and ".join(f"from `{piece.lower}` to `{piece.upper}`" for piece in kept)
    if not kept:
        reason = "the body is 0 on the whole range"
    elif len(kept) < len(pieces):
        reason = f"the region is `{x}` {region}, since the body is 0 elsewhere"
    else:
        reason = f"one formula holds for `{x}` {region}"
    return concluded(step, node, add(*parts), reason)
