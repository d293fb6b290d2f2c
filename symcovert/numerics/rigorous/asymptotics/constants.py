"""Real numbers that remember where they came from, so that one which cancels exactly can be seen to be 0."""

from __future__ import annotations

from flint import arb, fmpq

from symcovert.language.expr import ONE as UNIT
from symcovert.language.expr import Expr, add, num
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.values import MAX_EXACT_BITS, Number, fraction, magnitude, rational

_MAX_SIZE = 200  # of a formula that is worth folding
_WORK_TO_FOLD = 3e4


class _Atom:
    """A number that is not taken apart. Atoms compare by identity."""

    __slots__ = ("formula", "size", "value")

    def __init__(self, value: Number, formula: Expr | None, size: int):
        usable = formula is not None and size <= _MAX_SIZE and not formula.free
        self.value, self.formula, self.size = value, formula if usable else None, size


_ONE = _Atom(fmpq(1), UNIT, 0)


class Constant:
    """One fixed number, as a sum of rational multiples of atoms. `value` is an `fmpq` or a ball."""

    __slots__ = ("_parts", "value")

    def __init__(self, value: Number | int, formula: Expr | None = None, size: int = 1):
        if isinstance(value, int):
            value = fmpq(value)
        elif isinstance(value, fmpq):
            value = value if value.height_bits() <= MAX_EXACT_BITS else arb(value)
        elif value.is_zero() or (value.is_exact() and abs(magnitude(value)) < 1_000):
            value = rational(fraction(value))
        self.value: Number = value
        self._parts = {_ONE: value} if isinstance(value, fmpq) else {_Atom(value, formula, size): fmpq(1)}
        self._settle()

    def _settle(self) -> None:
        """What looks like an integer may be one, as cos(pi/2) is."""
        if isinstance(self.value, arb) and self.value.contains_integer() and self.value.rad() < 1e-9:
            formula = self.formula
            if formula is not None and (folded := fold(formula, Evaluator(_WORK_TO_FOLD))).head == "num":
                self.value = exact = rational(folded.value)
                self._parts = {_ONE: exact}

    @staticmethod
    def _of(parts: dict[_Atom, fmpq]) -> Constant:
        parts = {atom: share for atom, share in parts.items() if share != 0}
        made = Constant(0)
        made.value = sum((atom.value * share for atom, share in parts.items()), fmpq(0))
        made._parts = parts
        return (
            made
            if all(share.height_bits() <= MAX_EXACT_BITS for share in parts.values())
            else Constant(made.value)
        )

    @property
    def is_rational(self) -> bool:
        return isinstance(self.value, fmpq)

    @property
    def is_zero(self) -> bool:
        return self.is_rational and self.value == 0

    @property
    def size(self) -> int:
        return sum(atom.size + 1 for atom in self._parts)

    @property
    def formula(self) -> Expr | None:
        terms = [
            atom.formula if share == 1 else num(fraction(share)) * atom.formula
            for atom, share in self._parts.items()
            if atom.formula is not None and self.size <= _MAX_SIZE
        ]
        return add(*terms) if len(terms) == len(self._parts) else None

    def __neg__(self) -> Constant:
        return self * Constant(-1)

    def __add__(self, other: Constant) -> Constant:
        if self.is_rational and other.is_rational:
            return Constant(self.value + other.value)
        parts = dict(self._parts)
        for atom, share in other._parts.items():
            parts[atom] = parts.get(atom, 0) + share
        total = Constant._of(parts)
        total._settle()
        return total

    def __sub__(self, other: Constant) -> Constant:
        return self + -other

    def __mul__(self, other: Constant) -> Constant:
        if self.is_rational and other.is_rational:
            return Constant(self.value * other.value)
        for factor, rest in ((self.value, other), (other.value, self)):
            if isinstance(factor, fmpq):
                return rest if factor == 1 else Constant._of({x: factor * q for x, q in rest._parts.items()})
        size = self.size + other.size
        left, right = (self.formula, other.formula) if size <= _MAX_SIZE else (None, None)
        return Constant(self.value * other.value, left * right if left and right else None, size)


ONE = Constant(1)
