"""The slow path: one point at a time, at whatever precision it takes."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from symcovert.codegen.rewrite.normal import own_conditions
from symcovert.codegen.run.multiprecision import estimate
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, Expr, call, has_head
from symcovert.language.statements import ALLOWED_SIGNS, CONNECTIVES
from symcovert.numerics.fallbacks import note_fallback
from symcovert.numerics.rigorous.enclosure import enclose
from symcovert.prover.evaluation import evaluate

ExactPoint = Mapping[str, Fraction]
_LADDER = (128, 320, 1280, 4096)


def value_at(tree: Expr, point: ExactPoint) -> float:
    """The nearest double, or nearly. InputError if the value is undefined or cannot be had."""
    for ball in _enclosures(tree, point):
        if ball.rel_accuracy_bits() > 56 or float(ball.abs_upper()) == 0:
            return float(ball) + 0.0
        if math.isinf(float(ball.abs_lower())):
            return math.inf if ball > 0 else -math.inf
    return float(_estimated(tree, point))


def _estimated(tree: Expr, point: ExactPoint) -> Any:
    if (
        not has_head(tree, BINDERS)
        and is_defined(tree, point)
        and (value := estimate(tree, point)) is not None
    ):
        note_fallback(("mpmath", tree))
        return value
    return evaluate(tree, at={name: point[name] for name in tree.free}, digits=17)


def _enclosures(tree: Expr, point: ExactPoint) -> Iterator[Any]:
    for bits in () if has_head(tree, ["Integral"]) else _LADDER:
        if (ball := enclose(tree, point, bits)) is not None:
            yield ball


def is_defined(tree: Expr, point: ExactPoint) -> bool:
    return all(holds_at(condition, point) for condition in own_conditions(tree))


def holds_at(condition: Expr, point: ExactPoint) -> bool:
    """False also where the condition is undefined."""
    try:
        return _truth(condition, point)
    except InputError:
        return False


def _truth(condition: Expr, point: ExactPoint) -> bool:
    head, args = condition.head, condition.args
    if head in CONNECTIVES:
        parts = (_truth(part, point) for part in args)
        return not any(parts) if head == "not" else all(parts) if head == "and" else any(parts)
    gap = args[0] - (call("floor", args[0]) if head == "integer" else args[1])
    return _sign(gap, point) in ALLOWED_SIGNS["==" if head == "integer" else head]


def _sign(tree: Expr, point: ExactPoint) -> int:
    # A double would lose the sign of a tiny value.
    value = next((ball for ball in _enclosures(tree, point) if ball > 0 or ball < 0 or ball == 0), None)
    if value is None:
        value = _estimated(tree, point)
    return (value > 0) - (value < 0)
