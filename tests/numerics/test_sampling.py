import pytest

from symcovert.language.reading import read_conditions
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.toolbox.sampling import points_meeting
from tests.soundness.oracle import meets


def points(text, count=40):
    return points_meeting(Estimator(0), read_conditions(text), count=count)


@pytest.mark.parametrize(
    "text",
    [
        "100 < a < b < c < 100.001",
        "0 < eps < 1, N >= 1, 0 < P <= 2*Qinv((1 - eps)/2)/sqrt(N)",
        "x^2 + y^2 == 1",
        "x + y + z == 1, x > 0, y > 0, z > 0",
        "integer(n), integer(k), 0 <= k <= n",
        "integer(2*m), m > 0",
        "x < -5 or 7 < x < 7.001",
        "x^3 - x > 1000, x < 10.04",
        "not integer(x), log(x) < 0",
    ],
)
def test_points_meet_their_conditions(text):
    found = points(text)
    assert len(found) == 40
    assert all(meets(read_conditions(text), point) is not False for point in found)


@pytest.mark.parametrize(
    "text", ["x > 1, x < 1", "integer(n), 0 < n < 1", "x^2 < 0", "x < 0, log(x) < 1 or x > 0"]
)
def test_no_points_where_there_are_none(text):
    assert points(text) == []


def test_the_plainest_point_is_first_and_bounds_and_decades_are_reached():
    values = [point["x"].value for point in points("x >= 0", 150)]
    assert values[0] in (0, 1)
    assert 0 in values
    assert min(value for value in values if value) < 1e-4
    assert max(values) > 1e4
