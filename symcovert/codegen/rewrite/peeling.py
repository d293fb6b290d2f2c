"""A form for small arguments, where terms in several symbols cancel to the lowest orders.

Each f(u) that is like 1 becomes 1 + (f(u) - 1), and each that is like u becomes u + (f(u) - u), whose second
part has a series. The first parts then cancel exactly. It is a poor form where the arguments are large, so
`emit` only tries it when others have failed.
"""

from collections.abc import Callable
from functools import cache

from symcovert.codegen.rewrite.algebra import (
    denominator_of,
    expanded,
    factors,
    over,
    plus,
    some_cancel,
    summands,
    times,
)
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.rewrite.rewriter import stabilise
from symcovert.codegen.rewrite.rules import ADDITIONS, NEAR_ONE
from symcovert.language.expr import BINDERS, Expr, add, call, has_head, rewrite, substitute, sym

_LIKE_X = frozenset({"expm1", "log1p", "sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh"})
_MAX_TERMS = 40

_Opener = Callable[[Expr, Scope], Expr]  # writes a factor as a sum, or leaves it


def peeled(form: Expr, scope: Scope) -> Expr:
    """In normal form, and equal to `form`. It is the same tree unless something cancels."""
    if has_head(form, BINDERS):
        return form
    return rewrite(form, lambda node: _peeled_sum(node, scope) if node.head == "add" else node)


def _peeled_sum(total: Expr, scope: Scope) -> Expr:
    parts = expanded(scope.normal(total))
    bottom = denominator_of(parts)
    first = terms = summands(*(term for part in parts for term in expanded(times(part, bottom))))
    for opener in (_by_addition, _beside_one, _beside_x):
        terms = _if_it_cancels(terms, opener, scope)
    return total if terms is first else over(plus(*terms), bottom)


def _if_it_cancels(terms: list[Expr], opener: _Opener, scope: Scope) -> list[Expr]:
    loose: list[Expr] = []
    for term in terms:
        loose += _opened(term, opener, scope)
        if len(loose) > _MAX_TERMS:
            return terms
    kept = summands(*loose)
    return kept if some_cancel(loose, kept) else terms


def _opened(term: Expr, opener: _Opener, scope: Scope) -> list[Expr]:
    simple = [base for base, own in factors(term)[1].items() if own == 1 and base.free]
    return expanded(times(over(term, times(*simple)), *(opener(base, scope) for base in simple)))


def _by_addition(node: Expr, scope: Scope) -> Expr:
    if node.head not in ADDITIONS or len(parts := summands(node.args[0])) != 2:
        return node
    return scope.apply(ADDITIONS[node.head], a=parts[0], b=parts[1])


def _beside_one(node: Expr, scope: Scope) -> Expr:
    if node.head not in NEAR_ONE:
        return node
    parts = summands(node.args[0]) if node.head == "exp" else node.args
    return times(*(scope.apply(NEAR_ONE[node.head], x=part) for part in parts))


def _beside_x(node: Expr, scope: Scope) -> Expr:
    if node.head not in _LIKE_X:
        return node
    inner = (part for term in expanded(node.args[0]) for part in _opened(term, _beside_x, scope))
    return add(*inner, scope.normal(substitute(_excess(node.head), {"x": node.args[0]})))


@cache
def _excess(head: str) -> Expr:
    return stabilise(call(head, sym("x")) - sym("x"), ())
