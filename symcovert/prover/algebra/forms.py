"""Forms: a rational number, times powers of bases, times one exponential.

Whoever makes a form guarantees that a base with a negative power is not zero, and that a base with a
fractional power is not negative. All arithmetic here keeps that so, and is exact wherever it holds.
Multiplying adds exponents and adding factors sums, so the two share this module with the writing of a form.
"""

from __future__ import annotations

import math
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from flint import fmpq, fmpq_mpoly_ctx

from symcovert.language.expr import Expr, add, call, mul, num
from symcovert.language.functions import FUNCTIONS

Rational: TypeAlias = int | Fraction
Powers: TypeAlias = "tuple[tuple[Base, Rational], ...]"

_MAX_COEFFICIENT_BITS = 12_000
_MAX_PRODUCTS = 12_000
_MAX_EXPANDED_POWER = 80
_MAX_FACTORED_TERMS = 600
_MAX_FACTORED_DEGREE = 48


class Refused(Exception):
    """A side condition was not established, or the work is too large. It says nothing about the claim."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Refused(otherwise)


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
        return Form(1, ((self, 1),)) if self.folded is None else build(1, {self: 1})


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
        return _to_expr(self)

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
        return _add_up((self, as_form(other)))

    def __sub__(self, other: Form | Rational) -> Form:
        return _add_up((self, -as_form(other)))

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


def _number_to(number: Rational, power: int) -> Rational:
    bits = max(number.numerator.bit_length(), number.denominator.bit_length()) - 1
    if bits * abs(power) > _MAX_COEFFICIENT_BITS:
        raise Refused("a number is too large")
    return number**power if power >= 0 else Fraction(number) ** power


@lru_cache(maxsize=1 << 13)
def _power(form: Form, power: int) -> Form:
    if not form and power < 0:
        raise Refused("division by zero")
    exponent = form.exponent.scaled(power) if form.exponent else None
    return build(_number_to(form.coefficient, power), {base: e * power for base, e in form.powers}, exponent)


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
    return _add_up(tuple(forms))


# Addition: take out what is common, multiply out the rest, and factor it again.


def _merge(forms: Iterable[Form]) -> tuple[Form, ...]:
    """Add up like terms, and drop those that cancel."""
    sums: dict[Form, Form] = {}
    for form in forms:
        like = sums.get(form.monomial)
        sums[form.monomial] = (
            form if like is None else form.monomial.scaled(like.coefficient + form.coefficient)
        )
    return tuple(form for form in sums.values() if form)


@lru_cache(maxsize=1 << 14)
def expand(form: Form) -> tuple[Form, ...]:
    """Terms that add up to the form. Sums stay only under a root or in a denominator."""
    for base, power in form.powers:
        if base.terms and power >= 1:
            used, factors = 1, base.terms
        elif base.square is not None and power >= 2:
            used, factors = 2, expand(base.square)
        else:
            continue
        if power > _MAX_EXPANDED_POWER:
            raise Refused("a power is too high to multiply out")
        rest = expand(build(form.coefficient, {**dict(form.powers), base: power - used}, form.exponent))
        if len(rest) * len(factors) > _MAX_PRODUCTS:
            raise Refused("too many terms")
        return _merge(part for left in rest for right in factors for part in expand(left * right))
    return (form,) if form else ()


def _common_powers(terms: Sequence[Form]) -> tuple[Form, list[Form]]:
    """The lowest power of each base, and the terms without it."""
    tables = [dict(term.powers) for term in terms]
    bases = dict.fromkeys(base for table in tables for base in table)
    lowest = {base: low for base in bases if (low := min(table.get(base, 0) for table in tables))}
    if not lowest:
        return ONE, list(terms)
    for table in tables:
        table.update({base: table.get(base, 0) - low for base, low in lowest.items()})
    rest = [build(t.coefficient, table, t.exponent) for t, table in zip(terms, tables, strict=True)]
    return build(1, lowest), rest


@lru_cache(maxsize=1 << 14)
def _add_up(forms: tuple[Form, ...]) -> Form:
    terms = _merge(forms)
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    common, rest = _common_powers(terms)
    return common * _factor(_merge(part for term in rest for part in expand(term)))


def _factor(terms: Sequence[Form]) -> Form:
    content, base = _primitive(terms)
    return content if base is None else content * _split(base)


def _primitive(terms: Sequence[Form]) -> tuple[Form, Base | None]:
    """The sum as its content times a base, scaled in the same way however it was written."""
    if len(terms) < 2:
        return (terms[0] if terms else ZERO), None
    content, rest = _common_powers(terms)
    if lowest := min((term.exponent or ZERO for term in rest), key=lambda exponent: exponent.weight):
        content *= Form(1, (), lowest)
        rest = [term * Form(1, (), -lowest) for term in rest]
        if len(merged := _merge(rest)) < len(rest):  # one exponent had two spellings
            inner, base = _primitive(merged)
            return content * inner, base
    rest.sort(key=lambda term: (not term.key, term.key))
    top = math.gcd(*(term.coefficient.numerator for term in rest))
    top *= 1 if rest[0].coefficient > 0 else -1
    scale = Fraction(math.lcm(*(term.coefficient.denominator for term in rest)), top)
    inverse, factor = whole(1 / scale), whole(scale)
    return content.scaled(inverse), Base(terms=tuple(term.scaled(factor) for term in rest))


def _degrees(term: Form) -> dict[Base | Form, Rational]:
    """A term's degree in each base, and in the exponential of each monomial."""
    inside = expand(term.exponent) if term.exponent else ()
    return {**dict(term.powers), **{part.monomial: part.coefficient for part in inside}}


def _step(key: Base | Form, degrees: Sequence[Rational]) -> Rational:
    """The degree of one generator. exp(2x) - 1 is left whole, though x^2 - 1 is not."""
    top = math.gcd(*(d.numerator for d in degrees)) if isinstance(key, Form) else 1
    return whole(Fraction(top or 1, math.lcm(*(d.denominator for d in degrees))))


@lru_cache(maxsize=1 << 12)
def _split(base: Base) -> Form:
    rows = [_degrees(term) for term in base.terms]
    uses = Counter(key for row in rows for key in row)
    if any(degree == 1 and uses[key] == 1 for row in rows for key, degree in row.items()):
        return base.form  # a*v + b, where a is a monomial that shares no factor with b
    columns = {key: [row.get(key, 0) for row in rows] for row in rows for key in row}
    lows = {key: min(column) for key, column in columns.items()}
    steps = {key: _step(key, [d - lows[key] for d in column]) for key, column in columns.items()}
    grid = [[(d - lows[key]) // steps[key] for d in column] for key, column in columns.items()]
    too_large = len(rows) > _MAX_FACTORED_TERMS or max(map(max, grid)) > _MAX_FACTORED_DEGREE
    table = dict(zip(zip(*grid, strict=True), base.terms, strict=True))
    if too_large or len(table) < len(rows):
        return base.form
    ring = fmpq_mpoly_ctx.get(("x", len(grid)), "lex")
    numbers = {key: fmpq(t.coefficient.numerator, t.coefficient.denominator) for key, t in table.items()}
    unit, factors = ring.from_dict(numbers).factor()
    if len(factors) == 1 and factors[0][1] == 1:
        return base.form

    def term_of(number: fmpq, degrees: Iterable[Rational]) -> Form:
        pairs = list(zip(columns, degrees, strict=True))
        exponent = total(key.scaled(d) for key, d in pairs if isinstance(key, Form))
        powers = {key: d for key, d in pairs if isinstance(key, Base)}
        return build(Fraction(int(number.p), int(number.q)), powers, exponent)

    found = [term_of(unit, lows.values())]
    for factor, multiplicity in factors:
        terms = [
            term_of(number, (int(d) * step for d, step in zip(degrees, steps.values(), strict=True)))
            for degrees, number in factor.terms()
        ]
        content, part = _primitive(_merge(terms))
        found.append((content if part is None else content * part.form) ** int(multiplicity))
    return product(found)


@lru_cache(maxsize=1 << 12)
def split_logarithms(form: Form) -> tuple[Mapping[Base, Form], Form]:
    """The form as a sum of multiples of logarithms, and the rest."""
    multiples: dict[Base, list[Form]] = {}
    rest = []
    for term in expand(form):
        logs = [(base, power) for base, power in term.powers if base.head == "log"]
        chosen = [base for base, power in logs if power == 1]
        if len(chosen) == 1:
            multiples.setdefault(chosen[0], []).append(term / chosen[0].form)
        else:
            rest.append(term)
    return {base: total(parts) for base, parts in multiples.items()}, total(rest) if multiples else form


# Writing a form as a tree that a person can read.


def signed_sum(terms: Iterable[Form]) -> Expr:
    return add(*(term.expr for term in sorted(terms, key=lambda term: term.coefficient < 0)))


def by_calls(terms: Sequence[Form]) -> list[Form]:
    """Terms with the same calls and exponential, taken together."""
    groups: dict[tuple[Powers, Form | None], list[Form]] = {}
    for term in terms:
        calls = tuple((base, power) for base, power in term.powers if base.head in FUNCTIONS and base.free)
        groups.setdefault((calls, term.exponent), []).append(term)
    plain = groups.pop(((), None), [])
    if len(groups) + bool(plain) == 1 or not groups:
        return list(terms)
    rest = [total(plain)] if any(power < 0 for term in plain for _, power in term.powers) else plain
    return [*map(total, groups.values()), *rest]


@lru_cache(maxsize=1 << 13)
def base_expr(base: Base) -> Expr:
    return base.atom if base.atom is not None else signed_sum(by_calls(base.terms))


def raised(base: Expr, power: Rational) -> Expr:
    if power.as_integer_ratio() == (1, 2):
        return call("sqrt", base)
    return base if power == 1 else base ** num(power)


def _exponential(exponent: Form) -> list[Expr]:
    """exp(a log x) reads better as x^a."""
    multiples, rest = split_logarithms(exponent)
    plain = {base: m for base, m in multiples.items() if all(b.head != "log" for b, _ in m.powers)}
    rest = total([rest, *(m * base.form for base, m in multiples.items() if base not in plain)])
    powers = [base_expr(base).args[0] ** multiple.expr for base, multiple in plain.items()]
    return powers + ([call("exp", rest.expr)] if rest else [])


def _to_expr(form: Form) -> Expr:
    if form.rational is not None:
        return num(form.coefficient)
    size = absolute(form.coefficient)
    top = [num(size.numerator)] if size.numerator != 1 else []
    bottom = [num(size.denominator)] if size.denominator != 1 else []
    negative = form.coefficient < 0
    for base, power in form.powers:
        written = base_expr(base)
        if negative and power % 2 == 1 and any(term.coefficient < 0 for term in base.terms):
            written, negative = signed_sum(by_calls([-term for term in base.terms])), False
        (top if power > 0 else bottom).append(raised(written, absolute(power)))
    top += _exponential(form.exponent) if form.exponent else []
    value = mul(*top)
    value = value / mul(*bottom) if bottom else value
    return -value if negative else value
