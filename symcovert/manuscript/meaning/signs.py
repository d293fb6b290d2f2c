"""Conditions that an author leaves unsaid: that symbols are positive, and that formulas are defined."""

from collections.abc import Iterator, Set

from symcovert.language.domains import condition_for, has_plain_domain
from symcovert.language.expr import (
    BINDERS,
    ONE,
    ZERO,
    Expr,
    call,
    has_head,
    infinite_sign,
    rational_value,
    sym,
)
from symcovert.language.statements import conjuncts

_ALWAYS_POSITIVE = frozenset({"exp", "Q", "erfc", "erfcx", "cosh"})
_KEEPS_POSITIVE = frozenset(
    {"add", "mul", "div", "sqrt", "Abs", "Min", "Max", "gamma", "factorial", "erf", "sinh", "tanh", "atan"}
    | {"besseli", "besselk", "expint", "lowergamma", "uppergamma", "LambertW"}
)


def is_positive(tree: Expr, positive: Set[str]) -> bool:
    """Whether its form alone shows it. This only spares a needless condition; no proof rests on it."""
    if (value := rational_value(tree)) is not None:
        return value > 0
    if tree.head in ("sym", "const"):
        return tree.head == "const" or tree.value in positive
    if tree.head == "pow":
        return is_positive(tree.args[0], positive)
    if tree.head in ("log", "logb"):
        return _exceeds_one(tree.args[0], positive)
    if tree.head == "add" and len(tree.args) == 2 and rational_value(tree.args[1]) == -1:
        return _exceeds_one(tree.args[0], positive)
    return tree.head in _ALWAYS_POSITIVE or (
        tree.head in _KEEPS_POSITIVE and all(is_positive(arg, positive) for arg in tree.args)
    )


def _exceeds_one(tree: Expr, positive: Set[str]) -> bool:
    if tree.head == "add":
        return all(is_positive(arg, positive) for arg in tree.args) and ONE in tree.args
    if tree.head == "pow":
        return _exceeds_one(tree.args[0], positive) and is_positive(tree.args[1], positive)
    return is_positive(tree.args[0], positive) if tree.head == "exp" else (rational_value(tree) or 0) > 1


def is_evident(condition: Expr, positive: Set[str]) -> bool:
    head, args = condition.head, condition.args
    if head in ("and", "or"):
        return (all if head == "and" else any)(is_evident(arg, positive) for arg in args)
    if head in (">", ">=", "!=", "<", "<="):
        large, small = reversed(args) if head[0] == "<" else args
        floor = rational_value(small)
        if floor is not None and floor <= 0:
            return is_positive(large, positive) or (head.endswith("=") and head != "!=" and _is_square(large))
    return False


def _is_square(tree: Expr) -> bool:
    if tree.head == "add":
        return all(_is_square(arg) or (rational_value(arg) or 0) > 0 for arg in tree.args)
    return tree.head == "Abs" or (tree.head == "pow" and rational_value(tree.args[1]) == 2)


def conditions_to_be_defined(
    tree: Expr, positive: Set[str], bound: frozenset[str] = frozenset()
) -> Iterator[Expr]:
    """What the free symbols must meet for each part to have a value, innermost first."""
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
