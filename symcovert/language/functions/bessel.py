"""Bessel functions (DLMF chapter 10) and the Marcum Q-function."""

from typing import Any

from symcovert.language.functions.record import Function

_MAX_MARCUM_TERMS = 4000


def _marcum_ball(m: Any, a: Any, b: Any) -> Any:
    """A Poisson mixture of gamma tails. Each tail is in [0, 1], so the weight left bounds the rest."""
    ball = type(a)
    mean, level = a * a / 2, b * b / 2
    if level.is_zero():
        return ball(1)
    negligible = ball.pi().rad()
    # Chernoff's bounds, on the complement and on the tail.
    gap = (-(a - b) * (a - b) / 2).exp()
    if a > b and (gap < negligible or not mean < _MAX_MARCUM_TERMS / 2):
        return (1 - gap).union(1)
    if not (mean < _MAX_MARCUM_TERMS / 2 and a * b < _MAX_MARCUM_TERMS):
        return (gap * (b / a) ** m if b > a > 0 else ball(1)).min(1).union(0)
    weight, tail = (-mean).exp(), level.gamma_upper(m, regularized=1)
    gain = level**m * (-level).exp() * (m + 1).rgamma()
    total, rest = ball(0), ball(1)
    for k in range(1, _MAX_MARCUM_TERMS + 1):
        total += weight * tail
        weight, tail, gain = weight * mean / k, tail + gain, gain * level / (m + k)
        if k % 4 == 0 and mean < k and (rest := weight * k / (k - mean)) <= total.mid() * negligible:
            break
    return total.union(total + rest)


def _marcum_terms(m: float, a: float, b: float) -> float:
    if a > b + 40 or a * a > _MAX_MARCUM_TERMS or a * b > _MAX_MARCUM_TERMS:
        return 0
    return 4 * min(_MAX_MARCUM_TERMS, a * max(a, b) / 2 + 12 * a + 10) + (1_500 if 10 < b < 130 else 0)


def _marcum(mp: Any, m: Any, a: Any, b: Any) -> Any:
    if not b:
        return mp.one
    with mp.extraprec(40):
        mean, level = a * a / 2, b * b / 2
        weight, tail = mp.exp(-mean), mp.gammainc(m, level, regularized=True)
        gain = level**m * mp.exp(-level) * mp.rgamma(m + 1)
        total = mp.zero
        for k in range(1, 10 * _MAX_MARCUM_TERMS):
            total += weight * tail
            weight, tail, gain = weight * mean / k, tail + gain, gain * level / (m + k)
            if k > 2 * mean and weight <= total * mp.eps:
                return total
    raise mp.NoConvergence("the Marcum series needs too many terms")


def _modified(method: str, n: Any, x: Any) -> Any:
    """Given a huge argument with a radius, Arb may integrate for minutes. I and K are monotone there."""
    if x.real > 10_000 and x.imag.is_zero() and n.real >= 0 and not x.is_exact():
        low, high = (getattr(end, method)(n.real) for end in (x.real.lower(), x.real.upper()))
        return low.union(high)
    return getattr(x, method)(n)


_FIRST_KIND: dict[str, Any] = {
    "params": ("n", "x"),
    "domain": "x > 0 or (x >= 0 and n >= 0) or integer(n)",
    "undefined": "not integer(n) and (x < 0 or (x == 0 and n < 0))",
    "smooth": "x > 0 or integer(n)",
}

RECORDS = (
    Function(
        name="besselj",
        cost=8,
        max_order=10**4,
        derivatives=(None, "(besselj(n - 1, x) - besselj(n + 1, x))/2"),
        latex=r"J_{{{0}}}<{1}>",
        arb=lambda n, x: x.bessel_j(n),
        mpmath=lambda mp, n, x: mp.besselj(n, x).real,
        numpy="_bessel(special.jv, {0}, {1})",
        matlab="bessel(@besselj, {0}, {1}, 0)",
        **_FIRST_KIND,
    ),
    Function(
        name="besseli",
        cost=8,
        max_order=10**4,
        derivatives=(None, "(besseli(n - 1, x) + besseli(n + 1, x))/2"),
        latex=r"I_{{{0}}}<{1}>",
        arb=lambda n, x: _modified("bessel_i", n, x),
        mpmath=lambda mp, n, x: mp.besseli(abs(n) if mp.isint(n) else n, x).real,
        numpy="_bessel(special.iv, {0}, {1})",
        matlab="bessel(@besseli, {0}, {1}, 0)",
        **_FIRST_KIND,
    ),
    Function(
        name="besselk",
        cost=40,
        max_order=10**3,
        params=("n", "x"),
        domain="x > 0",
        undefined="x <= 0",
        derivatives=(None, "-(besselk(n - 1, x) + besselk(n + 1, x))/2"),
        trend=-1,
        latex=r"K_{{{0}}}<{1}>",
        arb=lambda n, x: _modified("bessel_k", n, x),
        mpmath=lambda mp, n, x: mp.besselk(n, x),
        numpy="special.kv({0}, {1})",
        matlab="bessel_k({0}, {1}, 0)",
    ),
    Function(
        name="marcumq",
        cost=20,
        terms=_marcum_terms,
        max_order=10**4,
        params=("m", "a", "b"),
        domain="m > 0 and a >= 0 and b >= 0",
        smooth="a > 0 and b > 0",
        derivatives=(
            None,
            "a*(b/a)^m*exp(-(a^2 + b^2)/2)*besseli(m, a*b)",
            "-b*(b/a)^(m - 1)*exp(-(a^2 + b^2)/2)*besseli(m - 1, a*b)",
        ),
        trend=-1,
        latex=r"Q_{{{0}}}<{1}, {2}>",
        arb=_marcum_ball,
        mpmath=_marcum,
        numpy="_marcum({0}, {1}, {2}, True)",
        matlab="marcum({0}, {1}, {2}, 'upper')",
    ),
)
