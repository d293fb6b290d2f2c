"""Encloses a probability in several variables by boxes, each inside the event, outside it or in doubt.

It gives two or three digits at most, which is enough to show a wrong region or a lost factor.
"""

import heapq
from collections.abc import Sequence
from itertools import count
from math import prod
from typing import NamedTuple

from flint import arb, fmpq

from symcovert.language.cases import is_indicator
from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.laws import POINT, distribution_of
from symcovert.language.laws.forms import is_real
from symcovert.language.laws.stating import name_of, variables_of
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import Number, OutOfReach, Undecided, Undefined, ball

_SHARE_OF_WORK = 0.6
_HALVINGS = 9  # in the search for a stretch's median
_FAR = fmpq(2) ** 40


class _Stretch(NamedTuple):
    """Of one variable, with its distribution function at each end. None is infinite."""

    low: Number | None
    high: Number | None
    before: Number
    after: Number


class _Axis:
    def __init__(self, evaluator: Evaluator, law: Expr, at: Place):
        distribution = distribution_of(law.args[1])
        if distribution.below is None:
            raise OutOfReach
        self.name, self.below = name_of(law), evaluator.along(distribution.below, POINT, at)
        low, high = (None if infinite_sign(end) else evaluator.value(end, at) for end in distribution[1:3])
        self.whole = _Stretch(low, high, fmpq(0), fmpq(1))
        self._halves: dict[int, tuple[_Stretch, _Stretch]] = {}

    def halves(self, stretch: _Stretch) -> tuple[_Stretch, _Stretch]:
        """About as likely as each other. Any cut within the stretch would be right."""
        if id(stretch) not in self._halves:
            low, high, before, after = stretch
            left, right = -_FAR if low is None else low, _FAR if high is None else high
            for _ in range(_HALVINGS + 6 * (low is None or high is None)):
                point = ((ball(left).asinh() + ball(right).asinh()) / 2).sinh().mid()
                if not left < point < right:
                    raise OutOfReach
                level = self.below(point)
                left, right = (point, right) if 2 * ball(level).mid() < before + after else (left, point)
            self._halves[id(stretch)] = (
                _Stretch(low, point, before, level),
                _Stretch(point, high, level, after),
            )
        return self._halves[id(stretch)]


def enclose_probability(evaluator: Evaluator, value: Expr, laws: Sequence[Expr], at: Place) -> Number:
    """The ball holds the probability if there is one. There is none if the event may lack a meaning."""
    independent = all(is_real(law) and law.args[1].free.isdisjoint(variables_of(laws)) for law in laws)
    if not is_indicator(value) or not independent:
        raise OutOfReach
    fixed = {name: Span.around([at[name]]) for name in value.free - variables_of(laws)}
    reserve, order = evaluator.work * (1 - _SHARE_OF_WORK), count()
    inside = arb(0)
    doubtful: list[tuple[float, int, arb, tuple[_Stretch, ...]]] = []

    def place(box: tuple[_Stretch, ...]) -> None:
        nonlocal inside
        mass = ball(prod((ball(side.after - side.before) for side in box), start=arb(1)))
        ends = {axis.name: (side.low, side.high) for axis, side in zip(axes, box, strict=True)}
        spans = {
            name: Span.around([low, high])
            for name, (low, high) in ends.items()
            if low is not None and high is not None
        }
        try:
            if len(spans) < len(ends):
                raise Undecided
            inside += mass * Spans(evaluator, fixed | spans).case(value).value.numerator
        except Undecided:
            evaluator.spend(20)
            heapq.heappush(doubtful, (-float(mass), next(order), mass, box))

    try:
        axes = [_Axis(evaluator, law, at) for law in laws]
        place(tuple(axis.whole for axis in axes))
        while doubtful and evaluator.work > reserve:
            box = heapq.heappop(doubtful)[3]
            widest = max(range(len(box)), key=lambda at: _urgency(box[at]))
            for half in axes[widest].halves(box[widest]):
                place((*box[:widest], half, *box[widest + 1 :]))
    except Undefined:
        raise OutOfReach from None
    return inside.union(sum((entry[2] for entry in doubtful), inside))


def _urgency(stretch: _Stretch) -> float:
    """A box with an infinite side stays in doubt, however thin its other sides are."""
    return float(ball(stretch.after - stretch.before)) + (stretch.low is None or stretch.high is None)
