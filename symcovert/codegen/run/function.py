"""The function that `emit` returns. Each point takes the cheapest path that can vouch for its value."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from symcovert.codegen.accuracy import ACCEPTED
from symcovert.codegen.kernels import ROUNDING, in_the_language
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.peeling import peeled
from symcovert.codegen.rewrite.rewriter import stabilise
from symcovert.codegen.rewrite.transforms import transformed
from symcovert.codegen.run.domain import Domain
from symcovert.codegen.run.plain import Point, pick, select, used_once
from symcovert.codegen.run.pointwise_error import Running, Unbounded
from symcovert.codegen.run.shared_error import compute_at_once
from symcovert.codegen.run.tiers import Block
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, has_head, rewrite
from symcovert.language.functions.libraries import greatest, least
from symcovert.language.internals import Facade
from symcovert.language.reading import by_argument

_FEW = 100  # so few points take Arb less time than the search for another form
_MANY = 10_000  # from so many points on, one bound for them all is worth a try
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
        shape = _common_shape(arrays)
        point = {name: _flat(array, shape) for name, array in arrays.items()}
        with np.errstate(all="ignore"):
            result = self._values(point, math.prod(shape)).reshape(shape)
        return result if shape else float(result)

    @property
    def stable(self) -> Any:
        """The rewrite, in SymPy's real symbols. It is unevaluated, or SymPy might undo it."""
        from symcovert.language.sympy.writing import to_sympy

        return to_sympy(rewrite(lay_out(self._internals.stable), in_the_language))

    def _values(self, point: dict[str, Any], count: int) -> Any:
        varying = frozenset(name for name, values in point.items() if np.ndim(values))
        form, throughout = lay_out(self._first_form, varying), False
        if count >= _MANY:
            extremes = point | {
                name: np.array([least(point[name]), greatest(point[name])]) for name in varying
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
            errors = _fast(form, block, shared, varying, out)
            settled = inside & (errors is not None and errors <= ACCEPTED / ROUNDING)
            if not settled.all():
                inside = np.broadcast_to(inside, out.shape)
                pending = inside & ~settled
                forms = self._forms_for_many if pending.sum() > _FEW else self._forms
                Block(block, out, pending).settle(forms, form, errors)
                self._fill_one_by_one(out, block, inside, inside & ~pending)
        return result

    def _fill_one_by_one(self, out: Any, block: Point, inside: Any, settled: Any) -> None:
        if settled.all():
            return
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
    def _first_form(self) -> Expr:
        return transformed(self._internals.stable, self._internals.domain.assumed)

    @cached_property
    def _normal_forms(self) -> tuple[Expr, ...]:
        """Where logarithms have been taken against overflow, the plain form is often the more exact."""
        tree, stable, domain = self._internals
        return (stable,) if has_head(tree, ["Integral"]) else (stable, domain.scope.normal(tree))

    @cached_property
    def _forms(self) -> tuple[Expr, ...]:
        return tuple(dict.fromkeys(map(lay_out, (self._first_form, *self._normal_forms))))

    @cached_property
    def _forms_for_many(self) -> tuple[Expr, ...]:
        """With more, which are too slow to find for the sake of a few points."""
        small = (peeled(form, self._internals.domain.scope) for form in self._normal_forms)
        return tuple(dict.fromkeys((*self._forms, *map(lay_out, small))))


def _real_array(name: str, value: Any) -> Any:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and None not in array):
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")


def _common_shape(arrays: dict[str, Any]) -> tuple[int, ...]:
    shapes = {array.shape for array in arrays.values()} - {()}
    try:
        return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(f"{name} is {array.shape}" for name, array in arrays.items() if array.shape)
        raise InputError(f"the shapes of the arguments do not broadcast: {listed}") from None


def _flat(array: Any, shape: tuple[int, ...]) -> Any:
    if array.size == 1:
        return array.flat[0]
    whole = array.view() if array.shape == shape else np.broadcast_to(array, shape)  # which is slow
    whole.flags.writeable = False  # it is the caller's
    return whole.reshape(-1)


def _fast(form: Expr, block: Point, shared: dict[Expr, Any], varying: frozenset[str], out: Any) -> Any:
    """Fills `out`, and gives the running bounds on its errors, if the form has any."""
    evaluator = Running.at(block, used_once(form))
    evaluator.known |= shared
    try:
        with np.errstate(all="raise"):
            out[:], errors = evaluator(form)
    except Unbounded:
        return None
    if not shared:
        shared |= {node: known for node, known in evaluator.known.items() if varying.isdisjoint(node.free)}
    return errors
