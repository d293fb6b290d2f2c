"""The statement that formulas become others at a parameter's value, or in a limit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, infinite_sign, substitute, sym
from symcovert.language.internals import internals
from symcovert.language.reading import Reading, read_value
from symcovert.quantities.formula import Formula


@dataclass(frozen=True)
class Reduction:
    """A statement with its conditions, for `Claim` or `check`."""

    reading: Reading

    def _reading_(self) -> Reading:
        return self.reading

    def __str__(self) -> str:
        return str(self.reading.tree)


def reduction(
    pairs: Iterable[tuple[Formula, Formula]], at: Mapping[str, Any] | None, limit: Mapping[str, Any] | None
) -> Reduction:
    """Each pair is a general formula and its special case."""
    at, limit = at or {}, limit or {}
    if not isinstance(at, Mapping) or not isinstance(limit, Mapping) or len(limit) > 1 or not (at or limit):
        raise InputError('say where it reduces: at={"m": 1}, or in one limit, as in limit={"K": 0}')
    values = {str(name): value for name, value in at.items()}
    points = {str(name): read_value(point).tree for name, point in limit.items()}
    pairs = list(pairs)
    known = {name for general, _ in pairs for name in general.arguments}
    if strangers := sorted((values.keys() | points.keys()) - known):
        raise InputError(
            f"there is no parameter {', '.join(strangers)}; there are {', '.join(sorted(known))}"
        )
    equations, conditions = [], []
    for general, special in [
        pair for pair in pairs if internals(pair[0]).tree != internals(pair[1]).tree
    ] or pairs:
        general = general.at(**{name: values[name] for name in general.arguments if name in values})
        left = internals(general).tree
        for name in points.keys() & left.free:
            left = _limit(left, name, points[name], internals(general).conditions)
        equations.append(call("==", left, internals(special).tree))
        conditions += [c for c in internals(general).conditions if c.free.isdisjoint(points)] + [
            *internals(special).conditions
        ]
    statement = call("and", *equations) if len(equations) > 1 else equations[0]
    return Reduction(Reading(statement, tuple(conditions)))


def _limit(tree: Expr, name: str, point: Expr, conditions: tuple[Expr, ...]) -> Expr:
    """From the right, unless the point is the parameter's upper bound."""
    variable = sym(name)
    bounds = [call(less, variable, point) for less in ("<", "<=")]
    bounds += [call(more, point, variable) for more in (">", ">=")]
    if infinite_sign(point) or set(bounds).isdisjoint(conditions):
        return call("Limit", tree, variable, point)
    return call("Limit", substitute(tree, {name: point - variable}), variable, 0)
