"""One robust constraint in numbers: its worst case over a box, and the largest choice that meets it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from symcovert.covert.points import Point, holds
from symcovert.covert.scenario import Interval, is_whole
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, Expr, has_head
from symcovert.language.internals import internals
from symcovert.quantities.formula import Formula, compiled

OUTSIDE = -2.0  # the margin where the model's conditions fail: below that of any probability
_PRECISION = 1e-12
_DECADES = 40  # how far a bracket is sought
_STEPS_PER_DECADE = 12
_MAX_ROUNDS = 100
_VALLEYS = 4
_COARSE_POINTS, _SWEEPS = 256, 2  # of a search in several parameters


State = tuple[Fraction, ...]  # a value for each side of the box


@dataclass(frozen=True)
class Constraint:
    """`slack` >= 0, wherever the uncertain parameters lie in `box`, by a choice of `chosen`."""

    formula: Formula
    conditions: tuple[Expr, ...]
    slack: Expr  # computed as one formula, so that a tiny epsilon or delta is not lost to rounding
    chosen: str
    box: Mapping[str, Interval]
    values: Point
    worst_ends: Mapping[str, int]  # 0 or 1, for each parameter whose worst end is proved
    tightens_with_choice: bool  # proved

    @property
    def corners(self) -> list[State]:
        return list(dict.fromkeys(product(*self.box.values())))

    @property
    def is_worst_case_proved(self) -> bool:
        return self.worst_ends.keys() >= self.box.keys()

    def named(self, state: State) -> dict[str, Fraction]:
        return dict(zip(self.box, state, strict=True))

    def point(self, choice: float, state: State) -> Point:
        return {**self.values, self.chosen: Fraction(choice), **self.named(state)}

    def admits(self, choice: float, state: State) -> bool:
        point = self.point(choice, state)
        open_questions = (c for c in self.conditions if c.free & {"P", self.chosen, *self.box})
        return all(holds(condition, point) for condition in open_questions)

    def compute(self, tree: Expr, choice: float, states: Sequence[State]) -> list[float]:
        """A formula in the model's symbols, at each state."""
        import numpy as np

        point: dict[str, Any] = {name: float(value) for name, value in self.values.items()}
        point |= {self.chosen: choice, **dict(zip(self.box, np.array(states, dtype=float).T, strict=True))}
        signs = tuple(
            c for c in self.conditions if c.head != "==" and len(c.free) == 1 and c.free <= tree.free
        )
        try:
            found = compiled(tree, signs)(**{name: point[name] for name in tree.free})
        except InputError as error:
            raise InputError(f"{self.formula.name} cannot be computed: {error}") from None
        if np.isnan(found).any():
            raise InputError(f"{self.formula.name} cannot be computed at {self.chosen} = {choice:.6g}")
        return np.broadcast_to(found, len(states)).tolist()

    def value(self, choice: float, state: State) -> float:
        return self.compute(internals(self.formula).tree, choice, [state])[0]

    def margins(self, choice: float, states: Iterable[State]) -> list[float]:
        admitted = {state: self.admits(choice, state) for state in states}
        inside = [state for state in admitted if admitted[state]]
        slacks = iter(self.compute(self.slack, choice, inside) if inside else ())
        return [max(-1.0, min(1.0, next(slacks))) if admitted[state] else OUTSIDE for state in admitted]

    def worst_state(self, choice: float) -> State:
        """The parameters with no proved end are searched in turn, from the worst point of a coarse grid."""
        searched = [at for at, name in enumerate(self.box) if name not in self.worst_ends]
        count = max(1, int(_COARSE_POINTS ** (1 / len(searched))) - 1) if searched[1:] else 0
        sides = (
            [ends[self.worst_ends.get(name, 0)]]
            if name in self.worst_ends or not count
            else self._grid(name, count)
            for name, ends in self.box.items()
        )
        starts = list(product(*sides))
        state = min(zip(self.margins(choice, starts), starts, strict=True))[1] if starts[1:] else starts[0]
        for at in searched * (_SWEEPS if searched[1:] else 1):
            state = self._worst_along(choice, state, at)
        return state

    def _worst_along(self, choice: float, state: State, at: int) -> State:
        name = list(self.box)[at]

        def moved(value: Fraction) -> State:
            return (*state[:at], self._allowed(name, value), *state[at + 1 :])

        count = 32 if has_head(internals(self.formula).tree, BINDERS) else 256
        grid = sorted({*self._grid(name, count), state[at]})
        return moved(lowest(lambda values: self.margins(choice, map(moved, values)), grid))

    def _allowed(self, name: str, value: Fraction) -> Fraction:
        return Fraction(round(value)) if is_whole(name, self.conditions) else value

    def _grid(self, name: str, count: int) -> list[Fraction]:
        low, high = self.box[name]
        grid = [low + (high - low) * k / count for k in range(count + 1)]
        if high > 4 * low > 0:
            grid += [Fraction(float(low) * float(high / low) ** (k / count)) for k in range(1, count)]
        return sorted({self._allowed(name, value) for value in grid})

    def worst_margin(self, choice: float) -> float:
        return min(self.margins(choice, {*self.corners, self.worst_state(choice)}))

    def first_violation(self, start: float, factor: float, limit: float) -> float | None:
        """The first of start, start*factor, ... up to `limit` that breaks the constraint."""
        while start <= limit:
            if self.worst_margin(start) < 0:
                return start
            start *= factor
        return None

    def largest(self, top: float) -> float | None:
        """The largest choice up to `top` that meets the constraint.

        It is solved for a few states, and the state that is then worst joins them, until none is worse.
        """
        states = set(self.corners)
        for _ in range(_MAX_ROUNDS):
            choice = self._largest_for(states, top)
            if choice is None:
                return None
            worst = self.worst_state(choice)
            if worst in states or self.margins(choice * (1 - _PRECISION), [worst])[0] >= 0:
                return choice
            states.add(worst)
            top = choice
        raise InputError(
            f"the search for the worst {', '.join(self.box)} does not settle: narrow the intervals"
        )

    def _largest_for(self, states: set[State], top: float) -> float | None:
        from scipy.optimize import brentq

        def margin(choice: float) -> float:
            # A margin of 0 counts as met. It is nudged, so that a flat stretch is not taken for the root.
            return min(self.margins(choice, states)) or 1e-300

        if margin(top) > 0:
            return top
        above = top
        for below in self._descent(top):
            if margin(below) > 0:
                root = brentq(margin, below, above, xtol=below * 1e-16, rtol=1e-14, maxiter=500)
                backed_off = (root * (1 - step) for step in (0, 1e-15, 1e-14, 1e-13, _PRECISION, 1e-9, 1e-6))
                return next((choice for choice in backed_off if margin(choice) > 0), below)
            above = below
        return None

    def _descent(self, top: float) -> list[float]:
        """Trial values. Unless the trend is proved, the nearer decades are searched finely."""
        bounded = any(self.chosen in c.free and len(c.free) > 1 for c in self.conditions)
        fine = 0 if self.tightens_with_choice and not bounded else 6
        drops = [k / _STEPS_PER_DECADE for k in range(1, fine * _STEPS_PER_DECADE)]
        return [top / 10**drop for drop in (*drops, *range(fine or 1, _DECADES + 1))]


def lowest(function: Callable[[Sequence[Fraction]], list[float]], grid: Sequence[Fraction]) -> Fraction:
    """Where a function of many points at once is least. The grid's deepest valleys are each refined."""
    from scipy.optimize import minimize_scalar

    heights = function(grid)
    found = list(zip(heights, grid, strict=True))
    around = [(max(k - 1, 0), min(k + 1, len(grid) - 1)) for k in range(len(grid))]
    valleys = [
        (heights[k], left, right)
        for k, (left, right) in enumerate(around)
        if heights[k] <= min(heights[left], heights[right])
        and heights[k] < max(heights[left], heights[right])
    ]
    for _, left, right in sorted(valleys)[:_VALLEYS]:
        start, span = grid[left], grid[right] - grid[left]
        best = minimize_scalar(
            lambda t, start=start, span=span: function([start + span * Fraction(t)])[0],
            bounds=(0, 1),
            method="bounded",
            options={"xatol": 1e-7},
        )
        found.append((best.fun, start + span * Fraction(best.x)))
    return min(found)[1]
