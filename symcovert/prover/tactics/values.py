"""Remembers which integrals and sums have been brought to a closed form."""

from collections.abc import Callable, Iterable

from symcovert.language.expr import Expr
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.kernel.core import Context, Theorem, require
from symcovert.prover.tactics.search import first, search_of

_MAX_STACKED = 9


def recalled(context: Context, node: Expr) -> Theorem | None:
    ancestor: Context | None = context
    while ancestor:
        if theorem := search_of(context).notes.get(("closed", ancestor, node)):
            return theorem
        ancestor = ancestor.parent
    return None


def closed_by(methods: Iterable[Callable[[Context, Expr], Theorem]], context: Context, node: Expr) -> Theorem:
    """A theorem `node == closed form`, from the first method that gives one."""
    if theorem := recalled(context, node):
        return theorem
    search, key = search_of(context), ("closed", context, node)
    stack: list[Expr] = search.noted("evaluating", list)
    require(key not in search.notes and len(stack) < _MAX_STACKED, "it has failed, or is being sought")
    search.notes[key] = None
    stack.append(node)
    try:
        search.notes[key] = theorem = first(methods, context, node)
    except Refused:
        if len(stack) > 1:  # with more room, it might yet succeed
            del search.notes[key]
        raise
    finally:
        stack.pop()
    return theorem
