"""Numeric code for cases, and for probabilities, means and optima."""

import math

import numpy as np
import pytest

import symcovert as sc
from symcovert.codegen.api import source
from tests.codegen.exporting import in_octave, in_python, needs_octave

XS = [-4, 0.5, 1, 2]
# A formula, its conditions, and its values at XS.
CASES = {
    "apart": ("Piecewise((log(x), x > 0), (sqrt(-x), True))", "", [2, -math.log(2), 0, math.log(2)]),
    "joined": ("Piecewise((1, x < 0 or x == 1), (2, not x >= 1 and x != 0), (3, True))", "", [1, 2, 1, 3]),
    "under": ("Integral(Piecewise((1, t < x), (0, True)), (t, 0, 3/2))", "", [0, 0.5, 1, 1.5]),
    "slope": ("Derivative(Piecewise((x^2, x < 3/4), (x, True)), x)", "", [-8, 1, 1, 1]),
    "chance": ("Probability(U + V < x)", "U, V ~ Uniform(0, 1)", [0, 0.125, 0.5, 1]),
    "least": ("Minimum((t - x)^2, (t, 0, 1))", "", [16, 0, 0, 1]),
}
CALLS = {name: (text, given, {"x": XS}) for name, (text, given, _) in CASES.items()}
VALUES = {name: pytest.approx(values, rel=1e-13) for name, (_, _, values) in CASES.items()}


def test_emit():
    assert {name: sc.emit(text, given)(**at) for name, (text, given, at) in CALLS.items()} == VALUES


def test_standalone_python():
    assert in_python(CALLS) == VALUES


@needs_octave
def test_standalone_matlab(tmp_path):
    assert in_octave(tmp_path, CALLS) == VALUES


def test_each_case_is_rewritten():
    tail = sc.emit("Piecewise((1 - exp(-x), x > 0), (0, True))")
    assert tail(x=[1e-30, -1]) == pytest.approx([1e-30, 0], rel=1e-14, abs=0)
    assert np.isnan(tail(x=np.nan))


def test_a_close_call_is_decided_exactly():
    below = np.nextafter(0.2, 0)  # the double 0.2 is above 1/5
    assert list(sc.emit("Piecewise((1, x + 1/10 <= 3/10), (0, True))")(x=[0.2, below])) == [0, 1]


def test_where_no_case_applies():
    text = "Piecewise((1, x > 0), (2, x < 0))"
    with pytest.raises(sc.InputError, match="no case applies"):
        sc.emit(text)(x=0)
    assert np.isnan(in_python({"f": (text, "", {"x": 0})})["f"])


def test_there_is_no_slope_where_cases_meet_at_an_angle():
    with pytest.raises(sc.InputError, match="slopes from the left and the right differ"):
        sc.emit("Derivative(Piecewise((x^2, x < 1), (x, True)), x)")(x=1)


def test_the_slope_of_a_sum_whose_cases_turn_with_its_index():
    slope = sc.emit("Derivative(Sum(Piecewise((a, k < a), (0, True)), (k, 0, n)), a)")
    assert slope(a=1.5, n=5) == 2
    with pytest.raises(sc.InputError):
        slope(a=2, n=5)


def test_an_optimum_with_no_closed_form_has_a_value_but_no_source():
    text = "Minimum(x*sin(x) - a*x, (x, 0, 10))"
    assert sc.emit(text, "a > 0")(a=1) == pytest.approx(10 * math.sin(10) - 10, rel=1e-13)
    with pytest.raises(sc.InputError, match="standalone code cannot compute"):
        source(text, "a > 0")
