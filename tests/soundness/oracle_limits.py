"""The judge's limits."""

import operator
from contextlib import suppress
from fractions import Fraction
from functools import reduce

from symcovert.language.expr import has_head, sym, walk
from tests.soundness.oracle_functions import PLAIN, NoValue, Unsure, mp, need, real, side_of

# Where each function tends as its argument falls and as it rises without bound.
FAR_LEVELS = {
    "neg": (mp.inf, -mp.inf),
    "Abs": (mp.inf, mp.inf),
    "exp": (0, mp.inf),
    "log": (None, mp.inf),
    "sqrt": (None, mp.inf),
    "sinh": (-mp.inf, mp.inf),
    "cosh": (mp.inf, mp.inf),
    "asinh": (-mp.inf, mp.inf),
    "tanh": (-1, 1),
    "erf": (-1, 1),
    "erfc": (2, 0),
    "Q": (1, 0),
    "atan": (-1, 1),  # in right angles
}
CONTINUOUS = {*PLAIN, "Q", "neg", "Abs", "Min", "Max", "add", "mul"}
STEPS = ["tanh", "erf", "erfc", "Q", "exp", "Min", "Max"]  # each is level on one side at least
PERIODIC = ["sin", "cos", "tan", "floor", "ceiling"]


class Approach:
    """Limits as one variable tends to a point: from the limits of the parts if they settle it, or by samples.

    Samples alone would take tanh(1000 - log(x)) to tend to 1, and exp(-x)*tan(x) to 0.
    """

    def __init__(self, oracle, name, point, at):
        self.oracle, self.name, self.point, self.at = oracle, name, point, at
        self.found = {}

    def limit(self, body):
        for node in walk(body):
            if node.head == "tan" and not has_head(node, ["floor", "ceiling"]):
                with suppress(Unsure):
                    need(not mp.isinf(real(self.of_part(node.args[0]))))  # its poles never end
        try:
            return self.from_parts(body)
        except Unsure:
            return self.from_samples(body)

    def of_part(self, node):
        """The whole may have a limit though this part has none."""
        need(node.free <= {self.name, *self.at}, Unsure)  # or it holds the variable of an inner binder
        if node not in self.found:
            self.found[node] = None
            with suppress(NoValue, Unsure):
                self.found[node] = self.limit(node)
        need(self.found[node] is not None, Unsure)
        return self.found[node]

    def from_parts(self, node):
        if self.name not in node.free:
            return self.oracle.value(node, self.at)
        if node.head == "sym":
            return self.point
        need(node.head in {*CONTINUOUS, *FAR_LEVELS, "div", "pow"}, Unsure)
        limits = [self.of_part(arg) for arg in node.args]
        if node.head in ("div", "log") and limits[-1] == 0:
            side = self.last_sign(node.args[-1])
            if node.head == "div":
                return with_infinity("mul", [limits[0], side * mp.inf])
            return need(side > 0, Unsure) and -mp.inf
        if any(mp.isinf(real(limit)) for limit in limits):
            return with_infinity(node.head, limits)
        if node.head not in CONTINUOUS:
            edge = side_of(limits[-1] if node.head == "div" else limits[0])
            need(edge > 0 or (edge < 0 and node.head == "div"), Unsure)
        parts = {str(index): limit for index, limit in enumerate(limits)}
        return self.oracle.value(node.with_args(tuple(map(sym, parts))), parts)

    def last_sign(self, node):
        """The sign that a part keeps near the point, if it is too plain to change it beyond a sample."""
        need(not has_head(node, [*PERIODIC, *STEPS]), Unsure)
        far = mp.mpf(10) ** mp.dps
        with mp.workdps(3 * mp.dps):
            return side_of(self.sample(node, far))

    def sample(self, node, far):
        place = mp.sign(self.point) * far if mp.isinf(real(self.point)) else real(self.point) + 1 / far
        try:
            return real(self.oracle.value(node, {**self.at, self.name: place}))
        except NoValue:
            raise Unsure from None

    def from_samples(self, body):
        for argument in (arg for node in walk(body) if node.head in STEPS for arg in node.args):
            end = None
            with suppress(Unsure):
                end = real(self.of_part(argument))
            if end in (mp.inf, -mp.inf):  # the samples must lie beyond the step
                far = mp.mpf(10) ** (2 * mp.dps)
                with mp.workdps(3 * mp.dps):
                    need(self.sample(argument, far) * end > 0, Unsure)
        first = self.along(body, lambda size: size * mp.sqrt(2))
        if has_head(body, PERIODIC):
            for sequence in (lambda size: size * mp.pi, lambda size: (2 * size + 0.5) * mp.pi):
                other = self.along(body, sequence)
                need(abs(other - first) <= mp.sqrt(mp.eps) * max(abs(other), abs(first)))
        return first

    def along(self, body, sequence):
        values = []
        for digits in (2 * mp.dps, 3 * mp.dps):
            with mp.workdps(5 * digits):
                values.append(self.sample(body, sequence(mp.mpf(10) ** digits)))
        if abs(values[1]) <= abs(values[0]) * mp.eps:
            return mp.zero
        need(abs(values[1] - values[0]) < abs(values[1]) * mp.eps, Unsure)
        return +values[1]


def with_infinity(head, limits):
    """The limit of a node from those of its parts, one of which is infinite."""
    if head in FAR_LEVELS:
        level = FAR_LEVELS[head][limits[0] > 0]
        need(level is not None, Unsure)
        return level * mp.pi / 2 if head == "atan" else level if mp.isinf(level) else Fraction(level)
    need(head in ("add", "mul", "div", "pow", "Min", "Max"), Unsure)
    first, *rest = values = [real(limit) for limit in limits]
    if head == "pow":
        need(first == mp.inf and side_of(limits[1]), Unsure)
        return mp.inf if rest[0] > 0 else Fraction(0)
    if head == "div":
        need(side_of(limits[1]), Unsure)
    combine = {"add": operator.add, "mul": operator.mul, "div": operator.truediv, "Min": min, "Max": max}
    result = reduce(combine[head], values)
    need(not mp.isnan(result), Unsure)
    return result
