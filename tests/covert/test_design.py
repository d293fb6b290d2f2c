import math

import numpy as np
import pytest
from scipy import optimize, special, stats

import symcovert as sc
from symcovert import formulas

TABLE_2 = [
    "0.0 0.0 0.253347 0.038005 0.00",
    "0.1 0.1 0.228012 0.030860 18.80",
    "0.2 0.2 0.202678 0.024438 35.70",
    "0.3 0.3 0.177343 0.018747 50.67",
    "0.4 0.4 0.152008 0.013797 63.70",
    "0.6 0.6 0.101339 0.006148 83.82",
    "0.3 0.0 0.253347 0.026708 29.72",
    "0.0 0.3 0.177343 0.026708 29.72",
    "0.6 0.0 0.253347 0.015322 59.68",
    "0.0 0.6 0.101339 0.015322 59.68",
]
FIXED_THRESHOLD = "(uppergamma(N, N*lambda/sigma_w2) + lowergamma(N, N*lambda/(sigma_w2 + P*g_w)))/gamma(N)"


@pytest.mark.parametrize("row", [row.split() for row in TABLE_2], ids=" ".join)
def test_table_2(row):
    found = sc.design(u_b=float(row[0]), u_w=float(row[1]))
    assert [f"{found.P:.6f}", f"{found.R:.6f}", f"{100 * found.loss:.2f}"] == row[2:]
    assert (f"{found.P_nominal:.6f}", f"{found.R_nominal:.6f}") == ("0.253347", "0.038005")


def test_the_papers_design_rests_on_proofs():
    found = sc.design(u_b=0.2, u_w=0.3)
    assert found.methods == {
        "P": "closed form",
        "R": "closed form",
        "Omega_b": "lower end",
        "sigma_w2": "lower end",
    }
    assert (found.binding, found.worst_Omega_b, found.worst_sigma_w2) == ("covertness", 0.8, 0.7)
    assert found.exact_error == pytest.approx(0.8049643524, abs=5e-11)
    assert (found.outage, found.detection_error, found.warnings) == (
        pytest.approx(0.1),
        pytest.approx(0.8),
        (),
    )


def test_a_small_budget_binds():
    found = sc.design(u_b=0.3, P_max=0.2)
    assert (found.P, found.binding, f"{found.R:.8f}") == (0.2, "P_max", "0.02112501")
    assert found.ceiling == pytest.approx(0.253347103)


def test_intervals_and_decibels():
    assert sc.design(Omega_b_range=(0.7, 1.3), sigma_w2_range=[0.7, 1.3]) == sc.design(u_b=0.3, u_w=0.3)
    assert sc.design(Omega_b=2, Omega_b_range=(1, 2)).R_nominal == sc.design(Omega_b=2).R
    parameters = sc.design(P_max="-3 dB", sigma_b2="20dBm").parameters
    assert (parameters["P_max"], parameters["sigma_b2"]) == (pytest.approx(10**-0.3), 0.1)


def test_a_high_snr_is_warned_of():
    with pytest.warns(UserWarning, match="low SNR"):
        (warning,) = sc.design(N=4).warnings
    assert "Model(detection_error=formulas.xi_exact)" in warning
    assert sc.Model(detection_error=formulas.xi_exact).design(N=4).warnings == ()


def test_the_exact_ceiling():
    found = sc.Model(detection_error=formulas.xi_exact).design()
    assert (f"{found.P:.10f}", found.methods["P"]) == ("0.2601023247", "root finding")


@pytest.mark.parametrize("epsilon", [0.2, 1e-13])
def test_the_averaged_ceiling(epsilon):
    eta = optimize.brentq(lambda eta: special.erfcx(eta / math.sqrt(2)) - epsilon, 1, 1e15, rtol=1e-15)
    found = sc.Model(detection_error=formulas.xi_averaged).design(Omega_w=0.2, epsilon=epsilon)
    assert math.isclose(found.P, 1 / eta, rel_tol=1e-11)


def test_a_new_closed_form_is_found_and_proved():
    model = sc.Model(detection_error="1 - log(1 + rho*P*g_w/sigma_w2)/(2*log(rho))", given="rho > 1")
    found = model.design(u_w=0.5, rho=2)
    assert (found.P, found.methods["P"]) == (pytest.approx(0.5 * (2**0.4 - 1) / 0.4), "closed form")


def test_a_fading_law_needs_no_closed_form():
    law = sc.Fading("(m/Omega)^m*g^(m - 1)*exp(-m*g/Omega)/gamma(m)", "m >= 1/2")
    found = sc.Model(outage=law, baseline={"m": 3}).design(u_b=0.25)
    assert math.isclose(found.R, math.log2(1 + found.P * stats.gamma(3, scale=0.25).ppf(0.1)), rel_tol=1e-11)


@pytest.mark.parametrize("N", [100, 100_000])
def test_an_interior_worst_case_is_searched_for(N):
    noise = np.linspace(0.8, 1.2, 40_001)
    found = sc.Model(detection_error=FIXED_THRESHOLD, given="lambda == 1.025").design(u_w=0.2, N=N)
    error = special.gammaincc(N, N * 1.025 / noise) + special.gammainc(N, N * 1.025 / (noise + 0.2 * found.P))
    assert error.min() == pytest.approx(0.8, abs=1e-6)
    assert found.worst_sigma_w2 == pytest.approx(noise[error.argmin()], abs=1e-4)
    assert found.methods["sigma_w2"] == "search" and "lemma-1 is not proved" in str(found)


def test_the_worst_case_may_be_the_upper_end():
    found = sc.Model(outage="1 - exp(-(2^R - 1)*Omega_b/P)").design(u_b=0.5)
    assert (found.worst_Omega_b, found.R) == (
        1.5,
        pytest.approx(math.log2(1 - found.P * math.log(0.9) / 1.5)),
    )


def test_a_covert_region_above_a_detectable_one_is_found():
    found = sc.Model(detection_error="1 - P/(sigma_w2 + P^2)").design()
    assert (found.P, found.binding) == (10, "P_max")


def test_less_power_is_chosen_when_more_hurts_bob():
    model = sc.Model(outage="1 - exp(-(2^R - 1)*(sigma_b2 + 400*P^2)/(P*Omega_b))")
    found = model.design()
    assert (found.P, found.binding) == (pytest.approx(0.05, rel=1e-5), "outage")


def test_a_condition_on_the_power_is_respected():
    found = sc.Model(given="P*g_w <= sigma_w2/100").design(u_w=0.5)
    assert (found.P, found.binding) == (pytest.approx(0.025), "conditions")


def test_covertness_may_set_no_limit():
    found = sc.Model(detection_error="1 - P/(10*(P + sigma_w2))").design()
    assert (found.P, found.ceiling) == (10, None)


@pytest.mark.parametrize(
    ("parts", "options", "cause"),
    [
        ({}, {"u_b": 1}, r"width u_b must lie in \[0, 1\)"),
        ({}, {"u_w": -0.1}, "width u_w"),
        ({}, {"u_w": math.nan}, "u_w must be a finite number"),
        ({}, {"Omega_b_range": (2, 1)}, "Omega_b_range is reversed"),
        ({}, {"sigma_w2_range": (0, 1)}, "sigma_w2 > 0"),
        ({}, {"sigma_w2_range": 1}, "two ends"),
        ({}, {"Omega_b_range": (1, 2), "u_b": 0.1}, "not both"),
        ({}, {"Omega_b_range": (1, 2), "Omega_b": 3}, "outside"),
        ({}, {"epsilon": 1}, r"probability must lie in \(0, 1\), but epsilon = 1"),
        ({}, {"delta": 0}, "but delta = 0"),
        ({}, {"epsilon": "1 - 1e-20"}, "epsilon is too close to 1"),
        ({}, {"P_max": 0}, "P_max > 0"),
        ({}, {"N": "20 dB"}, "N is not a power"),
        ({}, {"g_w": "loud"}, "g_w must be a finite number"),
        ({}, {"g_w": "1e999"}, "g_w must lie between"),
        ({}, {"Pmax": 1}, "Did you mean P_max"),
        ({}, {"P": 1}, "chooses P"),
        ({"detection_error": "exp(-c*P/sigma_w2)"}, {}, "needs a value for c"),
        ({"detection_error": "exp(-c*P/sigma_w2)", "given": "c > 1"}, {"c": 1}, "needs c > 1, but c = 1"),
        ({"detection_error": "exp(-P/sigma_w2)/2"}, {}, "no power is feasible: Willie's error stays below"),
        ({"given": "P > 20"}, {}, "no power is feasible: .* P > 20"),
        ({"outage": "1 - exp(-R/(P*Omega_b))/2"}, {}, "no rate is feasible"),
        ({"outage": "exp(-P*Omega_b)"}, {}, "does not depend on the rate"),
        ({"outage": "1 - exp(-R*sigma_w2/(P*Omega_b))"}, {}, "apart"),
    ],
)
def test_bad_input_names_its_cause(parts, options, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.Model(**parts).design(**options)
