"""Guesses at the closed form of an expression. A guess is shown only once it has been proved."""

from collections.abc import Iterable, Iterator

from symcovert.language.domains import instantiate
from symcovert.language.expr import (
    BINDERS,
    ZERO,
    Expr,
    call,
    has_head,
    infinite_sign,
    rewrite,
    size_of,
    walk,
)
from symcovert.language.products import in_reading_order
from symcovert.language.shortening import shortened
from symcovert.prover.api import value_of
from symcovert.prover.tactics.search.advice import Advisor

_MOST_FORMS = 3  # that are offered beside the prover's own
# The prover keeps to the upper tails, and a distribution function is shorter in the lower ones.
_COMPLEMENTS = (
    ("uppergamma", "gamma(s) - lowergamma(s, x)"),
    ("Q", "1 - Q(-x)"),
    ("Q", "(1 - erf(x/sqrt(2)))/2"),
)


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
    def usual(node: Expr) -> Expr:
        is_e1 = node.head == "uppergamma" and node.args[0] == ZERO
        return call("expint", 1, node.args[1]) if is_e1 else in_reading_order(node)

    return rewrite(shortened(shortened(value)), usual)


def _with_decay(node: Expr) -> Expr:
    """(exp(u) - 1)^n as exp(n*u)*(1 - exp(-u))^n, whose first factor may cancel."""
    if node.head != "pow" or node.args[0].head != "add":
        return node
    total, power = node.args
    growth = next(
        (term.args[0] for term in total.args if term.head == "exp" and term.args[0].head != "neg"), None
    )
    return call("exp", power * growth) * shortened(total * call("exp", -growth)) ** power if growth else node


def _other_ways(value: Expr) -> Iterator[Expr]:
    yield value
    if (decaying := rewrite(value, _with_decay)) != value:
        yield decaying
    for head, formula in (pair for pair in _COMPLEMENTS if has_head(value, pair[:1])):

        def replaced(node: Expr, head: str = head, formula: str = formula) -> Expr:
            return instantiate(formula, node) if node.head == head else node

        yield rewrite(value, replaced)


def _untidiness(value: Expr) -> int:
    """A logarithm of a power is short, but nobody prints one."""
    logs = (node for node in walk(value) if node.head == "log")
    powers = (
        part
        for node in logs
        for part in walk(node)
        if part.head in ("pow", "sqrt") and part.args[-1].head != "num"
    )
    return size_of(value) + 10 * sum(1 for _ in powers)


def _tidiest(values: Iterable[Expr]) -> list[Expr]:
    return sorted(dict.fromkeys(map(tidied, values)), key=_untidiness)[:_MOST_FORMS]


def guesses(tree: Expr, conditions: tuple[Expr, ...], seconds: float) -> Iterator[list[Expr]]:
    """Ever better lists, each with the tidiest first. It is a job for a worker, which may be stopped."""
    advisor = Advisor(seconds / 3)
    own = own_guess(tree, conditions) or own_guess(tree, conditions, advisor)
    found = [own] if own else [v for v in Advisor(seconds / 2).values(tree, conditions) if is_closed(v, tree)]
    yield list(dict.fromkeys([*_tidiest(found), *found]))
    advisor, forms = Advisor(min(seconds / 3, 4)), list(found)
    for thorough in (False, True) if found else ():
        ways = [found[0]] if thorough else _other_ways(found[0])
        forms = [
            *(
                v
                for way in ways
                for v in advisor.other_forms(way, conditions, thorough)
                if is_closed(v, tree)
            ),
            *forms,
        ]
        yield list(dict.fromkeys([*_tidiest(forms), *found]))
