"""Finds how many terms of a series to add, by a bound on all the others."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from symcovert.codegen.run.bounds.body import Place
from symcovert.codegen.run.bounds.envelopes import Envelope, Envelopes, seen_from, with_one_exponent
from symcovert.language.expr import ZERO, Expr

_MAX_IN_FULL = 10**6
_COUNTS = [int(16 * 2 ** (step / 2)) for step in range(27)]
_SHARE = 1e-17  # of the whole, what the tail may be
_UNDERFLOW = 1e-306

Terms = Callable[[Any, Any], Any]  # of rows and indices


def sum_nodes(node: Expr, place: Place, a: Any, b: Any, terms: Terms) -> Iterator[tuple[Any, Any, float]]:
    """For each point: indices, weights of 1, and a bound on the terms left out, or nan if there is none."""
    doubt = np.where((a == np.floor(a)) & (b == np.floor(b)) & (a < np.inf) & (b > -np.inf), 0.0, np.nan)
    is_long = (doubt == 0) & (b - a >= _MAX_IN_FULL)
    first, last = a.copy(), b.copy()
    centre = np.where(a > -np.inf, a, np.minimum(b, 0))
    for side, edge, chosen in ((-1, first, is_long & (a == -np.inf)), (1, last, is_long & (b > centre))):
        if chosen.any():
            reach, tail = _reach(node, place.among(chosen), side * centre[chosen], side, terms)
            edge[chosen] = side * np.minimum(reach, side * edge[chosen])
            doubt[chosen] += tail
    doubt[np.maximum(abs(first), abs(last)) >= 2**53] = np.nan
    for low, high, bound in zip(first, last, doubt, strict=True):
        indices = np.zeros(0) if np.isnan(bound) else np.arange(low, high + 1)
        yield indices, np.ones(indices.size), bound


def _reach(node: Expr, place: Place, start: Any, side: int, terms: Terms) -> tuple[Any, Any]:
    """The last index that matters on one side, and a bound on the terms beyond it. Indices count outwards."""
    body, *needs = (
        seen_from(part, place.variable, ZERO, side) for part in (node.args[0], *(node.value or ()))
    )
    forms = dict.fromkeys((body, with_one_exponent(body, place.variable)))
    last, doubt, size = start.copy(), np.full(start.size, np.nan), np.zeros(start.size)
    going, taken = np.arange(start.size), 0
    for count in _COUNTS:
        cut = start[going] + count
        envelopes = Envelopes(place.among(going), np.where(cut > 0, cut, np.nan), outwards=True)
        # A sum exceeds its integral by at most its largest term.
        tails = [envelopes.mass(form) + _peaks(envelopes(form)) for form in forms]
        tail = np.where(envelopes.meets(tuple(needs), closed=False), np.fmin(tails[0], tails[-1]), np.nan)
        # Terms are only computed once there is a bound to compare them with.
        if np.isfinite(tail).any():
            for row in np.array_split(going, min(going.size, 1 + going.size * (count - taken) // 50_000)):
                indices = side * (start[row, None] + np.arange(taken, count))
                values = terms(np.repeat(place.rows[row], count - taken), indices.ravel())
                size[row] += abs(np.broadcast_to(values, indices.size).reshape(indices.shape)).sum(axis=1)
            taken = count
        done = tail <= np.maximum(_SHARE * size[going], _UNDERFLOW)
        last[going[done]], doubt[going[done]] = cut[done] - 1, np.broadcast_to(tail, done.shape)[done]
        going = going[~done & np.isfinite(size[going])]
        if not going.size:
            break
    return last, doubt


def _peaks(envelope: Envelope) -> Any:
    return abs(Envelope(envelope.power, list(map(abs, envelope.coefficients))).values()).high
