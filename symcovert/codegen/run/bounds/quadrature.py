"""Splits the range of an integral into panels, until the error on each is shown not to matter."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from symcovert.codegen.run.bounds.body import Place
from symcovert.codegen.run.bounds.discs import Disc, Discs
from symcovert.codegen.run.bounds.envelopes import Envelopes, seen_from
from symcovert.codegen.run.bounds.intervals import Interval, Intervals
from symcovert.language.expr import ZERO, Expr, infinite_sign
from symcovert.numerics.rigorous.values import legendre_rule, precision

_NODES = 20
# A disc of twice a panel's half-width holds the Bernstein ellipse of this size. The error is then at most the
# factor below, times the width and the body's size on the disc (Trefethen, Approximation Theory and
# Approximation Practice, theorem 19.3).
_ELLIPSE = 2 + 3**0.5
_GAUSS_ERROR = 32 / 15 * _ELLIPSE ** (2 - 2 * _NODES) / (_ELLIPSE**2 - 1)
_SHARE = 2e-17  # of the whole, what one panel's error may be
_UNDERFLOW = 1e-306
_MAX_PANELS = 3000  # looked at, for one point
_MAX_ROUNDS = 120


class _Panels(NamedTuple):
    """`owner` is the point. A panel is split by its distance from its anchor, which is 0 or an end."""

    owner: Any
    anchor: Any
    low: Any
    high: Any

    def among(self, chosen: Any) -> "_Panels":
        return _Panels(*(column[chosen] for column in self))

    def middles(self) -> Any:
        """Halfway, on a logarithmic scale where the distance varies much. Towards its ends, steps grow."""
        near, far = np.sort(abs(np.array([self.low, self.high]) - self.anchor), axis=0)
        inwards = far / np.maximum(4, np.maximum(far, 1 / far) ** 0.5)
        # Too long a step towards an end that is not 0 would land where doubles no longer tell the distance.
        inwards = np.where(far < abs(self.anchor), far / 8, inwards)
        outwards = np.where(near > 0, near * np.maximum(4, np.maximum(near, 1 / near) ** 0.5), 1.0)
        outwards = np.maximum(outwards, abs(self.anchor) / 2**20)
        distance = np.where(
            np.isinf(far), outwards, np.where(near > 0, np.sqrt(near) * np.sqrt(far), inwards)
        )
        middle = self.anchor + np.where(self.low >= self.anchor, distance, -distance)
        is_wide = (far > 3 * near) & (self.low < middle) & (middle < self.high)
        return np.where(is_wide, middle, self.low / 2 + self.high / 2)

    def split(self, middles: Any) -> "_Panels":
        return _joined([self._replace(high=middles), self._replace(low=middles)])


def _joined(parts: list[_Panels]) -> _Panels:
    return _Panels(*map(np.concatenate, zip(*parts, strict=True)))


def integral_nodes(node: Expr, place: Place, a: Any, b: Any) -> Iterator[tuple[Any, Any, float]]:
    """For each point: nodes, weights, and a bound on the error of that rule, or nan if there is none."""
    count = len(place.rows)
    panels, kept = _first_panels(np.minimum(a, b), np.maximum(a, b)), []
    doubt, size, spent = np.where(np.isnan(a) | np.isnan(b), np.nan, 0.0), np.zeros(count), np.zeros(count)
    for _ in range(_MAX_ROUNDS):
        owner = panels.owner
        dropped, sampled, seen = _errors(node, place.among(owner), panels)
        allowed = np.maximum(_SHARE * (size + np.bincount(owner, seen, count)), _UNDERFLOW)[owner]
        drop, middles = dropped <= allowed, panels.middles()
        done = drop | (sampled <= allowed) | ~((panels.low < middles) & (middles < panels.high))
        doubt += np.bincount(owner[done], np.where(drop, dropped, sampled)[done], count)
        size += np.bincount(owner[done], seen[done], count)
        kept.append(panels.among(done & ~drop))
        spent += np.bincount(owner, minlength=count)
        doubt[spent > _MAX_PANELS] = np.nan
        going = ~done & np.isfinite(doubt)[owner]
        panels = panels.among(going).split(middles[going])
        if not panels.owner.size:
            break
    doubt[panels.owner] = np.nan
    panels = _joined(kept)
    panels = panels.among(np.isfinite(doubt)[panels.owner])
    panels = panels.among(np.argsort(panels.owner, kind="stable"))
    offsets, weights = _gauss_rule()
    width = (panels.high - panels.low)[:, None]
    # Each node is measured from the nearer edge, so that one close to 0 keeps its digits.
    nodes = np.where(offsets > 0, panels.low[:, None], panels.high[:, None]) + width * offsets
    weights = width * weights * np.where(a > b, -1, 1)[panels.owner, None]
    cuts = _NODES * np.cumsum(np.bincount(panels.owner, minlength=count))[:-1]
    bounds = np.where(np.isfinite(doubt), doubt, np.nan)
    return zip(np.split(nodes.ravel(), cuts), np.split(weights.ravel(), cuts), bounds, strict=True)


def _first_panels(low: Any, high: Any) -> _Panels:
    """The range is cut at 0, and each finite piece in half, so that every panel has one anchor."""
    owner, parts = np.arange(low.size), []
    for a, b in ((low, np.minimum(high, 0)), (np.maximum(low, 0), high)):
        middle = np.where(np.isinf(a), a, np.where(np.isinf(b), b, a / 2 + b / 2))
        parts += [_Panels(owner, a, a, middle), _Panels(owner, b, middle, b)]
    panels = _joined(parts)
    return panels.among(panels.low < panels.high)


def _errors(node: Expr, place: Place, panels: _Panels) -> tuple[Any, Any, Any]:
    """Bounds on the error of leaving each panel out and of Gauss's rule, and a low guess at what it holds."""
    body, width = node.args[0], panels.high - panels.low
    real = Intervals(place, Interval(panels.low, panels.high))
    values = real(body)
    disc = Discs(real, Disc(panels.low / 2 + panels.high / 2, width))(body)
    analytic = _GAUSS_ERROR * disc.size()
    dropped = np.fmin(abs(values).high, disc.size()) * width
    sampled = np.fmin(analytic, values.high - values.low) * width
    seen = np.fmax(abs(values).low, np.where(analytic < 1e-9 * abs(disc.centre), abs(disc.centre), 0)) * width
    defined = np.broadcast_to(real.meets(node.value or (), closed=True), width.shape).copy()
    seen = np.where(np.isfinite(seen), seen, 0)
    is_open = ~(defined & (sampled <= _SHARE * seen))
    for chosen, end, side, start, outwards in _at_ends(node, place, panels):
        if (chosen := chosen & is_open).any():
            envelopes = Envelopes(place.among(chosen), start[chosen], outwards)
            near, *needs = (
                seen_from(part, place.variable, end, side) for part in (body, *(node.value or ()))
            )
            dropped[chosen] = np.fmin(dropped[chosen], envelopes.mass(near))
            defined[chosen] |= envelopes.meets(tuple(needs), closed=True)
    return np.where(defined, dropped, np.nan), np.where(defined, sampled, np.nan), seen


def _at_ends(node: Expr, place: Place, panels: _Panels) -> Iterator[tuple[Any, Expr, int, Any, bool]]:
    """The panels that reach infinity, 0 or an end, each kind with the distance at which it starts."""
    ends = [end for end in node.args[2:] if not infinite_sign(end) and place.variable not in end.free]
    for side, inner, outer in ((1, panels.low, panels.high), (-1, panels.high, panels.low)):
        yield np.isinf(outer) & (side * inner > 0), ZERO, side, side * inner, True
        for end in dict.fromkeys((ZERO, *ends)):
            _, low, high = place.outer(end)
            # Where the end is rounded, the panel may stop short of it or reach beyond it.
            if low is high:
                there = (inner == (low[place.rows] if np.ndim(low) else low)) & np.isfinite(outer)
                yield there, end, side, abs(outer - inner), False


@cache
def _gauss_rule() -> tuple[Any, Any]:
    """For a panel of width 1: each node's signed distance from the nearer edge, and its weight."""
    with precision(128):
        roots = legendre_rule(_NODES, 128)
        offsets = [float((x + (1 if x < 0 else -1)) / 2) for x, _ in roots]
        return np.array(offsets), np.array([float(weight / 2) for _, weight in roots])
