"""A goal's values along one symbol, through a counterexample. They are for the eye: no verdict uses them."""

import math
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from symcovert.language.expr import BINDERS, Expr, call, has_head, substitute, sym, walk
from symcovert.language.statements import ALLOWED_SIGNS, SHAPES, Goal
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.conditions import build_test
from symcovert.numerics.rigorous.values import (
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    precision,
    rational,
)

_CPU_SECONDS = 2.0  # for choosing a slice, and as much again for filling it in
_COARSE, _FINE = 8, 128  # intervals
_WORK = 1e6  # for one value
_BITS = 36  # that must be right
_INEQUALITIES = ("<", "<=", ">", ">=")
_TINY = 1e-200  # and its reciprocal: beyond these, Matplotlib's axes overflow


def _is_slow(expr: Expr) -> bool:
    return has_head(expr, BINDERS - {"Derivative"})


def value_of(expr: Expr, at: Mapping[str, Fraction]) -> float:
    """nan where it has none, or none that can be drawn."""
    for bits in (72,) if _is_slow(expr) else (128, 1024):
        with precision(bits), suppress(Undecided, Undefined, OutOfWork):
            value = ball(Estimator(_WORK).value(expr, {name: rational(at[name]) for name in expr.free}))
            if value.contains(0) and value.rad() < _TINY:
                return 0.0
            if accuracy(value) >= _BITS or has_head(expr, ["Drawn"]):  # a simulation will do for the eye
                return float(value) if _TINY < abs(value) < 1 / _TINY else math.nan
    return math.nan


class Sample(NamedTuple):
    left: float
    right: float
    difference: float
    allowed: bool  # whether the conditions may hold there
    fails: bool


@dataclass
class Slice:
    goal: Goal  # with every other symbol fixed
    name: str
    centre: float
    ends: tuple[float, float]
    logarithmic: bool = False
    whole: bool = False  # whether the symbol is an integer
    samples: dict[float, Sample] = field(default_factory=dict)

    def fill(self, intervals: int, deadline: float) -> None:
        """From coarse to fine, so that there is a whole curve whenever time runs out."""
        low, high = map(math.log, self.ends) if self.logarithmic else self.ends
        shares = sorted((Fraction(k, intervals) for k in range(intervals + 1)), key=lambda s: s.denominator)
        spots = (low + (high - low) * float(share) for share in shares)
        for spot in (self.centre, *(map(math.exp, spots) if self.logarithmic else spots)):
            spot = round(spot) if self.whole else spot
            if spot not in self.samples:
                self.samples[spot] = sample(self.goal, {self.name: Fraction(repr(spot))})
            if time.process_time() > deadline:
                return

    def merit(self) -> tuple[bool, bool, float]:
        """Best is a slice that shows where the claim starts to fail."""
        seen = [s for s in self.samples.values() if s.allowed and not math.isnan(s.left)]
        varies = (
            len({s.left for s in seen}) > 1 or len({s.right for s in seen if not math.isnan(s.right)}) > 1
        )
        crosses = self.goal.statement.head not in _INEQUALITIES or len({s.fails for s in seen}) == 2
        return crosses, varies, min(len(seen), 4)


def sample(goal: Goal, at: Mapping[str, Fraction]) -> Sample:
    relation = goal.statement
    tests = (build_test(c, lambda side: lambda at: value_of(side, at), float.is_integer) for c in goal.given)
    allowed = all(test(at) is not False for test in tests)
    left = value_of(relation.args[0], at)
    if relation.head in SHAPES:
        return Sample(left, math.nan, math.nan, allowed, fails=False)
    right = value_of(relation.args[1], at)
    difference = left - right
    if abs(difference) <= abs(left) * 2.0 ** (6 - _BITS):  # rounding may have made it, or hidden it
        if _is_slow(relation):
            return Sample(left, right, 0.0, allowed, fails=False)
        difference = value_of(relation.args[0] - relation.args[1], at)
    sign = (difference > 0) - (difference < 0)
    fails = not math.isnan(difference) and sign not in ALLOWED_SIGNS[relation.head]
    return Sample(left, right, difference, allowed, fails)


def _is_whole(goal: Goal, name: str) -> bool:
    sums = (node for node in walk(goal.statement) if node.head in ("Sum", "Product"))
    return call("integer", sym(name)) in goal.given or any(name in b.free for s in sums for b in s.args[2:])


def _candidates(goal: Goal, point: Mapping[str, Expr], stops: list[float]) -> Iterator[Slice]:
    statement = goal.statement
    if not set(goal.symbols) <= point.keys():
        return
    for name in [statement.args[1].value] if statement.head in SHAPES else sorted(statement.free):
        centre = value_of(point[name], {})
        if math.isnan(centre):
            continue
        others = {other: value for other, value in point.items() if other != name}
        given = tuple(substitute(condition, others) for condition in goal.given if name in condition.free)
        line, whole = Goal(substitute(statement, others), given), _is_whole(goal, name)
        if len(stops) > 1 and stops[-1] > stops[0]:
            margin = (stops[-1] - stops[0]) * 0.75
            yield Slice(line, name, centre, (stops[0] - margin, stops[-1] + margin), whole=whole)
            continue
        reach = max(1.25 * abs(centre), 5 * whole) or 1
        yield Slice(line, name, centre, (centre - reach, centre + reach), whole=whole)
        if centre > _TINY:
            for factor in (100, 1e4):
                low = max(centre / factor, 1) if whole else centre / factor
                yield Slice(line, name, centre, (low, centre * factor), logarithmic=True, whole=whole)


def best_slice(goal: Goal, point: Mapping[str, Expr], stops: list[float]) -> Slice | None:
    """None if the goal has no symbol to vary. `stops` are where a shape fails."""
    deadline, tried = time.process_time() + _CPU_SECONDS, []
    for candidate in _candidates(goal, point, stops):
        candidate.fill(_COARSE, deadline)
        tried.append(candidate)
        if time.process_time() > deadline or candidate.merit() == (True, True, 4):
            break
    if not tried:
        return None
    best = max(tried, key=Slice.merit)
    best.fill(_FINE, time.process_time() + _CPU_SECONDS)
    return best
