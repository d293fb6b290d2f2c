"""Where something may happen to an expression as one symbol varies: poles, kinks, edges and steps."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from flint import fmpq

from symcovert.language.calculus import NoDerivative, differentiate
from symcovert.language.domains import condition_for, instantiate
from symcovert.language.expr import BINDERS, PI, Expr, call, has_head, mul, walk
from symcovert.language.functions import FUNCTIONS
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Undecided,
    Undefined,
    ball,
    magnitude,
    sign,
)
from symcovert.numerics.toolbox.zeros import edges, vanishing_factors

_MAX_TERMS = 8


@lru_cache(maxsize=1024)
def markers(expr: Expr, name: str) -> tuple[Expr, ...]:
    """Expressions in `name` whose zeros are landmarks of `expr`, innermost first."""
    if name not in expr.free:
        return ()
    if expr.head in BINDERS:
        body, variable, *rest = expr.args
        inner = () if variable.value == name else markers(body, name)
        found = [marker for marker in inner if variable.value not in marker.free]
        found += [marker for end in rest for marker in markers(end, name)]
        if expr.head == "Derivative" and rest[0].head == "sym" and rest[0].value == variable.value == name:
            found += markers(body, name)
        return tuple(dict.fromkeys(found))
    found = [marker for arg in expr.args for marker in markers(arg, name)]
    own = (factor for marker in _own_markers(expr, name) for factor in vanishing_factors(marker))
    found += [factor for factor in own if name in factor.free and not has_head(factor, BINDERS)]
    return tuple(dict.fromkeys(found))


def _turning_points(denominator: Expr, name: str) -> Iterator[Expr]:
    """A denominator such as x^2 - 2*x + 1 or 1 + cos(x) vanishes with no change of sign."""
    for factor in vanishing_factors(denominator):
        may_cancel = any(node.head in ("neg", "sin", "cos") and name in node.free for node in walk(factor))
        if factor.head == "add" and may_cancel:
            with suppress(NoDerivative):
                yield differentiate(factor, name)


def _own_markers(node: Expr, name: str) -> Iterator[Expr]:
    head, args = node.head, node.args
    if head in ("div", "pow"):
        yield from args[1:] if head == "div" else args
        if head == "div" or args[1].head == "neg":
            yield from _turning_points(args[head == "div"], name)
    elif head == "Piecewise":
        yield from (edge for condition in args[1::2] for edge in edges(condition))
    elif head in ("floor", "ceiling"):
        yield call("sin", PI * args[0])
    elif head in FUNCTIONS:
        if head not in ("sin", "cos", "Min", "Max"):
            yield args[-1]
        yield from (instantiate(landmark, node) for landmark in FUNCTIONS[head].landmarks)
        for condition in (condition_for(node, "domain"), condition_for(node, "smooth")):
            yield from edges(condition) if condition else ()


@lru_cache(maxsize=1024)
def terms(expr: Expr, name: str) -> tuple[Expr, ...]:
    """Summands of `expr`, multiplied out as far as is cheap. A sum with no function in it is kept whole."""
    head, args = expr.head, expr.args
    if name not in expr.free or not any(_is_transcendental(node, name) for node in walk(expr)):
        return (expr,)
    found = [expr]
    if head == "add":
        return tuple(term for arg in args for term in terms(arg, name))
    if head in ("neg", "div"):
        found = [expr.with_args((term, *args[1:])) for term in terms(args[0], name)]
    elif head == "mul":
        found = []
        for choice in product(*(terms(arg, name) for arg in args)):
            found.append(mul(*choice))
            if len(found) > _MAX_TERMS:
                return (expr,)
    return tuple(found) if len(found) > 1 else (expr,)


@lru_cache(maxsize=1024)
def inner_terms(expr: Expr, name: str) -> tuple[Expr, ...]:
    """Summands at any depth that may peak by themselves, as the second does in sqrt(1 + x^900*exp(-x))."""
    if name not in expr.free or expr.head in (*BINDERS, "Piecewise"):
        return ()
    found = [term for arg in expr.args for term in inner_terms(arg, name)]
    if expr.head in ("add", "Min", "Max"):
        found += [
            arg
            for arg in expr.args
            if sum(node.head == "sym" and node.value == name for node in walk(arg)) > 1
            and any(_is_transcendental(node, name) for node in walk(arg))
        ]
    return tuple(dict.fromkeys(found))[:_MAX_TERMS]


def _is_transcendental(node: Expr, name: str) -> bool:
    if node.head == "pow":
        return name in node.free and not (node.args[1].head == "num" and node.args[1].value < 8)
    return name in node.free and (node.head in FUNCTIONS or node.head in BINDERS)


class Scale(NamedTuple):
    """How far the constants of a formula may push its features, in bits."""

    extent: float  # by being large or small
    fineness: float  # also by lying close to each other or to an integer


def scale_of(evaluator: Evaluator, expr: Expr, name: str, at: Place) -> Scale:
    largest = total = fineness = 0.0
    for part in _constants(expr, name):
        if not part.free <= at.keys():
            continue
        try:
            value = evaluator.value(part, at)
        except (Undecided, Undefined):
            continue
        if not sign(value):
            continue
        size = abs(magnitude(value))
        largest, total = max(largest, size), total + size * (not part.args)
        if type(value) is fmpq:
            fineness = max(fineness, value.height_bits())
        elif size < 16:
            gap = value - (ball(value).mid() + 0.5).floor()
            fineness = max(fineness, 0 if gap == 0 else -magnitude(gap))
    extent = max(largest, total)
    return Scale(extent, max(extent, fineness))


@lru_cache(maxsize=1024)
def _constants(expr: Expr, name: str) -> tuple[Expr, ...]:
    fixed = (node for node in walk(expr) if name not in node.free and not has_head(node, BINDERS))
    return tuple(
        node for node in dict.fromkeys(fixed) if node.kind.gives == "value" and not has_head(node, ["member"])
    )
