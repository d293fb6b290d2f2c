import math

import numpy as np
import pytest
from hypothesis import find, given, settings

import symcovert as sc
from symcovert.codegen.points import sample_points
from symcovert.language.reading import read_conditions
from symcovert.testing import points


def drawn(strategy, count=300):
    """Hypothesis's health checks stay on, so heavy filtering fails here."""
    found = []
    settings(max_examples=count, database=None, derandomize=True, deadline=None)(
        given(strategy)(lambda point: found.append(point))
    )()
    return found


def test_values_are_spread_over_the_decades():
    exponents = [math.log10(point["x"]) for point in drawn(points("x > 0", decades=12), 600)]
    assert min(np.histogram(exponents, bins=range(-12, 13, 3))[0]) > 25


def test_both_ends_of_a_range_are_approached():
    values = [point["p"] for point in drawn(points("0 < p < 1"))]
    assert 0 < min(values) < 1e-5
    assert 1 - 1e-5 < max(values) < 1


def test_closed_bounds_and_zero_turn_up():
    found = drawn(points("2 <= x <= 3", symbols="y"))
    assert {2, 3} <= {point["x"] for point in found}
    assert {int(np.sign(point["y"])) for point in found} == {-1, 0, 1}


CASES = [
    ("integer(n), integer(k), 0 <= k <= n, n >= 1", lambda n, k: type(n) is type(k) is int and 0 <= k <= n),
    ("0 < a < b < c < d < 1/1000", lambda a, b, c, d: 0 < a < b < c < d < 1e-3),
    ("rho > 1, s > 0, 0 < P < s*(rho - 1/rho)", lambda rho, s, P: 0 < P < s * (rho - 1 / rho)),
    ("a, b > 0, a + b == 1", lambda a, b: min(a, b) > 0 and math.isclose(a + b, 1)),
    ("x^2 + y^2 < 1", lambda x, y: x * x + y * y < 1),
    ("x < -1 or x > 5", lambda x: x < -1 or x > 5),
    ("Q(x) < eps, 0 < eps < 1", lambda x, eps: math.erfc(x / math.sqrt(2)) / 2 < eps),
    ("x > 10^30, y < -x", lambda x, y: y < -x < -1e30),
    ("a != b, integer(a), integer(b), 1 <= a <= 2, 1 <= b <= 2", lambda a, b: a + b == 3),
]


@pytest.mark.parametrize(("conditions", "holds"), CASES)
def test_conditions_are_met(conditions, holds):
    found = drawn(points(conditions), 60)
    assert len(found) > 1
    assert all(holds(**point) for point in found)


@pytest.mark.parametrize("conditions", [conditions for conditions, _ in CASES[:4]])
def test_linked_bounds_leave_few_dead_ends(conditions):
    assert len(sample_points(read_conditions(conditions), (), 100, 6)) > 75


def test_a_formula_gives_its_domain():
    for point in drawn(points(sc.formulas.rate), 20):
        assert tuple(point) == sc.formulas.rate.arguments
        assert sc.formulas.rate(**point) > 0


def test_a_failure_shrinks_to_round_numbers():
    options = settings(database=None, derandomize=True)
    assert find(points("x, y > 0"), lambda point: point["x"] >= 1000, settings=options) == {"x": 1000, "y": 1}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"given": "x > 1, x < 0"}, "found no point"),
        ({"given": "integer(n), 0 < n < 1"}, "found no point"),
        ({"given": "x + 1"}, "not a condition"),
        ({"decades": 0}, "decades must"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(sc.InputError, match=message):
        points(**options)
