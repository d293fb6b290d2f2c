"""A short stretch of the fuzzer of chance, and that its judge can fail."""

from collections import Counter
from random import Random

import pytest

from symcovert.language.claims import Claim
from symcovert.language.internals import internals
from symcovert.numerics.rigorous.refutation import Counterexample
from symcovert.numerics.search.findings import Finding
from symcovert.prover.outcome import Attempt
from tests.soundness import chance

XY = "X, Y ~ Exponential(mean=1)"


def outcome(statement, given, monkeypatch, against=None):
    monkeypatch.setattr(chance, "prove", lambda goal, effort: Attempt(proved=against is None))
    monkeypatch.setattr(chance, "search", lambda goal, closed_form: Finding("held", against))
    return chance.examine(internals(Claim("c", statement, given)).goals[0], Random(0), with_kernel=False)[0]


def test_no_wrong_verdict():
    results = list(chance.run(0, range(14)))
    assert [complaint for _, complaint in results if complaint] == []
    counts = Counter(outcome for outcome, _ in results)
    assert counts["proved, simulation agrees"] > 2
    assert counts["refuted, simulation agrees"] > 2


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("Probability(X < t*Y) == 1/(1 + t)", f"t > 0, {XY}"),
        ("Probability(X > 1 and X > Y) == 1/(2*E)", XY),
        ("Probability(K <= 1) == exp(-1)", "K ~ Poisson(1)"),
        ("Expectation(Max(X[k], (k, 1, 3))) == 7/4", "X[k] ~ Exponential(mean=1)"),
        ("Limit(Probability(K + 1/r <= 1), r, oo) == 2/E", "K ~ Poisson(1)"),
        ("Expectation(Probability(X < Y, X ~ Exponential(mean=1))^2) == 1/4", XY),
        ("Variance(Abs(h + h)^2) == 4", "h ~ ComplexNormal(variance=1)"),
        ("Minimum(Probability(X > u) + Probability(X + 1 < u), (u, 0, oo)) == 1 - 1/E", XY),
    ],
)
def test_the_judge_catches_a_wrong_proof(statement, given, monkeypatch):
    assert outcome(statement, given, monkeypatch) == "WRONG"


def test_the_judge_sees_a_jump_at_the_end_of_a_range(monkeypatch):
    statement = "Minimum(Probability(Max(X, 2) > u), (u, 1, 2)) == exp(-2)"
    assert outcome(statement, XY, monkeypatch) == "proved, simulation agrees"


@pytest.mark.parametrize(("why", "left"), [("fails", "0.45"), ("undefined", "")])
def test_the_judge_catches_a_wrong_refutation(why, left, monkeypatch):
    against = Counterexample({}, why, "", left=left, right="0.5")
    assert outcome("Probability(X < Y) == 1/2", XY, monkeypatch, against) == "WRONG"
