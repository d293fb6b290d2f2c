"""Elementary functions (DLMF chapter 4)."""

from typing import Any

from symcovert.language.functions.record import Function


def _named_alike(name: str, derivative: str, latex: str, **fields: Any) -> Function:
    """A function that Arb, mpmath and MATLAB all call `name`."""
    numpy_name = f"arc{name[1:]}" if name.startswith("a") else name
    return Function(
        name=name,
        derivatives=(derivative,),
        latex=latex,
        arb=lambda x: getattr(x, name)(),
        mpmath=lambda mp, x: getattr(mp, name)(x),
        numpy=f"np.{numpy_name}({{0}})",
        matlab=f"{name}({{0}})",
        **fields,
    )


_UNIT_RANGE = {"domain": "-1 <= x <= 1", "undefined": "x < -1 or x > 1", "smooth": "-1 < x < 1"}

RECORDS = (
    _named_alike("exp", "exp(x)", r"\exp<{0}>", trend=1),
    _named_alike("log", "1/x", r"\ln<{0}>", domain="x > 0", undefined="x <= 0", trend=1),
    _named_alike(
        "sqrt", "1/(2*sqrt(x))", r"\sqrt{{{0}}}", domain="x >= 0", undefined="x < 0", smooth="x > 0", trend=1
    ),
    _named_alike("sin", "cos(x)", r"\sin<{0}>"),
    _named_alike("cos", "-sin(x)", r"\cos<{0}>"),
    _named_alike("tan", "1/cos(x)^2", r"\tan<{0}>", domain="cos(x) != 0", undefined="cos(x) == 0"),
    _named_alike("asin", "1/sqrt(1 - x^2)", r"\arcsin<{0}>", trend=1, **_UNIT_RANGE),
    _named_alike("acos", "-1/sqrt(1 - x^2)", r"\arccos<{0}>", trend=-1, **_UNIT_RANGE),
    _named_alike("atan", "1/(1 + x^2)", r"\arctan<{0}>", trend=1),
    _named_alike("sinh", "cosh(x)", r"\sinh<{0}>", trend=1),
    _named_alike("cosh", "sinh(x)", r"\cosh<{0}>"),
    _named_alike("tanh", "1/cosh(x)^2", r"\tanh<{0}>", trend=1),
    _named_alike("asinh", "1/sqrt(1 + x^2)", r"\operatorname{{arsinh}}<{0}>", trend=1),
    _named_alike(
        "acosh",
        "1/sqrt(x^2 - 1)",
        r"\operatorname{{arcosh}}<{0}>",
        domain="x >= 1",
        undefined="x < 1",
        smooth="x > 1",
        trend=1,
    ),
    _named_alike(
        "atanh",
        "1/(1 - x^2)",
        r"\operatorname{{artanh}}<{0}>",
        domain="-1 < x < 1",
        undefined="x <= -1 or x >= 1",
        trend=1,
    ),
    Function(
        name="logb",
        params=("x", "b"),
        domain="x > 0 and b > 0 and b != 1",
        undefined="x <= 0 or b <= 0 or b == 1",
        derivatives=("1/(x*log(b))", "-log(x)/(b*log(b)^2)"),
        spelling="log({0}, {1})",
        latex=r"\log_{{{1}}}<{0}>",
        arb=lambda x, b: x.log() / b.log(),
        mpmath=lambda mp, x, b: mp.log(x) / mp.log(b),
        numpy="(np.log({0})/np.log({1}))",
        matlab="(log({0})./log({1}))",
    ),
    Function(
        name="Abs",
        smooth="x != 0",
        derivatives=("x/Abs(x)",),
        latex=r"\left|{0}\right|",
        arb=abs,
        mpmath=lambda mp, x: abs(x),
        numpy="np.abs({0})",
        matlab="abs({0})",
    ),
    Function(
        name="Min",
        params=("x", "y"),
        smooth="x != y",
        derivatives=("(1 - (x - y)/Abs(x - y))/2", "(1 + (x - y)/Abs(x - y))/2"),
        latex=r"\min<{0}, {1}>",
        arb=lambda x, y: x.min(y),
        mpmath=lambda mp, x, y: min(x, y),
        numpy="np.minimum({0}, {1})",
        matlab="smaller({0}, {1})",
    ),
    Function(
        name="Max",
        params=("x", "y"),
        smooth="x != y",
        derivatives=("(1 + (x - y)/Abs(x - y))/2", "(1 - (x - y)/Abs(x - y))/2"),
        latex=r"\max<{0}, {1}>",
        arb=lambda x, y: x.max(y),
        mpmath=lambda mp, x, y: max(x, y),
        numpy="np.maximum({0}, {1})",
        matlab="larger({0}, {1})",
    ),
    Function(
        name="floor",
        smooth="not integer(x)",
        continuous="not integer(x)",
        derivatives=("0",),
        latex=r"\left\lfloor {0}\right\rfloor",
        arb=lambda x: x.floor(),
        mpmath=lambda mp, x: mp.floor(x),
        numpy="np.floor({0})",
        matlab="floor({0})",
    ),
    Function(
        name="ceiling",
        smooth="not integer(x)",
        continuous="not integer(x)",
        derivatives=("0",),
        latex=r"\left\lceil {0}\right\rceil",
        arb=lambda x: x.ceil(),
        mpmath=lambda mp, x: mp.ceil(x),
        numpy="np.ceil({0})",
        matlab="ceil({0})",
    ),
    Function(
        name="LambertW",
        domain="x >= -exp(-1)",
        undefined="x < -exp(-1)",
        smooth="x > -exp(-1)",
        derivatives=("exp(-LambertW(x))/(1 + LambertW(x))",),
        trend=1,
        latex=r"W_0<{0}>",
        arb=lambda x: x.lambertw(),
        mpmath=lambda mp, x: mp.lambertw(x).real,
        numpy="_lambert_w({0}, 0)",
        matlab="lambert_w({0}, 0)",
    ),
    Function(
        name="LambertWm1",
        domain="-exp(-1) <= x < 0",
        undefined="x < -exp(-1) or x >= 0",
        smooth="x > -exp(-1)",
        derivatives=("exp(-LambertW(x, -1))/(1 + LambertW(x, -1))",),
        trend=-1,
        spelling="LambertW({0}, -1)",
        latex=r"W_{{-1}}<{0}>",
        arb=lambda x: x.lambertw(-1),
        mpmath=lambda mp, x: mp.lambertw(x, -1).real,
        numpy="_lambert_w({0}, -1)",
        matlab="lambert_w({0}, -1)",
    ),
)
