"""The remainder of each expansion, over its error term, stays bounded as the variable nears the point."""

from fractions import Fraction

import pytest

from symcovert.language.expr import ZERO, call, infinite_sign, num, substitute
from symcovert.numerics.rigorous.enclosure import enclose
from symcovert.prover.facts.expansions import EXPANSIONS
from symcovert.prover.facts.record import Expansion
from tests.prover.tables import all_facts, domain_of, grid_points, label

# Each rung doubles the logarithm of the last, so a missing factor of a logarithm doubles the ratio.
RUNGS = [2**3, 2**4, 2**5, 2**8, 2**16, 2**32, 2**64]
SPREAD = [Fraction(1), Fraction(9, 8), Fraction(5, 4)]  # so that no zero of an oscillation hides it
GROWTH = 1.4


def place(expansion, rung, side):
    if infinite_sign(expansion.point):
        return num(infinite_sign(expansion.point) * rung)
    return expansion.point + num(side / Fraction(rung))


def size_of_ratio(expansion, point):
    """The remainder over the error term, as a ball. None where Arb cannot resolve the remainder."""
    left, right = (substitute(side, point) for side in expansion.statement.args)
    if expansion.error == ZERO:
        gap = enclose(call("Abs", left - right), {}, 500)
        return gap if gap is None or gap > 0 else gap.mid() * 0
    ratio = call("Abs", (left - right) / substitute(expansion.error, point))
    for bits in (128, 400, 1300):
        if (size := enclose(ratio, {}, bits)) is not None and size.rad() < 1e-3 * max(size.mid(), 1e-9):
            return size.mid() + 1e-9
    return None


def is_bounded(expansion, parameters, side):
    sizes = []
    for rung in RUNGS:
        points = [{**parameters, expansion.moving: place(expansion, rung * s, side)} for s in SPREAD]
        found = [size_of_ratio(expansion, point) for point in points]
        if any(size is None for size in found):
            break
        sizes.append(max(found))
    assert len(sizes) >= 3, f"it cannot be evaluated for {parameters}"
    if expansion.error == ZERO:
        return all(size == 0 for size in sizes)
    return sizes[-1] < GROWTH * max(sizes[-3:-1])


def fault_in(expansion):
    """Parameters at which it fails, or None. It is tried from each side on which it claims to hold."""
    left = expansion.statement.args[0]
    tried = 0
    for side in (1,) if infinite_sign(expansion.point) else (1, -1):
        nearby = {expansion.moving: place(expansion, Fraction(701, 7), side)}
        conditions = [substitute(condition, nearby) for condition in (*expansion.given, *domain_of(left))]
        for parameters in grid_points(left.free - {expansion.moving}, conditions, 20):
            tried += 1
            if not is_bounded(expansion, parameters, side):
                return side, parameters
    return None if tried else "no parameters meet its conditions"


@pytest.mark.parametrize("expansion", [f for f in all_facts() if isinstance(f, Expansion)], ids=label)
def test_the_remainder_is_within_the_error_term(expansion):
    assert fault_in(expansion) is None


@pytest.mark.parametrize(
    ("text", "at", "within", "conditions"),
    [
        ("Q(x) == exp(-x^2/2)/sqrt(2*pi)*(1/x - 1/x^3 + 2/x^5)", "oo", "exp(-x^2/2)/x^7", ""),
        ("besselk(1, x) == 1/x", "0", "x", ""),
        ("besselk(n, x) == gamma(n)/2*(2/x)^n", "0", "x^(2 - n)*log(x)", "n > 0"),
        ("uppergamma(s, x) == 0", "0", "x^s", "s <= 0"),
        ("LambertW(x) == log(x)", "oo", "1/sqrt(log(x))", ""),
        ("besselj(n, x) == 0", "oo", "1/x", ""),
        ("atan(x) == pi/2 - atan(1/x)", "-oo", "0", ""),
        ("Ei(x) == EulerGamma + log(Abs(x)) + Abs(x)", "0", "x^2", ""),
    ],
)
def test_a_wrong_expansion_would_be_caught(text, at, within, conditions):
    assert fault_in(Expansion("planted", "", text, conditions, at=at, within=within)) is not None


@pytest.mark.parametrize("head", EXPANSIONS)
def test_an_expansion_has_a_shape_that_the_expander_understands(head):
    for expansion in EXPANSIONS[head]:
        left, right = expansion.statement.args
        assert left.head == head
        assert left.args.count(expansion.variable) == 1
        assert right.free | expansion.error.free <= left.free
