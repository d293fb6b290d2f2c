"""Estimates of integrals, and evidence that one diverges."""

import math
from fractions import Fraction

from flint import arb, ctx, fmpq

from symcovert.language.expr import BINDERS, Expr, has_head, infinite_sign, substitute, sym, walk
from symcovert.language.functions import PERIODIC
from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.oscillation import Tail
from symcovert.numerics.estimates.pieces import Anchor, Curve, Piece, cut
from symcovert.numerics.estimates.quadrature import Waves, double_exponential
from symcovert.numerics.estimates.trends import lasting_sign
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Divergent,
    OutOfReach,
    Undecided,
    Undefined,
    magnitude,
    precision,
    rational,
    refined,
    sign,
)


def estimate_integral(evaluator: Evaluator, node: Expr, at: Place) -> Rough:
    body, variable, *ends = node.args
    signs = [infinite_sign(end) for end in ends]
    lower, upper = (None if infinite_sign(end) else anchor_at(evaluator, end, at) for end in ends)
    if lower and upper:
        direction = (
            0 if ends[0] == ends[1] else sign(refined(lambda: upper.value() - lower.value(), 1, ceiling=1024))
        )
    else:
        direction = sign(signs[1] - signs[0]) or None
    if direction is None:
        raise OutOfReach
    if direction == 0:
        return fmpq(0)
    curve = Curve(evaluator, body, variable.value, at)
    try:
        return direction * integrate(node, curve, *((lower, upper)[::direction]))
    except Divergent as divergence:
        divergence.direction *= direction
        raise


def anchor_at(evaluator: Evaluator, end: Expr, at: Place) -> Anchor:
    return Anchor(lambda: evaluator.value(end, at), improvable=not has_head(end, BINDERS))


def exactly(value: Fraction | int) -> Anchor:
    return Anchor(lambda: rational(value))


def integrate(node: Expr, curve: Curve, lower: Anchor | None, upper: Anchor | None) -> Rough:
    """From `lower` up to `upper`. A divergence is blamed on `node`."""
    pieces = cut(curve, lower, upper)
    plain, waving = [], []
    for piece in pieces:
        tail = None if piece.length else _slow_wave(piece)
        if tail:
            waving.append((piece, tail))
        else:
            plain.append(piece)
            for side in (-1, 1):
                refuse_divergence(node, piece, side, alone=len(pieces) == 1)
    total = _over_pieces(plain)
    return total + sum(_waving_integral(node, piece, tail) for piece, tail in waving)


def _over_pieces(pieces: list[Piece]) -> Rough:
    sizes = [max(peak.size + math.log2(peak.width) for peak in piece.peaks) for piece in pieces]
    size = max(sizes, default=-math.inf)
    if size == -math.inf:
        return arb(0, arb(2) ** -(2**30))  # an estimate is never exact
    if abs(size) > 1e14:
        raise OutOfReach
    return sum(double_exponential(piece, size) for piece in pieces)


def is_fading(piece: Piece, side: int) -> bool:
    """Whether the survey ends on a clear decline."""
    rows = piece.survey()[::side]
    if len(rows) < 2:
        return False
    (near, before), (far, after) = rows[-2:]
    return after == -math.inf or (side * near > 0 and after < before - math.log2(far / near) - 0.1)


def refuse_divergence(node: Expr, piece: Piece, side: int, alone: bool) -> None:
    """`alone` says that there is no other piece, which might diverge the other way."""
    curve, end = piece.curve, piece.end(side)
    if is_fading(piece, side) or (end and _is_bounded_near(curve, end)):
        return

    if _waves_at(piece, side):
        return
    if direction := lasting_sign(lambda u, bits: piece.height(side * u, bits), curve.scale, weighted=True):
        place = end or ("oo" if piece.lower else "-oo")
        raise Divergent(
            node,
            f"at {curve.name} = {place}",
            direction * (alone and (piece.whole or is_fading(piece, -side))),
        )


def _waves_at(piece: Piece, side: int) -> bool:
    """Whether a phase grows without bound towards this end."""
    curve = piece.curve
    if piece.end(side) is None:
        return bool(_tail_of(piece).phases)
    if not has_head(curve.body, PERIODIC):
        return False
    near, nearer = (
        piece.locate(side * u)[0] for u in (40 + 2 * curve.scale.fineness, 90 + 4 * curve.scale.fineness)
    )
    try:
        phases = (curve.of(node.args[-1]) for node in walk(curve.body) if node.head in PERIODIC)
        return not all(
            abs(phase(near, 60) - phase(nearer, 60)) < 1
            for phase in phases
            if phase.body.free <= {curve.name, *curve.at}
        )
    except (Undecided, Undefined):
        return True


def _is_bounded_near(curve: Curve, end: Anchor) -> bool:
    with precision(1024):
        centre = end.value()
        margin = arb(2) ** (int(max(end.size, -(2**40))) - 900)
        box = {name: Span.around([value]) for name, value in curve.at.items()}
        try:
            Spans(curve.evaluator, {**box, curve.name: Span.around([centre - margin, centre + margin])}).of(
                curve.body
            )
        except Undecided:
            return False
    return True


def _tail_of(piece: Piece) -> Tail:
    curve = piece.curve
    if not piece.lower:
        curve = curve.of(substitute(curve.body, {curve.name: -sym(curve.name)}))
    return Tail(curve, piece.whole)


def _slow_wave(piece: Piece) -> Tail | None:
    """The tail of an infinite piece, if it has too many waves to be integrated as it is."""
    if not has_head(piece.curve.body, PERIODIC) or not (tail := _tail_of(piece)).phases:
        return None
    rows = piece.survey()
    top = max((size for _, size in rows), default=0)
    last = max((u for u, size in rows if size > top - ctx.prec), default=0)
    if rows and last < rows[-1][0]:
        x = abs(piece.locate(last)[0])
        if all(abs(tail.curve.of(phase)(x, 4)) < 500 for phase in tail.phases.values()):
            return None
    return tail


def _waving_integral(node: Expr, piece: Piece, tail: Tail) -> Rough:
    curve, anchor = tail.curve, piece.lower or piece.upper
    assert anchor
    start = Anchor(lambda: abs(anchor.value()), improvable=not anchor.loose)
    if tail.lobes_last():
        raise Divergent(node, "its oscillations never die down")
    if tail.mean_lasts():
        raise Divergent(node, "its lobes all have one sign, and shrink too slowly")
    envelope = Piece(tail.envelope, start, None)
    narrow = [magnitude(envelope.locate(peak.u)[0]) for peak in envelope.peaks if peak.width < 0.5]
    reach = max([start.size, -curve.scale.extent, *narrow])
    if abs(reach) > 200:
        raise OutOfReach
    join = Fraction(2 ** (reach + 1))
    total = integrate(node, curve, start, exactly(join))
    try:
        for part in tail.summands():
            if part.phases:
                total += part.faded(Waves(part.curve, arb(rational(join))).up_to, join)
            else:
                total += integrate(node, part.curve, exactly(join), None)
    except Divergent:
        raise OutOfReach from None  # the parts may diverge where their sum does not
    return total
