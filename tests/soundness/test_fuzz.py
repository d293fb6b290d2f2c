from collections import Counter
from random import Random

import pytest

from symcovert.language.claims import Claim
from symcovert.language.expr import num
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.numerics.rigorous.refutation import Counterexample
from symcovert.numerics.search.findings import Finding
from symcovert.prover.outcome import Attempt
from tests.soundness import fuzz
from tests.soundness.oracle import truth_at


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
    assert fuzz.examine(internals(Claim("false", statement)).goals[0], Random(0), False)[0] == "WRONG"


@pytest.mark.parametrize(("statement", "given"), [("exp(x) > x", ""), ("x > 2", "x > 3")])
def test_the_judge_catches_a_wrong_refutation(statement, given, monkeypatch):
    against = Counterexample({"x": num(1)}, "fails", "")
    monkeypatch.setattr(fuzz, "prove", lambda goal, effort: Attempt(proved=False))
    monkeypatch.setattr(fuzz, "search", lambda goal, thorough: Finding("refuted", against))
    assert fuzz.examine(internals(Claim("true", statement, given)).goals[0], Random(0), False)[0] == "WRONG"


@pytest.mark.parametrize(
    ("statement", "truth"),
    [
        ("Limit(tanh(1000 - log(x)), x, oo) == -1", True),
        ("Limit(tanh(1000 - log(x)), x, oo) == 1", False),
        ("Limit(Q(log(log(log(x))) - 50) + x*sin(1/x), x, oo) == 1", True),
        ("Limit(erf(log(1/(x - 3)) - 10^9), x, 3) < 0", False),
        ("Limit(Max(0, x^(1/1000) - 50), x, oo) == oo", True),
        ("Limit(atan(x), x, oo) == oo", False),
        ("Limit(log(x), x, 0) == 0", False),
        ("Limit(exp(-x)*tan(x), x, oo) == 0", False),
        ("Limit(sin(x)/x + 1, x, oo) == 1", True),
        ("Limit(log(x)*(1 - tanh(1000 - log(x)))/log(x), x, oo) == 0", None),
    ],
)
def test_the_judge_is_not_misled_by_limits_that_turn_late(statement, truth):
    assert truth_at(parse_text(statement), [{}]) is truth


def test_the_judge_adds_on_past_a_run_of_zeros():
    claim = parse_text("Sum(Max(0, 5 - Abs(k - 500)), (k, 0, oo)) < 24")
    assert truth_at(claim, [{}], careful=True) is False
