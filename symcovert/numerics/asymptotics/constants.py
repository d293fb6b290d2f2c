"""Real numbers that remember their formula, so that one which cancels exactly can be seen to be 0."""

from __future__ import annotations

from flint import arb, fmpq

from symcovert.language.expr import Expr, num
from symcovert.numerics.evaluator import Evaluator
from symcovert.numerics.exact import fold
from symcovert.numerics.values import MAX_EXACT_BITS, Number, fraction, magnitude, rational

_MAX_SIZE = 200  # of a formula that is worth folding
_WORK_TO_FOLD = 3e4


class Constant:
    """One fixed number. `value` is an `fmpq` where it is known to be rational, and otherwise a ball."""

    __slots__ = ("_formula", "size", "value")

    def __init__(self, value: Number, formula: Expr | None = None, size: int = 1):
        if size > _MAX_SIZE or (formula is not None and formula.free):
            formula = None
        if isinstance(value, int):
            value = fmpq(value)
        elif type(value) is fmpq:
            value = value if value.height_bits() <= MAX_EXACT_BITS else arb(value)
        elif value.is_zero() or (value.is_exact() and abs(magnitude(value)) < 1_000):
            value = rational(fraction(value))
        elif formula is not None and value.contains(0):
            folded = fold(formula, Evaluator(_WORK_TO_FOLD))
            value = rational(folded.value) if folded.head == "num" else value
        self.value, self._formula = value, formula
        self.size: int = 1 if type(value) is fmpq else size

    @property
    def is_rational(self) -> bool:
        return type(self.value) is fmpq

    @property
    def is_zero(self) -> bool:
        return self.is_rational and self.value == 0

    @property
    def formula(self) -> Expr | None:
        return num(fraction(self.value)) if self.is_rational else self._formula

    def __neg__(self) -> Constant:
        return _combined("neg", -self.value, self)

    def __add__(self, other: Constant) -> Constant:
        return _combined("add", self.value + other.value, self, other)

    def __sub__(self, other: Constant) -> Constant:
        return self + -other

    def __mul__(self, other: Constant) -> Constant:
        if other.is_rational and other.value == 1:
            return self
        if self.is_rational and self.value == 1:
            return other
        return _combined("mul", self.value * other.value, self, other)


def _combined(head: str, value: Number, *parts: Constant) -> Constant:
    size = 1 + sum(part.size for part in parts)
    if type(value) is fmpq or size > _MAX_SIZE:
        return Constant(value, size=size)
    formulas = [formula for part in parts if (formula := part.formula) is not None]
    return Constant(value, Expr(head, tuple(formulas)) if len(formulas) == len(parts) else None, size)


ONE = Constant(1)
