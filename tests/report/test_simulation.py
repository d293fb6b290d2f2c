import tracemalloc

import numpy as np
import pytest
from scipy import stats

from symcovert import InputError, formulas
from symcovert.covert.simulation import simulate_radiometer

POWERS = np.array([0.05, 0.3, 1.0, 4.0])


def simulate(link, **options):
    thresholds = [formulas.threshold_midpoint(P=POWERS, **link), formulas.threshold_exact(P=POWERS, **link)]
    return simulate_radiometer(POWERS, thresholds, **link, **options)


def exact(link, N):
    return np.array([xi(P=POWERS, N=N, **link) for xi in (formulas.xi_midpoint, formulas.xi_exact)])


@pytest.mark.parametrize(("N", "sigma_w2", "g_w"), [(1, 1.0, 1.0), (7, 2.5, 0.6), (100, 1.0, 0.2)])
def test_it_agrees_with_the_gamma_laws(N, sigma_w2, g_w):
    link = {"sigma_w2": sigma_w2, "g_w": g_w}
    found = simulate(link, N=N, trials=60_000)
    assert np.all((found.low <= exact(link, N)) & (exact(link, N) <= found.high))
    assert np.all(found.high - found.low < 0.02)


def test_its_intervals_are_narrow_enough_to_reject_the_surrogate():
    link = {"sigma_w2": 1.0, "g_w": 0.2}
    surrogate = formulas.xi_surrogate(P=POWERS, N=100, **link)
    assert np.all(simulate(link, N=100, trials=20_000).low[:, 2] > surrogate[2])


def test_a_single_interval_covers_as_often_as_it_says():
    truth = stats.gamma.sf(4 * 1.4, 4) + stats.gamma.cdf(4 * 1.4 / 2, 4)
    runs = [simulate_radiometer([1], [1.4], sigma_w2=1, g_w=1, N=4, trials=300, seed=s) for s in range(1000)]
    assert 930 <= sum(run.low.item() <= truth <= run.high.item() for run in runs) <= 970


def test_the_seed_fixes_the_result():
    link = {"sigma_w2": 1.0, "g_w": 1.0}
    first, again, other = (simulate(link, N=3, trials=999, seed=seed).error for seed in (5, 5, 6))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize(("N", "trials"), [(2, 2_000_000), (2_000_000, 2)])
def test_memory_is_bounded_and_progress_adds_up(N, trials):
    done = []
    tracemalloc.start()
    simulate_radiometer([1], [1.4], sigma_w2=1, g_w=1, N=N, trials=trials, advance=done.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6 < 16 * N * trials  # all the samples at once would take more
    assert sum(done) == trials and len(done) > 1


@pytest.mark.parametrize("bad", [{"trials": 0}, {"N": 2.5}, {"seed": -1}, {"sigma_w2": 0}])
def test_bad_input_is_refused(bad):
    with pytest.raises(InputError):
        simulate_radiometer([1], [1], **{"sigma_w2": 1, "g_w": 1, "N": 2, "trials": 5, **bad})
