"""Estimates of limits from the right, and evidence that there is none."""

import math
from fractions import Fraction
from itertools import pairwise

from flint import arb, ctx, fmpq

from symcovert.language.expr import Expr, has_head, infinite_sign, substitute
from symcovert.language.functions import PERIODIC
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.oscillation import Tail
from symcovert.numerics.estimates.pieces import SPARE_BITS, Curve
from symcovert.numerics.estimates.trends import extrapolate, is_closing, lasting_sign
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Divergent,
    OutOfReach,
    Undecided,
    Undefined,
    accuracy,
    magnitude,
    precision,
    rational,
    sign,
    widen,
)

_MAX_FINENESS = 300
_FARTHEST = 400  # the last rung that is ever looked at is 2 to this power
_EXACT_RUNG = 1_200  # up to 2 to this power the variable is a rational, which no period can alias


def estimate_limit(evaluator: Evaluator, node: Expr, at: Place) -> Rough:
    """The limit is first rewritten as one at +oo."""
    body, variable, point = node.args
    if variable.value in point.free:
        variable = Expr("sym", (), f"{variable.value}'")
        body = substitute(body, {node.args[1].value: variable})
    if not infinite_sign(point):
        evaluator.value(point, at)
    step = 1 / variable if point.head == "num" and not point.value else point + 1 / variable
    moved = {1: variable, -1: -variable, 0: step}[infinite_sign(point)]
    curve = Curve(evaluator, substitute(body, {variable.value: moved}), variable.value, at)
    if curve.scale.fineness > _MAX_FINENESS:
        raise OutOfReach
    approach = _Approach(node, curve)
    counts = bool(infinite_sign(point)) and any(
        variable.value in part.free for part in _counted_parts(curve.body)
    )
    try:
        cheap = not (counts or curve.nested)
        if cheap and (limit := approach.from_afar()) is not None:
            return limit
    except Undefined as failure:
        if isinstance(failure, Divergent):
            raise
        raise Undefined(node, "its expression is undefined on the way") from None
    try:
        return approach.from_nearby(counts)
    except Undefined:
        raise OutOfReach from None


def _counted_parts(expr: Expr) -> list[Expr]:
    """What must be an integer, so that the limit is that of a sequence, as with (-1)^n/n."""
    own = list(expr.args[2:]) if expr.head in ("Sum", "Product") else []
    if expr.head == "pow" and expr.args[0].head == "neg":
        own = [expr.args[1]]
    return own + [part for arg in expr.args for part in _counted_parts(arg)]


class _Approach:
    def __init__(self, node: Expr, curve: Curve):
        self.node, self.curve = node, curve
        self.bits = ctx.prec - SPARE_BITS
        self.tail = Tail(curve, whole=False)
        self.waves = has_head(curve.body, PERIODIC) and bool(self.tail.phases)

    def _at_rung(self, rung: int, bits: int, floor: Rough = 0) -> Rough:
        """The value at about 2^rung."""
        factor = rational(Fraction(1.3731).limit_denominator(1_009))
        return self.curve(
            factor * fmpq(2) ** rung if rung <= _EXACT_RUNG else (factor * arb((1, rung))).mid(), bits, floor
        )

    def from_afar(self) -> Rough | None:
        """Square the variable again and again. Powers then vanish at once, and logarithms steadily.

        None means that the expression cannot be computed so far out.
        """
        fineness = int(self.curve.scale.fineness)
        bits = self.bits + fineness + 16  # so that the slowest drift that the constants allow is seen
        rung = 16 + 3 * fineness
        values: list[Rough] = []
        with precision(bits + 2 * SPARE_BITS):
            while rung < 2 ** (fineness + 40):
                try:
                    value = self._at_rung(rung, bits + 8, arb(2) ** -(4 * bits + rung) if rung < 2_000 else 0)
                except Undecided:
                    break
                except Undefined:
                    if values or self.waves:
                        raise OutOfReach from None
                    # Values may begin only far out, as those of sqrt(log(x) - 1000) do.
                    self._at_rung(2**_FARTHEST, 1)
                    rung *= 2
                    continue
                size = magnitude(value)
                vanishing = size < -4 * bits or (bool(values) and size < magnitude(values[-1]) - 16)
                if accuracy(value) < bits and not vanishing:
                    break
                values.append(value)
                rung *= 2
                limit = self._settled(values, bits)
                # A limit of zero is followed for as long as it is cheap, since no digit of it is relative.
                shrinking = (
                    limit is not None and limit.contains(0) and accuracy(value) > bits and size > -(2**30)
                )
                if limit is not None and not shrinking and self._lasts(limit, rung, fineness):
                    return limit
            if (limit := self._settled(values, bits)) is not None and self._lasts(limit, rung, fineness):
                return limit
            sizes = [magnitude(value) for value in values[-3:]]
            if len(sizes) == 3 and sizes[2] < min(-bits, 1.5 * sizes[1]) and sizes[1] < 1.5 * sizes[0]:
                limit = arb(
                    0, values[-1].abs_upper()
                )  # it fell like a power for as far as it could be followed
                return limit if self._lasts(limit, rung, fineness) else None
            if is_closing(values) and not self.waves:
                return extrapolate(values[-9:])
        self._refuse_divergence()
        if len(values) > 2:
            raise OutOfReach
        return None

    def _settled(self, values: list[Rough], bits: int) -> Rough | None:
        if len(values) < 3:
            return None
        earlier, later = (abs(after - before) for before, after in pairwise(values[-3:]))
        if later > earlier:
            return None
        if (
            magnitude(earlier) < magnitude(values[-1]) - bits // 2
            and magnitude(later) < magnitude(values[-1]) - bits
        ):
            return widen(values[-1], later + abs(values[-1]) * arb(2) ** -bits)
        sizes = [magnitude(value) for value in values[-3:]]
        if sizes[-1] < -4 * bits and (sizes[2] < sizes[1] - 16 or not sign(values[-1])):
            return arb(0, values[-1].abs_upper() + arb(2) ** -(2**30))
        return None

    def _lasts(self, limit: Rough, rung: int, fineness: int) -> bool:
        """A plateau may end, as that of tanh(1000 - log(x)) does."""
        for farther in (16 * rung, 2 ** (fineness + 16), 2**_FARTHEST):
            try:
                value = self.curve.function(arb((1, max(farther, rung))))
            except (Undecided, Undefined):
                continue
            if not widen(limit, 16 * limit.rad()).overlaps(value):
                return False
        return True

    def _refuse_divergence(self) -> None:
        curve = self.curve
        if self.waves:
            lasts = lasting_sign(lambda u, bits: self.tail.envelope(u.exp().mid(), bits), curve.scale, False)
            if lasts and self._swings():
                raise Divergent(self.node, "it oscillates for ever")
            return

        def rise(u: Rough, bits: int) -> Rough:
            return curve(u.exp().mid(), 2 * bits) - curve((u / 2).exp().mid(), 2 * bits)

        if direction := lasting_sign(rise, curve.scale, weighted=False):
            raise Divergent(self.node, f"it tends to {'oo' if direction > 0 else '-oo'}", direction)

    def _swings(self) -> bool:
        """Whether the spread of values is as wide very far out as it is far out."""
        spreads = []
        for rung in (300, 1_100):
            values = [self._at_rung(rung + step, 20) for step in range(12)]
            if all(abs(after) > abs(before) for before, after in pairwise(values)):
                return False
            spreads.append(max(abs(value - values[0]).mid() for value in values))
        return bool(spreads[0] > 0 and spreads[1] > spreads[0] / 4) and self.curve.scale.fineness < 8

    def from_nearby(self, counts: bool) -> Rough:
        """Extrapolate, where only moderate values can be afforded."""
        scale = self.curve.scale
        first = math.ceil(min(scale.extent, 6) + 2 if counts else scale.extent + 3)
        if self.waves:
            raise OutOfReach
        values, best = [], None
        for rung in range(first, first + 14):
            x = fmpq(2**rung)
            try:
                values.append(self.curve(x, self.bits, ceiling=4 * ctx.prec))
                if counts and len(values) == 3 and self._has_two_branches(x, values):
                    raise OutOfReach
            except Undecided:
                break
            steps = [abs(after - before) for before, after in pairwise(values[-3:])]
            if len(steps) == 2 and max(map(magnitude, steps)) < magnitude(values[-1]) - self.bits + 6:
                return widen(values[-1], sum(steps) + abs(values[-1]) * arb(2) ** -self.bits)
            if is_closing(values):
                best = extrapolate(values[-9:])
                if magnitude(best.rad()) < magnitude(values[-1]) - 0.7 * self.bits:
                    break
        if best is None:
            raise OutOfReach
        return best

    def _has_two_branches(self, x: Rough, values: list[Rough]) -> bool:
        """Whether the odd terms of a sequence stay away from the even ones."""
        gap = abs(self.curve(x + 1, self.bits) - values[-1])
        return bool(gap > 4 * abs(values[-1] - values[-2]))
