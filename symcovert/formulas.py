"""The paper in SymPy: A. Arghavani, "Conflict-Aware Robust Design for Covert Wireless Communications".

P is Alice's power, R her rate and N the block length. Omega_b and Omega_w are the mean channel gains to
Bob and Willie, g_w is Willie's realised gain, and sigma_b2 and sigma_w2 are their noise powers.
Bob's outage may be at most delta, and Willie's total error must be at least 1 - epsilon.

>>> outage(P, 1, Omega_b, 1).diff(P)
-exp(-1/(Omega_b*P))/(Omega_b*P**2)
"""

from typing import Any

from sympy import (
    Eq,
    Integral,
    Symbol,
    evaluate,
    exp,
    gamma,
    log,
    lowergamma,
    oo,
    pi,
    sqrt,
    symbols,
    uppergamma,
)
from sympy.codegen.cfunctions import log2

from symcovert.language.sympy.classes import Proportion
from symcovert.language.sympy.writing import Q, Qinv  # type: ignore[attr-defined]
from symcovert.quantities.formula import Formula, with_experiment

# The symbols are public too. They are not listed, since programs take this for the list of formulas.
__all__ = [
    "outage",
    "xi_surrogate",
    "xi_averaged",
    "xi_exact",
    "xi_midpoint",
    "threshold_exact",
    "threshold_midpoint",
    "power_ceiling",
    "rate",
]

P, P_max, R, N = symbols("P P_max R N", positive=True)
Omega_b, Omega_w, g_w, sigma_b2, sigma_w2 = symbols("Omega_b Omega_w g_w sigma_b2 sigma_w2", positive=True)
epsilon, delta = Proportion("epsilon"), Proportion("delta")

_g, _t, _eta, _s, _mu_0, _mu_1 = symbols("g t eta s mu_0 mu_1", real=True)


def _outage(R: Any) -> Any:
    return 1 - exp(-((2**R - 1) * sigma_b2 / (P * Omega_b)))


def _distance(P: Any) -> Any:
    """From either mean of Willie's statistic to their midpoint, in standard deviations."""
    return sqrt(N) * P * g_w / (2 * sigma_w2)


def _radiometer_error(threshold: Any) -> Any:
    """False alarm plus missed detection, as integrals of the gamma laws of N T over its mean."""
    law = _t ** (N - 1) * exp(-_t) / gamma(N)
    false_alarm = Integral(law, (_t, N * threshold / sigma_w2, oo))
    return false_alarm + Integral(law, (_t, 0, N * threshold / (sigma_w2 + P * g_w)))


# Unevaluated, each keeps the order and the form in which the paper prints it.
with evaluate(False):
    _snr = {_s: P * g_w / sigma_w2}
    _means = {_mu_0: sigma_w2, _mu_1: sigma_w2 + P * g_w}

    outage = Formula(
        "outage",
        _outage(R),
        arguments=(P, R, Omega_b, sigma_b2),
        definition=Integral(exp(-(_g / Omega_b)) / Omega_b, (_g, 0, (2**R - 1) * sigma_b2 / P)),
        notation=r"P_{\mathrm{out}}",
        note="Bob's outage probability under Rayleigh fading.",
    )

    xi_surrogate = Formula(
        "xi_surrogate",
        2 * Q(_distance(P)),
        arguments=(P, sigma_w2, g_w, N),
        definition=2 * Integral(exp(-(_t**2 / 2)) / sqrt(2 * pi), (_t, _distance(P), oo)),
        notation=r"\xi_{\mathrm{cond}}^{(\mathrm{apx})}",
        note="Willie's total error, in the Gaussian approximation for large N and low SNR.",
    )

    xi_averaged = Formula(
        "xi_averaged",
        1 - 2 * exp(_eta**2 / 2) * Q(_eta),
        arguments=(P, sigma_w2, Omega_w, N),
        where={_eta: 2 * sigma_w2 / (sqrt(N) * P * Omega_w)},
        definition=Integral(2 * Q(_distance(P)) * exp(-(g_w / Omega_w)) / Omega_w, (g_w, 0, oo)),
        notation=r"\bar{\xi}_{\mathrm{cond}}^{(\mathrm{apx})}",
        note="The surrogate, averaged over Rayleigh fading at Willie.",
    )

    _exact = _mu_0 * _mu_1 / (_mu_1 - _mu_0) * log(_mu_1 / _mu_0)
    _unknown = Symbol("threshold_exact", real=True)
    threshold_exact = Formula(
        "threshold_exact",
        _exact,
        arguments=(P, sigma_w2, g_w),
        where=_means,
        # The log-likelihood ratio of one sample vanishes; that of N samples is N times as large.
        definition=Eq(_unknown / _mu_0 - _unknown / _mu_1, log(_mu_1 / _mu_0)),
        notation=r"\lambda^\star_{\mathrm{ex}}",
        note="The radiometer's best threshold, where the two gamma densities meet.",
    )

    _midpoint = sigma_w2 + P * g_w / 2
    _unknown = Symbol("threshold_midpoint", real=True)
    threshold_midpoint = Formula(
        "threshold_midpoint",
        _midpoint,
        arguments=(P, sigma_w2, g_w),
        where=_means,
        definition=Eq(_unknown - _mu_0, _mu_1 - _unknown),
        notation=r"\lambda^\star",
        note="The threshold halfway between the two means.",
    )

    xi_exact = Formula(
        "xi_exact",
        uppergamma(N, N * (1 + _s) * log(1 + _s) / _s) / gamma(N)
        + lowergamma(N, N * log(1 + _s) / _s) / gamma(N),
        arguments=(P, sigma_w2, g_w, N),
        where=_snr,
        definition=_radiometer_error(_exact.xreplace(_means)),
        notation=r"\xi^\star_{\mathrm{cond}}",
        note="The radiometer's true total error at its best threshold.",
    )

    xi_midpoint = Formula(
        "xi_midpoint",
        uppergamma(N, N * (1 + _s / 2)) / gamma(N) + lowergamma(N, N * (1 + _s / 2) / (1 + _s)) / gamma(N),
        arguments=(P, sigma_w2, g_w, N),
        where=_snr,
        definition=_radiometer_error(_midpoint),
        notation=r"\xi_{\mathrm{cond}}^{(\mathrm{mid})}",
        note="The radiometer's true total error at the midpoint threshold.",
    )

    power_ceiling = Formula(
        "power_ceiling",
        2 * sigma_w2 / (sqrt(N) * g_w) * Qinv((1 - epsilon) / 2),
        arguments=(sigma_w2, g_w, N, epsilon),
        definition=Eq(2 * Q(_distance(Symbol("power_ceiling", real=True))), 1 - epsilon),
        notation=r"P^\star_{\mathrm{cov}}",
        note="The largest power at which the surrogate is at least 1 - epsilon.",
    )

    rate = Formula(
        "rate",
        log2(1 + P * Omega_b / sigma_b2 * log(1 / (1 - delta))),
        arguments=(P, Omega_b, sigma_b2, delta),
        definition=Eq(_outage(Symbol("rate", real=True)), delta),
        notation=r"R^\star",
        note="The largest rate at which the outage probability is at most delta.",
    )


def _radiometer(threshold: Formula) -> tuple[str, str]:
    """The mean power of N complex Gaussian samples has a gamma law."""
    return (
        f"Probability(T_0 >= {threshold}) + Probability(T_1 < {threshold})",
        "T_0 ~ Gamma(shape=N, scale=sigma_w2/N), T_1 ~ Gamma(shape=N, scale=(sigma_w2 + P*g_w)/N)",
    )


# What `plot` simulates. The surrogate stands for the radiometer, which it only approximates.
with_experiment(outage, "Probability(log2(1 + P*g/sigma_b2) < R)", "g ~ Exponential(mean=Omega_b)")
with_experiment(xi_surrogate, *_radiometer(threshold_midpoint), is_approximate=True)
with_experiment(xi_averaged, f"Expectation({xi_surrogate})", "g_w ~ Exponential(mean=Omega_w)")
with_experiment(xi_exact, *_radiometer(threshold_exact))
with_experiment(xi_midpoint, *_radiometer(threshold_midpoint))
