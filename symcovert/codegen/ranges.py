"""The careful path: doubles, each with a range that holds the true value, even past overflow.

Ranges rest on the kernels' measured budgets, so they are dependable estimates and not proofs. A nan says that
nothing is known.
"""

from functools import reduce
from typing import Any

import numpy as np

from symcovert.codegen.kernels import ROUNDING, SMALLEST, Kernel
from symcovert.codegen.plain import RULES, Plain
from symcovert.language.expr import Expr

LARGEST = np.finfo(float).max
_BATCH = 50_000  # terms of sums and integrals that are held at once
_QUADRATURE_BUDGET = 60


def _widened(value: Any, low: Any, high: Any, error: Any, floor: Any = 0.0) -> tuple[Any, ...]:
    # A function that underflows early also overflows early.
    ceiling = LARGEST if np.max(floor, initial=0.0) <= SMALLEST else 1e300
    low, high = np.minimum(low, ceiling), np.maximum(high, -ceiling)
    spread = error * ROUNDING
    return value, low - (abs(low) * spread + floor), high + (abs(high) * spread + floor)


def _is_exact(operand: tuple[Any, ...]) -> bool:
    return operand[1] is operand[2]


def _is_whole(values: Any) -> bool:
    return bool(np.all((values == np.floor(values)) & (abs(values) < 2**53)))


def _hull(candidates: list[Any]) -> tuple[Any, Any]:
    return reduce(np.minimum, candidates), reduce(np.maximum, candidates)


class Ranges(Plain):
    """A node comes to (value, low, high). Where the value is exact, all three are one object."""

    @staticmethod
    def exact(value: Any) -> tuple[Any, ...]:
        return value, value, value

    def rounded(self, value: Any) -> tuple[Any, ...]:
        return _widened(value, value, value, 2, SMALLEST)

    def negate(self, operand: tuple[Any, ...]) -> tuple[Any, ...]:
        value, low, high = operand
        return self.exact(-value) if _is_exact(operand) else (-value, -high, -low)

    def combine(self, head: str, left: tuple[Any, ...], right: tuple[Any, ...]) -> tuple[Any, ...]:
        (value,) = super().combine(head, left, right)
        # Counting must stay exact, or (-1)^(k + 1) would have no value.
        if _is_exact(left) and _is_exact(right) and all(map(_is_whole, (value, left[0], right[0]))):
            return self.exact(value)
        if head == "add":
            return _widened(value, left[1] + right[1], left[2] + right[2], 1.5)
        if head == "mul":
            low, high = _hull([x * y for x in left[1:] for y in right[1:]])
        else:
            low, high = _hull([x / y for x in left[1:] for y in right[1:]])
            low = np.where((right[1] > 0) | (right[2] < 0), low, np.nan)
        is_zero = reduce(np.logical_or, ((side[1] == 0) & (side[2] == 0) for side in (left, right)))
        return _widened(value, low, high, 1.5, np.where(is_zero, 0.0, SMALLEST))

    def apply(self, kernel: Kernel, args: list[tuple[Any, ...]]) -> tuple[Any, ...]:
        """Each argument in turn goes to the ends of its range, which needs no derivatives."""
        values = [arg[0] for arg in args]
        value = kernel.compute(*values)
        moving = [index for index, arg in enumerate(args) if not _is_exact(arg)]
        moved = [kernel.compute(*values[:i], end, *values[i + 1 :]) for i in moving for end in args[i][1:]]
        low, high = _hull([value, *moved])
        if len(moving) > 1:
            reach = np.where(low == high, 0, (high - low) / 2 * (len(moving) - 1))
            low, high = low - reach, high + reach
        error = kernel.own_error(value, *values)
        if not np.any(error) and np.array_equal(low, high):
            return self.exact(value)
        # Where the value has left the doubles, so has any meaning in a relative error.
        error = np.where(((value == 0) | np.isinf(value)) & (error > 1e9) & (error < np.inf), 1e9, error)
        return _widened(value, low, high, error, kernel.floor)

    def accumulate(self, node: Expr) -> tuple[Any, ...]:
        body, operands = self.body_and_operands(node)
        shape = np.broadcast(*operands).shape
        results, batch, held = [], [], 0
        points = list(np.broadcast(*operands))
        for row, (a, b, *others) in enumerate(points):
            if node.head == "Product" and not b - a < _BATCH:
                a = np.nan
            rule = RULES.get(node.head, RULES["Sum"])
            nodes, weights = rule(lambda x, others=others: body(x, *others), a, b)
            batch.append((row, nodes, weights))
            held += nodes.size + 1
            if held > _BATCH or row == len(points) - 1:
                results += self._reduce(node, batch)
                batch, held = [], 0
        value, low, high = (column.reshape(shape)[()] for column in np.array(results).reshape(-1, 3).T)
        doubt = sum(self._doubt_from_end(node, end) for end in node.args[2:])
        return value, low - doubt, high + doubt

    def _reduce(self, node: Expr, batch: list[tuple[int, Any, Any]]) -> list[tuple[Any, ...]]:
        body, variable = node.args[:2]
        rows, nodes, weights = zip(*batch, strict=True)
        counts = [part.size for part in nodes]
        needs = node.value or ()
        inner = self.on_rows(np.repeat(rows, counts), Expr("and", (body, *needs)), variable.free)
        places = np.concatenate(nodes)
        # A rounded node matters beside a singular end, where it may be most of the distance to it.
        inner.known[variable] = self.rounded(places) if node.head == "Integral" else self.exact(places)
        defined = reduce(np.logical_and, map(inner.holds, needs), np.True_)
        terms = self.combine(
            "mul", inner(body), self.exact(np.where(defined, np.concatenate(weights), np.nan))
        )
        pieces = zip(*(np.split(part, np.cumsum(counts)[:-1]) for part in terms), strict=True)
        if node.head == "Product":
            return [_multiplied(*piece) for piece in pieces]
        budget = _QUADRATURE_BUDGET if node.head == "Integral" else 12
        return [_added(budget, *piece) for piece in pieces]

    def _doubt_from_end(self, node: Expr, end: Expr) -> Any:
        _, low, high = self(end)
        if low is high:
            return 0.0
        if node.head != "Integral":
            return np.where(low == high, 0.0, np.nan)
        body, variable = node.args[:2]
        there = self.on_rows(slice(None), body, variable.free)
        there.known[variable] = self(end)
        _, least, most = there(body)
        return np.where(low == high, 0.0, (high - low) * np.maximum(abs(least), abs(most)))


def _added(budget: float, terms: Any, lows: Any, highs: Any) -> tuple[Any, ...]:
    rounding = budget * ROUNDING * abs(terms).sum()
    return terms.sum(), lows.sum() - rounding, highs.sum() + rounding


def _multiplied(factors: Any, lows: Any, highs: Any) -> tuple[Any, ...]:
    value, partial = factors.prod(), abs(factors.cumprod())
    in_range = np.all((partial > 1e-300) & (partial < np.inf))
    radius = abs(value) * np.expm1(((highs - lows) / abs(factors)).sum()) if in_range else np.nan
    return value, value - radius, value + radius
