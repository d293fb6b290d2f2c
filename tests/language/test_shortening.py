import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symcovert.language.expr import call, num, sym
from symcovert.language.parser import parse_text
from symcovert.language.parts import unfold
from symcovert.language.shortening import Shortener, shortened

PARTS = {
    "a": parse_text("sqrt(x)*y/(2*z)"),
    "b": parse_text("1/(a*y)"),
    "c": parse_text("exp(-z^2/2)/sqrt(2*pi)"),
}


@pytest.mark.parametrize(
    ("long", "short"),
    [
        ("sqrt(2)*x/(2*sqrt(pi))", "x/sqrt(2*pi)"),
        ("(exp(x) - 1)*exp(-x)", "1 - exp(-x)"),
        ("(exp(x*(y - 1)) - 1)*exp(-x*(y - 1))", "1 - exp(-x*(y - 1))"),
        ("(exp(x*(2^y - 1)) - 1)*exp(x*(1 - 2^y))", "1 - exp(-x*(2^y - 1))"),
        ("sqrt(x)*sqrt(y)/sqrt(z)", "sqrt(x*y/z)"),
        ("-(x - y)*z", "z*(y - x)"),
        ("log(x) + z - log(y)", "log(x/y) + z"),
        ("0.5*x/x", "0.5*x/x"),
        ("x/0", "x/0"),
    ],
)
def test_it_is_shorter(long, short):
    assert str(shortened(parse_text(long))) == short


def test_it_finds_the_names_of_parts():
    shorten = Shortener(PARTS, PARTS)
    assert str(shorten(parse_text("Q(sqrt(x)*y*t/(2*z))*exp(x*y^2/(8*z^2))"))) == "exp(a^2/2)*Q(a*t)"


LEAVES = st.sampled_from(
    [
        *map(sym, "xyz"),
        *map(num, (1, 2, 3, -2)),
        parse_text("pi"),
        *(unfold(p, PARTS) for p in PARTS.values()),
    ]
)
TREES = st.recursive(
    LEAVES,
    lambda inner: (
        st.builds(call, st.sampled_from(["neg", "sqrt", "exp", "log"]), inner)
        | st.builds(call, st.sampled_from(["add", "mul", "mul", "div"]), inner, inner)
        | st.builds(
            lambda base, power: base ** parse_text(power),
            inner,
            st.sampled_from(["2", "-1", "3/2", "1/3", "0"]),
        )
    ),
    max_leaves=9,
)


def value(tree, point):
    if tree.head in ("num", "sym", "const"):
        return point.get(tree.value, math.pi) if tree.head != "num" else float(tree.value)
    args = [value(arg, point) for arg in tree.args]
    own = {
        "add": lambda: sum(args),
        "mul": lambda: math.prod(args),
        "div": lambda: args[0] / args[1],
        "neg": lambda: -args[0],
    }
    return own[tree.head]() if tree.head in own else getattr(math, tree.head)(*args)


@settings(derandomize=True, deadline=None, max_examples=1500, database=None)
@given(TREES, st.sampled_from([1.3, -0.7]), st.sampled_from([0.9, -1.1]))
def test_it_keeps_the_value(tree, y, z):
    point, short = {"x": 0.6, "y": y, "z": z}, unfold(Shortener(PARTS, PARTS)(tree), PARTS)
    try:
        wanted = value(tree, point)
    except (ArithmeticError, ValueError):
        return
    assert value(short, point) == pytest.approx(wanted, rel=1e-7, abs=1e-7), short
