"""Formulas and conditions at one point, in numbers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, rational_value, substitute
from symcovert.language.statements import ALLOWED_SIGNS, negate

Point = Mapping[str, Fraction]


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
    from symcovert.numerics.estimates.estimator import Estimator
    from symcovert.numerics.toolbox.sampling import Sampler, Step

    sampler = Sampler(Estimator(0), conditions, names)
    # Ordinary values, with no coincidences among them.
    found = sampler.reach({name: Step(2.43 + 0.71 * at) for at, name in enumerate(sampler.symbols)})
    if found is None or any(value.head != "num" for value in found.values()):
        return None
    return {name: value.value for name, value in found.items()}


def describe(point: Point) -> str:
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())
