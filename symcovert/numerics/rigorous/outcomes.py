"""Whether one relation holds at one exact point."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from symcovert.language.expr import Expr, call, has_head, infinite_sign, substitute, walk
from symcovert.numerics.rigorous.conditions import compare
from symcovert.numerics.rigorous.evaluator import Evaluator, Place, Point, nesting, split_point
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfReach,
    OutOfWork,
    Undecided,
    Undefined,
    ball,
    magnitude,
    precision,
)

Kind: TypeAlias = Literal["holds", "fails", "tie", "undecided"]

_EXACT_BITS = 256


@dataclass(frozen=True)
class Outcome:
    """In a `tie` the sides could not be told apart. `bits` is 0 where more precision would not help."""

    kind: Kind
    left: Number | None = None
    right: Number | None = None
    fault: Undefined | None = None
    estimated: bool = False
    bits: int = 0

    def sides(self) -> list[Number]:
        """Those that have a value."""
        return [side for side in (self.left, self.right) if side is not None]

    def difference(self) -> Number | None:
        with precision(max(self.bits, 2)):
            return None if self.left is None or self.right is None else self.left - self.right

    def gap(self) -> float:
        """log2 of the relative difference between the sides, or of the room left for one."""
        if (difference := self.difference()) is None:
            return 0.0
        with precision(self.bits):
            size = magnitude(difference)
            return size - max(map(magnitude, self.sides())) if size > -1e290 else -1e290

    def sides_overlap(self) -> bool:
        return self.left is not None and self.right is not None and ball(self.left).overlaps(self.right)


def judge_at(statement: Expr, point: Point, evaluator: Evaluator, bits: int) -> Outcome:
    """At one precision. The outcome is as sure as the evaluator."""
    with precision(bits):
        try:
            return replace(_compare_sides(*split_point(statement, point), evaluator), bits=bits)
        except (OutOfReach, OutOfWork):
            return Outcome("undecided")
        except Undecided:
            return Outcome("undecided", bits=bits)


def _compare_sides(statement: Expr, place: Place, evaluator: Evaluator) -> Outcome:
    values: list[Number | None] = [None, None]
    fault, stopped, estimated = None, None, False
    finite = [index for index in (0, 1) if not infinite_sign(statement.args[index])]
    for index in sorted(finite, key=lambda index: nesting(statement.args[index])):
        evaluator.estimated = False
        try:
            values[index] = evaluator.value(statement.args[index], place)
        except Undefined as undefined:  # which settles it, whatever the other side is
            fault, stopped, estimated = undefined, None, evaluator.estimated
            break
        except Undecided as undecided:
            stopped = undecided
        estimated |= evaluator.estimated
    if stopped:
        raise stopped
    left, right = values
    if len(finite) < 2:
        holds: bool | None = _holds_beside_infinity(statement, fault)
        if holds:
            return Outcome("holds", estimated=estimated)
    elif left is None or right is None:
        holds = False
    elif (holds := compare(statement.head, left, right)) is None and statement.args[0] == statement.args[1]:
        holds = compare(statement.head, 0, 0)
    return Outcome("tie" if holds is None else "holds" if holds else "fails", left, right, fault, estimated)


def _holds_beside_infinity(statement: Expr, fault: Undefined | None) -> bool:
    """`fault` is why the other side has no value, if it has none. Where conventions differ, it gives up."""
    head, ends = statement.head, [infinite_sign(side) for side in statement.args]
    if_finite = bool(compare(head, *ends))
    if fault is None and (if_finite or head == "=="):
        return if_finite
    if fault and if_finite and head in ("<", ">"):
        return False
    side = statement.args[ends.index(0)] if fault else statement
    if fault and head == "==" and (fault.node == side or not isinstance(fault, Divergent)):
        if fault.direction_of(side) == sum(ends):
            return True
        if side.head == "Limit":  # nothing else can be shown not to be infinite
            return False
    raise OutOfReach


def judge_exactly(statement: Expr, point: Point, evaluator: Evaluator) -> Outcome:
    """For a tie, or a pole at an irrational point. `evaluator` must be rigorous."""
    closed = substitute(statement, point)
    if any(map(infinite_sign, closed.args)):
        return Outcome("undecided")
    left, right = (fold(side, evaluator) for side in closed.args)
    outcome = judge_at(closed.with_args((left, right)), {}, evaluator, _EXACT_BITS)
    is_strict = not compare(statement.head, 0, 0)
    if outcome.kind == "tie" and is_strict and (gap := fold(left - right, evaluator)).head == "num":
        outcome = replace(outcome, kind="holds" if compare(statement.head, gap.value, 0) else "fails")
    if outcome.fault:
        outcome.fault.node = _as_written(statement, point, evaluator) or outcome.fault.node
    return outcome


def _as_written(statement: Expr, point: Point, evaluator: Evaluator) -> Expr | None:
    """The innermost part that folding shows to be undefined."""
    if has_head(statement, ("Piecewise", "Drawn")):  # a part may have no value and yet do no harm
        return None
    for node in reversed(list(walk(statement))[1:]):
        if node.args and node.free <= point.keys():
            closed = fold(substitute(node, point), evaluator)
            if judge_at(call("==", closed, closed), {}, evaluator, _EXACT_BITS).fault:
                return node
    return None
