"""Whether one relation holds at one exact point."""

from dataclasses import dataclass, replace
from typing import Literal

from flint import arb, fmpq

from symcovert.language.expr import Expr, infinite_sign, substitute, walk
from symcovert.numerics.rigorous.conditions import compare
from symcovert.numerics.rigorous.evaluator import Evaluator, Point, nesting
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfReach,
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    magnitude,
    precision,
    rational,
)

# How much wider than its estimated error a gap must be to make a suspect.
_SAFETY = 1_000


@dataclass(frozen=True)
class Outcome:
    """A `tie` is a strict relation whose sides could not be told apart."""

    kind: Literal["holds", "fails", "tie", "undecided"]
    left: Number = None
    right: Number = None
    fault: Undefined | None = None
    estimated: bool = False
    bits: int = 0

    def gap(self) -> float:
        """log2 of the relative difference between the sides, or of the room left for one."""
        if self.left is None or self.right is None:
            return 0.0
        with precision(self.bits):
            difference = magnitude(self.left - self.right)
            return (
                difference - max(magnitude(self.left), magnitude(self.right))
                if difference > -1e290
                else -1e290
            )


def precisions(statement: Expr, depth: int) -> tuple[int, ...]:
    """The working precisions to try in turn. `depth` is 0 as a rule, and 1 or 2 for a closer look."""
    nested = nesting(statement)
    if nested > 1:
        return (48, 64)
    if nested or any(node.head == "Limit" for node in walk(statement)):
        return ((64, 128), (128, 224), (256,))[depth]
    return ((160, 512), (1024, 4096), (4096,))[depth]


def judge(statement: Expr, point: Point, evaluator: Evaluator, ladder: tuple[int, ...]) -> Outcome:
    """Try each precision in turn. A failure that is `estimated` still has to be confirmed."""
    irrational = {name: value for name, value in point.items() if value.head != "num"}
    place = {name: rational(value.value) for name, value in point.items() if value.head == "num"}
    statement = substitute(statement, irrational)
    outcome, before = Outcome("undecided"), None
    for bits in ladder:
        with precision(bits):
            try:
                outcome = _at_one_precision(statement, place, evaluator, bits)
            except (OutOfReach, OutOfWork):
                break
            except Undecided:
                continue
            if outcome.kind == "fails" and outcome.estimated and not _is_glaring(outcome):
                outcome = Outcome("undecided")
                continue
            if outcome.kind != "tie":
                return outcome
            if _sides_meet(outcome, before) and statement.head in ("==", "<=", ">="):
                return replace(outcome, kind="holds")
            if not _sides_meet(outcome, before):
                before, outcome = outcome, Outcome("undecided")
    return outcome


def _sides_meet(outcome: Outcome, before: Outcome | None) -> bool:
    """Whether overlapping sides agree to many digits, or close in on zero as the precision rises."""
    if outcome.gap() < -(outcome.bits - 24) * (0.45 if outcome.estimated else 0.7):
        return True
    if not (ball(outcome.left).contains(0) and ball(outcome.right).contains(0)):
        return False
    size = magnitude(outcome.left - outcome.right)
    return size < -max(200, outcome.bits) * (1 if outcome.estimated else 1e3) or (
        before is not None and size < min(magnitude(before.left - before.right) - 12, -20)
    )


def _at_one_precision(statement: Expr, place: dict[str, Number], evaluator: Evaluator, bits: int) -> Outcome:
    ends = [infinite_sign(side) for side in statement.args]
    values: list[Number] = [None, None]
    stopped: Exception | None = None
    estimated = False
    for index in sorted((0, 1), key=lambda index: nesting(statement.args[index])):
        side = statement.args[index]
        if ends[index]:
            continue
        evaluator.estimated = False
        try:
            values[index] = evaluator.value(side, place)
        except Undefined as fault:
            if any(ends) and not compare(statement.head, *ends):
                return _against_infinity(statement, side, fault, evaluator.estimated, bits)
            if any(ends) and statement.head not in ("<", ">"):
                raise OutOfReach from None
            return Outcome("fails", values[0], values[1], fault, evaluator.estimated, bits)
        except Undecided as failure:
            stopped = failure
        estimated |= evaluator.estimated
    if stopped:
        raise stopped
    if any(ends) and compare(statement.head, *ends):
        return Outcome("holds", estimated=estimated)
    if any(ends):
        left, right = values
        return Outcome("fails" if statement.head == "==" else "undecided", left, right, None, estimated, bits)
    holds = compare(statement.head, *values)
    if holds is None and statement.args[0] == statement.args[1]:
        holds = compare(statement.head, 0, 0)
    left, right = values
    return Outcome(
        "tie" if holds is None else "holds" if holds else "fails", left, right, None, estimated, bits
    )


def _against_infinity(statement: Expr, side: Expr, fault: Undefined, estimated: bool, bits: int) -> Outcome:
    """`side` has no finite value, and is said to be infinite. Only a limit can be shown not to be."""
    if statement.head != "==" or (isinstance(fault, Divergent) and fault.node != side):
        return Outcome("undecided")
    if isinstance(fault, Divergent) and fault.direction == sum(map(infinite_sign, statement.args)):
        return Outcome("holds", estimated=estimated)
    if side.head != "Limit":
        return Outcome("undecided")
    return Outcome("fails", None, None, fault, estimated, bits)


def judge_exactly(statement: Expr, point: Point, work: float) -> tuple[Outcome, float]:
    """For a tie, or a pole at an irrational point. Also gives the work done."""
    evaluator = Evaluator(work)
    closed = substitute(statement, point)
    outcome = Outcome("undecided")
    if not any(map(infinite_sign, closed.args)):
        left, right = (fold(side, evaluator) for side in closed.args)
        outcome = judge(closed.with_args((left, right)), {}, evaluator, (256,))
        if outcome.kind == "tie" and (gap := fold(left - right, evaluator)).head == "num":
            outcome = replace(outcome, kind="holds" if compare(statement.head, gap.value, 0) else "fails")
        if outcome.fault:
            outcome.fault.node = _as_written(statement, point, evaluator) or outcome.fault.node
    return outcome, work - evaluator.work


def _as_written(statement: Expr, point: Point, evaluator: Evaluator) -> Expr | None:
    """The innermost part that folding shows to be undefined."""
    for node in reversed(list(walk(statement))[1:]):
        if node.args and node.free <= point.keys():
            closed = fold(substitute(node, point), evaluator)
            if judge(statement.with_args((closed, closed)), {}, evaluator, (256,)).fault:
                return node
    return None


def _is_glaring(outcome: Outcome) -> bool:
    if outcome.fault or outcome.left is None or outcome.right is None:
        return True
    gap = ball(outcome.left - outcome.right)
    return bool(abs(gap) >= 2 * _SAFETY * gap.rad())


def show_sides(outcome: Outcome) -> list[str | None]:
    """Decimals with enough digits to differ."""
    digits = (
        max(6, min(int(-0.302 * outcome.gap()) + 4, 200))
        if outcome.gap() > -(outcome.bits - 30) * 0.98
        else 12
    )
    with precision(max(outcome.bits, 64)):
        return [None if value is None else _show(value, digits) for value in (outcome.left, outcome.right)]


def _show(value: Number, digits: int) -> str:
    if type(value) is fmpq and value.q == 1 and abs(value) < 10**digits:
        return str(value)
    value = ball(value)
    if value.contains(0):
        return "0" if value.rad() < arb(10) ** -300 else f"0 +/- {value.abs_upper().str(2, radius=False)}"
    if accuracy(value) < 12:
        return f"{value.mid().str(3, radius=False)} +/- {value.rad().str(2, radius=False)}"
    mantissa, mark, exponent = value.str(digits, radius=False).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
