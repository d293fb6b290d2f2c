"""`or` holds where some part does, in any order, and a premise may ask whether a limit is infinite."""

import random
from fractions import Fraction
from itertools import permutations

import pytest

from symcovert import Claim, InputError
from symcovert.checking.decide import decide
from symcovert.language.goals import untrue
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import Undefined, rational

MASS = "Integral(exp(-a*t), (t, 0, oo))"
RATE = "Limit(log(1 + P*g), P, oo)"


@pytest.mark.parametrize(
    ("parts", "given", "verdict"),
    [
        (["x/x == 1", "x == 0"], "", "proved"),
        (["sqrt(x) >= 0", "sqrt(-x) >= 0"], "", "proved"),
        (["1/x > 0", "1/x < 0"], "x != 0", "proved"),
        (["1/x > 0", "1/x < 0", "x == 0"], "", "proved"),
        (["1/x > 0", "1/x <= 0"], "", "refuted"),
        (["log(x) > 0", "log(x) <= 0", "x < 0"], "", "refuted"),
        (["(x > 0 and log(x) < x)", "x <= 0"], "", "proved"),
        (["gamma(x) != 0", "gamma(1 - x) != 0"], "", "proved"),
        (["not integer(x)", "sin(pi*x) == 0"], "", "proved"),
        (["Increasing(a*x, x)", "a <= 0"], "", "proved"),
        ([f"{MASS} > 0", "a <= 0"], "", "proved"),
        ([f"{MASS} > 0", f"{MASS} <= 0"], "a > 0", "proved"),
        (["Sum(1/k, (k, n, 2)) > 0", "Sum(1/k, (k, n, 2)) <= 0"], "integer(n)", "refuted"),
    ],
)
def test_a_claim_has_the_same_goals_in_every_order(parts, given, verdict):
    first, *others = (Claim("c", " or ".join(order), given) for order in permutations(parts))
    assert all(internals(claim).goals == internals(first).goals for claim in others)
    assert decide(first).verdict == verdict


def test_parts_that_are_all_undefined_prove_nothing():
    assert decide(Claim("c", "oo*x > 0 or oo*x <= 0")).verdict != "proved"


@pytest.mark.parametrize(
    "given", ["x == 0 or log(x) < 0", "log(x) < 0 or x == 0", "not (log(x) >= 0 and x != 0)"]
)
def test_a_condition_is_met_beside_an_undefined_part(given):
    assert decide(Claim("c", "x != 0", given)).counterexample == {"x": 0}


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("Implies(x/x == 1 or x == 0, x^2 >= 0)", "proved"),
        ("Implies(x == 0 or x/x == 1, x^2 >= 0)", "proved"),
        ("Implies(log(x) > 0 or x == 0, x >= 0)", "refuted"),
        ("not (x/x != 1 and x != 0)", "proved"),
    ],
)
def test_a_premise_needs_a_value_only_where_no_other_part_holds(statement, verdict):
    assert decide(Claim("c", statement)).verdict == verdict


def test_two_parts_that_are_not_conditions_are_refused():
    with pytest.raises(InputError, match="all parts but one"):
        Claim("c", "Increasing(a*x, x) or Decreasing(a*x, x)")


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        (f"Implies({RATE} == oo, g > 0)", "g >= 0"),
        (f"Iff({RATE} == oo, g > 0)", "g >= 0"),
        (f"{RATE} == oo or {RATE} == 0", "g >= 0"),
        (f"Implies({MASS} < oo, a > 0)", ""),
        ("g == 0", f"{RATE} != oo, g >= 0"),
    ],
)
def test_a_true_claim_that_asks_about_infinity_is_not_refuted(statement, given):
    assert decide(Claim("c", statement, given)).verdict != "refuted"


def test_a_false_claim_that_asks_about_infinity_is_not_proved():
    assert decide(Claim("c", f"Implies({RATE} == oo, g > 1)", "g >= 0")).verdict != "proved"


ATOMS = {
    "1/x > 0": lambda x: None if x == 0 else x > 0,
    "sqrt(x) <= 1": lambda x: None if x < 0 else x <= 1,
    "1/sqrt(1 - x) != 1": lambda x: None if x >= 1 else x != 0,
    "integer(2/(x + 1))": lambda x: None if x == -1 else (2 / (x + 1)).denominator == 1,
    "gamma(x) > -1000": lambda x: None if x <= 0 and x.denominator == 1 else True,
    "Sum(1/k, (k, x, 3)) > 1": lambda x: None if x <= 0 or x.denominator != 1 else x < 2,
    "x == 0": lambda x: x == 0,
}


def random_condition(rng, depth):
    """Its text, and its truth at x: True, False, or None where it is undefined."""
    if depth == 0:
        return rng.choice(list(ATOMS.items()))
    (left, of_left), (right, of_right) = (random_condition(rng, rng.randrange(depth)) for _ in range(2))
    word, rank = rng.choice(["and", "or", "not"]), [False, None, True].index
    if word == "not":
        return f"not ({left})", lambda x: None if of_left(x) is None else not of_left(x)
    pick = max if word == "or" else min
    return f"({left}) {word} ({right})", lambda x: pick(of_left(x), of_right(x), key=rank)


def truth_at(condition, x):
    try:
        answer = Evaluator(1e6).holds(condition, {"x": rational(x)})
    except Undefined:
        return None
    assert answer is not None
    return answer


def test_random_conditions_follow_three_valued_logic():
    rng = random.Random(0)
    for _ in range(200):
        text, truth = random_condition(rng, 3)
        condition = parse_text(text)
        for x in map(Fraction, ("-2", "-1", "-1/2", "0", "1/4", "1", "4")):
            assert truth_at(condition, x) is truth(x), (text, x)
            assert bool(truth_at(untrue(condition), x)) == (not truth(x)), (text, x)
