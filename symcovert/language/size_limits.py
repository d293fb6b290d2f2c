"""Limits on the size of input, all far above what a derivation needs."""

import math

from symcovert.language.errors import InputError
from symcovert.language.expr import MAX_RATIONAL_BITS, Expr, bits_of, rational_value

MAX_LENGTH = 20_000
MAX_DEPTH = 60
MAX_NODES = 20_000
MAX_DIGITS = 1_000
MAX_DECIMAL_EXPONENT = 100_000
MAX_FACTORIAL = 1_000_000
MAX_DERIVATIVE_ORDER = 8


def _decades(expr: Expr) -> float | None:
    """Roughly log10 of a constant's size, where that is cheap to tell."""
    if (value := rational_value(expr)) is not None:
        return math.log10(abs(value.numerator)) - math.log10(value.denominator) if value else None
    if expr.head == "neg":
        return _decades(expr.args[0])
    if expr.head == "pow" and not expr.free:
        base, exponent = map(_decades, expr.args)
        if base is not None and exponent is not None:
            return base * 10.0 ** min(exponent, 300)
    return None


def check_size(expr: Expr) -> Expr:
    """Refuse a tree that is too deep or large, or that spells out a huge number."""
    nodes, pending = [], [(expr, 1)]
    while pending:
        node, depth = pending.pop()
        nodes.append(node)
        if depth > 2 * MAX_DEPTH:
            raise InputError(f"the formula is nested too deeply (the limit is {MAX_DEPTH} levels)")
        if len(nodes) > MAX_NODES:
            raise InputError(f"the formula is too large (the limit is {MAX_NODES} parts)")
        for arg in node.args:
            pending.append((arg, depth + 1))
    for node in reversed(nodes):
        if node.head == "num" and bits_of(node.value) > MAX_RATIONAL_BITS:
            raise InputError(f"a number has too many digits (the limit is {MAX_DIGITS})")
        if node.head == "pow" and abs(_decades(node) or 0) > MAX_DECIMAL_EXPONENT:
            raise InputError(f"the number {node} is too large (the limit is 10^{MAX_DECIMAL_EXPONENT})")
        counts = node.head in ("factorial", "gamma", "binomial")
        if counts and (_decades(node.args[-1]) or 0) > math.log10(MAX_FACTORIAL):
            raise InputError(f"the argument of {node} is too large (the limit is {MAX_FACTORIAL})")
    return expr
