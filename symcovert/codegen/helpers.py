"""Routines that SciPy lacks. Standalone Python copies their source, so they use only `np` and `special`."""

from collections.abc import Callable

import numpy as np
from scipy import special


def _expint_scaled(n: np.ndarray, x: np.ndarray) -> np.ndarray:
    """exp(x) E_n(x) for any real order."""
    n, x = np.broadcast_arrays(n, x)
    value = np.empty(x.shape)
    far = x >= 1 + np.maximum(-2 * n, 0)
    if far.any():  # a continued fraction, DLMF 8.19.17
        order, z, tail = n[far], x[far], 0.0
        for k in range(int(12 + 110 / np.sqrt(z.min())), 0, -1):
            tail = k * (order + k - 1) / (z + order + 2 * k - tail)
        value[far] = 1 / (z + order - tail)
    if not far.all():  # start from an order of at most 1 and climb, DLMF 8.19.12
        steps = np.maximum(np.ceil(n[~far] - 1), 0)
        order, z = n[~far] - steps, x[~far]
        below = z ** (order - 1) * special.gamma(1 - order) * special.gammaincc(1 - order, z)
        near = np.exp(z) * np.where(order == 1, special.exp1(z), below)
        for k in range(int(np.fmin(steps, 1000).max())):
            near = np.where(k < steps, (1 - np.where(z == 0, 0, z * near)) / (order + k), near)
        value[~far] = np.where(steps > 1000, np.nan, near)
    return value


def _marcum(m: np.ndarray, a: np.ndarray, b: np.ndarray, upper: bool) -> np.ndarray:
    """The Marcum Q-function, or one minus it, as a Poisson mixture of gamma tails."""
    m, mean, level = np.broadcast_arrays(m, a * a / 2, b * b / 2)
    tail = special.gammaincc if upper else special.gammainc
    # The terms peak between the Poisson mode and a*b/2, within a width that is at most Poisson's.
    peak = (np.maximum if upper else np.minimum)(mean, np.sqrt(mean * level))
    is_far = abs(a - b) > 40 + 3 * np.sqrt(m)  # the smaller tail is then below any double
    reach = np.where((peak < 1e6) & ~is_far, np.ceil(10 * np.sqrt(peak) + 25), 0)
    first = np.maximum(np.floor(peak - reach - m), 0)
    count = np.where(reach > 0, peak + reach - first, 0)
    total = np.zeros(m.shape)
    last, batch = int(np.max(count, initial=0)), max(1, 4096 // max(m.size, 1))
    for start in range(0, last + 1, batch):
        steps = np.arange(start, min(start + batch, last + 1)).reshape(-1, *[1] * m.ndim)
        k = first + steps
        weights = np.exp(special.xlogy(k, mean) - mean - special.gammaln(k + 1))
        total += np.where(steps <= count, weights * tail(m + k, level), 0).sum(axis=0)
    return np.where(is_far, (a > b) == upper, np.where(reach > 0, np.minimum(total, 1), np.nan))


def _hyper(upper: list, lower: list, z: np.ndarray) -> np.ndarray:
    """A hypergeometric series, or nan where it cancels or converges too slowly."""
    term = total = size = np.ones(np.broadcast(*upper, *lower, z).shape)
    for k in range(20000):
        ratio = z / (k + 1)
        for a in upper:
            ratio = ratio * (a + k)
        for b in lower:
            ratio = ratio / (b + k)
        term = term * ratio
        total, size = total + term, size + abs(term)
        going = abs(term) > 1e-18 * size
        if not going.any():
            break
    return np.where(going | (size > 1e6 * abs(total)), np.nan, total)


def _integral_rule(f: Callable, a: float, b: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights for the integral of f from a to b. The weights are nan if they do not settle.

    A double-exponential map sees every scale. The range then narrows to where f matters.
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
        x, weights = _integral_rule(f, b, a)
        return x, -weights
    low, high = -6.0, 6.0
    for _ in range(12):
        t, x, weights, terms = rule(low, high, 512)
        sizes = np.where(np.isfinite(terms), abs(terms), 0)
        (large,) = np.nonzero(sizes > 1e-19 * sizes.max())
        if not large.size:
            break
        low, high = t[max(large[0] - 1, 0)], t[min(large[-1] + 1, 512)]
        if large[-1] - large[0] > 64:
            for steps in (256, 1024, 4096, 16384):
                t, x, weights, terms = rule(low, high, steps)
                change, size = abs(terms.sum() - 2 * terms[::2].sum()), abs(terms).sum()
                if change < 1e-13 * size and abs(terms[0]) + abs(terms[-1]) < 1e-17 * size:
                    return x, weights
            break
    return np.full(1, np.nan), np.full(1, np.nan)


def _sum_rule(f: Callable, a: float, b: float) -> tuple[np.ndarray, np.ndarray]:
    """The indices that matter to the sum of f from a to b, and weights of 1, or nan if there are too many."""
    if a == -np.inf:
        rules = [_sum_rule(lambda k: f(-k), -min(b, 0), np.inf), _sum_rule(f, 1, b)]
        return np.concatenate([-rules[0][0], rules[1][0]]), np.concatenate([rules[0][1], rules[1][1]])
    if a == np.floor(a) and b == np.floor(b):
        if b - a < 1e6:
            k = np.arange(a, b + 1.0)
            return k, np.ones(k.size)
        for count in 4 ** np.arange(3, 10):
            k = a + np.arange(count)
            sizes = abs(f(k) * np.ones(count))
            if sizes[count // 2 :].sum() < 1e-19 * sizes.sum() < np.inf:
                return k[: count // 2], np.ones(count // 2)
    return np.full(1, np.nan), np.full(1, np.nan)


def _accumulate(rule: Callable, f: Callable, a: np.ndarray, b: np.ndarray, *others: np.ndarray) -> np.ndarray:
    """The sum or integral of f(x, *others) over x from a to b, at each point."""

    def at_point(*numbers: float) -> float:
        a, b, *others = np.array(numbers, dtype=float)
        x, weights = rule(lambda x: f(x, *others), a, b)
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
