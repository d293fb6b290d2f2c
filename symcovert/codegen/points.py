"""Draws points in doubles that meet some conditions, over many decades and with few dead ends."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from symcovert.codegen.rewrite.algebra import expanded, factors, minus, over, plus, scaled, times
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.run.plain import Plain
from symcovert.language.expr import ZERO, Expr, call, sym

FloatPoint = dict[str, float]
# Gives an integer from a closed range. The nearer to 0 it is, the simpler the point, which guides shrinking.
Chooser = Callable[[int, int], int]

_MAX_IMPLIED = 12
_TRIES = 30


class _Linear(NamedTuple):
    """slope*x + rest > 0, or >= 0 if it is closed."""

    slope: Expr
    rest: Expr
    closed: bool


class _Step(NamedTuple):
    name: str
    bounds: list[_Linear]
    tests: list[Expr]  # the conditions whose last symbol this is


class _End(NamedTuple):
    place: float
    closed: bool


class PointSpace:
    """Symbols are drawn in turn, each between the bounds that the earlier ones leave it."""

    def __init__(self, conditions: Iterable[Expr], names: Iterable[str], decades: int):
        pending = list(conditions)
        self.names = list(dict.fromkeys([*names, *sorted(set().union(*(c.free for c in pending)))]))
        self.decades = decades
        self.whole = {c.args[0].value for c in pending if c.head == "integer" and c.args[0].head == "sym"}
        self._scope = Scope().assuming(pending)
        self._steps: list[_Step] = []
        left = self.names[::-1]
        while left:  # the last to be drawn is the one that the most conditions can be solved for
            name = min(left, key=lambda name: (self._unsolved(name, pending), name in self.whole))
            own = [condition for condition in pending if name in condition.free]
            bounds = [bound for condition in own for bound in self._linear(condition, name)]
            pending = [c for c in pending if c not in own] + list(self._implied(bounds))[:_MAX_IMPLIED]
            self._steps.insert(
                0, _Step(name, bounds, [c for c in own if c.head != "==" or self._unsolved(name, [c])])
            )
            left.remove(name)
        self._constant_tests = pending

    def _unsolved(self, name: str, conditions: list[Expr]) -> int:
        return sum(name in c.free and c.head != "integer" and not self._linear(c, name) for c in conditions)

    def _linear(self, condition: Expr, name: str) -> list[_Linear]:
        if condition.head not in ("<", "<=", ">", ">=", "=="):
            return []
        parts = expanded(minus(*map(Scope().normal, condition.args)))
        slope = plus(*(over(part, sym(name)) for part in parts if name in part.free))
        rest = plus(*(part for part in parts if name not in part.free))
        if name in slope.free or slope == ZERO:
            return []
        signs = {"<": [-1], ">": [1], "=": [1, -1]}[condition.head[0]]
        return [_Linear(scaled(slope, sign), scaled(rest, sign), "=" in condition.head) for sign in signs]

    def _implied(self, bounds: list[_Linear]) -> Iterator[Expr]:
        """Each lower bound must lie below each upper one (Fourier and Motzkin)."""
        lower = [bound for bound in bounds if self._scope.facts.positive(bound.slope)]
        upper = [bound for bound in bounds if self._scope.facts.positive(scaled(bound.slope, -1))]
        for low in lower:
            for high in upper:
                room = minus(times(high.rest, low.slope), times(low.rest, high.slope))
                if factors(room)[1]:
                    yield call(">=" if low.closed and high.closed else ">", lay_out(room), 0)

    def draw(self, choose: Chooser) -> FloatPoint | None:
        """None at a dead end."""
        point: FloatPoint = {}
        with np.errstate(all="ignore"):
            if not _meets(self._constant_tests, point):
                return None
            for step in self._steps:
                if (value := self._value(step, point, choose)) is None:
                    return None
                point[step.name] = value
        return {name: int(point[name]) if name in self.whole else point[name] for name in self.names}

    def _value(self, step: _Step, point: FloatPoint, choose: Chooser) -> float | None:
        low, high, evaluator = _End(-math.inf, False), _End(math.inf, False), _evaluator(point)
        for bound in step.bounds:
            slope, rest = (evaluator.value(lay_out(part)) for part in (bound.slope, bound.rest))
            end = _End(float(-rest / slope) + 0.0, bound.closed)
            low = end if slope > 0 and end.place >= low.place else low
            high = end if slope < 0 and end.place <= high.place else high
        if step.name in self.whole:
            low = _End(float(np.ceil(low.place) if low.closed else np.floor(low.place) + 1), True)
            high = _End(float(np.floor(high.place) if high.closed else np.ceil(high.place) - 1), True)
        for attempt in range(_TRIES):
            if not low.place <= high.place:
                break
            if attempt == 1:  # one more choice seeds all the retries, so that the choices stay few
                choose = random.Random(choose(0, 10**6)).randint
            value = self._between(low, high, step.name in self.whole, choose)
            if math.isfinite(value) and _meets(step.tests, {**point, step.name: value}):
                return value
        return None

    def _between(self, low: _End, high: _End, whole: bool, choose: Chooser) -> float:
        """A log-uniform distance from an end or from 0, or now and then that very place."""
        starts = [(low, 1, high), (high, -1, low)]
        if low.place < 0 < high.place:
            starts = [(_End(0.0, True), 1, high), (_End(0.0, True), -1, low), *starts]
        elif high.place <= 0:
            starts.reverse()
        starts = [start for start in starts if math.isfinite(start[0].place)]
        if not starts:
            return math.nan
        # Most points belong on the side of 0, where the decades are.
        start, direction, stop = [*starts, starts[0]][choose(0, len(starts))]
        room = abs(stop.place - start.place)
        # Counts stop sooner, since they may be the lengths of sums.
        decade = (
            choose(0, -(-2 * self.decades // 3) - 1) if whole else choose(-self.decades, self.decades - 1)
        )
        distance = 10 ** (decade + choose(0, 999) / 1000)
        if not room or (choose(0, 6) == 6 and start.closed):
            return start.place
        if whole:
            return start.place + direction * ((int(distance) - 1) % (room + 1))
        distance *= min(room, 1) if room < math.inf else abs(start.place) or 1
        if distance >= room:
            distance = room * (room / (room + distance))
        return start.place + direction * float(f"{distance:.4g}")


def _evaluator(point: FloatPoint) -> Plain:
    return Plain.at({name: np.float64(x) for name, x in point.items()})


def _meets(conditions: list[Expr], point: FloatPoint) -> bool:
    return all(map(_evaluator(point).holds, conditions))


def sample_points(
    conditions: Iterable[Expr], names: Iterable[str], count: int, decades: int
) -> list[FloatPoint]:
    """The same points on every run; fewer than `count` if some draws come to dead ends or repeat."""
    space, choose = PointSpace(conditions, names, decades), random.Random(0).randint
    drawn = (space.draw(choose) for _ in range(count))
    return list({tuple(point.values()): point for point in drawn if point is not None}.values())
