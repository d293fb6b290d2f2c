"""A name for a formula does not make one symbol depend on another, and what supposes so is refused."""

import pytest

from symcovert import Claim, Derivation, Formula, InputError
from symcovert.checking.decide import decide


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


@pytest.mark.parametrize(
    "make",
    [
        lambda where: Claim("c", "Subs(f, P, 2) == 4", where=where),
        lambda where: Claim("c", "x > 0", ["x > Subs(Max(1, f) + P, P, 2)"], where=where),
        lambda where: Claim("c", "g == 4", where={**where, "g": "Subs(f, P, 2)"}),
        lambda where: Derivation("d", ["Subs(f, P, 2)", "4"], where=where),
        lambda where: Formula("h", "Subs(f, P, 2*a)", where=where),
    ],
)
def test_subs_on_a_named_part_is_refused(make):
    with pytest.raises(InputError, match="does not reach into the named part f"):
        make({"f": "P^2"})


@pytest.mark.parametrize("statement", ["Subs(Derivative(f, P), P, 2) == 4", "Subs(x^2, x, f) == P^4"])
def test_subs_beside_a_named_part_is_right(statement):
    assert decide(Claim("c", statement, where={"f": "P^2"})).verdict == "proved"
