"""Rules for the infimum and the supremum over a range. Its ends count where the function has a value."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import groupby

from symcovert.language.domains import condition_for
from symcovert.language.expr import Expr, call, infinite_sign, substitute
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel.calculus import end_value, need_ordered
from symcovert.prover.kernel.core import Conclusion, Inference, between, compared, rule
from symcovert.prover.kernel.integrals import concluded, opened
from symcovert.prover.kernel.logic import parts_of
from symcovert.prover.kernel.regions import Piece, Plan, pieces_of
from symcovert.prover.kernel.regularity import need_smooth, slope

_BOUNDS = {"Minimum": ">=", "Maximum": "<="}  # how each value of the function stands to it


def surely_undefined(step: Inference, expr: Expr) -> bool:
    faults = (condition_for(part, "undefined") for part in parts_of(expr))
    return any(step.have(fault) for fault in faults if fault is not None)


def _opened(step: Inference, node: Expr) -> tuple[Piece, Expr, list[Expr | None]]:
    """The open range, its variable, and each end if it counts. The range holds a point that counts."""
    require(node.head in _BOUNDS, "it is not an optimum")
    body, x, lower, upper = opened(step.context, node)
    ends = [
        None if infinite_sign(end) or surely_undefined(step, substitute(body, {x.value: end})) else end
        for end in (lower, upper)
    ]
    need_ordered(step, lower, upper, "<=" if any(ends) else "<")
    return Piece(step.within(*between(lower, x, upper)), body, lower, upper), x, ends


@rule("optimum")
def monotone_pieces(step: Inference, node: Expr, plan: Plan, trends: Sequence[str]) -> Conclusion:
    """On each piece the slope stands to 0 as its trend says, so the best value is at some piece's end."""
    whole, x, (first, last) = _opened(step, node)
    pieces = list(pieces_of(step, whole, x, plan))
    require(len(trends) == len(pieces) and set(trends) <= {">=", "<="}, "a piece has no trend")
    points = enumerate([first, *(piece.upper for piece in pieces[:-1]), last])
    values = {at: step.form(substitute(whole.formula, {x.value: point})) for at, point in points if point}
    approached, surpassed = [], set()
    for at, (piece, trend) in enumerate(zip(pieces, trends, strict=True)):
        need_smooth(piece.inside, piece.formula, x.value, x)
        piece.inside.need(compared(slope(piece.formula, x.value), trend))
        edges = {at: (piece.lower, 1), at + 1: (piece.upper, -1)}
        best, worst = (at, at + 1) if trend == _BOUNDS[node.head] else (at + 1, at)
        limit = step.form(end_value(step, piece.formula, x.value, *edges[best]))
        if best not in values or limit - values[best]:
            need_ordered(step, piece.lower, piece.upper)
            approached.append(limit)
        with suppress(Refused):
            if (
                worst in values
                and not step.form(end_value(step, piece.formula, x.value, *edges[worst])) - values[worst]
            ):
                surpassed.add(worst)
    kept = [value for at, value in values.items() if at not in surpassed]
    value = reduce(partial(call, node.head[:3]), (form.expr for form in dict.fromkeys([*kept, *approached])))
    runs = [
        (trend, [piece for piece, _ in run])
        for trend, run in groupby(zip(pieces, trends, strict=True), lambda p: p[1])
    ]
    course = ", and ".join(
        f"{'never falls' if trend == '>=' else 'never rises'} from `{run[0].lower}` to `{run[-1].upper}`"
        for trend, run in runs
    )
    return concluded(step, node, value, f"piece by piece in `{x}`, it {course}")


@rule("optimum")
def bound_on_all(step: Inference, node: Expr, bound: Expr) -> Conclusion:
    whole, x, ends = _opened(step, node)
    require(x.value not in bound.free, "the bound varies")
    step.form(bound)
    holds = call(_BOUNDS[node.head], whole.formula, bound)
    whole.inside.need(holds)
    for end in filter(None, ends):
        step.need(substitute(holds, {x.value: end}))
    return Conclusion(call(_BOUNDS[node.head], node, bound), "it holds of each value")


@rule("optimum")
def no_better(step: Inference, node: Expr, point: Expr) -> Conclusion:
    require(node.head in _BOUNDS, "it is not an optimum")
    body, x, lower, upper = node.args
    for condition in between(lower, point, upper, "<="):
        step.need(condition)
    there = substitute(body, {x.value: point})
    for value in (point, there, node):
        step.form(value)
    return Conclusion(call(_BOUNDS[node.head], there, node), f"it is one of the values, at `{point}`")
