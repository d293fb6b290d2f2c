"""Judges claims about chance by seeded simulation. It shares nothing with symcovert but the syntax tree."""

from fractions import Fraction
from functools import reduce

import numpy as np
from scipy import special

from symcovert.language.expr import has_head, infinite_sign
from tests.soundness.oracle import COMPARE, Oracle
from tests.soundness.oracle_functions import NoValue, Unsure, mp, real

REPLICAS = 10
INNER_DRAWS = 100
FAR = np.float64(1e9)  # stands for infinity in a limit
RANDOM = ("Drawn", "Minimum", "Maximum")
OPERATIONS = {
    "add": lambda *parts: reduce(np.add, parts),
    "mul": lambda *parts: reduce(np.multiply, parts),
    "div": np.divide,
    "pow": np.power,
    "neg": np.negative,
    "exp": np.exp,
    "log": np.log,
    "logb": lambda x, base: np.log(x) / np.log(base),
    "sqrt": np.sqrt,
    "Abs": np.abs,
    "Min": np.minimum,
    "Max": np.maximum,
    "Q": lambda x: special.ndtr(-x),
}
FOLDS = {"Sum": np.add, "Product": np.multiply, "Largest": np.maximum, "Smallest": np.minimum}
EMPTY = {"Sum": np.float64(0), "Product": np.float64(1)}


def circular(rng, size, variance):
    return np.sqrt(-variance * np.log(rng.random(size))) * np.exp(2j * np.pi * rng.random(size))


def gamma(rng, size, shape, scale=None, rate=None):
    return rng.standard_gamma(shape, size) * (1 / rate if scale is None else scale)


# Each is built otherwise than in its record, where it can be.
DRAWS = {
    "Exponential": lambda rng, size, mean=None, rate=None: (
        -np.log(rng.random(size)) * (1 / rate if mean is None else mean)
    ),
    "Gamma": gamma,
    "Normal": lambda rng, size, mean, variance: mean + np.sqrt(variance) * special.ndtri(rng.random(size)),
    "LogNormal": lambda rng, size, mu, sigma: np.exp(mu + sigma * rng.standard_normal(size)),
    "Uniform": lambda rng, size, a, b: a + (b - a) * rng.random(size),
    "ChiSquared": lambda rng, size, k: gamma(rng, size, k / 2, 2),
    "Rayleigh": lambda rng, size, power: abs(circular(rng, size, power)),
    "Nakagami": lambda rng, size, m, power: np.sqrt(gamma(rng, size, m, rate=m / power)),
    "Rice": lambda rng, size, K, power: abs(
        np.sqrt(K * power / (K + 1)) + circular(rng, size, power / (K + 1))
    ),
    "ComplexNormal": circular,
    "Poisson": lambda rng, size, mean: rng.poisson(mean, size) * 1.0,
    "Binomial": lambda rng, size, n, p: rng.binomial(np.rint(n).astype(int), p, size) * 1.0,
    "Bernoulli": lambda rng, size, p: (rng.random(size) < p) * 1.0,
}


class Experiment:
    """One estimate of an expression. Each mean in it starts from the same seed."""

    def __init__(self, seed, size):
        self.seed, self.size = seed, size
        self.slack = 0.0  # what a search on a grid may have missed

    def value(self, node, at):
        head, args = node.head, node.args
        if head in ("num", "sym"):
            return np.float64(node.value) if head == "num" else at[node.value]
        if head == "member":
            return at[args[0].value](int(self.value(args[1], at)))
        if not has_head(node, RANDOM) and all(np.isscalar(at[name]) for name in node.free):
            return self.constant(node, at)
        if head == "Drawn":
            is_inner = any(np.ndim(at[name]) for name in node.free)
            return (self.inner_share if is_inner else self.mean)(node, at, np.random.default_rng(self.seed))
        if head == "Limit":
            self.slack += 0.01
            return self.value(args[0], {**at, args[1].value: FAR})
        if head in ("Minimum", "Maximum"):
            return self.optimum(node, at)
        if head in FOLDS:
            first, last = (int(self.value(end, at)) for end in args[2:])
            terms = (
                self.value(args[0], {**at, args[1].value: np.float64(k)}) for k in range(first, last + 1)
            )
            return reduce(FOLDS[head], terms) if first <= last else EMPTY.get(head, np.nan)
        if head == "Piecewise":
            conditions = [self.holds(condition, at) for condition in args[1::2]] + [True] * (len(args) % 2)
            values = np.broadcast_arrays(*(self.value(value, at) for value in args[::2]), *conditions)
            return np.select(values[len(conditions) :], values[: len(conditions)], np.nan)
        return OPERATIONS[head](*(self.value(arg, at) for arg in args))

    def constant(self, node, at):
        if not has_head(node, {"const", "Piecewise", "Integral", *FOLDS}) and is_elementary(node):
            return OPERATIONS[node.head](*(self.value(arg, at) for arg in node.args))
        with mp.workdps(40):
            try:
                return np.float64(
                    real(
                        Oracle().value(
                            node, {name: Fraction(at[name]).limit_denominator(10**9) for name in node.free}
                        )
                    )
                )
            except (NoValue, Unsure):
                return np.nan

    def holds(self, condition, at):
        if condition.head in ("and", "or", "not"):
            parts = [self.holds(part, at) for part in condition.args]
            return (
                ~parts[0]
                if condition.head == "not"
                else reduce(np.logical_and if condition.head == "and" else np.logical_or, parts)
            )
        left, right = (self.value(side, at) for side in condition.args)
        if np.isnan(left - right).any():
            raise Unsure
        return COMPARE[condition.head](left, right)

    def mean(self, node, at, rng):
        while node.head == "Drawn":
            node, variable, law = node.args
            at = {**at, variable.value: self.draw(law, at, rng)}
        kept = np.broadcast_to(self.holds(node.args[1], at) if node.args[1:] else True, self.size)
        found = self.holds(node.args[0], at) if node.head == "Probability" else self.value(node.args[0], at)
        found = np.broadcast_to(found, self.size)[kept] * 1.0
        if found.size < 200:
            raise Unsure
        self.slack += 3 / found.size
        return found.var(ddof=1) if node.head == "Variance" else found.mean()

    def inner_share(self, node, at, rng):
        """A probability in one variable, at each draw of the outer ones."""
        (form, variable, law), rng = node.args, rng.spawn(1)[0]
        trials = ({**at, variable.value: self.draw(law, at, rng)} for _ in range(INNER_DRAWS))
        self.slack += 1 / INNER_DRAWS  # the bias of its square
        return sum(self.holds(form.args[0], trial) * 1.0 for trial in trials) / INNER_DRAWS

    def draw(self, law, at, rng):
        if law.head == "Copies":
            members = {}
            return lambda k: (
                members[k] if k in members else members.setdefault(k, self.draw(law.args[0], at, rng))
            )
        if law.head == "Density":  # by rejection, on a finite range
            density, x, *ends = law.args
            low, high = (self.value(end, at) for end in ends)
            offered = rng.uniform(low, high, 12 * self.size)
            heights = self.value(density, {**at, x.value: offered}) * np.ones_like(offered)
            kept = offered[rng.random(offered.size) * heights.max() < heights]
            if kept.size < self.size:
                raise Unsure
            return kept[: self.size]
        name, keywords = law.value
        values = list(zip(keywords, (self.value(arg, at) for arg in law.args), strict=True))
        return DRAWS[name](
            rng, self.size, *(x for word, x in values if not word), **{word: x for word, x in values if word}
        )

    def optimum(self, node, at):
        body, x, *ends = node.args
        side = 1 if node.head == "Minimum" else -1
        low, high = (infinite_sign(end) * 1e3 or self.value(end, at) for end in ends)
        inner = Experiment(self.seed, self.size // 4)
        grid = np.sinh(np.linspace(np.arcsinh(3 * low), np.arcsinh(3 * high), 50)) / 3
        grid[0], grid[-1] = low, high  # exactly, since it may jump at an end
        for _ in range(3):
            heights = [side * inner.value(body, {**at, x.value: spot}) for spot in grid]
            best = int(np.argmin(heights))
            grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 9)
        self.slack += 0.02 * max(1, abs(heights[best])) + 2 / inner.size**0.5
        return side * heights[best]


def is_elementary(node):
    return node.head in ("num", "sym") or (node.head in OPERATIONS and all(map(is_elementary, node.args)))


def estimate(expr, point, size):
    """A value and a generous radius, or None if the simulation says nothing."""
    at = {
        name: Experiment(0, 0).constant(value, {}) if value.args else np.float64(value.value)
        for name, value in point.items()
    }
    experiments = [Experiment(seed, size) for seed in range(REPLICAS if has_head(expr, RANDOM) else 1)]
    try:
        with np.errstate(all="ignore"):
            found = np.array([experiment.value(expr, at) for experiment in experiments])
    except (Unsure, ValueError):
        return None
    if not np.isfinite(found).all():
        return None
    return found.mean(), 8 * found.std() / REPLICAS**0.5 + experiments[0].slack + 1e-9 * (
        1 + abs(found.mean())
    )
