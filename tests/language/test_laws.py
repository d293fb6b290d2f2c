import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy.stats
from scipy import stats

import symcovert as sc
from symcovert.language.expr import call, num, substitute, sym
from symcovert.language.laws import LAWS, POINT
from symcovert.language.laws.nodes import law_from, law_with, parameters_of, record_of
from symcovert.language.parser import parse_text
from symcovert.language.reading import read
from tests.soundness.oracle import meets

DRAWS = 20_000
each_law = pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)


def example(law):
    values = {"n": 7, "p": Fraction(2, 5)}
    usual = (Fraction(3, 2), Fraction(13, 4), Fraction(4, 5))
    return {name: num(values.get(name, x)) for name, x in zip(law.params, usual, strict=False)}


def distribution_of(law):
    return law.at(**example(law))


def value(tree):
    return float(sc.evaluate(tree, digits=10))


def mean_below(distribution, end, power=0):
    t = sym("t")
    body = t**power * substitute(distribution.density, {POINT: t})
    return value(call("Sum" if distribution.is_discrete else "Integral", body, t, distribution.lower, end))


def draws(law, values=None, seed=0):
    values = {name: value(x) for name, x in (values or example(law)).items()}
    return law.draw(np.random.default_rng(seed), (DRAWS,), **values)


def draws_by(template, values):
    law = law_from(template, values)
    return draws(record_of(law), parameters_of(law), seed=1)


def are_alike(first, second):
    return all(stats.ks_2samp(part(first), part(second)).pvalue > 1e-3 for part in (np.real, np.abs))


def laws_with(field):
    laws = {name: law for name, law in LAWS.items() if getattr(law, field)}
    return pytest.mark.parametrize("law", laws.values(), ids=laws)


@each_law
def test_the_mass_is_one(law):
    distribution = distribution_of(law)
    assert meets(distribution.conditions, {})
    assert mean_below(distribution, distribution.upper) == pytest.approx(1)


@each_law
def test_density_distribution_function_and_samples_agree(law):
    distribution, drawn = distribution_of(law), draws(law)
    assert drawn.shape == (DRAWS,)
    if law.is_complex:
        assert max(abs(drawn.mean()), abs((drawn**2).mean())) < 0.05
        drawn = abs(drawn) ** 2
    for share in (0.05, 0.5, 0.9):
        end = Fraction(float(np.quantile(drawn, share))).limit_denominator(10**4)
        mass = mean_below(distribution, num(end))
        assert mass == pytest.approx(np.mean(drawn <= float(end)), abs=2 / DRAWS**0.5)
        if distribution.below:
            assert value(substitute(distribution.below, {POINT: num(end)})) == pytest.approx(mass)


@laws_with("moments")
def test_the_recorded_moments(law):
    distribution = distribution_of(law)
    for power, moment in enumerate(law.moments, start=1):
        recorded = value(substitute(parse_text(moment), example(law)))
        assert recorded == pytest.approx(mean_below(distribution, distribution.upper, power))


@laws_with("same_as")
def test_the_same_law_in_its_family(law):
    assert are_alike(draws(law), draws_by(law.same_as, example(law)))
    assert not are_alike(1.2 * draws(law), draws_by(law.same_as, example(law)))


@laws_with("squared")
def test_the_law_of_a_square(law):
    kept = law_from(law.squared, {}).free
    values = {name: x if name in kept else num(0) for name, x in example(law).items()}
    assert are_alike(draws(law, values) ** 2, draws_by(law.squared, values))


@laws_with("scaled")
def test_the_law_of_a_multiple(law):
    shift = 2 if "d" in law_from(law.scaled, {}).free else 0
    assert are_alike(
        3 * draws(law) + shift, draws_by(law.scaled, {**example(law), "c": num(3), "d": num(shift)})
    )


@laws_with("adds")
def test_the_law_of_a_sum(law):
    def times(factor):
        return {name: factor * x if name in law.adds else x for name, x in example(law).items()}

    assert are_alike(draws(law) + draws(law, times(2), seed=1), draws(law, times(3), seed=2))


@laws_with("sympy")
def test_sympy_means_the_same_law(law):
    values = {"k": num(3)} if law.name == "ChiSquared" else example(law)
    point = 1 if law.is_discrete else 2
    mean = sc.parse(f"Expectation(X, X ~ {law_with(law, values)})")
    ours = value(substitute(law.at(**values).density, {POINT: num(point)}))
    assert float(sympy.stats.density(mean.args[0])(point)) == pytest.approx(ours)
    read_back = parameters_of(read(mean).tree.args[2])
    assert [value(read_back[name]) for name in values] == pytest.approx(list(map(value, values.values())))


def test_a_law_that_sympy_lacks_goes_by_its_density():
    mean = sc.parse("Expectation(X, X ~ ChiSquared(3/2))")
    assert float(sc.evaluate(mean)) == pytest.approx(1.5)


@each_law
def test_each_reading_names_the_parameters(law):
    for reading in law.readings:
        distribution = law.at(**{name: sym(name) for name in reading if name != "0"})
        assert distribution.density.free - {POINT} == set(reading) - {"0"}


def test_a_rate_is_one_over_the_mean():
    assert LAWS["Exponential"].at(rate=1 / sym("m")).below == LAWS["Exponential"].at(mean=sym("m")).below
    by_rate = LAWS["Gamma"].at(shape=num(3), rate=num(4)).density
    assert value(substitute(by_rate, {POINT: 1})) == pytest.approx(32 * np.exp(-4))


def test_a_parameter_may_be_called_x():
    assert LAWS["Exponential"].at(mean=sym("x")).density.free == {"x", POINT}


@pytest.mark.parametrize("names", [(), ("scale",), ("mean", "rate")])
def test_other_parameters_are_refused(names):
    with pytest.raises(sc.InputError, match="Exponential takes mean"):
        LAWS["Exponential"].at(**{name: num(1) for name in names})


def test_the_laws_do_not_import_numpy():
    code = "import sys, symcovert.language.laws; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
