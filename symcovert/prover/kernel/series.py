"""Asymptotic series in a quantity w that falls to 0, with their error terms.

A Scale is w^power * L^log * exp(growth), where L = -ln w and each term of growth outgrows L.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from symcovert.language.expr import call
from symcovert.prover.algebra.forms import ONE, ZERO, Form, Refused, require, total
from symcovert.prover.kernel.core import Inference, compared

_MAX_TERMS = 60


class TooRough(Refused):
    """More terms might give what is needed."""


class Scale(NamedTuple):
    power: Form = ZERO
    log: Form = ZERO
    growth: tuple[tuple[Scale, Form], ...] = ()

    @lru_cache(maxsize=1 << 13)  # noqa: B019
    def times(self, other: Scale) -> Scale:
        growth = _gather([*self.growth, *other.growth])
        ordered = tuple(sorted(growth.items(), key=repr)) if len(growth) > 1 else tuple(growth.items())
        return Scale(self.power + other.power, self.log + other.log, ordered)

    def raised(self, power: Form) -> Scale:
        growth = tuple((scale, size * power) for scale, size in self.growth) if power else ()
        return Scale(self.power * power, self.log * power, growth)

    @lru_cache(maxsize=1 << 13)  # noqa: B019
    def over(self, other: Scale) -> Scale:
        return self.times(other.raised(-ONE))


UNIT, W, L = Scale(), Scale(power=ONE), Scale(log=ONE)


class Series(NamedTuple):
    """The sum of the terms, plus O(scale) for each error."""

    terms: dict[Scale, Form]
    errors: tuple[Scale, ...] = ()

    @property
    def scales(self) -> list[Scale]:
        return [*self.terms, *self.errors]


def constant(value: Form) -> Series:
    return Series({UNIT: value} if value else {})


def _gather(terms: Iterable[tuple[Scale, Form]]) -> dict[Scale, Form]:
    groups: dict[Scale, list[Form]] = {}
    for scale, size in terms:
        groups.setdefault(scale, []).append(size)
    return {scale: size for scale, sizes in groups.items() if (size := total(sizes))}


class Arithmetic:
    """Operations on series, to `order` terms. Signs of parameters are premises of the inference."""

    def __init__(self, step: Inference, order: int):
        self.step, self.order = step, order
        self._trends: dict[Scale, int | None] = {UNIT: 0}

    def trend(self, scale: Scale) -> int | None:
        """1 if the scale is unbounded, -1 if it vanishes, 0 if it is 1, and None if that is not known."""
        if scale not in self._trends:
            if scale.growth:
                top = self._dominant([inner for inner, _ in scale.growth])
                sign = self.step.sign(dict(scale.growth)[top]) if top is not None else 0
            else:
                sign = -self.step.sign(scale.power) if scale.power else self.step.sign(scale.log)
            self._trends[scale] = sign or None
        return self._trends[scale]

    def _dominant(self, scales: Sequence[Scale]) -> Scale | None:
        outgrows = (a for a in scales if all(self.trend(b.over(a)) == -1 for b in scales if b is not a))
        return next(outgrows, None)

    def _within(self, small: Scale, large: Scale) -> bool:
        return self.trend(small.over(large)) in (0, -1)

    def _largest(self, scales: Iterable[Scale]) -> tuple[Scale, ...]:
        kept: list[Scale] = []
        for scale in dict.fromkeys(scales):
            if not any(self._within(scale, other) for other in kept):
                kept = [other for other in kept if not self._within(other, scale)] + [scale]
        return tuple(kept)

    def tidy(self, terms: Iterable[tuple[Scale, Form]], errors: Iterable[Scale]) -> Series:
        largest = self._largest(errors)
        visible = _gather(t for t in terms if not any(self._within(t[0], error) for error in largest))
        require(len(visible) <= _MAX_TERMS, "the series is too long")
        return Series(visible, largest)

    def add(self, parts: Sequence[Series]) -> Series:
        return self.tidy(
            (t for part in parts for t in part.terms.items()), (e for p in parts for e in p.errors)
        )

    def multiply(self, left: Series, right: Series) -> Series:
        self.step.context.oracle.charge(len(left.terms) * len(right.terms) // 4)
        errors = [
            error.times(scale)
            for one, other in ((left, right), (right, left))
            for error in one.errors
            for scale in self._largest(other.scales)
        ]
        pairs = ((a.times(b), x * y) for a, x in left.terms.items() for b, y in right.terms.items())
        return self.tidy(pairs, errors)

    def leading(self, series: Series) -> tuple[Scale, Form, Series]:
        """The series as size * scale * (1 + rest), where size is not 0 and rest vanishes."""
        top = self._dominant(series.scales)
        if top is None or top not in series.terms or top in series.errors:
            raise (TooRough if series.errors else Refused)("the leading term is not known")
        size = series.terms[top]
        self.step.need(compared(size.expr, "!="))
        rest = {scale.over(top): other / size for scale, other in series.terms.items() if scale != top}
        return top, size, Series(rest, tuple(error.over(top) for error in series.errors))

    def sign(self, series: Series) -> int:
        """The sign that the series has for all small w."""
        if not series.scales:
            return 0
        size = self.leading(series)[1]
        if not (sign := self.step.sign(size)):
            self.step.need(compared(size.expr, ">"))
        return sign or 1

    def split(self, series: Series) -> tuple[Form, Series] | None:
        """A finite limit and the vanishing rest, if the series is shown to have them."""
        rest = Series({s: size for s, size in series.terms.items() if s != UNIT}, series.errors)
        vanishes = all(self.trend(scale) == -1 for scale in rest.scales)
        return (series.terms.get(UNIT, ZERO), rest) if vanishes else None

    def compose(self, coefficients: Sequence[Form], small: Series) -> Series:
        """An analytic function of a vanishing series, from its first Taylor coefficients."""
        if not small.scales:
            return constant(coefficients[0])
        count = Form(len(coefficients))
        cut = Series({}, tuple(scale.raised(count) for scale in self._largest(small.scales)))
        parts, power = [cut], constant(ONE)
        for coefficient in coefficients:
            parts.append(self.multiply(constant(coefficient), power))
            power = self.add([self.multiply(power, small), cut])
        return self.add(parts)

    def power(self, series: Series, exponent: Form) -> Series:
        if isinstance(count := exponent.rational, int) and 0 <= count <= 4:
            result = constant(ONE)
            for _ in range(count):
                result = self.multiply(result, series)
            return result
        scale, size, rest = self.leading(series)
        coefficients = [self.step.form(size.expr**exponent.expr)]
        for k in range(1, self.order):
            coefficients.append(coefficients[-1] * (exponent - (k - 1)) / k)
        return self.multiply(Series({scale.raised(exponent): ONE}), self.compose(coefficients, rest))

    def log(self, series: Series) -> Series:
        scale, size, rest = self.leading(series)
        require(not scale.log, "a logarithm of a logarithm is off the scale")
        coefficients = [Form(Fraction((-1) ** (k + 1), k)) for k in range(1, self.order)]
        tail = self.compose([self.step.form(call("log", size.expr)), *coefficients], rest)
        return self.add([Series(_gather([(L, -scale.power), *scale.growth])), tail])

    def exp(self, series: Series) -> Series:
        large = {s: size for s, size in series.terms.items() if self.trend(s.over(L)) in (0, 1)}
        parts = self.split(Series({s: c for s, c in series.terms.items() if s not in large}, series.errors))
        if parts is None:
            return self._exp_bound(series)
        scale = UNIT.times(Scale(-large.pop(L, ZERO), ZERO, tuple(large.items())))
        coefficients = [self.step.form(call("exp", parts[0].expr))]
        for k in range(1, self.order):
            coefficients.append(coefficients[-1] / k)
        return self.multiply(Series({scale: ONE}), self.compose(coefficients, parts[1]))

    def _exp_bound(self, series: Series) -> Series:
        """An exponent known too roughly for a leading term still gives a bound."""
        if all(self.trend(scale) in (0, -1) for scale in series.scales):
            return Series({}, (UNIT,))
        scale, size, _ = self.leading(series)
        if self.trend(scale.over(L)) != 1 or self.step.sign(size) >= 0:
            raise TooRough("the exponent is too rough")
        return Series({}, (Scale(growth=((scale, size / 2),)),))
