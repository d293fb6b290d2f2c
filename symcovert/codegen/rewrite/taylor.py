"""Truncated Laurent series of an expression in one symbol, about 0."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import mpmath

from symcovert.language.expr import Expr
from symcovert.language.functions import FUNCTIONS, TRAITS
from symcovert.language.parser import parse_text

mp = mpmath.mp.clone()
mp.dps = 60
_LOST = mp.mpf(10) ** -40  # a sum this much smaller than its parts is an exact zero
_CONSTANTS = {"pi": mp.pi, "E": mp.e, "EulerGamma": mp.euler}
_NOT_ANALYTIC = frozenset({"Abs", "Min", "Max", "floor", "ceiling"})

ASYMPTOTIC = {name: series for name, record in TRAITS.items() if (series := record.doubles.inverse_series)}


class NoSeries(Exception):
    """The expression has no Laurent series there, or none that the function records give."""


@dataclass(frozen=True)
class Series:
    """t^start (c[0] + c[1] t + ...), with nothing known beyond the last coefficient."""

    start: int
    c: tuple[Any, ...]

    @staticmethod
    def of(start: int, coefficients: list[Any]) -> Series:
        zeros = next((k for k, value in enumerate(coefficients) if value), len(coefficients))
        return Series(start + zeros, tuple(coefficients[zeros:]))

    @staticmethod
    def number(value: Any, length: int) -> Series:
        return Series.of(0, [value] + [0] * (length - 1))

    @property
    def end(self) -> int:
        return self.start + len(self.c)

    def __getitem__(self, k: int) -> Any:
        return self.c[k - self.start] if k >= self.start else 0

    def __add__(self, other: Series) -> Series:
        start, end = min(self.start, other.start), min(self.end, other.end)
        pairs = [(self[k], other[k]) for k in range(start, end)]
        return Series.of(start, [a + b if abs(a + b) > _LOST * abs(a) else 0 for a, b in pairs])

    def __mul__(self, other: Series) -> Series:
        if sum(map(bool, other.c)) < sum(map(bool, self.c)):
            return other * self
        length = min(len(self.c), len(other.c))
        live = [(j, a) for j, a in enumerate(self.c) if a]
        products = [mp.fdot((a, other.c[k - j]) for j, a in live if j <= k) for k in range(length)]
        return Series(self.start + other.start, tuple(products))

    def __pow__(self, exponent: Fraction) -> Series:
        if not self.c or (self.start * exponent).denominator != 1 or (self.c[0] < 0 and exponent % 1):
            raise NoSeries
        p, c = mp.mpf(exponent.numerator) / exponent.denominator, self.c
        raised = [mp.mpf(c[0]) ** p]
        for k in range(1, len(c)):
            raised.append(
                mp.fdot(((p * j - k + j) * c[j], raised[k - j]) for j in range(1, k + 1) if c[j]) / (k * c[0])
            )
        return Series(int(self.start * exponent), tuple(raised))


def expand(expr: Expr, symbols: dict[str, Series], length: int) -> Series:
    """Numbers are given `length` coefficients."""
    head = expr.head
    if head == "sym":
        return symbols[expr.value]
    if head == "num":
        return Series.number(mp.mpf(expr.value.numerator) / expr.value.denominator, length)
    if head == "const" and expr.value in _CONSTANTS:
        return Series.number(+_CONSTANTS[expr.value], length)
    if head == "pow" and expr.args[1].head == "num":
        return expand(expr.args[0], symbols, length) ** expr.args[1].value
    if head not in ("add", "mul", "neg", "div", "pow", *FUNCTIONS, *ASYMPTOTIC) or head in _NOT_ANALYTIC:
        raise NoSeries
    args = [expand(arg, symbols, length) for arg in expr.args]
    if head in ("add", "mul"):
        return reduce(Series.__add__ if head == "add" else Series.__mul__, args)
    if head == "neg":
        return Series.number(-1, length) * args[0]
    if head == "div":
        return args[0] * args[1] ** Fraction(-1)
    if head in ("pow", "sqrt"):
        if head == "sqrt":
            return args[0] ** Fraction(1, 2)
        return _composed("exp", (), args[1] * _composed("log", (), args[0]))
    *params, argument = args
    if any(param.end <= 0 or any(param[k] for k in range(param.start, param.end) if k) for param in params):
        raise NoSeries
    return _composed(head, tuple(param[0] for param in params), argument)


def _composed(name: str, params: tuple[Any, ...], inner: Series) -> Series:
    if name in ASYMPTOTIC and inner.start < 0 and inner.c and inner.c[0] > 0:
        inner = step = inner ** Fraction(-1)
        own = (0, *(ASYMPTOTIC[name](mp, k, *params) for k in range(inner.end // step.start)))
    elif inner.start < 0 or inner.end <= 0 or name not in FUNCTIONS:
        raise NoSeries
    else:
        step = Series.of(1, [inner[k] for k in range(1, inner.end)])
        own = _about(name, params, inner[0], -(-inner.end // step.start))
    total, stepped = Series.number(own[0], inner.end), step
    for coefficient in own[1:]:
        total += Series.of(stepped.start, [coefficient * value for value in stepped.c])
        stepped = step * Series(stepped.start, stepped.c[: max(inner.end - stepped.start, 0)])
    return total


@lru_cache(maxsize=4096)
def _about(name: str, params: tuple[Any, ...], centre: Any, length: int) -> tuple[Any, ...]:
    """A function's Taylor coefficients: its value, then the integrated series of its derivative."""
    record = FUNCTIONS[name]
    try:
        value = record.mpmath(mp, *map(mp.mpf, params), mp.mpf(centre))
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence) as error:
        raise NoSeries from error
    if not isinstance(value, mp.mpf) or not mp.isfinite(value) or not record.derivatives[-1]:
        raise NoSeries
    if name == "exp":
        return tuple(value / mp.factorial(k) for k in range(length))
    if length == 1:
        return (value,)
    symbols = {
        key: Series.number(param, length - 1) for key, param in zip(record.params, params, strict=False)
    }
    symbols[record.params[-1]] = Series.of(0, [centre, 1, *[0] * length][: length - 1])
    slope = expand(parse_text(record.derivatives[-1]), symbols, length - 1)
    if slope.start < 0 or slope.end < length - 1:
        raise NoSeries
    return (value, *(slope[k] / mp.mpf(k + 1) for k in range(length - 1)))
