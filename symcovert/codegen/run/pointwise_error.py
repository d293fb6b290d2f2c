"""The fast path: doubles with a running bound on the relative error, in roundings.

Wherever it can, the bound is one number for a whole block of points, and so costs next to nothing. It knows
nothing of overflow and underflow: run it with NumPy set to raise on them.
"""

from typing import Any

import numpy as np

from symcovert.codegen.kernels import ROUNDING
from symcovert.codegen.run.plain import Plain
from symcovert.language.cases import tests_in
from symcovert.language.expr import Expr
from symcovert.language.functions.record import SMALLEST, Doubles

# Beyond this an error is no longer small, and a first-order bound says nothing.
_FIRST_ORDER = 1e6


class Unbounded(ArithmeticError):
    """No cheap bound holds on this block."""


def _is_nil(errors: Any) -> bool:
    return not isinstance(errors, np.ndarray) and not errors


def _is_in_range(values: Any) -> bool:
    sizes = values if (least := values.min()) > 0 else abs(values)
    return (least > 1e-280 or sizes.min() > 1e-280) and sizes.max() < np.inf


def _condensed(errors: Any) -> Any:
    """The largest error, unless some points deserve a much better bound than that."""
    worst = errors.max() if isinstance(errors, np.ndarray) else errors
    if not worst < _FIRST_ORDER:
        raise Unbounded
    return errors if worst > 200 else float(worst)


class Running(Plain):
    """A node comes to (value, error)."""

    @staticmethod
    def exact(value: Any) -> tuple[Any, ...]:
        return value, 0.0

    def rounded(self, value: Any) -> tuple[Any, ...]:
        if not 1e-300 < abs(value) < np.inf:
            raise Unbounded
        return value, 1.0

    def negate(self, operand: tuple[Any, ...]) -> tuple[Any, ...]:
        return -operand[0], operand[1]

    def combine(self, head: str, left: tuple[Any, ...], right: tuple[Any, ...]) -> tuple[Any, ...]:
        (x, x_error), (y, y_error) = left, right
        if head != "add":
            return (x * y if head == "mul" else x / y), x_error + y_error + 1
        value = x + y
        if _is_nil(x_error) and _is_nil(y_error):
            return value, 1.0
        if (x.min() >= 0 and y.min() >= 0) or (x.max() <= 0 and y.max() <= 0):
            return value, np.maximum(x_error, y_error) + 1
        return value, _condensed((abs(x) * x_error + abs(y) * y_error) / abs(value)) + 1

    def apply(self, kernel: Doubles, args: list[tuple[Any, ...]]) -> tuple[Any, ...]:
        inexact = [index for index, (_, error) in enumerate(args) if not _is_nil(error)]
        if inexact and not kernel.gains:
            raise Unbounded
        values = [value for value, _ in args]
        value = kernel.compute(*values)
        # SciPy's functions raise no floating-point flags.
        if kernel.floor > SMALLEST and not _is_in_range(value):
            raise Unbounded
        errors = kernel.own_error(value, *values)
        for index in inexact:
            errors = errors + kernel.gains[index](value, *values) * args[index][1]
        return value, _condensed(errors)

    def unless_close(self, condition: Expr, chosen: tuple[Any, ...]) -> tuple[Any, ...]:
        for test in tests_in(condition):
            (x, x_error), (y, y_error) = self(test.args[0]), self(test.args[-1])
            if not _is_nil(x_error) or not _is_nil(y_error):
                doubt = 2 * ROUNDING * (abs(x) * x_error + abs(y) * y_error)
                if not np.all(abs(x - (np.rint(x) if test.head == "integer" else y)) > doubt):
                    raise Unbounded
        return chosen

    def accumulate(self, node: Expr) -> tuple[Any, ...]:
        raise Unbounded
