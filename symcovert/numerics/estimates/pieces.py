"""A range of integration, cut at its landmarks and stretched so that no scale is missed.

Each piece is the image of the whole real line: the coordinate u is the logarithm of the distance to the
nearer end. So an end singularity becomes a tail, and a feature at 1e-30 is as wide as one at 1.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symcovert.language.expr import BINDERS, Expr, has_head
from symcovert.language.functions import PERIODIC
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.landmarks import Scale, inner_terms, markers, scale_of, terms
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    MAX_PRECISION,
    OutOfReach,
    Undecided,
    Undefined,
    accuracy,
    ball,
    magnitude,
    precision,
    refined,
    sign,
)
from symcovert.numerics.toolbox.roots import Sample, narrow_to_root, sign_changes

SPARE_BITS = 24  # an estimate aims at this many bits fewer than the working precision

_MAX_OFFSET_BITS = 3_000
_MAX_PIECES = 80
_SURVEY_BITS = 48


class Anchor:
    """A finite end of a piece, known to whatever precision is asked."""

    def __init__(self, compute: Callable[[], Rough], improvable: bool = True):
        self._compute, self._bits = compute, ctx.prec
        self._value = refined(compute, ctx.prec - SPARE_BITS) if improvable else compute()
        self._improvable = improvable and type(self._value) is not fmpq
        self.size = magnitude(self._value)
        self.loose = not improvable or (
            sign(self._value) is not None and accuracy(self._value) < ctx.prec - SPARE_BITS
        )

    def value(self) -> Rough:
        if self._improvable and self._bits < ctx.prec:
            self._bits = max(ctx.prec, 2 * self._bits)
            with precision(self._bits):
                self._value = refined(self._compute, self._bits - 16, ceiling=2 * self._bits)
        return self._value

    def plus(self, offset: Rough) -> Rough:
        """An exact point, however small the offset. Only a loose anchor passes its radius on."""
        if self.loose:
            return self._value + offset
        if self.size == -math.inf:
            return offset.mid()
        lost = int(max(0, self.size - magnitude(offset)))
        if lost > _MAX_OFFSET_BITS:
            raise OutOfReach
        with precision(ctx.prec + lost):
            return (self.value() + offset).mid()

    def __str__(self) -> str:
        value = self._value
        return str(value) if isinstance(value, fmpq) else value.str(6, radius=False)


class Curve:
    """The body of a binder as a function of its variable."""

    def __init__(self, evaluator: Evaluator, body: Expr, name: str, at: Place):
        self.evaluator, self.body, self.name, self.at = evaluator, body, name, at
        self.function = evaluator.along(body, name, at)
        self.nested = has_head(body, BINDERS - {"Derivative", "Sum", "Product"})

    def of(self, expr: Expr) -> Curve:
        return self if expr == self.body else Curve(self.evaluator, expr, self.name, self.at)

    @cached_property
    def scale(self) -> Scale:
        return scale_of(self.evaluator, self.body, self.name, self.at)

    def __call__(self, x: Rough, bits: int, floor: Rough = 0, ceiling: int = MAX_PRECISION) -> Rough:
        bits = max(
            bits - 8 * self.nested, min(bits, 4)
        )  # an inner estimate aims no higher than the outer one
        try:
            value = ball(self.function(x))
            if value.rel_accuracy_bits() >= bits or value.rad() <= floor:
                return value
        except OutOfReach:
            raise
        except Undecided:
            pass
        ceiling = min(ceiling, 3 * ctx.prec) if self.nested else ceiling
        return ball(refined(lambda: self.function(x), bits, floor, ceiling))


class Peak(NamedTuple):
    u: float
    width: float
    size: float  # log2 of the height


class Piece:
    """A range with no known landmark inside. An infinite end is None, and u = oo is that end."""

    def __init__(self, curve: Curve, lower: Anchor | None, upper: Anchor | None, whole: bool = False):
        self.curve, self.lower, self.upper = curve, lower, upper
        self.whole = whole  # whether the points are rounded to integers
        self.length: Rough = None
        if lower and upper:
            with precision(ctx.prec + 64):
                self.length = ball(refined(lambda: upper.value() - lower.value(), ctx.prec - 16))
            if not self.length > 0:
                raise Undecided
        self._sizes: dict[tuple[Expr, float], float | None] = {}

    def end(self, side: int) -> Anchor | None:
        """The end at u = side*oo."""
        if self.lower:
            return self.upper if side > 0 else self.lower
        return None if side > 0 else self.upper

    def locate(self, u: Rough) -> tuple[Rough, Rough]:
        """The point, and its derivative in u."""
        self.curve.evaluator.spend(12)
        with precision(ctx.prec + 32):
            if self.lower and self.upper:
                fall = (-abs(arb(u))).exp()
                offset = self.length * fall / (1 + fall)
                point = self.lower.plus(offset) if u < 0 else self.upper.plus(-offset)
                return point, offset / (1 + fall)
            offset = arb(u).exp()
            anchor = self.lower or self.upper
            assert anchor
            point = anchor.plus(offset if self.lower else -offset)
            return (point.floor().mid(), offset.max(1)) if self.whole else (point, offset)

    def height(self, u: Rough, bits: int, floor: Rough = 0, curve: Curve | None = None) -> Rough:
        """The integrand in the coordinate u."""
        x, slope = self.locate(u)
        return (curve or self.curve)(x, bits, floor / slope.mid()) * slope

    @cached_property
    def grid(self) -> list[float]:
        """Coordinates for a survey, from the middle outwards."""
        reach = min(24 + 2 * self.curve.scale.fineness, 1e6)
        steps = [0.7, 1.5]
        while steps[-1] < reach:
            steps.append(steps[-1] * (1.7 if self.curve.nested or steps[-1] < 64 else 2.5))
        return [0.1, *(side * step for step in steps for side in ((1,) if self.whole else (1, -1)))]

    def roots(self, marker: Expr) -> list[Anchor]:
        curve = self.curve.of(marker)
        grid = self.grid + [-0.1] * self.whole
        if has_head(marker, PERIODIC):
            if not self.length:
                return []
            grid = grid + [math.log((step + 0.3) / (47.7 - step)) for step in range(48)]

        def sample(u: float) -> Sample | None:
            try:
                x = self.locate(u)[0].mid()
                value = curve(x, 12, ceiling=512)
            except (Undecided, Undefined):
                return None
            return Sample(u, x, value.mid()) if sign(value) else None

        brackets = sign_changes(sample, sorted(grid))
        return [_root_anchor(curve, *bracket) for bracket in (brackets if self.lower else brackets[::-1])]

    def size(self, curve: Curve, u: float, top: float = -math.inf) -> float | None:
        """log2 of the height of a curve, or a bound on it that is far below `top`, or None."""
        key = curve.body, u
        if key not in self._sizes:
            with precision(_SURVEY_BITS if curve.nested else ctx.prec):
                self._sizes[key] = self._measure(curve, u, top)
        return self._sizes[key]

    def _measure(self, curve: Curve, u: float, top: float) -> float | None:
        try:
            x, slope = self.locate(u)
            stretch = magnitude(slope)
            floor = arb(2) ** int(top - stretch - ctx.prec) if abs(top) < 1e15 else 0
            places = [x, x + 1] if self.whole else [x]  # every other term may vanish
            values = [curve(place, 4, floor, ceiling=1024) for place in places]
        except Undecided:
            return None
        except Undefined:
            if self.whole or (curve is self.curve and self._undefined_around(u)):
                raise
            return None
        size = max(map(magnitude, values)) + stretch
        return size if size < top or any(sign(value) is not None for value in values) else None

    def _undefined_around(self, u: float) -> bool:
        """An integrand may lack a value at single points, but not on a stretch."""
        for shift in (-1.3e-9, 0.7e-9, 1.1e-12):
            try:
                self.height(arb(u) + shift, 1)
            except Undefined:
                continue
            except Undecided:
                pass
            return False
        return True

    def survey(self, curve: Curve | None = None) -> list[tuple[float, float]]:
        """Pairs of u and size, by rising u."""
        top, found = -math.inf, []
        for u in self.grid:
            if (size := self.size(curve or self.curve, u, top)) is not None:
                top = max(top, size)
                found.append((u, size))
        return sorted(found)

    @cached_property
    def peaks(self) -> list[Peak]:
        """The peaks that matter, highest first. Each summand is surveyed too, since one can hide another."""
        body = self.curve.body
        found: list[Peak] = []
        summands = [body, *terms(body, self.curve.name)]
        for part in dict.fromkeys([*summands, *inner_terms(body, self.curve.name)]):
            try:
                peaks = self._peaks_of(self.curve.of(part))
            except Undefined:
                if part is body:
                    raise
                continue
            if part not in summands:
                peaks = [peak for peak in peaks if peak.width < 0.5]
            found += [
                p._replace(size=size) for p in peaks if (size := self.size(self.curve, p.u)) is not None
            ]
        found += [Peak(u, 1.0, size) for u, size in self.survey() if not found]
        if not found:
            raise OutOfReach
        found.sort(key=lambda peak: -peak.size)
        kept = found[:1]
        for peak in found[1:]:
            covered = any(abs(peak.u - k.u) < 8 * k.width and k.width < 4 * peak.width for k in kept)
            if not covered and peak.size > found[0].size - ctx.prec:
                kept.append(peak)
        return kept

    def _peaks_of(self, curve: Curve) -> list[Peak]:
        rows = self.survey(curve)
        summits = [
            (before, here, after)
            for before, here, after in zip(rows, rows[1:], rows[2:], strict=False)
            if before[1] < here[1] >= after[1] and here[1] > min(before[1], after[1]) + 1e-3
        ]
        summits.sort(key=lambda summit: -summit[1][1])
        peaks = [
            self._climb(curve, *summit) for summit in summits[: 1 if has_head(curve.body, PERIODIC) else 4]
        ]
        if (
            rows
            and curve is self.curve
            and (best := max(rows, key=lambda row: row[1])) in (rows[0], rows[-1])
        ):
            peaks.append(Peak(best[0], max(1.0, abs(best[0]) / 4), best[1]))
        return peaks

    def _climb(self, curve: Curve, *bracket: tuple[float, float]) -> Peak:
        """Close in on a peak until its neighbours are nearly as high."""
        left, top, right = bracket
        for _ in range(200):
            steep = [row for row in (left, right) if row[1] < top[1] - 4]
            span = right[0] - left[0]
            if not steep or (self.whole and span * math.exp(min(top[0], 700)) < 3):
                return Peak(top[0], min(span / 2, max(1.0, abs(top[0]) / 4)), top[1])
            far = max((left, right), key=lambda row: abs(row[0] - top[0]))
            u = (far[0] + top[0]) / 2
            if span < 1e-14 * abs(u):
                break
            size = self.size(curve, u, top[1])
            rows = sorted([left, top, right, (u, -math.inf if size is None else size)])
            left, top, right = rows[:3] if rows[1][1] >= rows[2][1] else rows[1:]
        if top[1] < max(size for _, size in self.survey(curve)) - 1e6:
            return Peak(top[0], 1.0, top[1])  # a step between loose bounds, far below what matters
        raise OutOfReach


def _root_anchor(curve: Curve, low: Rough, high: Rough) -> Anchor:
    bracket = [low, high]

    def root() -> Rough:
        try:
            ends = narrow_to_root(curve.function, *bracket)
        except Undefined:
            raise OutOfReach from None
        if magnitude(ends[1] - ends[0]) > -math.inf:
            bracket[:] = ends
        return ends[0] if type(ends[0]) is fmpq else ends[0] * (1 + arb(0, arb(2) ** (8 - ctx.prec)))

    return Anchor(root)


def cut(curve: Curve, lower: Anchor | None, upper: Anchor | None) -> list[Piece]:
    """The pieces from `lower` up to `upper`, in order."""
    straddles = (lower is None or lower.value() < 0) and (upper is None or upper.value() > 0)
    ends = [lower, Anchor(fmpq), upper] if straddles else [lower, upper]
    pieces = [Piece(curve, *pair) for pair in pairwise(ends)]
    for marker in markers(curve.body, curve.name):
        if marker.head == "sym":
            continue
        pending, pieces = pieces[::-1], []
        while pending:
            piece = pending.pop()
            if roots := piece.roots(marker):
                pending += [Piece(curve, *pair) for pair in pairwise([piece.lower, *roots, piece.upper])][
                    ::-1
                ]
            else:
                pieces.append(piece)
            if len(pieces) + len(pending) > _MAX_PIECES:
                raise OutOfReach
    return pieces
