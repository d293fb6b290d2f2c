import pytest
import sympy

from symcovert import Claim, InputError
from symcovert.language.parser import parse_text
from symcovert.language.reading import read
from symcovert.language.size_limits import MAX_DEPTH, MAX_LENGTH

PAST = {
    "tower": ("9**9**9**9", "too large"),
    "tiny power": ("0.5^(10^7)", "too large"),
    "factorial": ("factorial(10**12)", "too large"),
    "digits": ("1" * 5000, "too long"),
    "exponent": ("1e99999999999", "too long"),
    "length": ("(" * 10_000 + "x" + ")" * 10_000, "characters"),
    "brackets": ("(" * 9000 + "x" + ")" * 9000, "nested too deeply"),
    "signs": ("-" * 9000 + "x", "nested too deeply"),
    "powers": ("x^" * 9000 + "x", "nested too deeply"),
    "quotients": ("x/" * 9000 + "x", "nested too deeply"),
    "roots": ("√" * 9000 + "x", "nested too deeply"),
    "arguments": ("Max(" + "x," * 5000 + "x)", "nested too deeply"),
    "doubling calls": ("Subs(" + "cot(" * 50 + "x" + ")" * 50 + ", x, y)", "too large"),
    "doubling substitutions": ("Subs(" * 50 + "x" + ", x, x*x)" * 50, "too large"),
    "order": ("Derivative(x, x, 1000000000)", "n up to"),
}


@pytest.mark.parametrize("case", PAST)
def test_past_a_limit_is_refused(case):
    text, message = PAST[case]
    with pytest.raises(InputError, match=message):
        parse_text(text)


@pytest.mark.parametrize(
    "text",
    ["exp(" * (MAX_DEPTH - 1) + "x" + ")" * (MAX_DEPTH - 1), "x*" * (MAX_LENGTH // 2 - 1) + "x", "10^100000"],
    ids=["deep", "long", "large"],
)
def test_within_the_limits_is_read(text):
    assert str(parse_text(text)) == text


def test_named_parts_cannot_multiply_past_the_limits():
    parts = {f"a{n}": f"a{n + 1}*a{n + 1}" for n in range(60)}
    with pytest.raises(InputError, match="too large"):
        Claim("c", "a0 > 0", where=parts)


def test_the_limits_hold_for_sympy_and_for_numbers():
    deep = sympy.Symbol("x")
    for _ in range(3 * MAX_DEPTH):
        deep = sympy.sin(deep, evaluate=False)
    with pytest.raises(InputError, match="nested too deeply"):
        read(deep)
    for number in (10**5000, sympy.Integer(10**5000)):
        with pytest.raises(InputError, match="too many digits"):
            read(number)
