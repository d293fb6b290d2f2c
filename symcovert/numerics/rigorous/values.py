"""Numbers that are exact rationals or Arb balls, and the ways an evaluation can fail."""

import math
import operator
import threading
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import TypeAlias

from flint import arb, ctx, fmpq

from symcovert.language.expr import Expr

# Comparisons of balls are True only when sure, so `not a < b` does not mean `a >= b`.
Number: TypeAlias = fmpq | arb

# Larger rationals are carried as balls.
MAX_EXACT_BITS = 4_096
MAX_PRECISION = 8_192

_precision_lock = threading.RLock()


class Undecided(Exception):
    """No value was found. More precision may help."""


class OutOfReach(Undecided):
    """No value was found, and more precision will not help."""


class OutOfWork(Exception):
    """The evaluator has spent its allowance."""


class Undefined(Exception):
    """`node` has no real, finite value."""

    verb, direction = "is undefined", 0

    def __init__(self, node: Expr, detail: str):
        super().__init__()
        self.node, self.detail = node, detail

    def sentence(self, quote: str = "") -> str:
        return f"{quote}{self.node}{quote} {self.verb} ({self.detail})"

    def direction_of(self, side: Expr) -> int:
        """1 if this shows that `side` is oo, -1 if that it is -oo, and otherwise 0."""
        return self.direction if self.node == side else 0


class Divergent(Undefined):
    """An integral, sum or limit has no finite value. `direction` is 1 for oo and -1 for -oo."""

    verb = "diverges"

    def __init__(self, node: Expr, detail: str, direction: int = 0):
        super().__init__(node, detail)
        self.direction = direction


class Unbounded(Divergent):
    """The ratio of a `BigO` tends to infinity."""

    def sentence(self, quote: str = "") -> str:
        return (
            f"the ratio grows without bound as {quote}{self.node.args[1]}{quote} tends to {self.node.args[2]}"
        )


class precision:
    """A context for Arb's working precision. There is one for the whole process, so threads take turns."""

    __slots__ = ("_before", "_bits")

    def __init__(self, bits: int):
        self._bits = bits

    def __enter__(self) -> None:
        _precision_lock.acquire()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *failure: object) -> None:
        ctx.prec = self._before
        _precision_lock.release()


def rational(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: Number) -> Fraction:
    """A rational, or the midpoint of a ball. One such as exp(10^12) would fill the memory."""
    if (
        not isinstance(value, fmpq)
        and not value.mid().is_zero()
        and abs(magnitude(value.mid())) > MAX_PRECISION
    ):
        raise OutOfReach
    exact = value if isinstance(value, fmpq) else value.mid().fmpq()
    return Fraction(int(exact.p), int(exact.q))


def ball(value: Number | float) -> arb:
    return value if isinstance(value, arb) else arb(value)


def sign(value: Number | int) -> int | None:
    return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None


def total(values: Iterable[Number]) -> Number:
    return reduce(operator.add, values, fmpq(0))


def is_integer(value: Number) -> bool | None:
    if isinstance(value, fmpq):
        return value.q == 1
    return True if value.is_integer() else None if value.contains_integer() else False


def accuracy(value: Number) -> int:
    """How many leading bits are right."""
    return 10**6 if isinstance(value, fmpq) else min(value.rel_accuracy_bits(), 10**6)


def magnitude(value: Number) -> float:
    """log2 of the largest size the value may have, held within the range of a float."""
    top = ball(value).abs_upper()
    if 1e-300 < (size := float(top)) < 1e300:
        return math.log2(size)
    mantissa, exponent = top.man_exp()
    if not mantissa:
        return -math.inf
    return math.log2(int(mantissa)) + max(-(10**300), min(int(exponent), 10**300))


def briefly(value: Number) -> str:
    is_short = isinstance(value, fmpq) and value.height_bits() < 40
    return str(value) if is_short else ball(value).str(6, radius=False)


def widen(value: Number, error: Number | float) -> arb:
    return ball(value) + arb(0, ball(error).abs_upper())


def refined(
    compute: Callable[[], Number], bits: int, floor: Number | int = 0, ceiling: int = MAX_PRECISION
) -> Number:
    """Raise the precision until `bits` bits are right or the radius is below `floor`, or it stops helping."""
    working, best = ctx.prec, None
    with precision(working):
        while True:
            step = working
            try:
                value = compute()
            except Undecided as failure:
                if isinstance(failure, OutOfReach) or working >= ceiling:
                    raise
            else:
                right = accuracy(value)
                if isinstance(value, fmpq) or right >= bits or value.rad() <= floor or working >= ceiling:
                    return value
                if best is not None and right > 4 and not value.rad() * 16 < best.rad():
                    return value
                best = value
                if right > 4:
                    step = 32 * ((bits - right) // 32 + 1)
            ctx.prec = working = min(working + step, ceiling)


@lru_cache(maxsize=512)
def legendre_rule(order: int, bits: int) -> list[tuple[arb, arb]]:
    """The nodes of Gauss's rule on [-1, 1], falling, each with its weight."""
    with precision(bits):
        return [arb.legendre_p_root(order, index, weight=True) for index in range(order)]
