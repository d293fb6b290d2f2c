"""Numbers that are exact rationals or Arb balls, and the ways an evaluation can fail."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq

from symcovert.language.expr import Expr

# An `fmpq` or an `arb`. Their comparisons are True only when sure, so `not a < b` does not mean `a >= b`.
Number: TypeAlias = Any

# Larger rationals are carried as balls.
MAX_EXACT_BITS = 16_000

_precision_lock = threading.RLock()


class Undecided(Exception):
    """No value was found. More precision may help."""


class OutOfReach(Undecided):
    """No value was found, and more precision will not help."""


class OutOfWork(Exception):
    """The evaluator has spent its allowance."""


class Undefined(Exception):
    """`node` has no real, finite value."""

    def __init__(self, node: Expr, detail: str = ""):
        super().__init__()
        self.node, self.detail = node, detail

    def __str__(self) -> str:
        return f"{self.node} is undefined" + (f" ({self.detail})" if self.detail else "")


class Divergent(Undefined):
    """An integral, sum, product or limit has no finite value."""

    def __str__(self) -> str:
        return f"{self.node} diverges" + (f" ({self.detail})" if self.detail else "")


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Arb has one precision for the whole process, so threads take turns."""
    with _precision_lock:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def rational(value: Fraction | int) -> Number:
    return fmpq(value.numerator, value.denominator)


def fraction(value: Number) -> Fraction:
    """A rational, or the midpoint of a ball of moderate size."""
    exact = value if type(value) is fmpq else value.mid().fmpq()
    return Fraction(int(exact.p), int(exact.q))


def ball(value: Number) -> Number:
    return value if type(value) is arb else arb(value)


def sign(value: Number) -> int | None:
    return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None


def is_integer(value: Number) -> bool | None:
    if type(value) is fmpq:
        return value.q == 1
    return True if value.is_integer() else None if value.contains_integer() else False


def accuracy(value: Number) -> int:
    """How many leading bits are right."""
    return MAX_EXACT_BITS if type(value) is fmpq else min(value.rel_accuracy_bits(), MAX_EXACT_BITS)


def magnitude(value: Number) -> float:
    """log2 of the largest size the value may have, held within the range of a float."""
    mantissa, exponent = ball(value).abs_upper().man_exp()
    if not mantissa:
        return -math.inf
    return math.log2(int(mantissa)) + max(-(10**300), min(int(exponent), 10**300))


def widen(value: Number, error: Number) -> Number:
    return ball(value) + arb(0, ball(error).abs_upper())
