"""Looks at a refuted link over its whole range, to tell a slip from a range that was guessed wrongly."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from statistics import median
from typing import NamedTuple

from symcovert.language.expr import ZERO, Expr, call, has_head, rational_value, sym, walk
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.manuscript.meaning.links import Reading
from symcovert.manuscript.meaning.signs import is_positive
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, ball, precision, rational
from symcovert.numerics.toolbox.sampling import Sampler, Step

_POINTS, _WORK, _BITS = 40, 4e6, 96
_SHAPES = {"Increasing": (">=", 1), "Decreasing": ("<=", 1), "Convex": (">=", 2), "Concave": ("<=", 2)}
# Without these a formula is analytic, so an equation that fails anywhere holds on no range.
_PIECEWISE = frozenset({
    "Abs", "Min", "Max", "floor", "ceiling", "sin", "cos", "tan", "asin", "acos", "atan", "acosh",
    "LambertW", "LambertWm1", "binomial", "Sum", "Product", "Limit",
})  # fmt: skip


class _Sample(NamedTuple):
    point: dict[str, Fraction]
    sign: int | None  # of left - right; None where a side is undefined
    gap: float = 0.0  # relative


def doubt_from_survey(reading: Reading, has_values: bool, may_be_solved: bool) -> str:
    """Why the failure may be no slip, or "". `has_values` says that both sides are defined where it fails."""
    relation = _as_relation(reading.statement)
    is_equation, tolerance = relation.head == "==", _rounding(relation)
    if is_equation and has_values and _is_analytic(relation, reading) and not (may_be_solved or tolerance):
        return ""
    samples = list(_samples(relation, reading, widely=may_be_solved or not is_equation))
    valued = [sample for sample in samples if sample.sign is not None]
    if tolerance and valued and median(sample.gap for sample in valued) <= tolerance:
        return "its sides agree only to the decimals that it gives"
    if not relation.free:
        return ""
    if may_be_solved and (len(valued) < 6 or len({sample.sign for sample in valued}) > 1):
        return "it is taken for an equation being solved"
    guess = f"the range of {', '.join(sorted(reading.guessed))} is a guess"
    held = [sample.point for sample in valued if sample.sign in ALLOWED_SIGNS[relation.head]]
    if reading.guessed and len(held) > is_equation:
        example = max(held, key=lambda point: min(point.values()) > 0)
        return f"it holds at {_shown(example)}, and {guess}"
    whole = [name for name in sorted(relation.free) if all(point[name].denominator == 1 for point in held)]
    if (
        is_equation
        and len(held) > 2
        and (whole := [n for n in whole if call("integer", sym(n)) not in reading.conditions])
    ):
        return f"it holds where {', '.join(whole)} is an integer, which is not stated"
    if reading.guessed and len(samples) < 6:
        return guess
    return ""


def plainly_fails(reading: Reading) -> bool:
    """Whether it fails at one of a few points. That is no verdict, but it spares a doubted link its check."""
    relation = _as_relation(reading.statement)
    samples = islice(_samples(relation, reading, widely=False, work=_WORK / 20), 4)
    return any(sample.sign not in (None, *ALLOWED_SIGNS[relation.head]) for sample in samples)


def _as_relation(statement: Expr) -> Expr:
    if statement.head not in _SHAPES:
        return statement
    (relation, order), (function, variable) = _SHAPES[statement.head], statement.args
    for _ in range(order):
        function = call("Derivative", function, variable, variable)
    return call(relation[0], function, ZERO)


def _is_analytic(relation: Expr, reading: Reading) -> bool:
    positive = {name for name in relation.free if call(">", sym(name), ZERO) in reading.conditions}
    for node in walk(relation):
        is_root = node.head == "sqrt" or (
            node.head == "pow" and (rational_value(node.args[1]) or Fraction(1, 2)).denominator > 1
        )
        if is_root and (not is_positive(node.args[0], positive) or has_head(node.args[0], ("pow",))):
            return False
    return not has_head(relation, _PIECEWISE)


def _rounding(relation: Expr) -> float:
    """The relative error that the link's decimals may carry."""
    total = 0.0
    for node in walk(relation):
        if node.head == "num" and node.value and node.value < 10**100:
            figures = node.spelling.replace(".", "").lstrip("0")
            alone = not relation.free and any(side in (node, -node) for side in relation.args)
            if len(figures) > 1 or (figures and alone):
                total += 2 / float(figures[:100])
            elif alone and has_head(relation, ("logb",)):  # as in 10 log10(2) = 3 dB
                total += 0.02
    return total


def _samples(relation: Expr, reading: Reading, widely: bool, work: float = _WORK) -> Iterator[_Sample]:
    draw = random.Random(0)
    # An equation may be meant for a range that the guess excludes.
    relaxed = [
        c
        for c in reading.conditions
        if relation.head != "=="
        or c.head == "integer"
        or not (len(c.free) == 1 and c.free <= reading.guessed)
    ]
    strict, loose = (Sampler(Estimator(0), each, relation.free) for each in (reading.conditions, relaxed))
    evaluator = Estimator(work)
    for attempt in range(_POINTS if strict.symbols else 1):
        style = attempt % 5
        sampler = loose if style == 4 and not widely else strict
        found = sampler.reach(
            {name: _step(draw, name in sampler.whole, style, widely) for name in sampler.symbols}, tries=4
        )
        if strict.spent + loose.spent > work:
            return
        if found is None or any(value.head != "num" for value in found.values()):
            continue
        with precision(_BITS):
            try:
                sample = _compare(evaluator, relation, {name: value.value for name, value in found.items()})
            except OutOfWork:
                return
        if sample:
            yield sample


def _step(draw: random.Random, is_whole: bool, style: int, widely: bool) -> Step:
    """The styles are: below 1, mixed, whole, mixed or far out, and of either sign."""
    side = draw.randrange(99) if style == 4 else 0
    if is_whole or (style == 2 and draw.random() < 0.85):
        return Step(draw.randint(1 if is_whole else 3, 12), side)
    if widely and style == 3:
        return Step(10 ** draw.uniform(-4, 4))
    return Step(draw.uniform(0.05, 0.95) if style == 0 or draw.random() < 0.4 else draw.uniform(1, 6), side)


def _compare(evaluator: Estimator, relation: Expr, point: dict[str, Fraction]) -> _Sample | None:
    at = {name: rational(value) for name, value in point.items()}
    try:
        left, right = (ball(evaluator.value(side, at)) for side in relation.args)
    except Undefined:
        return _Sample(point, None)
    except Undecided:
        return None
    size, gap = abs(left) + abs(right), abs(left - right)
    if gap > size * 1e-14:
        return _Sample(point, 1 if left > right else -1, float(gap / size))
    agree = gap < size * 1e-10 or (gap < 1e-20 and ZERO in relation.args)
    return _Sample(point, 0) if agree or gap == 0 else None


def _shown(point: dict[str, Fraction]) -> str:
    return ", ".join(f"{name} = {float(value):.3g}" for name, value in point.items())
