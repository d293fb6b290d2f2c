import math

import pytest
from scipy import integrate, stats

import symcovert as sc
from symcovert import formulas

POINT = {
    "P": 0.7, "R": 0.4, "Omega_b": 1.3, "sigma_b2": 0.6, "sigma_w2": 1.7,
    "g_w": 0.3, "Omega_w": 0.45, "N": 30, "epsilon": 0.15, "delta": 0.05,
}  # fmt: skip
SILENT, SENDING = (stats.gamma(30, scale=mean / 30) for mean in (1.7, 1.7 + 0.7 * 0.3))


def value(name, **changes):
    formula = getattr(formulas, name)
    return formula(*({**POINT, **changes}[argument] for argument in formula.arguments))


def test_the_arguments_are_in_the_documented_order():
    assert [repr(getattr(formulas, name)) for name in formulas.__all__] == [
        "outage(P, R, Omega_b, sigma_b2)",
        "xi_surrogate(P, sigma_w2, g_w, N)",
        "xi_averaged(P, sigma_w2, Omega_w, N)",
        "xi_exact(P, sigma_w2, g_w, N)",
        "xi_midpoint(P, sigma_w2, g_w, N)",
        "threshold_exact(P, sigma_w2, g_w)",
        "threshold_midpoint(P, sigma_w2, g_w)",
        "power_ceiling(sigma_w2, g_w, N, epsilon)",
        "rate(P, Omega_b, sigma_b2, delta)",
    ]


def test_outage_is_the_exponential_law():
    assert value("outage") == pytest.approx(stats.expon(scale=1.3).cdf((2**0.4 - 1) * 0.6 / 0.7), rel=1e-12)


def test_the_surrogate_is_the_error_between_two_gaussians():
    silent = stats.norm(1.7, 1.7 / math.sqrt(30))
    assert value("xi_surrogate") == pytest.approx(2 * silent.sf(value("threshold_midpoint")), rel=1e-12)


def test_the_average_is_the_surrogate_under_rayleigh_fading():
    gain = stats.expon(scale=0.45)
    average, _ = integrate.quad(lambda g: value("xi_surrogate", g_w=g) * gain.pdf(g), 0, 50)
    assert value("xi_averaged") == pytest.approx(average, rel=1e-8)


@pytest.mark.parametrize("kind", ["exact", "midpoint"])
def test_the_true_errors_are_gamma_tails(kind):
    threshold = value(f"threshold_{kind}")
    assert value(f"xi_{kind}") == pytest.approx(SILENT.sf(threshold) + SENDING.cdf(threshold), rel=1e-12)


def test_the_densities_meet_at_the_exact_threshold():
    assert SILENT.pdf(value("threshold_exact")) == pytest.approx(SENDING.pdf(value("threshold_exact")))


@pytest.mark.parametrize("name", formulas.__all__)
def test_each_formula_meets_its_definition(name):
    formula = getattr(formulas, name)
    left, equals, right = formula.definition.partition(" == ")
    point = {key: str(number) for key, number in POINT.items() if key in formula.arguments}
    own = sc.evaluate(formula, at=point, digits=15)
    if equals:
        point[name] = repr(float(own))
    sides = [sc.Formula("side", side) for side in (left, right or formula)]
    first, second = (sc.evaluate(s, at={key: point[key] for key in s.arguments}, digits=15) for s in sides)
    assert float(first) == pytest.approx(float(second), rel=1e-12)
