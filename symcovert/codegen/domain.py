"""Which points a function accepts, and what it does at the others."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from symcovert.codegen.exact import holds_at, limit_at, value_at
from symcovert.codegen.layout import lay_out
from symcovert.codegen.normal import Scope
from symcovert.codegen.plain import Plain, Point
from symcovert.codegen.rewriting import stabilise
from symcovert.language.errors import InputError
from symcovert.language.expr import ZERO, Expr
from symcovert.language.statements import CONNECTIVES, RELATIONS

_CLOSED = {"<": "<=", ">": ">=", "!=": "=="}


class Domain:
    def __init__(self, tree: Expr, conditions: tuple[Expr, ...]):
        self.tree, self.conditions = tree, conditions
        if false := [str(c) for c in conditions if not c.free and not holds_at(c, {})]:
            raise InputError(f"the condition {false[0]} is false")
        self.assumed = tuple(condition for condition in conditions if condition.free <= tree.free)
        self.scope = scope = Scope().assuming(self.assumed)
        # Rewriting may cancel the very part that is undefined, so these come from the formula as written.
        needed = scope.open_conditions(tree)
        self._tests = (*conditions, *dict.fromkeys(map(self._stable, needed)))

    def _stable(self, condition: Expr) -> Expr:
        if condition.head in CONNECTIVES:
            return condition.with_args(map(self._stable, condition.args))
        if condition.head in RELATIONS:
            gap = lay_out(stabilise(condition.args[0] - condition.args[1], self.assumed))
            return condition.with_args((gap, ZERO))
        return condition

    def holds_throughout(self, extremes: Point) -> bool:
        """A quick way to see that `inside` is true everywhere: plain bounds need only an array's extremes."""
        tests = [test for test in self._tests if test.free <= extremes.keys()]
        scalars = {name for name, x in extremes.items() if not np.ndim(x)}
        return all(_is_bound(test) or test.free <= scalars for test in tests) and self.inside(extremes).all()

    def inside(self, point: Point) -> Any:
        """Where the arguments are finite and, as far as doubles can tell, in the domain."""
        evaluator, found = Plain.at(point), np.True_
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
                if not Plain.at({name: np.float64(x) for name, x in point.items()}).holds(condition):
                    raise _outside(condition, point)
            elif not holds_at(condition, exact):
                if not _is_tight(condition, exact):
                    raise _outside(condition, point)
                broken = broken or condition
                ends |= _movable(condition, conditions)
        fault = "it has no limit there"
        if not ends:
            try:
                return value_at(self.tree, exact)
            except InputError as error:
                fault = re.sub(r" at \w+ = [^:]*", "", str(error))  # it shows doubles as long fractions
        if (limit := limit_at(self.tree, conditions, point, ends)) is not None:
            return limit
        if broken:
            raise InputError(f"{_outside(broken, point)}, and the formula has no limit there")
        raise InputError(
            f"no value at {_listed(point, self.tree.free)}: {fault}" if self.tree.free else fault
        )


def _is_bound(test: Expr) -> bool:
    is_order = test.head in ("<", "<=", ">", ">=")
    return is_order and len(test.free) == 1 and all(side.head == "sym" or not side.free for side in test.args)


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
