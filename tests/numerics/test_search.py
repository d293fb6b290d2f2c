import pickle
import time
from pathlib import Path

import pytest

from symcovert.language.claims import Claim
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.certified.certifier import Certifier
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.outcomes import Outcome
from symcovert.numerics.rigorous.refutation import Counterexample, refute_at, refute_by_tie
from symcovert.numerics.rigorous.values import OutOfReach
from symcovert.numerics.search.counterexamples import search
from symcovert.numerics.search.trials import Trials
from symcovert.prover.api import closed_form
from tests.soundness.claims import TRUE_CLAIMS, read_claims
from tests.soundness.fuzz import judge_refutation

FALSE_CLAIMS = read_claims(Path(__file__).with_name("false_claims.txt"))
HIDDEN_PEAKS = read_claims(Path(__file__).with_name("hidden_peaks.txt"))


def goal(statement, given=""):
    [only] = internals(Claim("test", statement, given)).goals
    return only


@pytest.mark.parametrize(("statement", "given"), FALSE_CLAIMS)
def test_false_claims_are_refuted_where_mpmath_does_not_object(statement, given):
    against = search(goal(statement, given), thorough=True, closed_form=closed_form).counterexample
    assert against
    assert judge_refutation(goal(statement, given), against) is not False


@pytest.mark.parametrize(("statement", "given"), TRUE_CLAIMS + HIDDEN_PEAKS)
def test_true_claims_are_never_refuted_or_doubted(statement, given):
    finding = search(goal(statement, given))
    assert finding.counterexample is None
    assert "estimate suggests" not in finding.reason


@pytest.mark.parametrize(
    ("statement", "given", "point", "why"),
    [
        ("x/x == 1", "", "{'x': 0}", "undefined"),
        ("tan(x)*cos(x) == sin(x)", "", "{'x': pi/2}", "undefined"),
        ("x*log(x) > -1/E", "x > 0", "{'x': exp(-1)}", "fails"),
        ("1 - 2*exp(-10^12*(x - 1.234)^2) > 0", "", "{'x': 617/500}", "fails"),
        ("Integral(exp(t), (t, 0, x)) == exp(x)", "x > 0", "{'x': 1}", "fails"),
        ("Integral(exp(-x*t), (t, 0, oo)) == 2/x", "x > 0", "{'x': 1}", "fails"),
        ("Sum(1/k^x, (k, 1, oo)) > 1", "x > 0", "{'x': 1}", "divergent"),
        ("Increasing(Sum(1/(k - 3)^2, (k, 1, n)), n)", "integer(n), n >= 1", "{'n': 3}", "undefined"),
    ],
)
def test_the_counterexample_is_plain(statement, given, point, why):
    against = search(goal(statement, given), thorough=True).counterexample
    assert (str(against.point), against.why) == (point, why)


def test_sides_show_enough_digits_to_differ():
    against = search(goal("1 + 10^-19 == 1")).counterexample
    assert (against.left, against.right) == ("1.0000000000000000001", "1")


def test_a_shape_is_refuted_by_its_stops():
    against = search(goal("Convex(log(x), x)", "x > 0")).counterexample
    assert len(against.stops) == 3
    assert float(against.left) > float(against.right)


def test_an_estimate_never_refutes(monkeypatch):
    def give_up(*args):
        raise OutOfReach

    monkeypatch.setattr(Certifier, "integral", give_up)
    finding = search(goal("Integral(exp(-t), (t, 0, oo)) == 5"))
    assert (finding.status, finding.counterexample) == ("too-few", None)
    assert "estimate suggests" in finding.reason


@pytest.mark.parametrize(("value", "status"), [(1, "held"), (2, "refuted")])
def test_a_wrong_estimate_is_overruled(monkeypatch, value, status):
    right = Estimator.integral
    monkeypatch.setattr(Estimator, "integral", lambda *args: 2 * right(*args))
    assert (
        search(goal(f"Integral(exp(-t), (t, 0, oo)) == {value}*x", "x == 1"), thorough=True).status == status
    )


def test_a_condition_that_only_an_estimate_meets_gives_no_counterexample(monkeypatch):
    right = Estimator.integral
    monkeypatch.setattr(Estimator, "integral", lambda *args: 100 * right(*args))
    assert not search(
        goal("x > 2", "x > 0, Integral(x*exp(-t), (t, 0, oo)) > 2"), thorough=True
    ).counterexample


@pytest.mark.parametrize(
    ("statement", "given", "values", "refutes"),
    [
        ("x > 1", "x > 0", ["1/2"], True),
        ("x > 1", "x > 0", ["-1"], False),
        ("x > 1", "x > 0", ["2"], False),
        ("x > 1", "", ["log(-1)"], False),
        ("x > 1", "", ["-oo"], False),
        ("x > 1", "y > 0", ["0"], False),
        ("x > 2", "x^2 == 2", ["sqrt(2)"], True),
        ("x > 2", "x^2 == 2", ["sqrt(2) + 10^-200"], False),
        ("x > 2", "Integral(x*exp(-t), (t, 0, oo)) > 1", ["3/2"], True),
        ("x > 2", "Integral(x*exp(-t), (t, 0, oo)) > 1", ["1/2"], False),
        ("Increasing(x^2, x)", "", ["-2", "-1"], True),
        ("Increasing(x^2, x)", "x > -2", ["-2", "-1"], False),
        ("Increasing(x^2, x)", "", ["2", "1"], False),
        ("Increasing(x^2, x)", "", ["1", "1"], False),
    ],
)
def test_a_point_is_checked_whoever_offers_it(statement, given, values, refutes):
    point = dict(zip(["x", "x 2"], map(parse_text, values), strict=False))
    found = refute_at(goal(statement, given), point, Certifier(1e6, Guide()), 80)
    assert isinstance(found, Counterexample) == refutes


@pytest.mark.parametrize(
    ("statement", "given", "refutes"), [("x < 1", "", True), ("x <= 1", "", False), ("x < 1", "x < 1", False)]
)
def test_equal_sides_refute_only_a_strict_relation_within_its_conditions(statement, given, refutes):
    point = {"x": parse_text("1")}
    found = refute_by_tie(goal(statement, given), point, Certifier(1e6, Guide()), 80, lambda _: True)
    assert bool(found) == refutes


def test_a_fault_in_the_search_refutes_nothing(monkeypatch):
    monkeypatch.setattr(Trials, "outcome", lambda *args: Outcome("fails", bits=64))
    assert not search(goal("x^2 >= 0"), thorough=True).counterexample


def test_what_held_is_reported_the_same_each_time():
    tested = goal("log(1 + x) < x", "1/2 <= x <= 4")
    finding = search(tested, thorough=True)
    assert finding == search(tested, thorough=True) == pickle.loads(pickle.dumps(finding))
    assert (finding.status, finding.ranges) == ("held", {"x": (0.5, 4.0)})
    assert finding.margin == pytest.approx(0.18907, rel=1e-3)


@pytest.mark.parametrize(
    ("statement", "given", "status"),
    [
        ("x > 0", "x > 1, x < 0", "no-points"),
        ("lowergamma(s, 1) < 0", "-1 < s < 0", "too-few"),
        ("Limit(1/x, x, oo) == oo", "", "refuted"),
        ("Limit(log(x), x, oo) == oo", "", "held"),
        ("Limit(log(x)^a, x, oo) == oo", "a >= 0", "refuted"),
        ("Limit(Max(x*sin(x), 1), x, oo) == oo", "", "refuted"),
        ("Limit(-x, x, oo) == oo", "", "refuted"),
        ("Limit(x, x, oo) + 1 == oo", "", "too-few"),
        ("Sum(1/k, (k, 1, oo)) == oo", "", "held"),
        ("Limit(uppergamma(N, N*t)/gamma(N), N, oo) == 0", "1 < t < 1 + 10^-40", "held"),
        ("Integral(exp(-x^2), (x, a, b)) > 0", "a <= b", "refuted"),
        ("Sum(exp(-k)/(k - 1e9*a)^2, (k, 0, oo)) > 0", "1 <= a <= 2", "refuted"),
        ("k*(k - 1) == 0", "integer(k), 0 <= k <= 1", "held"),
    ],
)
def test_status(statement, given, status):
    assert search(goal(statement, given), thorough=True).status == status


def test_no_point_is_begun_after_the_deadline():
    assert search(goal("x > 0"), deadline=time.monotonic() - 1).tried == 0


def test_a_tie_refutes_only_if_it_is_proved():
    tie = goal("besseli(1/2, 1) < sqrt(2/pi)*sinh(1)")
    assert search(tie, thorough=True, proves=lambda _: False).status == "too-few"
    assert search(tie, thorough=True, proves=lambda _: True).status == "refuted"


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("sqrt(pi)/2 - 1/sqrt(4/pi)", "0"),
        ("exp(2)*uppergamma(3, 2)", "10"),
        ("Q(Qinv(1/10))", "1/10"),
        ("sin(7*pi/6) + cos(pi/4)^2", "0"),
        ("(1 + sqrt(2))*(1 - sqrt(2))", "-1"),
        ("0*log(-1)", "0*log(-1)"),
        ("1 + exp(-1000)", "1 + exp(-1000)"),
    ],
)
def test_folding(text, folded):
    assert str(fold(parse_text(text), Evaluator(1e6))) == folded
