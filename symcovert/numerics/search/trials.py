"""The running state of a search: the points tried, what they showed, and the work left."""

import math
import time
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from symcovert.language.expr import Expr, add, call, num, sym
from symcovert.language.statements import Goal
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.estimates.guesses import GUIDE
from symcovert.numerics.rigorous.certified.certifier import Certifier
from symcovert.numerics.rigorous.evaluator import Evaluator, Point, nesting, place_of
from symcovert.numerics.rigorous.outcomes import Outcome, judge_exactly
from symcovert.numerics.rigorous.shapes import Unfolded
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, magnitude, precision
from symcovert.numerics.search.judging import judge, precisions, settled
from symcovert.numerics.toolbox.sampling import Sampler

_MAX_EXACT_TRIES = 24
_NEAR = Fraction(1, 10_000)
_OVERHEAD = 120  # of one trial, in the evaluator's units


class Suspect(Exception):
    """The relation fails at this point, if only by an estimate."""

    def __init__(self, point: Point, outcome: Outcome):
        super().__init__()
        self.point, self.outcome = point, outcome


def height_of(point: Point) -> int:
    """Roughly how many characters it takes to write a point down."""
    return sum(len(str(value)) for value in point.values())


class Trials:
    def __init__(self, goal: Goal, deadline: float | None, rough: bool):
        self.goal, self.deadline = goal, deadline
        self.unfolded = Unfolded(goal)
        self.relation = self.unfolded.relation
        self.sampler = Sampler(Estimator(0), self.unfolded.given, self.unfolded.symbols)
        self.rng = Random(0)
        self.is_costly = nesting(self.relation) > 0
        self.work_for_a_point = 0.0
        self.allowance = 0.0  # no new point is begun once this much is spent
        self.outcomes: dict[tuple[Expr, ...], tuple[Point, Outcome]] = {}
        self.on_bounds: list[Point] = []
        self.doubted: Point | None = None  # where a failure was neither confirmed nor cleared
        # Enclosures cost more than estimates, so they come first only at a lone point, or after an error.
        self._enclosing = self.is_costly and not goal.symbols
        self._judging = 0.0
        self._exact_tries = 0
        self._ladders = [precisions(self.relation, depth) for depth in range(3)]
        if rough and self.is_costly:
            self._ladders[0] = (42 if nesting(self.relation) > 1 else 50, self._ladders[0][-1])
        self._gauge = None if self.is_costly else _gauge(self.relation)

    @property
    def spent(self) -> float:
        return self._judging + self.sampler.spent

    def has_work(self) -> bool:
        return self.spent < self.allowance and self.has_time()

    def has_time(self) -> bool:
        return self.deadline is None or time.monotonic() < self.deadline

    def with_kind(self, kind: str) -> list[tuple[Point, Outcome]]:
        return [entry for entry in self.outcomes.values() if entry[1].kind == kind]

    def outcome(self, point: Point, depth: int = 0) -> Outcome:
        """The point must meet the conditions. Nothing is recorded."""
        if self._enclosing and (sure := self._enclosed(point, depth)).kind in ("holds", "fails"):
            return sure
        evaluator = Estimator(self.work_for_a_point)
        outcome = judge(self.relation, point, evaluator, self._ladders[depth])
        self._judging += self.work_for_a_point - evaluator.work + _OVERHEAD
        open_question = outcome.kind in ("tie", "undecided") and not self.is_costly and evaluator.work > 0
        irrational = not point or any(value.head != "num" for value in point.values())
        if (
            open_question
            and self._exact_tries < _MAX_EXACT_TRIES
            and (irrational or height_of(point) <= 4 * len(point))
        ):
            self._exact_tries += 1
            rigorous = Evaluator(5e4)
            exact = settled(self.relation, judge_exactly(self.relation, point, rigorous))
            self._judging += 5e4 - rigorous.work
            outcome = exact if exact.kind in ("holds", "fails") else outcome
        return outcome

    def _enclosed(self, point: Point, depth: int) -> Outcome:
        work = self.work_for_a_point / 2
        certifier = Certifier(work, GUIDE)
        outcome = judge(self.relation, point, certifier, tuple(bits + 12 for bits in self._ladders[depth]))
        self._judging += work - certifier.work
        return outcome

    def attempt(self, point: Point | None, depth: int = 0) -> Outcome | None:
        """Judge and record a point that meets the conditions. Raises Suspect if it fails."""
        if point is None:
            return None
        key = tuple(point.values())
        known = self.outcomes.get(key)
        if known and not depth:
            return known[1]
        outcome = self.outcome(point, depth)
        if outcome.kind == "fails":
            self.outcomes[key] = point, Outcome("undecided")
            raise Suspect(point, outcome)
        if not known or outcome.kind == "holds":
            self.outcomes[key] = point, outcome
        return outcome

    def clear(self, point: Point, sure: Outcome) -> None:
        """The relation holds there by rigorous evaluation, whatever an estimate says."""
        self.outcomes[tuple(point.values())] = point, sure
        self._enclosing = True

    def move(self, point: Point, changes: Point, every_way: bool = False) -> tuple[Point, Outcome] | None:
        """Try `point` with some values changed. Other values give way if the conditions need it."""
        result = None
        for spread in self._spreads({**point, **changes}):
            if (moved := self.sampler.draw(self.rng, 2, keep={**changes, **spread})) is None:
                continue
            if (outcome := self.attempt(moved)) and all(
                moved[stop] == spread[stop] for stop in self.unfolded.stops
            ):
                result = moved, outcome
                if not every_way:
                    break
        return result

    def _spreads(self, point: Point) -> Iterator[Point]:
        """Ways to set a shape's other stops close to the first: after it, around it, or before it."""
        if not (stops := self.unfolded.stops):
            yield point
            return
        x, is_whole = point[stops[0]], call("integer", sym(stops[0])) in self.goal.given
        step = 1 if is_whole else (abs(x.value) or 1) * _NEAR if x.head == "num" else _NEAR
        for shift in range(len(stops)):
            yield point | {stop: _moved(x, (index - shift) * step) for index, stop in enumerate(stops)}

    def slack(self, point: Point, outcome: Outcome) -> float:
        """How far the relation is from failing, on a logarithmic scale."""
        if outcome.kind != "holds":
            return math.inf
        if self._gauge is None:
            sizes = [magnitude(side) for side in outcome.sides()]
            fixed = [size for size, side in zip(sizes, self.relation.args, strict=False) if not side.free]
            # Against the smaller side, or the constant one, so that it keeps growing with the gap.
            return (
                outcome.gap() + max(sizes) - min(fixed or sizes)
                if min(sizes, default=-math.inf) > -math.inf
                else 0
            )
        evaluator = Evaluator(1e5)
        try:
            with precision(outcome.bits):
                return magnitude(evaluator.value(self._gauge, place_of(evaluator, point)))
        except (Undecided, Undefined, OutOfWork):
            return math.inf
        finally:
            self._judging += 1e5 - evaluator.work


def _moved(x: Expr, offset: Fraction | int) -> Expr:
    return num(x.value + offset) if x.head == "num" else x + offset if offset else x


def _gauge(relation: Expr) -> Expr | None:
    """Against zero a relative gap says nothing, so each sum is weighed against its own terms."""
    others = [side for side in relation.args if side != num(0)]
    if len(others) != 1:
        return None
    pending, shares = others[:], []
    while pending:
        node = pending.pop()
        if node.head in ("mul", "div", "neg"):
            pending += node.args
        elif node.head == "add":
            shares.append(node / add(*(call("Abs", term) for term in node.args)))
    return Expr("mul", (num(1), *shares)) if shares else others[0]
