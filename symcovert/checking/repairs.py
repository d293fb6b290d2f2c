"""Guesses at what the author of a refuted claim meant. A guess is shown only once it has been checked."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, islice

from symcovert.language.claims import Claim
from symcovert.language.expr import ONE, E, Expr, call, num, substitute, sym
from symcovert.language.limits import rational_value
from symcovert.language.parser import parse_text
from symcovert.language.statements import ALLOWED_SIGNS, Goal
from symcovert.numerics.estimator import Estimator
from symcovert.numerics.findings import Counterexample, Point
from symcovert.numerics.sampling import points_meeting
from symcovert.numerics.values import OutOfWork, Undecided, Undefined, accuracy, ball, precision

_MOST_CONDITIONS = 10
_WORK_FOR_A_VALUE = 1e5
_TOLERANCE = 1e-9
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
_CONSTANTS = ("1", "sqrt(2)", "pi", "sqrt(pi)", "sqrt(2*pi)", "pi^2", "log(2)", "log(10)", "E", "sqrt(3)")


def candidates(claim: Claim, goal: Goal, seen: list[Counterexample]) -> Iterator[tuple[str, Claim]]:
    """Each change in words, with the claim it makes. The caller adds to `seen` what else refutes it."""
    tree, given = claim._tree, claim._conditions
    if "e" in tree.free:
        euler = [substitute(part, {"e": E}) for part in (tree, *given)]
        yield "with Euler's number `E` in place of the symbol `e`", Claim(claim.id, euler[0], euler[1:])
    if tree.head == "==" and seen[0].why == "fails":
        for change, right in _rescalings(goal):
            yield change, Claim(claim.id, call("==", tree.args[0], right), given)
    if tree.head in ("<", ">") and seen[0].why == "fails" and seen[0].left == seen[0].right:
        weak = f"{tree.head}="
        yield f"with `{weak}` in place of `{tree.head}`", Claim(claim.id, Expr(weak, tree.args), given)
    if tree.head in _OPPOSITES and seen[0].why == "fails":
        opposite = _OPPOSITES[tree.head]
        yield (
            f"with `{opposite}` in place of `{tree.head}`",
            Claim(claim.id, Expr(opposite, tree.args), given),
        )
    useful = (
        condition
        for condition in _simple_conditions(goal)
        if all(_excludes(condition, against, goal) for against in seen) and _leaves_room(condition, given)
    )
    for condition in islice(useful, _MOST_CONDITIONS):
        yield f"under the further condition `{condition}`", Claim(claim.id, tree, (*given, condition))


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


def _leaves_room(condition: Expr, given: tuple[Expr, ...]) -> bool:
    """A condition that pins a symbol to one value, or to none, repairs nothing."""
    strict = Expr(condition.head[0], condition.args) if condition.head in ("<=", ">=") else condition
    return bool(points_meeting((*given, strict)))


def _rescalings(goal: Goal) -> Iterator[tuple[str, Expr]]:
    """New right sides, where the two differ by a simple factor or by a constant."""
    left, right = goal.statement.args
    samples = _samples(goal)
    if len(samples) < min(2, 1 + len(goal.statement.free)):
        return
    powers = (sym(name) ** num(Fraction(n, 2)) for name in sorted(goal.statement.free) for n in (1, 4))
    bases = [ONE, *(sym(name) for name in sorted(goal.statement.free)), *powers]
    for base, inverted in ((base, inverted) for base in bases for inverted in (False, True)):
        sizes = [_value(ONE / base if inverted else base, point) for point, _, _ in samples]
        if not all(sizes) or not all(r for _, _, r in samples):
            continue
        ratios = [a / (b * size) for (_, a, b), size in zip(samples, sizes, strict=True) if size]
        if (constant := _recognise(ratios)) is None or constant == base == ONE:
            continue
        factor = constant if base == ONE else constant / base if inverted else constant * base
        factor = base if constant == ONE and not inverted else factor
        change = (
            "the sign of the right side changed" if factor == -ONE else f"the right side times `{factor}`"
        )
        yield f"with {change}", factor * right
        return
    if (gap := _recognise([a - b for _, a, b in samples])) is not None:
        yield f"with `{gap}` added to the right side", right + gap


def _samples(goal: Goal) -> list[tuple[Point, float, float]]:
    """Up to three points, with both sides' values."""
    found = []
    for point in points_meeting(goal.given, goal.symbols, count=8):
        left, right = (_value(side, point) for side in goal.statement.args)
        if left and right is not None:
            found.append((point, left, right))
        if len(found) == 3:
            break
    return found


def _value(expr: Expr, point: Point) -> float | None:
    """A rough value, or None if it is out of easy reach. It serves only to make a guess."""
    with precision(64):
        try:
            value = ball(Estimator(_WORK_FOR_A_VALUE).value(substitute(expr, point), {}))
        except (Undecided, Undefined, OutOfWork):
            return None
    size = abs(float(value))
    return float(value) if value == 0 or (1e-100 < size < 1e100 and accuracy(value) > 33) else None


@cache
def _constants() -> list[tuple[Expr, float]]:
    return [(tree, _value(tree, {}) or 1) for tree in map(parse_text, _CONSTANTS)]


def _recognise(values: Sequence[float]) -> Expr | None:
    """The simple constant that all the values are close to, if there is one."""
    size = abs(values[0])
    if not 1e-4 < size < 1e4 or any(abs(value - values[0]) > _TOLERANCE * size for value in values):
        return None
    for constant, worth in _constants():
        for below in (False, True):
            rest = size * worth if below else size / worth
            ratio = Fraction(rest).limit_denominator(128)
            if abs(ratio - rest) < _TOLERANCE * rest:
                top = _times(ratio.numerator, ONE if below else constant)
                bottom = _times(ratio.denominator, constant if below else ONE)
                found = top if bottom == ONE else top / bottom
                return found if values[0] > 0 else -found
    return None


def _times(count: int, constant: Expr) -> Expr:
    return num(count) if constant == ONE else constant if count == 1 else count * constant
