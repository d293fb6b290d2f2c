"""Improper integrals: the range is cut at its singular points, and each end is bounded by its expansion."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from flint import arb, ctx, fmpq

from symcovert.language.expr import ONE, ZERO, Expr, fresh_name, infinite_sign, substitute, sym
from symcovert.numerics.rigorous.asymptotics.constants import Constant
from symcovert.numerics.rigorous.asymptotics.tails import Endless
from symcovert.numerics.rigorous.boxes import Spans
from symcovert.numerics.rigorous.certified.cuts import Cut, cut_within, evident_cuts
from symcovert.numerics.rigorous.certified.far_ends import FIRST_START, End
from symcovert.numerics.rigorous.certified.quadrature import Integrand, written_out
from symcovert.numerics.rigorous.certified.refinement import Part, add_up
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import (
    Divergent,
    Number,
    OutOfReach,
    Undecided,
    Undefined,
    ball,
    briefly,
    magnitude,
    sign,
)

_MAX_CUTS = 24
_SINGULAR_BITS = 30  # a stretch this narrow that still has no bound is searched for a singular point


class _NewCut(Exception):
    def __init__(self, cut: Cut):
        super().__init__()
        self.cut = cut


def enclose_integral(evaluator: Evaluator, guide: Guide, node: Expr, at: Place, bits: int) -> Number:
    """Raises Undefined, or Divergent, only where that is sure."""
    ends = node.args[2:]
    lower, upper = (None if infinite_sign(end) else Cut(evaluator.value(end, at), end) for end in ends)
    if lower and upper:
        length = Constant(0) if ends[0] == ends[1] else Constant(upper.value - lower.value, ends[1] - ends[0])
        direction = sign(length.value)
    else:
        direction = sign(infinite_sign(ends[1]) - infinite_sign(ends[0])) or None
    if direction is None:
        raise Undecided
    if direction == 0:
        return fmpq(0)
    return direction * _Range(evaluator, guide, node, at, bits, *(lower, upper)[::direction]).total()


class _Range:
    """Between two `ends`, in rising order, where None is infinite."""

    def __init__(
        self, evaluator: Evaluator, guide: Guide, node: Expr, at: Place, bits: int, *ends: Cut | None
    ):
        self.evaluator, self.node, self.at, self.bits = evaluator, node, dict(at), bits
        self.guide, (self.lower, self.upper) = guide, ends
        self.name = node.args[1].value
        self.body = written_out(evaluator, node.args[0], self.name, at)
        self.cuts: list[Cut] = []

    def total(self) -> Number:
        for cut in evident_cuts(self.evaluator, self.guide, self.body, self.name, self.at):
            self._add(cut)
        if not (self.lower or self.upper or self.cuts):
            self._add(Cut(fmpq(0), ZERO))
        while len(self.cuts) <= _MAX_CUTS:
            try:
                return add_up(self.evaluator, self._parts(), self.bits)
            except _NewCut as found:
                if not self._add(found.cut):
                    break
        raise OutOfReach

    def _add(self, cut: Cut) -> bool:
        """Only where it is surely inside, and apart from the others."""
        inside = (not self.lower or self.lower.value < cut.value) and (
            not self.upper or cut.value < self.upper.value
        )
        if not inside or not all(cut.value < each.value or each.value < cut.value for each in self.cuts):
            return False
        if cut.formula is None:
            cut = cut._replace(formula=self.fresh_symbol("root"))
            self.at[str(cut.formula)] = cut.value
        self.cuts.insert(sum(each.value < cut.value for each in self.cuts), cut)
        return True

    def fresh_symbol(self, stem: str) -> Expr:
        return sym(fresh_name(stem, self.body.free | self.node.free | self.at.keys()))

    def _parts(self) -> Iterator[Part]:
        for left, right in pairwise([self.lower, *self.cuts, self.upper]):
            if left and right and left.formula and right.formula:
                half = (right.formula - left.formula) / 2
                yield _Leg(self, left, 1, half).near_end()
                yield _Leg(self, right, -1, half).near_end()
            elif start := left or right:
                leg = _Leg(self, start, 1 if left else -1, ONE)
                yield from (leg.near_end(), leg.stretch(arb(1), arb(FIRST_START)), leg.far_end())


class _Leg(Integrand):
    """The integrand at x = cut + side*step*w, times step. The range of w is 0 to 1, or 0 to infinity."""

    def __init__(self, whole: _Range, cut: Cut, side: int, step: Expr):
        assert cut.formula
        self.whole, self.cut, self.side = whole, cut, side
        w = whole.fresh_symbol("w")
        offset = w if step == ONE else step * w
        offset = offset if side > 0 else -offset
        self.x = offset if cut.formula == ZERO else cut.formula + offset
        body = substitute(whole.body, {whole.name: self.x})
        super().__init__(whole.evaluator, Expr("mul", (step, body)), w.value, whole.at, whole.bits)

    def _x_at(self, w: Number) -> Number:
        return ball(self.evaluator.value(self.x, {**self.at, self.name: w}))

    def on_unbounded(self, spans: Spans, low: Number, high: Number) -> None:
        whole = self.whole
        if spans.undefined_part(self.body):
            place = briefly(self._x_at((low + high) / 2))
            raise Undefined(whole.node, f"its integrand has no value around {whole.name} = {place}")
        narrowness = magnitude(high) - magnitude(high - low)
        if narrowness > _SINGULAR_BITS:
            around = self._x_at(low + (high - low) * arb(0.5, 2))
            if cut := cut_within(self.evaluator, whole.guide, whole.body, whole.name, whole.at, ball(around)):
                raise _NewCut(cut)

    def near_end(self) -> Part:
        if self.is_analytic_at(arb(0), arb(2) ** (-ctx.prec // 2)):
            return self.stretch(arb(0), arb(1))
        w = sym(self.name)
        inverted = partial(substitute, values={self.name: 1 / w})
        vanishing = [self.cut.vanishing] if self.cut.vanishing else []
        vanishing = [inverted(substitute(part, {self.whole.name: self.x})) for part in vanishing]
        end = End(self.evaluator, inverted(self.body) / w**2, self.name, self.at, False, vanishing)
        start = arb(FIRST_START)
        return Part(None, lambda _: [self.stretch(1 / start, arb(1)), self._beyond(end, start, near=True)])

    def far_end(self) -> Part:
        end = End(self.evaluator, self.body, self.name, self.at, whole=False)
        return self._beyond(end, arb(FIRST_START), near=False)

    def _beyond(self, end: End, start: Number, near: bool) -> Part:
        """Where w, or for the near end 1/w, is past `start`."""
        node, name = self.whole.node, self.whole.name
        place = briefly(self.cut.value) if near else "oo" if self.side > 0 else "-oo"
        try:
            value = end.total_from(start)
        except Endless as endless:
            raise Divergent(
                node, f"at {name} = {place}" if endless.direction else "it never stops swinging"
            ) from None
        except Undefined:
            raise Undefined(node, f"its integrand has no value near {name} = {place}") from None
        if near and (height := self.bound(self.over(arb(0), 1 / start))) is not None:
            value = min((x for x in (value, height / start) if x is not None), key=lambda x: ball(x).rad())

        def refine(tolerance: Number) -> list[Part]:
            later = end.next_start(start, value is not None)
            between = self.stretch(1 / later, 1 / start) if near else self.stretch(start, later)
            return [between, self._beyond(end, later, near)]

        return Part(value, refine, is_end=True)
