"""Rounds a counterexample to one that a person can retype."""

from collections.abc import Iterator
from fractions import Fraction

from symcovert.language.expr import PI, Expr, call, num
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.evaluator import Evaluator, Point
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.outcomes import Outcome
from symcovert.numerics.rigorous.values import Undecided, Undefined, fraction, precision
from symcovert.numerics.search.trials import Trials
from symcovert.numerics.toolbox.sampling import PLAIN_VALUES, rounded


def _cost(value: Expr) -> tuple[int, int]:
    if value.head != "num":
        return 40 + len(str(value)), 0
    number: Fraction = value.value
    if number in PLAIN_VALUES:
        return 0, PLAIN_VALUES.index(number)
    return len(f"{abs(number.numerator)}{number.denominator}".replace("0", "")), len(str(number))


def _simpler(value: Expr) -> Iterator[Expr]:
    """Candidates, the simplest first."""
    with precision(128):
        try:
            near = fraction(Estimator(1e6).value(value, {}))
        except (Undecided, Undefined):
            return
    options = [num(plain) for plain in PLAIN_VALUES]
    if near:
        size = rounded(abs(near), abs(near))
        decade = len(str(size.numerator)) - len(str(size.denominator))
        side = 1 if near > 0 else -1
        options += [
            num(side * Fraction(10) ** k) for k in {decade * part // 6 for part in range(1, 7)} | {decade + 1}
        ]
        options += [num(rounded(near, abs(near) / 10**digits)) for digits in range(16)]
        options += [num(near.limit_denominator(12))]
    if value.head != "num":
        options += _closed_forms(value)
    yield from sorted(
        (option for option in dict.fromkeys(options) if _cost(option) < _cost(value)), key=_cost
    )


def _closed_forms(value: Expr) -> Iterator[Expr]:
    """Tidier spellings of a constant that came from solving an equation."""
    evaluator = Evaluator(1e5)
    yield fold(value, evaluator)
    if (turns := fold(value / PI, evaluator)).head == "num":
        top = PI if abs(turns.value.numerator) == 1 else abs(turns.value.numerator) * PI
        angle = top if turns.value.denominator == 1 else top / turns.value.denominator
        yield angle if turns.value > 0 else -angle
    if (square := fold(value**2, evaluator)).head == "num":
        yield from (call("sqrt", square), -call("sqrt", square))


def simplest(trials: Trials, point: Point, outcome: Outcome) -> tuple[Point, Outcome]:
    """A point that fails in the same way, with each value as plain as the work allows."""
    for _ in range(2):
        before = point
        for name in before:
            for value in _simpler(point[name]):
                if not trials.has_work():
                    return point, outcome
                moved = trials.sampler.draw(
                    trials.rng, 0, plain=True, keep={name: value} | point | {name: value}
                )
                if (
                    moved is None
                    or sorted(map(_cost, moved.values()))[::-1] >= sorted(map(_cost, point.values()))[::-1]
                ):
                    continue
                there = trials.outcome(moved)
                if there.kind == "fails" and type(there.fault) is type(outcome.fault):
                    point, outcome = moved, there
                    break
        if point is before:
            break
    return point, outcome
