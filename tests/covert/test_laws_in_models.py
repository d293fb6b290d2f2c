"""Formulas, fading laws and models that are stated by probabilities and laws."""

import math

import pytest
import sympy.stats

import symcovert as sc
from symcovert.testing import assert_agrees
from symcovert.testing.fuzzing import fuzz

LAWS = "t > 0, X ~ Exponential(mean=a), Y ~ Gamma(shape=2, scale=1)"


def test_a_formula_may_be_a_probability():
    outage = sc.Formula("outage", "Probability(X < t*Y)", LAWS)
    assert outage.arguments == ("t", "a")
    assert outage(t=[1, 1e-20], a=1) == pytest.approx([0.75, 2e-20], rel=1e-13, abs=0)
    assert outage.at(a="2*b")(t=1, b=1) == pytest.approx(5 / 9)
    assert sc.check("Decreasing(f, a)", where={"f": outage}).verdict == "proved"


def test_a_formula_keeps_its_laws_within_another_mean():
    tail = sc.Formula("tail", "Probability(X > t)", "t > 0, X ~ Exponential(mean=1)")
    result = sc.check("Expectation(f^2) == 1/3", "t ~ Exponential(mean=1)", where={"f": tail})
    assert result.verdict == "proved"


@pytest.mark.parametrize(("text", "status"), [("1 - (a/(a + t))^2", "passed"), ("t/(a + t)", "failed")])
def test_fuzz_compares_with_the_probability(text, status):
    formula = sc.Formula("outage", text, LAWS, definition="Probability(X < t*Y)")
    assert fuzz(formula, examples=10).status == status


def test_fuzz_simulates_what_has_no_value_by_proof():
    given, event = "1 < t < 3, A, B, C ~ LogNormal(mu=0, sigma=1)", "Probability(A + B + C < t)"
    assert fuzz(sc.Formula("sum", "t/3", given, definition=event), examples=3).status == "failed"


def test_a_function_is_compared_with_a_mean():
    assert_agrees(lambda a: a * a, "Variance(X)", "X ~ Exponential(mean=a)", examples=5)
    with pytest.raises(AssertionError, match="disagrees"):
        assert_agrees(lambda a: a, "Variance(X)", "X ~ Exponential(mean=a)", examples=5)


@pytest.mark.parametrize(
    "law",
    [
        "Gamma(shape=2, scale=Omega/2)",
        "g ~ Gamma(shape=2, rate=2/Omega)",
        "Nakagami(m=2, power=Omega)",
        sympy.stats.Gamma("g", 2, sympy.Symbol("Omega", positive=True) / 2),
    ],
    ids=str,
)
def test_a_fading_law_may_be_named(law):
    fading = sc.Fading(law)
    assert fading.density(g=1, Omega=1) == pytest.approx(4 * math.exp(-2))
    assert [result.verdict for result in fading.verify()] == ["proved", "proved"]


def test_the_gamma_function_is_still_a_function_in_a_density():
    assert sc.Fading("Gamma(2)*exp(-g/Omega)/Omega").density(g=1, Omega=1) == pytest.approx(1 / math.e)


@pytest.mark.parametrize("law", ["Normal(mean=Omega, variance=1)", "Poisson(Omega)"])
def test_a_gain_is_positive_and_has_a_density(law):
    with pytest.raises(sc.InputError, match="a power gain is positive"):
        sc.Fading(law)


def test_a_model_from_the_signal_gives_the_design_of_the_paper():
    model = sc.Model(
        outage="Probability(log2(1 + P*Abs(h)^2/sigma_b2) < R)", given="h ~ ComplexNormal(variance=Omega_b)"
    )
    assert {result.verdict for result in model.verify()} == {"proved"}
    assert pytest.approx(sc.design(u_b=0.2, u_w=0.2).R) == model.design(u_b=0.2, u_w=0.2).R
