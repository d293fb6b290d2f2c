"""An expression that has a normal form is defined, and the form has its value, judged by Arb."""

from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from symcovert.language.expr import call, num, sym
from symcovert.numerics.rigorous.enclosure import enclose
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import Undecided, Undefined, ball, precision, rational
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.kernel.core import Inference
from tests.prover.setting import context_of, tree

# Each symbol has one kind of hypothesis, and values that include its edge.
GIVEN = "p > 0, z >= 0, m < 0, w != 0, integer(n), integer(k), k >= 0"
VALUES = {
    "x": "-7/3 -1 0 1/2 3",
    "p": "1/5 1 7/2",
    "z": "0 1 5/3",
    "m": "-5/2 -1 -1/3",
    "w": "-2 -1/2 3/2",
    "n": "-3 -2 0 1 2",
    "k": "0 1 2 3",
}
NUMBERS = ["0", "1", "2", "-1", "12", "1/2", "-3/2", "pi", "pi/2", "E"]
EXPONENTS = [
    "2",
    "3",
    "-1",
    "-2",
    "1/2",
    "3/2",
    "-1/2",
    "1/3",
    "0",
    "n",
    "k",
    "k + 1",
    "n - 1",
    "2*n",
    "p",
    "x",
]
CALLS = "sqrt sqrt sqrt log log exp exp Abs Abs sin cos tan atan sinh tanh asinh floor ceiling Q erf gamma"


def random_expr(rng, depth):
    if not depth:
        return sym(rng.choice(list(VALUES))) if rng.random() < 0.75 else tree(rng.choice(NUMBERS))
    left, right = random_expr(rng, depth - 1), random_expr(rng, rng.randrange(depth))
    power, head = tree(rng.choice(EXPONENTS)), rng.choice(CALLS.split())
    return rng.choice(
        [
            *(left + right, left - right, left * right, left * right, left / right, -left),
            *(left**power, (left * right) ** power, (left ** num(2)) ** power),
            *(call(head, left), call(head, left * right), call(head, left ** num(2))),
            call(rng.choice(["Min", "Max"]), left, right),
            call("exp", power * call("log", left)),
        ]
    )


def points_for(expr, rng):
    names = sorted(expr.free)
    grid = list(product(*(VALUES[name].split() for name in names)))
    return [dict(zip(names, map(Fraction, row), strict=True)) for row in rng.sample(grid, min(len(grid), 12))]


def compare(expr, written, point):
    """Whether the two could be told to agree. It fails if they differ, or if either is undefined."""
    with precision(128):
        place = {name: rational(value) for name, value in point.items()}
        try:
            left, right = (ball(Evaluator(1e6).value(side, place)) for side in (expr, written))
        except Undecided:
            return False
        except Undefined as fault:
            raise AssertionError(f"{fault} at {point}, but {expr} has the form {written}") from None
        assert left.overlaps(right), f"{expr} is not {written} at {point}"
        return True


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_keep_their_value(seed):
    rng, compared = Random(seed), 0
    for _ in range(80):
        expr, context = random_expr(rng, rng.choice([1, 2, 2, 3])), context_of(GIVEN)
        context.oracle.depth = 0
        try:
            written = Inference(context).form(expr).expr
        except Refused:
            continue
        compared += sum(compare(expr, written, point) for point in points_for(expr, rng))
    assert compared > 150


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(x^2*p) - x*sqrt(p)",
        "sqrt(m^2*z)*(-m)^(1/3)",
        "sqrt(m*(m - 1))^3",
        "log(w^2*m^4) - log(-m)",
        "log(m*(m - p))",
        "(w^2)^p*(w^4)^(1/4)",
        "m^n*m^(k + 1)",
        "(-1)^(n^2 + 3*k - 1)*(-2)^n",
        "(-1)^(n*(n + 1)/2 - n^2/2 - n/2 + k)",
        "x^(k + 2) - x^k",
        "z^(p + 1) + z^z + 0^z + 0^p",
        "w^(n - 1)*w",
        "exp((x + 3/2)*log(12*p))",
        "sqrt(2^70*3*(2^61 - 1)^2)",
        "Abs(x*m*exp(w))^3/Abs(w)",
        "cos(x)^4 - sin(x + 5*pi/2) + cos(n*pi) + sin(-w - pi)",
        "gamma(p + 3)/gamma(p) + gamma(-5/2) + digamma(p + 2)",
        "floor(x - 3) + ceiling(x + n) + binomial(k, 2) + binomial(5, n)",
        "besseli(-k, -p) + besselj(n, m) + besselk(-1/2, p) + hyper([1], [3], m)",
        "Sum(x^j*j, (j, 0, 3)) + Derivative(x*Abs(w), w)",
    ],
)
def test_the_awkward_cases_keep_their_value(text):
    expr = tree(text)
    written = Inference(context_of(GIVEN)).form(expr).expr
    assert sum(compare(expr, written, point) for point in points_for(expr, Random(0)))


def test_a_pole_under_hypotheses_that_no_point_meets_is_no_crash():
    """A rule meets such hypotheses inside a range that turns out to be empty."""
    with suppress(Refused):
        assert Inference(context_of("x > 1, x < 0")).form(tree("gamma(0)")).rational is None


def test_an_equation_among_the_hypotheses_does_not_enter_a_binder():
    form = Inference(context_of("x == 2, y == x + 1")).form(tree("y*Integral(x*y, (x, 0, x))"))
    assert enclose(form.expr, {}) == 18


@pytest.mark.parametrize(("text", "written"), [("sqrt(x^2)", "x"), ("x/x", "1")])
def test_a_wrong_form_would_be_caught(text, written):
    with pytest.raises(AssertionError):
        sum(compare(tree(text), tree(written), point) for point in points_for(tree(text), Random(0)))
