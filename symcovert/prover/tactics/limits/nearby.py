"""Finds a limit or a derivative by working on its body near the point."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from symcovert.language.expr import Expr, call, infinite_sign, mul, num, substitute
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import calculus, integrals
from symcovert.prover.kernel.core import Context, Theorem, between
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.closed_forms.bodies import as_product
from symcovert.prover.tactics.search.ranges import anchors
from symcovert.prover.tactics.search.state import first, form_of, holds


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


def simplified_nearby(context: Context, node: Expr) -> Theorem:
    """Simplify the body where it matters, which evaluates any binder in it."""
    body, x, _ = node.args
    for lower, upper in _neighbourhoods(context, node):
        with suppress(Refused):
            t = context.fresh(x.value, node, lower, upper)
            form = form_of(context.assuming(*between(lower, t, upper)), substitute(body, {x.value: t}))
            simpler = substitute(form.expr, {t.value: x})
            require(simpler != body and x.value not in form.free - {t.value}, "it is no simpler")
            context.oracle.evaluate(context, node.with_args((simpler, *node.args[1:])))
            return calculus.near(context, node, simpler, lower, upper)
    raise Refused("the body is no simpler nearby")


def by_leibniz(context: Context, node: Expr) -> Theorem:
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
