"""Evaluates a reading at a few points. That is no verdict, but it tells which reading is worth one."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import islice
from math import isclose
from random import Random
from typing import NamedTuple

from flint import arb

from symcovert.checking.errands import estimated, worked_out
from symcovert.language.expr import BINDERS, INFINITY, ZERO, Expr, call, has_head, sym, unchained, walk
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.manuscript.meaning.steps import Reading
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfWork,
    Undecided,
    Undefined,
    ball,
    precision,
    rational,
)
from symcovert.numerics.toolbox.sampling import Sampler, Step

Point = tuple[tuple[str, Fraction], ...]
_BITS = 64
_KEPT = 8192
_WORK_FOR_A_VALUE = 4e5
_WORK_FOR_A_SURVEY = 1.5e5
_WORK_FOR_AN_ERRAND = 1e3
_FINITE = {"Sum", "Product", "Derivative"}
_COSTLY = 1e5  # a point that takes this much is not followed by others
_FIRST_POINTS, _SURVEY_POINTS = 6, 30
_SHAPES = {"Increasing": (">=", 1), "Decreasing": ("<=", 1), "Convex": (">=", 2), "Concave": ("<=", 2)}


class Sample(NamedTuple):
    point: dict[str, Fraction]
    sign: int | None  # of left - right; None where a side is undefined
    left: float = 0.0
    right: float = 0.0


class Calculator:
    """Values and points for one manuscript. `work` is what the step in hand may still spend."""

    def __init__(self, seconds: float):
        self.seconds = seconds  # for each estimate, and each mean that is worked out
        self.work = 0.0
        self._slow: dict[tuple[Expr, Point], Number | Exception] = {}
        self._points: dict[tuple[object, ...], Point | None] = {}
        self._known: dict[Point, dict[Expr, Number]] = {}
        self._stubborn: set[Expr] = set()  # means that could not be worked out

    def allow(self, work: float) -> None:
        self.work = work
        self._known.clear()

    def point(
        self, conditions: tuple[Expr, ...], names: frozenset[str], number: int, widely: bool
    ) -> Point | None:
        key = conditions, names, number, widely
        if key not in self._points:
            self._points[key], spent = _reached(*key)
            self.work -= spent
        return self._points[key]

    def compare(self, relation: Expr, point: Point) -> Sample | None:
        """None where it cannot be told."""
        if not (known := self._known.setdefault(point, {})):
            known.update((sym(name), rational(value)) for name, value in point)
        with precision(_BITS):
            try:
                left, right = (ball(self._value(side, point, known)) for side in relation.args)
            except Undefined:
                return Sample(dict(point), None)
            except (Undecided, OutOfWork, KeyError):
                return None
            size, gap = abs(left) + abs(right), left - right
            values = float(left), float(right)
            if abs(gap.mid()) > 3 * gap.rad() + size.mid() * 1e-9:
                return Sample(dict(point), 1 if gap.mid() > 0 else -1, *values)
            is_sharp = gap.rad() <= size.mid() / 8 or gap.rad() < 1e-9
            return Sample(dict(point), 0, *values) if is_sharp else None

    def _value(self, node: Expr, point: Point, known: dict[Expr, Number]) -> Number:
        if node not in known:
            self.work -= 15
            if node.head == "sym":
                raise KeyError(node.value)
            if node.head in BINDERS or node.head == "Piecewise" or not node.free:
                known[node] = self._slowly(node, tuple(pair for pair in point if pair[0] in node.free))
            else:  # from the values of its parts, most of which an edit leaves as they were
                values = {f"#{at}": self._value(arg, point, known) for at, arg in enumerate(node.args)}
                known[node] = Evaluator(_WORK_FOR_A_VALUE).value(_shape_of(node.head, len(values)), values)
        return known[node]

    def _slowly(self, node: Expr, point: Point) -> Number:
        if (node, point) not in self._slow:
            if self.work <= 0:
                raise OutOfWork
            try:
                self._slow[node, point] = (
                    self._apart(node, point) if _may_hang(node) else self._here(node, point)
                )
            except (Undefined, Undecided, OutOfWork) as fault:
                self._slow[node, point] = fault.with_traceback(None)
        if isinstance(found := self._slow[node, point], Exception):
            raise found.with_traceback(None)
        return found

    def _here(self, node: Expr, point: Point) -> Number | Exception:
        value, spent = _evaluated(node, point)
        self.work -= spent + (300 if point else 0)
        return value

    def _apart(self, node: Expr, point: Point) -> Number:
        found = estimated(node, point, _BITS, _WORK_FOR_A_VALUE, self.seconds / 2)
        self.work -= found.spent + _WORK_FOR_AN_ERRAND
        if found.ball is None:
            raise Undefined(node, "") if found.is_undefined else Undecided
        return arb(*found.ball)

    def exact(self, tree: Expr, conditions: list[Expr], is_bound: bool = False) -> Expr:
        """With the means worked out that a simulation would give too roughly, or a quadrature too slowly."""
        if tree.head != "Drawn":
            inner = is_bound or tree.head in BINDERS
            return (
                tree.with_args(self.exact(arg, conditions, inner) for arg in tree.args) if tree.args else tree
            )
        form, laws = unchained(tree)
        is_simulated = len(laws) > 1 or has_head(tree, ["Copies"])
        is_plain_event = (
            form.head == "Probability" and len(form.args) == 1 and form.args[0].head in ALLOWED_SIGNS
        )
        is_rough = is_simulated if form.head != "Probability" else not (is_simulated or is_plain_event)
        if not (is_bound or is_rough):
            return tree
        if tree in self._stubborn or self.work <= 0:
            return tree
        found = worked_out(tree, tuple(each for each in conditions if each.free <= tree.free), self.seconds)
        if found == tree:
            self._stubborn.add(tree)
            self.work -= _WORK_FOR_A_VALUE
        return found


# These two outlive a reading, for the next one after an edit. Each gives its work, which is paid every time.
@lru_cache(maxsize=_KEPT)
def _reached(
    conditions: tuple[Expr, ...], names: frozenset[str], number: int, widely: bool
) -> tuple[Point | None, float]:
    sampler = Sampler(Evaluator(0), conditions, names)
    steps = {name: _step(name, number, name in sampler.whole, widely) for name in sampler.symbols}
    found = sampler.reach(steps, tries=4)
    if found is None or any(value.head != "num" for value in found.values()):
        return None, sampler.spent
    return tuple((name, value.value) for name, value in found.items()), sampler.spent


@lru_cache(maxsize=_KEPT)
def _evaluated(node: Expr, point: Point) -> tuple[Number | Exception, float]:
    evaluator = Evaluator(_WORK_FOR_A_VALUE)
    value: Number | Exception
    try:
        with precision(_BITS):
            value = evaluator.value(node, {name: rational(each) for name, each in point})
    except (Undefined, Undecided, OutOfWork) as fault:
        value = fault.with_traceback(None)
    return value, _WORK_FOR_A_VALUE - evaluator.work


@cache
def _shape_of(head: str, count: int) -> Expr:
    return call(head, *(sym(f"#{at}") for at in range(count)))


@lru_cache(maxsize=_KEPT)
def _may_hang(tree: Expr) -> bool:
    """Whether it takes an estimate, whose work is counted only roughly."""
    return any(node.head in BINDERS - _FINITE or node == INFINITY for node in walk(tree))


@lru_cache(maxsize=_KEPT)
def _step(name: str, number: int, is_whole: bool, widely: bool) -> Step:
    """A symbol keeps its values from step to step. The styles: below 1, above, mixed, far, either sign."""
    draw, style = Random(f"{name} {number}"), number % 5
    side = draw.randrange(1, 99) if style == 4 else 0
    if is_whole:
        return Step(draw.randint(2, 4) if number < 2 else draw.randint(1, 7), side)
    if widely and style == 3:
        return Step(10 ** draw.uniform(-4, 4))
    is_small = style == 0 or (style > 1 and draw.random() < 0.5)
    return Step(draw.uniform(0.15, 0.85) if is_small else draw.uniform(1.1, 3.5), side)


class Trial:
    def __init__(self, reading: Reading, calculator: Calculator):
        self.reading, self.calculator = reading, calculator
        self.conditions = tuple(reading.conditions)
        self.relation = self._prepared(reading.statement)
        self.names = self.relation.free.union(
            reading.statement.free, *(each.free for each in self.conditions)
        )

    def _prepared(self, statement: Expr) -> Expr:
        relation = _as_relation(statement)
        return (
            self.calculator.exact(relation, [*self.conditions]) if has_head(relation, ["Drawn"]) else relation
        )

    def holds_at(self, sample: Sample) -> bool:
        return sample.sign in ALLOWED_SIGNS[self.relation.head]

    def points(self, count: int, conditions: tuple[Expr, ...] | None = None) -> Iterator[Point]:
        conditions = self.conditions if conditions is None else conditions
        for number in range(count if self.names else 1):
            if self.calculator.work <= 0:
                return
            point = self.calculator.point(conditions, self.names, number, widely=self.relation.head != "==")
            if point is not None:
                yield point
            elif number == 2 and count <= _FIRST_POINTS:
                return

    def samples(self, count: int, conditions: tuple[Expr, ...] | None = None) -> Iterator[Sample]:
        for point in self.points(count, conditions):
            before = self.calculator.work
            if sample := self.calculator.compare(self.relation, point):
                yield sample
            if before - self.calculator.work > _COSTLY and (sample is None or sample.sign is not None):
                return

    @cached_property
    def first(self) -> list[Sample]:
        """Up to the first at which it fails, or the third at which it holds."""
        with precision(_BITS):
            if not all(map(_is_met, self.reading.closed)):
                return []
        found: list[Sample] = []
        for sample in self.samples(_FIRST_POINTS):
            found.append(sample)
            valued = [each for each in found if each.sign is not None]
            if len(valued) == 3 or not all(map(self.holds_at, valued)):
                break
        return found

    @cached_property
    def survey(self) -> list[Sample]:
        """Fewer where they are costly, since the checker makes a search of its own."""
        found: list[Sample] = []
        start = self.calculator.work
        for sample in self.samples(_SURVEY_POINTS):
            found.append(sample)
            if len(found) >= _FIRST_POINTS and start - self.calculator.work > _WORK_FOR_A_SURVEY:
                break
        return found

    @property
    def seems_to_hold(self) -> bool:
        valued = [sample for sample in self.first if sample.sign is not None]
        return bool(valued) and all(map(self.holds_at, valued))

    def admits(self, statement: Expr) -> bool:
        """Whether another statement in the same symbols holds at its first points."""
        relation, held = _as_relation(statement), 0
        if has_head(relation, ["Drawn"]):  # only what it shares with this one is worked out
            shared = {node for node in walk(self.reading.statement) if node.head == "Drawn"}
            if all(node in shared for node in walk(relation) if node.head == "Drawn"):
                relation = self._prepared(statement)
        for point in islice(self.points(_FIRST_POINTS), 4):
            sample = self.calculator.compare(relation, point)
            if sample and sample.sign is not None:
                if sample.sign not in ALLOWED_SIGNS[relation.head]:
                    return False
                held += 1
            elif not held and point and self._has_values_at(point):
                return False
        return held >= min(2, len(self.names) + 1)

    def _has_values_at(self, point: Point) -> bool:
        sample = self.calculator.compare(self.relation, point)
        return bool(sample and sample.sign is not None)

    def moved(self, name: str, value: Fraction) -> Sample | None:
        """At its last first point, with one symbol changed."""
        return self.calculator.compare(self.relation, tuple({**self.first[-1].point, name: value}.items()))

    def depends_on(self, name: str) -> bool:
        last = self.first[-1]
        if name not in last.point:
            return True
        value = last.point[name]
        other = self.moved(name, value + 1 if value.denominator == 1 else value * Fraction(31, 32))
        if other is None or other.sign is None:
            return True
        sides = (last.left, other.left), (last.right, other.right)
        return not all(isclose(*pair, rel_tol=1e-7, abs_tol=1e-12) for pair in sides)


def _is_met(condition: Expr) -> bool:
    try:
        return Evaluator(1e4).holds(condition, {}) is not False
    except (Undecided, Undefined, OutOfWork):
        return False


def _as_relation(statement: Expr) -> Expr:
    if statement.head not in _SHAPES:
        return statement
    (relation, order), (function, variable) = _SHAPES[statement.head], statement.args
    for _ in range(order):
        function = call("Derivative", function, variable, variable)
    return call(relation, function, ZERO)
