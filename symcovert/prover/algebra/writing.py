"""Writes a form as a tree that a person can read."""

from fractions import Fraction
from functools import lru_cache

from symcovert.language.expr import ONE, Expr, add, call, mul, num
from symcovert.prover.algebra.forms import Base, Form, Rational, total
from symcovert.prover.algebra.sums import split_logarithms


@lru_cache(maxsize=1 << 13)
def base_expr(base: Base) -> Expr:
    if base.atom is not None:
        return base.atom
    return add(*(term.expr for term in sorted(base.terms, key=lambda term: term.coefficient < 0)))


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
    size = abs(form.coefficient)
    top = [num(size.numerator)] * (size.numerator != 1)
    bottom = [num(size.denominator)] * (size.denominator != 1)
    negative = form.coefficient < 0
    for base, power in form.powers:
        written = base_expr(base)
        if negative and power % 2 == 1 and any(term.coefficient < 0 for term in base.terms):
            flipped = sorted((-term for term in base.terms), key=lambda term: term.coefficient < 0)
            written, negative = add(*(term.expr for term in flipped)), False
        (top if power > 0 else bottom).append(_power(written, abs(power)))
    top += _exponential(form.exponent) if form.exponent else []
    value = mul(*top) if top else ONE
    value = value / mul(*bottom) if bottom else value
    return -value if negative else value
