"""Orders of growth as t tends to infinity, and how large each can be from a given start on.

A scale is exp(a1*m1 + a2*m2 + ...). Each rate a is a constant, and each m is a key that tends to infinity:
another scale, or a number k that stands for the logarithm of t taken k times. So t^p*log(t)^q has the rate p
on the key 1 and q on the key 2, and exp(-t) has the rate -1 on the key 0.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TypeAlias

from flint import arb, fmpq

from symcovert.numerics.rigorous.asymptotics.constants import ONE, Constant
from symcovert.numerics.rigorous.values import Number, Undecided, ball, sign

_LEAST_EXPONENT = -(2**60)  # a bound below exp of this is of no more use, and Arb may not reach it


class Scale:
    """Made only by `Scales`, which makes each once, so they compare by identity."""

    __slots__ = ("rates",)

    def __init__(self, rates: dict[Key, Constant]):
        self.rates = rates


Key: TypeAlias = Scale | int


class Scales:
    """The scales of one expansion, for t >= `start`. Whatever cannot be told raises Undecided."""

    def __init__(self, start: Number):
        self.start = ball(start)
        self._irrational: list[Constant] = []
        self._made: dict[frozenset[tuple[Key, Hashable]], Scale] = {}
        self._products: dict[tuple[Scale, Scale], Scale] = {}
        self._inverses: dict[Scale, Scale] = {}
        self._trends: dict[Scale, int] = {}
        self._largest: dict[Scale, Number] = {}
        self.unit = self.made([])
        self.t = self.made([(1, ONE)])

    def name_of(self, rate: Constant) -> Hashable:
        """Two constants get the same name only if they are equal."""
        if isinstance(rate.value, fmpq):
            return int(rate.value.p), int(rate.value.q)
        for known in self._irrational:
            if known is rate or (ball(known.value).overlaps(rate.value) and (known - rate).is_zero):
                return known
        self._irrational.append(rate)
        return rate

    def made(self, rates: Iterable[tuple[Key, Constant]]) -> Scale:
        gathered: dict[Key, Constant] = {}
        for key, rate in rates:
            gathered[key] = gathered[key] + rate if key in gathered else rate
        gathered = {key: rate for key, rate in gathered.items() if not rate.is_zero}
        name = frozenset((key, self.name_of(rate)) for key, rate in gathered.items())
        return self._made.setdefault(name, Scale(gathered))

    def times(self, left: Scale, right: Scale) -> Scale:
        if (product := self._products.get((left, right))) is None:
            product = self._products[left, right] = self.made([*left.rates.items(), *right.rates.items()])
        return product

    def raised(self, scale: Scale, power: Constant) -> Scale:
        return self.made((key, rate * power) for key, rate in scale.rates.items())

    def over(self, top: Scale, bottom: Scale) -> Scale:
        if top is bottom:
            return self.unit
        if bottom not in self._inverses:
            self._inverses[bottom] = self.raised(bottom, -ONE)
        return self.times(top, self._inverses[bottom])

    def as_scale(self, key: Key) -> Scale:
        if isinstance(key, Scale):
            return key
        if not self._least(key) > 0:
            raise Undecided
        return self.made([(key + 1, ONE)])

    def as_key(self, scale: Scale) -> Key:
        """`scale` must tend to infinity."""
        if len(scale.rates) == 1:
            ((key, rate),) = scale.rates.items()
            if isinstance(key, int) and key > 0 and rate.is_rational and rate.value == 1:
                return key - 1
        return scale

    def trend(self, scale: Scale) -> int:
        """1 if it tends to infinity, -1 if to 0, and 0 if it is 1."""
        if scale not in self._trends:
            found = sign(scale.rates[self._dominant(scale)].value) if scale.rates else 0
            if found is None:
                raise Undecided
            self._trends[scale] = found
        return self._trends[scale]

    def _dominant(self, scale: Scale) -> Key:
        top, *others = scale.rates
        for key in others:
            if isinstance(key, int) and isinstance(top, int):
                top = min(key, top)
            elif not (lead := self.trend(self.over(self.as_scale(key), self.as_scale(top)))):
                raise Undecided
            elif lead > 0:
                top = key
        return top

    def largest(self, scale: Scale) -> Number:
        """An upper bound on a scale that tends to 0."""
        if scale not in self._largest:
            top = self._dominant(scale)
            exponent, slope = arb(0), ball(scale.rates[top].value)
            for key, rate in scale.rates.items():
                if key != top and rate.value < 0:
                    exponent += rate.value * self._least(key)
                elif key != top:
                    slope += ball(rate.value).abs_upper() * self._largest_ratio(key, top)
            if not slope < 0:
                raise Undecided
            exponent += slope * self._least(top)
            if not exponent.is_finite() or not exponent < -_LEAST_EXPONENT:
                raise Undecided
            self._largest[scale] = max(exponent.upper(), arb(_LEAST_EXPONENT)).exp().upper()
        return self._largest[scale]

    def _least(self, key: Key) -> Number:
        if isinstance(key, Scale):
            return ball(1 / self.largest(self.over(self.unit, key))).lower()
        value = self.start
        for _ in range(key):
            value = value.log()
        return value

    def _largest_ratio(self, key: Key, top: Key) -> Number:
        if isinstance(key, Scale) or isinstance(top, Scale):
            return self.largest(self.over(self.as_scale(key), self.as_scale(top)))
        if not self._least(key) > 0:
            raise Undecided
        ratio = arb(1)
        for depth in range(top, key):  # log(y)/y falls once log(y) has passed 1, and is never above 1/e
            log = self._least(depth + 1)
            ratio *= log / self._least(depth) if log >= 1 else arb(-1).exp()
        return ratio
