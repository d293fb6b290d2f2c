"""Rewriting is code as well as rules, so random formulas are compared with Arb's value of them as written."""

import os
import random
from fractions import Fraction

import numpy as np
import pytest

import symcovert as sc
from symcovert.codegen.accuracy import relative_error
from symcovert.language.parser import parse_text
from symcovert.numerics.rigorous.enclosure import enclose

SEEDS = range(*map(int, os.environ.get("SYMCOVERT_FORMULA_SEEDS", "0 150").split()))
LEAVES = ["x", "x", "y", "p", "z", "1", "2", "(1/2)", "(x*y)", "(x/y)", "(1 + x)", "(1 - p)"]
SHAPES = [
    *["({} + {})", "({} - {})", "({} - {})", "{}*{}", "({}/({}))", "(1 - {})", "(1 + {})", "({} - 1)"] * 3,
    *["exp({})", "exp(-{})", "log({})", "sqrt({})", "({})^2", "({})^({})", "Q({})"] * 2,
    *[
        f"{name}({{}})"
        for name in ("erf", "erfc", "erfcx", "Abs", "cos", "sinh", "cosh", "tanh", "atan", "gamma")
    ],
    *[
        "Qinv({})",
        "({})^(-3/2)",
        "({})^(1/3)",
        "besseli(1, {})",
        "besselk(0, {})",
        "expint(2, {})",
        "acos({})",
    ],
    *["uppergamma(y, {})", "lowergamma(2, {})", "Max({}, {})", "(log({}) - log({}))", "(exp({}) - exp({}))"],
]
GIVEN = "x > 0, y > 0, 0 < p < 1"


def formula(rng, depth):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(LEAVES)
    return rng.choice(SHAPES).format(
        formula(rng, depth - 1), formula(rng, depth - 1 - (depth > 1) * rng.randint(0, 1))
    )


def point(rng):
    x, y, z = (10 ** rng.uniform(*rng.choice([(-1, 0.5), (-9, 1.5)])) for _ in range(3))
    return {"x": x, "y": y, "z": z * rng.choice([-1, 1]), "p": rng.choice([x / 40, 1 - y / 40])}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_value_is_that_of_the_formula_as_written(seed):
    rng = random.Random(seed)
    text = formula(rng, rng.randint(2, 4))
    tree, function = parse_text(text), sc.emit(text, GIVEN)
    for _ in range(6):
        values = {name: x for name, x in point(rng).items() if name in tree.free}
        truth = enclose(tree, {name: Fraction(x) for name, x in values.items()}, 400)
        if truth is not None and truth.rel_accuracy_bits() > 60:
            assert relative_error(function(**values), float(truth)) < 1e-11, (text, values)
            if values and seed % 5 == 0:
                many = function(**{name: np.full(33_000, x) for name, x in values.items()})
                assert relative_error(many[-1], float(truth)) < 1e-11, (text, values)
