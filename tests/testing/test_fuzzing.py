import math

import pytest
import sympy
from scipy import special

import symcovert as sc
from symcovert import formulas
from symcovert.codegen.run.multiprecision import NoValue
from symcovert.language.parser import parse_text
from symcovert.prover import evaluation
from symcovert.testing import assert_agrees, assert_holds
from symcovert.testing.fuzzing import Findings, fuzz, reference_kind
from symcovert.testing.reference import Reference


@pytest.mark.parametrize("name", formulas.__all__)
def test_the_papers_formulas_pass(name):
    formula = getattr(formulas, name)
    assert reference_kind(formula) in ("integral", "root")
    findings = fuzz(formula, examples=8)
    assert (findings.status, findings.skipped) == ("passed", 0), str(findings)


def test_it_catches_the_plain_lambdified_average():
    P, sigma_w2, Omega_w, N = symbols = sympy.symbols("P sigma_w2 Omega_w N")
    eta = 2 * sigma_w2 / (sympy.sqrt(N) * P * Omega_w)
    plain = sympy.lambdify(symbols, 1 - sympy.exp(eta**2 / 2) * sympy.erfc(eta / sympy.sqrt(2)), "scipy")
    with pytest.raises(AssertionError, match="disagrees with xi_averaged: at P = "):
        assert_agrees(plain, formulas.xi_averaged)


@pytest.mark.parametrize("name", ["xi_averaged", "rate"])
def test_it_catches_a_closed_form_that_is_off_by_a_billionth(name):
    right = getattr(formulas, name)
    wrong = sc.Formula(name, f"{right}*(1 + 10^-9)", right.given, definition=right.definition)
    findings = fuzz(wrong)
    assert findings.status == "failed"
    assert findings.failure.error == pytest.approx(1e-9, rel=1e-3)


def test_a_failure_in_a_corner_is_shrunk_to_its_edge():
    formula = sc.Formula("f", "Min(x, 500)*y", "x, y > 0", definition="f/y == x")
    failure = fuzz(formula).failure
    assert failure.point["y"] == 1
    assert 500 < failure.point["x"] <= 1000
    assert failure.expected == pytest.approx(failure.point["x"], rel=1e-15)


def test_a_faint_feature_of_the_integrand_is_no_false_alarm():
    dipped = "Integral(2*Q(P*1.132e-6/(2*(1e-6 + j))), (j, 0, 1.652))/1.652"
    assert fuzz(sc.Formula("f", dipped, "P == 0.007943"), examples=1).status == "passed"


def test_a_peak_that_quadrature_misses_is_no_false_alarm():
    peaks = "Integral(exp(k*(cos(2*x - 1) - 1)), (x, 0, 2*pi))"
    formula = sc.Formula("f", "2*pi*exp(-k)*besseli(0, k)", "k == 10^4", definition=peaks)
    assert fuzz(formula, examples=1).status == "passed"


def test_a_seed_repeats_and_another_differs():
    first, again, other = (fuzz(formulas.rate, seed=seed).worst.point for seed in (1, 1, 2))
    assert first == again != other


def test_no_reference_is_no_pass():
    rootless = sc.Formula("f", "x", "x > 0", definition="f^2 + x == 0")
    assert fuzz(rootless, examples=3).status == "unknown"
    assert fuzz(sc.Formula("f", "exp(-x)", "x > 10^4"), examples=5).status == "unknown"


SLOW_SERIES = "Sum(x/k^2, (k, 1, oo))"


@pytest.mark.parametrize("definition", [None, f"1*{SLOW_SERIES}"])
def test_evaluate_is_no_reference_for_itself(definition):
    findings = fuzz(sc.Formula("f", SLOW_SERIES, "x == 2", definition=definition), examples=1)
    assert (findings.status, findings.compared, findings.skipped) == ("unknown", 0, 1)
    assert "both fell back on evaluate" in str(findings)


def test_nor_is_it_for_a_users_function_that_calls_it():
    with pytest.raises(AssertionError, match="could not be compared.*both fell back on evaluate"):
        assert_agrees(lambda x: sc.evaluate(SLOW_SERIES, {"x": x}), SLOW_SERIES, "x == 2")


def test_evaluate_is_a_reference_for_anything_else():
    assert fuzz(sc.Formula("f", "x*pi^2/6", "x == 2", definition=SLOW_SERIES), examples=1).status == "passed"
    doubled = sc.Formula("f", f"2*{SLOW_SERIES}", "x == 2", definition=SLOW_SERIES)
    assert fuzz(doubled, examples=1).status == "failed"


def test_mpmath_is_no_reference_for_itself():
    beyond_arb = sc.Formula("f", "besselk(n, n)*besseli(n, n)", "n == 10^6")
    assert "both fell back on mpmath" in str(findings := fuzz(beyond_arb, examples=1))
    assert findings.status == "unknown"


@pytest.mark.parametrize(
    ("compared", "out_of_range", "skipped", "status"),
    [(26, 25, 24, "unknown"), (50, 49, 0, "unknown"), (25, 0, 25, "unknown"), (45, 20, 5, "passed")],
)
def test_a_pass_needs_enough_points_that_could_have_failed(compared, out_of_range, skipped, status):
    assert Findings(compared, out_of_range, skipped).status == status


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Integral(exp(-(t - 116)^2/29), (t, 0, oo))", math.sqrt(29 * math.pi)),
        ("Integral(10^30*exp(-10^30*t), (t, 0, oo))", 1),
        ("Integral(exp(-t^2), (t, 16, oo))", math.sqrt(math.pi) / 2 * math.erfc(16)),
        ("Integral(exp(-t^2), (t, 38, -oo))", -math.sqrt(math.pi)),
        ("Integral(exp(-t), (t, 0, 2^1000))", 1),
        ("Integral(1/sqrt(1 - t), (t, 0, 1))", 2),
        ("Integral(t^999999*exp(-t)/gamma(10^6), (t, 0, oo))", 1),
        ("1 - Integral(exp(-t), (t, 10^-30, oo))", 1e-30),
        ("1 - Integral(exp(-t), (t, 10^-11, oo))", -math.expm1(-1e-11)),
        ("Integral((t - 1 + 10^-20)*exp(-t), (t, 0, oo))", 1e-20),
        ("Sum(exp(-100)*100^k/factorial(k), (k, 0, oo))", 1),
        ("Qinv(1 - 10^-30)", special.ndtri(1e-30)),
    ],
)
def test_the_reference_survives_what_misleads_plain_mpmath(text, expected, monkeypatch):
    monkeypatch.delattr(evaluation, "evaluate")
    assert Reference(parse_text(text))({}) == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize("text", ["Integral(1/t, (t, 0, 1))", "Sum(2^k, (k, 0, oo))", "log(-1)"])
def test_the_reference_gives_nothing_for_what_has_no_value(text):
    with pytest.raises(NoValue):
        Reference(parse_text(text))({})


@pytest.mark.parametrize("near", [math.nan, -5.0, 0.0, 1e-7, 1e40])
def test_a_root_does_not_depend_on_the_guess(near):
    assert Reference(parse_text("y^3 == x"), "y")({"x": 8e-21}, near) == pytest.approx(2e-7, rel=1e-15, abs=0)


def test_agreement_with_an_integral_and_with_integer_arguments():
    assert_agrees(lambda x: -math.expm1(-x), "Integral(exp(-t), (t, 0, x))", "x > 0", examples=10)
    assert_agrees(lambda n: sum(range(n + 1)), "n*(n + 1)/2", "integer(n), n >= 1")


def test_a_loose_tolerance_is_honoured():
    assert_agrees(lambda x: x * 1.001, "x", "x > 0", tolerance=1e-2)
    with pytest.raises(AssertionError, match="relative error 1.0e-03"):
        assert_agrees(lambda x: x * 1.001, "x", "x > 0", tolerance=1e-4)


def test_an_exception_is_a_disagreement():
    with pytest.raises(AssertionError, match="raises OverflowError"):
        assert_agrees(lambda x: math.exp(x) / math.exp(x + 1), "1/E + 0*x", "x > 0")


def test_assert_holds():
    assert_holds("exp(x) >= 1 + x")
    assert_holds(sc.Claim("known-slip", "x^2 > x", "x > 0", expect="refuted"))
    with pytest.raises(AssertionError, match=r"(?s)should be proved, but is refuted.*x = "):
        assert_holds("x^2 > x", "x > 0")
    with pytest.raises(AssertionError, match="steps/2 should be proved"):
        assert_holds(sc.Derivation("steps", ["x + x", "2*x", "3*x"]))
    with pytest.raises(sc.InputError, match="unknown function"):
        assert_holds("Foo(x) > 0")
