"""The paper's formulas, which users reach as `symcovert.formulas`."""

from typing import Any

from symcovert.covert.formula import Formula
from symcovert.covert.symbols import usual_domain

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


def _formula(name: str, arguments: str, expression: str, **options: Any) -> Formula:
    return Formula(name, expression, usual_domain(arguments.split()), arguments=arguments, **options)


def _radiometer_error(threshold: Formula) -> str:
    """False alarm plus missed detection, as integrals of the gamma laws of N T over its mean."""
    law = "t^(N - 1)*exp(-t)/gamma(N)"
    return (
        f"Integral({law}, (t, N*{threshold}/sigma_w2, oo))"
        f" + Integral({law}, (t, 0, N*{threshold}/(sigma_w2 + P*g_w)))"
    )


_SNR = {"s": "P*g_w/sigma_w2"}
_MEANS = {"mu_0": "sigma_w2", "mu_1": "sigma_w2 + P*g_w"}

outage = _formula(
    "outage",
    "P R Omega_b sigma_b2",
    "1 - exp(-(2^R - 1)*sigma_b2/(P*Omega_b))",
    definition="Integral(exp(-g/Omega_b)/Omega_b, (g, 0, (2^R - 1)*sigma_b2/P))",
    notation=r"P_{\mathrm{out}}",
    note="Bob's outage probability under Rayleigh fading.",
)

xi_surrogate = _formula(
    "xi_surrogate",
    "P sigma_w2 g_w N",
    "2*Q(sqrt(N)*P*g_w/(2*sigma_w2))",
    definition="2*Integral(exp(-t^2/2)/sqrt(2*pi), (t, sqrt(N)*P*g_w/(2*sigma_w2), oo))",
    notation=r"\xi_{\mathrm{cond}}^{(\mathrm{apx})}",
    note="Willie's total error, in the Gaussian approximation for large N and low SNR.",
)

xi_averaged = _formula(
    "xi_averaged",
    "P sigma_w2 Omega_w N",
    "1 - 2*exp(eta^2/2)*Q(eta)",
    where={"eta": "2*sigma_w2/(sqrt(N)*P*Omega_w)"},
    definition=f"Integral({xi_surrogate}*exp(-g_w/Omega_w)/Omega_w, (g_w, 0, oo))",
    notation=r"\bar{\xi}_{\mathrm{cond}}^{(\mathrm{apx})}",
    note="The surrogate, averaged over Rayleigh fading at Willie.",
)

threshold_exact = _formula(
    "threshold_exact",
    "P sigma_w2 g_w",
    "mu_0*mu_1/(mu_1 - mu_0)*log(mu_1/mu_0)",
    where=_MEANS,
    # The log-likelihood ratio of one sample vanishes; that of N samples is N times as large.
    definition="threshold_exact/mu_0 - threshold_exact/mu_1 == log(mu_1/mu_0)",
    notation=r"\lambda^\star_{\mathrm{ex}}",
    note="The radiometer's best threshold, where the two gamma densities meet.",
)

threshold_midpoint = _formula(
    "threshold_midpoint",
    "P sigma_w2 g_w",
    "sigma_w2 + P*g_w/2",
    where=_MEANS,
    definition="threshold_midpoint - mu_0 == mu_1 - threshold_midpoint",
    notation=r"\lambda^\star",
    note="The threshold halfway between the two means.",
)

xi_exact = _formula(
    "xi_exact",
    "P sigma_w2 g_w N",
    "uppergamma(N, N*(1 + s)*log(1 + s)/s)/gamma(N) + lowergamma(N, N*log(1 + s)/s)/gamma(N)",
    where=_SNR,
    definition=_radiometer_error(threshold_exact),
    notation=r"\xi^\star_{\mathrm{cond}}",
    note="The radiometer's true total error at its best threshold.",
)

xi_midpoint = _formula(
    "xi_midpoint",
    "P sigma_w2 g_w N",
    "uppergamma(N, N*(1 + s/2))/gamma(N) + lowergamma(N, N*(1 + s/2)/(1 + s))/gamma(N)",
    where=_SNR,
    definition=_radiometer_error(threshold_midpoint),
    notation=r"\xi_{\mathrm{cond}}^{(\mathrm{mid})}",
    note="The radiometer's true total error at the midpoint threshold.",
)

power_ceiling = _formula(
    "power_ceiling",
    "sigma_w2 g_w N epsilon",
    "2*sigma_w2/(sqrt(N)*g_w)*Qinv((1 - epsilon)/2)",
    definition=f"{xi_surrogate.at(P='power_ceiling')} == 1 - epsilon",
    notation=r"P^\star_{\mathrm{cov}}",
    note="The largest power at which the surrogate is at least 1 - epsilon.",
)

rate = _formula(
    "rate",
    "P Omega_b sigma_b2 delta",
    "log2(1 + P*Omega_b/sigma_b2*log(1/(1 - delta)))",
    definition=f"{outage.at(R='rate')} == delta",
    notation=r"R^\star",
    note="The largest rate at which the outage probability is at most delta.",
)
