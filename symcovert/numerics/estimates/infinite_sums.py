"""Estimates of infinite sums and products, and evidence that a sum diverges."""

import math
from fractions import Fraction
from itertools import pairwise

from flint import arb, ctx, fmpq

from symcovert.language.expr import Expr, call, infinite_sign, substitute
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.integrals import exactly, integrate, is_fading, refuse_divergence
from symcovert.numerics.estimates.landmarks import markers
from symcovert.numerics.estimates.oscillation import Tail
from symcovert.numerics.estimates.pieces import SPARE_BITS, Curve, Piece
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Divergent,
    OutOfReach,
    Undecided,
    Undefined,
    ball,
    magnitude,
    precision,
    widen,
)

_MAX_TERMS = 30_000
_FEW_TERMS = 1_500


def estimate_series(
    evaluator: Evaluator, node: Expr, at: Place, first: int | None, last: int | None
) -> Rough:
    body, variable, lower, upper = node.args
    if infinite_sign(lower) == 1 or infinite_sign(upper) == -1:
        raise OutOfReach
    if node.head == "Product":
        try:
            logs = Expr("Sum", (call("log", body), variable, lower, upper))
            return ball(estimate_series(evaluator, logs, at, first, last)).exp()
        except Undefined:
            raise OutOfReach from None
    name = variable.value
    halves = []
    if last is None:
        halves.append((body, first or 0))
    if first is None:
        halves.append((substitute(body, {name: -variable}), 1 if last is None else -last))
    try:
        return sum(_Series(node, Curve(evaluator, term, name, at), start).total() for term, start in halves)
    except Divergent as divergence:
        divergence.direction *= len(halves) == 1
        raise


class _Series:
    """The sum of a curve over the integers from `first` on."""

    def __init__(self, node: Expr, curve: Curve, first: int):
        self.node, self.curve = node, curve
        self.first, self.start = first, max(first, 1)  # the survey begins at `start`
        self.bits = ctx.prec - SPARE_BITS
        self.piece = Piece(curve, exactly(self.start - 1), None, whole=True)
        self.terms: list[Rough] = []

    def _term(self, index: int) -> Rough:
        while len(self.terms) <= index - self.first:
            if len(self.terms) > _MAX_TERMS:
                raise OutOfReach
            self.terms.append(self.curve(fmpq(self.first + len(self.terms)), self.bits, ceiling=4 * ctx.prec))
        return self.terms[index - self.first]

    def _before(self, index: int) -> Rough:
        self._term(index)
        return sum(self.terms[: index - self.first], arb(0))

    def _index_at(self, u: float) -> int:
        return self.start + math.ceil(math.exp(min(u, 60)))

    def total(self) -> Rough:
        self._term(self.start + 3)
        tail = Tail(self.curve, whole=True)
        if not (rows := self.piece.survey()):
            raise OutOfReach
        if not is_fading(self.piece, 1):
            if not tail.phases:
                refuse_divergence(self.node, self.piece, 1, alone=True)
            elif rows[-1][1] > -math.inf and tail.lobes_last():
                raise Divergent(self.node, "its terms do not tend to 0")
        quiet = self._past_the_landmarks(tail)
        top = max(peak.size for peak in self.piece.peaks)
        mattering = max(
            [u for u, size in rows if size > top - self.bits - 8] + [p.u for p in self.piece.peaks]
        )
        dies = mattering < rows[-1][0] or top == -math.inf
        if dies and self._index_at(mattering) < max(_FEW_TERMS, quiet):
            return self._directly(max(quiet, self._index_at(mattering)))
        if not tail.phases:
            try:
                return self._with_integral(quiet)
            except (Undecided, Undefined):
                pass  # the terms may exist only at integers
        if dies and self._index_at(mattering) < _MAX_TERMS / 4:
            return self._directly(max(quiet, self._index_at(mattering)))
        return tail.faded(self._samples, Fraction(quiet))

    def _past_the_landmarks(self, tail: Tail) -> int:
        """An index beyond which the terms have no pole, kink or narrow peak."""
        places = [self.start]
        real = Piece(self.curve, exactly(self.start), None)
        for marker in markers(self.curve.body, self.curve.name):
            if marker.head != "sym":
                places += [math.ceil(2 ** min(root.size, 90)) + 2 for root in real.roots(marker)]
        for peak in self.piece.peaks:
            # A waving curve has narrow lobes everywhere, and a wide peak is summed well by its integral.
            narrow = peak.width < 0.5 if tail.phases else peak.width * math.exp(min(peak.u, 60)) < 12
            if narrow and (not tail.phases or self._envelope_peaks_near(tail, peak.u)):
                places.append(self._index_at(peak.u + min(3 * peak.width, 1)))
        if max(places) - self.first > _MAX_TERMS:
            raise OutOfReach
        return max(places)

    def _envelope_peaks_near(self, tail: Tail, u: float) -> bool:
        try:
            peaks = Piece(tail.envelope, self.piece.lower, None, whole=True).peaks
        except OutOfReach:
            return True
        return any(peak.width < 0.5 and abs(peak.u - u) < 2 for peak in peaks)

    def _directly(self, index: int) -> Rough:
        """Add terms until a whole run of them is negligible."""
        total, tolerance = self._before(index), arb(2) ** -self.bits
        while True:
            run = [self._term(index + step) for step in range(6 + (index - self.start) // 8)]
            index, total = index + len(run), total + sum(run)
            rest = 64 * sum(term.abs_upper() for term in run)
            if rest <= (tolerance * total.abs_upper()).max(total.rad()).mid():
                return widen(total, rest + arb(2) ** -(2**30))

    def _with_integral(self, quiet: int) -> Rough:
        """Gregory's formula: a smooth tail is its integral, corrected by differences of its first terms."""
        index = quiet + self.bits + 20
        area = integrate(self.node, self.curve, exactly(index), None)
        total = self._before(index) + area
        order = min(self.bits // 2 + 8, 200)
        with precision(ctx.prec + order):  # each difference may cost a bit
            differences = [self.curve(fmpq(index + step), self.bits + order) for step in range(order)]
        corrections: list[Rough] = []
        for coefficient in _gregory_coefficients(order):
            corrections.append(coefficient * differences[0])
            if (
                len(corrections) > 3
                and magnitude(abs(corrections[-1]) + abs(corrections[-2])) < magnitude(total) - self.bits - 8
            ):
                break
            differences = [after - before for before, after in pairwise(differences)]
        return widen(total + sum(corrections), 16 * sum(map(abs, corrections[-2:])))

    def _samples(self, end: Rough) -> list[tuple[Rough, Rough]]:
        if end - self.first > _MAX_TERMS:
            raise OutOfReach
        return [(index, self._term(index)) for index in range(self.first, math.ceil(float(end)))]


def _gregory_coefficients(count: int) -> list[Rough]:
    """The Taylor coefficients of t/log(1 + t), from that of t on."""
    while len(_GREGORY) <= count:
        _GREGORY.append(sum(fmpq((-1) ** (k + 1), k + 1) * _GREGORY[-k] for k in range(1, len(_GREGORY) + 1)))
    return _GREGORY[1 : count + 1]


_GREGORY: list[Rough] = [fmpq(1)]
