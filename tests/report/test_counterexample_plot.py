import math

import pytest

from symcovert import Claim, check
from symcovert.checking.result import Evidence, Result, Verdict
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.report.counterexample_plot import plot_counterexample
from symcovert.report.slices import best_slice


def point(**values):
    return {name: parse_text(value) for name, value in values.items()}


def through(statement, given=(), **values):
    return best_slice(internals(Claim("c", statement, given)).goals[0], point(**values), [])


def test_the_curves_are_the_two_sides():
    line = through("x^2 <= sin(x)", x="1")
    assert len(line.samples) > 100
    for x, sample in line.samples.items():
        assert (sample.left, sample.right) == pytest.approx((x * x, math.sin(x)))
        assert sample.fails == (x * x > math.sin(x))


def test_it_varies_the_symbol_along_which_the_claim_starts_to_fail():
    assert through("a*b <= a", "a > 0, b > 0", a="1", b="2").name == "b"


def test_it_looks_over_decades_for_a_far_crossing():
    line = through("x < 1", "x > 0", x="1000")
    assert line.logarithmic and min(line.samples) < 1


def test_an_integer_takes_whole_values_and_conditions_are_marked():
    line = through("Sum(k, (k, 1, n)) < 2*n", "integer(n), n >= 1", n="3")
    assert all(n == int(n) and sample.allowed == (n >= 1) for n, sample in line.samples.items())


def test_a_gap_below_rounding_keeps_its_sign():
    assert through("1 + 1e-30*x <= 1", x="1").samples[1].difference == pytest.approx(1e-30, abs=0)


def test_underflow_is_not_shown_as_failure():
    assert not any(s.fails for x, s in through("(x - 800)*exp(-x) > 0", x="799").samples.items() if x > 800)


@pytest.mark.parametrize(
    ("statement", "at"),
    [
        ("exp(x) < 0", {"x": "600"}),
        ("-exp(x) > x", {"x": "300"}),
        ("x < 0", {"x": "1e-400"}),
        ("x/x == 1", {"x": "0"}),
        ("x + y < 1", {"x": "sqrt(2)", "y": "pi"}),
        ("Convex(Q(x), x)", {"x": "-2"}),
        ("pi < 3.14", {}),
    ],
)
def test_awkward_points_are_drawn(statement, at):
    result = Result(_internals=Evidence(Claim("c", statement), point=point(**at)), verdict=Verdict.REFUTED)
    assert b"<svg" in plot_counterexample(result).svg


def test_there_is_no_plot_of_what_has_no_value():
    result = Result(_internals=Evidence(Claim("c", "1/0 == log(-1)"), point={}), verdict=Verdict.REFUTED)
    assert plot_counterexample(result) is None


def test_a_probability_is_drawn_as_what_it_equals():
    result = check("Probability(X < t*Y) == 1/(1 + t)", "t > 0, X, Y ~ Exponential(mean=1)")
    line = best_slice(internals(result).plain, internals(result).point, [])
    drawn = {t: sample.left for t, sample in line.samples.items() if t > 0}
    assert len(drawn) > 50
    assert drawn == pytest.approx({t: t / (1 + t) for t in drawn})
