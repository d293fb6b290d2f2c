"""Estimates of the integral over one piece, each widened by its estimated error."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import count, pairwise

from flint import arb, arb_mat, ctx

from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.pieces import SPARE_BITS, Curve, Peak, Piece
from symcovert.numerics.rigorous.values import OutOfReach, legendre_rule, widen

_Change = Callable[[Rough], tuple[Rough, Rough]]  # from t to u and du/dt

_MAX_LEVEL = 11


class _Integrand:
    """A piece's height, computed no more finely than the whole integral, of log2 `size`, needs."""

    def __init__(self, piece: Piece, size: float):
        self.piece, self.bits = piece, ctx.prec - SPARE_BITS
        self.tolerance = arb(2) ** (math.floor(size) - self.bits)
        mattering = [u for u, height in piece.survey() if height > size - self.bits - 8]
        mattering += [peak.u for peak in piece.peaks if peak.size > size - self.bits - 8] or [
            piece.peaks[0].u
        ]
        self.core = min(mattering), max(mattering)

    def __call__(self, u: Rough, weight: Rough) -> Rough:
        return self.piece.height(u, self.bits + 2, self.tolerance / (16 * abs(weight.mid()))) * weight

    def is_spent(self, u: Rough, contribution: Rough) -> bool:
        return not self.core[0] < u < self.core[1] and contribution.abs_upper() < self.tolerance / 16


def double_exponential(piece: Piece, size: float) -> Rough:
    """The trapezoidal rule, after a change of variable under which both tails fall double exponentially."""
    integrand = _Integrand(piece, size)
    peaks = sorted(piece.peaks)
    if len(peaks) == 1:
        changes = [_around(peaks[0])]
    else:
        changes = [
            _outwards(peaks[0], -1),
            *(_between(*pair) for pair in pairwise(peaks)),
            _outwards(peaks[-1], 1),
        ]
    return sum(_trapezoid(integrand, change) for change in changes)


def _around(peak: Peak) -> _Change:
    def change(t: Rough) -> tuple[Rough, Rough]:
        sinh, cosh = t.sinh_cosh()
        return peak.u + peak.width * sinh, peak.width * cosh

    return change


def _outwards(peak: Peak, side: int) -> _Change:
    def change(t: Rough) -> tuple[Rough, Rough]:
        fall = (-t).exp()
        distance = peak.width * (t - fall).exp()
        return peak.u + side * distance, distance * (1 + fall)

    return change


def _between(first: Peak, second: Peak) -> _Change:
    half = (arb(second.u) - first.u) / 2

    def change(t: Rough) -> tuple[Rough, Rough]:
        sinh, cosh = t.sinh_cosh()
        return first.u + half * (1 + sinh.tanh()), half * cosh / sinh.cosh() ** 2

    return change


def _trapezoid(integrand: _Integrand, change: _Change) -> Rough:
    def term(t: float) -> tuple[Rough, bool]:
        u, weight = change(arb(t))
        value = integrand(u.mid(), weight)
        pinched = weight < arb(2) ** -(integrand.bits + 48)
        return value, integrand.is_spent(u, value) or (pinched and value.abs_upper() < integrand.tolerance)

    total, reach = term(0)[0], []
    for side in (-1, 1):
        quiet = 0
        for index in count(1):
            value, spent = term(side * index / 2)
            total += value
            quiet = quiet + 1 if spent else 0
            if quiet == 2:
                break
            if index > 2 * integrand.bits + 80:
                raise OutOfReach
        reach.append(side * (index - 1))
    estimate, previous_change = total / 2, None
    for level in range(2, _MAX_LEVEL + 1):
        steps = 2 ** (level - 1)
        total += sum(term(index / 2**level)[0] for index in range(reach[0] * steps + 1, reach[1] * steps, 2))
        estimate, before = total / 2**level, estimate
        error = difference = abs(estimate.mid() - before.mid())
        if previous_change is not None:
            # Once the rule has caught on, each halving doubles the digits.
            if 256 * difference < previous_change:
                error = difference * (difference / previous_change).sqrt()
            if error < integrand.tolerance + 4 * estimate.rad():
                return widen(estimate, error + integrand.tolerance)
        earlier, previous_change = previous_change, difference
    return widen(estimate, 8 * (difference + earlier) + integrand.tolerance)


@lru_cache(maxsize=32)
def _legendre_rows(order: int, bits: int) -> Rough:
    """From weighted values to two middle Legendre coefficients and the last two."""
    degrees = (order // 2 - 1, order // 2, order - 2, order - 1)
    return arb_mat(
        [[(2 * n + 1) * x.legendre_p(n).mid() for x, _ in legendre_rule(order, bits)] for n in degrees]
    )


def gauss_error(weighted: list[Rough]) -> Rough:
    """The error of the sum of these weighted values at Gauss nodes, from how fast their coefficients fall.

    A rule of order n errs by about the coefficient of degree 2n. This extrapolates only half as far.
    """
    sizes = (_legendre_rows(len(weighted), ctx.prec) * arb_mat([[value] for value in weighted])).entries()
    middle, last = (sizes[i].abs_upper() + sizes[i + 1].abs_upper() for i in (0, 2))
    if not sizes[2].abs_lower() + sizes[3].abs_lower() > 0:
        return arb(0)  # it is lost in the radii, which the sum carries anyway
    return (last * last / middle if 64 * last < middle else last).mid()


class Waves:
    """Weighted samples of a waving curve from `start` on, on Gauss panels that follow its pace."""

    def __init__(self, curve: Curve, start: Rough):
        self.curve, self.edge, self.width = curve, start, start / 4
        self.bits = ctx.prec - SPARE_BITS
        self.rule = legendre_rule(max(16, self.bits // 2), ctx.prec)
        self.samples: list[tuple[Rough, Rough]] = []
        self.area = arb(0)

    def up_to(self, end: Rough) -> list[tuple[Rough, Rough]]:
        while self.edge < end:
            half = self.width.mid() / 2
            if half < self.edge * 2.0**-24:
                raise OutOfReach
            floor = self.area * 2.0 ** -min(self.bits + 8, 1_000)
            places = [(self.edge + half * (1 + node)).mid() for node, _ in self.rule]
            self.curve.evaluator.spend(6 * len(places))
            values = [
                self.curve(x, self.bits, floor / half) * half * w
                for x, (_, w) in zip(places, self.rule, strict=True)
            ]
            error, area = gauss_error(values), sum((value.abs_upper() for value in values), self.area).mid()
            if error > area * arb(2) ** -(self.bits + 2):
                self.width *= 0.6
                continue
            self.samples += zip(places, [widen(values[0], error), *values[1:]], strict=True)
            self.edge, self.area = self.edge + 2 * half, area
            self.width = min((self.width * 1.08).mid(), (self.edge / 2).mid())
        return [sample for sample in self.samples if sample[0] < end]
