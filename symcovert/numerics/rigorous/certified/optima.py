"""Encloses an infimum or a supremum, by branch and bound. Each end is covered by its expansion."""

import heapq
from contextlib import suppress
from itertools import count

from flint import arb

from symcovert.language.expr import ONE, ZERO, Expr, call, fresh_name, infinite_sign, substitute, sym
from symcovert.numerics.rigorous.asymptotics.expander import Expander
from symcovert.numerics.rigorous.asymptotics.expansion import Setting
from symcovert.numerics.rigorous.boxes import Span
from symcovert.numerics.rigorous.certified.far_ends import FIRST_START
from symcovert.numerics.rigorous.certified.quadrature import Ranges
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfReach,
    Undecided,
    Undefined,
    ball,
    magnitude,
)

_SHARE_OF_WORK = 0.5
_ORDER = 4
_LEAST = "the least value seen"  # no user's symbol has such a name


def enclose_optimum(evaluator: Evaluator, node: Expr, at: Place, bits: int) -> Number:
    """Raises Divergent if the function tends the wrong way to infinity at an end."""
    body, variable, lower, upper = node.args
    side = 1 if node.head == "Minimum" else -1
    body, t = body if side > 0 else -body, sym(fresh_name("t", node.free | body.free))
    try:
        if infinite_sign(lower) > 0 or infinite_sign(upper) < 0:
            raise OutOfReach
        length = None if infinite_sign(lower) or infinite_sign(upper) else evaluator.value(upper - lower, at)
        if length is not None and not length > 0:
            raise Undefined(node, "its range is empty") if length < 0 else OutOfReach
        for way in (1, -1):
            with suppress(Undecided):
                limit_at_end(evaluator, node, way, at)
        search = _Search(evaluator, t.value, at)
        for end in (end for end in (lower, upper) if not infinite_sign(end)):
            with suppress(Undefined):
                search.ends.append(ball(evaluator.value(substitute(body, {variable.value: end}), at)))
        return side * search.least(
            [substitute(body, {variable.value: x}) for x in _legs(lower, upper, t)], bits
        )
    except Undefined as fault:
        raise (fault if fault.node is node else OutOfReach) from None


def limit_at_end(evaluator: Evaluator, node: Expr, way: int, at: Place) -> Number:
    """Of the function of an optimum whose range is not empty, from within. `way` is 1 for the lower end."""
    body, x, *ends = node.args
    end = point = ends[way < 0]
    if way < 0 and not infinite_sign(end):
        body, point = substitute(body, {x.value: -x}), -end
    limit = call("Limit", body, x, point)
    try:
        return evaluator.value(limit, at)
    except Undefined as fault:
        if fault.direction_of(limit) != (-1 if node.head == "Minimum" else 1):
            raise OutOfReach from None
        raise Divergent(node, f"its function is unbounded towards {x} = {end}", fault.direction) from None


def _legs(lower: Expr, upper: Expr, t: Expr) -> list[Expr]:
    """Values of the variable that cover the open range as t runs from 1 to infinity."""
    if not infinite_sign(lower) and not infinite_sign(upper):
        return [lower + (upper - lower) / (2 * t), upper - (upper - lower) / (2 * t)]
    if infinite_sign(lower) and infinite_sign(upper):
        return [t - ONE, ONE - t]
    end, way = (upper, -ONE) if infinite_sign(lower) else (lower, ONE)
    return [step if end == ZERO else end + step for step in (way / t, way * t)]


class _Search:
    def __init__(self, evaluator: Evaluator, name: str, at: Place):
        self.evaluator, self.name, self.at = evaluator, name, at
        self.ends: list[arb] = []
        self._order = count()
        self._waiting: list[tuple[float, int, arb, Ranges, arb, arb | None]] = []
        self._seen = arb.pos_inf()  # the infimum is no more than this

    def least(self, legs: list[Expr], bits: int) -> Number:
        reserve = self.evaluator.work * (1 - _SHARE_OF_WORK)
        self._seen = min([self._seen, *(end.upper() for end in self.ends)])
        for leg in (Ranges(self.evaluator, body, self.name, self.at) for body in legs):
            self._add(leg, arb(1), arb(FIRST_START))
            self._add(leg, arb(FIRST_START), None)
        while self.evaluator.work > reserve:
            _, _, floor, leg, low, high = self._waiting[0]
            if floor.is_finite() and magnitude(self._seen - floor) < magnitude(self._seen) - bits:
                break
            heapq.heappop(self._waiting)
            middle = (low * low if high is None else (low * high).sqrt()).mid()
            if not low < middle or not (magnitude(middle) < 10_000 if high is None else middle < high):
                raise OutOfReach
            self._add(leg, low, middle)
            self._add(leg, middle, high)
        floor = min([*(entry[2] for entry in self._waiting), *(end.lower() for end in self.ends)])
        if not floor.is_finite():
            raise OutOfReach
        return floor.union(self._seen)

    def _add(self, leg: Ranges, low: arb, high: arb | None) -> None:
        floor = arb.neg_inf()
        with suppress(Undecided):
            self._seen = min(self._seen, ball(leg.at_point(low)).upper())
        with suppress(Undecided):
            span = self._far(leg, low) if high is None else leg.over(low, high).of(leg.body)
            floor = ball(span.low).lower()
        heapq.heappush(self._waiting, (float(floor), -next(self._order), floor, leg, low, high))

    def _far(self, leg: Ranges, start: arb) -> Span:
        """Capped at a value that has been seen, so that a function that grows has a bound too."""
        if not self._seen.is_finite():
            raise Undecided
        setting = Setting(self.evaluator, start, _ORDER, False, waves=False)
        capped = call("Min", leg.body, sym(_LEAST))
        return Expander(setting, self.name, {**self.at, _LEAST: self._seen}).of(capped).span()
