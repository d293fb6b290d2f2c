"""Puts an integral with no closed form in a standard shape, so that equal ones become one atom."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from symcovert.language.expr import ZERO, Expr, call, infinite_sign, num
from symcovert.language.functions import FUNCTIONS
from symcovert.prover.algebra.forms import ONE, Form, Refused, require
from symcovert.prover.kernel import integrals
from symcovert.prover.kernel.core import Context, Theorem
from symcovert.prover.tactics.closed_forms.bodies import inside_of
from symcovert.prover.tactics.closed_forms.memory import outline
from symcovert.prover.tactics.integrals.substitutions import substituted
from symcovert.prover.tactics.search.polynomials import (
    atoms_within,
    factors_in,
    separate,
    terms_in,
    variable,
)
from symcovert.prover.tactics.search.state import form_of, holds, known_sign, search_of


def forwards(context: Context, node: Expr) -> Theorem:
    """A range runs upwards, and over positive numbers where it can."""
    lower, upper = node.args[2:]
    with suppress(Refused), search_of(context).allowing(depth=0):
        return integrals.reverse_range(context, node)
    require(infinite_sign(lower) < 0 or holds(context, call("<", lower, 0)), "it starts at 0 or above")
    if infinite_sign(upper) or holds(context, call(">", upper, 0)):
        return integrals.split_range(context, node, ZERO)
    require(holds(context, call("<=", upper, 0)), "it may end on either side of 0")
    x = integrals.opened(context, node)[1]
    u = context.fresh("u", node, x)
    return integrals.change_variable(context, node, substituted(context, node, -x, -u, u)[0], -u, False)


def scales(inside: Context, moving: Form, name: str) -> Iterator[Form]:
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


def rescaled(context: Context, node: Expr) -> Theorem:
    """Move a scale out of the integrand, if that leaves fewer symbols in it."""
    inside, body, name = inside_of(context, node)
    moving, x = separate(body, name)[1], variable(name).expr
    u, options = context.fresh("u", node, x), []
    for scale in dict.fromkeys(scale for scale in scales(inside, moving, name) if scale.free):
        with suppress(Refused):
            require(known_sign(context, scale) > 0, "the scale is not positive")
            new, _ = substituted(context, node, x / scale.expr, scale.expr * u, u)
            options.append((len(outline(context, new).args[0].free), new, scale.expr * u))
    count, new, backward = min(options, key=lambda option: option[0], default=(len(moving.free), node, x))
    require(count < len(moving.free), "no scale comes out")
    return integrals.change_variable(context, node, new, backward, True)
