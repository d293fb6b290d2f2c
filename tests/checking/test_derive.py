import json
import time

import pytest
import sympy
from click.testing import CliRunner
from sympy import stats

import symcovert as sc
from symcovert.checking import closed_forms
from symcovert.cli import commands
from symcovert.formulas import N, Omega_w, P, sigma_w2, xi_averaged, xi_surrogate
from symcovert.language.parser import parse_text
from symcovert.language.statements import Goal
from symcovert.prover.api import prove
from symcovert.prover.tactics.search.advice import Advisor
from symcovert.quantities import deriving


@pytest.mark.parametrize(
    ("expr", "given", "closed"),
    [
        ("Integral(x*exp(-a*x), (x, 0, oo))", "a > 0", "1/a^2"),
        ("Sum(q^k, (k, 0, oo))", "0 < q < 1", "1/(1 - q)"),
        ("Limit((1 + a/x)^x, x, oo)", "a > 0", "exp(a)"),
        ("Limit(x^2, x, oo)", "", "oo"),
        ("Minimum(x^4 - 4*a^3*x, (x, 0, oo))", "a > 0", "-3*a^4"),
        ("Variance(X)", "X ~ Gamma(shape=m, scale=s)", "m*s^2"),
        ("Expectation(log(1 + X))", "X ~ Exponential(mean=g)", "exp(1/g)*expint(1, 1/g)"),
        (
            "Probability(X < t)",
            "t > 0, X ~ Rice(K=K, power=1)",
            "1 - marcumq(1, sqrt(2*K), t*sqrt(2*(K + 1)))",
        ),
        ("Integral((2*x + 5)*(x^2 + 5*x)^7, (x, 0, 1))", "", "209952"),
        (
            "Probability(Max(X[k], (k, 1, L)) < t)",
            "t > 0, integer(L), L >= 1, X[k] ~ Exponential(mean=a)",
            "(1 - exp(-t/a))^L",
        ),
    ],
)
def test_it_finds_a_tidy_form_and_proves_it(expr, given, closed):
    formula = sc.derive(expr, given)
    assert formula.proof.verdict == "proved"
    assert len(str(formula)) <= len(closed) + 4, formula
    assert (
        closed == "oo" == str(formula)[1:-1]
        or sc.check(f"{formula} == {closed}", formula.given).verdict == "proved"
    )


def test_the_averaged_surrogate_comes_from_its_expectation_alone():
    gain = stats.Exponential("g", 1 / Omega_w)
    formula = sc.derive(stats.Expectation(xi_surrogate(P, sigma_w2, gain, N)))
    assert formula.expr == xi_averaged(P, sigma_w2, Omega_w, N)
    assert formula.stable.free_symbols == {P, sigma_w2, Omega_w, N}
    assert formula.definition.startswith("Expectation(")


def test_it_keeps_the_names_of_parts():
    formula = sc.derive("Integral(Q(a*g)*exp(-g), (g, 0, oo))", "s, t > 0", where={"a": "s/t"})
    assert "Q(1/a)" in sc.latex(formula).replace(r"\!\left(\frac{1}{a}\right)", "(1/a)")


def test_a_symbol_that_drops_out_is_still_an_argument():
    mass = sc.derive("Integral(exp(-x/a)/a, (x, 0, oo))", "a > 0")
    assert (mass.arguments, mass(3.0), mass.at(a="2*b").arguments) == (("a",), 1, ("b",))


def test_it_says_when_it_has_none():
    for expr in ("Integral(x^x, (x, 0, 1))", "Integral(1/x, (x, 0, 1))", "Limit(sin(x), x, oo)"):
        with pytest.raises(sc.NoClosedForm):
            sc.derive(expr, timeout=3)


def test_a_rounded_float_is_refused():
    with pytest.raises(sc.InputError, match="rounded"):
        sc.derive(sympy.Integral(sympy.exp(-P / 3.0), (P, 0, sympy.oo)))


def test_a_wrong_guess_is_never_returned(monkeypatch):
    monkeypatch.setattr(deriving, "run_in_worker", lambda job, seconds: [parse_text("1/a + 10^-30")])
    with pytest.raises(sc.NoClosedForm):
        sc.derive("Integral(exp(-a*x), (x, 0, oo))", "a > 0")


def test_sympys_value_of_a_divergent_integral_is_not_believed():
    class Careless(Advisor):
        def antiderivatives(self, body, x, conditions):
            return [parse_text("-1/x"), parse_text("x")]

    goal = Goal(parse_text("Integral(1/x^2, (x, -1, 1)) == -2"))
    assert not prove(goal, advisor=Careless(1)).proved


def test_sympys_antiderivative_is_the_last_resort():
    goal = Goal(parse_text("Integral((2*x + 5)*(x^2 + 5*x)^7, (x, 0, 1)) == 209952"))
    attempt = prove(goal)
    assert attempt.proved or (attempt.wants_advice and prove(goal, advisor=Advisor(20)).proved)
    assert Advisor(20).partial_sums(*map(parse_text, ("2*k + 1", "k", "0")), [parse_text("integer(k)")]) == [
        parse_text("k^2")
    ]
    assert Advisor(20).roots(*map(parse_text, ("x^3 - 8", "x")), [parse_text("x > 0")]) == [parse_text("2")]


def test_sympy_is_stopped(monkeypatch):
    monkeypatch.setattr(sympy, "integrate", lambda *args: time.sleep(600))
    assert Advisor(0.2).antiderivatives(parse_text("x"), parse_text("x"), []) == []


def test_a_finite_sum_is_closed_only_in_place_of_something_harder():
    total, area = map(parse_text, ("Sum(k, (k, 1, n))", "Integral(x, (x, 0, n))"))
    assert closed_forms.is_closed(total, area) and not closed_forms.is_closed(total, total)


@pytest.mark.parametrize(("claim", "side"), [("{} == log(1 + g)", "right"), ("log(1 + g) == {}", "left")])
def test_a_refuted_closed_form_is_offered_the_derived_one(claim, side):
    [repair] = sc.check(
        claim.format("Expectation(log(1 + X))"), "X ~ Exponential(mean=g)", timeout=40
    ).repairs
    assert (repair.verdict, repair.change) == (
        "proved",
        f"with the {side} side `exp(1/g)*expint(1, 1/g)`, which is derived",
    )


@pytest.mark.parametrize(
    ("words", "status", "closed"),
    [
        (["--given", "a > 0"], 0, "1/a"),
        ([], 3, None),
        (["--given", "a >"], 2, None),
        (["--timeout", "0"], 2, None),
    ],
)
def test_the_command(words, status, closed):
    done = CliRunner().invoke(commands, ["derive", "Integral(exp(-a*x), (x, 0, oo))", "--json", *words])
    assert (done.exit_code, json.loads(done.stdout)["closed_form"]) == (status, closed)


def test_what_is_already_closed_is_bad_input():
    assert CliRunner().invoke(commands, ["derive", "x + 1"]).exit_code == 2


def test_in_a_proof_file_it_brings_its_claim(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text('import symcovert as sc\nmean = sc.derive("Expectation(X)", "X ~ Uniform(0, b)")\n')
    results = json.loads(CliRunner().invoke(commands, ["verify", str(path), "--json"]).stdout)["results"]
    assert [(result["id"], result["verdict"]) for result in results] == [("mean/closed-form", "proved")]
