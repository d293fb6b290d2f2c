"""Tails that oscillate, or that exist only at integers, for integrals and sums alike.

The tail is faded out by a smooth window. What oscillates then cancels almost exactly, and what is left is a
series in the window's length, which is extrapolated. That would also give a value to a divergent tail, so
the size of the lobes is examined first.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import product

from flint import arb, ctx

from symcovert.language.domains import instantiate
from symcovert.language.expr import PI, Expr, call, has_head, rewrite, walk
from symcovert.language.functions import FUNCTIONS, WAVES
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.landmarks import terms
from symcovert.numerics.estimates.pieces import SPARE_BITS, Curve
from symcovert.numerics.estimates.trends import extrapolate, is_closing, lasting_sign
from symcovert.numerics.rigorous.values import (
    MAX_PRECISION,
    OutOfReach,
    Undecided,
    Undefined,
    accuracy,
    ball,
    magnitude,
    precision,
    sign,
    widen,
)

_MAX_WINDOWS = 11
_MAX_RADIANS = 20_000


class _StandIn(Curve):
    """A curve that was made up for the analysis. Where it has no value, the real one may still have one."""

    def __call__(self, x: Rough, bits: int, floor: Rough = 0, ceiling: int = MAX_PRECISION) -> Rough:
        try:
            return super().__call__(x, bits, floor, ceiling)
        except Undefined:
            raise OutOfReach from None


class Tail:
    """A curve as its variable goes to +oo, through integers if `whole`."""

    def __init__(self, curve: Curve, whole: bool):
        self.curve, self.whole = curve, whole
        self.far = arb(2) ** int(min(40 + 3 * curve.scale.fineness, 900))

    def _at(self, expr: Expr, x: Rough, bits: int = 20) -> Rough:
        return self._stand_in(expr)(x, bits)

    def _stand_in(self, expr: Expr) -> Curve:
        return _StandIn(self.curve.evaluator, expr, self.curve.name, self.curve.at)

    @cached_property
    def phases(self) -> dict[Expr, Expr]:
        """The nodes that never stop oscillating, each with its phase."""
        found = {}
        for node in walk(self.curve.body):
            if self.curve.name not in node.free or not node.free <= {self.curve.name, *self.curve.at}:
                continue
            try:
                if (phase := self._phase(node)) and not abs(self._at(phase, self.far)) < 16:
                    found[node] = phase
            except Undecided:
                found[node] = node.args[-1]
        return found

    def _phase(self, node: Expr) -> Expr | None:
        head, last = node.head, node.args[-1] if node.args else node
        if head == "pow" and self.curve.name in last.free and self.whole:
            return PI * last if self._at(node.args[0], self.far, 1) < 0 else None
        wave = FUNCTIONS[head].wave if head in FUNCTIONS else None
        if wave and (not wave.only_below_zero or self._at(last, self.far, 1) < 0):
            return instantiate(wave.phase, node)
        return None

    @cached_property
    def envelope(self) -> Curve:
        """The curve with each wave held at a typical height."""

        def hold(node: Expr) -> Expr:
            if node not in self.phases:
                return node
            if node.head == "pow":
                return call("Abs", node.args[0]) ** node.args[1]
            if not ((wave := FUNCTIONS[node.head].wave) and wave.height):
                raise OutOfReach
            return instantiate(wave.height, node)

        return self._stand_in(rewrite(self.curve.body, hold))

    def _lobe(self, x: Rough, bits: int) -> Rough:
        """Roughly the area of one lobe, or the size of one term."""
        size = abs(self.envelope(x, bits))
        if self.whole:
            return size
        return (
            size
            * x
            / sum(
                abs(self._at(phase, 2 * x, bits) - self._at(phase, x, bits)) for phase in self.phases.values()
            )
        )

    def _reaches_envelope(self) -> bool:
        """Whether the waves do not cancel each other."""
        with precision(int(magnitude(self.far)) + 128):
            places = [self.far + (step if self.whole else step * 0.77) for step in range(6)]
            return any(abs(self.curve(x, 4)) > abs(self.envelope(x, 4)) / 64 for x in places)

    def lobes_last(self) -> bool:
        """Whether the lobes never shrink, so that the tail diverges."""
        lasting = lasting_sign(lambda u, bits: self._lobe(u.exp().mid(), bits), self.curve.scale, False)
        return bool(lasting) and self._reaches_envelope()

    def mean_lasts(self) -> bool:
        """Whether a single wave that keeps its sign, as in sin(x)^2/x, rides on a divergent envelope."""
        if len(self.phases) > 1 or not self._keeps_sign(self.curve.body):
            return False
        lasting = lasting_sign(
            lambda u, bits: self.envelope(x := u.exp().mid(), bits) * x, self.curve.scale, True
        )
        return bool(lasting) and self._reaches_envelope()

    def _keeps_sign(self, node: Expr) -> bool:
        if not any(part in self.phases for part in walk(node)):
            return True
        if node.head in ("mul", "neg", "div"):
            return all(map(self._keeps_sign, node.args))
        even = node.head == "pow" and node.args[1].head == "num" and node.args[1].value in (2, 4, 6)
        return (even or node.head == "Abs") and node.args[0].head in WAVES and node.args[0] in self.phases

    def _slope(self, height: Callable[[Rough, int], Rough], x: Rough) -> float:
        return magnitude(height(2 * x, 20)) - magnitude(height(x, 20))

    def _harmonics(self) -> list[tuple[Expr, int]]:
        """Each phase, and the highest multiple of it that the curve holds."""
        orders: dict[Expr, int] = {}

        def visit(node: Expr, order: int) -> None:
            if node in self.phases:
                orders[self.phases[node]] = orders.get(self.phases[node], 0) + order
            elif node.head == "pow" and node.args[1].head == "num" and node.args[1].value in range(9):
                visit(node.args[0], order * int(node.args[1].value))
            else:
                for index, arg in enumerate(node.args):
                    linear = node.head in ("add", "mul", "neg") or (node.head == "div" and index == 0)
                    visit(arg, order if linear else 1_000)

        visit(self.curve.body, 1)
        if len(orders) == 1 and not self.whole:
            return [(phase, 1) for phase in orders]
        if math.prod(2 * order + 1 for order in orders.values()) > 2_000:
            raise OutOfReach
        return list(orders.items())

    def _window_length(self, start: Fraction, radians: float) -> float:
        """A length over which even the slowest beat between the waves turns through `radians`."""
        harmonics = self._harmonics()
        length = max(float(start), 8.0 if self.whole else 0.0)
        if not all(self._is_steady(phase, length) for phase, _ in harmonics):
            length = max(length, 4 * 2.0 ** min(self.curve.scale.extent, 200))  # a chirp may turn back
        while True:
            with precision(ctx.prec + 2 * int(self.curve.scale.fineness) + 64):
                x = arb(length + float(start))
                rates = [
                    (self._at(p, 1.25 * x, ctx.prec - 16) - self._at(p, x, ctx.prec - 16)) * 4 / x
                    for p, _ in harmonics
                ]
                beats = []
                for multiples in product(*(range(-order, order + 1) for _, order in harmonics)):
                    rate = ball(sum(multiple * rate for multiple, rate in zip(multiples, rates, strict=True)))
                    if self.whole:
                        rate -= 2 * arb.pi() * (rate / (2 * arb.pi()) + 0.5).mid().floor()
                    if sign(rate):
                        beats.append(abs(rate))
            if all(beat * length > radians for beat in beats) and (beats or self.whole):
                return length
            if length > 1e30 or any(abs(rate) * length > _MAX_RADIANS for rate in rates):
                raise OutOfReach
            length *= 1.5

    def _is_steady(self, phase: Expr, x: float) -> bool:
        rates = [(self._at(phase, 2 * at, 40) - self._at(phase, at, 40)) / at for at in (arb(x), self.far)]
        return bool(abs(rates[0] - rates[1]) < abs(rates[1]) / 16)

    def faded(self, samples: Callable[[Rough], list[tuple[Rough, Rough]]], start: Fraction) -> Rough:
        """`samples(end)` gives the places and terms of a sum up to `end`. No landmark lies past `start`."""
        if not self._slope(self._lobe, self.far) < -1 / 64:
            raise OutOfReach
        bits = min(ctx.prec - SPARE_BITS, 120)
        sharpness = math.ceil(math.sqrt(bits * math.log(2)) + 0.5)
        length = self._window_length(start, 2 * sharpness**2)
        values: list[Rough] = []
        best = None
        for _ in range(_MAX_WINDOWS):
            middle, steepness = arb(float(start) + length), arb(sharpness / length)
            weighted = samples(middle + length)
            self.curve.evaluator.spend(8 * len(weighted))
            values.append(sum(term * ((x - middle) * steepness).erfc() for x, term in weighted) / 2)
            noise = 64 * values[-1].rad() + abs(values[-1]) * arb(2) ** -bits
            if len(values) > 1 and values[-1].overlaps(widen(values[-2], noise)):
                return widen(values[-1], noise + abs(values[-1] - values[-2]))
            if is_closing(values) and self._is_settled(length):
                best = extrapolate(values)
                if accuracy(best) > bits * 0.6:
                    break
            length *= 1.5
        if best is None:
            raise OutOfReach
        return best

    def _is_settled(self, x: float) -> bool:
        """Whether the power law at x is the one that holds for ever."""
        return (
            abs(self._slope(self.envelope, arb(math.ceil(x))) - self._slope(self.envelope, self.far)) < 0.25
        )

    def summands(self) -> list["Tail"]:
        """Waves of very different speeds are best faded apart."""
        parts = terms(self.curve.body, self.curve.name)
        apart = sum(has_head(part, WAVES) for part in parts) > 0 and len(parts) > 1
        return [Tail(self.curve.of(part), self.whole) for part in parts] if apart else [self]
