"""The prover alone, with no numeric search before it, proves nothing false."""

from pathlib import Path

import pytest

from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.language.internals import internals
from symcovert.language.statements import Goal
from symcovert.numerics.search.counterexamples import search
from symcovert.prover.api import contradictory, prove
from symcovert.prover.kernel.goals import consequences, obligations
from tests.prover.setting import context_of, tree

ROWS = Path(__file__).with_name("false_claims.txt").read_text(encoding="utf-8").splitlines()[1:]


@pytest.mark.parametrize("row", ROWS)
def test_it_is_not_proved(row):
    statement, _, given = row.partition("|")
    assert not all(
        prove(goal, effort=0.5).proved for goal in internals(Claim("false", statement, given)).goals
    )


@pytest.mark.parametrize("given", ["x >= 1, x <= 1", "x > 0, x < 1", "x^2 == 2", "x < 0 or log(x) > 1"])
def test_conditions_that_a_point_meets_are_not_contradictory(given):
    assert not contradictory(context_of(given).hypotheses)


def test_a_shape_in_a_variable_that_an_equation_fixes_is_refused_as_vacuous():
    with pytest.raises(InputError, match="where="):
        Claim("vacuous", "Increasing(Q(eta), P)", "eta == P/s, P > 0, s > 0")


def test_a_trend_is_asked_of_two_points_that_both_meet_the_conditions():
    goal = Goal(tree("Decreasing(x_1/x, x)"), (tree("x > x_1"),))
    assert list(map(str, obligations(goal))) == [
        "x_1/x_2 < x_1/x given x > x_1, x_2 > x_1, x < x_2",
        "defined(x_1/x) given x > x_1",
    ]


@pytest.mark.parametrize(
    "shape", ["Increasing(x^3, x)", "Decreasing(-x, x)", "Convex(x^2, x)", "Concave(-x^2, x)"]
)
def test_what_a_true_shape_implies_is_true(shape):
    goals = [*consequences(Goal(tree(shape))), obligations(Goal(tree(shape)))[0]]
    assert {search(goal).status for goal in goals} == {"held"}
