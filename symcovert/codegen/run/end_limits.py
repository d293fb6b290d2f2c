"""A formula's limit at an end of its domain or at a hole in it: proved by the kernel, or not given.

Each argument that moves becomes its target plus or minus 1/n, or plus or minus n. It has an n of its own,
which goes to infinity.
"""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product

from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.run.precise_points import holds_at, is_defined, value_at
from symcovert.language.errors import InputError
from symcovert.language.expr import (
    BINDERS,
    INFINITY,
    ONE,
    ZERO,
    Expr,
    call,
    infinite_sign,
    num,
    rewrite,
    substitute,
    sym,
    walk,
)
from symcovert.prover.api import closed_form

Sides = Mapping[str, int]  # the arguments that move, each with the side from which it comes


class _NoLimit(Exception):
    """None was proved."""


def limit_at(tree: Expr, conditions: list[Expr], point: Mapping[str, float], ends: set[str]) -> float | None:
    """The limit from within the conditions as the `ends` come to their values, in whatever way they do.

    At a hole, where no ends are named, and on an edge that one argument alone can leave, the limit is taken
    along each argument and each diagonal between two. These must all agree.
    """
    if ends:
        names = sorted(ends)
        every = (dict(zip(names, sides, strict=True)) for sides in product((1, -1), repeat=len(names)))
        ways = [way for way in every if _leads_in(tree, conditions, point, way, racing=True)]
        if (limit := _agreed(_approach(tree, point, way, together=False) for way in ways)) is not None:
            return limit
    if len(ends) == 1 or not all(map(math.isfinite, point.values())):
        return None
    axes = [{name: side} for name in sorted(ends or tree.free) for side in (1, -1)]
    axes = [way for way in axes if _leads_in(tree, conditions, point, way)]
    diagonals = (a | b for a, b in combinations(axes, 2) if a.keys() != b.keys())
    ways = axes + [way for way in diagonals if _leads_in(tree, conditions, point, way)]
    return _agreed(_approach(tree, point, way, together=True) for way in ways)


def _leads_in(
    tree: Expr, conditions: list[Expr], point: Mapping[str, float], way: Sides, racing: bool = False
) -> bool:
    """Whether a tiny step this way is in the domain. If they are `racing`, one argument may be far ahead."""
    # The step must be small beside any product of the other arguments.
    bits = 96 + 2 * sum(abs(math.frexp(x)[1]) for x in point.values() if math.isfinite(x))
    if any(math.isinf(point[name]) and side * point[name] > 0 for name, side in way.items()):
        return False
    for ahead in [None, *way] if racing and len(way) > 1 else [None]:
        moved = {name: Fraction(x) for name, x in point.items() if math.isfinite(x)}
        for name, side in way.items():
            n = Fraction(2) ** (bits * (3 if name == ahead else 1))
            moved[name] = moved[name] + side / n if name in moved else -side * n
        if all(holds_at(condition, moved) for condition in conditions) and is_defined(tree, moved):
            return True
    return False


def _approach(tree: Expr, point: Mapping[str, float], way: Sides, together: bool) -> Expr:
    values = {name: num(Fraction(x)) for name, x in point.items() if math.isfinite(x)}
    for name, side in way.items():
        target = values.get(name, INFINITY if point[name] > 0 else -INFINITY)
        values[name] = _towards(target, side, sym(min(way) if together else name))
    return substitute(tree, values)


def _towards(target: Expr, side: int, n: Expr) -> Expr:
    if sign := infinite_sign(target):
        return n if sign > 0 else -n
    return target + 1 / n if side > 0 else target - 1 / n


def _agreed(trees: Iterable[Expr]) -> float | None:
    try:
        return _number(_common(map(_limit, trees)))
    except _NoLimit:
        return None


def _common(limits: Iterable[Expr]) -> Expr:
    found = list(dict.fromkeys(limits))
    if not found or not all(math.isclose(_number(x), _number(found[0]), rel_tol=1e-15) for x in found[1:]):
        raise _NoLimit
    return found[0]


def _number(limit: Expr) -> float:
    try:
        return infinite_sign(limit) * math.inf if infinite_sign(limit) else value_at(limit, {})
    except InputError:
        raise _NoLimit from None


def _limit(tree: Expr) -> Expr:
    """As all its symbols go to infinity, each at any pace."""
    if (proved := _by_kernel(tree)) is not None:
        return proved
    if (part := _shared_part(tree)) is not None:
        with suppress(_NoLimit):
            return _through(tree, part)
    head, args = tree.head, tree.args
    if head in ("add", "mul") or (head == "div" and args[0].free):
        operands = (args[0], ONE / args[1]) if head == "div" else args
        return _combined("add" if head == "add" else "mul", list(map(_limit, operands)))
    if head in ("Sum", "Integral") and args[0].free <= args[1].free:
        ends = [_limit(end) for end in args[2:]]
        if all(infinite_sign(limit) or not end.free for limit, end in zip(ends, args[2:], strict=True)):
            improper = tree.with_args((*args[:2], *ends))  # this is its definition, if it has a value
            _number(improper)
            return improper
    moving = [arg for arg in args if arg.free]
    if head not in (*BINDERS, "Piecewise") and len(moving) == 1 and moving[0] != part and moving[0].args:
        return _through(tree, moving[0])
    raise _NoLimit


@lru_cache(maxsize=1024)
def _by_kernel(tree: Expr) -> Expr | None:
    if len(tree.free) != 1:
        return None if tree.free else tree
    return closed_form(call("Limit", tree, sym(min(tree.free)), INFINITY))


def _replaced(tree: Expr, part: Expr, new: Expr) -> Expr:
    return rewrite(tree, lambda node: new if node == part else node)


def _shared_part(tree: Expr) -> Expr | None:
    """The smallest part through which alone the tree depends on its symbols, such as an SNR."""
    if any(node.head in BINDERS and node.args[1].value in tree.free for node in walk(tree)):
        return None
    parts = (
        part
        for part in reversed(list(walk(tree))[1:])
        if part.args and part.free == tree.free and part.kind.gives == "value"
    )
    return next((part for part in parts if not _replaced(tree, part, ZERO).free), None)


def _through(tree: Expr, part: Expr) -> Expr:
    """The part goes to its limit from each side that it may take, or stays at it."""
    target, n = _limit(part), sym(min(tree.free))
    scope = Scope().assuming(call(">", sym(name), 0) for name in tree.free)
    sides = {1} if infinite_sign(target) else scope.facts.signs(scope.normal(part - target))
    limits = []
    for side in sides:
        if tree.head in ("floor", "ceiling") and tree.args[0] == part and side and not infinite_sign(target):
            below = call("floor", target) if side > 0 else call("ceiling", target) - 1
            limits.append(below if tree.head == "floor" else below + 1)
        elif (
            limit := _by_kernel(_replaced(tree, part, _towards(target, side, n) if side else target))
        ) is None:
            raise _NoLimit
        else:
            limits.append(limit)
    return _common(limits)


def _combined(head: str, limits: list[Expr]) -> Expr:
    if not any(map(infinite_sign, limits)):
        return Expr(head, tuple(limits))
    numbers = list(map(_number, limits))
    if head == "add":
        total = sum(infinite_sign(limit) * math.inf for limit in limits if infinite_sign(limit))
    else:
        total = math.prod(math.copysign(math.inf, x) if x else math.nan for x in numbers)
    if math.isnan(total):
        raise _NoLimit
    return INFINITY if total > 0 else -INFINITY
