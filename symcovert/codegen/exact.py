"""The slow path: one point at a time, at whatever precision it takes."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from symcovert.codegen.multiprecision import estimate
from symcovert.codegen.normal import own_conditions
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, Expr, call, has_head
from symcovert.language.statements import ALLOWED_SIGNS, CONNECTIVES
from symcovert.numerics.enclosure import enclose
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
        and _is_defined(tree, point)
        and (value := estimate(tree, point)) is not None
    ):
        return value
    return evaluate(tree, at={name: point[name] for name in tree.free}, digits=17)


def _enclosures(tree: Expr, point: ExactPoint) -> Iterator[Any]:
    for bits in () if has_head(tree, ["Integral"]) else _LADDER:
        if (ball := enclose(tree, point, bits)) is not None:
            yield ball


def _is_defined(tree: Expr, point: ExactPoint) -> bool:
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


def limit_at(
    tree: Expr, conditions: Iterable[Expr], point: Mapping[str, float], ends: set[str]
) -> float | None:
    """The limit from within the conditions as the `ends` come to their values, if all ways in agree.

    With no ends named, the point is a hole in the domain, and each argument alone tries to get out of it.
    """
    ways = _ways_in(sorted(ends)) if ends else ({name: (side, 1)} for name in point for side in (1, -1))
    # The steps must be small beside any product of the other arguments.
    spread = sum(abs(math.frexp(x)[1]) for x in point.values() if math.isfinite(x))
    limits = []
    for way in ways:
        if not all(holds_at(condition, _stepped(point, way, 96 + 2 * spread)) for condition in conditions):
            continue
        # Quadrature may not reach as far as a closed form does.
        for scale in (96 + 2 * spread, 8 + spread)[: 1 + has_head(tree, BINDERS)]:
            with suppress(InputError):
                path = (_stepped(point, way, scale * stage) for stage in (1, 2, 4))
                limits.append(_settled([value_at(tree, step) for step in path]))
                break
    agreed = limits and all(math.isclose(limit, limits[0], rel_tol=1e-14) for limit in limits)
    return limits[0] if agreed else None


def _ways_in(names: list[str]) -> Iterator[dict[str, tuple[int, int]]]:
    """A side and a speed for each name. Two ends that race each other give no limit."""
    for fast in [None, *names] if len(names) > 1 else [None]:
        for sides in product((1, -1), repeat=len(names)):
            yield {name: (side, 3 if name == fast else 1) for name, side in zip(names, sides, strict=True)}


def _stepped(
    point: Mapping[str, float], way: Mapping[str, tuple[int, int]], bits: int
) -> dict[str, Fraction]:
    moved = {name: Fraction(x) for name, x in point.items() if math.isfinite(x)}
    for name, (side, speed) in way.items():
        step = Fraction(1, 2 ** (bits * speed))
        moved[name] = moved[name] + side * step if name in moved else (1 if point[name] > 0 else -1) / step
    return moved


def _settled(values: list[float]) -> float:
    """The limit of values at steps that shrink by squaring; nan if they show none."""
    first, second, third = values
    if math.isclose(second, third, rel_tol=2e-16):
        return third
    if abs(third) < 1e-6 * abs(second) < 1e-9 * abs(first):
        return 0.0
    rise = third - second
    if math.isinf(third) or (
        rise * (second - first) > 0 and abs(rise) > 0.95 * abs(second - first) and rise * third > 0
    ):
        return math.copysign(math.inf, third)
    return math.nan
