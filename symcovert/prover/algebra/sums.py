"""Addition of forms: take out what is common, multiply out the rest, and factor it again."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from flint import fmpq, fmpq_mpoly_ctx

from symcovert.prover.algebra.forms import (
    ONE,
    ZERO,
    Base,
    Form,
    Rational,
    Refused,
    build,
    product,
    total,
    whole,
)

_MAX_PRODUCTS = 12_000
_MAX_EXPANDED_POWER = 80
_MAX_FACTORED_TERMS = 600
_MAX_FACTORED_DEGREE = 48


def merge(forms: Iterable[Form]) -> tuple[Form, ...]:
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
        return merge(part for left in rest for right in factors for part in expand(left * right))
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
def add_up(forms: tuple[Form, ...]) -> Form:
    terms = merge(forms)
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    common, rest = _common_powers(terms)
    return common * _factor(merge(part for term in rest for part in expand(term)))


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
        if len(merged := merge(rest)) < len(rest):  # one exponent had two spellings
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
        content, part = _primitive(merge(terms))
        found.append((content if part is None else content * part.form) ** int(multiplicity))
    return product(found)


def constant_term(form: Form) -> Rational:
    return sum(term.rational or 0 for term in expand(form))


def rational_part(form: Form) -> Rational:
    """A number to take from a fraction so that a/(a - b) and b/(a - b) leave the same rest."""
    bottom = build(1, {base: -power for base, power in form.powers if power < 0})
    if not any(base.terms for base, _ in bottom.powers):
        return constant_term(form)
    first = expand(bottom)[0]
    like = sum(term.coefficient for term in expand(form * bottom) if term.monomial == first.monomial)
    return Fraction(like) / first.coefficient


@lru_cache(maxsize=1 << 12)
def collect(form: Form, base: Base) -> Mapping[Rational, Form]:
    """The coefficient of each power of a base. The base may still occur inside the others."""
    groups: dict[Rational, list[Form]] = {}
    for term in expand(form):
        powers = dict(term.powers)
        groups.setdefault(powers.pop(base, 0), []).append(build(term.coefficient, powers, term.exponent))
    return {power: total(group) for power, group in groups.items()}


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
