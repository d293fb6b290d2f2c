"""Gamma and Marcum tails and Bessel functions at high precision, where series would need too many terms.

Each is an integral outwards from an edge or a peak, whose cost does not grow with the arguments.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from flint import arb

from symcovert.numerics.rigorous.values import legendre_rule, precision

_LARGE_ORDER = 10**4
_LARGE_PRODUCT = 4000


def split_tail(mp: Any, name: str, args: list[Any]) -> list[Any]:
    """Terms whose sum is the function's value; none if mpmath's own way will do."""
    if name in ("lowergamma", "uppergamma") and min(args) > 0:
        s, x = args
        if x < s or s > _LARGE_ORDER:
            tail = _gamma_tail(mp, s, x)
            return [tail] if (name == "uppergamma") == (x > s) else [mp.gamma(s), -tail]
    if name == "marcumq" and min(args) > 0:
        m, a, b = args
        if a * b > max(_LARGE_PRODUCT, m * m):
            tail = _marcum_tail(mp, m, a, b)
            return [tail] if b > a else [mp.one, -tail]
    if name == "besselk" and abs(args[0]) > 100 and args[1] > 0:
        return [_bessel_k(mp, abs(args[0]), args[1])]
    if name == "besseli" and args[0] > _LARGE_ORDER and args[1] > 0:
        return [_bessel_i(mp, *args)]
    return []


def _gamma_tail(mp: Any, s: Any, x: Any) -> Any:
    front = x**s * mp.exp(-x)
    if x < s and (
        s <= _LARGE_ORDER or x < 0.99 * s
    ):  # DLMF 8.5.1: unlike mpmath's series, it does not alternate
        return front * mp.hyp1f1(1, s + 1, x, maxterms=10**6, force_series=True) / s
    width = (1 if x > s else -1) / (abs(s - x) + mp.sqrt(s))
    return front * _outwards(mp, lambda u, s, x: (s * u - x * u.expm1()).exp(), width, s, x)


def _marcum_tail(mp: Any, m: Any, a: Any, b: Any) -> Any:
    def density(u: Any, m: Any, a: Any, b: Any) -> Any:
        if not (t := b + u) > 0:
            return arb(0)
        return t * (t / a) ** (m - 1) * (-(t - a) * (t - a) / 2).exp() * (a * t).bessel_i(m - 1, scaled=True)

    return _outwards(mp, density, (1 if b > a else -1) / (abs(a - b) + 1), m, a, b)


def _bessel_k(mp: Any, n: Any, x: Any) -> Any:
    """DLMF 10.32.9."""
    peak, width = mp.asinh(n / x), (n * n + x * x) ** -0.25
    return _hump(mp, lambda t, n, x: (n * t - x * t.cosh()).exp(), peak, width, n, x) / 2


def _bessel_i(mp: Any, n: Any, x: Any) -> Any:
    """DLMF 10.32.2, in the variable t = tanh(v)."""
    peak, width = mp.asinh(x / (n + 0.5)) / 2, 1 / (2 * mp.sqrt(n))
    area = _hump(mp, lambda v, n, x: (x * v.tanh()).exp() / v.cosh() ** (2 * n + 1), peak, width, n, x)
    return area * (x / 2) ** n / (mp.sqrt(mp.pi) * mp.gamma(n + 0.5))


def _hump(mp: Any, f: Callable[..., Any], peak: Any, width: Any, *params: Any) -> Any:
    sides = (width, -width)
    return sum(_outwards(mp, lambda u, top, *rest: f(top + u, *rest), w, peak, *params) for w in sides)


def _outwards(mp: Any, integrand: Callable[..., Any], width: Any, *params: Any) -> Any:
    """The area from 0 on, in the direction of `width`, which is about the scale on which it falls."""
    with precision(mp.prec):
        unit, *balls = map(arb, (width, *params))
        rule = _gauss_rule(mp.prec // 64 + 1)
        area, piece, start, length = arb(0), arb(1), 0, 2
        while not start or piece.mid() > (area * arb(2) ** -mp.prec).mid():
            piece = length * sum(
                weight * integrand(unit * (start + length * t), *balls) for t, weight in rule
            )
            area, start, length = area + piece, start + length, start + length
        return abs(width) * mp.mpf(area.mid()) if area.rel_accuracy_bits() > 56 else mp.nan


@cache
def _gauss_rule(words: int) -> list[tuple[Any, Any]]:
    """Nodes and weights on [0, 1] for so many 64-bit words. Arb is far faster at this than mpmath."""
    with precision(64 * words):
        roots = legendre_rule(24 * words, 64 * words)
        return [((1 + root) / 2, weight / 2) for root, weight in roots]
