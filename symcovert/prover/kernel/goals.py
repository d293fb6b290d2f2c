"""What a goal of the claim language says, as statements about points."""

from symcovert.language.expr import Expr, call, fresh_name, substitute, sym
from symcovert.language.statements import SHAPES, Goal
from symcovert.prover.kernel.calculus import chord_inequality


def places(goal: Goal) -> list[Expr]:
    """A shape's variable and its copies: two points for a trend, three for a convexity."""
    found = [goal.statement.args[1]]
    for _ in range(1 if goal.statement.head in ("Increasing", "Decreasing") else 2):
        taken = {*goal.symbols, *(place.value for place in found)}
        found.append(sym(fresh_name(found[0].value + "_", taken | {found[0].value + "_"})))
    return found


def _in_range(goal: Goal) -> tuple[Expr, ...]:
    name = goal.statement.args[1].value
    return tuple(dict.fromkeys(substitute(c, {name: place}) for place in places(goal) for c in goal.given))


def _values(goal: Goal) -> list[Expr]:
    """The function at two points, in the order that a trend says is increasing."""
    expr, variable = goal.statement.args
    values = [substitute(expr, {variable.value: place}) for place in places(goal)]
    return values if goal.statement.head == "Increasing" else values[::-1]


def obligations(goal: Goal) -> list[Goal]:
    """Relations that together amount to the goal."""
    if goal.statement.head not in SHAPES:
        return [goal]
    points = places(goal)
    in_order = tuple(call("<", a, b) for a, b in zip(points, points[1:], strict=False))
    main = call("<", *_values(goal)) if len(points) == 2 else chord_inequality(goal.statement, points)
    return [Goal(main, _in_range(goal) + in_order), Goal(call("defined", goal.statement.args[0]), goal.given)]


def consequences(goal: Goal) -> list[Goal]:
    """Relations that follow from the goal. A strict trend keeps and reflects order."""
    if goal.statement.head not in ("Increasing", "Decreasing"):
        return obligations(goal)[:1]
    pairs = [(call(relation, *places(goal)), call(relation, *_values(goal))) for relation in ("<", "<=")]
    both_ways = [*pairs, *(pair[::-1] for pair in pairs)]
    return [Goal(then, (*_in_range(goal), given)) for given, then in both_ways]
