"""Proves an equation by the step that its author took: one move from an integral to another.

Neither is evaluated, except to show that it exists, so a derivation does not rest on its own conclusion.
"""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.language.expr import INFINITY, ZERO, Expr, call, infinite_sign, substitute, sym, walk
from symcovert.language.functions import FUNCTIONS, TAILS
from symcovert.prover.algebra.forms import ONE, Form, Refused, require, total
from symcovert.prover.kernel import integrals
from symcovert.prover.kernel.core import Context, Theorem
from symcovert.prover.kernel.logic import replace
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.closed_forms.bodies import inside_of, over
from symcovert.prover.tactics.integrals.integration import integrate, ways_by_parts
from symcovert.prover.tactics.integrals.joining import exchanged, stretches
from symcovert.prover.tactics.integrals.substitutions import new_variables, substituted
from symcovert.prover.tactics.search.polynomials import polynomial_in, terms_in
from symcovert.prover.tactics.search.state import first, form_of, search_of

Relations = list[Theorem]


def by_one_move(context: Context, statement: Expr) -> Theorem:
    require(statement.head == "==", "it is not an equation")
    left, right = (integrals.outermost(side) for side in statement.args)
    require(max(len(left), len(right)) == 1, "there is not one integral on a side")
    with search_of(context).capped(0.4):
        if left and right:
            return _between(context, statement, left[0], right[0])
        return _to_a_tail(context, statement, *left, *right)


def _between(context: Context, statement: Expr, node: Expr, other: Expr) -> Theorem:
    require(node != other, "the integrals are one")
    factor = _factor(context, statement, node, other)
    moves = (_exchange, _same_range, _substitution, _parts) if factor else ()
    for move in moves:
        for pair, multiple in (((node, other), factor), ((other, node), ONE / factor)):
            with suppress(Refused):
                return integrals.from_relations(context, statement, move(context, *pair, multiple))
    raise Refused("no one move joins them")


def _factor(context: Context, statement: Expr, node: Expr, other: Expr) -> Form:
    """The statement says that `node` is this multiple of `other`, plus something else."""
    u = context.fresh("u", statement)
    v = context.fresh("v", statement, u)
    gap = form_of(context, replace(replace(statement.args[0] - statement.args[1], node, u), other, v))
    ours, theirs = (polynomial_in(gap, each.value) for each in (u, v))
    require(len(ours) == len(theirs) == 2, "it is not linear in them")
    factor = -theirs[1] / ours[1]
    require(factor.free.isdisjoint({u.value, v.value}), "it is not linear in them")
    return factor


def _same_ends(context: Context, node: Expr, other: Expr) -> bool:
    return all(
        infinite_sign(one) == infinite_sign(two) and (infinite_sign(one) or not form_of(context, one - two))
        for one, two in zip(node.args[2:], other.args[2:], strict=True)
    )


def _body_in(node: Expr, x: Expr) -> Expr:
    require(x == node.args[1] or x.value not in node.free, "the variable is in use")
    return substitute(node.args[0], {node.args[1].value: x})


def _same_range(context: Context, node: Expr, other: Expr, factor: Form) -> Relations:
    """The integrands agree, or one has further terms, whose integral is known."""
    require(_same_ends(context, node, other), "the ranges differ")
    inside, body, name = inside_of(context, node)
    theirs = _body_in(other, sym(name))
    kept, rest = (factor.expr, theirs), body - factor * form_of(inside, theirs)
    if not rest:
        return [integrals.by_parts(context, node, ZERO, [kept])]
    further = terms_in(body, name).keys() - terms_in(form_of(inside, theirs), name).keys()
    require(terms_in(rest, name).keys() <= further, "the terms differ")
    value = integrate(context, over(node, rest, name))
    return [integrals.by_parts(context, node, ZERO, [(ONE.expr, rest.expr), kept]), value]


def _parts(context: Context, node: Expr, other: Expr, factor: Form) -> Relations:
    require(_same_ends(context, node, other), "the ranges differ")
    inside, _, name = inside_of(context, node)
    theirs = _body_in(other, sym(name))
    for primitive, rest in ways_by_parts(context, node):
        if not total(shape * size for shape, size in rest.items()) - factor * form_of(inside, theirs):
            return [integrals.by_parts(context, node, primitive.expr, [(factor.expr, theirs)])]
    raise Refused("parts lead elsewhere")


def _exchange(context: Context, node: Expr, other: Expr, factor: Form) -> Relations:
    return [exchanged(context, node, other)]


def _changes(context: Context, node: Expr, other: Expr, u: Expr) -> Iterator[tuple[Expr, Expr]]:
    """The new variable in the old, and the old in the new. A shift that makes the ends meet comes first."""
    x = sym(inside_of(context, node)[2])
    for ours, theirs in zip(node.args[2:], other.args[2:], strict=True):
        if not infinite_sign(ours) and not infinite_sign(theirs) and (gap := form_of(context, theirs - ours)):
            shift = theirs if ours == ZERO else gap.expr
            yield x + shift, u - shift
    yield from stretches(context, node, other, u)
    yield from new_variables(context, node, u)


def _substitution(context: Context, node: Expr, other: Expr, factor: Form | None) -> Relations:
    """With no `factor`, any constant one will do."""
    u = context.fresh(other.args[1].value, node, other, node.args[1], sym(inside_of(context, node)[2]))
    theirs = call("Integral", _body_in(other, u), u, *other.args[2:])

    def attempt(forward: Expr, backward: Expr) -> Relations:
        new, rising = substituted(context, node, forward, backward, u)
        require(_same_ends(context, new, theirs), "the ranges differ")
        ratio = inside_of(context, new)[1] / inside_of(context, theirs)[1]
        require(u.value not in ratio.free and (factor is None or not ratio - factor), "the integrands differ")
        if ratio == ONE:
            return [integrals.change_variable(context, node, theirs, backward, rising)]
        scaled = theirs.with_args((ratio.expr * theirs.args[0], *theirs.args[1:]))
        moved = integrals.change_variable(context, node, scaled, backward, rising)
        return [moved, integrals.by_parts(context, scaled, ZERO, [(ratio.expr, theirs.args[0])])]

    require(inside_of(context, theirs)[1], "the integrand is 0")
    return first(lambda change=change: attempt(*change) for change in _changes(context, node, theirs, u))


def _to_a_tail(context: Context, statement: Expr, node: Expr) -> Theorem:
    """The other side has a function such as Q, which is the area beyond its argument."""
    side = statement.args[node in integrals.outermost(statement.args[0])]
    tails = {part for part in walk(side) if part.head in TAILS and len(FUNCTIONS[part.head].params) == 1}
    require(len(tails) == 1 and node.args[3] == INFINITY, "it is not one tail")
    [tail] = tails
    require(tail.free <= side.free and form_of(context, tail.args[0] - node.args[2]), "no move is needed")
    u = context.fresh("u", statement, node.args[1])
    primitive = -tail.with_args([u])
    area = call("Integral", form_of(context, slope(primitive, u.value)).expr, u, tail.args[0], INFINITY)
    moved = _substitution(context, node, area, None)
    return integrals.from_relations(
        context, statement, [*moved, integrals.by_parts(context, area, primitive, [])]
    )
