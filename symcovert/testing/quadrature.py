"""Leads mpmath's `quad` to where an integrand lives.

Left alone, it misses narrow peaks and far scales, and its tolerance is absolute. So the range is mapped to
the whole line, the peak is found, and the integrand is scaled to it.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from symcovert.codegen.run.multiprecision import NoValue

_Function = Callable[[Any], Any]
_GRID = sorted({sign * round(1.35**k) for k in range(19) for sign in (-1, 0, 1)})
_MAX_HALVINGS = 6


def integrate(mp: Any, f: _Function, a: Any, b: Any, *, bits: int) -> list[Any]:
    """Pieces whose sum is the integral, to `bits` bits of the sum of their sizes."""
    if a >= b:
        return [] if a == b else [-piece for piece in integrate(mp, f, b, a, bits=bits)]
    if mp.isinf(a) and mp.isinf(b):
        return [*integrate(mp, f, a, mp.zero, bits=bits), *integrate(mp, f, mp.zero, b, bits=bits)]
    working = mp.prec
    shift = max(mp.log(b - a), 0)  # on a long range, the search starts at a distance of 1

    def on_line(u: Any) -> Any:
        with mp.workprec(working):
            if mp.isinf(a) or mp.isinf(b):
                step = mp.exp(u)
                return step * f(mp.fadd(a, step, exact=True) if mp.isinf(b) else mp.fsub(b, step, exact=True))
            u -= shift
            share = 1 / (1 + mp.exp(abs(u)))
            step = (b - a) * share
            return (
                step
                * (1 - share)
                * f(mp.fadd(a, step, exact=True) if u < 0 else mp.fsub(b, step, exact=True))
            )

    sizes = _scan(mp, on_line, bits)
    centre, width, height = _peak(on_line, sizes)
    if not height:
        raise NoValue("the integrand is 0 wherever it was tried")

    def stretched(t: Any) -> Any:
        with mp.workprec(working):
            return on_line(centre + width * mp.sinh(t)) * mp.cosh(t) / height

    seen = [mp.asinh((u - centre) / width) for u in sizes if sizes[u] > mp.ldexp(height, -bits)]
    ends = [
        _fading_point(mp, stretched, max([0, *(t * side for t in seen)]), side, bits, width)
        for side in (-1, 1)
    ]
    with mp.workprec(bits):
        pieces = [
            piece for pair in pairwise([ends[0], 0, ends[1]]) for piece in _pieces(mp, stretched, *pair)
        ]
    # The last two add nothing, but show the caller how much has cancelled.
    return [piece * width * height for piece in (*pieces, 1, -1)]


def _scan(mp: Any, g: _Function, bits: int) -> dict[Any, Any]:
    """Sizes on a coarse grid, only as far out as it must go: mpmath is slow at huge arguments."""
    sizes = {mp.zero: abs(g(mp.zero))}
    for side in (-1, 1):
        faded = 0
        for u in sorted((mp.mpf(u) for u in _GRID if u * side > 0), key=abs):
            sizes[u] = abs(g(u))
            faded = faded + 1 if sizes[u] < mp.ldexp(max(sizes.values()), -2 * bits) else 0
            if faded >= 2:
                break
    return sizes


def _peak(g: _Function, sizes: dict[Any, Any]) -> tuple[Any, Any, Any]:
    """Its place, a width over which it falls by less than a factor of 3, and its height."""
    centre = max(sizes, key=sizes.__getitem__)
    height, width = sizes[centre], max(abs(centre) / 4, centre.context.one)
    for _ in range(200):
        sides = {u: abs(g(u)) for u in (centre - width, centre + width)}
        if max(sides.values()) > height:
            centre = max(sides, key=sides.__getitem__)
            height = sides[centre]
        elif 3 * min(sides.values()) < height:
            width /= 2
        else:
            return centre, width, height
    raise NoValue("the integrand has no peak that could be resolved")


def _fading_point(mp: Any, g: _Function, reach: Any, side: int, bits: int, width: Any) -> Any:
    while width * mp.sinh(reach) < 5000:
        reach += mp.mpf(1) / 2
        if max(abs(g(side * reach)), abs(g(side * (reach + 0.1)))) < mp.ldexp(1, -bits):
            return side * reach
    raise NoValue("the integrand does not fade")


def _pieces(mp: Any, g: _Function, a: Any, b: Any, halvings: int = 0) -> list[Any]:
    value, error = mp.quad(g, [a, b], method="gauss-legendre", maxdegree=5 + mp.prec // 100, error=True)
    if error < 64 * mp.eps:
        return [value]
    if halvings == _MAX_HALVINGS:
        raise NoValue("the quadrature does not settle")
    middle = (a + b) / 2
    return _pieces(mp, g, a, middle, halvings + 1) + _pieces(mp, g, middle, b, halvings + 1)
