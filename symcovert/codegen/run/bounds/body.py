"""The walk over a binder's body that all the kinds of enclosure share."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from symcovert.codegen.kernels import KERNELS
from symcovert.codegen.rewrite.rules import filled
from symcovert.codegen.run.plain import Plain, pick
from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, add, call, infinite_sign, num, substitute, sym

Enclosure = TypeVar("Enclosure")
_MAX_UNROLLED = 200
# An inner integral's range is cut at these shares of its length.
_CUTS = (0.0, *(1.4**-k for k in range(40, 0, -1)), 0.85, 1.0)


class Place(NamedTuple):
    """`outer` gives (value, low, high) for what is free of the variable. Each range has its row there."""

    variable: str
    outer: Plain
    rows: Any

    def among(self, chosen: Any) -> "Place":
        return self._replace(rows=self.rows[chosen])


class BodyWalk(ABC, Generic[Enclosure]):
    """Encloses each node, given an enclosure of the variable."""

    def __init__(self, place: Place, variable: Enclosure):
        self.place = place
        self._known = {sym(place.variable): variable}

    @abstractmethod
    def between(self, low: Any, high: Any) -> Enclosure:
        """A constant that lies in this range."""

    @abstractmethod
    def operation(self, node: Expr) -> Enclosure:
        """Arithmetic, or a function."""

    @abstractmethod
    def branch(self, yes: Any, no: Any, then: Enclosure, otherwise: Enclosure) -> Enclosure:
        """A choice by a condition that surely holds in some rows, and surely fails in some."""

    @abstractmethod
    def signs(self, node: Expr) -> tuple[Any, Any]:
        """Two numbers between whose signs that of the node stays."""

    def __call__(self, node: Expr) -> Enclosure:
        if node not in self._known:
            self._known[node] = self._enclose(node)
        return self._known[node]

    def moves(self, node: Expr) -> bool:
        return self.place.variable in node.free

    def unknown(self) -> Enclosure:
        return self.between(np.float64(np.nan), np.float64(np.nan))

    def fixed(self, node: Expr) -> Any:
        return pick(self.place.outer.value(node), self.place.rows)

    def _enclose(self, node: Expr) -> Enclosure:
        if not self.moves(node):
            _, low, high = self.place.outer(node)
            least = pick(low, self.place.rows)
            return self.between(least, least if low is high else pick(high, self.place.rows))
        if node.head == "where":
            condition, then, otherwise = node.args
            yes, no = self.truth(condition)
            if np.all(yes) or np.all(no):
                return self(then if np.all(yes) else otherwise)
            return self.branch(yes, no, self(then), self(otherwise))
        if node.head == "cell":
            return self.between(*map(np.float64, node.value))
        if node.head in BINDERS:
            return self._inner(node)
        plainer = _plainer(node)
        return self.operation(node) if plainer is None else self(plainer)

    def _inner(self, node: Expr) -> Enclosure:
        """An integral over a finite range, or a short sum or product. Others have no enclosure here."""
        body, index, *ends = node.args
        # What the inner body needs of anything else is checked when it is computed.
        if any(
            self.moves(need) and (need.head, node.head) != ("!=", "Integral") for need in node.value or ()
        ):
            return self.unknown()
        if node.head == "Integral" and not any(map(infinite_sign, ends)):
            return self(_by_cells(node, self.place.variable))
        if node.head not in ("Sum", "Product") or any(map(self.moves, ends)):
            return self.unknown()
        first, last = np.min(self.fixed(ends[0])), np.max(self.fixed(ends[1]))
        if not last - first < _MAX_UNROLLED or first % 1 or last % 1:
            return self.unknown()
        head, empty = ("add", ZERO) if node.head == "Sum" else ("mul", ONE)
        parts = (
            call("where", _within(k, *ends), substitute(body, {index.value: k}), empty)
            for k in range(int(first), int(last) + 1)
        )
        return self(Expr(head, (empty, empty, *parts)))

    def truth(self, condition: Expr, closed: bool = False) -> tuple[Any, Any]:
        """Where it surely holds throughout, and where it surely fails. `closed` overlooks isolated points."""
        head, args = condition.head, condition.args
        if not self.moves(condition):
            holds = pick(self.place.outer.holds(condition), self.place.rows)
            return holds, ~holds
        if head == "not":
            return self.truth(args[0], closed)[::-1]
        if head in ("and", "or"):
            yes, no = zip(*(self.truth(arg, closed) for arg in args), strict=True)
            every, some = (lambda masks, join=join: reduce(join, masks) for join in (np.minimum, np.maximum))
            return (every(yes), some(no)) if head == "and" else (some(yes), every(no))
        if head == "integer":
            return np.False_, np.bool_(closed)
        low, high = self.signs(args[0] if args[1] == ZERO else args[0] - args[1])
        if head in ("==", "!="):
            apart = (low > 0) | (high < 0) | closed
            return (np.False_, apart) if head == "==" else (apart, np.False_)
        if head in ("<", "<="):
            low, high = -high, -low
        if head in (">", "<"):
            return low >= 0 if closed else low > 0, high <= 0
        return low >= 0, high < 0

    def meets(self, needs: tuple[Expr, ...], closed: bool) -> Any:
        return reduce(np.logical_and, (self.truth(need, closed)[0] for need in needs), np.True_)


@lru_cache(maxsize=256)
def _by_cells(integral: Expr, name: str) -> Expr:
    """On each cell of the range, the integral is the length times a mean of the body's values.

    A `cell` node is any number in its range. It names the outer variable, so that it never passes for fixed.
    """
    body, variable, a, b = integral.args
    parts = (
        num(Fraction(high) - Fraction(low))
        * substitute(body, {variable.value: a + (b - a) * Expr("cell", (sym(name),), (low, high))})
        for low, high in pairwise(_CUTS)
    )
    return (b - a) * add(*parts)


def _within(index: int, first: Expr, last: Expr) -> Expr:
    return call("and", call("<=", first, index), call("<=", index, last))


@lru_cache(maxsize=4096)
def _plainer(node: Expr) -> Expr | None:
    """The node in terms of others, if it has no enclosure of its own."""
    head, args = node.head, node.args
    if head == "polyval":
        first, *rest = map(num, node.value)
        return reduce(lambda total, coefficient: total * args[0] + coefficient, rest, first)
    return filled(KERNELS[head].bounded_as, node) if head in KERNELS and KERNELS[head].bounded_as else None
