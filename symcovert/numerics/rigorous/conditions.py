"""Conditions as tests that answer True, False, or None for "cannot tell"."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.statements import NEGATION
from symcovert.numerics.rigorous.values import Divergent, Undecided, Undefined, is_integer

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
    if any(map(infinite_sign, args)):
        return _against_infinity(condition, reader)
    left = reader(args[0])
    if head == "defined":
        return partial(_has_value, left)
    if head == "integer":
        return lambda place: whole(left(place))
    right = reader(args[1])
    return lambda place: compare(head, left(place), right(place))


def _has_value(operand: Callable[[Any], Any], place: Any) -> bool:
    try:
        operand(place)
    except Undefined:
        return False
    return True


def _against_infinity(condition: Expr, reader: Callable[[Expr], Callable[[Any], Any]]) -> Test:
    head, ends = condition.head, [infinite_sign(arg) for arg in condition.args]
    others = [(arg, reader(arg)) for arg in condition.args if not infinite_sign(arg)]

    def test(place: Any) -> bool | None:
        for side, operand in others:
            try:
                operand(place)
            except Divergent as fault:
                if head not in ("==", "!=") or not fault.direction_of(side):
                    raise
                return compare(head, fault.direction, sum(ends))
        return head != "integer" and compare(head, *ends)

    return test


def _connective(parts: list[Test], decisive: bool) -> Test:
    """A part that decides the whole does so wherever it stands, even beside one that has no value."""

    def test(place: Any) -> bool | None:
        overall: bool | None = not decisive
        failures: list[Exception] = []
        for part in parts:
            try:
                answer = part(place)
            except (Undecided, Undefined) as failure:
                failures.append(failure)
                continue
            if answer is None:
                overall = None
            elif answer == decisive:
                return decisive
        if failures and overall is not None:
            raise min(failures, key=lambda failure: isinstance(failure, Undefined))
        return overall

    return test
