"""The values that fuzzing trusts: mpmath's quadrature of an integral, or the root of an equation."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from symcovert.codegen.run.multiprecision import Multiprecision, NoValue
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, has_head
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.fallbacks import note_fallback
from symcovert.numerics.rigorous.values import (
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    precision,
    rational,
)
from symcovert.prover.api import plain_value
from symcovert.testing.quadrature import integrate

_MAX_QUADRATURE_BITS = 450  # beyond this, mpmath takes minutes to find the nodes
_MAX_EVALUATIONS = 30_000
_MAX_TERMS = 20_000
_WORK = 2e6  # for a simulation
_BRACKET = Fraction(1, 10**10)  # across this, a chord meets the axis within 1e-20 or so of the curve


class _Evaluator(Multiprecision):
    def __init__(self) -> None:
        super().__init__()
        self.evaluations = 0
        self._depth = 0

    def magnifies(self, argument: Any) -> bool:
        # Within an integral, a huge exponent marks a place that adds nothing.
        return not self._depth and super().magnifies(argument)

    def bound(self, node: Expr, point: Mapping[str, Any], ends: list[Any]) -> Any:
        mp, known, (body, variable) = self.mp, dict[int, Any](), node.args[:2]
        bits = mp.prec - 64
        self._lost += 32  # these stop short of the working precision, so less may cancel after them

        def function(x: Any) -> Any:
            self.evaluations += 1
            if self.evaluations > _MAX_EVALUATIONS:
                raise _TooMuchWork
            self._depth += 1
            try:
                return self.precise(body, {**point, variable.value: x}, bits, known)
            finally:
                self._depth -= 1

        if node.head == "Integral" and bits <= _MAX_QUADRATURE_BITS:
            return self.total(integrate(mp, function, *ends, bits=bits))
        if node.head in ("Sum", "Product") and mp.isint(ends[0]) and (mp.isint(ends[1]) or ends[1] == mp.inf):
            if ends[1] - ends[0] < _MAX_TERMS:
                values = [function(mp.mpf(k)) for k in range(int(ends[0]), int(ends[1]) + 1)]
                return self.total(values) if node.head == "Sum" else mp.fprod(values)
            if node.head == "Sum" and ends[1] == mp.inf:
                return self.total(self._series(function, ends[0], bits))
        raise _TooMuchWork

    def _series(self, term: Callable[[Any], Any], first: Any, bits: int) -> list[Any]:
        """Doubles the number of terms until the later half is nothing beside the earlier."""
        terms: list[Any] = []
        while len(terms) < _MAX_TERMS:
            half = max(len(terms), 16)
            terms += [term(first + k) for k in range(len(terms), 2 * half)]
            earlier, later = (self.mp.fsum(part, absolute=True) for part in (terms[:half], terms[half:]))
            if later < self.mp.ldexp(earlier, -bits):
                return terms
        raise _TooMuchWork


class _TooMuchWork(Exception):
    """Not an ArithmeticError, so that it passes through every level of a nested integral."""


class Reference:
    """A definition: an expression, or an `==` to be solved for `unknown`.

    A probability or a mean is taken as the formula or the integral that the kernel proves it to be.
    """

    def __init__(self, definition: Expr, unknown: str = "", conditions: tuple[Expr, ...] = ()):
        self.definition, self.unknown = plain_value(definition, conditions), unknown
        self._evaluator = _Evaluator()

    def __call__(self, point: Mapping[str, float], near: float = math.nan, bits: int = 64) -> float:
        """NoValue if there is none to be had. Of several roots, it is one close to `near`."""
        if has_head(self.definition, ["Drawn"]) and self.definition.head != "==":
            return self._simulated(point, near)
        return self._solved(point, near, partial(self._value, bits=bits))

    def enclosed(self, point: Mapping[str, float], near: float = math.nan) -> float:
        """The same by `evaluate` alone, which misses no peak but may refuse."""
        return self._solved(point, near, _evaluated)

    def _simulated(self, point: Mapping[str, float], near: float) -> float:
        """A simulation can show a value to be wrong, but not to be right to many digits."""
        with precision(64):
            try:
                value = ball(
                    Estimator(_WORK).value(
                        self.definition, {n: rational(Fraction(x)) for n, x in point.items()}
                    )
                )
            except (Undecided, Undefined, OutOfWork):
                raise NoValue("it can be neither worked out nor simulated") from None
            if abs(value.mid() - near) < 2 * value.rad() and accuracy(value) < 40:
                raise NoValue("it agrees with a simulation or an estimate, which gives too few digits")
            return float(value)

    def _solved(self, point: Mapping[str, float], near: float, value: Callable[..., Any]) -> float:
        exact = {name: Fraction(x) for name, x in point.items()}
        if self.definition.head != "==":
            return float(value(self.definition, exact))
        gap = self.definition.args[0] - self.definition.args[1]
        return float(_root(lambda x: value(gap, {**exact, self.unknown: x}), near))

    def _value(self, tree: Expr, point: dict[str, Fraction], bits: int) -> Any:
        self._evaluator.evaluations = 0
        try:
            value = self._evaluator.precise(tree, point, bits)
        except (_TooMuchWork, NoValue):
            # Oscillation, slow series, kinks and limits need more than plain quadrature.
            return _evaluated(tree, point)
        note_fallback(("mpmath", tree))
        return value


def _evaluated(tree: Expr, point: dict[str, Fraction]) -> Any:
    from symcovert.prover.evaluation import evaluate

    try:
        return evaluate(tree, at={name: point[name] for name in tree.free}, digits=18)
    except InputError as error:
        raise NoValue(str(error)) from None


def _root(gap: Callable[[Fraction], Any], near: float) -> Fraction:
    """Only a change of sign makes a root, so a wrong `near` costs time and nothing else."""
    values: dict[Fraction, Any] = {}
    for low, high in _brackets(near):
        try:
            values |= {x: gap(x) for x in (low, high) if x not in values}
            if values[low] * values[high] <= 0 and values[low] != values[high]:
                return _refined(gap, low, high, values[low], values[high])
        except NoValue:
            continue
    raise NoValue("the equation has no root that could be found")


def _brackets(near: float) -> Iterator[tuple[Fraction, Fraction]]:
    if math.isfinite(near) and near:
        for widening in (_BRACKET / 4, Fraction(1, 10**6), Fraction(1, 100), Fraction(1)):
            yield Fraction(near) / (1 + widening), Fraction(near) * (1 + widening)
    elif near == 0:
        yield -Fraction(1, 10**310), Fraction(1, 10**310)
    powers = (0, 1, 2, 3, 4, 6, 8, 16, 32, 64, 128, 256, 512, 1024)
    for sign in (1, -1):
        for inner, outer in pairwise(powers):
            for direction in (1, -1):
                yield sign * Fraction(2) ** (direction * inner), sign * Fraction(2) ** (direction * outer)


def _refined(gap: Callable[[Fraction], Any], a: Fraction, b: Fraction, at_a: Any, at_b: Any) -> Fraction:
    while at_a and at_b and a * b > 0 and abs(b - a) > _BRACKET * abs(a):
        octaves = (b / a).numerator.bit_length() - (b / a).denominator.bit_length()
        middle = a * Fraction(2) ** (octaves // 2) if abs(octaves) > 3 else (a + b) / 2
        if (value := gap(middle)) * at_a > 0:
            a, at_a = middle, value
        else:
            b, at_b = middle, value
    return a + (b - a) * Fraction(float(at_a / (at_a - at_b)))
