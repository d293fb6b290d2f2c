"""Prints a tree in the text syntax, so that it reads back to the same value."""

from symcovert.language.expr import Expr, substitute
from symcovert.language.functions import FUNCTIONS
from symcovert.language.statements import RELATIONS

_OR, _AND, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(7)


def to_text(expr: Expr) -> str:
    return _print(expr)[0]


def _operand(expr: Expr, needed: int) -> str:
    text, strength = _print(expr)
    return text if strength >= needed else f"({text})"


def _print(expr: Expr) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    head, args = expr.head, expr.args
    if head == "num":
        strength = _ATOM if expr.spelling or expr.value.denominator == 1 else _PRODUCT
        return expr.spelling or str(expr.value), _SUM if expr.value < 0 else strength
    if head in ("sym", "const"):
        return expr.value, _ATOM
    if head == "add":
        return _operand(args[0], _SUM) + "".join(map(_later_term, args[1:])), _SUM
    if head == "neg":
        return f"-{_operand(args[0], _PRODUCT)}", _SUM
    if head == "mul":
        return "*".join([_operand(args[0], _PRODUCT), *(_operand(arg, _POWER) for arg in args[1:])]), _PRODUCT
    if head == "div":
        return f"{_operand(args[0], _PRODUCT)}/{_operand(args[1], _POWER)}", _PRODUCT
    if head == "pow":
        return f"{_operand(args[0], _ATOM)}^{_operand(args[1], _ATOM)}", _POWER
    if head in RELATIONS:
        return f"{_operand(args[0], _SUM)} {head} {_operand(args[1], _SUM)}", _RELATION
    if head in ("and", "or"):
        return f" {head} ".join(_operand(arg, _RELATION) for arg in args), _AND if head == "and" else _OR
    if head == "not":
        return f"not {_operand(args[0], _SUM)}", _RELATION
    return _call(expr), _ATOM


def _later_term(term: Expr) -> str:
    if term.head == "neg":
        return f" - {_operand(term.args[0], _PRODUCT)}"
    if term.head == "num" and term.value < 0:
        return f" - {-term.value}"
    return f" + {_operand(term, _PRODUCT)}"


def _call(expr: Expr) -> str:
    head, parts = expr.head, [to_text(arg) for arg in expr.args]
    if head in ("Integral", "Sum", "Product", "MaxAt", "MinAt"):
        parts[1:4] = [f"({', '.join(parts[1:4])})"]
    elif head == "Derivative":
        body, variable, point = expr.args
        if point.head == "sym" and point.value not in body.free - variable.free:
            return f"Derivative({substitute(body, {variable.value: point})}, {point})"
        return f"Subs(Derivative({parts[0]}, {parts[1]}), {parts[1]}, {parts[2]})"
    elif head in FUNCTIONS and FUNCTIONS[head].spelling:
        return FUNCTIONS[head].spelling.format(*parts)
    return f"{head}({', '.join(parts)})"
