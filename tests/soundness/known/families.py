"""The families of generators, and which case a seed and a number stand for."""

from random import Random

from tests.soundness.known import integrals, limits, listed, readings, series
from tests.soundness.known.cases import Quantity, case_about

# How often each is drawn, in 200. Costly ones are drawn less; `--family` gives any of them a whole run.
SHARES = {
    integrals.peaks: 3,
    integrals.densities: 3,
    integrals.combs: 4,
    integrals.poles: 3,
    integrals.ends: 3,
    integrals.tails: 3,
    integrals.waves: 2,
    integrals.inner_sums: 2,
    integrals.nested: 1,
    listed.hidden_peaks: 1,
    series.gaps: 6,
    series.far_terms: 3,
    series.alternation: 7,
    series.bad_terms: 7,
    series.slow_series: 3,
    series.telescopes: 2,
    limits.shifted: 32,
    limits.plateaus: 28,
    limits.large_orders: 8,
    limits.periodic: 36,
    readings.disjunctions: 8,
    readings.substitutions: 10,
    readings.sympy_values: 12,
    readings.sympy_symbols: 8,
    readings.spellings: 4,
    readings.lone_points: 1,
}
FAMILIES = {generator.__name__: generator for generator in SHARES}


def draw(seed, number, names=tuple(FAMILIES)):
    """A family's name and a case. The case depends on the seed, the number and that family alone."""
    [name] = Random(f"{seed}/{number}").choices(names, [SHARES[FAMILIES[name]] for name in names])
    rng = Random(f"{seed}/{number}/{name}")
    made = FAMILIES[name](rng)
    return name, case_about(rng, made) if isinstance(made, Quantity) else made
