"""The Gaussian tail and the error functions (DLMF chapter 7)."""

from typing import Any

from symcovert.language.functions.record import Function


def _root_two(ball: Any) -> Any:
    return type(ball)(2).sqrt()


def _erfc_ball(x: Any) -> Any:
    """Far out, Arb's erfc magnifies the radius of its argument past all use. Its two ends have none."""
    if x.real > 1_000 and x.imag.is_zero():
        return x.real.lower().erfc().union(x.real.upper().erfc())
    return x.erfc()


def _erfcx_ball(x: Any) -> Any:
    if x.real > 1_000 and x.imag.is_zero():  # DLMF 13.6.8, which cannot overflow
        return (x * x).hypgeom_u(0.5, 0.5) / type(x).pi().sqrt()
    return (x * x).exp() * x.erfc()


def _erfcinv(mp: Any, y: Any) -> Any:
    """mpmath has only erfinv, and 1 - y loses a small y."""
    if y > 1:
        return -_erfcinv(mp, 2 - y)
    if y > 1e-3:
        with mp.extraprec(30):
            return mp.erfinv(1 - y)
    with mp.extraprec(30):
        x = mp.sqrt(-mp.log(y))
        for _ in range(200):
            tail = mp.erfc(x)
            step = mp.log(tail / y) * tail * mp.exp(x * x) * mp.sqrt(mp.pi) / 2
            x += step
            if abs(step) < x * mp.eps * 2**20:
                break
        return x


def _erfcx(mp: Any, x: Any) -> Any:
    with mp.extraprec(20 + 2 * max(0, mp.mag(x))):
        return mp.exp(x * x) * mp.erfc(x)


RECORDS = (
    Function(
        name="Q",
        cost=3,
        derivatives=("-exp(-x^2/2)/sqrt(2*pi)",),
        trend=-1,
        latex=r"Q<{0}>",
        arb=lambda x: _erfc_ball(x / _root_two(x)) / 2,
        mpmath=lambda mp, x: mp.erfc(x / mp.sqrt(2)) / 2,
        numpy="special.ndtr(-({0}))",
        matlab="(erfc(({0})./sqrt(2))./2)",
    ),
    Function(
        name="Qinv",
        cost=15,
        domain="0 < x < 1",
        undefined="x <= 0 or x >= 1",
        derivatives=("-sqrt(2*pi)*exp(Qinv(x)^2/2)",),
        trend=-1,
        latex=r"Q^{{-1}}<{0}>",
        arb=lambda x: _root_two(x) * (2 * x).erfcinv(),
        mpmath=lambda mp, x: mp.sqrt(2) * _erfcinv(mp, 2 * x),
        numpy="(-special.ndtri({0}))",
        matlab="(sqrt(2).*erfc_inverse(2.*({0})))",
    ),
    Function(
        name="erf",
        cost=3,
        derivatives=("2*exp(-x^2)/sqrt(pi)",),
        trend=1,
        latex=r"\operatorname{{erf}}<{0}>",
        arb=lambda x: x.erf(),
        mpmath=lambda mp, x: mp.erf(x),
        numpy="special.erf({0})",
        matlab="erf({0})",
    ),
    Function(
        name="erfc",
        cost=3,
        derivatives=("-2*exp(-x^2)/sqrt(pi)",),
        trend=-1,
        latex=r"\operatorname{{erfc}}<{0}>",
        arb=_erfc_ball,
        mpmath=lambda mp, x: mp.erfc(x),
        numpy="special.erfc({0})",
        matlab="erfc({0})",
    ),
    Function(
        name="erfcx",
        cost=3,
        derivatives=("2*x*erfcx(x) - 2/sqrt(pi)",),
        trend=-1,
        latex=r"\operatorname{{erfcx}}<{0}>",
        arb=_erfcx_ball,
        mpmath=_erfcx,
        numpy="special.erfcx({0})",
        matlab="erfcx({0})",
    ),
    Function(
        name="erfinv",
        cost=15,
        domain="-1 < x < 1",
        undefined="x <= -1 or x >= 1",
        derivatives=("sqrt(pi)*exp(erfinv(x)^2)/2",),
        trend=1,
        latex=r"\operatorname{{erf}}^{{-1}}<{0}>",
        arb=lambda x: x.erfinv(),
        mpmath=lambda mp, x: mp.erfinv(x) if abs(x) < 0.5 else mp.sign(x) * _erfcinv(mp, 1 - abs(x)),
        numpy="special.erfinv({0})",
        matlab="erf_inverse({0})",
    ),
    Function(
        name="erfcinv",
        cost=15,
        domain="0 < x < 2",
        undefined="x <= 0 or x >= 2",
        derivatives=("-sqrt(pi)*exp(erfcinv(x)^2)/2",),
        trend=-1,
        latex=r"\operatorname{{erfc}}^{{-1}}<{0}>",
        arb=lambda x: x.erfcinv(),
        mpmath=_erfcinv,
        numpy="special.erfcinv({0})",
        matlab="erfc_inverse({0})",
    ),
)
