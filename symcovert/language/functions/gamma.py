"""Gamma functions and exponential integrals (DLMF chapters 5, 6 and 8)."""

from typing import Any

from symcovert.language.functions.record import Function

_MAX_TERMS = 100_000


def _binomial(n: Any, k: Any) -> Any:
    if k.is_integer() and k < 0:
        return k * 0
    if k.is_integer() and n < 0:  # by the reflection formula
        return k.cos_pi() * (k - n).gamma() * (-n).rgamma() * (k + 1).rgamma()
    if k.is_integer() and not n > -1:
        return (n - k + 1).rising(k) * (k + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _polygamma(n: Any, x: Any) -> Any:
    if n.is_zero():
        return x.digamma()
    return -(n.cos_pi()) * (n + 1).gamma() * (n + 1).zeta(x)


def _lower_gamma(s: Any, x: Any) -> Any:
    """Arb's own method loses every digit, and takes seconds, once the order is in the hundreds."""
    if not (s.real > 50 and x.real > 1):
        return x.gamma_lower(s)
    if not (x < s and (s - x) * (s - x) > 16 * s):
        return s.gamma() - x.gamma_upper(s)
    term = total = 1 / s  # DLMF 8.7.1. The terms fall faster than a geometric series.
    negligible = type(x).pi().rad()
    for k in range(1, _MAX_TERMS):
        term *= x / (s + k)
        total += term
        if k % 8 == 0 and term * s < total * negligible * (s + k - x):
            break
    return x**s * (-x).exp() * total.union(total + term * x / (s + k - x))


def _lower_gamma_terms(s: float, x: float) -> float:
    return 100 * s / (s - x) if s > 50 and 1 < x < s - 4 * s**0.5 else 0


_OFF_POLES = "x > 0 or not integer(x)"
_AT_POLES = "x <= 0 and integer(x)"

RECORDS = (
    Function(
        name="gamma",
        domain=_OFF_POLES,
        undefined=_AT_POLES,
        derivatives=("gamma(x)*digamma(x)",),
        latex=r"\Gamma<{0}>",
        arb=lambda x: x.gamma(),
        mpmath=lambda mp, x: mp.gamma(x),
        numpy="special.gamma({0})",
        matlab="real_gamma({0})",
    ),
    Function(
        name="factorial",
        domain="x > -1 or not integer(x)",
        undefined="x <= -1 and integer(x)",
        derivatives=("factorial(x)*digamma(x + 1)",),
        latex=r"<{0}>!",
        arb=lambda x: (x + 1).gamma(),
        mpmath=lambda mp, x: mp.factorial(x),
        numpy="special.gamma(({0}) + 1)",
        matlab="real_gamma(({0}) + 1)",
    ),
    Function(
        name="binomial",
        params=("n", "k"),
        domain="(n > -1 and k > -1 and n - k > -1) or (integer(k) and (k >= 0 or n >= 0))",
        smooth="n > -1 and k > -1 and n - k > -1",
        continuous="n > -1",
        derivatives=(
            "binomial(n, k)*(digamma(n + 1) - digamma(n - k + 1))",
            "binomial(n, k)*(digamma(n - k + 1) - digamma(k + 1))",
        ),
        latex=r"\binom{{{0}}}{{{1}}}",
        arb=_binomial,
        mpmath=lambda mp, n, k: mp.binomial(n, k),
        numpy="_binomial({0}, {1})",
        matlab="binomial({0}, {1})",
    ),
    Function(
        name="digamma",
        domain=_OFF_POLES,
        undefined=_AT_POLES,
        derivatives=("polygamma(1, x)",),
        latex=r"\psi<{0}>",
        arb=lambda x: x.digamma(),
        mpmath=lambda mp, x: mp.digamma(x),
        numpy="_digamma({0})",
        matlab="di_gamma({0})",
    ),
    Function(
        name="polygamma",
        cost=15,
        max_order=10**3,
        params=("n", "x"),
        domain="integer(n) and n >= 0 and x > 0",
        undefined=_AT_POLES,
        derivatives=(None, "polygamma(n + 1, x)"),
        latex=r"\psi^{{({0})}}<{1}>",
        arb=_polygamma,
        mpmath=lambda mp, n, x: mp.psi(int(n), x),
        numpy="_polygamma({0}, {1})",
        matlab="poly_gamma({0}, {1})",
    ),
    Function(
        name="lowergamma",
        cost=12,
        terms=_lower_gamma_terms,
        max_order=10**7,
        params=("s", "x"),
        domain="s > 0 and x >= 0",
        undefined="(x < 0 and not integer(s)) or (s <= 0 and integer(s))",
        smooth="x > 0",
        derivatives=(None, "x^(s - 1)*exp(-x)"),
        trend=1,
        latex=r"\gamma<{0}, {1}>",
        arb=_lower_gamma,
        mpmath=lambda mp, s, x: mp.gammainc(s, 0, x),
        numpy="_lower_gamma({0}, {1})",
        matlab="lower_gamma({0}, {1})",
    ),
    Function(
        name="uppergamma",
        cost=15,
        max_order=10**7,
        params=("s", "x"),
        domain="x > 0 or (x >= 0 and s > 0)",
        undefined="(x == 0 and s <= 0) or (x < 0 and (s <= 0 or not integer(s)))",
        smooth="x > 0",
        derivatives=(None, "-x^(s - 1)*exp(-x)"),
        trend=-1,
        latex=r"\Gamma<{0}, {1}>",
        arb=lambda s, x: x.gamma_upper(s),
        mpmath=lambda mp, s, x: mp.gammainc(s, x),
        numpy="_upper_gamma({0}, {1})",
        matlab="upper_gamma({0}, {1})",
    ),
    Function(
        name="expint",
        cost=15,
        max_order=10**4,
        params=("n", "x"),
        domain="x > 0 or (x >= 0 and n > 1)",
        undefined="(x == 0 and n <= 1) or (x < 0 and n > 0)",
        smooth="x > 0",
        derivatives=(None, "-expint(n - 1, x)"),
        trend=-1,
        latex=r"E_{{{0}}}<{1}>",
        arb=lambda n, x: 1 / (n - 1) if x.is_zero() else x.expint(n),
        mpmath=lambda mp, n, x: mp.expint(n, x) if x else 1 / (n - 1),
        numpy="(np.exp(-({1}))*_expint_scaled({0}, {1}))",
        matlab="(exp(-({1})).*expint_scaled({0}, {1}))",
    ),
    Function(
        name="Ei",
        cost=5,
        domain="x != 0",
        undefined="x == 0",
        derivatives=("exp(x)/x",),
        latex=r"\operatorname{{Ei}}<{0}>",
        arb=lambda x: x.ei(),
        mpmath=lambda mp, x: mp.ei(x),
        numpy="special.expi({0})",
        matlab="exp_integral({0})",
    ),
)
