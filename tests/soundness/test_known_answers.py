"""The generators' answers are right, by mpmath and SymPy, and every route keeps a claim's meaning."""

import operator
from fractions import Fraction
from random import Random

import pytest
import sympy

import symcovert
from tests.soundness.known import readings
from tests.soundness.known.cases import ROUTES, ClaimCase, Quantity, claim_about
from tests.soundness.known.families import FAMILIES
from tests.soundness.known.notation import build_sympy, mp, number, put
from tests.soundness.known.trial import READERS

MEASURED = [name for name, generator in FAMILIES.items() if isinstance(generator(Random(0)), Quantity)]
COMPARE = {"==": operator.eq, "!=": operator.ne, "<": operator.lt}
COMPARE |= {"<=": operator.le, ">": operator.gt, ">=": operator.ge}


def agrees(quantity):
    built, found = quantity.number(), quantity.recompute()
    if built is None or found is None or mp.isinf(built):
        return built == found
    return abs(built - found) <= (abs(built) / 10**10 or 1e-30)


@pytest.mark.parametrize("name", MEASURED)
def test_mpmath_finds_the_same_value_when_told_where_to_look(name):
    for seed in range(40 if FAMILIES[name].__module__.endswith("limits") else 4):
        quantity = FAMILIES[name](Random(seed))
        assert agrees(quantity), quantity.formula


@pytest.mark.parametrize("value", ["1", "sqrt(pi)*(1 + 1/10^8)", "oo", None])
def test_a_slip_in_a_closed_form_would_be_seen(value):
    assert not agrees(Quantity("Integral(exp(-x^2), (x, -oo, oo))", value, lambda: mp.sqrt(mp.pi)))


@pytest.mark.parametrize("value", ["0", "-sqrt(2)/10^30", "10^9*pi", "1", "3 - a"])
def test_a_comparison_is_true_just_when_it_is_said_to_be(value):
    parameter = {"given": "a > 0", "sample": "1"} if "a" in value else {}
    quantity, truths = Quantity("F", value, None, "1", **parameter), set()
    for seed in range(150):
        case = claim_about(Random(seed), quantity)
        _, relation, other = case.statement.split(" ", 2)
        for a in (1, 3, 8):
            assert COMPARE[relation](number(put(value, a=a)), number(put(other, a=a))) == case.truth, case
        truths.add(case.truth)
    assert truths == {True, False}


@pytest.mark.parametrize("route", ROUTES)
def test_a_route_keeps_the_value_of_the_left_side(route):
    formula = "Sum(binomial(-1/3, k)*Max(0, 2 - Abs(k - 2))^3/floor(7/2), (k, 0, 4))*exp(-Q(2)^2) - log(5)"
    for seed in range(6):
        case = route(Random(seed), ClaimCase(f"{formula} == 0", False))
        claim = symcovert.Claim("route", READERS[case.notation](case.statement), where=case.where)
        at = dict([case.given.split(" == ")]) if case.given else {}
        found = symcovert.evaluate(claim.statement.removesuffix(" == 0"), at)
        assert abs(mp.mpf(found) / number(formula) - 1) < 1e-25, case


def holds_in_sympy(relation, points):
    """Whether it holds at each of these values of x, y and k."""
    difference = relation.lhs.doit().doit() - relation.rhs
    values = [difference.subs(dict.fromkeys(difference.free_symbols, point)) for point in points]
    return all(COMPARE[relation.rel_op](Fraction(str(value)), 0) for value in values)


def test_sympy_gives_its_own_objects_the_values_that_the_generator_does():
    for seed in range(60):
        case = readings.sympy_values(Random(seed))
        source = put(case.statement, f=case.where.get("f", "").replace("^", "**"))
        assert holds_in_sympy(build_sympy(source), [1, 7]) == case.truth, case


def test_sympy_substitutes_as_the_generator_does():
    for seed in range(80):
        case = readings.substitutions(Random(seed))
        text = put(put(case.statement, g=case.where.get("g")), f=case.where.get("f"))
        left, relation, right = text.replace("^", "**").rsplit(" ", 2)
        # Each binder is worked out before anything is put into it, so nothing can be captured.
        names = {"Subs": lambda body, old, new: body.doit().subs(old, new)}
        sides = sympy.sympify(left, locals=names), sympy.Rational(right)
        assert holds_in_sympy(sympy.Rel(*sides, relation, evaluate=False), [1, 7]) == case.truth, case


@pytest.mark.parametrize(("relation", "holding", "failing"), readings.ASSUMING)
def test_each_assumption_admits_a_counterexample_just_when_it_is_said_to(relation, holding, failing):
    spelt = "0, 1, 2, 3, 4, 6, 9, -1, -2, -3, 1/2, -1/3, 1/3, sqrt(2), sqrt(3), -pi, I, sqrt(2)*I, sqrt(3)*I"
    for assumption in holding + failing:
        points = [point for point in sympy.sympify(spelt) if getattr(point, f"is_{assumption}")]
        built = (build_sympy(f"{put(relation, N=3, z=sympy.srepr(z))}, evaluate=False)") for z in points)
        assert points
        assert all(type(each)(each.lhs.doit(), each.rhs) for each in built) == (assumption in holding)
