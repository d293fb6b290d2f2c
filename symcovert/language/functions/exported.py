"""Routines that SciPy lacks. Standalone Python copies their source, so they use only `np` and `special`."""

from collections.abc import Callable

import numpy as np
from scipy import special


def _binomial(n: np.ndarray, k: np.ndarray) -> np.ndarray:
    """Negative n, and k beyond n, are reflected (DLMF 1.2.6 and 5.5.3)."""

    def ways(total: np.ndarray, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """total!/(a! b!), where total is a + b. The large parts of Stirling's series cancel beforehand."""
        few, many = np.minimum(a, b), np.maximum(a, b) + 1
        rests = [np.polyval([1 / 1260, -1 / 360, 1 / 12], 1 / x**2) / x for x in (many + few, many)]
        rise = (many - 0.5) * np.log1p(few / many) + few * (np.log(many + few) - 1) + rests[0] - rests[1]
        plain = special.gamma(total + 1) / special.gamma(many) / special.gamma(few + 1)
        return np.where(total < 169, plain, np.exp(rise - special.gammaln(few + 1)))

    is_whole, sign = k == np.floor(k), 1 - 2 * (k % 2)
    sine = np.sin(np.pi * (n - np.round(n))) * (1 - 2 * (np.round(n) % 2))
    beyond = (
        np.where(n > -1, -sine / (np.pi * (k - n)) / ways(k, n, k - n), ways(k - n - 1, k, -n - 1)) * sign
    )
    beyond = np.where(k < 0, np.where(n >= 0, 0, np.nan), beyond)
    value = np.where(
        (n > -1) & (k > -1) & (n - k > -1), ways(n, k, n - k), np.where(is_whole, beyond, np.nan)
    )
    return np.where(is_whole & (n == np.floor(n)), np.round(value), value)


def _bessel(kind: Callable, n: np.ndarray, x: np.ndarray) -> np.ndarray:
    """SciPy's jv, yv or iv, without the values that they get wrong."""
    fraction = abs(n - np.round(n))
    value = kind(n, x)
    # iv loses every digit at a tiny x, and at an order within a rounding of a whole number.
    if kind is special.iv and np.any(is_small := (fraction > 0) & (x < 3)):
        value = np.where(is_small, special.ive(n, x) * np.exp(x), value)
    # A negative order that is no integer is reflected, which can cancel, or overflow with the wrong sign.
    is_lost = (n < 0) & (fraction > 0) & ((fraction < 1e-5) | np.isinf(value) | (value == 0))
    if kind is special.yv:  # it gives 0 at a large order, far out
        is_lost = is_lost | (value == 0)
    return np.where(is_lost | (abs(x) > 1e12), np.nan, value)


def _digamma(x: np.ndarray) -> np.ndarray:
    """SciPy's reflection (DLMF 5.5.4) loses digits beside the poles."""
    mirror = np.where(x == np.floor(x), np.nan, np.pi / np.tan(np.pi * (x - np.round(x))))
    return np.where(x < 0, special.digamma(1 - x) - mirror, special.digamma(x))


def _polygamma(n: np.ndarray, x: np.ndarray) -> np.ndarray:
    """SciPy's is n! times a zeta function, either of which may leave the doubles."""
    is_inside = (n >= 0) & (n == np.floor(n)) & (x >= 0)
    n, x = np.where(is_inside, n, 0), np.where(is_inside, x, np.nan)
    zeta = special.zeta(n + 1, x)
    is_lost = (n > 170) | ((zeta < 1e-305) & (n > 7))
    return np.where(is_lost, np.nan, special.polygamma(n, x))


def _lambert_w(x: np.ndarray, branch: int) -> np.ndarray:
    """A real branch, 0 or -1. SciPy's strays near the branch point, where a series serves (DLMF 4.13.9)."""
    p = (2 * branch + 1) * np.sqrt(2 * np.e * (x + 0.36787944117144233 - 1.2428753672788363e-17))
    near = np.polyval([-221 / 8505, 769 / 17280, -43 / 540, 11 / 72, -1 / 3, 1, -1], p)
    w = np.where(abs(p) > 5e-3, special.lambertw(x, branch, 1e-15).real, near)
    return np.where(branch * x < 0, np.nan, w)


def _lower_gamma(s: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Where gamma(s) or its share leaves the doubles, a series (DLMF 8.5.1)."""
    share, whole = special.gammainc(s, x), special.gamma(s)
    is_small = (x < s / 2) & ((share < 1e-290) | (s > 170))
    series = np.exp(s * np.log(x) - x - np.log(s)) * _hyper_series([1], [s + 1], np.where(is_small, x, 0))
    large = np.where(s > 170, np.exp(special.gammaln(s) + np.log(share)), whole * share)
    return np.where(s > 0, np.where(is_small, series, np.where(share > 0, large, np.nan)), np.nan)


def _upper_gamma(s: np.ndarray, x: np.ndarray) -> np.ndarray:
    """For any real order, by DLMF 8.19.1."""
    is_tail = (s <= 0) | (x > 2 * s + 30)
    scaled = _expint_scaled(np.where(is_tail, 1 - s, 1), np.where(is_tail, x, 30))
    share = special.gammaincc(s, x)
    bulk = np.where(s > 170, np.exp(special.gammaln(s) + np.log(share)), special.gamma(s) * share)
    tail = np.where(x == np.inf, 0 * s, np.exp(s * np.log(x) - x + np.log(scaled)))
    return np.where(is_tail, tail, np.where(share > 0, bulk, np.nan))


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
        # The first step divides by the order, which magnifies its rounding.
        value[~far] = np.where((steps > 1000) | ((steps > 0) & (order < 1e-5)) | (order < -170), np.nan, near)
    return value


def _marcum(m: np.ndarray, a: np.ndarray, b: np.ndarray, upper: bool) -> np.ndarray:
    """The Marcum Q-function, or one minus it, as a Poisson mixture of gamma tails."""
    # At a low order, even a b whose square underflows matters.
    is_inside = (m > 0) & (a >= 0) & ((b == 0) | (b > np.where(m < 1, 1e-150, 0)))
    m, a, b = (np.where(is_inside, x, 1) for x in (m, a, b))
    mean, level = a * a / 2, b * b / 2
    tail = special.gammaincc if upper else special.gammainc
    # The terms peak between the Poisson mode and a*b/2, within a width that is at most Poisson's.
    peak = (np.maximum if upper else np.minimum)(mean, np.sqrt(mean * level))
    is_far = abs(a - b) > 40 + 3 * np.sqrt(m)  # the smaller tail is then below any double
    reach = np.where((peak < 1e6) & ~is_far, np.ceil(10 * np.sqrt(peak) + 25), 0)
    first = np.maximum(np.floor(peak - reach - m), 0)
    count = np.where(reach > 0, peak + reach - first, 0)
    total, start = np.zeros(m.shape), 0
    while (going := start <= count).any():
        steps = start + np.arange(min(max(1, 4096 // going.sum()), int(count.max()) + 1))[:, None]
        k = first[going] + steps
        weights = np.exp(special.xlogy(k, mean[going]) - mean[going] - special.gammaln(k + 1))
        terms = weights * tail(m[going] + k, level[going])
        total[going] += np.where(steps <= count[going], terms, 0).sum(axis=0)
        start += len(steps)
    value = np.where(is_far, (a > b) == upper, np.where(reach > 0, np.minimum(total, 1), np.nan))
    return np.where(is_inside, value, np.nan)


def _hyper(upper: list, lower: list, z: np.ndarray) -> np.ndarray:
    """A hypergeometric function: SciPy's for tame arguments, and else a series."""
    z, *parameters = np.broadcast_arrays(z, *upper, *lower)
    upper, lower, shape = parameters[: len(upper)], parameters[len(upper) :], (len(upper), len(lower))
    for b in lower:
        z = np.where((b <= 0) & (b == np.floor(b)), np.nan, z)
    z = np.where((z >= 1) & (len(upper) > len(lower)), np.nan, z)
    if shape in ((0, 0), (1, 0)):
        return np.exp(-upper[0] * np.log1p(-z) if upper else z)
    if shape not in ((0, 1), (1, 1), (2, 1)):
        return _hyper_series(upper, lower, z)
    b, is_tame = lower[0], _is_tame(upper, lower[0], z)
    function = (special.hyp0f1, special.hyp1f1, special.hyp2f1)[len(upper)]
    known = function(*(np.where(is_tame, x, 0.5) for x in (*parameters, z)))
    z, front = np.where(is_tame, 0, z), np.float64(1)
    if upper:  # a negative z is transformed, by DLMF 13.2.39 or 15.8.1
        gap, left = b - upper[-1], np.minimum(z, 0)
        # Rounding must not end the new series, nor nearly so.
        is_rounded = (b - gap != upper[-1]) | (gap + upper[-1] != b)
        z = np.where((z < 0) & is_rounded & (gap < 0.5) & (abs(gap - np.round(gap)) < 1e-5), np.nan, z)
        front = np.exp(left if len(upper) == 1 else -upper[0] * np.log1p(-left))
        upper[-1] = np.where(z < 0, gap, upper[-1])
        z = abs(z) if len(upper) == 1 else abs(z) / (1 - left)
    return np.where(is_tame, known, np.where(front > 1e-300, front, np.nan) * _hyper_series(upper, lower, z))


def _is_tame(upper: list, b: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Where SciPy's hypergeometric functions are dependable. Elsewhere they can be wrong by any amount."""
    is_tame = np.all([(p >= 0.01) & (p <= 50) for p in (*upper, b)], axis=0) & (abs(z) > 1e-6)
    gaps = [b, *(b - a for a in upper), *([b - sum(upper), upper[0] - upper[1]] if len(upper) == 2 else [])]
    # It strays where these are close to whole numbers. Only hyp2f1 takes a rounded one for whole.
    fractions, rounding = [abs(gap - np.round(gap)) for gap in gaps], 1e-14 * (len(upper) == 2)
    is_tame &= np.all([(fraction <= rounding) | (fraction > 1e-3) for fraction in fractions], axis=0)
    if len(upper) == 2:
        is_tame &= (np.maximum(*upper) <= 7) & (b <= 12)
        reach = np.where(fractions[-1] > rounding, 1e30, np.where(np.maximum(*upper) <= 3, 1e5, 20))
        return is_tame & (z < 1 - 1e-9) & (z > -reach)
    if upper:
        is_tame &= (z > 0) | (upper[0] <= b + 1) | (z < -30)
    return is_tame & (abs(z) < (1e8 if upper else 1e5))


def _hyper_series(upper: list, lower: list, z: np.ndarray) -> np.ndarray:
    """It is nan where the terms cancel, overflow or fall too slowly."""

    def ratios(k: int) -> tuple[np.ndarray, np.ndarray]:
        """That of the next term to this one, and a bound on all that are to come."""
        ratio, later = z, abs(z)
        for i, b in enumerate([1, *lower]):
            ratio = ratio * ((upper[i] + k if i < len(upper) else 1) / (b + k))
            later = later * (np.maximum(abs(upper[i]), b) + k if i < len(upper) else 1) / np.maximum(b + k, 0)
        return ratio, later

    most, last = 20000, np.where(z == 0, 0, np.inf)
    for a in upper:
        last = np.minimum(last, np.where((a <= 0) & (a == np.floor(a)), -a, np.inf))
    term = total = size = np.where((last < most) | (ratios(most)[1] < 0.998), 1.0, np.nan)
    for k in range(most):
        ratio, later = ratios(k)
        term = term * ratio
        term = np.where((abs(term) < 1e-300) & (later >= 1) & (k < last), np.nan, term)  # it may grow again
        total, size = total + term, size + abs(term)
        going = (k < last) & ~(abs(term) < 1e-18 * size * (1 - later)) & (size < np.inf)
        if not going.any():
            break
    return np.where(~going & (size / 1e5 < abs(total)), total, np.nan)
