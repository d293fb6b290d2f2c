"""Forms: a rational number, times powers of bases, times one exponential.

Whoever makes a form guarantees that a base with a negative power is not zero, and that a base with a
fractional power is not negative. All arithmetic here keeps that so, and is exact wherever it holds.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from symcovert.language.expr import Expr

Rational: TypeAlias = int | Fraction
Powers: TypeAlias = "tuple[tuple[Base, Rational], ...]"

_MAX_COEFFICIENT_BITS = 12_000


class Refused(Exception):
    """A side condition was not established, or the work is too large. It says nothing about the claim."""


class Base:
    """An opaque atom, a sum that does not factor, or a stand-in whose `order`-th power is `folded`.

    Equal bases are one object. Stand-ins give roots of integers, absolute values and (-1)^n.
    """

    __slots__ = ("__weakref__", "atom", "folded", "free", "key", "order", "square", "terms", "weight")
    _interned: WeakValueDictionary[Any, Base] = WeakValueDictionary()

    atom: Expr | None
    terms: tuple[Form, ...]
    order: int
    folded: Form | None
    square: Form | None  # replaces the atom's square inside sums only, as 1 - sin^2 does for cos^2
    free: frozenset[str]
    key: str  # fixes the order of factors and terms
    weight: float  # a made-up value, which fixes the order of exponents

    def __new__(
        cls,
        atom: Expr | None = None,
        terms: tuple[Form, ...] = (),
        order: int = 0,
        folded: Form | None = None,
        square: Form | None = None,
    ) -> Base:
        identity = (atom, terms, order, folded, square)
        if (self := cls._interned.get(identity)) is None:
            self = cls._interned[identity] = super().__new__(cls)
            self.atom, self.terms, self.order, self.folded, self.square = identity
            if atom is not None:
                self.free, self.key = atom.free, f"{'f' if atom.args else 'a'}{atom}"
                self.weight = 1 + zlib.crc32(self.key.encode(errors="replace")) / 2**32
            else:
                self.free = frozenset().union(*(term.free for term in terms))
                self.key = "s" + "+".join(f"{term.coefficient}{term.key}" for term in terms)
                self.weight = sum(term.weight for term in terms)
        return self

    @property
    def head(self) -> str:
        return self.atom.head if self.atom is not None else "add"

    @property
    def form(self) -> Form:
        return build(1, {self: 1})


class Form:
    """Equal forms are one object, so they compare and hash at once."""

    _interned: WeakValueDictionary[Any, Form] = WeakValueDictionary()

    coefficient: Rational
    powers: Powers
    exponent: Form | None
    rational: Rational | None  # its value, if it is a plain number

    def __new__(cls, coefficient: Rational, powers: Powers = (), exponent: Form | None = None) -> Form:
        if not coefficient:
            powers, exponent = (), None
        identity = (coefficient.as_integer_ratio(), powers, exponent or None)
        if (self := cls._interned.get(identity)) is None:
            if max(map(int.bit_length, identity[0])) > _MAX_COEFFICIENT_BITS:
                raise Refused("a number is too large")
            self = cls._interned[identity] = super().__new__(cls)
            self.coefficient, self.powers, self.exponent = whole(coefficient), powers, exponent or None
            self.rational = None if powers or exponent else self.coefficient
        return self

    def __bool__(self) -> bool:
        """False only for the form 0. Another form may still have the value 0."""
        return self is not ZERO

    def __repr__(self) -> str:
        return str(self.expr)

    @cached_property
    def expr(self) -> Expr:
        return writing.to_expr(self)

    @property
    def base(self) -> Base | None:
        """The base that this form is, if it is just one."""
        plain = len(self.powers) == 1 and self.exponent is None and self.coefficient == 1
        return self.powers[0][0] if plain and self.powers[0][1] == 1 else None

    @cached_property
    def free(self) -> frozenset[str]:
        inside = self.exponent.free if self.exponent else frozenset()
        return inside.union(*(base.free for base, _ in self.powers))

    @cached_property
    def key(self) -> str:
        inside = f"e({self.exponent.coefficient}{self.exponent.key})" if self.exponent else ""
        return "".join(f"({base.key}){power}" for base, power in self.powers) + inside

    @cached_property
    def weight(self) -> float:
        try:
            sizes = (b.weight**e if isinstance(e, int) else abs(b.weight) ** e for b, e in self.powers)
            growth = math.exp(self.exponent.weight) if self.exponent else 1.0
            return float(self.coefficient) * math.prod(sizes) * growth
        except (OverflowError, ZeroDivisionError):
            return 1e300 if self.coefficient > 0 else -1e300

    @cached_property
    def monomial(self) -> Form:
        return Form(1, self.powers, self.exponent)

    def scaled(self, factor: Rational) -> Form:
        return self if factor == 1 else Form(self.coefficient * factor, self.powers, self.exponent)

    def __neg__(self) -> Form:
        return Form(-self.coefficient, self.powers, self.exponent)

    def __add__(self, other: Form | Rational) -> Form:
        return sums.add_up((self, as_form(other)))

    def __sub__(self, other: Form | Rational) -> Form:
        return sums.add_up((self, -as_form(other)))

    def __mul__(self, other: Form | Rational) -> Form:
        return _multiply(self, other) if isinstance(other, Form) else self.scaled(other)

    def __truediv__(self, other: Form | Rational) -> Form:
        return _multiply(self, _power(as_form(other), -1))

    def __pow__(self, power: int) -> Form:
        return self if power == 1 else _power(self, power)


def whole(number: Rational) -> Rational:
    """Plain integers are far quicker than fractions."""
    return number.numerator if number.denominator == 1 else number


def absolute(number: Rational) -> Rational:
    return -number if number < 0 else number


def as_form(value: Form | Rational) -> Form:
    return value if isinstance(value, Form) else Form(value)


ZERO, ONE = Form(0), Form(1)


def _raise(number: Rational, power: int) -> Rational:
    bits = max(number.numerator.bit_length(), number.denominator.bit_length()) - 1
    if bits * abs(power) > _MAX_COEFFICIENT_BITS:
        raise Refused("a number is too large")
    return number**power if power >= 0 else Fraction(number) ** power


@lru_cache(maxsize=1 << 13)
def _power(form: Form, power: int) -> Form:
    if not form and power < 0:
        raise Refused("division by zero")
    exponent = form.exponent.scaled(power) if form.exponent else None
    return build(_raise(form.coefficient, power), {base: e * power for base, e in form.powers}, exponent)


def build(coefficient: Rational, powers: dict[Base, Rational], exponent: Form | None = None) -> Form:
    kept, carried = [], []
    for base, power in powers.items():
        if base.folded is not None and not 0 <= power < base.order:
            times, power = divmod(power, base.order)
            carried.append(base.folded ** int(times))
        if power:
            kept.append((base, whole(power)))
    kept.sort(key=lambda pair: pair[0].key)
    return product(carried, Form(coefficient, tuple(kept), exponent))


@lru_cache(maxsize=1 << 15)
def _multiply(left: Form, right: Form) -> Form:
    if left.rational is not None or right.rational is not None:
        return right.scaled(left.coefficient) if right.rational is None else left.scaled(right.coefficient)
    powers = dict(left.powers)
    for base, power in right.powers:
        powers[base] = powers.get(base, 0) + power
    both = left.exponent and right.exponent
    exponent = (
        total((left.exponent or ZERO, right.exponent or ZERO)) if both else left.exponent or right.exponent
    )
    return build(left.coefficient * right.coefficient, powers, exponent)


def product(factors: Iterable[Form], start: Form = ONE) -> Form:
    for factor in factors:
        start = factor if start is ONE else _multiply(start, factor)
    return start


def total(forms: Iterable[Form]) -> Form:
    return sums.add_up(tuple(forms))


# These build on the classes above, and the operators call back into them.
from symcovert.prover.algebra import sums, writing  # noqa: E402
