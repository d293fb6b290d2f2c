"""Finds the changes of sign of a function of one variable, and closes in on each."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx

from symcovert.numerics.rigorous.values import Number, ball, fraction, magnitude, rational, refined, sign


class Sample(NamedTuple):
    u: float  # the coordinate of the grid
    x: Number
    value: arb  # never zero


def sign_changes(sample: Callable[[float], Sample | None], grid: list[float]) -> list[tuple[Number, Number]]:
    """Brackets in x. Two roots may lie between neighbouring samples, so each dip is followed down."""
    rows = [row for u in grid if (row := sample(u))]
    for trio in list(zip(rows, rows[1:], rows[2:], strict=False)):
        before, here, after = (row.value / trio[1].value for row in trio)
        if before > here <= after and (crossing := _down_the_dip(sample, *trio)):
            rows.append(crossing)
    rows.sort(key=lambda row: row.u)
    return [(first.x, second.x) for first, second in pairwise(rows) if first.value * second.value < 0]


def _down_the_dip(
    sample: Callable[[float], Sample | None], left: Sample, low: Sample, right: Sample
) -> Sample | None:
    for step in range(70):
        if step > 3 and all(row.value / low.value < 1.25 for row in (left, right)):
            break
        far = max((left, right), key=lambda row: abs(row.u - low.u))
        new = sample(0.6 * low.u + 0.4 * far.u)
        if new is None or new.value * low.value < 0:
            return new
        rows = sorted([left, low, right, new], key=lambda row: row.u)
        left, low, right = rows[:3] if abs(rows[1].value) <= abs(rows[2].value) else rows[1:]
    return None


def narrow_to_root(function: Callable[[Number], Number], low: Number, high: Number) -> tuple[Number, Number]:
    """Shrink a bracket with a change of sign to the working precision. A rational root is found exactly."""

    def height(x: Number) -> Number:
        value = ball(refined(lambda: function(x), 8, ceiling=2 * ctx.prec))
        return value.mid() if sign(value) else arb(0)

    low, high = ball(low).mid(), ball(high).mid()
    at_low, at_high = height(low), height(high)
    if not at_low * at_high < 0:
        return (high, high) if at_low else (low, low)
    for step in range(ctx.prec + 200):
        if magnitude(high - low) < magnitude(high) - ctx.prec + 6:
            break
        if low * high > 0 and abs(magnitude(low) - magnitude(high)) > 1:
            middle = low.sgn() * (low * high).sqrt()
        else:
            middle = (low * at_high - high * at_low) / (at_high - at_low)
            if step % 4 == 3 or not (middle.mid() - low) * (high - middle.mid()) > 0:
                middle = (low + high) / 2
        middle = middle.mid()
        there = height(middle)
        if not there:
            low = high = middle
            break
        # The Illinois rule: halve the height at an end that stays, so that it moves soon.
        if there * at_high > 0:
            at_low /= 2
        else:
            low, at_low = high, at_high
        high, at_high = middle, there
    if abs(magnitude(high)) < 200:
        guess = rational(fraction(high).limit_denominator(2 ** max(1, int(ctx.prec / 3 - magnitude(high)))))
        if magnitude(guess - high) < magnitude(high) - ctx.prec + 12 and function(guess) == 0:
            return guess, guess
    return low, high
