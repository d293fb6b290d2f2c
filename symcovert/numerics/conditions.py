"""Conditions as tests that answer True, False, or None for "cannot tell"."""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.statements import NEGATION
from symcovert.numerics.values import is_integer

Test: TypeAlias = Callable[[Any], bool | None]

_SURELY = {
    "==": operator.eq,
    "!=": lambda left, right: left < right or left > right,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def compare(relation: str, left: Any, right: Any) -> bool | None:
    if _SURELY[relation](left, right):
        return True
    return False if _SURELY[NEGATION[relation]](left, right) else None


def build_test(
    condition: Expr,
    reader: Callable[[Expr], Callable[[Any], Any]],
    whole: Callable[[Any], bool | None] = is_integer,
) -> Test:
    """`reader` turns an operand into a function from the test's argument to the operand's value."""
    head, args = condition.head, condition.args
    if head in ("and", "or"):
        return _connective([build_test(arg, reader, whole) for arg in args], decisive=head == "or")
    if head == "not":
        inner = build_test(args[0], reader, whole)
        return lambda place: None if (answer := inner(place)) is None else not answer
    if any(ends := [infinite_sign(arg) for arg in args]):
        finite = [reader(arg) for arg in args if not infinite_sign(arg)]

        def against_infinity(place: Any) -> bool | None:
            for operand in finite:
                operand(place)
            return head != "integer" and compare(head, *ends)

        return against_infinity
    left = reader(args[0])
    if head == "integer":
        return lambda place: whole(left(place))
    right = reader(args[1])
    return lambda place: compare(head, left(place), right(place))


def _connective(parts: list[Test], decisive: bool) -> Test:
    def test(place: Any) -> bool | None:
        overall: bool | None = not decisive
        for part in parts:
            answer = part(place)
            if answer is None:
                overall = None
            elif answer == decisive:
                return decisive
        return overall

    return test
