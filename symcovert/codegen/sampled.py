"""Sums and integrals from samples alone. Standalone Python copies this source, as it does `exported.py`."""

from collections.abc import Callable

import numpy as np
from scipy import special


def _integral_rule(f: Callable, a: float, b: float, survey: int) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights for the integral of f from a to b. The weights are nan if they do not settle.

    A double-exponential map sees every scale. A survey then narrows the range to where f matters.
    """

    def rule(low: float, high: float, steps: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        t = np.linspace(low, high, steps + 1)
        u = np.sinh(t)
        if np.isinf(a) and np.isinf(b):
            x, slope = np.sinh(u), np.cosh(u)
        elif np.isinf(a) or np.isinf(b):
            x, slope = (a + np.exp(u) if np.isinf(b) else b - np.exp(u)), np.exp(u)
        else:
            gap = (b - a) * special.expit(-abs(u))
            x, slope = np.where(u < 0, a + gap, b - gap), gap * special.expit(abs(u))
        weights = slope * np.cosh(t) * (high - low) / steps
        return t, x, weights, weights * f(x)

    if a == b:
        return np.zeros(0), np.zeros(0)
    if a > b:
        x, weights = _integral_rule(f, b, a, survey)
        return x, -weights
    low, high = -6.0, 6.0
    for _ in range(12):
        t, x, weights, terms = rule(low, high, survey)
        terms = np.where(np.isfinite(terms), terms, 0)
        (large,) = np.nonzero(abs(terms) > 1e-19 * abs(terms).max())
        if not large.size:
            break
        low, high = t[max(large[0] - 1, 0)], t[min(large[-1] + 1, survey)]
        if large[-1] - large[0] > 64:
            surveyed = terms.sum()
            for steps in (256, 1024, 4096, 16384, 65536, 262144)[: 4 if survey < 16384 else 6]:
                t, x, weights, terms = rule(low, high, steps)
                change, size = abs(terms.sum() - 2 * terms[::2].sum()), abs(terms).sum()
                # A rule that is coarser than the survey may step over what the survey saw.
                if steps < survey:
                    change = max(change, abs(terms.sum() - surveyed))
                if change < 1e-13 * size and abs(terms[0]) + abs(terms[-1]) < 1e-17 * size:
                    return x, weights
            break
    return np.full(1, np.nan), np.full(1, np.nan)


def _sum_rule(f: Callable, a: float, b: float, survey: int) -> tuple[np.ndarray, np.ndarray]:
    """The indices that matter to the sum of f from a to b, and weights of 1, or nan if there are too many."""
    if a == -np.inf:
        rules = [_sum_rule(lambda k: f(-k), -min(b, 0), np.inf, survey), _sum_rule(f, 1, b, survey)]
        return np.concatenate([-rules[0][0], rules[1][0]]), np.concatenate([rules[0][1], rules[1][1]])
    if a == np.floor(a) and b == np.floor(b):
        if b - a < 1e6:
            k = np.arange(a, b + 1.0)
            return k, np.ones(k.size)
        # Terms may return after a gap, so the survey goes on far beyond those that are added.
        far = a + np.floor(2 ** np.arange(7, 52, 512 / survey))
        for count in (survey // 4, 2 * survey, 16 * survey):
            k = np.concatenate([a + np.arange(count), far[far >= a + count]])
            k = k[k <= b]
            sizes = abs(f(k) * np.gradient(k))
            known = np.where(np.isnan(sizes), 0, sizes)
            (large,) = np.nonzero(known > 1e-21 * known.sum())
            if large.size and 2 * large[-1] < count and known.sum() < np.inf:
                return k[: large[-1] + 2], np.ones(large[-1] + 2)
    return np.full(1, np.nan), np.full(1, np.nan)


def _accumulate(
    rule: Callable, survey: int, f: Callable, a: np.ndarray, b: np.ndarray, *others: np.ndarray
) -> np.ndarray:
    """The sum or integral of f(x, *others) over x from a to b, at each point."""

    def at_point(*numbers: float) -> float:
        a, b, *others = np.array(numbers, dtype=float)
        x, weights = rule(lambda x: f(x, *others), a, b, survey)
        return np.sum(weights * f(x, *others))

    return np.vectorize(at_point, otypes=[float])(a, b, *others)


def _product(f: Callable, a: np.ndarray, b: np.ndarray, *others: np.ndarray) -> np.ndarray:
    """The product of f(k, *others) over k from a to b, at each point."""

    def at_point(*numbers: float) -> float:
        a, b, *others = np.array(numbers, dtype=float)
        if not (a == np.floor(a) and b == np.floor(b) and b - a < 1e6):
            return np.nan
        k = np.arange(a, b + 1.0)
        return np.prod(f(k, *others) * np.ones(k.size))

    return np.vectorize(at_point, otypes=[float])(a, b, *others)


RULES = {"Sum": _sum_rule, "Integral": _integral_rule}


def at_each_point(head: str, survey: int, f: Callable, *operands: np.ndarray) -> np.ndarray:
    return _product(f, *operands) if head == "Product" else _accumulate(RULES[head], survey, f, *operands)
