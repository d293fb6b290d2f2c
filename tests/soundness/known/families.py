"""The families of generators, and which case a seed and a number stand for."""

from random import Random

from tests.soundness.known import integrals, limits, readings, series
from tests.soundness.known.cases import Quantity, case_about

# How often each is drawn. The costly ones are drawn less often; `--family` gives any of them a whole run.
SHARES = {
    integrals.peaks: 5,
    integrals.combs: 4,
    integrals.poles: 3,
    integrals.ends: 3,
    integrals.tails: 3,
    integrals.waves: 2,
    integrals.inner_sums: 2,
    integrals.nested: 1,
    series.gaps: 4,
    series.far_terms: 4,
    series.alternation: 4,
    series.bad_terms: 4,
    series.slow_series: 3,
    limits.shifted: 10,
    limits.plateaus: 10,
    limits.large_orders: 4,
    limits.periodic: 12,
    readings.disjunctions: 5,
    readings.substitutions: 5,
    readings.sympy_values: 5,
    readings.sympy_symbols: 4,
    readings.spellings: 2,
    readings.lone_points: 1,
}
FAMILIES = {generator.__name__: generator for generator in SHARES}


def draw(seed, number, names=tuple(FAMILIES)):
    """A family's name and a case. The case depends on the seed, the number and that family alone."""
    [name] = Random(f"{seed}/{number}").choices(names, [SHARES[FAMILIES[name]] for name in names])
    rng = Random(f"{seed}/{number}/{name}")
    made = FAMILIES[name](rng)
    return name, case_about(rng, made) if isinstance(made, Quantity) else made
