"""Exact points that meet a set of conditions.

Symbols are placed one at a time. The conditions that a symbol completes cut its axis at their zeros, and it
is placed on a cut or away from one. So linked bounds, equations and `or` need no separate treatment.
`Sampler.draw` hunts for odd corners by itself, and `Sampler.reach` takes the steps that its caller asks for.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from random import Random
from typing import NamedTuple

from symcovert.language.expr import Expr, num, size_of, substitute, walk
from symcovert.numerics.rigorous.evaluator import Evaluator, Place, Point, place_of
from symcovert.numerics.rigorous.exact import fold_condition
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, fraction, precision, rational
from symcovert.numerics.toolbox.zeros import Zero, edges, zeros_of

_PLAIN = "1 2 1/2 3 0 -1 1/10 10 3/2 5 1/4 3/4 -2 -1/2 4 100 1/100 -10"
PLAIN_VALUES = [Fraction(text) for text in _PLAIN.split()]

_ORIGIN = Zero(Fraction(0), num(0))
_BITS = 96
_WORK_FOR_A_POINT = 3e5
_WORK_TO_FOLD = 60  # for each node
_MAX_EXACT_NODES = 120
_LARGEST_MARK = 10**300
# Offers values for a symbol, from the conditions that it completes and the point so far.
_Spread = Callable[[str, list[Expr], Point, Place], Iterator[Expr]]


def rounded(value: Fraction, step: Fraction) -> Fraction:
    """`value` to the decimal place of `step`."""
    return Fraction(round(value, -math.floor(math.log10(step.numerator) - math.log10(step.denominator))))


def _with_chains(conditions: Sequence[Expr]) -> tuple[Expr, ...]:
    """Adds a <= c for each a < b and b < c, so that the ends of a chain leave room for its middle."""
    links = [
        c.args if c.head[0] == "<" else c.args[::-1] for c in conditions if c.head in ("<", "<=", ">", ">=")
    ]
    links = [link for link in links if all(side.head == "sym" or not side.free for side in link)]
    stated = len(links)
    for low, middle in links:
        for start, high in links[:stated] if middle.head == "sym" and len(links) < stated + 40 else ():
            if start == middle and (low.free or high.free) and (low, high) not in links:
                links.append((low, high))
    return (*conditions, *(Expr("<=", link) for link in links[stated:]))


class Step(NamedTuple):
    """Where one symbol goes: this far from a cut, in proportion to the cut's size or the room beside it."""

    size: float
    side: int = 0  # a seed that chooses the cut and the side; with 0, the positive side of 0 is tried first
    on_cut: bool = False


class Sampler:
    """`evaluator` judges the conditions, with an allowance that is set here. `spent` counts its work."""

    def __init__(self, evaluator: Evaluator, conditions: Sequence[Expr], symbols: Iterable[str] = ()):
        self.conditions = _with_chains(conditions)
        self.symbols = sorted(set(symbols).union(*(condition.free for condition in conditions)))
        self.whole = {c.args[0].value for c in conditions if c.head == "integer"} & set(self.symbols)
        self.spent = 0.0
        self.draws = 0  # of fresh points
        self._evaluator = evaluator
        self._fixed_cuts: dict[Expr, list[Zero]] = {}
        self._naming = {name: [c for c in self.conditions if name in c.free] for name in self.symbols}
        # A symbol that a condition gives in terms of others is best placed after them.
        linked = [c for c in conditions if len(c.free) > 1]
        solved = [c.args[0].value for c in linked if c.head == "=="]
        bounded = [side.value for c in linked for side in c.args]
        self._order = sorted(self.symbols, key=lambda x: (x in solved, x not in self.whole, x in bounded))

    def draw(
        self, rng: Random, decades: float = 6, *, plain: bool = False, keep: Point | None = None
    ) -> Point | None:
        """One point, or None if this try failed. Values spread over `decades` either side of 1.

        `plain` asks for numbers such as 1, 2 and 1/2. The values in `keep` are tried first, in their order,
        and the first of them is not given up.
        """
        order = [name for name in self.symbols if name not in (keep or {})]
        rng.shuffle(order)
        self.draws += not keep
        spread = partial(self._candidates, rng=rng, decades=decades, plain=plain, keep=keep or {})
        return self._fill([*(keep or {}), *order], spread, {})

    def reach(self, steps: Mapping[str, Step], start: Point | None = None, tries: int = 12) -> Point | None:
        """The point that the steps lead to, with the values in `start`. After a dead end they are varied."""
        order, rng = [name for name in self._order if name not in (start or {})], None
        for _ in range(tries):
            point = self._fill(order, partial(self._stepped, steps), start or {})
            if point is not None or not order:
                return point
            rng = rng or Random(str(steps))
            steps = {
                name: Step((size * rng.uniform(0.5, 2)) ** rng.choice((1, -1)), side and rng.randint(1, 99))
                for name, (size, side, _) in steps.items()
            }
        return None

    def _fill(self, order: list[str], spread: _Spread, start: Point) -> Point | None:
        point = dict(start)
        with precision(_BITS):
            self._evaluator.work = _WORK_FOR_A_POINT
            try:
                place = place_of(self._evaluator, point)
                if not self._all_hold([c for c in self.conditions if c.free <= point.keys()], point, place):
                    return None
                for name in order:
                    placed = {name, *point}
                    due = [c for c in self._naming.get(name, ()) if c.free <= placed]
                    for value in spread(name, due, point, place):
                        there = {**place, **place_of(self._evaluator, {name: value})}
                        if self._all_hold(due, {**point, name: value}, there):
                            point[name], place = value, there
                            break
                    else:
                        return None
            except (Undecided, Undefined, OutOfWork):
                return None
            finally:
                self.spent += _WORK_FOR_A_POINT - self._evaluator.work + 30 * len(point)
        return dict(sorted(point.items()))

    def _stepped(
        self, steps: Mapping[str, Step], name: str, due: list[Expr], point: Point, place: Place
    ) -> Iterator[Expr]:
        size, seed, on_cut = steps[name]
        cuts = self._cuts(name, due, point, place)
        on_cuts = [cut.exact for cut in cuts if cut.exact]
        marks = [-math.inf, *(float(cut.near) for cut in cuts if abs(cut.near) < _LARGEST_MARK), math.inf]
        ways = [way for gap in pairwise(marks) for way in (gap, gap[::-1]) if math.isfinite(way[0])]
        ways.sort(key=lambda way: (abs(way[0]), way[1] < way[0]))
        if seed:
            ways += ways[:2]  # most points belong on the side of 0, where the decades are
            of_ways, of_cuts = _shuffles(seed, len(ways), len(on_cuts))
            ways, on_cuts = [ways[at] for at in of_ways], [on_cuts[at] for at in of_cuts]
        if on_cut or any(c.head == "==" for c in due):
            yield from on_cuts
        for start, stop in ways:
            if math.isfinite(value := _towards(start, stop, size, name in self.whole)):
                yield _as_number(value)
        if any(c.head not in ("<", ">", "!=") for c in due):  # a tie is slow to settle
            yield from on_cuts

    def zeros(self, expr: Expr, name: str, point: Point) -> list[Zero]:
        """The zeros of `expr` as `name` varies from `point`."""
        with precision(_BITS):
            self._evaluator.work = _WORK_FOR_A_POINT
            try:
                return zeros_of(self._evaluator, expr, name, point, place_of(self._evaluator, point))
            except (Undecided, Undefined, OutOfWork):
                return []
            finally:
                self.spent += _WORK_FOR_A_POINT - self._evaluator.work

    def _all_hold(self, conditions: list[Expr], point: Point, place: Place) -> bool:
        try:
            for condition in conditions:
                holds = self._evaluator.holds(condition, place)
                if not (self._holds_exactly(substitute(condition, point)) if holds is None else holds):
                    return False
        except (Undecided, Undefined):
            return False
        return True

    def _holds_exactly(self, condition: Expr) -> bool | None:
        rigorous = Evaluator(2e4)
        exact = fold_condition(condition, rigorous)
        self._evaluator.spend(2e4 - rigorous.work + _WORK_TO_FOLD * size_of(condition))
        with precision(4 * _BITS):
            return Evaluator(2e4).holds(exact, {})

    def _cuts(self, name: str, due: list[Expr], point: Point, place: Place) -> list[Zero]:
        cuts = [_ORIGIN]
        for edge in (edge for condition in due for edge in edges(condition) if name in edge.free):
            if edge not in self._fixed_cuts:
                found = zeros_of(self._evaluator, edge, name, point, place)
                if len(edge.free) > 1:
                    cuts += found
                    continue
                self._fixed_cuts[edge] = found
            cuts += self._fixed_cuts[edge]
        distinct = {cut.near.as_integer_ratio(): cut for cut in reversed(cuts)}
        return sorted(distinct.values(), key=lambda cut: cut.near)

    def _candidates(
        self,
        name: str,
        due: list[Expr],
        point: Point,
        place: Place,
        rng: Random,
        decades: float,
        plain: bool,
        keep: Point,
    ) -> Iterator[Expr]:
        wholes = [whole for c in due for whole in _wholes(c) if name in whole.free]
        required = any(c.head == "integer" for c in due)

        def onto_lattice(value: Fraction) -> Iterator[Expr]:
            if not wholes or not (required or rng.random() < 0.5):
                yield num(value)
                return
            whole = rng.choice(wholes)
            if whole.head == "sym":
                yield num(round(value))
                return
            try:
                level = round(fraction(self._evaluator.value(whole, {**place, name: rational(value)})))
            except (Undecided, Undefined):
                return
            yield from (
                z.exact for z in zeros_of(self._evaluator, whole - level, name, point, place) if z.exact
            )

        if name in keep:
            yield keep[name]
            if keep[name].head == "num" and required:
                yield from onto_lattice(keep[name].value)
            if not point:
                return
        cuts = self._cuts(name, due, point, place)
        on_cuts = [cut.exact for cut in cuts if cut.exact and size_of(cut.exact) < _MAX_EXACT_NODES]
        rng.shuffle(on_cuts)
        if any(c.head == "==" for c in due) or rng.random() < (0.25 if plain else 0.08):
            yield from on_cuts
        if plain:
            skipped = int(rng.expovariate(1 / decades)) if decades else 0
            yield from map(num, PLAIN_VALUES[skipped:] + PLAIN_VALUES[:skipped])
            yield from (cut for cut in on_cuts if cut.head == "num")
        marks = [cut.near for cut in cuts]
        if not plain and rng.random() < 0.2:  # at or near another symbol, or 1
            mark = rng.choice([Fraction(1), *(x.value for x in point.values() if x.head == "num")])
            if rng.random() < 0.3:
                yield num(mark)
            yield from onto_lattice(
                _between(mark, mark + (abs(mark) or 1) * rng.choice((-1, 1)), rng, decades, 3, hug=True)
            )
        gaps = list(pairwise([None, *marks, None]))
        for digits in (1 if plain else 3, 3, 4):
            rng.shuffle(gaps)
            for low, high in gaps:
                yield from onto_lattice(_in_gap(low, high, rng, 1 if plain else decades, digits, required))
        yield from on_cuts


@lru_cache(maxsize=1024)
def _wholes(condition: Expr) -> list[Expr]:
    return [node.args[0] for node in walk(condition) if node.head == "integer"]


@lru_cache(maxsize=4096)
def _shuffles(seed: int, *lengths: int) -> list[list[int]]:
    """Seeding a generator takes longer than placing a symbol."""
    rng, orders = Random(seed), [list(range(length)) for length in lengths]
    for order in orders:
        rng.shuffle(order)
    return orders


@lru_cache(maxsize=4096)
def _as_number(value: float) -> Expr:
    return num(Fraction(value))


def _towards(start: float, stop: float, size: float, whole: bool) -> float:
    room, side = abs(stop - start), 1 if stop > start else -1
    if whole:
        return side * (math.floor(side * start) + 1 + (max(int(size), 1) - 1) % max(room, 1) // 1)
    distance = size * (min(room, 1) if room < math.inf else abs(start) or 1)
    if distance >= room > 0:
        distance = room * (room / (room + distance))
    return start + side * float(f"{distance:.4g}")


def _between(
    start: Fraction, stop: Fraction, rng: Random, decades: float, digits: int, hug: bool
) -> Fraction:
    share = 10 ** -rng.uniform(0.3, 0.3 + decades) if hug else rng.uniform(0.02, 0.5)
    offset = (stop - start) * Fraction(share)
    return rounded(start + offset, abs(offset) / 10 ** (digits - 1))


def _in_gap(
    low: Fraction | None, high: Fraction | None, rng: Random, decades: float, digits: int, whole: bool
) -> Fraction:
    if low is not None and high is not None:
        if low * high > 0 and not 0.1 < high / low < 10 and rng.random() < 0.5:
            value = (
                low
                * Fraction(2) ** round(rng.random() * (_log2(high) - _log2(low)))
                * Fraction(rng.uniform(0.7, 1.4))
            )
            return rounded(value, abs(value) / 10 ** (digits - 1))
        if high - low > 10 ** (decades + 1) and rng.random() < 0.7:
            low, high = (low, None) if abs(low) < abs(high) else (None, high)
        else:
            start, stop = (low, high) if rng.random() < 0.5 else (high, low)
            return _between(start, stop, rng, decades, digits, hug=rng.random() < 0.5)
    start, side = (low, 1) if low is not None else (high or Fraction(0), -1)
    power = rng.uniform(-0.3, max(1, decades / 2)) if whole else rng.uniform(-decades, decades)
    offset = Fraction(10**power) * (abs(start) if start and rng.random() < 0.5 else 1)
    return rounded(start + side * offset, offset / 10 ** (digits - 1))


def _log2(value: Fraction) -> float:
    return math.log2(abs(value.numerator)) - math.log2(value.denominator)


def points_meeting(
    evaluator: Evaluator, conditions: Sequence[Expr], symbols: Iterable[str] = (), *, count: int = 1
) -> list[Point]:
    """Up to `count` different points, the plainest first. Finding none does not show that there are none."""
    sampler, rng = Sampler(evaluator, conditions, symbols), Random(0)
    found: list[Point] = []
    for attempt in range(200 + 4 * count):
        plain = attempt < 4 or attempt % 4 == 0
        point = sampler.draw(rng, min(attempt, 2 + attempt % 7), plain=plain)
        if point is not None and point not in found:
            found.append(point)
        if len(found) >= count or sampler.spent > 1e6 + 1e4 * count:
            break
    return found
