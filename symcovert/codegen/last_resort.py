"""The last resort, for orders and arguments beyond Arb's reach: mpmath, until two precisions agree."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath

from symcovert.language.expr import Expr
from symcovert.language.functions import FUNCTIONS

_LADDER = (128, 256, 640, 1600)


def estimate(tree: Expr, point: Mapping[str, Fraction]) -> float | None:
    """For a tree with no binders that is defined at the point. None if mpmath cannot settle it either."""
    mp, previous = mpmath.mp.clone(), None
    for bits in _LADDER:
        mp.prec = bits
        losses: list[float] = []
        try:
            value = _value(mp, tree, point, losses)
        except (ArithmeticError, ValueError, mp.NoConvergence):
            value = None
        if not isinstance(value, mp.mpf) or not mp.isfinite(value) or max(losses, default=0) > bits - 64:
            value = None
        elif previous and abs(value - previous) < 1e-17 * abs(value):
            return float(value)
        previous = value
    return None


def _value(mp: Any, node: Expr, point: Mapping[str, Fraction], losses: list[float]) -> Any:
    """`losses` gains the bits that each sum cancels: two precisions may agree because both lost them all."""
    head = node.head
    if head in ("num", "sym"):
        exact = node.value if head == "num" else point[node.value]
        return mp.mpf(exact.numerator) / exact.denominator
    if head == "const":
        return +{"pi": mp.pi, "E": mp.e, "EulerGamma": mp.euler, "oo": mp.inf}[node.value]
    args = [_value(mp, arg, point, losses) for arg in node.args]
    if head == "add":
        total = mp.fsum(args)
        losses.append(max(map(mp.mag, args)) - mp.mag(total) if total else mp.inf)
        return total
    if head in ("mul", "neg"):
        return mp.fprod(args) if head == "mul" else -args[0]
    if head in ("div", "pow"):
        return args[0] / args[1] if head == "div" else args[0] ** args[1]
    if head in ("log", "logb"):
        losses.append(-mp.mag(args[0] - 1))
    return FUNCTIONS[head].mpmath(mp, *args)
