"""Guesses at the closed form of an expression. A guess is shown only once it has been proved."""

from collections.abc import Iterable, Iterator

from symcovert.language.expr import BINDERS, ZERO, Expr, infinite_sign, rewrite, size_of, walk
from symcovert.language.shortening import in_reading_order, shortened
from symcovert.prover.api import value_of
from symcovert.prover.tactics.search.advice import Advisor

_MOST_FORMS = 3  # that are offered beside the prover's own


def _is_finite_sum(node: Expr) -> bool:
    return node.head in ("Sum", "Product") and not any(map(infinite_sign, node.args[2:]))


def is_closed(value: Expr, tree: Expr) -> bool:
    """It may hold a finite sum, if the tree that it stands for holds something harder."""
    left, before = ([node for node in walk(each) if node.head in BINDERS] for each in (value, tree))
    return not left or (all(map(_is_finite_sum, left)) and not all(map(_is_finite_sum, before)))


def _off_the_boundary(conditions: tuple[Expr, ...]) -> tuple[Expr, ...]:
    """A closed form is often found only where a parameter is not 0, and may hold there all the same."""
    return tuple(
        Expr(c.head[0], c.args) if c.head in ("<=", ">=") and ZERO in c.args else c for c in conditions
    )


def own_guess(tree: Expr, conditions: tuple[Expr, ...], advisor: Advisor | None = None) -> Expr | None:
    for stated in dict.fromkeys((conditions, _off_the_boundary(conditions))):
        if (value := value_of(tree, stated, advisor)) is not None and is_closed(value, tree):
            return value
    return None


def tidied(value: Expr) -> Expr:
    return rewrite(shortened(shortened(value)), in_reading_order)


def _tidiest(values: Iterable[Expr]) -> list[Expr]:
    return sorted(dict.fromkeys(map(tidied, values)), key=size_of)[:_MOST_FORMS]


def guesses(tree: Expr, conditions: tuple[Expr, ...], seconds: float) -> Iterator[list[Expr]]:
    """Ever better lists, each with the tidiest first. It is a job for a worker, which may be stopped."""
    advisor = Advisor(seconds / 3)
    own = own_guess(tree, conditions) or own_guess(tree, conditions, advisor)
    found = [own] if own else [v for v in Advisor(seconds / 2).values(tree, conditions) if is_closed(v, tree)]
    yield list(dict.fromkeys([*_tidiest(found), *found]))
    if found:
        others = Advisor(min(seconds / 4, 4)).other_forms(tidied(found[0]), conditions)
        yield list(dict.fromkeys([*_tidiest([*found, *(v for v in others if is_closed(v, tree))]), *found]))
