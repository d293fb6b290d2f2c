"""Evaluation in mpmath: the last resort beyond Arb's reach, and the base of fuzzing's reference."""

import threading
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath

from symcovert.codegen.tails import split_tail
from symcovert.language.expr import BINDERS, Expr
from symcovert.language.functions import FUNCTIONS

_GUARD_BITS = 64
_MAX_LOST_BITS = 1200
_EXPONENTIAL = frozenset({"exp", "pow", "Q", "erfc"})
# These magnify the relative error of an argument: the first where it is large, and the second near a point.
_MAGNIFYING = _EXPONENTIAL | {"sin", "cos", "tan"}
_STEEP_AT = dict.fromkeys(("log", "logb", "Qinv", "erfinv", "asin", "acos", "acosh", "atanh"), 1) | {
    "erfcinv": 2
}


class NoValue(ArithmeticError):
    """The expression is not real and finite there, or mpmath cannot find its value."""


class _Private(threading.local):
    """One context for each thread. It is kept, because it holds the nodes of quadrature rules."""

    def __init__(self) -> None:
        self.mp = mpmath.mp.clone()


_private = _Private()


class Multiprecision:
    """It works in a private context, so the caller's precision is never touched."""

    def __init__(self) -> None:
        self.mp = _private.mp
        self._lost = 0.0

    def precise(
        self, tree: Expr, point: Mapping[str, Any], bits: int, known: dict[int, Any] | None = None
    ) -> Any:
        """The value to about `bits` bits: the precision rises to cover what cancels.

        `known` keeps, for each precision, values of parts that are the same from call to call.
        """
        spare, outer = _GUARD_BITS, self._lost
        while True:
            self._lost = 0
            before, self.mp.prec = self.mp.prec, bits + spare
            try:
                value = self._value(tree, point, {} if known is None else known.setdefault(bits + spare, {}))
            except (ArithmeticError, ValueError, self.mp.NoConvergence) as error:
                value = error
            finally:
                self.mp.prec = before
            if self._lost <= spare - 24:
                break
            if spare >= _MAX_LOST_BITS:
                is_nil = not isinstance(value, Exception) and self.mp.mag(value) < -1075
                value = self.mp.zero if is_nil else NoValue("too many digits cancel")
                break
            spare = min(64 * (int(min(self._lost, 4 * spare)) // 64 + 2), _MAX_LOST_BITS)
        self._lost = outer
        if isinstance(value, Exception):
            raise NoValue(str(value)) from value
        return value

    def _value(self, node: Expr, point: Mapping[str, Any], memo: dict[Expr, Any]) -> Any:
        if node.head == "sym" and type(point[node.value]) is not Fraction:
            return point[node.value]
        if node in memo:
            value, lost = memo[node]
        else:
            outer, self._lost = self._lost, 0
            try:
                value, lost = self._compute(node, point, memo), self._lost
            finally:
                self._lost = max(outer, self._lost)
            if not isinstance(value, self.mp.mpf) or not (self.mp.isfinite(value) or not node.free):
                raise NoValue(f"{node} is not real and finite")
            if all(type(point[name]) is Fraction for name in node.free):
                memo[node] = value, lost
        self._lost = max(self._lost, lost)
        return value

    def _compute(self, node: Expr, point: Mapping[str, Any], memo: dict[Expr, Any]) -> Any:
        mp, head = self.mp, node.head
        if head in ("num", "sym"):
            exact = node.value if head == "num" else point[node.value]
            return mp.mpf(exact.numerator) / exact.denominator
        if head == "const":
            return +{"pi": mp.pi, "E": mp.e, "EulerGamma": mp.euler, "oo": mp.inf}[node.value]
        if head in BINDERS:
            return self.bound(node, point, [self._value(end, point, memo) for end in node.args[2:]])
        args = [self._value(arg, point, memo) for arg in node.args]
        if head == "add":
            return self.total(args)
        if head in ("mul", "neg"):
            return mp.fprod(args) if head == "mul" else -args[0]
        if head in _EXPONENTIAL and mp.mag(args[-1]) > 2 * _MAX_LOST_BITS:
            # mpmath would need as many bits as the exponent has. Whatever could offset this 0 has no value.
            if head != "pow" and (args[0] < 0) == (head == "exp"):
                return mp.zero
            raise NoValue(f"{node} is too large")
        if head in _STEEP_AT:
            self._lost += min(max(-mp.mag(abs(args[0]) - _STEEP_AT[head]), 0), mp.prec)
        elif head in _MAGNIFYING and self.magnifies(args[-1]):
            self._lost += mp.mag(args[-1]) * (2 if head in ("Q", "erfc") else 1)
        if head in ("div", "pow"):
            return args[0] / args[1] if head == "div" else args[0] ** args[1]
        if head.startswith("hyp") and any(
            abs(a) > 1e3 and abs(a * args[-1]) > 1e9 for a in args[: int(head[3])]
        ):
            raise NoValue(f"the terms of {node} grow for too long")  # mpmath would try for hours
        if parts := split_tail(mp, head, args):
            self._lost += max(*map(mp.mag, args), 0)
            return self.total(parts)
        return FUNCTIONS[head].mpmath(mp, *args)

    def magnifies(self, argument: Any) -> bool:
        return abs(argument) > 2**16

    def total(self, terms: list[Any]) -> Any:
        mp = self.mp
        total = mp.fsum(terms)
        if any(terms) and mp.isfinite(total):
            self._lost += min(max(max(map(mp.mag, terms)) - mp.mag(total), 0), mp.prec)
        return total

    def bound(self, node: Expr, point: Mapping[str, Any], ends: list[Any]) -> Any:
        raise NoValue(f"mpmath is not used for {node}")


def estimate(tree: Expr, point: Mapping[str, Fraction]) -> Any:
    """An mpmath number, for a tree that is defined at the point. None unless two precisions agree."""
    evaluator = Multiprecision()
    try:
        rough, fine = (evaluator.precise(tree, point, bits) for bits in (64, 96))
    except NoValue:
        return None
    return fine if abs(rough - fine) <= 1e-17 * abs(fine) else None
