import pytest
import sympy

import symcovert as sc
from symcovert.language.reading import read

x, y = sympy.symbols("x y", real=True)


@pytest.mark.parametrize(
    "text",
    [
        "x/x",
        "sqrt(x)^2",
        "exp(log(x))",
        "erf(erfinv(x))",
        "0*log(x)",
        "log(1 + exp(-100)) <= 0",
        "Integral(1/x, (x, 0, 1)) - Integral(1/x, (x, 0, 1))",
        "Sum(k, (k, 5, 1))",
        "Product(k, (k, 1, n))",
        "Qinv(Q(x))",
        "hyper([1, 1], [1], x)",
        "LambertW(x, -1)",
        "Increasing(erfcx(x), x)",
    ],
)
def test_nothing_is_evaluated_on_the_way_to_sympy_and_back(text):
    assert str(read(sc.parse(text)).tree) == text


def test_sympy_does_not_decide_an_equivalence():
    assert str(read(sc.parse("Iff(1/x > 0, 1/x > 0)")).tree) == "Implies(1/x > 0, 1/x > 0)"


def test_parse_gives_ordinary_sympy():
    assert sc.parse("0.1x + 2x/y").doit() == x / 10 + 2 * x / y
    assert sympy.diff(sc.parse("Q(x)"), x).subs(x, 0) == -1 / sympy.sqrt(2 * sympy.pi)


@pytest.mark.parametrize(
    ("assumptions", "conditions"),
    [
        ({}, []),
        ({"positive": True}, ["n > 0"]),
        ({"nonzero": True}, ["n != 0"]),
        ({"integer": True, "nonnegative": True}, ["n >= 0", "integer(n)"]),
        ({"odd": True}, ["n != 0", "integer(n)", "integer((n + 1)/2)"]),
    ],
)
def test_assumptions_are_conditions(assumptions, conditions):
    n = sympy.Symbol("n", **assumptions)
    assert sc.Claim("c", sympy.Eq(n, y)).given == conditions


def test_a_greek_symbol_is_the_one_that_text_names():
    claim = sc.Claim("c", sympy.Symbol("σ") > 0, "σ > 1")
    assert (claim.statement, claim.given) == ("sigma > 0", ["sigma > 1"])


def test_a_float_is_the_decimal_that_was_typed():
    assert read(0.1 * x).tree == read("0.1*x").tree


def test_a_limit_from_the_left_is_mirrored():
    assert str(read(sympy.Limit(1 / x, x, 1, "-")).tree) == "Limit(1/(-x), x, -1)"


@pytest.mark.parametrize(
    ("expr", "message"),
    [
        (x**2 >= 0, "bare True"),
        (x + 1 == x, "bare False"),
        (sympy.I * x, "not a real number"),
        (sympy.Function("f")(x), "undefined SymPy function"),
        (sympy.Heaviside(x), "Heaviside is not part"),
        (sympy.Indexed("a", 1), "Indexed is not part"),
        (sympy.Derivative(sympy.sin(x), (x, sympy.Symbol("n"))), "must be a number"),
        (sympy.Limit(1 / x, x, 0, "+-"), "two-sided"),
        (sympy.Sum(x, (x, sympy.S.Half, y)), "whole numbers"),
        (sympy.Integral(x, x), r"write Integral\(f, \(x, a, b\)\)"),
        (sympy.Symbol("z", imaginary=True), "not real"),
        (sympy.Symbol("σ") - sympy.Symbol("sigma"), "read as one"),
    ],
)
def test_what_cannot_be_read_is_named(expr, message):
    with pytest.raises(sc.InputError, match=message):
        read(expr)
