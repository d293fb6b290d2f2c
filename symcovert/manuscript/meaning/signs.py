"""Conditions that an author leaves unsaid: that symbols are positive, and that formulas are defined."""

from collections.abc import Iterator, Set
from functools import lru_cache

from symcovert.language.domains import condition_for, has_plain_domain
from symcovert.language.expr import (
    BINDERS,
    ZERO,
    Expr,
    call,
    has_head,
    infinite_sign,
    rational_value,
    sym,
    walk,
)
from symcovert.language.statements import conjuncts
from symcovert.numerics.toolbox.signs import POSITIVE, SignGuesser


def is_evident(condition: Expr, positive: Set[str]) -> bool:
    """Whether its form alone shows it. This only spares a needless condition; no proof rests on it."""
    return _is_evident(condition, condition.free.intersection(positive))


@lru_cache(maxsize=4096)
def _is_evident(condition: Expr, positive: frozenset[str]) -> bool:
    return SignGuesser({sym(name): POSITIVE for name in positive}).evident(condition)


def is_positive(tree: Expr, positive: Set[str]) -> bool:
    return is_evident(call(">", tree, ZERO), positive)


def conditions_to_be_defined(
    tree: Expr, positive: Set[str], bound: frozenset[str] = frozenset()
) -> Iterator[Expr]:
    """What the free symbols must meet for each part to have a value, innermost first."""
    if tree.head == "Piecewise":  # only the case that applies need have a value, and one must apply
        cases = call("or", *tree.args[1::2]) if len(tree.args) > 2 else tree.args[1]
        yield from conjuncts(cases) if len(tree.args) % 2 == 0 and not cases.free & bound else ()
        return
    inner = bound | tree.args[1].free if tree.head in BINDERS and tree.args[1:2] != tree.args[2:] else bound
    for index, arg in enumerate(tree.args):
        yield from conditions_to_be_defined(arg, positive, inner if index == 0 else bound)
    for condition in _own_conditions(tree):
        for part in conjuncts(condition):
            if part.free and not part.free & bound and not is_evident(part, positive):
                yield part


def _own_conditions(node: Expr) -> Iterator[Expr]:
    if node.head in ("Sum", "Product"):
        lower, upper = node.args[2:]
        for end in (lower, upper):
            yield from _whole(end)
        if not infinite_sign(upper) and not infinite_sign(lower) and rational_value(lower) not in (0, 1):
            yield call("<=", lower, upper)
        if node.head == "Sum" and infinite_sign(upper) and (ratio := _ratio(node.args[0], node.variable)):
            yield call("<", ratio, 1)
    elif node.head in ("factorial", "binomial"):
        yield from _whole(node.args[-1])
        if node.args[-1].head != "sym":
            yield call(">=", node.args[-1], 0)
    elif node.head == "pow" and not _is_whole_number(node.args[1]):
        base, exponent = node.args
        negative = base.head == "neg"
        yield from _whole(exponent) if negative else [call(">", base, ZERO)]
    elif has_plain_domain(node) and (condition := condition_for(node, "domain")):
        yield condition.args[0] if condition.head == "or" and condition.args[0].head == ">" else condition


def _ratio(term: Expr, index: Expr) -> Expr | None:
    """The q of a geometric series, whose terms are q^k times a polynomial."""
    factors = [each for each in _factors(term) if index.value in each.free]
    powers = [each for each in factors if each.head == "pow" and index.value in each.args[1].free]
    others = [node for each in factors if each not in powers for node in walk(each)]
    if len(powers) != 1 or any(
        node.head not in ("sym", "num", "add", "neg", "mul", "pow") for node in others
    ):
        return None
    base, exponent = powers[0].args
    rises = index in (exponent.args if exponent.head == "add" else (exponent,))
    return base if rises and base.head != "neg" else None


def _factors(term: Expr) -> list[Expr]:
    return [part for arg in term.args for part in _factors(arg)] if term.head == "mul" else [term]


def _is_whole_number(tree: Expr) -> bool:
    value = rational_value(tree)
    return value is not None and value.denominator == 1


def _whole(count: Expr) -> Iterator[Expr]:
    if has_head(count, ("floor", "ceiling")):
        return
    if has_head(count, ("div",)):
        yield call("integer", count)
    else:
        yield from (call("integer", sym(name)) for name in sorted(count.free))
