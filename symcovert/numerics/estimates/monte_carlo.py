"""Any formula of probabilities and means, by simulation alone, with an interval. Its memory is bounded."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import special

from symcovert.language.cases import indicator
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, fresh_name, has_head, num, substitute, sym, unchained
from symcovert.numerics.estimates.simulation import HEAVY, Draws
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import OutOfReach, Undecided, precision

_DRAWS_AT_ONCE = 1 << 20  # of all the variables together
_MAX_PARTS = 10
_PILOT_TRIALS = 20_000
_ZOOMS = 4


class Estimate(NamedTuple):
    value: float
    low: float  # these are nan where too few trials bear on the value to tell its error
    high: float


@dataclass(frozen=True)
class Simulation:
    trials: int
    seed: tuple[int, ...]
    risk: float  # the chance that the interval misses
    advance: Callable[[float], object] = lambda share: None  # hears of each share of the work that is done

    def estimate(self, tree: Expr) -> Estimate:
        """The tree has no free symbol."""
        try:
            with np.errstate(all="ignore"), precision(64):
                return self._whole(tree)
        except (OutOfReach, Undecided):
            raise InputError(
                "it cannot be simulated: a sample has no value, a random variable stands within an integral, "
                "a limit or another mean, or a family has more than 1,500 members"
            ) from None

    def _whole(self, tree: Expr) -> Estimate:
        """Its interval is its range over the corners of those of its parts."""
        parts: dict[Expr, Expr] = {}

        def outlined(node: Expr) -> Expr:
            if node.head == "Drawn" or (node.head in ("Minimum", "Maximum") and has_head(node, ["Drawn"])):
                return parts.setdefault(node, sym(fresh_name("_", (name.value for name in parts.values()))))
            if node.kind.bound_in and has_head(node, ["Drawn"]):
                raise OutOfReach
            return node.with_args(map(outlined, node.args))

        outline = outlined(tree)
        if len(parts) > _MAX_PARTS:
            raise InputError(f"it holds {len(parts)} probabilities or means (the limit is {_MAX_PARTS})")
        found = [self._part(node, at, len(parts)) for at, node in enumerate(parts)]
        points = np.array([[part.value for part in found], *product(*(part[1:3] for part in found))])
        local = {name.value: points[:, at] for at, name in enumerate(parts.values())}
        values = np.broadcast_to(Draws(_evaluator(), (), {}, 0, 1).value(outline, local), len(points))
        is_sure = np.isfinite(points).all() and np.isfinite(values).all()
        low, high = (values.min(), values.max()) if is_sure else (np.nan, np.nan)
        return Estimate(float(values[0]), float(low), float(high))

    def _part(self, node: Expr, at: int, count: int) -> Estimate:
        own = Simulation(
            self.trials, (*self.seed, at), self.risk / count, lambda done: self.advance(done / count)
        )
        return (Simulation._mean if node.head == "Drawn" else Simulation._optimum)(own, node)

    def _mean(self, node: Expr) -> Estimate:
        form, laws = unchained(node)
        value = indicator(form.args[0]) if form.head == "Probability" else form.args[0]
        if form.head == "Expectation":
            value, laws = _flattened(value, laws)
        moments = _Moments()
        for samples in self._batches(value, form.args[1:], laws):
            moments.add(samples)
        if moments.count < 2:
            return Estimate(np.nan, np.nan, np.nan)
        if form.head == "Probability":
            return _share(round(moments.count * moments.mean), moments.count, self.risk)
        return moments.estimate(form.head == "Variance", float(-special.ndtri(self.risk / 2)))

    def _batches(self, value: Expr, conditions: Sequence[Expr], laws: Sequence[Expr]) -> Iterator[np.ndarray]:
        """The samples at which the condition holds, if there is one."""
        done, size = 0, min(self.trials, 256)
        while done < self.trials:
            draws = Draws(_evaluator(), laws, {}, (*self.seed, done), size)
            samples = np.broadcast_to(draws.value(value), size)
            for condition in conditions:
                samples = samples[np.broadcast_to(draws.value(indicator(condition)), size) != 0]
            if not np.isfinite(samples).all():
                raise OutOfReach
            yield samples
            self.advance(size / self.trials)
            done += size
            size = min(self.trials - done, _DRAWS_AT_ONCE // max(draws.draws, 8))

    def _optimum(self, node: Expr) -> Estimate:
        """The best place is sought on one set of draws, and its value is found on another.

        The first is too good by the luck of the search, and the second too poor, so they bracket the optimum.
        """
        body, variable, *ends = node.args
        sign = 1 if node.head == "Minimum" else -1
        pilot = Simulation(min(self.trials, _PILOT_TRIALS), (*self.seed, 0), self.risk / 2)

        def at(simulation: Simulation, place: float) -> Estimate:
            return simulation.estimate(substitute(body, {variable.value: num(Fraction(place))}))

        grid = _places(*(float(Draws(_evaluator(), (), {}, 0, 1).value(end)) for end in ends))
        for zoom in range(_ZOOMS):
            found = [at(pilot, place) for place in grid]
            heights = np.nan_to_num([sign * each.value for each in found], nan=np.inf)
            if not zoom and np.ptp(heights) == 0:
                raise OutOfReach
            best = np.flatnonzero(heights == heights.min())
            place, lucky = grid[best[len(best) // 2]], found[best[0]]
            grid = np.linspace(grid[max(best[0] - 1, 0)], grid[min(best[-1] + 1, len(grid) - 1)], 13)
        fresh = at(replace(self, seed=(*self.seed, 1), risk=self.risk / 2), place)
        low, high = (
            (min(fresh.low, lucky.low), fresh.high) if sign > 0 else (fresh.low, max(fresh.high, lucky.high))
        )
        return Estimate(fresh.value, low, high)


def _evaluator() -> Evaluator:
    return Evaluator(1e7)


def _places(low: float, high: float) -> np.ndarray:
    """Within a range. Towards an infinite end they spread over 30 decades."""
    reach = np.logspace(-15, 15, 91)
    if np.isfinite(low) and np.isfinite(high):
        return low + (high - low) * np.linspace(1e-9, 1 - 1e-9, 41)
    if np.isfinite(low) or np.isfinite(high):
        return np.unique(low + reach if np.isfinite(low) else high - reach)
    return np.concatenate([-reach[::-1], [0], reach])


def _flattened(value: Expr, laws: tuple[Expr, ...]) -> tuple[Expr, tuple[Expr, ...]]:
    """The mean of a sum of probabilities and means is that of one experiment with all their variables."""
    if value.head == "Drawn":
        form, inner = unchained(value, {name for law in laws for name in law.free})
        if form.head == "Variance" or form.args[1:]:
            raise OutOfReach
        is_event = form.head == "Probability"
        return (
            (indicator(form.args[0]), (*laws, *inner))
            if is_event
            else _flattened(form.args[0], (*laws, *inner))
        )
    args = list(value.args)
    # Each mean draws variables of its own, so a product of means is the mean of a product.
    for at in range({"add": len(args), "mul": len(args), "neg": 1, "div": 1}.get(value.head, 0)):
        args[at], laws = _flattened(args[at], laws)
    return value.with_args(args), laws


def _share(hits: int, count: int, risk: float) -> Estimate:
    """With Clopper and Pearson's interval, which holds however rare the event is."""
    low = special.betaincinv(hits, count - hits + 1, risk / 2) if hits else 0.0
    high = special.betaincinv(hits + 1, count - hits, 1 - risk / 2) if hits < count else 1.0
    return Estimate(hits / count, float(low), float(high))


class _Moments:
    """Sums of powers of the samples, about the mean of the first batch."""

    def __init__(self) -> None:
        self.count, self.centre, self.farthest = 0, 0.0, 0.0
        self._sums = np.zeros(4)

    def add(self, samples: np.ndarray) -> None:
        if samples.size:
            self.centre = self.centre if self.count else float(samples.mean())
            gaps = samples - self.centre
            self._sums += [np.sum(gaps**power) for power in (1, 2, 3, 4)]
            self.count, self.farthest = self.count + samples.size, max(self.farthest, float(abs(gaps).max()))

    @property
    def mean(self) -> float:
        return self.centre + float(self._sums[0]) / self.count

    def estimate(self, of_variance: bool, z: float) -> Estimate:
        """By the normal law, widened as in Bernstein's inequality for the farthest sample."""
        m1, m2, m3, m4 = map(float, self._sums / self.count)
        variance = max(m2 - m1**2, 0.0)
        value, spread, farthest = self.mean, variance, self.farthest
        if of_variance:
            fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
            value, spread = variance * self.count / (self.count - 1), max(fourth - variance**2, 0.0)
            farthest **= 2
        radius = z * (spread / self.count) ** 0.5 + z * z * farthest / (3 * self.count)
        if not farthest**2 < HEAVY * spread * self.count:
            radius = np.nan
        return Estimate(value, value - radius, value + radius)
