"""Whole arrays, which take tiers that single points never reach. Each is compared with Arb's values."""

import os
import random
from fractions import Fraction

import numpy as np
import pytest

import symcovert as sc
from symcovert.codegen.accuracy import TOLERANCE, condition_number, relative_error
from symcovert.codegen.kernels import spell_out
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.rewrite.peeling import peeled
from symcovert.codegen.rewrite.rules import formula_tree
from symcovert.codegen.rewrite.transforms import TRANSFORMS
from symcovert.codegen.run import shared_error
from symcovert.codegen.run.domain import Domain
from symcovert.codegen.run.plain import Plain
from symcovert.codegen.run.precise_points import holds_at, is_defined, value_at
from symcovert.codegen.run.tiers import Block
from symcovert.language.expr import call, sym
from symcovert.language.functions import record_named
from symcovert.language.functions.routines.hypergeometric import hyper
from symcovert.language.parser import parse_text
from symcovert.language.reading import read_conditions

SEEDS = range(*map(int, os.environ.get("SYMCOVERT_FORMULA_SEEDS", "0 25").split()))
JUDGED = int(os.environ.get("SYMCOVERT_KERNEL_POINTS", "15"))
STEP, CLOSE, ORDER = (1e-25, 0.1), (1, 1 + 1e-7), (0.3, 12)
SWEEPS = {
    # By rewriting.
    "atan(x + 1) - atan(x)": {"x": (1e-9, 1e30)},
    "tan(x + h) - tan(x)": {"x": (0.01, 100), "h": STEP},
    "acos(x + h) - acos(x)": {"x": (1e-9, 0.8), "h": STEP},
    "asinh(1 - x + h) - asinh(1 - x)": {"x": (0.01, 100), "h": STEP},
    "(x + h)*sin(x + h) - x*sin(x)": {"x": (0.01, 3), "h": STEP},
    "cos(x + h) - 2*cos(x) + cos(x - h)": {"x": (0.01, 100), "h": STEP},
    "log(x + sqrt(x^2 + 1))": {"x": (1e-40, 1e40)},
    "(exp(x) - 3)/(exp(x) + 2)": {"x": (1e-3, 1e5)},
    "(1 + x)^a - 1 - a*x": {"x": STEP, "a": (2, 9)},
    "x*tan(y) - y*atan(x)": {"x": STEP, "y": STEP},
    "exp(x + y) - exp(x) - exp(y) + 1": {"x": STEP, "y": STEP},
    "cosh(x - y) - cosh(x)*cosh(y)": {"x": STEP, "y": STEP},
    "1 - (a*exp(-x/a) - b*exp(-x/b))/(a - b)": {"a": (2, 9), "b": (0.1, 1), "x": (1e-25, 100)},
    "log(x + sqrt(x^2 + y)) - log(2*x)": {"x": (1, 1e20), "y": ORDER},
    "log(1 + exp(a) + exp(b))": dict.fromkeys("ab", (1e-3, 1e4)),
    "exp(a)/(exp(a) + exp(b) + exp(c))": dict.fromkeys("abc", (1e-3, 1e4)),
    # By pairs.
    "a*d - b*c": dict.fromkeys("abcd", CLOSE),
    "1 - cos(x)*cosh(y)": {"x": STEP, "y": STEP},
    "x*log(x/y) - x + y": {"x": (1, 1.01), "y": (1, 1.01)},
    "sin(x*y)": {"x": (1e3, 1e6), "y": (1e3, 1e6)},
    "Piecewise((x - y/3, 3*x > y), (y - pi*x, True))": {"x": CLOSE, "y": (3, 3 + 3e-7)},
    "gamma(x + 1/2)/gamma(x)": {"x": (1, 1e12)},
    "Q(x) - Q(x + h)": {"x": (0.01, 20), "h": (1e-10, 1)},
    "laguerre(7, x)": {"x": (0.1, 30)},
    "1 - hyper([a, 1], [2, 3], x)": {"a": ORDER, "x": (1e-12, 1)},
    # By routines and gains.
    "marcumq(m, sqrt(a), sqrt(b))": {"m": ORDER, "a": (0.01, 300), "b": (0.01, 300)},
    "besselk(n + 1, x)/besselk(n, x)": {"n": ORDER, "x": (1e-3, 1e3)},
    "besseli(n + 1, x)/besseli(n, x)": {"n": ORDER, "x": (1e-3, 1e3)},
    "hyper([a], [a + b], -x)": {"a": ORDER, "b": ORDER, "x": (1e-3, 1e4)},
    "hyper([a, b], [b + 1], -x)": {"a": (0.3, 4), "b": (0.3, 4), "x": (1e-3, 1e4)},
    "hyper([1, 2], [4], 1/(1 + x))": {"x": (1e-2, 1e4)},
    "hyperu(a, b, x)": {"a": (0.3, 5), "b": (0.3, 5), "x": (0.01, 100)},
    "beta(a, b)": {"a": (0.1, 300), "b": (0.1, 300)},
    "laguerre(1/2, -x)": {"x": (1e-3, 1e3)},
}
OUTER = [
    f"{name}({{}})" for name in ("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "asinh", "exp", "erf")
]
OUTER += ["log({})", "sqrt({})", "({})^3", "({})^(-2)", "({})^(1/3)", "({})^p", "asin(1/(1 + ({})^2))"]
OUTER += ["acos(({})/99)", "atanh(({})/99)", "acosh(1 + Abs({}))", "gamma({})", "besselk(p, {})", "1/({})"]
OUTER += ["({0})*({1})", "({0})/({1})", "({0} + {1})", "(1 + {0})", "(exp({0}) + exp(-({1})))"] * 3


def exact(point):
    return {name: Fraction(x) for name, x in point.items()}


def assert_accurate(tree, values, columns):
    for row in range(JUDGED):
        point = {name: float(column[row]) for name, column in columns.items()}
        truth = value_at(tree, exact(point))
        if (error := relative_error(values[row], truth)) > TOLERANCE:
            condition = condition_number(lambda at: value_at(tree, exact(at)), point, truth)
            assert error <= min(TOLERANCE * condition, 1e-11), (tree, point)


@pytest.mark.parametrize("text", SWEEPS)
def test_a_sweep_is_right_and_hardly_needs_arb(text, monkeypatch):
    rng, slow, careful = np.random.default_rng(4), [], Domain.value
    monkeypatch.setattr(Domain, "value", lambda self, point: slow.append(point) or careful(self, point))
    columns = {name: np.exp(rng.uniform(*np.log(ends), 2000)) for name, ends in SWEEPS[text].items()}
    values = sc.emit(text, [f"{name} > 0" for name in columns])(**columns)
    assert_accurate(parse_text(text), values, columns)
    assert len(slow) <= 20


def test_an_overflow_inside_a_routine_is_not_taken_for_the_value():
    with np.errstate(all="ignore"):
        assert not np.isinf(hyper(1, 20.0, 180.0, -1e5).value)  # gamma(180) overflows


def test_a_routine_s_bound_does_not_vouch_for_its_template():
    text, point = "y*besselk(n, x)", {"n": 0.11, "x": 1.98}
    truth = value_at(parse_text(text), exact({**point, "y": 1}))
    assert sc.emit(text, "x > 0")(y=np.ones(20_000), **point)[0] == pytest.approx(truth, rel=5e-15, abs=0)


def test_a_point_that_overflows_or_cancels_leaves_the_others_their_fast_path(monkeypatch):
    left, settle = [], Block.settle
    monkeypatch.setattr(
        Block, "settle", lambda self, *args: left.append(self.pending.sum()) or settle(self, *args)
    )
    values = sc.emit("x*x/y - 1/3")(x=[1e200, 1, *[2] * 50], y=[1e200, 3, *[1] * 50])
    assert values.tolist() == pytest.approx([1e200, 0, *[11 / 3] * 50], rel=1e-15, abs=0)
    assert left == [2]


def shape(rng, depth):
    if not depth:
        return "@"
    return rng.choice(OUTER).format(shape(rng, depth - 1), shape(rng, rng.randrange(depth)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_difference_is_right(seed):
    rng = random.Random(seed)
    function = shape(rng, rng.randint(1, 3))
    before, after = rng.choice(
        [("x", "(x + h)"), ("(x - h)", "(x + h)"), ("x", "(x*(1 + h))"), ("(2*x)", "h")]
    )
    text = f"{function.replace('@', after)} - {function.replace('@', before)}"
    tree, signs = parse_text(text), [1] if seed % 2 else [1, 1, -1]
    decades = {name: {"x": (-3, 1.5), "h": (-18, 1), "p": (-1, 1)}[name] for name in sorted(tree.free)}
    drawn = [
        {name: rng.choice(signs) * 10 ** rng.uniform(*ends) for name, ends in decades.items()}
        for _ in range(JUDGED)
    ]
    if points := [point for point in drawn if is_defined(tree, exact(point))]:
        columns = {name: np.resize([point[name] for point in points], max(JUDGED, 200)) for name in decades}
        given = [f"{name} > 0" for name in columns] if seed % 2 else []
        assert_accurate(tree, sc.emit(text, given)(**columns), columns)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_peeled_form_equals_its_formula(seed):
    rng, scope, changed = random.Random(seed), Scope(), 0
    for _ in range(200):
        f, g = (rng.choice(["exp", "cos", "cosh", "sin", "sinh", "tan", "expm1"]) + "({})" for _ in "fg")
        u, v = rng.sample(["x", "-y", "(x + y)", "(x - 2*y)", "x*y", "sin(x)", "x/(1 + y)"], 2)
        parts = [f.format(f"{u} + {v}"), f"-{f.format(u)}*{g.format(v)}", f"-{g.format(u)}", f"-{v}", "1"]
        text = f"({' + '.join(rng.sample(parts, rng.randint(2, 4)))})/{rng.choice(['1', '(x - y)'])} - 1"
        form = scope.normal(tree := parse_text(text))
        opened = peeled(form, scope)
        changed += opened != form
        point = {name: np.float64(rng.uniform(-0.7, 0.7)) for name in "xy"}
        found = Plain.at(point).value(lay_out(opened))
        assert found == pytest.approx(value_at(tree, exact(point)), rel=1e-9, abs=1e-12), text
        if changed == 3:
            return
    pytest.fail("too few formulas were peeled")


@pytest.mark.parametrize(
    ("name", "index"), [(name, index) for name, each in TRANSFORMS.items() for index in range(len(each))]
)
def test_each_transform_holds_where_it_is_used(name, index):
    (equal, used), params, rng = TRANSFORMS[name][index], record_named(name).params, random.Random(2)
    left, right, judged = call(name, *map(sym, params)), spell_out(formula_tree(equal)), 0
    for _ in range(500):
        point = exact({each: rng.choice([-1, 1, 1]) * 10 ** rng.uniform(-0.5, 0.7) for each in params})
        point[params[-1]] *= rng.choice([1, 1, 100])
        if all(holds_at(test, point) for test in read_conditions(used)) and is_defined(left, point):
            assert relative_error(value_at(right, point), value_at(left, point)) < 1e-15, point
            if (judged := judged + 1) == 6:
                return
    pytest.fail("too few points were judged")


@pytest.mark.parametrize(
    ("given", "end", "holds"),
    [
        ("x < 1", 1, False),
        ("1 > x", np.nextafter(1, 0), True),
        ("x <= 1", 1, True),
        ("1 >= x", np.nextafter(1, 2), False),
        ("0 < x", 0, False),
        ("x >= 0, x > -1", 0, True),
        ("x >= 0, x > -1", -0.5, False),
        ("x > 0", np.inf, False),
        ("x > 0", np.nan, False),
        ("x != 3/4", 1, False),
        ("x < y", 0.6, False),
        ("y != 2", 1, False),
        ("y != 3", 1, True),
    ],
)
def test_the_extremes_of_an_array_vouch_only_for_plain_bounds(given, end, holds):
    domain = Domain(parse_text("x + y"), read_conditions(given))
    assert domain.holds_throughout({"x": np.sort([0.5, end]), "y": np.float64(2)}) == holds


@pytest.mark.parametrize("text", ["x", "-x", "expm1(x)", "x - 1"])
@pytest.mark.parametrize("count", [5, 20_000])
def test_the_caller_s_array_is_left_alone(text, count):
    x = np.linspace(2, 3, count)
    values = sc.emit(text, "x > 0")(x)
    values[:] = 0
    assert x.flags.writeable and (x == np.linspace(2, 3, count)).all()


def test_batches_over_like_ranges_share_a_bound_and_others_do_not(monkeypatch):
    sought, seek = [], shared_error._vouched
    monkeypatch.setattr(shared_error, "_vouched", lambda *args: sought.append(args) or seek(*args))
    function = sc.emit("log(x) - 2/7", "x > 0")
    for low, high in ((4.1, 8.5), (4.2, 8.7)):
        function(np.linspace(low, high, 20_000))
    assert len(sought) == 1
    x = np.r_[np.exp(2 / 7) + 1e-13 * np.arange(JUDGED), np.linspace(4.1, 8.5, 20_000)]
    assert_accurate(parse_text("log(x) - 2/7"), function(x), {"x": x})


def test_a_shared_bound_does_not_miss_an_overflow_at_the_largest_doubles():
    x = np.linspace(1.79e308, 1e308, 20_000)
    assert sc.emit("2*x/3", "x > 0")(x)[0] == pytest.approx(x[0] / 3 * 2)
