"""The function that `emit` returns. Each point takes the cheapest path that can vouch for its value."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from symcovert.codegen.accuracy import ACCEPTED, NEGLIGIBLE, condition_number
from symcovert.codegen.kernels import LARGEST, ROUNDING, in_the_language
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.rewriter import stabilise
from symcovert.codegen.run.domain import Domain
from symcovert.codegen.run.plain import Point, pick, select
from symcovert.codegen.run.pointwise_error import Running
from symcovert.codegen.run.ranges import Ranges, evaluator_for
from symcovert.codegen.run.shared_error import compute_at_once
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, has_head, rewrite
from symcovert.language.internals import Facade
from symcovert.language.reading import by_argument

_NOISE = 1e-11  # no condition number excuses more than this
_BLOCK = 32768  # points at a time: their temporaries stay in the cache


class Plan(NamedTuple):
    tree: Expr
    stable: Expr  # equal to it, and better in doubles
    domain: Domain


class Emitted(Facade[Plan]):
    """A formula as a float64 function of its symbols. Arguments are numbers or arrays, and broadcast."""

    def __init__(self, tree: Expr, conditions: tuple[Expr, ...], arguments: tuple[str, ...]):
        self.arguments = arguments
        domain = Domain(tree, conditions)
        self._internals = Plan(tree, stabilise(tree, domain.assumed), domain)
        self._names = frozenset(arguments).union(tree.free, *(condition.free for condition in conditions))

    def __repr__(self) -> str:
        return f"<emitted function of ({', '.join(self.arguments)}): {self._internals.tree}>"

    def __call__(self, /, *ordered: Any, **named: Any) -> Any:
        given = by_argument(self.arguments, ordered, named, self._names)
        arrays = {name: _real_array(name, value) for name, value in given.items()}
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{name} is {array.shape}" for name, array in arrays.items() if array.shape)
            raise InputError(f"the shapes of the arguments do not broadcast: {shapes}") from None
        point = {
            name: array.flat[0] if array.size == 1 else np.broadcast_to(array, shape).reshape(-1)
            for name, array in arrays.items()
        }
        with np.errstate(all="ignore"):
            result = self._values(point, math.prod(shape)).reshape(shape)
        return result if shape else float(result)

    @property
    def stable(self) -> Any:
        """The rewrite, in SymPy's real symbols. It is unevaluated, or SymPy might undo it."""
        from symcovert.language.sympy.writing import to_sympy

        return to_sympy(rewrite(lay_out(self._internals.stable), in_the_language))

    def _values(self, point: Point, count: int) -> Any:
        varying = frozenset(name for name, values in point.items() if np.ndim(values))
        form, throughout = lay_out(self._internals.stable, varying), False
        if count > _BLOCK:
            extremes = {
                name: np.array([x.min(), x.max()]) if name in varying else x for name, x in point.items()
            }
            throughout = self._internals.domain.holds_throughout(extremes)
            values = compute_at_once(form, point, extremes) if throughout and form.args else None
            if values is not None and values.size == count:
                return values
        result = np.empty(count)
        shared: dict[Expr, tuple[Any, ...]] = {}  # parts that are the same in every block
        for start in range(0, count, _BLOCK):
            rows = slice(start, start + _BLOCK)
            block, out = select(point, rows), result[rows]
            inside = np.True_ if throughout else self._internals.domain.inside(block)
            settled = inside.all() and _fast(form, block, shared, varying, out)
            if np.all(settled):
                continue
            inside, settled = (np.broadcast_to(mask, out.shape) for mask in (inside, settled))
            self._fill_carefully(out, block, inside, settled.copy())
        return result

    def _fill_carefully(self, out: Any, block: Point, inside: Any, settled: Any) -> None:
        for form in self._forms:
            rows = np.flatnonzero(inside & ~settled)
            if rows.size:
                out[rows], settled[rows] = _careful(form, select(block, rows))
        seen: dict[tuple[float, ...], float] = {}
        for values in block.values():
            missing = np.isnan(values) & ~settled
            out[missing], settled[missing] = np.nan, True
        # Points outside the domain go first, so that an error does not wait for slow work.
        for row in sorted(np.flatnonzero(~settled), key=inside.__getitem__):
            key = tuple(float(pick(values, row)) for values in block.values())
            if key not in seen:
                seen[key] = self._internals.domain.value(dict(zip(block, key, strict=True)))
            out[row] = seen[key]

    @cached_property
    def _forms(self) -> tuple[Expr, ...]:
        """Where logarithms have been taken against overflow, the plain form is often the more exact."""
        stable = lay_out(self._internals.stable)
        if has_head(self._internals.tree, ["Integral"]):
            return (stable,)
        return tuple(
            dict.fromkeys((stable, lay_out(self._internals.domain.scope.normal(self._internals.tree))))
        )


def _real_array(name: str, value: Any) -> Any:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and None not in array):
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")


def _fast(form: Expr, block: Point, shared: dict[Expr, Any], varying: frozenset[str], out: Any) -> Any:
    """Fills `out`, and says where it can be trusted."""
    evaluator = Running.at(block)
    evaluator.known |= shared
    try:
        with np.errstate(all="raise"):
            out[:], errors = evaluator(form)
    except ArithmeticError:
        return False
    if not shared:
        shared |= {node: known for node, known in evaluator.known.items() if varying.isdisjoint(node.free)}
    return errors <= ACCEPTED / ROUNDING


def _careful(form: Expr, point: Point) -> tuple[Any, Any]:
    """The values, and where they can be trusted."""
    value, low, high = Ranges.at(point)(form)
    radius = np.maximum(high - value, value - low)
    error = radius / abs(value)
    trusted = (error <= ACCEPTED) | ((low > -NEGLIGIBLE) & (high < NEGLIGIBLE))
    trusted |= np.isinf(value) & ((low >= LARGEST * (1 - 1e-15)) | (high <= -LARGEST * (1 - 1e-15)))
    doubtful = ~trusted & (error <= _NOISE)
    if doubtful.any():
        rows = np.flatnonzero(doubtful)
        there = {name: values for name, values in select(point, rows).items() if name in form.free}
        kind = evaluator_for(form)
        condition = condition_number(lambda moved: kind.at(moved).value(form), there, pick(value, rows))
        trusted = np.array(trusted, ndmin=1)
        trusted[rows] = pick(error, rows) <= ACCEPTED * condition
    return value, trusted
