"""Rigorous integrals over finite stretches on which the function is bounded.

A stretch is enclosed by the function's range times its length, or by Gauss's rule with a bound on the error
(Petras's method, as in Arb's own integrator). What neither can settle is split.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from flint import acb, arb, ctx

from symcovert.language.expr import (
    BINDERS,
    Expr,
    fresh_name,
    infinite_sign,
    substitute,
    sym,
    unrolled,
)
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.certified.centred_ranges import CentredSpans
from symcovert.numerics.rigorous.certified.continuation import Continuation
from symcovert.numerics.rigorous.certified.refinement import Part, add_up
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfReach,
    Undecided,
    Undefined,
    ball,
    legendre_rule,
    magnitude,
)

_MAX_WRITTEN_TERMS = 300
_ELLIPSES = (4, 16, 256)  # the sums of their half-axes, over half the stretch
_NARROW_ELLIPSE = 2


class Ranges:
    """The ranges of a function of `name`. What does not depend on it is worked out once."""

    def __init__(self, evaluator: Evaluator, body: Expr, name: str, at: Place):
        self.evaluator, self.body, self.name, self.at = evaluator, body, name, at
        self.at_point = evaluator.along(body, name, at)
        self._box = {each: Span.around([at[each]]) for each in body.free - {name}}
        self._fixed = {part: Span.around([evaluator.value(part, at)]) for part in _fixed_parts(body, name)}

    def over(self, low: Number, high: Number) -> Spans:
        return CentredSpans(self.evaluator, {**self._box, self.name: Span(low, high)}, self._fixed, self.name)

    def bound(self, spans: Spans) -> Number | None:
        try:
            return ball(spans.of(self.body).number())
        except Undecided:
            return None


def _fixed_parts(node: Expr, name: str) -> Iterator[Expr]:
    if name not in node.free:
        yield node
    elif node.head not in (*BINDERS, "Piecewise"):  # a case that never applies need have no value
        for arg in node.args:
            yield from _fixed_parts(arg, name)


def written_out(evaluator: Evaluator, node: Expr, name: str, at: Place) -> Expr:
    """With each short sum or product in `name` replaced by its terms."""
    if name not in node.free or not node.args or node.head == "Piecewise":
        return node
    if node.head not in BINDERS:
        return node.with_args(written_out(evaluator, arg, name, at) for arg in node.args)
    ends = node.args[2:]
    if node.head not in ("Sum", "Product") or any(name in end.free or infinite_sign(end) for end in ends):
        return node
    first, last = (evaluator.whole_bound(node, end, at) for end in ends)
    if last - first >= _MAX_WRITTEN_TERMS:
        return node
    evaluator.spend(50 * max(0, last - first))
    return written_out(evaluator, unrolled(node, first, last), name, at)


class Integrand(Ranges):
    """Stretches have exact ends, from 0 up."""

    def __init__(self, evaluator: Evaluator, body: Expr, name: str, at: Place, bits: int):
        super().__init__(evaluator, body, name, at)
        self.bits = bits

    def stretch(self, low: Number, high: Number) -> Part:
        spans = self.over(low, high)
        height = self.bound(spans)
        if height is None:
            self.on_unbounded(spans, low, high)
        value = None if height is None else height * (high - low)
        # Towards 0 there is no end to splitting, so only a stretch with a bound may go on.
        if magnitude(high - low) < (0 if low == 0 and height is None else magnitude(high)) - ctx.prec + 8:
            return Part(value)
        return Part(value, partial(self._refine, spans, low, high, height))

    def on_unbounded(self, spans: Spans, low: Number, high: Number) -> None:
        """A chance to find out why, and to raise."""

    def _refine(
        self, spans: Spans, low: Number, high: Number, height: Number | None, tolerance: Number
    ) -> list[Part]:
        is_wide = low > 0 and high > 4 * low
        if height is not None and not is_wide:
            with suppress(Undecided, Undefined):
                return [Part(self._by_gauss(spans, low, high, tolerance))]
        middle = (
            arb(2) ** round((magnitude(low) + magnitude(high)) / 2)
            if is_wide
            else ball((low + high) / 2).mid()
        )
        return [self.stretch(middle, high), self.stretch(low, middle)]

    def is_analytic_at(self, centre: arb, radius: Number) -> bool:
        spans = self.over((centre - radius).lower(), (centre + radius).upper())
        try:
            spans.of(self.body)
            Continuation(spans, {self.name: acb(centre + arb(0, radius), arb(0, radius))}).of(self.body)
        except Undecided:
            return False
        return True

    def _by_gauss(self, spans: Spans, low: Number, high: Number, tolerance: Number) -> Number:
        centre, half = (low + high) / 2, (high - low) / 2
        height = ball(self.at_point(centre)).abs_upper()
        wanted = max(magnitude(tolerance / half) - 4, magnitude(height) - self.bits - 2)
        plans: list[tuple[float, int, Number]] = []
        for ellipse in _ELLIPSES:
            plan = self._plan(spans, centre, half, ellipse, wanted)
            if plan is None or (plans and plan[0] >= plans[-1][0]):
                break
            plans.append(plan)
            if plan[0] < 8:
                break
        most = 16 + self.bits * 0.6
        if not (plans and plans[0][0] <= most):
            plans += filter(None, [self._plan(spans, centre, half, _NARROW_ELLIPSE, wanted)])
        needed, ellipse, size = min(plans, default=(math.inf, 0, 0), key=lambda plan: plan[0])
        if needed > most:
            raise Undecided
        count = 2 * max(1, math.ceil(needed / 2))
        total = sum(
            weight * (self.at_point(centre + half * node) + self.at_point(centre - half * node))
            for node, weight in legendre_rule(count, ctx.prec)[: count // 2]
        )
        # Trefethen, "Is Gauss quadrature better than Clenshaw-Curtis?", theorem 4.5.
        error = 64 * size / (15 * (ellipse - 1) * arb(ellipse) ** (2 * count - 1))
        return half * (total + arb(0, error.abs_upper()))

    def _plan(
        self, spans: Spans, centre: Number, half: Number, ellipse: int, wanted: float
    ) -> tuple[float, int, Number] | None:
        """How many nodes bring the error to 2^wanted, the ellipse, and the function's size on it."""
        across, upwards = (half * (ellipse + side * arb(1) / ellipse) / 2 for side in (1, -1))
        box = acb(centre + arb(0, across.abs_upper()), arb(0, upwards.abs_upper()))
        try:
            size = Continuation(spans, {self.name: box}).of(self.body).abs_upper()
        except Undecided:
            return None
        excess = magnitude(size) + 3 - wanted if size > 0 else 0.0
        return max(excess, 0) / (2 * math.log2(ellipse)), ellipse, size


def proper_integral(evaluator: Evaluator, node: Expr, at: Place, bits: int) -> Number:
    """Of a function that is defined and bounded on the whole of a finite range, ends included."""
    body, variable, lower, upper = node.args
    if infinite_sign(lower) or infinite_sign(upper):
        raise OutOfReach
    length = evaluator.value(upper - lower, at)
    share = sym(fresh_name("w", node.free | body.free))
    try:
        body = written_out(evaluator, body, variable.value, at)
        body = substitute(body, {variable.value: lower + (upper - lower) * share})
        integrand = Integrand(evaluator, body, share.value, at, bits)
    except Undefined:
        raise OutOfReach from None  # the range may be empty
    return length * add_up(evaluator, [integrand.stretch(arb(0), arb(1))], bits)
