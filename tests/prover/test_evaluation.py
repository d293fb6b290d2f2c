from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import ctx

from symcovert import InputError, evaluate

mp = mpmath.mp.clone()
mp.dps = 130


@pytest.mark.parametrize(
    ("text", "at", "digits", "reference"),
    [
        ("pi", {}, 100, lambda: +mp.pi),
        ("log(1 + exp(-x))", {"x": 1000}, 30, lambda: mp.exp(-1000)),
        ("erf(31) - erf(30)", {}, 30, lambda: mp.erfc(30) - mp.erfc(31)),
        ("1 - 2*exp(x^2/2)*Q(x)", {"x": 10**7}, 30, lambda: 1 - 2 * mp.exp(5 * 10**13) * mp.ncdf(-(10**7))),
        ("x", {"x": 0.1}, 50, lambda: mp.mpf("0.1")),
        ("x*y", {"x": "sqrt(2)", "y": Fraction(1, 3)}, 30, lambda: mp.sqrt(2) / 3),
        ("Integral(exp(-t^2), (t, 16, oo))", {}, 40, lambda: mp.sqrt(mp.pi) * mp.erfc(16) / 2),
        ("Sum((-30)^k/factorial(k), (k, 0, oo))", {}, 30, lambda: mp.exp(-30)),
        ("Sum(1/k^3, (k, 1, oo))", {}, 30, lambda: mp.zeta(3)),
        ("Limit((1 + x/n)^n, n, oo)", {"x": 2}, 30, lambda: mp.exp(2)),
    ],
)
def test_every_digit_is_good(text, at, digits, reference):
    assert abs(mp.convert(evaluate(text, at=at, digits=digits)) / reference() - 1) < mp.mpf(10) ** -digits


@pytest.mark.parametrize("text", ["1/3 - 1/3", "sin(pi)", "log(6) - log(2) - log(3)", "Limit(1/x, x, oo)"])
def test_exact_zeros(text):
    assert evaluate(text) == 0


def test_sympy_input():
    x = sympy.Symbol("x", positive=True)
    assert float(evaluate(sympy.exp(x), at={x: sympy.Rational(1, 2)})) == pytest.approx(1.6487212707001282)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x + y", {"at": {"x": 1}}, "no value is given for y"),
        ("log(x)", {"at": {"x": -1}}, r"log\(x\) is undefined .* at x = -1"),
        ("tan(pi/2)", {}, "undefined"),
        ("Integral(1/t, (t, 0, 1))", {}, "diverges"),
        ("x", {"at": {"x": "y"}}, "must be a finite number"),
        ("x", {"at": {"x": float("nan")}}, "nan"),
        ("x", {"at": {"2*x": 1}}, "not a symbol"),
        ("x", {"at": [1]}, "takes a dict"),
        ("1", {"digits": 0}, "digits must be"),
        ("1", {"digits": 10**9}, "digits must be"),
        ("1 < 2", {}, "is a statement"),
        ("exp(exp(exp(exp(9))))", {}, "cannot be evaluated"),
        ("besselk(x, x)", {"at": {"x": 10**12}}, "cannot be evaluated"),
        ("Sum(k, (k, 1, 10^30))", {}, "cannot be evaluated"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        evaluate(text, **options)


def test_threads_keep_their_digits_and_the_callers_precision():
    before = ctx.prec, mpmath.mp.prec
    with ThreadPoolExecutor(4) as pool:
        roots = list(pool.map(lambda digits: (digits, evaluate("sqrt(2)", digits=digits)), [5, 120] * 40))
    assert all(abs(mp.convert(root) - mp.sqrt(2)) < mp.mpf(10) ** -digits for digits, root in roots)
    assert (ctx.prec, mpmath.mp.prec) == before
