"""A light normal form: a sum of terms, each a rational number times rational powers of other things.

Products of sums stay as they are, since multiplying out costs accuracy. Every step here holds wherever its
input is defined.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import floor, prod

from symcovert.language.expr import ONE, ZERO, Expr, num

Powers = dict[Expr, Fraction]
_MAX_EXPANDED_TERMS = 64
_MAX_EXACT_BITS = 2000


@lru_cache(maxsize=16384)
def _order(expr: Expr) -> tuple[object, ...]:
    rank = ("num", "const", "sym").index(expr.head) if not expr.args else 3
    return rank, expr.head, str(expr.value), tuple(map(_order, expr.args))


def factors(expr: Expr) -> tuple[Fraction, Powers]:
    """The coefficient, and the power of each base."""
    coefficient, powers = Fraction(1), {}
    for factor in expr.args if expr.head == "mul" else (expr,):
        if factor.head == "num":
            coefficient *= factor.value
        elif factor.head == "pow" and factor.args[1].head == "num":
            powers[factor.args[0]] = factor.args[1].value
        else:
            powers[factor] = Fraction(1)
    return coefficient, powers


def product(coefficient: Fraction | int, powers: Mapping[Expr, Fraction]) -> Expr:
    parts, loose = [], []
    for base in sorted(powers, key=_order):
        exponent = powers[base]
        if base.head == "num" and _can_raise(base.value, exponent):
            coefficient, exponent = coefficient * base.value ** floor(exponent), exponent % 1
        if exponent.denominator == 1 and base.head != "num" and factors(base) != (1, {base: 1}):
            loose.append(power(base, exponent))
        elif exponent:
            parts.append(base if exponent == 1 else Expr("pow", (base, num(exponent))))
    if coefficient == 0:
        return ZERO
    if coefficient != 1 or not parts:
        parts.insert(0, num(coefficient))
    result = parts[0] if len(parts) == 1 else Expr("mul", tuple(parts))
    return times(result, *loose) if loose else result


def _can_raise(base: Fraction, exponent: Fraction) -> bool:
    size = max(base.numerator.bit_length(), base.denominator.bit_length())
    return base != 0 and (abs(base) == 1 or size * abs(exponent) < _MAX_EXACT_BITS)


def times(*operands: Expr) -> Expr:
    coefficient, powers = Fraction(1), Powers()
    for operand in operands:
        number, own = factors(operand)
        coefficient *= number
        for base, exponent in own.items():
            powers[base] = powers.get(base, 0) + exponent
    return product(coefficient, powers)


def power(expr: Expr, exponent: Fraction | int) -> Expr:
    """Raises each factor. For a fractional exponent, the caller knows that none is negative."""
    coefficient, powers = factors(expr)
    exponent = Fraction(exponent)
    raised = {base: own * exponent for base, own in powers.items()}
    pieces = {coefficient: 1} if exponent.denominator == 1 else _small_primes(coefficient)
    for number, count in pieces.items():
        if number != 1:
            raised[num(number)] = raised.get(num(number), 0) + count * exponent
    return ZERO if coefficient == 0 and exponent > 0 else product(1, raised)


def _small_primes(number: Fraction) -> dict[Fraction, int]:
    counts: dict[Fraction, int] = {}
    for prime in map(Fraction, (2, 3, 5, 7)):
        for step in (1, -1):
            while number and (number**step).numerator % prime == 0:
                number, counts[prime] = number / prime**step, counts.get(prime, 0) + step
    return {**counts, number: 1}


def over(top: Expr, bottom: Expr) -> Expr:
    return times(top, power(bottom, -1))


def scaled(expr: Expr, number: Fraction | int) -> Expr:
    return times(num(number), expr)


def terms(*operands: Expr) -> Powers:
    """The coefficient of each term in the sum of the operands. A number is a multiple of ONE."""
    found = Powers()
    pending = [(Fraction(1), operand) for operand in operands]
    while pending:
        weight, operand = pending.pop()
        coefficient, powers = factors(operand)
        rest = product(1, powers)
        if rest.head == "add":
            pending += [(weight * coefficient, arg) for arg in rest.args]
        else:
            found[rest] = found.get(rest, 0) + weight * coefficient
    return {term: found[term] for term in sorted(found, key=_order) if found[term]}


def summands(*operands: Expr) -> list[Expr]:
    return [scaled(term, coefficient) for term, coefficient in terms(*operands).items()]


def some_cancel(loose: list[Expr], kept: list[Expr]) -> bool:
    """Whether a kind of term has vanished, where `kept` are the summands of `loose`."""
    return len(kept) < len({product(1, factors(term)[1]) for term in loose})


def plus(*operands: Expr) -> Expr:
    """The sum, with any factor that all terms share taken out."""
    parts = summands(*operands)
    if len(parts) < 2:
        return parts[0] if parts else ZERO
    shared = _shared_factor(parts)
    if shared == ONE:
        return Expr("add", tuple(parts))
    return times(shared, plus(*(over(part, shared) for part in parts)))


def minus(left: Expr, right: Expr) -> Expr:
    return plus(left, scaled(right, -1))


def _shared_factor(parts: list[Expr]) -> Expr:
    coefficients, powers = zip(*map(factors, parts), strict=True)
    shared = {}
    for base in powers[0]:
        exponents = [own.get(base, Fraction(0)) for own in powers]
        if min(exponents) > 0 or max(exponents) < 0:
            shared[base] = min(exponents, key=abs)
    # Only where all are alike, so that 1 + x/10 keeps its 1.
    alike = len({abs(coefficient) for coefficient in coefficients}) == 1
    size = abs(coefficients[0]) if alike else Fraction(1)
    return product(-size if max(coefficients) < 0 else size, shared)


def expanded(expr: Expr) -> list[Expr]:
    """The terms after multiplying out, before like ones are collected. What would grow too long stays."""
    if expr.head == "add":
        return [term for arg in expr.args for term in expanded(arg)]
    coefficient, powers = factors(expr)
    sums = {
        base: expanded(base)
        for base, exponent in powers.items()
        if base.head == "add" and exponent.denominator == 1 and 0 < exponent <= 6
    }
    if not sums or prod(len(parts) ** powers[base] for base, parts in sums.items()) > _MAX_EXPANDED_TERMS:
        return [expr]
    result = [product(coefficient, {base: powers[base] for base in powers if base not in sums})]
    for base, parts in sums.items():
        for _ in range(int(powers[base])):
            result = [times(left, right) for left in result for right in parts]
    return result


def denominator_of(parts: Iterable[Expr]) -> Expr:
    """The least product of sums that clears the sums from under each part."""
    needed = Powers()
    for part in parts:
        for base, exponent in factors(part)[1].items():
            if base.head == "add" and exponent < 0 and exponent.denominator == 1:
                needed[base] = max(needed.get(base, Fraction(0)), -exponent)
    return product(1, needed)
