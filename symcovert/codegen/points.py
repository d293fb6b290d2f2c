"""Points in doubles that meet some conditions, over many decades."""

import math
import random
from collections.abc import Callable, Iterable

import numpy as np

from symcovert.codegen.run.plain import Plain
from symcovert.language.expr import Expr
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.evaluator import place_of
from symcovert.numerics.toolbox.sampling import Sampler, Step

FloatPoint = dict[str, float]
# Gives an integer from a closed range. The nearer to 0 it is, the simpler the point, which guides shrinking.
Chooser = Callable[[int, int], int]


class PointSpace:
    """The sampler's points, from a few whole choices for each symbol, and rounded to doubles."""

    def __init__(self, conditions: Iterable[Expr], names: Iterable[str], decades: int):
        self._conditions, self._decades = list(conditions), decades
        self._evaluator = Estimator(0)
        self._sampler = Sampler(self._evaluator, self._conditions, names := list(names))
        self._names = list(dict.fromkeys([*names, *self._sampler.symbols]))

    def draw(self, choose: Chooser) -> FloatPoint | None:
        """None at a dead end."""
        exact = self._sampler.reach({name: self._step(name, choose) for name in self._names})
        if exact is None:
            return None
        place = place_of(self._evaluator, exact)
        point = {name: float(place[name]) for name in self._names}
        # Rounding may take a point over a bound.
        rounded = Plain.at({name: np.float64(x) for name, x in point.items()})
        with np.errstate(all="ignore"):
            is_inside = all(rounded.holds(c) for c in self._conditions if c.head != "==")
        if not (is_inside and all(map(math.isfinite, point.values()))):
            return None
        return {name: int(x) if name in self._sampler.whole else x for name, x in point.items()}

    def _step(self, name: str, choose: Chooser) -> Step:
        # Counts stop sooner, since they may be the lengths of sums.
        top = -(-2 * self._decades // 3) if name in self._sampler.whole else self._decades
        decade = choose(0 if name in self._sampler.whole else -top, top - 1)
        return Step(10 ** (decade + choose(0, 999) / 1000), choose(0, 99), choose(0, 6) == 6)


def sample_points(
    conditions: Iterable[Expr], names: Iterable[str], count: int, decades: int
) -> list[FloatPoint]:
    """The same points on every run; fewer than `count` if some draws come to dead ends or repeat."""
    space, choose = PointSpace(conditions, names, decades), random.Random(0).randint
    drawn = (space.draw(choose) for _ in range(count))
    return list({tuple(point.values()): point for point in drawn if point is not None}.values())
