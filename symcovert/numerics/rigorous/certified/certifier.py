"""The evaluator on which refutations and `evaluate` rest."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from flint import ctx, fmpq

from symcovert.language.expr import BINDERS, Expr, has_head, infinite_sign, num, substitute, unchained
from symcovert.numerics.rigorous.certified.infinite_sums import enclose_series
from symcovert.numerics.rigorous.certified.integrals import enclose_integral
from symcovert.numerics.rigorous.certified.limits import enclose_limit, infinite_limit, one_sided_derivative
from symcovert.numerics.rigorous.certified.optima import enclose_optimum
from symcovert.numerics.rigorous.certified.probabilities import enclose_probability
from symcovert.numerics.rigorous.evaluator import Evaluator, Names, NotSmooth, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.means import by_definition
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfReach,
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    fraction,
)

# What a binder with no symbols is proved to equal, or None.
ClosedForm: TypeAlias = Callable[[Expr], Expr | None]

GUARD_BITS = 32

_WORK_OF_A_PROOF = 2e4
_BRIEF_WORK = 2e5
_MANY_BITS = 400  # beyond this a closed form is far cheaper than an enclosure


class Certifier(Evaluator):
    """Rigorous for every binder. Integrals and series aim for the working precision less `GUARD_BITS`."""

    # Boxes and written densities give a ball that holds the value if there is one. That will do for a claim,
    # which is false either way, but not for a condition.
    needs_meaning = False

    def __init__(self, work: float, guide: Guide, closed_form: ClosedForm | None = None):
        super().__init__(work)
        self.guide, self.closed_form = guide, closed_form

    @property
    def bits(self) -> int:
        return ctx.prec - GUARD_BITS

    def integral(self, node: Expr, at: Place) -> Number:
        return self._total(node, at, partial(enclose_integral, self, self.guide, at=at, bits=self.bits))

    def series(self, node: Expr, at: Place, first: int | None, last: int | None) -> Number:
        return self._total(
            node, at, partial(enclose_series, self, at=at, first=first, last=last, bits=self.bits)
        )

    def limit(self, node: Expr, at: Place) -> Number:
        with suppress(Undecided):
            return self._closed(node, at, partial(enclose_limit, self, self.guide, at=at))
        return self._by_proof(node, at)

    def mean(self, node: Expr, at: Place) -> Number:
        with suppress(Undecided):
            return self._by_proof(node, at)
        if self.needs_meaning and (
            has_head(node, ["Density"]) or len(unchained(node)[1]) > 1 or has_head(node, ["member"])
        ):
            raise OutOfReach
        return by_definition(self, node, at, partial(enclose_probability, self))

    def optimum(self, node: Expr, at: Place) -> Number:
        with suppress(Undecided):
            return self._by_proof(node, at)
        return self._closed(node, at, partial(enclose_optimum, self, at=at, bits=self.bits))

    def derivative(self, node: Expr, at: Place, moving: Names) -> Number:
        try:
            return super().derivative(node, at, moving)
        except NotSmooth:
            if moving:
                raise
        with suppress(Undecided):
            return self._by_proof(node, at)
        return self._closed(node, at, partial(one_sided_derivative, self, at=at))

    def _total(self, node: Expr, at: Place, enclose: Callable[[Expr], Number]) -> Number:
        """A brief try at an enclosure, then at a closed form, then at the enclosure with all that is left."""
        attempts: list[Callable[[Expr, Place], Number]] = [self._by_proof]
        attempts.append(partial(self._closed, compute=enclose))
        if self.closed_form and self.bits < _MANY_BITS and not has_head(node.args[0], BINDERS):
            attempts.insert(0, partial(self._briefly, compute=enclose))
        found, failure = [], Undecided()
        for attempt in attempts:
            try:
                found.append(attempt(node, at))
            except Undecided as undecided:
                failure = undecided
                continue
            if accuracy(found[-1]) >= self.bits - 8 or attempt == self._by_proof:
                break
        if not found:
            raise failure
        return min(found, key=lambda value: ball(value).rad())

    def _briefly(self, node: Expr, at: Place, compute: Callable[[Expr], Number]) -> Number:
        spare = max(0.0, self.work - _BRIEF_WORK)
        self.work -= spare
        try:
            return self._closed(node, at, compute)
        except OutOfWork:
            raise Undecided from None
        finally:
            self.work += spare

    def _closed(self, node: Expr, at: Place, compute: Callable[[Expr], Number]) -> Number:
        """Exact values are written in, so that exact cancellation shows. A fault still names `node`."""
        closed = _with_values(node, at)
        try:
            return compute(closed)
        except Undefined as fault:
            fault.node = node if fault.node is closed else fault.node
            raise

    def _by_proof(self, node: Expr, at: Place) -> Number:
        closed, closed_form = _with_values(node, at), self.closed_form
        if closed_form is None or closed.free:
            raise OutOfReach
        self.spend(_WORK_OF_A_PROOF)
        if (form := closed_form(closed)) is None or _is_same_binder(form, closed):
            raise OutOfReach
        if direction := infinite_sign(form):
            raise infinite_limit(node, direction)
        self.closed_form = None  # what the kernel leaves is as simple as it can make it
        try:
            return self.value(form, {})
        finally:
            self.closed_form = closed_form


def _with_values(node: Expr, at: Place) -> Expr:
    return substitute(
        node, {name: num(fraction(at[name])) for name in node.free if isinstance(at[name], fmpq)}
    )


def _is_same_binder(form: Expr, node: Expr) -> bool:
    return (
        form.head == node.head
        and substitute(form.args[0], {form.args[1].value: node.args[1]}) == node.args[0]
    )
