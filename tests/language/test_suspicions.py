"""Warnings about readings that are legal, but probably not meant."""

import json

import pytest
from click.testing import CliRunner

import symcovert as sc
from symcovert import formulas
from symcovert.checking.result import Evidence, Result, Verdict
from symcovert.cli import commands
from symcovert.language.suspicions import BUNDLED_FORMULAS


def warnings_of(claim):
    return Result(_internals=Evidence(claim), verdict=Verdict.UNKNOWN).warnings


@pytest.mark.parametrize(
    ("statement", "options", "words"),
    [
        ("Sum(gamma_k, (k, 1, n)) == n*gamma_k", {}, "gamma_k is one symbol"),
        ("Product(1 + g_b_i, (i, 1, 3)) > 0", {}, "`i` in the product"),
        ("Integral(h_t^2, (t, 0, 1)) >= 0", {}, "`t` in the integral"),
        ("Limit(a_n, n, oo) == 0", {}, "`n` in the limit"),
        ("Sum(h_ij, (i, 1, 2), (j, 1, 2)) > 0", {}, "h_ij is one symbol"),
        ("Sum(s, (k, 1, 3)) > 0", {"where": {"s": "P*g_k"}}, "g_k is one symbol"),
        ("x > 0", {"given": "x > Sum(a_k, (k, 1, 3))"}, "a_k is one symbol"),
        ("x > 0", {"assume": ["x > Sum(a_k, (k, 1, 3))"]}, "a_k is one symbol"),
        ("xi_averaged <= 1", {}, "xi_averaged is read as a plain symbol"),
        ("P < 1", {"given": "xi_exact >= 0.9"}, "xi_exact is read as a plain symbol"),
        ("Decreasing(outage, P)", {"given": "P > 0"}, "outage is read as a plain symbol"),
        ("xy <= x^2 + y^2", {}, "write x*y"),
        ("sin(2πx) <= x", {}, "write pi*x"),
        ("Limit(sin(pi*n), n, oo) == 0", {"given": "integer(n)"}, "does not reach into the limit"),
        ("e^x > 0", {}, "Euler's number"),
        ("2E-1 > E", {}, "read as one number"),
        ("2E3 > 0", {"given": "E3 > 0"}, "read as one number"),
        (f"{0.1 + 0.2}*x == 0.3*x", {}, "rounded float"),
    ],
)
def test_a_doubtful_reading_gets_one_warning(statement, options, words):
    [warning] = warnings_of(sc.Claim("c", statement, **options))
    assert words in warning


@pytest.mark.parametrize(
    ("statement", "options"),
    [
        ("Sum(gamma_k, (k, 1, 3)) == 6", {"where": {"gamma_k": "k"}}),
        ("Sum(k, (k, 1, n_k)) >= gamma_k", {}),
        ("Sum(P_max*m, (m, 1, 3)) > 0", {}),
        ("Integral(g_w*Omega_w, (g_w, 0, 1)) > 0", {}),
        ("xi_averaged <= 1", {"where": {"xi_averaged": formulas.xi_averaged}}),
        ("Limit(n/x, x, oo) == 0", {"given": "integer(n)"}),
        ("2^rate > 1", {"given": "rate > 0"}),
        ("mu + m + u > xy + x + y", {"given": "xy > 0"}),
        ("e^2 < 1e-3", {"given": "0 < e < 0.01"}),
        ("Within(Q(1), 0.15865525393145705, 1e-12)", {}),
    ],
)
def test_a_plain_reading_gets_none(statement, options):
    assert warnings_of(sc.Claim("c", statement, **options)) == ()


def test_every_bundled_formula_is_known():
    assert set(formulas.__all__) == BUNDLED_FORMULAS


def test_the_authors_own_formulas_are_known():
    snr = sc.Formula("gamma_b", "P*g")
    assert len(warnings_of(sc.Claim("c", "snr + gamma_b > 0"))) == 2
    assert warnings_of(sc.Claim("c", f"{snr} > 0")) == ()


def test_every_output_shows_a_warning_beside_a_proof(tmp_path):
    path = tmp_path / "claims.py"
    path.write_text('from symcovert import Claim\nc = Claim("c", "Sum(a_k, (k, 1, 3)) == 3*a_k")\n')

    def verify(*flags):
        run = CliRunner().invoke(commands, ["verify", str(path), *flags])
        assert run.exit_code == 0
        return run.stdout

    [result] = json.loads(verify("--json"))["results"]
    assert result["verdict"] == "proved"
    assert f"warning: {result['warnings'][0]}" in verify()
    for report in (tmp_path / "report.html", tmp_path / "report.tex"):
        assert "1 proved; 1 with warnings" in verify("--report", str(report))
        assert "is one symbol, which does not vary with" in report.read_text()
