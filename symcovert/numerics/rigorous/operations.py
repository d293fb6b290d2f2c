"""Arithmetic and the special functions on numbers, each checking its own domain."""

import operator
from collections.abc import Callable, Sequence
from functools import cache

from flint import arb, ctx, fmpq

from symcovert.language.expr import Expr, rational_value
from symcovert.language.functions import FUNCTIONS, Function
from symcovert.language.parser import parse_text
from symcovert.numerics.rigorous.conditions import Test, build_test
from symcovert.numerics.rigorous.values import (
    MAX_EXACT_BITS,
    Number,
    OutOfReach,
    Undecided,
    accuracy,
    ball,
    is_integer,
    magnitude,
    precision,
    rational,
    total,
)

CONSTANTS = {"pi": arb.pi, "E": arb.const_e, "EulerGamma": arb.const_euler}

Spend = Callable[[float], None]

_MAX_SHARPENING_BITS = 2_048


class OutsideDomain(Exception):
    """An operation surely has no value. The caller knows which node it was."""


def divide(top: Number, bottom: Number) -> Number:
    if bottom > 0 or bottom < 0:
        return top / bottom
    raise OutsideDomain if bottom == 0 else Undecided


def power(base: Number, exponent: Number) -> Number:
    whole = is_integer(exponent)
    if whole and -(2**62) < exponent < 2**62:
        return integer_power(base, int(exponent.p if isinstance(exponent, fmpq) else exponent.fmpz()))
    if base > 0:
        if (
            isinstance(base, fmpq)
            and isinstance(exponent, fmpq)
            and (root := _exact_root(base, int(exponent.q)))
        ):
            return integer_power(root, int(exponent.p))
        return _finite(ball(base) ** ball(exponent))
    if base == 0 and exponent > 0:
        return fmpq(0)
    raise OutsideDomain if (base == 0 and exponent < 0) or (base < 0 and whole is False) else Undecided


def integer_power(base: Number, count: int) -> Number:
    if count < 0:
        return divide(fmpq(1), integer_power(base, -count))
    if isinstance(base, fmpq):
        if base.height_bits() == 1:
            return base ** min(count, 2 + count % 2)
        if base.height_bits() * count <= MAX_EXACT_BITS:
            return base**count
        base = arb(base)
    if count == 0:
        return fmpq(1)
    if base > 0 or base < 0:
        return _finite(base**count)
    # Arb gives nan for a power of a ball that is centred on zero.
    reach = base.abs_upper() ** count
    return _finite(reach.union(-reach if count % 2 else 0))


def _exact_root(value: fmpq, degree: int) -> fmpq | None:
    if value == 1 or value == 0:
        return value
    if degree > value.height_bits():
        return None
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return root if root**degree == value else None


def _finite(value: arb) -> arb:
    if not value.is_finite():
        raise Undecided
    return value


def _logb(x: Number, base: Number) -> Number | None:
    guess = fmpq((arb(x).log() / arb(base).log() + 0.5).mid().floor().unique_fmpz() or 0)
    return guess if abs(guess) < MAX_EXACT_BITS and power(base, guess) == x else None


# Roots and logarithms are exact through powers. Other functions say in their records where they are.
_ON_RATIONALS: dict[str, Callable[..., Number | None]] = {"sqrt": lambda x: _exact_root(x, 2), "logb": _logb}

_ARITHMETIC: dict[str, Callable[..., Number]] = {
    "add": operator.add,
    "mul": operator.mul,
    "neg": operator.neg,
    "div": divide,
    "pow": power,
}


def _template_reader(expr: Expr, params: tuple[str, ...]) -> Callable[[Sequence[Number]], Number]:
    """A small formula from a record, as a function of the record's arguments."""
    if expr.head == "sym":
        return operator.itemgetter(params.index(expr.value))
    if (value := rational_value(expr)) is not None:
        constant = rational(value)
        return lambda args: constant
    parts = [_template_reader(arg, params) for arg in expr.args]
    if expr.head == "add":
        return lambda args: total(part(args) for part in parts)
    step = operation(expr.head)
    return lambda args: step(*(part(args) for part in parts))


@cache
def record_test(name: str, aspect: str) -> Test | None:
    """One of a record's conditions as a test of its arguments, or None if the record sets none."""
    record = FUNCTIONS[name]
    text = getattr(record, aspect)
    return build_test(parse_text(text), lambda expr: _template_reader(expr, record.params)) if text else None


@cache
def operation(head: str) -> Callable[..., Number]:
    """A record's function also takes `spend`, which it tells of any costly work before doing it."""
    if head in _ARITHMETIC:
        return _ARITHMETIC[head]
    record, on_rationals = FUNCTIONS[head], _ON_RATIONALS.get(head, FUNCTIONS[head].rational)
    inside, outside = record_test(head, "domain"), record_test(head, "undefined")

    def apply(*args: Number, spend: Spend | None = None) -> Number:
        if inside and not (known := inside(args)):
            if outside and outside(args):
                raise OutsideDomain
            raise Undecided if known is None or (outside and outside(args) is None) else OutOfReach
        rationals = on_rationals and all(isinstance(arg, fmpq) for arg in args)
        if rationals and on_rationals and (exact := on_rationals(*args)) is not None:
            return fmpq(0) + exact  # it may be an integer
        return _finite(_sharpened(record, args, spend) if record.cost > 1 else record.arb(*map(ball, args)))

    return apply


def _enclose(record: Function, args: Sequence[Number], spend: Spend | None) -> arb:
    balls = [ball(arg) for arg in args]
    *orders, size = (min(abs(float(each)), 1e100) for each in balls)
    order, bits = max(orders, default=0), ctx.prec
    cost = 3 * record.cost + (record.terms(*orders, size) if record.terms else 0)
    # Between its series and its asymptotic expansion Arb integrates numerically, which at a high precision
    # takes minutes.
    if order > 30 and 20 < size < order * order / 8 + 4 * order:
        bits, cost = min(bits, 160 if order > 250 else 512), cost + min(5 * order, 1_500)
    elif orders and 100 < size < 2 * bits:
        bits, cost = min(bits, 512), cost + 2 * size * (size < bits)
    with precision(bits):
        if spend:
            spend(cost)
        return record.arb(*(args if record.takes_rationals else balls))


def _sharpened(record: Function, args: Sequence[Number], spend: Spend | None) -> arb:
    """Arb's series can lose every digit to cancellation, and they magnify the radius of an argument."""
    if any(not -min(record.max_order, 10_000) <= arg <= record.max_order for arg in args[:-1]):
        raise OutOfReach
    value = _enclose(record, args, spend)
    bits = ctx.prec
    if accuracy(value) >= bits - 24:
        return value
    wanted = min(bits, *map(accuracy, args)) - 24
    last = args[-1]
    if wanted < 8 or magnitude(last) > bits / 2:
        return value
    ends = (
        [last]
        if isinstance(last, fmpq) or last.is_exact() or not record.trend
        else [last.lower(), last.upper()]
    )
    inside = record_test(record.name, "domain")
    if inside and not all(inside([*args[:-1], end]) for end in ends):
        return value
    loose = any(isinstance(arg, arb) and not arg.is_exact() for arg in (*args[:-1], ends[0]))
    while accuracy(value) < wanted and bits < _MAX_SHARPENING_BITS:
        bits, before = 2 * bits, accuracy(value)
        with precision(bits):
            tips = [_enclose(record, (*args[:-1], end), spend) for end in ends]
            value = tips[0].union(tips[-1])
        if loose or min(map(accuracy, tips)) >= wanted or 0 < accuracy(value) <= before:
            break
    return value
