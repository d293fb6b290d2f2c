"""Inequalities by way of an optimum: a bound on one, or a value against the best there is."""

from symcovert.language.expr import Expr, call, has_head, sym
from symcovert.prover.algebra.forms import require
from symcovert.prover.kernel import optima, order
from symcovert.prover.kernel.core import Context, Theorem, difference
from symcovert.prover.tactics.search.certificates import from_theorem, plus
from symcovert.prover.tactics.search.ranges import anchors
from symcovert.prover.tactics.search.state import form_of, prove, search_of

_OPTIMA = {">=": "Minimum", "<=": "Maximum"}


def by_each_value(context: Context, statement: Expr) -> Theorem:
    """An infimum that has no closed form is at least what every value is."""
    require(statement.head in _OPTIMA, "it is not a weak inequality")
    (left, right), head = statement.args, _OPTIMA[statement.head]
    if left.head == head:
        return optima.bound_on_all(context, left, right)
    require(right.head in _OPTIMA.values() and right.head != head, "neither side is an optimum")
    return from_theorem(context, statement, optima.bound_on_all(context, right, left))


def by_the_best_value(context: Context, statement: Expr) -> Theorem:
    """One symbol moves on the left alone, as in the claim that a point is the best."""
    require(statement.head in _OPTIMA, "it is not a weak inequality")
    left, right = statement.args
    moving = sorted(left.free - right.free)
    bounded = [
        name for name in moving if any(h.head == "<=" and sym(name) in h.args for h in context.hypotheses)
    ]
    names = bounded or [name for name in moving if name not in context.names or has_head(left, ["Piecewise"])]
    require(len(names) == 1 and right.free, "no one symbol moves")
    x = sym(names[0])
    node = call(_OPTIMA[statement.head], left, x, *(anchors(context, x.value, side)[0] for side in (1, -1)))
    with search_of(context).capped(0.3):
        require(not has_head(form_of(context, node).expr, [node.head]), "the optimum has no closed form")
    theorems = [optima.no_better(context, node, x), prove(context, call(statement.head, node, right))]
    return order.arithmetic(
        context, statement, plus(*(difference(each.statement) for each in theorems)), theorems
    )
