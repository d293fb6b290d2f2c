"""Values given by cases, and the kinks of Min, Max and Abs.

A condition fails where its opposite holds. Where it neither holds nor fails, the cases have no value.
"""

from collections.abc import Iterator

from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, call, walk
from symcovert.language.statements import CONNECTIVES, negate

KINKS = ("Abs", "Min", "Max")


def cases_of(node: Expr) -> list[tuple[Expr, Expr | None]]:
    """Each value with its condition. The last may have none."""
    return list(zip(node.args[::2], (*node.args[1::2], None), strict=False))


def first_case(node: Expr) -> tuple[Expr, Expr, Expr | None]:
    """The first value, its condition, and the value where that fails, if there is one."""
    value, condition, *rest = node.args
    return value, condition, call("Piecewise", *rest) if rest[1:] else rest[0] if rest else None


def either(value: Expr, condition: Expr, otherwise: Expr) -> Expr:
    """Cases within a case are laid out flat where that can be done."""
    if value.head == "Piecewise" != otherwise.head:
        value, condition, otherwise = otherwise, negate(condition), value
    return call(
        "Piecewise", value, condition, *(otherwise.args if otherwise.head == "Piecewise" else [otherwise])
    )


def indicator(event: Expr) -> Expr:
    return either(ONE, event, ZERO)


def is_indicator(value: Expr) -> bool:
    return value.head == "Piecewise" and value == indicator(value.args[1])


def conditions_within(expr: Expr) -> Iterator[Expr]:
    """Those of every Piecewise in it, under binders too."""
    return (condition for part in walk(expr) if part.head == "Piecewise" for condition in part.args[1::2])


def tests_in(condition: Expr) -> Iterator[Expr]:
    """The relations that a condition is made of."""
    if condition.head in CONNECTIVES:
        for part in condition.args:
            yield from tests_in(part)
    else:
        yield condition


def turns_of(expr: Expr) -> Iterator[Expr]:
    """Relations at which the expression may change its formula, innermost first and outside binders."""
    if expr.head == "Piecewise":
        for value, condition in cases_of(expr):
            for test in tests_in(condition) if condition else ():
                yield from turns_of(test)
                yield test
            yield from turns_of(value)
    elif expr.head not in BINDERS:
        for arg in expr.args:
            yield from turns_of(arg)
        if expr.head in KINKS:
            yield call(">=", expr.args[0], (*expr.args, ZERO)[1])
