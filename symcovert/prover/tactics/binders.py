"""Answers the normal form's question of what an integral, sum, product, limit or derivative equals.

An integral or a sum with no closed form is put in a standard shape, so that equal ones become one atom.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from symcovert.language.expr import BINDERS, ZERO, Expr, call, has_head, infinite_sign, num, substitute
from symcovert.language.functions import FUNCTIONS
from symcovert.prover.algebra.forms import ONE, Form, Refused
from symcovert.prover.algebra.sums import constant_term
from symcovert.prover.kernel import calculus, integrals, limits, logic, summation
from symcovert.prover.kernel.core import Context, Theorem, between, require
from symcovert.prover.tactics.integration import integrate, substituted
from symcovert.prover.tactics.knowledge import stated
from symcovert.prover.tactics.polynomials import (
    atoms_within,
    factors_in,
    separate,
    terms_in,
    variable,
)
from symcovert.prover.tactics.search import first, form_of, holds, known_sign, search_of
from symcovert.prover.tactics.slopes import anchors
from symcovert.prover.tactics.summing import sum_up
from symcovert.prover.tactics.tables import inside_of
from symcovert.prover.tactics.values import outline, recalled

_WORK = 1800


def evaluate(context: Context, node: Expr) -> Theorem:
    search, key = search_of(context), ("value", context, node)
    if theorem := recalled(context, node) or search.notes.get(key):
        return theorem
    require(key not in search.notes, "it has no simpler form")
    search.notes[key] = None
    stack = search.notes.pop("evaluating", [])
    try:
        for method in _METHODS[node.head]:
            with suppress(Refused), search.allowing(_WORK, depth=2, apart=True):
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


def _linear_parts(context: Context, node: Expr) -> Iterator[list[tuple[Expr, Expr]]]:
    """The body as constants times standard terms, or failing that as one constant times the rest."""
    body, x, lower, upper = integrals.opened(context, node)
    standard = context.fresh("t" if node.head == "Integral" else "k", node)
    _, form, name = inside_of(
        context, call(node.head, substitute(body, {x.value: standard}), standard, lower, upper)
    )
    size, moving = separate(form, name)
    for terms in (terms_in(form, name), {moving: size}):
        parts = [(size.expr, substitute(shape.expr, {name: x})) for shape, size in terms.items()]
        require(parts != [(ONE.expr, body)], "it is in the standard shape")
        yield parts


def _linearised(context: Context, node: Expr) -> Theorem:
    rule = integrals.by_parts if node.head == "Integral" else summation.telescope
    for parts in _linear_parts(context, node):
        with suppress(Refused):
            return rule(context, node, ZERO, parts)
    raise Refused("it is in the standard shape")


def _scales(inside: Context, moving: Form, name: str) -> Iterator[Form]:
    """Sizes of the variable at which a term of an exponent, a factor or an argument becomes 1."""
    factors, exponent = factors_in(inside, moving, name)
    calls = (atom.form.expr for atom in atoms_within(moving) if atom.head in FUNCTIONS and name in atom.free)
    for piece in (exponent, *factors, *(form_of(inside, node.args[-1]) for node in calls)):
        terms = terms_in(piece, name)
        unit = terms.pop(ONE, ONE)
        for shape, size in terms.items():
            if len(shape.powers) == 1 and shape.powers[0][0].head == "sym" and not shape.exponent:
                with suppress(Refused):
                    yield form_of(
                        inside, call("Abs", (unit / size).expr) ** num(1 / Fraction(shape.powers[0][1]))
                    )
    if any(base.head == "log" for base in atoms_within(exponent)):
        yield from map(variable, sorted(moving.free - {name}))


def _rescaled(context: Context, node: Expr) -> Theorem:
    """Move a scale out of the integrand, if that leaves fewer symbols in it."""
    inside, body, name = inside_of(context, node)
    moving, x = separate(body, name)[1], variable(name).expr
    u, options = context.fresh("u", node, x), []
    for scale in dict.fromkeys(scale for scale in _scales(inside, moving, name) if scale.free):
        with suppress(Refused):
            require(known_sign(context, scale) > 0, "the scale is not positive")
            new, _ = substituted(context, node, x / scale.expr, scale.expr * u, u)
            options.append((len(outline(context, new).args[0].free), new, scale.expr * u))
    count, new, backward = min(options, key=lambda option: option[0], default=(len(moving.free), node, x))
    require(count < len(moving.free), "no scale comes out")
    return integrals.change_variable(context, node, new, backward, True)


def _peeled(context: Context, node: Expr) -> Theorem:
    """Take off end terms, so that ranges that differ by a few terms become the same."""
    lower, upper = node.args[2:]
    if not infinite_sign(upper) and -1 < constant_term(form_of(context, upper)) <= 12 and upper.free:
        with suppress(Refused):
            return summation.split_terms(context, node, form_of(context, upper - 1).expr)
    require(not infinite_sign(lower) and form_of(context, lower) == Form(0), "there is nothing to take off")
    return summation.split_terms(context, node, ZERO)


_METHODS = {
    "Derivative": [calculus.derivative, _nearby],
    "Limit": [_limit, _continuous, _nearby],
    "Integral": [integrate, _linearised, _rescaled],
    "Sum": [sum_up, _linearised, _peeled],
    "Product": [summation.unroll, summation.product_as_sum, _peeled],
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
