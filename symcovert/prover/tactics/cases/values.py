"""The value of an integral, a sum or an optimum whose body has cases. It may have cases of its own."""

from collections.abc import Iterator
from contextlib import suppress
from functools import wraps

from symcovert.language.cases import KINKS, turns_of
from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign, substitute, walk
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import integrals, optima, regions
from symcovert.prover.kernel.core import Context, Inference, Theorem, between, compared, ranging_over
from symcovert.prover.kernel.integrals import opened
from symcovert.prover.kernel.regions import Plan
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.cases.cuts import Stretch
from symcovert.prover.tactics.cases.deciding import (
    Open,
    case_for,
    decided,
    first_proved,
    open_factors,
    settled,
)
from symcovert.prover.tactics.closed_forms.bodies import inside_of
from symcovert.prover.tactics.closed_forms.memory import Method, keep
from symcovert.prover.tactics.search.polynomials import terms_in, variable
from symcovert.prover.tactics.search.state import form_of, search_of
from symcovert.prover.tactics.signs.splitting import as_sides

_MAX_CASES = 8  # one within another


def in_cases(method: Method) -> Method:
    """Where the method meets a condition that it cannot decide, each case is taken by itself."""

    @wraps(method)
    def attempt(context: Context, node: Expr) -> Theorem:
        search = search_of(context)
        with search.allowing(search.limit - search.spent, apart=True):
            try:
                return keep(context, method(context, node))
            except Open as doubt:
                test = doubt.test
            taken = sum(("case", ancestor, node) in search.notes for ancestor in context.lineage)
            require(taken < _MAX_CASES, "there are too many cases")
            search.notes["case", context, node] = True
            search.hopeless.clear()
            return keep(context, regions.value_by_cases(context, node, case_for(context, test)))

    return attempt


def _with_values(inside: Context, body: Expr) -> Expr:
    """The body, with the value of each binder in its place."""
    if body.head in BINDERS:
        return form_of(inside, body).expr
    if body.head == "Piecewise":  # a case need have no value where it does not apply
        return body.with_args(_attempted(inside, arg) for arg in body.args)
    return body.with_args(_with_values(inside, arg) for arg in body.args)


def _attempted(inside: Context, body: Expr) -> Expr:
    try:
        return _with_values(inside, body)
    except Refused:
        return body


@in_cases
def by_regions(context: Context, node: Expr) -> Theorem:
    written, x, lower, upper = opened(context, node)
    require(has_head(written, {*BINDERS, "Piecewise", *KINKS}), "the body has one formula")
    inside = context.assuming(*ranging_over(node, x))
    if node.head == "Integral" and not infinite_sign(lower) and not infinite_sign(upper):
        require(first_proved(context, call("<=", lower, upper)), "the range may run backwards")
    body = _with_values(inside, written)
    has_cases = has_head(written, ["Piecewise"]) or has_head(body, ["Piecewise"])
    require(has_cases or any(x.value in turn.free for turn in turns_of(body)), "the body has one formula")
    plan = Stretch(context, inside, x, lower, upper, node.head == "Sum").plan(body)
    if plan == written:
        plan = settled(inside, body)
        require(plan != body, "the body has one formula")
    return regions.by_pieces(context, node, plan)


@in_cases
def around_poles(context: Context, node: Expr) -> Theorem:
    """An integrand may have no value at a point, as the event X/Y < t has none at Y = 0."""
    body, x, lower, upper = opened(context, node)
    stretch = Stretch(context, context.assuming(*ranging_over(node, x)), x, lower, upper)
    for divisor in dict.fromkeys(part.args[1] for part in walk(body) if part.head == "div"):
        if x.value in divisor.free and divisor.free <= body.free:
            with suppress(Refused):
                if point := stretch.cut_for(compared(divisor, "!=")):
                    return integrals.split_range(context, node, point)
    raise Refused("there is no pole within the range")


@in_cases
def on_the_rate(context: Context, node: Expr) -> Theorem:
    """Over a finite range, exp(c*x) has one antiderivative where c is 0 and another where it is not."""
    require(not any(map(infinite_sign, node.args[2:])), "the range is infinite")
    _, body, name = inside_of(context, node)
    for shape in terms_in(body, name):
        is_plain = all(base.head == "sym" for base, _ in shape.powers)
        rate = shape.exponent / variable(name) if shape.exponent and is_plain else None
        for factor in open_factors(context, rate) if rate and name not in rate.free else ():
            decided(context, call("!=", *as_sides(context, factor.expr)))
    raise Refused("no rate may be 0")


def _cuts(plan: Plan) -> Iterator[Expr]:
    if isinstance(plan, regions.Cut):
        yield from (*_cuts(plan.below), plan.point, *_cuts(plan.above))


@in_cases
def by_trends(context: Context, node: Expr) -> Theorem:
    body, x, lower, upper = opened(context, node)
    inside, trends = context.assuming(*between(lower, x, upper)), []

    def find_trend(piece: Context, formula: Expr) -> None:
        rises, falls = (compared(slope(formula, x.value), relation) for relation in (">=", "<="))
        if (trend := first_proved(piece, rises, falls)) is None:
            raise Open(rises)
        trends.append(trend.head)

    plan = Stretch(context, inside, x, lower, upper).plan(_with_values(inside, body), find_trend)
    for point in (lower, *_cuts(plan), upper):
        there = substitute(body, {x.value: point})
        if not infinite_sign(point) and not optima.surely_undefined(Inference(context), there):
            settled(context, there)
    return optima.monotone_pieces(context, node, plan, trends)
