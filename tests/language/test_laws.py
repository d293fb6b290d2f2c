import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import symcovert as sc
from symcovert.language.expr import call, num, substitute, sym
from symcovert.language.laws import LAWS, POINT
from tests.soundness.oracle import meets

DRAWS = 20_000
each_law = pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)


def example(law):
    return dict(zip(law.params, (Fraction(3, 2), Fraction(13, 4)), strict=False))


def distribution_of(law):
    return law.at(**{name: num(value) for name, value in example(law).items()})


def value(tree):
    return float(sc.evaluate(tree, digits=10))


def mass_below(distribution, end):
    t = sym("t")
    return value(call("Integral", substitute(distribution.density, {POINT: t}), t, distribution.lower, end))


@each_law
def test_the_mass_is_one(law):
    distribution = distribution_of(law)
    assert meets(distribution.conditions, {})
    assert mass_below(distribution, distribution.upper) == pytest.approx(1)


@each_law
def test_density_distribution_function_and_samples_agree(law):
    distribution = distribution_of(law)
    drawn = law.draw(np.random.default_rng(0), (DRAWS,), **{n: float(x) for n, x in example(law).items()})
    assert drawn.shape == (DRAWS,)
    if law.is_complex:
        assert max(abs(drawn.mean()), abs((drawn**2).mean())) < 0.05
        drawn = abs(drawn) ** 2
    for share in (0.05, 0.5, 0.9):
        end = num(Fraction(np.quantile(drawn, share)).limit_denominator(10**4))
        mass = mass_below(distribution, end)
        assert mass == pytest.approx(share, abs=2 / DRAWS**0.5)
        if distribution.below:
            assert value(substitute(distribution.below, {POINT: end})) == pytest.approx(mass)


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
