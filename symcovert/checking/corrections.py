"""Right sides that fit a false equation at a few points: with another factor, constant or sign."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from symcovert.language.expr import ONE, Expr, call, num, substitute, sym
from symcovert.language.parser import parse_text
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.evaluator import Point
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, accuracy, ball, precision

_WORK_FOR_A_VALUE = 1e5
_TOLERANCE = 1e-9
_MOST_SIGNS = 24
_CONSTANTS = ("1", "sqrt(2)", "pi", "sqrt(pi)", "sqrt(2*pi)", "pi^2", "log(2)", "log(10)", "E", "sqrt(3)")


class Sample(NamedTuple):
    point: Point
    left: float
    right: float

    @property
    def differs(self) -> bool:
        return not math.isclose(self.left, self.right, rel_tol=_TOLERANCE)


def sample_sides(left: Expr, right: Expr, points: Sequence[Point]) -> list[Sample]:
    values = ((point, _value(left, point), _value(right, point)) for point in points[:10])
    return list(islice((Sample(point, a, b) for point, a, b in values if a and b is not None), 5))


def corrections(left: Expr, right: Expr, samples: list[Sample]) -> Iterator[tuple[str, Expr]]:
    """Each change in words, with the new right side."""
    if not samples:
        return
    if factor := _factor(samples, sorted(left.free | right.free)):
        change = (
            "the sign of the right side changed" if factor == -ONE else f"the right side times `{factor}`"
        )
        yield f"with {change}", factor * right
    for term, changed in islice(_sign_changes(right), _MOST_SIGNS):
        if not any(s._replace(right=_value(changed, s.point) or 0).differs for s in samples):
            yield f"with the sign of `{term}` on the right changed", changed
    if gap := _recognise([sample.left - sample.right for sample in samples]):
        yield f"with `{gap}` added to the right side", right + gap


def _factor(samples: list[Sample], names: list[str]) -> Expr | None:
    """A constant, perhaps times a simple power of one symbol, by which the sides differ."""
    symbols = [sym(name) for name in names]
    bases = [ONE, *symbols, *(call("sqrt", x) for x in symbols), *(x**2 for x in symbols)]
    for base, below in product(bases, (False, True)):
        scaled = [s.right * (_value(ONE / base if below else base, s.point) or 0) for s in samples]
        if not all(scaled):
            continue
        if constant := _recognise([s.left / size for s, size in zip(samples, scaled, strict=True)]):
            if base == ONE:
                return None if constant == ONE else constant
            return constant / base if below else base if constant == ONE else constant * base
    return None


def _sign_changes(expr: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Each term, with the whole expression in which that term has the other sign."""
    if expr.head == "neg":
        yield expr.args[0], expr.args[0]
    for index, arg in enumerate(expr.args):
        plus = [(arg, -arg)] if expr.head == "add" and arg.head != "neg" else []
        for term, changed in (*plus, *islice(_sign_changes(arg), _MOST_SIGNS)):
            yield term, expr.with_args((*expr.args[:index], changed, *expr.args[index + 1 :]))


def _value(expr: Expr, point: Point) -> float | None:
    """A rough value, or None if it is out of easy reach. It serves only to make a guess."""
    with precision(64):
        try:
            value = ball(Estimator(_WORK_FOR_A_VALUE).value(substitute(expr, point), {}))
        except (Undecided, Undefined, OutOfWork):
            return None
    size = abs(float(value))
    return float(value) if value == 0 or (1e-100 < size < 1e100 and accuracy(value) > 33) else None


@cache
def _constants() -> list[tuple[Expr, float]]:
    return [(tree, _value(tree, {}) or 1) for tree in map(parse_text, _CONSTANTS)]


def _recognise(values: Sequence[float]) -> Expr | None:
    """The simple constant that all the values are close to, if there is one."""
    size = abs(values[0])
    if not 1e-4 < size < 1e4 or any(abs(value - values[0]) > _TOLERANCE * size for value in values):
        return None
    for constant, worth in _constants():
        for below in (False, True):
            rest = size * worth if below else size / worth
            ratio = Fraction(rest).limit_denominator(128)
            if abs(ratio - rest) < _TOLERANCE * rest:
                top = _times(ratio.numerator, ONE if below else constant)
                bottom = _times(ratio.denominator, constant if below else ONE)
                found = top if bottom == ONE else top / bottom
                return found if values[0] > 0 else -found
    return None


def _times(count: int, constant: Expr) -> Expr:
    return num(count) if constant == ONE else constant if count == 1 else count * constant
