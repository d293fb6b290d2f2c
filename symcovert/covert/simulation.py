"""A Monte Carlo radiometer on complex baseband samples.

Willie sees y = n when Alice is silent, and y = h sqrt(P) x + n when she transmits, with x and n circular
Gaussian and |h|^2 = g_w. He decides that she transmits if the mean of |y|^2 reaches his threshold.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from symcovert.language.errors import InputError
from symcovert.language.laws import LAWS

CONFIDENCE = 0.95
_SAMPLES_AT_ONCE = 1 << 16  # this bounds the memory, whatever the number of trials and the block length
_circular = LAWS["ComplexNormal"].draw


@dataclass(frozen=True)
class Estimate:
    """False alarm plus missed detection, by threshold and power.

    All the intervals hold at once, with a probability of about CONFIDENCE or more.
    """

    error: NDArray[np.float64]
    low: NDArray[np.float64]
    high: NDArray[np.float64]


def _pieces(total: int, size: int) -> Iterator[int]:
    return (min(size, total - start) for start in range(0, total, size))


def _energy(samples: NDArray[np.complex128]) -> NDArray[np.float64]:
    parts = samples.view(np.float64)
    return np.einsum("ij,ij->i", parts, parts)


def _wilson_reach(rate: NDArray[np.float64], trials: int, z: float) -> NDArray[np.float64]:
    """How far Wilson's score interval reaches below and above an observed rate."""
    spread = z * np.sqrt(rate * (1 - rate) / trials + (z / trials / 2) ** 2)
    ends = (rate + z * z / trials / 2 + np.array([-spread, spread])) / (1 + z * z / trials)
    return np.abs(ends - rate)


def _estimate(alarms: NDArray[np.int64], misses: NDArray[np.int64], trials: int) -> Estimate:
    """Newcombe's interval for a sum of two independent rates, with Bonferroni's correction."""
    z = NormalDist().inv_cdf(1 - (1 - CONFIDENCE) / (2 * alarms.size))
    below, above = np.hypot(*(_wilson_reach(count / trials, trials, z) for count in (alarms, misses)))
    error = (alarms + misses) / trials
    return Estimate(error, error - below, error + above)


def simulate_radiometer(
    powers: ArrayLike,
    thresholds: ArrayLike,
    *,
    sigma_w2: float,
    g_w: float,
    N: int,
    trials: int,
    seed: int = 0,
    advance: Callable[[int], object] = lambda trials: None,
) -> Estimate:
    """Run `trials` blocks under each hypothesis. Each row of `thresholds` has one for each power.

    The powers share their draws of signal and noise. `advance` hears of each batch of trials done.
    """
    for name, count, least in (("trials", trials, 1), ("N", N, 1), ("the seed", seed, 0)):
        if not isinstance(count, int | np.integer) or count < least:
            raise InputError(f"{name} must be a whole number, at least {least}, not {count!r}")
    powers, thresholds = np.asarray(powers, dtype=float), np.atleast_2d(thresholds)
    if not (sigma_w2 > 0 and g_w >= 0 and np.all(powers >= 0)):
        raise InputError("the noise power must be positive, and no power or gain may be negative")
    rng = np.random.default_rng(seed)
    alarms, misses = np.zeros((2, *thresholds.shape), dtype=np.int64)
    for batch in _pieces(trials, max(1, _SAMPLES_AT_ONCE // N)):
        channel = np.sqrt(g_w) * np.exp(2j * np.pi * rng.random((batch, 1)))
        silent, active = np.zeros(batch), np.zeros((len(powers), batch))
        for length in _pieces(N, _SAMPLES_AT_ONCE):
            silent += _energy(_circular(rng, (batch, length), sigma_w2))
            signal = channel * _circular(rng, (batch, length), 1)
            noise = _circular(rng, (batch, length), sigma_w2)
            for energy, power in zip(active, powers, strict=True):
                energy += _energy(np.sqrt(power) * signal + noise)
        alarms += np.count_nonzero(silent / N >= thresholds[..., None], axis=-1)
        misses += np.count_nonzero(active / N < thresholds[..., None], axis=-1)
        advance(batch)
    return _estimate(alarms, misses, trials)
