"""Formulas and conditions at one point, in numbers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice, product
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, rational_value, substitute
from symcovert.language.statements import ALLOWED_SIGNS, negate

Point = Mapping[str, Fraction]

# Ordinary values, with no coincidences among them.
_ORDINARY = tuple(map(Fraction, ("17/7", "3", "5/13", "11", "-4/3", "1", "101")))
_MAX_TRIES = 2000


def value_at(tree: Expr, point: Point, digits: int = 17) -> Any:
    """An mpmath number. Raises InputError where there is no value."""
    from symcovert.prover.evaluation import evaluate

    return evaluate(tree, at={name: point[name] for name in tree.free}, digits=digits)


def holds(condition: Expr, point: Point) -> bool:
    """Whether a condition is defined and true."""
    head, args = condition.head, condition.args
    if head in ("and", "or"):
        return (all if head == "and" else any)(holds(part, point) for part in args)
    if head == "not":
        return not holds(args[0], point) if args[0].head == "integer" else holds(negate(args[0]), point)
    subject = args[0] if head == "integer" else args[0] - args[1]
    value = rational_value(substitute(subject, point))
    if head == "integer":
        return value is not None and value.denominator == 1
    try:
        value = value_at(subject, point, 3) if value is None else value
    except InputError:
        return False
    return (value > 0) - (value < 0) in ALLOWED_SIGNS[head]


def ordinary_point(names: Iterable[str], conditions: tuple[Expr, ...]) -> Point | None:
    """A point of moderate values that meets the conditions, if one is soon found."""
    order = sorted(set(names).union(*(condition.free for condition in conditions)))
    choices = [
        [x for x in _ORDINARY if all(holds(c, {name: x}) for c in conditions if c.free == {name})]
        for name in order
    ]
    points = (dict(zip(order, values, strict=True)) for values in islice(product(*choices), _MAX_TRIES))
    return next((point for point in points if all(holds(c, point) for c in conditions)), None)


def describe(point: Point) -> str:
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())
