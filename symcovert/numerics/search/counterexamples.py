"""The search for a counterexample. Seeded and bounded by work, it gives the same answer each time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign, num, substitute
from symcovert.language.statements import Goal
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.certified.certifier import Certifier, ClosedForm
from symcovert.numerics.rigorous.evaluator import Point, nesting, place_of
from symcovert.numerics.rigorous.values import Divergent, Undefined, ball, precision
from symcovert.numerics.search import exploration
from symcovert.numerics.search.confirmation import Confirmer
from symcovert.numerics.search.findings import Counterexample, Fault, Finding
from symcovert.numerics.search.guesses import GUIDE
from symcovert.numerics.search.judging import Outcome, judge, judge_exactly, precisions, show_sides
from symcovert.numerics.search.rounding import simplest
from symcovert.numerics.search.trials import Suspect, Trials, height_of

_WORK_TO_CONFIRM = (1.5e6, 5e6)  # in a quick search, and in a thorough one
_POINTS_AUDITED = 3
_MAX_FALSE_ALARMS = 15
_MAX_DOUBTS = 3  # alarms that could be neither confirmed nor cleared
_ENOUGH_POINTS = (12, 5, 2)  # by how deeply estimates are nested

_Phase = tuple[float, Callable[[Trials], object]]  # its allowance of work, and what it does


def search(
    goal: Goal,
    *,
    thorough: bool = False,
    deadline: float | None = None,
    proves: Callable[[Goal], bool] | None = None,
    closed_form: ClosedForm | None = None,
) -> Finding:
    """Look for a point at which the goal does not hold.

    The quick pass tries about a dozen points: plain and random ones, bounds and poles. With an integral it
    tries two or so. A thorough search goes on to many decades, high precision and descent on the margin.
    No new point is begun after `deadline`, a reading of `time.monotonic`. Where the sides of a strict
    inequality cannot be told apart at a plain point, `proves` is asked whether they are equal there.
    An estimate only makes a point a suspect. It takes an enclosure, or a `closed_form`, to refute.
    """
    trials = Trials(goal, deadline, rough=not thorough)
    is_heavy = nesting(trials.relation) > 1 or not goal.symbols
    trials.work_for_a_point = (2.5e6 if is_heavy else 6e5) if thorough else (5e5 if is_heavy else 1e5)
    confirmer = Confirmer(trials, _WORK_TO_CONFIRM[thorough], closed_form)
    false_alarms = doubts = 0
    for allowance, phase in _phases(trials, thorough):
        trials.allowance = trials.spent + allowance
        while false_alarms < _MAX_FALSE_ALARMS and doubts < _MAX_DOUBTS and trials.has_work():
            try:
                phase(trials)
                break
            except Suspect as suspect:
                if counterexample := _established(trials, confirmer, suspect):
                    return _summary(trials, counterexample)
                false_alarms += 1
                doubts += trials.doubted is not None
    if proves and (counterexample := _proved_tie(trials, confirmer, proves)):
        return _summary(trials, counterexample)
    if thorough and (counterexample := _audited(trials, confirmer)):
        return _summary(trials, counterexample)
    finding = _summary(trials, None)
    if trials.doubted is not None:
        place = ", ".join(f"{name} = {trials.doubted[name]}" for name in goal.symbols)
        where = f" at {place}" if place else ""
        reason = f"an estimate suggests that it fails{where}, but no enclosure or proof confirms that"
        return replace(finding, status="too-few", reason=reason)
    return finding


def _phases(trials: Trials, thorough: bool) -> Iterator[_Phase]:
    scatter, special = exploration.scatter, exploration.special_points
    costly = trials.is_costly
    breadth = 6 if thorough else 1
    plain_points = 2 + breadth if trials.goal.symbols else 1
    yield 2e3 * breadth**1.5, partial(scatter, count=plain_points, spans=(0, 2, 3, 5), plain=True)
    if trials.goal.symbols:
        spans = (1, 1, 2, 3) if costly else (1, 1, 2, 2, 4, 8)
        if thorough or not costly or trials.spent < 5e4:
            yield (1.2e4 if costly else 3e3) * breadth, partial(scatter, count=8 * breadth, spans=spans)
        yield 3e5 * (not trials.outcomes), _until_a_point_is_found
        if thorough or not costly:
            yield 1.5e3 * breadth, partial(exploration.corners, count=1 + thorough)
            yield 3e3 * breadth, partial(special, count=1, thorough=False)
    if thorough:
        yield 4e5 if costly else 6e4, _deepen
    if not (thorough and trials.goal.symbols):
        return
    yield 1.5e5, partial(scatter, count=60, spans=(2, 4, 8), plain=True)
    yield 1e5, partial(exploration.corners, count=8)
    yield 2e5, partial(special, count=3, thorough=True)
    yield (
        6e5 if costly else 2.5e5,
        partial(scatter, count=400, spans=(1, 2, 3, 4, 6, 9) if costly else (1, 2, 3, 6, 12, 30)),
    )
    yield 6e4 * (not costly), partial(scatter, count=40, spans=(100, 300))
    yield 3e5, _scan_axes
    if trials.relation.head != "==" and len(trials.goal.symbols) > 1:
        yield 2e5, partial(exploration.evolve, steps=500)
    if len(trials.with_kind("holds")) < _enough(trials):
        yield 2e6, partial(scatter, count=2 * _enough(trials), spans=(0.5, 1))


def _until_a_point_is_found(trials: Trials) -> None:
    for _ in range(60):
        if not trials.outcomes:
            exploration.scatter(trials, count=5, spans=(1, 2, 4, 8, 16))


def _deepen(trials: Trials) -> None:
    """An approximation can be right to many digits, and is worst at a bound."""
    unsettled = [
        p for p, outcome in trials.outcomes.values() if outcome.kind != "holds" or outcome.gap() < -18
    ]
    on_bounds = trials.on_bounds
    unsettled.sort(key=lambda point: (point not in on_bounds, height_of(point)))
    for index, point in enumerate(unsettled[:8] if nesting(trials.relation) < 2 else ()):
        for depth in (1, 2) if index == 0 else (1,):
            if trials.has_work():
                trials.attempt(point, depth)


def _scan_axes(trials: Trials) -> None:
    symbols = trials.goal.symbols
    density = 1 if trials.is_costly else 12 if len(symbols) == 1 else 4 if len(symbols) == 2 else 2
    order = sorted(symbols, key=lambda name: name not in trials.unfolded.stops)
    for base in exploration.bases(trials, 1 if len(symbols) == 1 else 2):
        for name in order * (1 + (len(symbols) > 1)):
            base = exploration.scan(trials, base, name, density)


def _enough(trials: Trials) -> int:
    return _ENOUGH_POINTS[min(nesting(trials.relation), 2)]


def _established(trials: Trials, confirmer: Confirmer, suspect: Suspect) -> Counterexample | None:
    trials.allowance = trials.spent + 3e5
    candidates = [simplest(trials, suspect.point, suspect.outcome), (suspect.point, suspect.outcome)]
    for point, outcome in candidates[candidates[0][0] == suspect.point :]:
        sure = confirmer.outcome(point, outcome) if outcome.estimated else outcome
        if sure.kind == "holds":
            trials.clear(point, sure)
        elif sure.kind == "fails" and confirmer.meets_conditions(point):
            return _counterexample(trials, point, sure)
        elif trials.doubted is None:
            trials.doubted = point
    return None


def _proved_tie(
    trials: Trials, confirmer: Confirmer, proves: Callable[[Goal], bool]
) -> Counterexample | None:
    for point, outcome in sorted(trials.with_kind("tie"), key=lambda entry: height_of(entry[0]))[:3]:
        sides = substitute(trials.relation, point).args
        if confirmer.meets_conditions(point) and proves(Goal(call("==", *sides))):
            return _counterexample(trials, point, outcome)
    return None


def _audited(trials: Trials, confirmer: Confirmer) -> Counterexample | None:
    """An estimate may as well miss the peak or the pole that makes a claim false."""
    unsure = [
        entry for entry in trials.outcomes.values() if entry[1].estimated or entry[1].kind == "undecided"
    ]
    unsure.sort(key=lambda entry: height_of(entry[0]))
    for point, outcome in unsure[:_POINTS_AUDITED] if has_head(trials.relation, BINDERS) else ():
        sure = confirmer.outcome(point, None)
        if sure.kind == "fails" and confirmer.meets_conditions(point):
            return _counterexample(trials, point, sure)
        if sure.kind == "holds" and outcome.kind == "undecided":
            trials.clear(point, sure)
    return None


def _counterexample(trials: Trials, point: Point, outcome: Outcome) -> Counterexample:
    statement = trials.goal.statement
    stops = tuple(point[name] for name in trials.unfolded.stops)
    shown = {name: point[name] for name in trials.goal.symbols}
    left, right = show_sides(outcome)
    if fault := outcome.fault:
        if stops:
            shown, fault = _undefined_stop(statement, shown, stops) or (shown, fault)
            left = right = None
        why: Fault = "divergent" if isinstance(fault, Divergent) else "undefined"
        return Counterexample(shown, why, fault.sentence(quote="`"), left, right)
    left, right = (
        str(side) if infinite_sign(side) else text
        for side, text in zip(trials.relation.args, (left, right), strict=True)
    )
    if stops:
        reason = _shape_reason(statement, stops, left, right)
    elif left == right:
        reason = f"both sides are {left}"
    else:
        reason = f"the left side is {left} and the right side is {right}"
    if left == right and not ball(outcome.left).overlaps(ball(outcome.right)):
        reason += (
            f" to the digits shown, but differ by about 1 part in 10^{-outcome.gap() * math.log10(2):.0f}"
        )
    return Counterexample(shown, "fails", reason, left, right, stops)


def _undefined_stop(shape: Expr, point: Point, stops: tuple[Expr, ...]) -> tuple[Point, Undefined] | None:
    """The one point at which a shape's function has no value."""
    function, variable = shape.args
    exists = call("==", function, num(0))
    for stop in stops:
        there = {**point, variable.value: stop}
        outcome = judge(exists, there, Certifier(_WORK_TO_CONFIRM[0], GUIDE), precisions(exists, depth=0))
        if fault := outcome.fault or judge_exactly(exists, there, _WORK_TO_CONFIRM[0])[0].fault:
            return there, fault
    return None


def _shape_reason(shape: Expr, stops: tuple[Expr, ...], left: str | None, right: str | None) -> str:
    places = [f"`{shape.args[1]} = {stop}`" for stop in stops]
    if len(stops) == 2:
        return f"the function is {left} at {places[0]}, and {right} at {places[1]}"
    side = "above" if shape.head == "Convex" else "below"
    chord = f"its chord from {places[0]} to {places[2]}"
    return f"at {places[1]} the function is {left}, {side} the {right} of {chord}"


def _summary(trials: Trials, counterexample: Counterexample | None) -> Finding:
    held, tried = trials.with_kind("holds"), len(trials.outcomes)
    ranges = {}
    for name in trials.goal.symbols if held else ():
        copies = trials.unfolded.stops if name in trials.unfolded.stops else [name]
        values = [_as_float(point[copy]) for point, _ in held for copy in copies]
        ranges[name] = min(values), max(values)
    finding = Finding("held", counterexample, tried, len(held), ranges)
    measured = [entry for entry in held if entry[1].left is not None and not trials.unfolded.stops]
    if measured:
        is_equation = trials.relation.head == "=="
        measured = [entry for entry in measured if not is_equation or entry[1].gap() < -1] or measured[:1]
        point, outcome = (max if is_equation else min)(measured, key=lambda entry: entry[1].gap())
        apart = not ball(outcome.left).overlaps(ball(outcome.right))
        margin = 2.0 ** outcome.gap() if apart or (is_equation and outcome.gap() < -1) else 0.0
        finding = replace(finding, margin=margin, tightest=point)
    if counterexample:
        return replace(finding, status="refuted")
    if not tried:
        return replace(finding, status="no-points", reason="no point was found that meets the conditions")
    exhausted = len(held) == tried and trials.sampler.draws >= 4 * tried + 20
    if len(held) >= max(_enough(trials), tried / 8) or exhausted or (held and not trials.goal.symbols):
        return finding
    ties = len(trials.with_kind("tie"))
    cause = (
        "the sides could not be told apart" if 2 * ties > tried - len(held) else "no accurate value was found"
    )
    where = f" at {tried - len(held)} of the {tried} points tried" * bool(trials.goal.symbols)
    reason = cause + where if len(held) < tried else f"only {tried} points could be afforded"
    return replace(finding, status="too-few", reason=reason)


def _as_float(value: Expr) -> float:
    with precision(64):
        return float(ball(place_of(Estimator(1e6), {"": value})[""]))
