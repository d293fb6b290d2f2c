"""Trees to SymPy and back, with none of SymPy's automatic evaluation on the way."""

from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from symcovert.language import sympy_functions
from symcovert.language.calls import CALLABLE_NAMES, build_call
from symcovert.language.errors import InputError
from symcovert.language.expr import CONSTANTS, INFINITY, ONE, Expr, add, call, mul, num, substitute, sym
from symcovert.language.functions import FUNCTIONS
from symcovert.language.limits import MAX_DERIVATIVE_ORDER, rational_value
from symcovert.language.parser import check_kinds, parse_text
from symcovert.language.statements import RELATIONS
from symcovert.language.tokens import plain_name

_CONSTANTS = {name: getattr(sympy, name) for name in CONSTANTS}
_CONNECTIVES = {"and": "And", "or": "Or", "not": "Not", "Iff": "Equivalent", "Implies": "Implies"}
_HEAD_OF_CONNECTIVE = {name: head for head, name in _CONNECTIVES.items()}


def parse(text: str) -> Any:
    """Read an expression or statement into SymPy, in the form it was typed. Its symbols are real."""
    if not isinstance(text, str):
        raise InputError(f"parse takes text, not {type(text).__name__}")
    return to_sympy(parse_text(text))


def to_sympy(tree: Expr) -> Any:
    head = tree.head
    if head == "num":
        return sympy.Rational(tree.value.numerator, tree.value.denominator)
    if head == "sym":
        return sympy.Symbol(tree.value, real=True)
    if head == "const":
        return _CONSTANTS[tree.value]
    args = [to_sympy(arg) for arg in tree.args]
    if head in ("add", "mul", "neg", "div", "pow", "sqrt", "logb"):
        return _arithmetic(head, args)
    if head in RELATIONS:
        return sympy.Basic.__new__(sympy.Rel.ValidRelationOperator[head], *args)
    if head in _CONNECTIVES:
        return getattr(sympy, _CONNECTIVES[head])(*args, evaluate=False)
    if head in ("Integral", "Sum", "Product"):
        return _unevaluated(getattr(sympy, head), args[0], sympy.Tuple(*args[1:]), is_commutative=True)
    if head == "Limit":
        return _unevaluated(sympy.Limit, *args, sympy.Symbol("-" if args[2] is sympy.oo else "+"))
    if head == "Derivative":
        derivative = _unevaluated(sympy.Derivative, args[0], sympy.Tuple(args[1], 1))
        return derivative if args[1] == args[2] else sympy.Subs(derivative, args[1], args[2])
    if head == "LambertWm1":
        return sympy.LambertW(args[0], -1, evaluate=False)
    if head.startswith("hyp"):
        upper = int(head[3])
        return sympy.hyper(args[:upper], args[upper:-1], args[-1], evaluate=False)
    if head in ("Min", "Max"):
        node = _unevaluated(getattr(sympy, head), *args)
        node._argset = frozenset(args)
        return node
    function = getattr(sympy_functions, head, None) or getattr(sympy, head)
    return function(*args, evaluate=False) if head in FUNCTIONS else function(*args)


def _unevaluated(kind: Any, *args: Any, **slots: Any) -> Any:
    """These classes' constructors rearrange their arguments, whatever `evaluate` says."""
    node = sympy.Expr.__new__(kind, *args)
    for name, value in slots.items():
        setattr(node, name, value)
    return node


def _arithmetic(head: str, args: list[Any]) -> Any:
    if head == "add":
        return sympy.Add(*args, evaluate=False)
    if head == "pow":
        return sympy.Pow(*args, evaluate=False)
    if head == "sqrt":
        return sympy.Pow(args[0], sympy.S.Half, evaluate=False)
    if head == "logb":
        return _arithmetic("div", [sympy.log(arg, evaluate=False) for arg in args])
    if head == "neg":
        if args[0].is_Number:
            return -args[0]
        args = [sympy.S.NegativeOne, *args]
    if head == "div":
        top, bottom = args
        if bottom.is_Rational and bottom != 0 and top.is_Rational:
            return top / bottom
        exact = bottom.is_Integer and bottom != 0
        args = [top, 1 / bottom if exact else sympy.Pow(bottom, -1, evaluate=False)]
    factors = [factor for arg in args for factor in sympy.Mul.make_args(arg) if factor is not sympy.S.One]
    return sympy.Mul(*factors, evaluate=False)


def from_sympy(expr: Any) -> Expr:
    try:
        tree = check_kinds(_read(expr))
        names = {symbol.name for symbol in expr.atoms(sympy.Symbol)}
    except RecursionError:
        raise InputError("the SymPy expression is nested too deeply") from None
    if twins := sorted(name for name in names if plain_name(name) in names - {name}):
        raise InputError(
            f"the symbols {twins[0]} and {plain_name(twins[0])} would be read as one: rename either"
        )
    return tree


def _read(expr: Any) -> Expr:
    name = type(expr).__name__
    if isinstance(expr, sympy.logic.boolalg.BooleanAtom):
        raise already_decided(bool(expr))
    if isinstance(expr, sympy.Symbol):
        return sym(_symbol_name(expr))
    if expr.is_Atom:
        return _read_number(expr)
    if isinstance(expr, sympy.core.function.AppliedUndef):
        raise InputError(f"{expr} is an undefined SymPy function: write out its formula")
    if isinstance(expr, sympy.Tuple):
        return call("list", *map(_read, expr.args))
    if isinstance(expr, sympy.Limit):
        return _read_limit(expr)
    if isinstance(expr, sympy.Derivative):
        if not expr.derivative_count.is_Integer or expr.derivative_count > MAX_DERIVATIVE_ORDER:
            raise InputError(f"the order of {expr} must be a number, at most {MAX_DERIVATIVE_ORDER}")
        return build_call(name, [_read(expr.expr), *map(_read, expr.variables)])
    if isinstance(expr, sympy.Subs):
        if not all(variable.is_Symbol for variable in expr.variables):
            raise InputError(f"{expr} must replace plain symbols")
        pairs = zip(expr.variables, expr.point, strict=True)
        return call("Subs", _read(expr.expr), *(_read(side) for pair in pairs for side in pair))
    if isinstance(expr, sympy.Contains) and expr.args[1] is sympy.S.Integers:
        return call("integer", _read(expr.args[0]))
    if not type(expr).__module__.startswith(("sympy.", "symcovert.")):
        raise InputError(f"{name} is a class of your own: write out its formula")
    operator = expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Relational or name in _HEAD_OF_CONNECTIVE
    if not operator and name not in CALLABLE_NAMES:
        raise InputError(f"SymPy's {name} is not part of the claim language")
    args = [_read(arg) for arg in expr.args]
    if expr.is_Add:
        return add(*args)
    if expr.is_Mul:
        return _read_product(args)
    if expr.is_Pow:
        return _read_power(*args)
    if expr.is_Relational:
        return call(expr.rel_op, *args)
    if name == "Equivalent":
        links = [call("Iff", args[0], other) for other in args[1:]]
        return reduce(lambda left, right: call("and", left, right), links)
    if name in _HEAD_OF_CONNECTIVE:
        return call(_HEAD_OF_CONNECTIVE[name], *args)
    if name in ("MaxAt", "MinAt") and len(args) == 5:
        args[1:4] = [call("list", *args[1:4])]
    if name == "polygamma" and args[0] == num(0):
        return call("digamma", args[1])
    return build_call(name, args)


def already_decided(value: bool) -> InputError:
    return InputError(
        f"got a bare {value}: Python or SymPy decided the relation before symcovert saw it. "
        "Write it as text, or as Eq(a, b, evaluate=False) or Lt(a, b, evaluate=False)"
    )


def _symbol_name(symbol: Any) -> str:
    name = plain_name(symbol.name)  # as in text, so that a condition in text speaks of the same symbol
    return f"{name}_{symbol.dummy_index % 10**6}" if symbol.is_Dummy else name


def _read_number(atom: Any) -> Expr:
    if atom is -sympy.oo:
        return -INFINITY
    for name, constant in _CONSTANTS.items():
        if atom is constant:
            return CONSTANTS[name]
    if atom.is_Rational:
        size = num(abs(atom.p)) if atom.q == 1 else num(abs(atom.p)) / num(atom.q)
    elif atom.is_Float:
        # A float stands for the decimal that was typed, not for its binary neighbour.
        decimal = (
            repr(abs(float(atom))) if atom._prec <= 53 and 1e-300 < abs(atom) < 1e300 else str(abs(atom))
        )
        size = parse_text(decimal)
    elif atom in (sympy.I, sympy.zoo, sympy.nan):
        raise InputError(f"{atom} is not a real number; SymPy may have evaluated an undefined expression")
    else:
        raise InputError(f"SymPy's {type(atom).__name__} is not part of the claim language")
    return -size if atom.is_negative else size


def _read_limit(limit: Any) -> Expr:
    body, variable, point = map(_read, limit.args[:3])
    if str(limit.args[3]) == "+" or limit.args[2] in (sympy.oo, -sympy.oo):
        return call("Limit", body, variable, point)
    if str(limit.args[3]) == "-":
        return call("Limit", call("Subs", body, variable, -variable), variable, -point)
    raise InputError(f"{limit} is two-sided: state the limit from each side as its own claim")


def _read_power(base: Expr, exponent: Expr) -> Expr:
    value = rational_value(exponent)
    if value is not None and value < 0:
        return ONE / _read_power(base, num(-value))
    if value == Fraction(1, 2):
        return call("sqrt", base)
    return base if value == 1 else base**exponent


def _read_product(factors: list[Expr]) -> Expr:
    """SymPy keeps signs and denominators as factors; an author would not."""
    negative, above, below = False, [], []
    for factor in factors:
        if factor.head == "neg":
            negative, factor = not negative, factor.args[0]
        if factor.head == "div":
            below.append(factor.args[1])
            factor = factor.args[0]
        if factor != ONE:
            above.append(factor)
    size = mul(*above) / mul(*below) if below else mul(*above)
    return -size if negative else size


def assumed_conditions(expr: Any) -> list[Expr]:
    """The conditions that the assumptions on an expression's free symbols stand for."""
    conditions = []
    for symbol in sorted(expr.free_symbols, key=sympy.default_sort_key):
        if symbol.is_real is False:
            raise InputError(f"the symbol {symbol} is declared not real, and symcovert's symbols are real")
        conditions += [substitute(parse_text(text), {"x": _read(symbol)}) for text in _assumptions(symbol)]
    return conditions


def _assumptions(symbol: Any) -> list[str]:
    if symbol.is_prime or symbol.is_composite or symbol.is_irrational or symbol.is_transcendental:
        raise InputError(f"the assumptions on {symbol} cannot be stated as conditions")
    signs = {
        "zero": "x == 0",
        "positive": "x > 0",
        "negative": "x < 0",
        "nonnegative": "x >= 0",
        "nonpositive": "x <= 0",
    }
    found = [text for name, text in signs.items() if getattr(symbol, f"is_{name}")][:1]
    if not found:
        denied = {"zero": "x != 0", "positive": "x <= 0", "negative": "x >= 0"}
        found = [text for name, text in denied.items() if getattr(symbol, f"is_{name}") is False]
    kinds = {"integer": "integer(x)", "even": "integer(x/2)", "odd": "integer((x + 1)/2)"}
    found += [text for name, text in kinds.items() if getattr(symbol, f"is_{name}")]
    return found + ["not integer(x)"] * (symbol.is_integer is False)
