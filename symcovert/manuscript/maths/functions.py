"""The functions that need no definition: which notation means which, and how sure that is."""

import re
from collections.abc import Callable
from typing import NamedTuple

from symcovert.language.calls import build_call
from symcovert.language.expr import PI, Expr, call
from symcovert.manuscript.maths.atoms import Atom

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh")
_RECIPROCALS = {"coth": "tanh", "sech": "cosh", "csch": "sinh"}
TRIGONOMETRIC = frozenset({*_CIRCULAR, *_RECIPROCALS})
LOGARITHMS = frozenset({"ln", "log", "lg"})
_NAMES = {
    **{name: name for name in (*_CIRCULAR, "exp", "erf", "erfc", "erfcx", "erfinv", "erfcinv", "Ei")},
    **{prefix + name: f"a{name}" for name in ("sin", "cos", "tan") for prefix in ("arc",)},
    **{prefix + name: f"a{name}" for name in ("sinh", "cosh", "tanh") for prefix in ("ar", "arc", "a")},
    "ln": "log",
    "min": "Min",
    "max": "Max",
    "qfunc": "Q",
    "Erf": "erf",
    "Erfc": "erfc",
}
FUNCTION_WORDS = frozenset({*_NAMES, *LOGARITHMS, *TRIGONOMETRIC})
INVERSES = {
    **{name: f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "erf": "erfinv",
    "erfc": "erfcinv",
    "Q": "Qinv",
}


def is_function_word(atom: Atom) -> bool:
    return atom.kind in ("mark", "word") and atom.text.lstrip("\\") in FUNCTION_WORDS


def apply_word(word: str, args: list[Expr]) -> Expr:
    if word in _RECIPROCALS:
        return 1 / build_call(_RECIPROCALS[word], args)
    return build_call(_NAMES.get(word, word), args)


class Special(NamedTuple):
    """A function written as a letter, which another paper may use for something else."""

    topic: str  # a key of TOPICS
    build: Callable[..., Expr]  # takes the order, if there is one, then the arguments
    sure: bool = False  # whether it is taken as meant even if the prose never names it


def _named(head: str) -> Callable[..., Expr]:
    return lambda *args: call(head, *args)


def _lambert(branch: Expr, x: Expr) -> Expr:
    return build_call("LambertW", [x, branch])


def _beta(a: Expr, b: Expr) -> Expr:
    return call("gamma", a) * call("gamma", b) / call("gamma", a + b)


def _normal_density(x: Expr) -> Expr:
    return call("exp", -(x**2 / 2)) / call("sqrt", 2 * PI)


# By the letter, whether it has an order in its subscript, and the number of arguments.
SPECIALS = {
    ("Q", False, 1): Special("Q", _named("Q"), sure=True),
    ("Q", True, 2): Special("Marcum Q", _named("marcumq")),
    ("Q", False, 2): Special("Marcum Q", lambda a, b: call("marcumq", 1, a, b)),
    ("Gamma", False, 1): Special("gamma", _named("gamma"), sure=True),
    ("Gamma", False, 2): Special("incomplete gamma", _named("uppergamma"), sure=True),
    ("gamma", False, 2): Special("incomplete gamma", _named("lowergamma")),
    ("E", True, 1): Special("exponential integral", _named("expint")),
    ("I", True, 1): Special("Bessel", _named("besseli")),
    ("J", True, 1): Special("Bessel", _named("besselj")),
    ("K", True, 1): Special("Bessel", _named("besselk")),
    ("W", False, 1): Special("Lambert W", _named("LambertW")),
    ("W", True, 1): Special("Lambert W", _lambert),
    ("psi", False, 1): Special("digamma", _named("digamma")),
    ("B", False, 2): Special("beta", _beta),
    ("Phi", False, 1): Special("normal distribution", lambda x: call("Q", -x)),
    ("phi", False, 1): Special("normal density", _normal_density),
}
# These are read only if the prose names them.
UNCOMMON = frozenset({("Q", False, 2), ("phi", False, 1)})

_NORMAL = r"standard (normal|gaussian)"
TOPICS = {
    topic: re.compile(pattern)
    for topic, pattern in {
        "Q": r"gaussian (tail|\S*-?function)|tail (probability|function)|q-function",
        "Marcum Q": "marcum",
        "gamma": "gamma function",
        "incomplete gamma": "incomplete gamma",
        "regularised": r"(regulari[sz]ed|normali[sz]ed)( \w+){0,2} gamma",
        "exponential integral": "exponential.integral",
        "Bessel": "bessel",
        "Lambert W": "lambert",
        "digamma": "digamma|psi function|polygamma",
        "beta": "beta function",
        "normal distribution": rf"{_NORMAL}.{{0,20}}(cdf|distribution)|(cdf|distribution).{{0,30}}{_NORMAL}",
        "normal density": rf"{_NORMAL}.{{0,20}}(pdf|density)|(pdf|density).{{0,30}}{_NORMAL}",
    }.items()
}
