"""Infinite sums and products: blocks of terms are added or bounded, and the tail comes from its expansion."""

from functools import partial

from flint import arb, fmpq

from symcovert.language.expr import Expr, call, infinite_sign, substitute
from symcovert.numerics.rigorous.asymptotics.tails import Endless
from symcovert.numerics.rigorous.certified.far_ends import FIRST_START, End
from symcovert.numerics.rigorous.certified.quadrature import Ranges, written_out
from symcovert.numerics.rigorous.certified.refinement import Part, add_up
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfReach,
    Undecided,
    Undefined,
    ball,
    fraction,
)

_BLOCK = 32  # so few terms are simply added


def enclose_series(
    evaluator: Evaluator, node: Expr, at: Place, first: int | None, last: int | None, bits: int
) -> Number:
    """An infinite bound is None. Raises Undefined, or Divergent, only where that is sure."""
    body, variable, lower, upper = node.args
    if infinite_sign(lower) == 1 or infinite_sign(upper) == -1:
        raise OutOfReach
    if node.head == "Product":
        logs = Expr("Sum", (call("log", body), variable, lower, upper))
        try:
            return ball(enclose_series(evaluator, logs, at, first, last, bits)).exp()
        except Undefined:
            raise OutOfReach from None
    body = written_out(evaluator, body, variable.value, at)
    parts = []
    if last is None:
        parts += _Terms(evaluator, node, body, at, 1).onwards(first or 0)
    if first is None:
        parts += _Terms(evaluator, node, body, at, -1).onwards(1 if last is None else -last)
    return add_up(evaluator, parts, bits)


class _Terms(Ranges):
    """The terms at `side` times the index."""

    def __init__(self, evaluator: Evaluator, node: Expr, body: Expr, at: Place, side: int):
        variable = node.args[1]
        body = body if side > 0 else substitute(body, {variable.value: -variable})
        super().__init__(evaluator, body, variable.value, at)
        self.node, self.side = node, side
        self.end = End(evaluator, body, self.name, at, whole=True)

    def onwards(self, first: int) -> list[Part]:
        start = max(first, FIRST_START)
        return [self._block(first, start), Part(None, lambda _: [self._tail(start)], is_end=True)]

    def _tail(self, start: int) -> Part:
        try:
            value = self.end.total_from(arb(start))
        except Endless as endless:
            detail = (
                "its terms shrink too slowly, if at all"
                if endless.direction
                else "its terms do not tend to 0"
            )
            raise Divergent(self.node, detail) from None
        except Undefined:
            raise Undefined(
                self.node, f"its terms have no value from {self.name} = {self.side * start} on"
            ) from None

        def refine(tolerance: Number) -> list[Part]:
            later = round(fraction(self.end.next_start(arb(start), value is not None)))
            return [self._block(start, later), self._tail(later)]

        return Part(value, refine, is_end=True)

    def _block(self, start: int, stop: int) -> Part:
        """`stop` is left out."""
        if start == stop:
            return Part(fmpq(0))
        height = self.bound(self.over(fmpq(start), fmpq(stop - 1)))
        return Part(None if height is None else height * (stop - start), partial(self._refine, start, stop))

    def _refine(self, start: int, stop: int, tolerance: Number) -> list[Part]:
        if stop - start <= _BLOCK:
            return [Part(self._term(index)) for index in range(start, stop)]
        is_wide = 0 < 8 * start < stop
        middle = 1 << (start.bit_length() + stop.bit_length() - 1) // 2 if is_wide else (start + stop) // 2
        return [self._block(middle, stop), self._block(start, middle)]

    def _term(self, index: int) -> Number:
        self.evaluator.spend(40 if abs(index) < 2_000 else 15)  # small powers and factorials are exact
        try:
            try:
                return self.at_point(fmpq(index))
            except Undecided:  # as at a pole of 1/sin(pi*k/9)
                exact = fold(substitute(self.body, {self.name: index}), Evaluator(5e4))
                return self.evaluator.value(exact, self.at)
        except Undefined:
            raise Undefined(
                self.node, f"its term at {self.name} = {self.side * index} has no value"
            ) from None
