"""Ways of choosing points. Each runs until it is done or the work is spent."""

import math
from fractions import Fraction
from itertools import pairwise

from symcovert.language.calculus import NoDerivative, differentiate
from symcovert.language.cases import conditions_within
from symcovert.language.expr import Expr, call, num, walk
from symcovert.numerics.estimates.landmarks import markers
from symcovert.numerics.rigorous.evaluator import Point
from symcovert.numerics.search.trials import Trials, height_of
from symcovert.numerics.toolbox.sampling import rounded
from symcovert.numerics.toolbox.zeros import edges, vanishing_factors

_Row = tuple[Fraction, float, Point]  # a value of one symbol, the slack there, and the whole point


def scatter(trials: Trials, count: int, spans: tuple[float, ...], plain: bool = False) -> None:
    """Random points, over each number of decades in turn."""
    for index in range(count):
        if not trials.has_work():
            return
        point = trials.sampler.draw(trials.rng, spans[index % len(spans)], plain=plain)
        if point and trials.unfolded.stops and not plain and index % 2:
            trials.move(point, {})
        else:
            trials.attempt(point)


def corners(trials: Trials, count: int) -> None:
    """Points at which many symbols sit on a bound at once."""
    bounds = [
        edge for condition in trials.goal.given if condition.head in ("<=", ">=") for edge in edges(condition)
    ]
    for index, base in enumerate(bases(trials, count) if bounds else ()):
        point = base
        for edge in trials.rng.sample(bounds, min(len(bounds), 3 * count)):
            names = [name for name in sorted(edge.free) if index == 0 or trials.rng.random() < 0.7]
            for zero in trials.sampler.zeros(edge, names[-1], point)[:1] if names else ():
                keep = {names[-1]: zero.exact} if zero.exact else {}
                point = (
                    trials.sampler.draw(trials.rng, 1, plain=True, keep={**keep, **point, **keep}) or point
                )
        trials.on_bounds.append(point)
        trials.attempt(point)
        if not trials.has_work():
            return


def bases(trials: Trials, count: int) -> list[Point]:
    """Plain points to start from. Those whose values differ come first, since they hide less."""
    points = [point for point, _ in trials.outcomes.values()]
    return sorted(points, key=lambda point: height_of(point) + 3 * (len(point) - len(set(point.values()))))[
        :count
    ]


def _special_expressions(trials: Trials, name: str, thorough: bool) -> list[Expr]:
    statement = trials.goal.statement
    sides = statement.args[:1] if trials.unfolded.stops else statement.args
    found = [marker for side in sides for marker in markers(side, name)]
    found += [edge for condition in trials.goal.given for edge in edges(condition)]
    found += [Expr("sym", (), name) - value for value in (0, 1)]
    if thorough:
        found += [
            Expr("sym", (), name) - Expr("sym", (), other) for other in trials.goal.symbols if other != name
        ]
    if thorough and not trials.is_costly:
        found += [factor for side in sides for factor in vanishing_factors(side)]
        waves = (node for side in sides for node in walk(side) if node.head in ("sin", "cos"))
        found += [call("sin", 2 * node.args[0]) for node in waves if node.free <= statement.free]
        if statement.head in ("<", ">", "!="):
            gap = sides[0] - sides[1]
            try:
                found += [gap, differentiate(gap, name)]
            except NoDerivative:
                found.append(gap)
    return [expr for expr in dict.fromkeys(found) if name in expr.free]


def special_points(trials: Trials, count: int, thorough: bool) -> None:
    """Poles, kinks, edges of domains, bounds, equal parameters and stationary points, and beside each."""
    for base in bases(trials, count):
        for name in trials.goal.symbols:
            seen: set[Fraction] = set()
            for expr in _special_expressions(trials, name, thorough):
                for zero in trials.sampler.zeros(expr, name, base) if trials.has_work() else ():
                    if zero.near in seen or not trials.has_work():
                        continue
                    seen.add(zero.near)
                    trials.move(base, {name: zero.exact or num(zero.near)}, every_way=True)
                    for share in (1_000, 10**9) if thorough and not trials.is_costly else ():
                        step = (abs(zero.near) or Fraction(1)) / share
                        for beside in (zero.near - step, zero.near + step):
                            trials.move(base, {name: num(rounded(beside, step / 10))})


def each_case(trials: Trials, count: int) -> None:
    """A point between each two places at which a Piecewise changes its case."""
    conditions = conditions_within(trials.goal.statement)
    turns = dict.fromkeys(edge for condition in conditions for edge in edges(condition))
    for base in bases(trials, count) if turns else ():
        for name in sorted(trials.goal.symbols, key=lambda name: -sum(name in turn.free for turn in turns)):
            own = (turn for turn in turns if name in turn.free and turn.free <= base.keys())
            marks = sorted({zero.near for turn in own for zero in trials.sampler.zeros(turn, name, base)})
            for low, high in pairwise([marks[0] - abs(marks[0]), *marks, marks[-1] + 2] if marks else []):
                if trials.has_work() and low < high:
                    trials.move(base, {name: num(rounded((low + high) / 2, (high - low) / 4))})


def _axis(trials: Trials, base: Point, name: str, density: int) -> list[Fraction]:
    """Values spread evenly between the bounds on a symbol, and logarithmically away from each."""
    cuts = {Fraction(0)}
    for edge in (edge for condition in trials.goal.given for edge in edges(condition) if name in edge.free):
        cuts |= {zero.near for zero in trials.sampler.zeros(edge, name, base)}
    powers = [step / density for step in range(-2 * density, 2 * density + 1)]
    powers += [side * (2 + step * 3 / density) for side in (-1, 1) for step in range(1, 3 * density)]
    values = set()
    for low, high in pairwise([None, *sorted(cuts), None]):
        for start, side in ((low, 1), (high, -1)):
            offsets = [Fraction(10**power) for power in powers] if start is not None else []
            if low is not None and high is not None:
                offsets = [offset for offset in offsets if offset < (high - low) / 8]
                offsets += [(high - low) * step / (4 * density) for step in range(1, 2 * density + 1)]
            values |= {
                rounded(start + side * offset, offset / 100) for offset in offsets if start is not None
            }
    return sorted(values)


def _row(trials: Trials, base: Point, name: str, value: Fraction) -> _Row | None:
    found = trials.move(base, {name: num(value)}) if trials.has_work() else None
    if found is None or found[0][name].head != "num":
        return None
    steady = all(
        found[0][other] == base[other]
        for other in base
        if other != name and other not in trials.unfolded.stops
    )
    is_linked = any(condition.head == "==" for condition in trials.goal.given)
    return (found[0][name].value, trials.slack(*found), found[0]) if steady or is_linked else None


def scan(trials: Trials, base: Point, name: str, density: int) -> Point:
    """Walk along one symbol and go down into each dip. Gives the tightest point inside the range."""
    found = (_row(trials, base, name, value) for value in _axis(trials, base, name, density))
    rows = sorted(
        {row[0]: row for row in found if row and row[1] < math.inf}.values(), key=lambda row: row[0]
    )
    if trials.relation.head == "==":
        return base
    dips = [
        trio for trio in zip(rows, rows[1:], rows[2:], strict=False) if trio[0][1] > trio[1][1] <= trio[2][1]
    ]
    dips.sort(key=lambda trio: 2 * trio[1][1] - trio[0][1] - trio[2][1])
    floors = [_descend(trials, name, *trio) for trio in dips[:4]]
    return min(floors, key=lambda row: row[1])[2] if floors else base


def _descend(trials: Trials, name: str, left: _Row, best: _Row, right: _Row) -> _Row:
    for _ in range(45):
        far = max((left, right), key=lambda row: abs(row[0] - best[0]))
        step = (far[0] - best[0]) * Fraction(2, 5)
        if max(left[1], right[1]) < best[1] + 0.01 or best[1] < -1e200:
            break
        row = _row(trials, best[2], name, rounded(best[0] + step, abs(step) / 10))
        if row is None or not left[0] < row[0] < right[0] or row[0] == best[0]:
            break
        rows = sorted([left, best, right, row], key=lambda row: row[0])
        left, best, right = rows[:3] if rows[1][1] <= rows[2][1] else rows[1:]
    return best


def evolve(trials: Trials, steps: int, size: int = 12) -> None:
    """Differential evolution on the slack, which follows valleys that no single symbol runs along."""
    rng, names = trials.rng, trials.goal.symbols
    pool = [
        p
        for p, _ in trials.with_kind("holds")
        if all(p[n].head == "num" and 1e-3 < abs(p[n].value) < 1e3 for n in names)
    ]
    moved = [trials.move(point, {}) for point in rng.sample(pool, min(len(pool), 2 * size))]
    population = sorted(
        ((trials.slack(*entry), entry[0]) for entry in moved if entry), key=lambda entry: entry[0]
    )[:size]
    for step in range(steps if len(population) > 3 else 0):
        if not trials.has_work():
            return
        parents = [point for _, point in rng.sample(population, 3)]
        if any(point[name].head != "num" for point in parents for name in names):
            continue
        weight, by_ratio = rng.uniform(0.3, 1.0), rng.random() < 0.6
        changes = {
            name: num(_blend([point[name].value for point in parents], weight, by_ratio)) for name in names
        }
        index = step % len(population)
        child = trials.move(population[index][1], changes)
        if child and -1e200 < (slack := trials.slack(*child)) < population[index][0]:
            population[index] = slack, child[0]


def _blend(values: list[Fraction], weight: float, by_ratio: bool) -> Fraction:
    base, first, second = values
    if by_ratio and first * second > 0 and 1e-9 < first / second < 1e9:
        step = base * Fraction(float(first / second) ** weight - 1)
    else:
        step = (first - second) * Fraction(weight)
    return (
        rounded(base + step, abs(step) / 1_000)
        if abs(step) > abs(base) / 10**15 and 1e-40 < abs(step) < 1e40
        else base
    )
