"""Estimates of an infimum or a supremum: a survey of the range, and then a descent into its lowest dips."""

from collections.abc import Callable
from contextlib import suppress

from flint import arb, ctx

from symcovert.language.expr import Expr, infinite_sign, substitute
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.guesses import GUIDE
from symcovert.numerics.rigorous.certified.optima import limit_at_end
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import OutOfReach, Undecided, Undefined, ball, widen

_STEPS = 40  # of the survey, on each side of its middle
_DIPS = 2


def estimate_optimum(evaluator: Evaluator, node: Expr, at: Place) -> Rough:
    body, variable, *ends = node.args
    side, name = 1 if node.head == "Minimum" else -1, variable.value
    body = body if side > 0 else -body
    low, high = (
        infinite_sign(end) * arb.pos_inf() if infinite_sign(end) else ball(evaluator.value(end, at))
        for end in ends
    )
    if not low < high:
        raise OutOfReach
    function = evaluator.along(body, name, at)
    kinks = (ball(evaluator.value(point, at)) for point in GUIDE.singular_points(evaluator, body, name, at))
    rows = []
    for x in sorted([*_survey(low, high), *(x for x in kinks if low < x < high)], key=float):
        with suppress(Undecided):
            rows.append((x.mid(), ball(function(x.mid()))))
    if len(rows) < _STEPS:
        raise OutOfReach
    trios = (
        trio
        for trio in zip(rows, rows[1:], rows[2:], strict=False)
        if trio[1][1].mid() <= min(trio[0][1].mid(), trio[2][1].mid())
    )
    found = [_descend(function, *trio) for trio in sorted(trios, key=lambda trio: trio[1][1].mid())[:_DIPS]]
    for end, way, outer, inner in ((ends[0], 1, rows[0], rows[1]), (ends[1], -1, rows[-1], rows[-2])):
        if not infinite_sign(end):
            with suppress(Undefined):
                found.append(ball(evaluator.value(substitute(body, {name: end}), at)))
        if not outer[1] > inner[1]:
            found.append(side * ball(limit_at_end(evaluator, node, way, at)))
    return side * min(found, key=arb.mid)


def _survey(low: arb, high: arb) -> list[arb]:
    sizes = [(arb(step) / 10).sinh().exp() for step in range(-_STEPS, _STEPS + 1)]
    if low.is_finite() and high.is_finite():
        return [low + (high - low) * size / (1 + size) for size in sizes[4:-4]]
    if low.is_finite() or high.is_finite():
        return [low + size if low.is_finite() else high - size for size in sizes[4:]]
    return [size - 1 / size for size in sizes]


def _descend(function: Callable[[Rough], Rough], *trio: tuple[arb, arb]) -> arb:
    left, best, right = trio
    for _ in range(ctx.prec):
        far = max((left, right), key=lambda row: abs(row[0] - best[0]).mid())
        if far[1].overlaps(best[1]):
            break
        x = (best[0] + (far[0] - best[0]) * 0.382).mid()
        rows = sorted([left, best, right, (x, ball(function(x)))], key=lambda row: row[0])
        left, best, right = rows[:3] if rows[1][1].mid() <= rows[2][1].mid() else rows[1:]
    return widen(best[1], min(abs(row[1] - best[1]).upper() for row in (left, right)))
