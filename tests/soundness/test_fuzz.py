from collections import Counter
from random import Random

import pytest

from symcovert.language.claims import Claim
from symcovert.language.expr import num
from symcovert.numerics.findings import Counterexample, Finding
from symcovert.prover.outcome import Attempt
from tests.soundness import fuzz


def test_no_wrong_verdict():
    results = list(fuzz.run(0, range(120)))
    assert [complaint for _, complaint in results if complaint] == []
    counts = Counter(outcome for outcome, _ in results)
    assert counts["proved, mpmath agrees"] > 15
    assert counts["refuted, mpmath agrees"] > 30


@pytest.mark.parametrize(
    "statement", ["sqrt(x^2) == x", "x/x == 1", "Increasing(x^2, x)", "Integral(exp(-t), (t, 0, oo)) == 2"]
)
def test_the_judge_catches_a_wrong_proof(statement, monkeypatch):
    monkeypatch.setattr(fuzz, "prove", lambda goal, effort: Attempt(proved=True))
    monkeypatch.setattr(fuzz, "search", lambda goal, thorough: Finding("held"))
    assert fuzz.examine(Claim("false", statement)._goals[0], Random(0), False)[0] == "WRONG"


@pytest.mark.parametrize(("statement", "given"), [("exp(x) > x", ""), ("x > 2", "x > 3")])
def test_the_judge_catches_a_wrong_refutation(statement, given, monkeypatch):
    against = Counterexample({"x": num(1)}, "fails", "", certified=True)
    monkeypatch.setattr(fuzz, "prove", lambda goal, effort: Attempt(proved=False))
    monkeypatch.setattr(fuzz, "search", lambda goal, thorough: Finding("refuted", against))
    assert fuzz.examine(Claim("true", statement, given)._goals[0], Random(0), False)[0] == "WRONG"
