"""Which points a function accepts, and what it does at the others."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from symcovert.codegen.kernels import LARGEST
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.rewrite.rewriter import stabilise
from symcovert.codegen.run.end_limits import limit_at
from symcovert.codegen.run.plain import Point
from symcovert.codegen.run.precise_points import holds_at, is_defined, value_at
from symcovert.codegen.run.ranges import evaluator_for
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, INFINITY, ZERO, Expr, call, walk
from symcovert.language.statements import CONNECTIVES, RELATIONS

_CLOSED = {"<": "<=", ">": ">=", "!=": "=="}
_FINITE = (-LARGEST, LARGEST)


class Domain:
    def __init__(self, tree: Expr, conditions: tuple[Expr, ...]):
        self.tree, self.conditions = tree, conditions
        if false := [str(c) for c in conditions if not c.free and not holds_at(c, {})]:
            raise InputError(f"the condition {false[0]} is false")
        self.assumed = tuple(condition for condition in conditions if condition.free <= tree.free)
        self.scope = scope = Scope().assuming(self.assumed)
        # Rewriting may cancel the very part that is undefined, so these come from the formula as written.
        needed = scope.open_conditions(tree)
        self._tests = (*conditions, *dict.fromkeys(map(self._stable, needed)), *self._lost_binders())
        self._evaluator = evaluator_for(*self._tests)
        self._ties = tuple(test for test in self._tests if not _is_bound(test))

    def _lost_binders(self) -> Iterator[Expr]:
        """Tests that the sums and integrals which cancel out of the formula have values."""
        if binders := _outermost_binders(self.tree):
            kept = set(walk(stabilise(self.tree, self.assumed)))
            for stable in dict.fromkeys(stabilise(binder, self.assumed) for binder in binders):
                if not kept.issuperset(_outermost_binders(stable)):
                    yield call("==", lay_out(stable), lay_out(stable))

    def _stable(self, condition: Expr) -> Expr:
        if condition.head in CONNECTIVES:
            return condition.with_args(map(self._stable, condition.args))
        if condition.head in RELATIONS:
            gap = lay_out(stabilise(condition.args[0] - condition.args[1], self.assumed))
            # In doubles no cosine is 0, and only one sine. The error bounds find the poles that this misses.
            if condition.head == "!=" and gap.head in ("sin", "tan", "cos"):
                is_finite = call("<", call("Abs", gap.args[0]), INFINITY)
                return is_finite if gap.head == "cos" else call("and", is_finite, call("!=", gap.args[0], 0))
            return condition.with_args((gap, ZERO))
        return condition

    def holds_throughout(self, extremes: Point) -> bool:
        """A quick way to see that `inside` is true everywhere: plain bounds need only an array's extremes."""
        for name, x in extremes.items():
            low, high = self._box.get(name, _FINITE)
            if not all(low <= end <= high for end in x.reshape(-1).tolist()):
                return False
        ties = [test for test in self._ties if test.free <= extremes.keys()]
        are_fixed = not any(extremes[name].ndim for test in ties for name in test.free)
        return are_fixed and all(self._evaluator.at(extremes).holds(test).all() for test in ties)

    @cached_property
    def _box(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest double that the plain bounds leave to each symbol."""
        box: dict[str, tuple[float, float]] = {}
        for test in filter(_is_bound, self._tests):
            symbol, bound = test.args if test.args[0].free else test.args[::-1]
            side = 1 if (test.head[0] == ">") == bool(test.args[0].free) else -1
            edge = float(self._evaluator.at({}).value(bound))
            edge = math.nextafter(edge, side * math.inf) if len(test.head) == 1 else edge
            low, high = box.get(symbol.value, _FINITE)
            box[symbol.value] = (np.maximum(low, edge), high) if side > 0 else (low, np.minimum(high, edge))
        return box

    def inside(self, point: Point) -> Any:
        """Where the arguments are finite and, as far as doubles can tell, in the domain."""
        evaluator, found = self._evaluator.at(point), np.True_
        tests = [evaluator.holds(test) for test in self._tests if test.free <= point.keys()]
        for passed in (*tests, *map(np.isfinite, point.values())):
            if not passed.all():
                found = found & passed
        return found

    def value(self, point: Mapping[str, float]) -> float:
        """The value or limit at one point, at whatever precision it takes, or an InputError."""
        conditions = [condition for condition in self.conditions if condition.free <= point.keys()]
        ends = {name for name, x in point.items() if math.isinf(x)}
        exact = {name: Fraction(x) for name, x in point.items() if name not in ends}
        broken = None
        for condition in conditions:
            if condition.free - exact.keys():
                doubles = {name: np.float64(x) for name, x in point.items()}
                if not self._evaluator.at(doubles).holds(condition):
                    raise _outside(condition, point)
            elif not holds_at(condition, exact):
                if not _is_tight(condition, exact):
                    raise _outside(condition, point)
                broken = broken or condition
                ends |= _movable(condition, conditions)
        fault = "no limit was proved there"
        if not ends:
            try:
                return value_at(self.tree, exact)
            except InputError as error:
                fault = re.sub(r" at \w+ = [^:]*", "", str(error))  # it shows doubles as long fractions
        # A point that is only too hard is no hole: its value need not be the limit.
        has_no_value = bool(ends) or not is_defined(self.tree, exact)
        if has_no_value and (limit := limit_at(self.tree, conditions, point, ends)) is not None:
            return limit
        if broken:
            raise InputError(f"{_outside(broken, point)}, and no limit was proved there")
        raise InputError(
            f"no value at {_listed(point, self.tree.free)}: {fault}" if self.tree.free else fault
        )


def _outermost_binders(tree: Expr) -> list[Expr]:
    return [tree] if tree.head in BINDERS else [part for arg in tree.args for part in _outermost_binders(arg)]


def _is_bound(test: Expr) -> bool:
    is_order = test.head in ("<", "<=", ">", ">=")
    return is_order and [side.head for side in test.args if side.free] == ["sym"]


def _is_tight(condition: Expr, point: Mapping[str, Fraction]) -> bool:
    """Whether a condition that fails does so only just: the point is at an open end."""
    return condition.head in _CLOSED and holds_at(Expr(_CLOSED[condition.head], condition.args), point)


def _movable(condition: Expr, conditions: list[Expr]) -> frozenset[str]:
    counted = frozenset().union(*(other.free for other in conditions if other.head == "integer"))
    return condition.free - counted or condition.free


def _listed(point: Mapping[str, float], names: frozenset[str]) -> str:
    return ", ".join(f"{name} = {x!r}".removesuffix(".0") for name, x in point.items() if name in names)


def _outside(condition: Expr, point: Mapping[str, float]) -> InputError:
    return InputError(f"{_listed(point, condition.free)} is outside the domain, which needs {condition}")
