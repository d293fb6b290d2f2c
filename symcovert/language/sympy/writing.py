"""Trees to SymPy, with none of SymPy's automatic evaluation on the way."""

from typing import Any

import sympy

from symcovert.language.errors import InputError
from symcovert.language.expr import CONSTANTS, Expr, infinite_sign, rational_value
from symcovert.language.functions import FUNCTIONS
from symcovert.language.parser import parse_text
from symcovert.language.statements import RELATIONS
from symcovert.language.sympy import classes

_CONSTANTS = {name: getattr(sympy, name) for name in CONSTANTS}
SYMPY_CONNECTIVES = {"and": "And", "or": "Or", "not": "Not", "Iff": "Equivalent", "Implies": "Implies"}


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
    if head == "Iff" and args[0] == args[1]:  # SymPy would make it True, even where it is undefined
        head = "Implies"
    if head in SYMPY_CONNECTIVES:
        return getattr(sympy, SYMPY_CONNECTIVES[head])(*args, evaluate=False)
    if head in ("Integral", "Sum", "Product"):
        home = sympy if head == "Integral" or _never_reversed(*tree.args[2:]) else classes
        return _unevaluated(getattr(home, head), args[0], sympy.Tuple(*args[1:]), is_commutative=True)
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
    function = getattr(classes, head, None) or getattr(sympy, head)
    return function(*args, evaluate=False) if head in FUNCTIONS else function(*args)


def _never_reversed(lower: Expr, upper: Expr) -> bool:
    gap = rational_value(upper - lower)
    return infinite_sign(lower) < 0 or infinite_sign(upper) > 0 or (gap is not None and gap >= -1)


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
