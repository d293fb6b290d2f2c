import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import flint
import mpmath
import pytest
import sympy

import symcovert as sc
from symcovert.checking.api import check_claims
from symcovert.checking.pool import Pool
from symcovert.language.claims import keep_faults

TRUE, FALSE = "(x + 1)^2 == x^2 + 2x + 1", "(x + 1)^2 == x^2 + 1"


def test_a_proof():
    result = sc.check(TRUE)
    assert (result.verdict, result.counterexample) == ("proved", None)
    assert result.steps[0].depth == 0
    assert f"(1) {result.steps[0].statement}" in result.explain()


def test_a_counterexample_is_exact_and_breaks_the_claim():
    x = sympy.Symbol("x", positive=True)
    result = sc.check(x**2 >= x)
    value = result.counterexample["x"]
    assert (result.verdict, result.certified, result.given) == ("refuted", True, ["x > 0"])
    assert value.is_Rational and 0 < value < 1
    assert [float(side) for side in result.sides] == pytest.approx([value**2, value], rel=1e-4)


def test_a_result_has_no_truth_value():
    with pytest.raises(TypeError, match='verdict == "proved"'):
        bool(sc.check(TRUE))


def test_a_notebook_shows_the_evidence():
    formula, evidence = sc.check(FALSE)._repr_markdown_().split("\n\n")
    assert formula.startswith("$") and r"\textbf{refuted}" in formula
    assert evidence.startswith("    fails at x =")


@pytest.mark.parametrize(
    ("statement", "options", "message"),
    [
        ("1 == 2", {"given": ["x > 1", "x < 0"]}, "contradict each other"),
        (TRUE, {"timeout": 0}, "timeout must be"),
        (TRUE, {"timeout": float("nan")}, "timeout must be"),
        (TRUE, {"timeout": "10"}, "timeout must be"),
        (sc.Claim("c", TRUE), {"given": "x > 0"}, "its own conditions"),
        (sc.Derivation("d", ["x", "x"]), {}, "each link"),
    ],
)
def test_bad_input(statement, options, message):
    with pytest.raises(sc.InputError, match=message):
        sc.check(statement, **options)


def test_a_claim_falls_with_those_it_uses():
    sound, unsound = sc.Claim("sound", TRUE), sc.Claim("unsound", FALSE)
    standing = sc.Claim("standing", TRUE, uses=[sound])
    fallen = sc.Claim("fallen", TRUE, uses=[sound, unsound])
    results = check_claims([sc.Claim("above", TRUE, uses=[fallen]), fallen, standing])
    assert [(r.id, r.verdict, r.reason) for r in results] == [
        ("above", "tested", "It uses fallen, which is tested."),
        ("fallen", "tested", "It uses unsound, which is refuted."),
        ("standing", "proved", ""),
    ]


def test_an_assumption_stays_visible_in_all_that_rests_on_it():
    lemma = sc.Claim("lemma", TRUE, assume=["exp(y) > y"])
    result = sc.check(TRUE, uses=[lemma])
    assert (result.verdict, result.assumed) == ("proved", ("exp(y) > y",))
    assert "ASSUMING exp(y) > y" in repr(result)


def test_a_bad_claim_does_not_stop_the_others():
    with keep_faults():
        bad = sc.Claim("bad", "x >")
    arrived = []
    claims = [bad, sc.Claim("user", TRUE, uses=[bad]), sc.Derivation("d", ["x + x", "2x", "3x"])]
    results = check_claims(claims, jobs=1, on_result=arrived.append)
    assert [result.verdict for result in results] == ["unknown", "tested", "proved", "refuted"]
    assert "column 4" in results[0].error
    assert set(arrived) == set(results)


def test_time_that_runs_out_is_unknown_and_says_what_to_try():
    result = sc.check("Sum(besselk(k/7, x)*sin(k)/gamma(k + x), (k, 1, 10^9)) > 0", "x > 0", timeout=0.001)
    assert result.verdict == "unknown"
    assert "Try " in result.reason


def test_a_worker_that_dies_costs_one_unknown(monkeypatch):
    start = Pool.start

    def start_and_kill_one(pool, claim, *rest):
        start(pool, claim, *((sys.exit, 60) if claim.id == "doomed" else rest))

    monkeypatch.setattr(Pool, "start", start_and_kill_one)
    doomed, spared = check_claims([sc.Claim("doomed", TRUE), sc.Claim("spared", TRUE)], jobs=1)
    assert (doomed.verdict, spared.verdict) == ("unknown", "proved")
    assert "worker process died" in doomed.reason


def test_threads_each_get_their_own_answer_and_keep_their_precision():
    with mpmath.workdps(7), flint.ctx.workprec(20), ThreadPoolExecutor(3) as threads:
        verdicts = [result.verdict for result in threads.map(sc.check, [TRUE, FALSE] * 4)]
        assert (mpmath.mp.dps, flint.ctx.prec) == (7, 20)
    assert verdicts == ["proved", "refuted"] * 4


def run_script(folder, text):
    (folder / "script.py").write_text(text)
    env = {**os.environ, "PYTHONPATH": str(Path(sc.__file__).parents[1])}
    done = subprocess.run(
        [sys.executable, "-W", "error", "script.py"], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.stderr == ""
    return done.stdout.split()


def test_a_plain_script_needs_no_main_guard_and_no_heavy_import(tmp_path):
    (tmp_path / "flint.py").write_text("raise RuntimeError('a file of the user, in the way')")
    script = f"""import sys, symcovert
print("once", symcovert.check("{TRUE}").verdict)
print(*{{"sympy", "numpy", "scipy", "mpmath"}} & set(sys.modules))"""
    assert run_script(tmp_path, script) == ["once", "proved"]


def test_check_works_in_the_children_of_multiprocessing(tmp_path):
    script = f"""import multiprocessing, symcovert
if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(symcovert.check, ["{FALSE}"]).verdict)"""
    assert run_script(tmp_path, script) == ["refuted"]
