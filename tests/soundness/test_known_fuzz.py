"""A short stretch of the fuzzer of known answers, and that it reports each kind of fault."""

import os
import signal
from types import SimpleNamespace

import pytest

import symcovert
from tests.soundness.known import trial, workers
from tests.soundness.known.cases import ClaimCase, ValueCase
from tests.soundness.known.families import FAMILIES, SHARES, draw
from tests.soundness.known.runner import main, warm_up


def answer(monkeypatch, verdict, reason=""):
    warm_up()
    result = SimpleNamespace(verdict=verdict, reason=reason, error=None, sides=None)
    monkeypatch.setattr(trial, "decide", lambda claim: result)


@pytest.mark.parametrize("name", FAMILIES)
def test_no_wrong_verdict_or_value(name):
    assert main(["--family", name, "--claims", str(SHARES[FAMILIES[name]] // 2 + 1), "--seconds", "0.5"]) == 0


def test_the_cases_reach_verdicts():
    cases = [draw(0, number, ["shifted"])[1] for number in range(25)]
    outcomes = [trial.attempt(case)[0] for case in cases if not getattr(case, "given", "")]
    assert {"proved", "refuted", "right"} <= set(outcomes)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_has_true_and_false_claims_that_can_be_read(name):
    claims = [case for number in range(40) if isinstance(case := draw(0, number, [name])[1], ClaimCase)]
    assert {case.truth for case in claims} == {True, False}
    for case in claims:
        if case.notation != "sympy" and name != "spellings":  # those may be refused
            symcovert.Claim(
                "read", trial.READERS[case.notation](case.statement), case.given, where=case.where
            )


@pytest.mark.parametrize("verdict", ["proved", "refuted"])
def test_a_wrong_verdict_fails_the_run_and_can_be_repeated(verdict, monkeypatch, capsys):
    answer(monkeypatch, verdict)
    assert main(["--claims", "12", "--jobs", "2", "--family", "lone_points", "--family", "disjunctions"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("WRONG")
    assert lines[1].split()[0] == str(verdict == "refuted")
    assert main(lines[3].split()[3:]) == 1
    assert capsys.readouterr().out.splitlines()[:4] == lines[:4]


@pytest.mark.parametrize(
    ("reason", "outcome"),
    [("The prover hit a bug in symcovert", "CRASH"), ("BUG IN SYMCOVERT: both", "WRONG"), ("", "unknown")],
)
def test_a_fault_that_symcovert_only_remarks_on_is_a_fault(reason, outcome, monkeypatch):
    answer(monkeypatch, "unknown", reason)
    assert trial.attempt(ClaimCase("1 < 2", True))[0] == outcome


@pytest.mark.parametrize(
    ("formula", "value", "outcome"),
    [
        ("sqrt(2)", "sqrt(2)*(1 + 1/10^16)", "right"),
        ("sqrt(2)", "sqrt(2)*(1 + 1/10^13)", "WRONG"),
        ("1/10^50", "0", "WRONG"),
        ("sqrt(2)", None, "WRONG"),
        ("log(0)", None, "right"),
        ("log(0)", "1", "refused"),
    ],
)
def test_a_value_is_right_to_its_digits_or_refused(formula, value, outcome):
    assert trial.attempt(ValueCase(formula, value, 15))[0] == outcome


def test_an_exception_is_a_crash(monkeypatch):
    monkeypatch.setattr(trial, "decide", lambda claim: 1 / 0)
    outcome, details = trial.attempt(ClaimCase("1 < 2", True))
    assert (outcome, details.splitlines()[-1]) == ("CRASH", "ZeroDivisionError: division by zero")


def misbehave(job):
    if job == "dies":
        os._exit(3)
    if job == "cannot be interrupted":
        signal.signal(signal.SIGPROF, signal.SIG_IGN)
    while job != "ends":
        pass
    return "right", ""


def test_a_job_that_dies_or_never_ends_is_reported_and_the_rest_still_run(monkeypatch):
    monkeypatch.setattr(workers, "GRACE", 0.3)
    expected = {"dies": "CRASH", "cannot be interrupted": "HANG", "loops": "cut", "ends": "right"}
    assert {job: outcome for job, outcome, *_ in workers.outcomes(misbehave, expected, 1, 0.1)} == expected
