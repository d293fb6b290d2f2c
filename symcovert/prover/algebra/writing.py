"""Writes a form as a tree that a person can read."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from symcovert.language.expr import ONE, Expr, add, call, mul, num
from symcovert.language.functions import FUNCTIONS
from symcovert.prover.algebra.forms import Base, Form, Powers, Rational, absolute, total
from symcovert.prover.algebra.sums import expand, split_logarithms


def _signed_sum(terms: Iterable[Form]) -> Expr:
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
    return base.atom if base.atom is not None else _signed_sum(by_calls(base.terms))


def spread(form: Form) -> Expr:
    """The form as a sum, with a term for each call."""
    return _signed_sum(by_calls(expand(form)))


def _power(base: Expr, power: Rational) -> Expr:
    if power == Fraction(1, 2):
        return call("sqrt", base)
    return base if power == 1 else base ** num(power)


def _exponential(exponent: Form) -> list[Expr]:
    """exp(a log x) reads better as x^a."""
    multiples, rest = split_logarithms(exponent)
    plain = {base: m for base, m in multiples.items() if all(b.head != "log" for b, _ in m.powers)}
    rest = total([rest, *(m * base.form for base, m in multiples.items() if base not in plain)])
    powers = [base_expr(base).args[0] ** multiple.expr for base, multiple in plain.items()]
    return powers + ([call("exp", rest.expr)] if rest else [])


def to_expr(form: Form) -> Expr:
    if form.rational is not None:
        return num(form.coefficient)
    size = absolute(form.coefficient)
    top = [num(size.numerator)] * (size.numerator != 1)
    bottom = [num(size.denominator)] * (size.denominator != 1)
    negative = form.coefficient < 0
    for base, power in form.powers:
        written = base_expr(base)
        if negative and power % 2 == 1 and any(term.coefficient < 0 for term in base.terms):
            written, negative = _signed_sum(by_calls([-term for term in base.terms])), False
        (top if power > 0 else bottom).append(_power(written, absolute(power)))
    top += _exponential(form.exponent) if form.exponent else []
    value = mul(*top) if top else ONE
    value = value / mul(*bottom) if bottom else value
    return -value if negative else value
