"""Differentiation by the chain rule. The result is right wherever every node is smooth."""

from functools import lru_cache

from symcovert.language.domains import instantiate
from symcovert.language.expr import (
    ONE,
    ZERO,
    Expr,
    add,
    call,
    infinite_sign,
    mul,
    num,
    rational_value,
    substitute,
)
from symcovert.language.functions import FUNCTIONS


class NoDerivative(Exception):
    """The records give no derivative, or it would need an exchange of limits."""


def _total(terms: list[Expr]) -> Expr:
    return add(*(term for term in terms if term != ZERO))


def _product(*factors: Expr) -> Expr:
    return ZERO if ZERO in factors else mul(*(factor for factor in factors if factor != ONE))


@lru_cache(maxsize=8192)
def differentiate(expr: Expr, name: str) -> Expr:
    if name not in expr.free:
        return ZERO
    head, args = expr.head, expr.args
    if head == "sym":
        return ONE
    if head == "Derivative":
        return differentiate(expand_derivative(expr), name)
    if head in ("Integral", "Sum", "Product", "Limit"):
        return _binder_derivative(expr, name)
    slopes = [differentiate(arg, name) for arg in args]
    if head == "add":
        return _total(slopes)
    if head == "neg":
        return -slopes[0]
    if head == "mul":
        return _total([_product(*args[:i], slope, *args[i + 1 :]) for i, slope in enumerate(slopes)])
    return _total([_product(_partial(expr, i), slope) for i, slope in enumerate(slopes) if slope != ZERO])


def _partial(expr: Expr, index: int) -> Expr:
    if expr.head == "div":
        top, bottom = expr.args
        return -(top / bottom**2) if index else 1 / bottom
    if expr.head == "pow":
        base, exponent = expr.args
        if index:
            return expr * call("log", base)
        value = rational_value(exponent)
        if value == 0:
            return ZERO
        return exponent * base ** (exponent - 1 if value is None else num(value - 1))
    template = FUNCTIONS[expr.head].derivatives[index]
    if template is None:
        raise NoDerivative(f"{expr} has no known derivative in its argument {expr.args[index]}")
    return instantiate(template, expr)


def _binder_derivative(expr: Expr, name: str) -> Expr:
    body, variable, *ends = expr.args
    moving_body = name in body.free - variable.free
    if expr.head == "Integral" and not moving_body:
        lower, upper = (
            _product(substitute(body, {variable.value: end}), differentiate(end, name)) for end in ends
        )
        return _total([upper, ZERO if lower == ZERO else -lower])
    if expr.head == "Sum" and not any(infinite_sign(end) or name in end.free for end in ends):
        return expr.with_args((differentiate(body, name), variable, *ends))
    raise NoDerivative(f"the derivative of {expr} in {name} needs an exchange of limits")


def expand_derivative(node: Expr) -> Expr:
    """The value of a `Derivative` node, with the differentiation carried out."""
    body, variable, point = node.args
    return substitute(differentiate(body, variable.value), {variable.value: point})
