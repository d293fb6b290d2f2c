"""How far two sides may differ, given the digits that are printed."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from symcovert.language.expr import Expr, num, rational_value, rewrite, walk
from symcovert.manuscript.judging.trials import Sample, Trial

_UNITS = (8, 24, 60, 1024, 3600, 180 / math.pi)
_HALF_OR_A_TIE = Fraction(51, 100)


def literal_in(side: Expr) -> Expr | None:
    """The one number that a side is, but for its sign, a power of ten or a sign of percent."""
    while side.head in ("neg", "mul", "div") and all(map(_is_power_of_ten, side.args[1:])):
        side = side.args[0]
    return side if side.head == "num" else None


def _is_power_of_ten(factor: Expr) -> bool:
    return (factor.head == "pow" and factor.args[0].value == 10 and not factor.free) or factor == num(100)


def last_place(number: Expr) -> Fraction:
    return Fraction(1, 10 ** len(number.spelling.partition(".")[2]))


def _margins(relation: Expr, sample: Sample, is_approximate: bool) -> Iterator[tuple[Expr, Fraction]]:
    """Each number that may have been rounded or cut, and by how much."""
    literals = [literal_in(side) for side in relation.args]
    for number in dict.fromkeys(node for node in walk(relation) if node.spelling):
        figures = len(number.spelling.replace(".", "").lstrip("0"))
        is_greater = (abs(sample.left) > abs(sample.right)) == (number == literals[0])
        if number in literals and figures == 1 and is_greater:
            yield number, last_place(number) * _HALF_OR_A_TIE  # it was not cut, and 0.1 must not pass for 0.2
        elif number in literals or figures > 1:
            yield number, last_place(number) / (2 if figures == 2 and number not in literals else 1)
    result = literals[1]
    if result and not result.spelling and result.value.denominator == 1 and result.value:
        zeros = len(digits := str(result.value)) - len(digits.rstrip("0"))
        if is_approximate:
            yield result, Fraction(10**zeros, 2 if digits.rstrip("0") == "1" else 1)
        elif (rational_value(relation.args[0]) or Fraction(1, 2)).denominator > 1:
            yield result, min(Fraction(1, 2), result.value / 50)


def tolerance(trial: Trial, is_approximate: bool = False) -> float:
    """At the point where it fails."""
    relation, sample, total = trial.relation, trial.first[-1], 0.0
    for number, margin in _margins(relation, sample, is_approximate):
        for side in relation.args:
            pair = relation.with_args((_with_number(side, number, number.value + margin), side))
            other = trial.calculator.compare(pair, tuple(sample.point.items()))
            total += abs(other.left - other.right) if other else 0
    return total


def _with_number(tree: Expr, number: Expr, value: Fraction) -> Expr:
    return rewrite(tree, lambda node: num(value) if node == number else node)


def as_decimal(value: float) -> Expr:
    """Rounded up to two figures."""
    place = math.floor(math.log10(value)) - 1
    rounded = Decimal(math.ceil(value / 10.0**place - 1e-6)).scaleb(place).normalize()
    return num(Fraction(rounded), f"{rounded:f}" if rounded % 1 else "")


def may_be_another_unit(left: float, right: float) -> bool:
    """Whether one value is the other in percent, decibels, degrees, minutes or the like."""
    for plain, scaled in ((left, right), (right, left)):
        if plain > 0 and scaled:
            decibels = [factor * math.log10(plain) + shift for factor in (10, 20) for shift in (0, 30)]
            decade = 10.0 ** round(math.log10(abs(scaled / plain)))
            options = [*decibels, *(plain * unit for unit in _UNITS), plain * decade if decade != 1 else 0]
            if any(math.isclose(scaled, option, rel_tol=0.02) for option in options):
                return True
    return False
