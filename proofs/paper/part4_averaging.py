"""Proposition 1: the surrogate, averaged over Rayleigh fading at Willie."""

from symcovert import Claim, Derivation
from symcovert.formulas import xi_averaged, xi_surrogate

names = {
    "xi": xi_surrogate,
    "xi_bar": xi_averaged,
    "a": "sqrt(N)*P/(2*sigma_w2)",
    "phi": "exp(-t^2/2)/sqrt(2*pi)",
    "beta": "1/(a*Omega_w)",
    "eta": "2*sigma_w2/(sqrt(N)*P*Omega_w)",
}

laplace_integral = Derivation(
    "proposition-1",
    [
        "Integral(xi*exp(-g_w/Omega_w)/Omega_w, (g_w, 0, oo))",
        ("2/Omega_w*Integral(Q(a*g)*exp(-g/Omega_w), (g, 0, oo))", "the surrogate, written out"),
        ("2/Omega_w*Integral(Integral(phi, (t, a*g, oo))*exp(-g/Omega_w), (g, 0, oo))", "Q as an integral"),
        (
            "2/Omega_w*Integral(phi*Integral(exp(-g/Omega_w), (g, 0, t/a)), (t, 0, oo))",
            "the integrand is positive, so the order may be exchanged",
        ),
        ("2*Integral(phi*(1 - exp(-t/(a*Omega_w))), (t, 0, oo))", "the inner integral"),
        ("1 - 2*Integral(phi*exp(-beta*t), (t, 0, oo))", "half the Gaussian mass lies above 0"),
        (
            "1 - 2*exp(beta^2/2)*Integral(exp(-(t + beta)^2/2)/sqrt(2*pi), (t, 0, oo))",
            "completing the square",
        ),
        ("1 - 2*exp(beta^2/2)*Q(beta)", "shifting the variable"),
        ("1 - 2*exp(eta^2/2)*Q(eta)", "`beta` equals `eta`"),
        ("xi_bar", "this is the stated closed form"),
    ],
    where=names,
)

average_increases = Claim(
    "proposition-1/increasing",
    "Increasing(xi_bar, sigma_w2)",
    where=names,
    note="The average strictly increases with Willie's noise power.",
)

average_is_worst_at_low_noise = Claim(
    "proposition-1/worst-case",
    "MinAt(xi_bar, (sigma_w2, sigma_w2_minus, sigma_w2_plus), sigma_w2_minus)",
    given="0 < sigma_w2_minus <= sigma_w2_plus",
    where=names,
    uses=[average_increases],
    note="After averaging, the lowest noise is still the worst.",
)
