"""Turns a name and its arguments, as typed, into a node."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import reduce

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, rational_value
from symcovert.language.functions import FUNCTIONS
from symcovert.language.nodes import KINDS, Kind
from symcovert.language.size_limits import MAX_DERIVATIVE_ORDER

_ALIASES = {
    "ln": "log", "qfunc": "Q", "qfuncinv": "Qinv", "abs": "Abs", "min": "Min", "max": "Max",
    "Gamma": "gamma", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "ceil": "ceiling",
    "lambertw": "LambertW", "psi": "digamma", "nchoosek": "binomial", "diff": "Derivative",
}  # fmt: skip
_SHORTHANDS: dict[str, Callable[[Expr], Expr]] = {
    "log2": lambda x: call("logb", x, 2),
    "log10": lambda x: call("logb", x, 10),
    "log1p": lambda x: call("log", 1 + x),
    "expm1": lambda x: call("exp", x) - 1,
    "cot": lambda x: call("cos", x) / call("sin", x),
    "sec": lambda x: 1 / call("cos", x),
    "csc": lambda x: 1 / call("sin", x),
    "E1": lambda x: call("expint", 1, x),
}
_FORMS = {name: kind for name, kind in KINDS.items() if kind.typed}
_TYPED = [name for name, record in FUNCTIONS.items() if not record.spelling]
CALLABLE_NAMES = frozenset({*_TYPED, *_ALIASES, *_SHORTHANDS, *_FORMS, "Subs", "hyper"})


def build_call(typed: str, args: list[Expr]) -> Expr:
    """Bracketed groups arrive as `list` nodes."""
    if typed not in CALLABLE_NAMES:
        raise InputError(_unknown(typed))
    name = _ALIASES.get(typed, typed)
    if name == "Derivative":
        return _derivative(args)
    if name == "Subs":
        return _substitution(args)
    if name in _FORMS:
        return _fill_form(_FORMS[name], args)
    if name == "hyper":
        return _hypergeometric(args)
    if name in ("Min", "Max") and len(args) > 2:
        return reduce(lambda left, right: call(name, left, right), args)
    if name == "log" and len(args) == 2:
        return call("logb", *args)
    if name == "LambertW" and len(args) == 2:
        branch = rational_value(args[1])
        if branch not in (0, -1):
            raise InputError("the real branches of LambertW are 0 and -1")
        return call("LambertWm1" if branch else "LambertW", args[0])
    params = ("x",) if name in _SHORTHANDS else FUNCTIONS[name].params
    if len(args) != len(params):
        raise InputError(f"wrong number of arguments: write {typed}({', '.join(params)})")
    return _SHORTHANDS[name](args[0]) if name in _SHORTHANDS else call(name, *args)


def _unknown(name: str) -> str:
    by_lower_case = {known.lower(): known for known in sorted(CALLABLE_NAMES)}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    suggestion = f" Did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
    return f"unknown function {name!r}.{suggestion} For a product, write {name}*(...)"


def _fill_form(kind: Kind, args: list[Expr]) -> Expr:
    if kind.signature == "f, (x, a, b)" and len(args) > 2:  # several ranges, the innermost first
        return reduce(lambda body, span: _fill_form(kind, [body, span]), args[1:], args[0])
    flat = args
    fits = "(" not in kind.signature
    if not fits and len(args) > 1 and args[1].head == "list" and len(args[1].args) == 3:
        flat, fits = [args[0], *args[1].args, *args[2:]], True
    if not fits or len(flat) != kind.arity or (kind.variable and flat[kind.variable].head != "sym"):
        raise InputError(
            f"write {kind.name}({kind.signature}){', where x is a symbol' if kind.variable else ''}"
        )
    return call(kind.name, *flat)


def _substitution(args: list[Expr]) -> Expr:
    if (
        len(args) != 3
        or args[1].head != "sym"
        or any(a.head == "list" or a.kind.gives != "value" for a in args)
    ):
        raise InputError("write Subs(f, x, point), where x is a symbol, and f and the point are values")
    return call("Subs", *args)


def _derivative(args: list[Expr]) -> Expr:
    variables: list[Expr] = []
    for arg in args[1:]:
        if arg.head == "sym":
            variables.append(arg)
        elif variables and arg.head == "num" and arg.value in range(1, MAX_DERIVATIVE_ORDER + 1):
            variables += variables[-1:] * (int(arg.value) - 1)
        else:
            variables = []
            break
    if not 0 < len(variables) <= MAX_DERIVATIVE_ORDER:
        raise InputError(f"write Derivative(f, x), or Derivative(f, x, n) for n up to {MAX_DERIVATIVE_ORDER}")
    return reduce(lambda body, variable: call("Derivative", body, variable, variable), variables, args[0])


def _hypergeometric(args: list[Expr]) -> Expr:
    if len(args) != 3 or args[0].head != "list" or args[1].head != "list":
        raise InputError("write hyper([a, b], [c], z)")
    name = f"hyp{len(args[0].args)}f{len(args[1].args)}"
    if name not in FUNCTIONS:
        raise InputError("hyper takes p upper and q lower parameters, with p <= q + 1 and both at most 3")
    return call(name, *args[0].args, *args[1].args, args[2])
