"""A few points in each context. A subgoal that fails at one of them is not worth an attempt."""

from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.statements import ALLOWED_SIGNS, RELATIONS
from symcovert.numerics.rigorous.values import sign
from symcovert.prover.algebra.forms import Form
from symcovert.prover.kernel.core import Context, Signs
from symcovert.prover.kernel.order import flipped
from symcovert.prover.tactics.search.points import Point, Sizes
from symcovert.prover.tactics.search.state import search_of

_POINTS = 8
_TRIES = 8


def _assign(point: Point, name: str, conditions: list[Expr], sizes: Sizes, tied: bool) -> Point | None:
    """Give a value to one more symbol, meeting the conditions that it completes."""
    low = high = exact = None
    whole = any(c.head == "integer" and c.args[0].value == name for c in conditions)
    for condition in (c for c in conditions if c.head in RELATIONS and c.head != "!="):
        for (own, other), above in ((condition.args, ">"), (condition.args[::-1], "<")):
            if (
                own.head == "sym"
                and own.value == name
                and name not in other.free
                and not infinite_sign(other)
            ):
                bound = point.value(other)
                if condition.head == "==":
                    exact = bound
                elif condition.head[0] == above:
                    low = bound if low is None or bound > low else low
                else:
                    high = bound if high is None or bound < high else high
    for _ in range(_TRIES if exact is None else 1):
        value = sizes.draw(low, high, whole) if exact is None else exact
        extended = Point(point.seed, {**point.values, name: value})
        if value.is_finite() and all(extended.allows(condition, tied=tied) for condition in conditions):
            return extended
    return None


def _extend(start: Point, settled: frozenset[str], context: Context, sizes: Sizes) -> Point | None:
    simple_first = sorted(context.hypotheses, key=lambda h: len(h.free))
    names = list(dict.fromkeys(name for h in simple_first for name in sorted(h.free) if name not in settled))
    solved = {h.args[0].value for h in context.hypotheses if h.head == "==" and h.args[0].head == "sym"}
    point: Point | None = start
    tied = any(h.head == "==" for h in context.hypotheses)
    if not all(start.allows(h, tied=tied) for h in context.hypotheses if h.free <= settled):
        return None
    if names:
        point = Point(start.seed, {name: start.values[name] for name in settled if name in start.values})
    for name in sorted(names, key=lambda name: name in solved):
        settled |= {name}
        completed = [h for h in context.hypotheses if name in h.free and h.free <= settled]
        if point is None or (point := _assign(point, name, completed, sizes, tied)) is None:
            return None
    return point


def _find_points(context: Context) -> list[Point]:
    search_of(context).spent += 5
    inherited = points(context.parent) if context.parent and context.parent.hypotheses else []
    settled = context.parent.names if context.parent else frozenset()

    def sizes(seed: str) -> Sizes:
        return Sizes(f"{len(context.hypotheses)}/{seed[:-1]}", seed[-1] == "1")

    found = [point for start in inherited if (point := _extend(start, settled, context, sizes(start.seed)))]
    for attempt in range(4 * _POINTS):
        if len(found) >= _POINTS - 2 * bool(inherited):
            break
        seed = f"{attempt // 2}/{len(context.hypotheses)}/{attempt % 2}"
        if point := _extend(Point(seed, {}), frozenset(), context, sizes(seed)):
            found.append(point)
    return found


def points(context: Context) -> list[Point]:
    return search_of(context).noted(("points", context), lambda: _find_points(context))


def seen_signs(context: Context, form: Form) -> Signs:
    """The signs that the form surely has at some sample."""
    notes, key = search_of(context).notes, (context, form.monomial)
    if (signs := notes.get(key)) is None:
        seen = (sign(point.value_of(form.monomial)) for point in points(context))
        signs = notes[key] = frozenset(found for found in seen if found is not None)
    return signs if form.coefficient > 0 else flipped(signs, -bool(form))


def possible(context: Context, statement: Expr) -> bool:
    return all(point.allows(statement, in_doubt=True) for point in points(context))


def plausible(context: Context, form: Form, relation: str) -> bool:
    return seen_signs(context, form) <= ALLOWED_SIGNS[relation]


def likely_signs(context: Context, form: Form) -> list[int]:
    """The directions in which the form may keep one weak sign."""
    seen = seen_signs(context, form)
    return [sign for sign in (1, -1) if -sign not in seen]
