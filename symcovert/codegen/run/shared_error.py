"""The fastest path: one error bound for all points, from the arguments' extremes, then plain NumPy."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from symcovert.codegen.accuracy import ACCEPTED
from symcovert.codegen.kernels import CASE, LARGEST, ROUNDING
from symcovert.codegen.printing import PYTHON, Printer
from symcovert.codegen.run.plain import Point
from symcovert.codegen.run.pointwise_error import FIRST_ORDER, Running, Unbounded
from symcovert.language.cases import tests_in
from symcovert.language.expr import Expr, has_head, substitute, sym
from symcovert.language.functions import exported
from symcovert.language.functions.libraries import greatest
from symcovert.language.functions.record import Doubles

_CLEAR = 1e-9  # sides this far apart are told apart, since no larger error is let through


class _Extremes(Running):
    """A node comes to its least and greatest value, and its worst error.

    No range may reach 0. On such a range a kernel with a gain is monotone, and the gain peaks at an end.
    """

    def combine(self, head: str, left: tuple[Any, ...], right: tuple[Any, ...]) -> tuple[Any, ...]:
        return _worst(*super().combine(head, *_corners([left, right])))

    def apply(self, kernel: Doubles, args: list[tuple[Any, ...]]) -> tuple[Any, ...]:
        # The compiled code calls a kernel's template, which its routine's bound does not cover.
        if kernel.routine or (not kernel.gains and any(np.ndim(values) for values, _ in args)):
            raise Unbounded
        return _worst(*super().apply(kernel, _corners(args)))

    def decided(self, node: Expr) -> Expr:
        """The tree with each `where` replaced by the one branch that all the points take."""
        if not _has_choice(node):
            return node
        if node.head != "where":
            return node.with_args(map(self.decided, node.args))
        condition, then, otherwise = node.args
        for test in tests_in(condition):
            left, right = self.value(test.args[0]), self.value(test.args[-1])
            margin = _CLEAR * abs(left).max() if node.value == CASE else 0
            if not (left.max() + margin < right.min() or left.min() - margin > right.max()):
                raise Unbounded
        return self.decided(then if self.holds(condition).all() else otherwise)

    def _choose(self, condition: Expr, then: Expr, otherwise: Expr) -> tuple[Any, ...]:
        return self(self.decided(Expr("where", (condition, then, otherwise))))


@lru_cache(maxsize=1024)
def _has_choice(node: Expr) -> bool:
    return has_head(node, ["where"])


def _corners(operands: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """The first operand's ends go down and the second's across, so that each meets each."""
    (values, error), *others = operands
    return [(values[:, None], error), *others] if others and values.ndim else operands


def _worst(values: Any, errors: Any) -> tuple[Any, ...]:
    errors = greatest(errors)
    if not errors < FIRST_ORDER:
        raise Unbounded
    if not values.ndim:
        return values, errors
    ends = sorted(values.ravel().tolist())
    if not (ends[0] > 0 or ends[-1] < 0):
        raise Unbounded
    return np.array([ends[0], ends[-1]]), errors


def compute_at_once(form: Expr, point: Point, extremes: Point) -> Any:
    """The values, or None unless one bound vouches for them all."""
    box = tuple((name, _widened(extremes[name])) for name in sorted(form.free))
    if (vouched := _vouched_in(form, box) or _vouched(form, extremes)) is None:
        return None
    return _compiled(vouched)(*(point[name] for name in sorted(vouched.free)))


def _widened(extremes: Any) -> float | tuple[float, float]:
    """To a coarse grid, so that batches from one distribution share their bound. A scalar stays exact."""
    if not extremes.ndim:
        return float(extremes)
    low, high = extremes.tolist()
    return max(low - low % _spacing(low), -LARGEST), min(high + -high % _spacing(high), LARGEST)


def _spacing(x: float) -> float:
    """About a tenth of it, and a power of 2."""
    return math.ulp(x) * 2**49


@lru_cache(maxsize=256)
def _vouched_in(form: Expr, box: tuple[tuple[str, float | tuple[float, float]], ...]) -> Expr | None:
    return _vouched(form, {name: np.array(ends)[()] for name, ends in box})


def _vouched(form: Expr, extremes: Point) -> Expr | None:
    """The form with its branches decided, if it is accurate throughout."""
    evaluator = _Extremes.at(extremes)
    try:
        with np.errstate(all="raise"):
            for name in form.free:
                _worst(extremes[name], 0.0)
            form = evaluator.decided(form)
            return form if evaluator(form)[1] * ROUNDING <= ACCEPTED else None
    except ArithmeticError:
        return None


@lru_cache(maxsize=256)
def _compiled(form: Expr) -> Callable[..., Any]:
    """NumPy reuses its temporary arrays only within a real expression. No name of the user's gets into it."""
    renamed = {name: sym(f"x{index}") for index, name in enumerate(sorted(form.free))}
    printer = Printer(PYTHON, "f", [symbol.value for symbol in renamed.values()], [])
    printer.assign_value(substitute(form, renamed))
    steps = "; ".join(" = ".join(pair) for pair in printer.routine.assignments)
    scope = dict(vars(exported))
    exec(f"def f({', '.join(printer.routine.arguments)}): {steps}; return value", scope)
    return scope["f"]
