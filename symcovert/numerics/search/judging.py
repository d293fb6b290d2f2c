"""Judges a relation at rising precisions. Here sides that agree to many digits count as equal."""

from dataclasses import replace

from symcovert.language.expr import Expr, has_head
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.evaluator import Evaluator, Point, nesting
from symcovert.numerics.rigorous.outcomes import Outcome, judge_at
from symcovert.numerics.rigorous.values import ball, magnitude

# How much wider than its estimated error a gap must be to make a suspect.
_SAFETY = 1_000
_SIMULATED_GAP = -4  # log2 of the relative room within which simulated sides count as equal


def precisions(statement: Expr, depth: int) -> tuple[int, ...]:
    """The working precisions to try in turn. `depth` is 0 as a rule, and 1 or 2 for a closer look."""
    nested = nesting(statement)
    if nested > 1:
        return (48, 64)
    if nested or has_head(statement, ["Limit", "Limsup"]):
        return ((64, 128), (128, 224), (256,))[depth]
    return ((160, 512), (1024, 4096), (4096,))[depth]


def judge(statement: Expr, point: Point, evaluator: Evaluator, ladder: tuple[int, ...]) -> Outcome:
    """Try each precision in turn. A failure still has to be confirmed."""
    outcome, before = Outcome("undecided"), None
    for bits in ladder:
        found = judge_at(statement, point, evaluator, bits)
        if isinstance(evaluator, Estimator) and evaluator.simulated:
            return _by_simulation(statement, found)
        if found.kind == "undecided":
            if not found.bits:
                break
        elif found.kind == "tie":
            outcome, before = settled(statement, found, before), found
            if outcome.kind == "holds":
                break
        elif found.kind == "holds" or not found.estimated or _is_glaring(found):
            return found
        else:
            outcome = Outcome("undecided")
    return outcome


def _by_simulation(statement: Expr, outcome: Outcome) -> Outcome:
    """More precision would not help, and the radius has its margin of safety already."""
    if outcome.kind != "tie":
        return outcome
    agree = statement.head in ("==", "<=", ">=") and outcome.gap() < _SIMULATED_GAP
    return replace(outcome, kind="holds") if agree else Outcome("undecided")


def settled(statement: Expr, outcome: Outcome, before: Outcome | None = None) -> Outcome:
    """A tie stays one only if the relation is strict and its sides meet. `before` had less precision."""
    if outcome.kind != "tie":
        return outcome
    if not _sides_meet(outcome, before):
        return Outcome("undecided")
    return replace(outcome, kind="holds") if statement.head in ("==", "<=", ">=") else outcome


def _sides_meet(outcome: Outcome, before: Outcome | None) -> bool:
    """Whether overlapping sides agree to many digits, or close in on zero as the precision rises."""
    if outcome.gap() < -(outcome.bits - 24) * (0.45 if outcome.estimated else 0.7):
        return True
    difference, earlier = outcome.difference(), before.difference() if before else None
    if difference is None or not all(ball(side).contains(0) for side in outcome.sides()):
        return False
    size = magnitude(difference)
    return size < -max(200, outcome.bits) * (1 if outcome.estimated else 1e3) or (
        earlier is not None and size < min(magnitude(earlier) - 12, -20)
    )


def _is_glaring(outcome: Outcome) -> bool:
    gap = outcome.difference()
    return gap is None or abs(ball(gap)) >= 2 * _SAFETY * ball(gap).rad()
