"""`symcovert emit` and `symcovert fuzz`."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from symcovert.cli import commands

FORMULAS = """
import symcovert as sc

half = sc.Formula("half", "x/2", "x > 0", definition="2*half == x")
third = sc.Formula("third", "x/3", "x > 0", definition="2*third == x")
bare = sc.Formula("bare", "1 - exp(-x)", "x > 0")
"""
CHANCE = """
import symcovert as sc

tail = sc.Formula("tail", "exp(-1/a)", "X ~ Exponential(mean=a)", definition="Probability(X > 1)")
spread = sc.Formula("spread", "a^2", "X ~ Exponential(mean=a)", definition="Variance(X)")
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(FORMULAS)
    Path("impossible.py").write_text("import symcovert\nf = symcovert.Formula('f', 'x', '1 < x < 0')")
    Path("empty.py").write_text("")


def run(*words):
    return CliRunner().invoke(commands, words, catch_exceptions=False)


def test_fuzz_reports_each_formula_and_leaves_nothing_behind():
    done = run("fuzz", "mine.py", "rate", "--examples", "5")
    assert done.exit_code == 1
    assert "passed  rate, against the root of its equation" in done.output
    assert "at x = 1.0 it gives 0.3333333333333333, but the reference is 0.5" in done.output
    assert "as it has no definition" in done.output
    assert "3 passed, 1 failed (seed 0)" in done.output
    assert not Path(".hypothesis").exists()


def test_fuzz_names_a_probability_or_a_mean_as_its_reference():
    Path("chance.py").write_text(CHANCE)
    done = run("fuzz", "chance.py", "--examples", "3")
    assert "passed  tail, against its probability" in done.output
    assert "passed  spread, against its mean" in done.output


def test_fuzz_json():
    done = run("fuzz", "mine.py", "-k", "half", "--examples", "7", "--seed", "3", "--json")
    report = json.loads(done.stdout)
    [result] = report.pop("results")
    assert (done.exit_code, report) == (0, {"schema": 1, "seed": 3, "errors": []})
    assert result.pop("worst").keys() == {"at", "computed", "expected", "error", "raised"}
    assert (result.pop("points"), result.pop("reason")) == (7, None)
    assert result == {"name": "half", "status": "passed", "reference": "root", "skipped": 0, "failure": None}


def test_fuzz_that_runs_out_of_time_is_unknown():
    done = run("fuzz", "xi_exact", "--timeout", "0.2")
    assert done.exit_code == 3
    assert "time limit" in done.output


def test_emit_prints_code_that_runs():
    namespace = {}
    exec(run("emit", "-exp(-x*y) + 1", "--given", "x > 0", "--arguments", "y, x").stdout, namespace)
    assert namespace["f"](-1e-20, 2) == -2e-20


def test_emit_names_matlab_after_its_file():
    assert run("emit", "mine.py:bare", "--out", "my_outage.m").exit_code == 0
    assert Path("my_outage.m").read_text().startswith("function value = my_outage(x)\n%MY_OUTAGE")


def test_emit_json():
    report = json.loads(run("emit", "mine.py:half", "--json").stdout)
    assert "def half(x):" in report.pop("source")
    assert report == {"schema": 1, "name": "half", "language": "python"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["fuzz", "missing.py"], "no such file"),
        (["fuzz", "empty.py"], "no Formula or Model in empty.py"),
        (["fuzz", "mine.py", "-k", "zebra"], "'zebra' in its name"),
        (["fuzz", "impossible.py"], "found no point that meets"),
        (["fuzz", "--examples", "0"], "--examples"),
        (["emit", "xi_avergaed"], "the names are outage"),
        (["emit", "mine.py"], "one of half, third, bare"),
        (["emit", "empty.py"], "holds no Formula"),
        (["emit", "1 +"], "column"),
        (["emit", "x", "--out", "my-function.m"], "cannot name"),
        (["emit", "x", "--out", "nowhere/f.py"], "nowhere"),
    ],
)
def test_bad_input(words, message):
    done = run(*words)
    assert done.exit_code == 2
    assert message in done.output
