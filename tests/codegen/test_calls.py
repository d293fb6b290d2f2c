"""Arguments, domains and ends."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import symcovert as sc
from symcovert import formulas


def test_arguments_broadcast():
    f = sc.emit("x - 2*y")
    assert f(x=[[1], [2]], y=[1, 2, 3]).tolist() == [[-1, -3, -5], [0, -2, -4]]
    assert f(x=[], y=1).shape == (0,)
    assert f(x=[[3]], y=1).shape == (1, 1)
    assert f(5, y=Fraction(1, 2)) == 4
    assert type(f(np.float32(5), sympy.Rational(1, 2))) is float


def test_a_symbol_that_cancels_or_only_has_a_condition_still_shapes_the_result():
    assert sc.emit("x - x + 2")(x=np.ones(40_000)).tolist() == [2] * 40_000
    assert sc.emit("x", ["x < y"])(x=1, y=[2, 3]).tolist() == [1, 1]
    assert sc.emit("x", ["x < y"])(x=1) == 1
    assert sc.emit("2*pi")() == 2 * math.pi


def test_the_result_is_never_the_callers_array():
    x = np.linspace(1, 2, 40_000)
    for text in ("x", "x + 0", "Max(x, 0)", "Abs(x)"):
        assert not np.shares_memory(sc.emit(text, "x > 0")(x=x), x)


def test_any_symbol_name_works():
    assert sc.emit("lambda*self + np")(lambda_=2, self=3, np=np.ones(40_000))[0] == 7
    assert sc.emit("σ^2")(σ=3) == 9


def test_sympy_assumptions_are_conditions():
    x = sympy.Symbol("x", positive=True)
    with pytest.raises(sc.InputError, match="x = -1 is outside"):
        sc.emit(sympy.exp(x) - 1)(x=-1)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"x": 1}, "no value for y"),
        ({"x": 1, "y": 2, "z": 3}, "z is not an argument"),
        ({"x": "1", "y": 2}, "x must be a real number"),
        ({"x": 1j, "y": 2}, "x must be a real number"),
        ({"x": [1, None], "y": 2}, "x must be a real number"),
        ({"x": [[1], [1, 2]], "y": 2}, "x must be a real number"),
        ({"x": [1, 2], "y": [1, 2, 3]}, r"x is \(2,\), y is \(3,\)"),
    ],
)
def test_bad_calls(values, message):
    with pytest.raises(sc.InputError, match=message):
        sc.emit("x + y")(**values)


@pytest.mark.parametrize(
    ("text", "given", "values", "message"),
    [
        ("x", "x > 0", {"x": [1, -2.5]}, "x = -2.5 is outside the domain, which needs x > 0"),
        ("x", "x > 0", {"x": -math.inf}, "x = -inf is outside"),
        ("x", "x > 0", {"x": [*range(1, 40_000), -7]}, "x = -7 is outside"),
        ("x", "1 < 0", {"x": 1}, "the condition 1 < 0 is false"),
        ("sqrt(x)", (), {"x": -0.1}, r"^no value at x = -0\.1: sqrt\(x\) is undefined[^=]*$"),
        ("exp(-x)*hyper([m], [1], x)", (), {"x": 2e11, "m": 7e8}, "too much work"),
        ("n", "integer(n)", {"n": 2.5}, "n = 2.5 is outside"),
        ("a + b", "a < b", {"a": 3, "b": 2}, "a = 3, b = 2 is outside"),
        ("log(x)", (), {"x": -1}, "x = -1"),
        ("sqrt(x)^2", (), {"x": -1}, "x = -1"),
        ("exp(log(x))", (), {"x": -3}, "x = -3"),
        ("0*asin(x)", (), {"x": 2}, "x = 2"),
        ("Qinv(p)", (), {"p": 1.5}, "p = 1.5"),
        ("1/x", (), {"x": 0}, "x = 0"),
        ("gamma(x)", (), {"x": -2}, "x = -2"),
        ("x/y", "x, y > 0", {"x": 0, "y": 0}, "no limit"),
        ("sin(1/x)", "x > 0", {"x": 0}, "no limit"),
        ("sin(x)", (), {"x": math.inf}, "no limit"),
        ("sin(pi*x)", (), {"x": math.inf}, "no limit"),
        ("x - floor(x)", "x > 0", {"x": math.inf}, "no limit"),
        ("cos(2*pi/x)", "x > 0", {"x": 0}, "no limit"),
        ("x*y/(x^2 + y^2)", (), {"x": 0, "y": 0}, "no value"),
        ("x^2*y/(x^4 + y^2)", "x, y > 0", {"x": 0, "y": 0}, "no limit"),
        ("x^y", "x, y > 0", {"x": 0, "y": 0}, "no limit"),
        ("Sum(k, (k, 1, n))", (), {"n": 2.5}, "n = 2.5"),
        ("Sum(x^k, (k, 0, oo))", (), {"x": 2}, "x = 2"),
        ("Integral(t^(-p), (t, 0, 1))", (), {"p": 2}, "p = 2"),
        ("Integral(exp(log(t)), (t, a, 1))", (), {"a": -3}, "a = -3"),
        ("Sum(k/k, (k, a, 1))", (), {"a": -3}, "a = -3"),
    ],
)
def test_outside_the_domain(text, given, values, message):
    with pytest.raises(sc.InputError, match=message):
        sc.emit(text, given)(**values)


@pytest.mark.parametrize("name", ["outage", "xi_surrogate", "xi_averaged", "xi_exact", "xi_midpoint"])
def test_with_no_power_each_error_is_one(name):
    formula = getattr(formulas, name)
    others = {name: 100 if name == "N" else 0.3 for name in formula.arguments[1:]}
    assert formula(P=0, **others) == 1
    assert formula(P=[0, 1, 0], **others).tolist() == [1, formula(P=1, **others), 1]


@pytest.mark.parametrize(
    ("text", "given", "values", "limit"),
    [
        (formulas.threshold_exact, (), {"P": 0, "sigma_w2": 3, "g_w": 1}, 3),
        (formulas.rate, (), {"P": 0, "Omega_b": 1, "sigma_b2": 1, "delta": 0.1}, 0),
        (formulas.rate, (), {"P": 1, "Omega_b": 1, "sigma_b2": 1, "delta": 1}, math.inf),
        (formulas.power_ceiling, (), {"sigma_w2": 1, "g_w": 1, "N": 9, "epsilon": 0}, 0),
        (formulas.power_ceiling, (), {"sigma_w2": 1, "g_w": 1, "N": 9, "epsilon": 1}, math.inf),
        (formulas.xi_surrogate, (), {"P": 0, "sigma_w2": 1, "g_w": 0, "N": 9}, 1),
        (formulas.xi_averaged, (), {"P": 1, "sigma_w2": 1, "Omega_w": 1, "N": math.inf}, 0),
        (formulas.xi_exact, (), {"P": math.inf, "sigma_w2": 1, "g_w": 1, "N": 100}, 0),
        ("Integral(t*exp(-t), (t, 0, 1/P))", "P > 0", {"P": 0}, 1),
        (formulas.xi_exact, (), {"P": 0, "sigma_w2": 1, "g_w": 0, "N": 9}, 1),
        (formulas.outage, (), {"P": math.inf, "R": 0, "Omega_b": 1, "sigma_b2": 1}, 0),
        ("Q(40 - log(x)/400)", "x > 0", {"x": math.inf}, 1),
        ("x/(10^900 + x)", "x > 0", {"x": math.inf}, 1),
        ("1/log(log(x))", "x > 9", {"x": math.inf}, 0),
        ("Min(log(x), 10^6)", "x > 0", {"x": math.inf}, 10**6),
        ("Sum(2^-k, (k, 1, n))", "integer(n)", {"n": math.inf}, 1),
        ("1/x", "x > Integral(t, (t, 0, 1))", {"x": math.inf}, 0),
        ("ceiling(x)", "x > 1", {"x": 1}, 2),
        ("sin(x)/x", (), {"x": 0}, 1),
        ("x*log(x)", (), {"x": 0}, 0),
        ("log(x)", "x > 0", {"x": 0}, -math.inf),
        ("1/x", "x < 0", {"x": 0}, -math.inf),
        ("floor(x)", "x < 1", {"x": 1}, 0),
        ("x/(x + y)", "x, y > 0", {"x": 0, "y": 1e-250}, 0),
        ("(1 + x/n)^n", "n > 0", {"x": 1, "n": math.inf}, math.e),
        ("(exp(-a) - exp(-b))/(b - a)", (), {"a": 1, "b": 1}, 1 / math.e),
        ("(exp(-a) - exp(-b))/(b - a)", "a != b", {"a": 1, "b": 1}, 1 / math.e),
        ("1 - Integral(exp(-t), (t, 1/P, oo))", "P > 0", {"P": 0}, 1),
        ("Integral(2*Q(P*t)*exp(-t), (t, 0, oo))", "P > 0", {"P": 0}, 1),
        ("1 - marcumq(1, 2, sqrt(1/P))", "P > 0", {"P": 0}, 1),
    ],
)
def test_ends_and_holes_give_the_limit(text, given, values, limit):
    assert sc.emit(text, given)(**values) == pytest.approx(limit, rel=1e-14, abs=0)


def test_nan_in_gives_nan_out():
    result = formulas.xi_exact(P=[math.nan, 1, 0], sigma_w2=1, g_w=[1, 1, math.nan], N=10)
    assert np.isnan(result).tolist() == [True, False, True]
    assert math.isnan(sc.emit("x^0 + Max(y, 1)")(x=math.nan, y=0))
    assert np.isnan(sc.emit("x + 1")(x=[*range(40_000), math.nan])).sum() == 1


def test_it_pickles_and_runs_in_threads_and_leaves_settings_alone():
    f = pickle.loads(pickle.dumps(sc.emit("1 - x*besselk(1, x)", "x > 0")))
    before = flint.ctx.prec, mpmath.mp.prec, np.geterr()
    points = np.logspace(-9, 0, 8)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(f, points)) == f(points).tolist()
    assert (flint.ctx.prec, mpmath.mp.prec, np.geterr()) == before
