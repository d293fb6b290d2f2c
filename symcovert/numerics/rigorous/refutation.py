"""The only place where a `Counterexample` is made. It takes nothing on trust from whoever found the point."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from flint import arb, fmpq

from symcovert.language.expr import Expr, call, infinite_sign, substitute
from symcovert.language.statements import Goal
from symcovert.numerics.rigorous.certified.certifier import Certifier
from symcovert.numerics.rigorous.conditions import compare
from symcovert.numerics.rigorous.evaluator import Evaluator, Point, place_of
from symcovert.numerics.rigorous.exact import fold_condition
from symcovert.numerics.rigorous.outcomes import Outcome, judge_at, judge_exactly
from symcovert.numerics.rigorous.shapes import Unfolded
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    precision,
)

_BITS_OF_CONDITIONS = 112
_WORK_TO_FOLD = 1e5
_WORK_FOR_A_CHECK = 1.5e6

Fault: TypeAlias = Literal["fails", "undefined", "divergent"]


@dataclass(frozen=True)
class Counterexample:
    """An exact point that meets the conditions, at which the goal surely does not hold.

    A shape fails at two or three values of its variable, the other symbols staying as in `point`. Those
    are `stops`, rising, and `point` has the first. The sides are then f at the two stops, or for convexity
    f at the middle stop and the chord there.
    """

    point: Point
    why: Fault
    reason: str  # one sentence, without the point; formulas in it are in the text syntax
    left: str | None = None  # decimals, with enough digits to differ; None for a side with no value
    right: str | None = None
    stops: tuple[Expr, ...] = ()


def refute_at(goal: Goal, point: Point, certifier: Certifier, bits: int) -> Counterexample | Outcome:
    """A counterexample if the goal surely fails there, and otherwise what was found."""
    unfolded = Unfolded(goal)
    outcome = _judge(unfolded.relation, point, certifier, bits)
    if outcome.kind != "fails":
        return outcome
    if not _meets_conditions(unfolded, point, certifier):
        return Outcome("undecided")
    return _counterexample(goal, point, outcome, certifier)


def refute_by_tie(
    goal: Goal, point: Point, certifier: Certifier, bits: int, proves: Callable[[Goal], bool]
) -> Counterexample | None:
    """A strict relation fails where its sides are proved to be equal."""
    unfolded = Unfolded(goal)
    relation = substitute(unfolded.relation, point)
    if compare(relation.head, 0, 0) or not _meets_conditions(unfolded, point, certifier):
        return None
    if not proves(Goal(call("==", *relation.args))):
        return None
    value = max(judge_at(relation, {}, certifier, bits).sides(), key=accuracy, default=None)
    return _counterexample(goal, point, Outcome("fails", value, value, bits=bits), certifier)


def _judge(relation: Expr, point: Point, certifier: Certifier, bits: int) -> Outcome:
    outcome = judge_at(relation, point, certifier, bits)
    if outcome.kind in ("holds", "fails"):
        return outcome
    exact = judge_exactly(relation, point, Evaluator(_WORK_TO_FOLD))
    return exact if exact.kind == "fails" else outcome


def _afresh(certifier: Certifier) -> Certifier:
    return Certifier(_WORK_FOR_A_CHECK, certifier.guide, certifier.closed_form)


def _meets_conditions(unfolded: Unfolded, point: Point, certifier: Certifier) -> bool:
    """Each symbol must also have a real value."""
    if point.keys() != set(unfolded.symbols) or any(value.free for value in point.values()):
        return False
    certifier = _afresh(certifier)
    certifier.needs_meaning = True

    def holds_exactly(condition: Expr) -> bool | None:
        exact = fold_condition(substitute(condition, point), Evaluator(_WORK_TO_FOLD))
        with precision(4 * _BITS_OF_CONDITIONS):
            return Evaluator(_WORK_TO_FOLD).holds(exact, {})

    try:
        with precision(_BITS_OF_CONDITIONS):
            place = place_of(certifier, point)
            return all(certifier.holds(each, place) or holds_exactly(each) for each in unfolded.given)
    except (Undecided, Undefined, OutOfWork):
        return False


def _counterexample(goal: Goal, point: Point, outcome: Outcome, certifier: Certifier) -> Counterexample:
    statement, unfolded = goal.statement, Unfolded(goal)
    stops = tuple(point[name] for name in unfolded.stops)
    shown = {name: point[name] for name in goal.symbols}
    left, right = _show_sides(outcome)
    if fault := outcome.fault:
        for stop in stops:  # a shape is shown at the one point where its function has no value
            there, left, right = {**shown, statement.args[1].value: stop}, None, None
            if own := _judge(call("==", statement.args[0], 0), there, _afresh(certifier), outcome.bits).fault:
                shown, fault = there, own
                break
        why: Fault = "divergent" if isinstance(fault, Divergent) else "undefined"
        return Counterexample(shown, why, fault.sentence(quote="`"), left, right)
    left, right = (
        str(side) if infinite_sign(side) else text
        for side, text in zip(unfolded.relation.args, (left, right), strict=True)
    )
    if stops and left:
        reason = _shape_reason(statement, stops, left, right)
    elif left == right:
        reason = f"both sides are {left or 'equal'}"
    else:
        reason = f"the left side is {left} and the right side is {right}"
    if left and left == right and not outcome.sides_overlap():
        reason += (
            f" to the digits shown, but differ by about 1 part in 10^{-outcome.gap() * math.log10(2):.0f}"
        )
    return Counterexample(shown, "fails", reason, left, right, stops)


def _shape_reason(shape: Expr, stops: tuple[Expr, ...], left: str | None, right: str | None) -> str:
    places = [f"`{shape.args[1]} = {stop}`" for stop in stops]
    if len(stops) == 2:
        return f"the function is {left} at {places[0]}, and {right} at {places[1]}"
    side = "above" if shape.head == "Convex" else "below"
    chord = f"its chord from {places[0]} to {places[2]}"
    return f"at {places[1]} the function is {left}, {side} the {right} of {chord}"


def _show_sides(outcome: Outcome) -> list[str | None]:
    """Decimals with enough digits to differ."""
    gap = outcome.gap()
    digits = max(6, min(int(-0.302 * gap) + 4, 200)) if gap > -(outcome.bits - 30) * 0.98 else 12
    with precision(max(outcome.bits, 64)):
        return [None if value is None else _show(value, digits) for value in (outcome.left, outcome.right)]


def _show(value: Number, digits: int) -> str:
    if isinstance(value, fmpq) and value.q == 1 and abs(value) < 10**digits:
        return str(value)
    value = ball(value)
    if value.contains(0):
        return "0" if value.rad() < arb(10) ** -300 else f"0 +/- {value.abs_upper().str(2, radius=False)}"
    if accuracy(value) < 12:
        return f"{value.mid().str(3, radius=False)} +/- {value.rad().str(2, radius=False)}"
    mantissa, mark, exponent = value.str(digits, radius=False).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
