"""Turns the normal form into the order of operations: quotients, square roots and minus signs."""

from fractions import Fraction
from functools import lru_cache

from symcovert.codegen.rewrite.algebra import factors
from symcovert.language.expr import ONE, Expr, call, mul, num


@lru_cache(maxsize=4096)
def lay_out(expr: Expr, varying: frozenset[str] | None = None) -> Expr:
    """If `varying` names the symbols that are arrays, the other factors are multiplied first, and so once."""
    if expr.head == "add":
        parts = sorted((lay_out(arg, varying) for arg in expr.args), key=lambda part: part.head == "neg")
        return Expr("add", tuple(parts))
    coefficient, powers = factors(expr)
    if (coefficient, powers) == (1, {expr: 1}):
        return expr.with_args(lay_out(arg, varying) for arg in expr.args)
    if not powers:
        return -num(-coefficient) if coefficient < 0 else expr
    for base, exponent in powers.items():  # x/sqrt(2) reads better than x*sqrt(2)/2
        if base.head == "num" and exponent == Fraction(1, 2) and coefficient.denominator % base.value == 0:
            coefficient, powers[base] = coefficient * base.value, -exponent
    laid = [(lay_out(base, varying), exponent) for base, exponent in powers.items()]
    if varying is not None and not varying.isdisjoint(expr.free):
        fixed = _quotient(coefficient, [factor for factor in laid if varying.isdisjoint(factor[0].free)])
        moving = [factor for factor in laid if not varying.isdisjoint(factor[0].free)]
        if fixed == -ONE:  # so that a sum subtracts it, in one pass
            return _quotient(Fraction(-1), moving)
        return _quotient(Fraction(1), [(fixed, Fraction(1)), *moving])
    return _quotient(coefficient, laid)


def _quotient(coefficient: Fraction, powers: list[tuple[Expr, Fraction]]) -> Expr:
    size = abs(coefficient)
    as_decimal = size.denominator > 1000 or size.numerator > 2**53
    top, bottom = ([num(size)], []) if as_decimal else ([num(size.numerator)], [num(size.denominator)])
    roots = [
        (base, exponent % 1 * (2 if exponent > 0 else -2))
        for base, exponent in powers
        if exponent.denominator == 2
    ]
    for base, exponent in powers:
        rest = abs(exponent) - Fraction(1, 2) if exponent.denominator == 2 else abs(exponent)
        if rest:
            (top if exponent > 0 else bottom).append(base if rest == 1 else base ** num(rest))
    if any(exponent > 0 for _, exponent in roots):
        top.append(call("sqrt", _quotient(Fraction(1), roots)))
    elif roots:
        bottom.append(call("sqrt", _quotient(Fraction(1), [(base, -own) for base, own in roots])))
    above, below = (
        Expr("mul", kept) if len(kept := tuple(f for f in side if f != ONE)) > 1 else mul(*kept)
        for side in (top, bottom)
    )
    result = above if below == ONE else above / below
    return -result if coefficient < 0 else result
