"""Takes an integral or a sum apart, and builds others over its range."""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.language.expr import ZERO, Expr, call, substitute, sym
from symcovert.prover.algebra.forms import ONE, Form, Refused, require
from symcovert.prover.kernel import integrals, summation
from symcovert.prover.kernel.core import Context, Theorem, ranging_over
from symcovert.prover.kernel.integrals import opened
from symcovert.prover.tactics.search.polynomials import separate, terms_in, transcendental_parts
from symcovert.prover.tactics.search.state import form_of


def inside_of(context: Context, node: Expr) -> tuple[Context, Form, str]:
    """The context within an integral or a sum, its body there, and its variable."""
    body, x, _, _ = opened(context, node)
    inside = context.assuming(*ranging_over(node, x))
    return inside, form_of(inside, body), x.value


def over(node: Expr, body: Form, name: str) -> Expr:
    return call(node.head, body.expr, sym(name), *node.args[2:])


def as_product(expr: Expr, head: str) -> tuple[list[Expr], Expr]:
    """The one factor that is a binder, and the other factors."""
    if expr.head == head:
        return [], expr
    require(expr.head in ("mul", "div", "neg"), "it is not a product")
    for i, arg in enumerate(expr.args[:1] if expr.head == "div" else expr.args):
        with suppress(Refused):
            others, node = as_product(arg, head)
            own = {"div": [1 / expr.args[-1]], "neg": [Form(-1).expr]}.get(
                expr.head, [*expr.args[:i], *expr.args[i + 1 :]]
            )
            return [*own, *others], node
    raise Refused("no factor is an integral")


def _linear_parts(context: Context, node: Expr) -> Iterator[list[tuple[Expr, Expr]]]:
    """The body as constants times standard terms, or failing that as one constant times the rest."""
    body, x, lower, upper = opened(context, node)
    standard = context.fresh("t" if node.head == "Integral" else "k", node)
    _, form, name = inside_of(
        context, call(node.head, substitute(body, {x.value: standard}), standard, lower, upper)
    )
    size, moving = separate(form, name)
    apart = terms_in(form, name)
    if node.head == "Sum" and len({transcendental_parts(shape) for shape in apart}) == 1:
        apart = {moving: size}  # one hypergeometric term, which a recurrence needs whole
    for terms in (apart, {moving: size}):
        parts = [(size.expr, substitute(shape.expr, {name: x})) for shape, size in terms.items()]
        require(parts != [(ONE.expr, body)], "it is in the standard shape")
        yield parts


def linearised(context: Context, node: Expr) -> Theorem:
    rule = integrals.by_parts if node.head == "Integral" else summation.telescope
    for parts in _linear_parts(context, node):
        with suppress(Refused):
            return rule(context, node, ZERO, parts)
    raise Refused("it is in the standard shape")
