"""Whatever the kernel concludes of a random formula, the numeric search cannot refute."""

from random import Random

import pytest

from symcovert.language.expr import call
from symcovert.language.statements import Goal
from symcovert.numerics.search.counterexamples import search
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.api import prove
from symcovert.prover.kernel.core import Inference
from symcovert.prover.tactics.search.state import OutOfWork
from tests.prover.setting import context_of, tree

GIVEN = ["", "a > 0", "a >= 0", "a != 0", "a < 0", "0 < a < 1", "a > -1", "a >= 1", "integer(a), a >= 0"]
RANGES = ["", "x > 0", "x >= 0", "x != 0", "0 <= x <= 1", "x > 1", "x < 0", "x > a"]
ARGUMENTS = ["x", "x", "x", "-x", "a*x", "x + a", "1/x", "x^2", "1 - x", "1 + x", "a/x", "sqrt(x)"]
FORMS = [
    *("#", "#", "1/#", "#^a", "#^2", "exp(#)", "exp(-#)", "log(#)", "log(1 + #)", "sqrt(#)", "Abs(#)"),
    *("sin(#)", "cos(#)", "atan(#)", "Q(#)", "erf(#)", "floor(#)", "Max(#, 1)", "gamma(#)", "tanh(#)"),
    *("uppergamma(a, #)", "expint(1, #)", "besseli(0, #)", "besselk(1, #)", "LambertW(#)", "a^#"),
]
ENDS = ["0", "0", "1", "-1", "a", "2*a", "oo", "oo", "-oo"]


def random_body(rng):
    first, second = (rng.choice(FORMS).replace("#", f"({rng.choice(ARGUMENTS)})") for _ in range(2))
    return rng.choice(["{0}", "{0}*{1}", "x*{0}", "({0})/({1})", "{0} - ({1})", "{0}*exp(-x)"]).format(
        first, second
    )


def value_goal(binder, rng):
    """That a random binder equals its normal form, or None if it has none."""
    ends = rng.choice(ENDS), rng.choice(ENDS)
    given = rng.choice(GIVEN) + f", {rng.choice(RANGES[1:])}" * (binder == "Derivative")
    rest = {"Derivative": "x", "Limit": f"x, {ends[0]}"}.get(binder, f"(x, {ends[0]}, {ends[1]})")
    node, context = tree(f"{binder}({random_body(rng)}, {rest})"), context_of(given.strip(", "))
    context.oracle.limit = context.oracle.local_limit = 1500
    try:
        return Goal(call("==", node, Inference(context).form(node).expr), context.hypotheses)
    except (Refused, OutOfWork):
        return None


def sign_goal(kind, rng):
    """A random sign or shape, or None if it is not proved."""
    given = ", ".join(filter(None, [rng.choice(GIVEN), rng.choice(RANGES)]))
    claims = {
        "sign": ["{} > 0", "{} >= 0", "{} < 0", "{} <= x", "{} < 1"],
        "shape": ["Increasing({}, x)", "Decreasing({}, x)", "Convex({}, x)", "Concave({}, x)"],
    }
    goal = Goal(tree(rng.choice(claims[kind]).format(random_body(rng))), context_of(given).hypotheses)
    return goal if prove(goal, effort=0.1).proved else None


KINDS = {
    **dict.fromkeys(["Limit", "Derivative", "Integral", "Sum"], value_goal),
    "sign": sign_goal,
    "shape": sign_goal,
}


@pytest.mark.parametrize("kind", KINDS)
def test_no_conclusion_is_refuted(kind):
    rng = Random(kind)
    goals = [goal for _ in range(40) if (goal := KINDS[kind](kind, rng))]
    findings = {goal: search(goal) for goal in goals}
    assert not {str(goal): found.counterexample for goal, found in findings.items() if found.counterexample}
    assert sum(found.held > 0 for found in findings.values()) >= 2
