"""Guesses at what the author of a refuted claim meant. A guess is shown only once it has been checked."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

from symcovert.checking.closed_forms import is_closed, own_guess, tidied
from symcovert.checking.corrections import corrections, sample_sides
from symcovert.language.claims import Claim
from symcovert.language.expr import BINDERS, E, Expr, call, has_head, rational_value, substitute, sym
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.language.statements import ALLOWED_SIGNS, Goal
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.evaluator import Point
from symcovert.numerics.rigorous.refutation import Counterexample
from symcovert.numerics.toolbox.sampling import points_meeting

_MOST_CONDITIONS = 16
_POINTS = 30
_OPPOSITES = {
    "<": ">", ">": "<", "<=": ">=", ">=": "<=",
    "Increasing": "Decreasing", "Decreasing": "Increasing", "Convex": "Concave", "Concave": "Convex",
}  # fmt: skip
# The weaker of two conditions comes first, so that a repair gives up as little as it can.
_CONDITIONS = (
    "x != 0", "x != 1", "x >= -1", "x > -1", "x >= 0", "x > 0", "x >= 1/2", "x > 1/2", "x >= 1", "x > 1",
    "x <= 1", "x < 1", "x <= 1/2", "x < 1/2", "x >= 2", "x > 2", "x <= 0", "x < 0", "integer(x)",
)  # fmt: skip
_PAIR_CONDITIONS = ("x != y", "x >= y", "x > y", "x <= y", "x < y")


def candidates(
    claim: Claim, goal: Goal, plain: Goal, seen: list[Counterexample]
) -> Iterator[tuple[str, Claim]]:
    """Each change in words, with the claim it makes. The caller adds to `seen` what else refutes it."""
    tree, given, first = internals(claim).tree, internals(claim).conditions, seen[0]
    stated = (*given, *internals(claim).laws)
    for name, missing in internals(claim).domains_left_out.items():
        if any(_excludes(condition, first, goal) for condition in missing):
            listed = ", ".join(f"`{condition}`" for condition in missing)
            change = f"within the domain of {name}, which its .expr leaves out: {listed}"
            yield change, Claim(claim.id, tree, (*stated, *missing))
    if "e" in tree.free:
        euler = [substitute(part, {"e": E}) for part in (tree, *stated)]
        yield "with Euler's number `E` in place of the symbol `e`", Claim(claim.id, euler[0], euler[1:])
    if tree.head in _OPPOSITES and first.why == "fails":
        tied = tree.head in ("<", ">") and first.left == first.right
        head = f"{tree.head}=" if tied else _OPPOSITES[tree.head]
        yield f"with `{head}` in place of `{tree.head}`", Claim(claim.id, Expr(head, tree.args), stated)
    points = points_meeting(
        Estimator(0),
        plain.given if goal.given == given else given,
        goal.symbols,
        count=_POINTS if goal.symbols else 1,
    )
    if tree.head == "==" and first.why == "fails":
        left, right = tree.args
        samples = sample_sides(plain.statement.args[0], plain.statement.args[1], points)
        for change, corrected in corrections(left, right, samples):
            yield change, Claim(claim.id, call("==", left, corrected), stated)
        seen += [replace(first, point=sample.point) for sample in samples if sample.differs]
    useful = (
        condition
        for condition in _simple_conditions(goal)
        if all(_excludes(condition, against, goal) for against in seen) and _leaves_room(condition, points)
    )
    for condition in islice(useful, _MOST_CONDITIONS):
        yield f"under the further condition `{condition}`", Claim(claim.id, tree, (*stated, condition))
    if tree.head == "==" and first.why == "fails":
        yield from _derived(claim, stated)


def _derived(claim: Claim, stated: tuple[Expr, ...]) -> Iterator[tuple[str, Claim]]:
    """In place of a closed form that is wrong, the one that the other side has."""
    claimed = internals(claim)
    for side, (source, wrong) in (("right", claimed.tree.args), ("left", claimed.tree.args[::-1])):
        if (
            has_head(source, BINDERS)
            and is_closed(wrong, source)
            and (found := own_guess(source, claimed.conditions))
        ):
            sides = (source, tidied(found))
            amended = call("==", *(sides if side == "right" else sides[::-1]))
            yield f"with the {side} side `{sides[1]}`, which is derived", Claim(claim.id, amended, stated)


def _simple_conditions(goal: Goal) -> Iterator[Expr]:
    names = sorted(goal.statement.free)
    for template in _CONDITIONS:
        yield from (substitute(parse_text(template), {"x": sym(name)}) for name in names)
    for template in _PAIR_CONDITIONS:
        for first, second in combinations(names, 2):
            yield substitute(parse_text(template), {"x": sym(first), "y": sym(second)})


def _excludes(condition: Expr, against: Counterexample, goal: Goal) -> bool:
    """Whether the condition may rule the counterexample out."""
    moves = [{goal.statement.args[1].value: stop} for stop in against.stops] or [{}]
    return not all(_surely_holds(substitute(condition, {**against.point, **move})) for move in moves)


def _surely_holds(closed: Expr) -> bool:
    values = [rational_value(side) for side in closed.args]
    if values[0] is None or values[-1] is None:
        return False
    if closed.head == "integer":
        return values[0].denominator == 1
    return (values[0] > values[-1]) - (values[0] < values[-1]) in ALLOWED_SIGNS[closed.head]


def _leaves_room(condition: Expr, points: list[Point]) -> bool:
    """A condition that pins a symbol to one value, or to none, repairs nothing."""
    strict = Expr(condition.head[0], condition.args) if condition.head in ("<=", ">=") else condition
    return any(_surely_holds(substitute(strict, point)) for point in points)
