"""Answers the normal form's question of what an integral, sum, product, limit or derivative equals."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign, mul, num, substitute
from symcovert.prover.algebra.forms import ONE, Form, Refused
from symcovert.prover.kernel import calculus, integrals, limits, logic, summation
from symcovert.prover.kernel.core import Context, Theorem, between, require
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.closed_forms.tables import inside_of
from symcovert.prover.tactics.closed_forms.values import Method, recalled
from symcovert.prover.tactics.integrals.integration import integrate
from symcovert.prover.tactics.integrals.standard_shapes import forwards, linearised, peeled, rescaled
from symcovert.prover.tactics.search.knowledge import stated
from symcovert.prover.tactics.search.ranges import anchors
from symcovert.prover.tactics.search.state import first, form_of, holds, search_of
from symcovert.prover.tactics.signs.without_closed_form import as_product
from symcovert.prover.tactics.sums.summing import sum_up

_WORK = 1800


def evaluate(context: Context, node: Expr) -> Theorem:
    search, key = search_of(context), ("value", context, node)
    if theorem := recalled(context, node) or search.notes.get(key):
        return theorem
    require(key not in search.notes, "it has no simpler form")
    search.notes[key] = None
    # With an integer in it, work is kept back for induction.
    work = (
        _WORK // 3 if any(h.head == "integer" and h.free & node.free for h in context.hypotheses) else _WORK
    )
    stack = search.notes.pop("evaluating", [])
    try:
        for method in _METHODS[node.head]:
            with suppress(Refused), search.allowing(work, depth=2, apart=True):
                search.notes[key] = theorem = method(context, node)
                return theorem
    finally:
        search.notes["evaluating"] = stack
    raise Refused("it has no simpler form")


def _limit(context: Context, node: Expr) -> Theorem:
    body, x, point = node.args
    theorem = limits.one_sided(context, body, x.value, point, 1)
    require(not infinite_sign(theorem.statement.args[1]), "the limit is infinite")
    return theorem


def _continuous(context: Context, node: Expr) -> Theorem:
    return calculus.by_continuity(context, node, node.args[2] + num(1) / 2)


def infinite_limit(context: Context, statement: Expr) -> Theorem:
    node = statement.args[0]
    require(node.head == "Limit", "only a limit can be infinite")
    theorem = limits.one_sided(context, node.args[0], node.args[1].value, node.args[2], 1)
    require(theorem.statement == statement, "the limit is another")
    return theorem


def _neighbourhoods(context: Context, node: Expr) -> Iterator[tuple[Expr, Expr]]:
    point = node.args[2]
    if node.head == "Limit":
        side = infinite_sign(point)
        yield (num(1), point) if side > 0 else (point, num(-1)) if side else (point, point + num(1) / 2)
    elif point.head == "sym":
        lows, highs = (
            [
                a
                for a in anchors(context, point.value, s)
                if infinite_sign(a) or holds(context, call("!=", a, point))
            ]
            for s in (1, -1)
        )
        yield from ((low, high) for low in lows[:2] for high in highs[:2])
    else:
        yield from ((point - 1, point + 1), (point / 2, point * 2))


def _by_leibniz(context: Context, node: Expr) -> Theorem:
    """The integrand's derivative is likely largest at one edge of a neighbourhood of the point."""
    body, parameter, point = node.args
    factors, integral = as_product(body, "Integral")
    positive = holds(context, call(">", point, 0))
    edges = (point / 2, point * 2) if positive else (point - 1, point + 1)
    if factors:
        integrand, x, lower, upper = integrals.opened(context, integral, node, parameter)
        return calculus.near(
            context, node, call("Integral", mul(*factors, integrand), x, lower, upper), *edges
        )
    integrand, x, lower, upper = integrals.opened(context, integral, node, parameter, *edges)
    inside = context.assuming(*between(lower, x, upper))
    sizes = [
        call("Abs", substitute(slope(integrand, parameter.value), {parameter.value: edge})) for edge in edges
    ]
    bounds = (form_of(inside, size).expr for size in sizes)
    return first(partial(integrals.under_the_sign, context, node, *edges, bound) for bound in bounds)


def _nearby(context: Context, node: Expr) -> Theorem:
    """Simplify the body where it matters, which evaluates any binder in it."""
    body, x, _ = node.args
    for lower, upper in _neighbourhoods(context, node):
        with suppress(Refused):
            t = context.fresh(x.value, node, lower, upper)
            form = form_of(context.assuming(*between(lower, t, upper)), substitute(body, {x.value: t}))
            simpler = substitute(form.expr, {t.value: x})
            require(simpler != body and x.value not in form.free - {t.value}, "it is no simpler")
            evaluate(context, node.with_args((simpler, *node.args[1:])))
            return calculus.near(context, node, simpler, lower, upper)
    raise Refused("the body is no simpler nearby")


_METHODS: dict[str, list[Method]] = {
    "Derivative": [calculus.derivative, _nearby, _by_leibniz],
    "Limit": [_limit, _continuous, _nearby],
    "Integral": [integrate, forwards, linearised, rescaled],
    "Sum": [sum_up, linearised, peeled],
    "Product": [summation.unroll, summation.product_as_sum, peeled],
}


def defined(context: Context, node: Expr) -> Theorem:
    for known in stated(context):
        with suppress(Refused):
            return logic.presupposed(context, call("defined", node), known.theorem)
    require(node.head in ("Integral", "Sum", "Product"), "it has no value that can be found")
    with search_of(context).allowing(_WORK, depth=2, apart=True):
        if node.head != "Integral":
            return summation.summable(context, node)
        return first((integrals.converges, _dominated), context, node)


def _dominated(context: Context, node: Expr) -> Theorem:
    """Drop the factors that are at most 1 in size."""
    inside, body, name = inside_of(context, node)
    tame = Form(1, tuple(p for p in body.powers if p[0].head in ("Q", "sin", "cos", "marcumq") and p[1] > 0))
    require(tame != ONE and not has_head(body.expr, BINDERS), "no factor is bounded")
    return integrals.dominated(context, node, form_of(inside, call("Abs", (body / tame).expr)).expr)
