"""A name for a formula does not make one symbol depend on another, and what supposes so is refused."""

import pytest

from symcovert import Claim, InputError


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("Increasing(Q(eta), P)", "eta == P/s, P > 0, s > 0"),
        ("Derivative(y, x) == 0", "y == x^2"),
        ("Derivative(exp(y), x) >= 0", "2*x == y"),
    ],
)
def test_a_tie_to_the_variable_is_refused(statement, given):
    with pytest.raises(InputError, match="use where="):
        Claim("tied", statement, given)


@pytest.mark.parametrize("given", ["x == 2*y", "y == 2", "x == y"])
def test_a_derivative_may_be_taken_at_a_point(given):
    assert len(Claim("point", "Derivative(x*y, x) == y", given).given) == 1
