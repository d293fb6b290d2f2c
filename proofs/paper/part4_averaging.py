"""Proposition 1: the surrogate, averaged over Rayleigh fading at Willie."""

from sympy import Derivative, Eq, Gt, Integral, diff, evaluate, exp, oo, pi, sqrt, symbols

from symcovert import Claim, Derivation, Increasing, MinAt, Q
from symcovert.formulas import N, Omega_w, P, g_w, sigma_w2, xi_averaged, xi_surrogate

xi, xi_bar, a, phi, beta, eta, g, t = symbols("xi xi_bar a phi beta eta g t", real=True)
low, high = symbols("sigma_w2_minus sigma_w2_plus", real=True)

with evaluate(False):  # as the paper prints them
    names = {
        xi: xi_surrogate,
        xi_bar: xi_averaged,
        a: sqrt(N) * P / (2 * sigma_w2),
        phi: exp(-(t**2 / 2)) / sqrt(2 * pi),
        beta: 1 / (a * Omega_w),
        eta: 2 * sigma_w2 / (sqrt(N) * P * Omega_w),
    }
    decay = exp(-(g / Omega_w))
    steps = [
        Integral(xi * exp(-(g_w / Omega_w)) / Omega_w, (g_w, 0, oo)),
        (2 / Omega_w * Integral(Q(a * g) * decay, (g, 0, oo)), "the surrogate, written out"),
        (2 / Omega_w * Integral(Integral(phi, (t, a * g, oo)) * decay, (g, 0, oo)), "Q as an integral"),
        (
            2 / Omega_w * Integral(phi * Integral(decay, (g, 0, t / a)), (t, 0, oo)),
            "the integrand is positive, so the order may be exchanged",
        ),
        (2 * Integral(phi * (1 - exp(-(t / (a * Omega_w)))), (t, 0, oo)), "the inner integral"),
        (1 - 2 * Integral(phi * exp(-(beta * t)), (t, 0, oo)), "half the Gaussian mass lies above 0"),
        (
            1 - 2 * exp(beta**2 / 2) * Integral(exp(-((t + beta) ** 2 / 2)) / sqrt(2 * pi), (t, 0, oo)),
            "completing the square",
        ),
        (1 - 2 * exp(beta**2 / 2) * Q(beta), "shifting the variable"),
        (1 - 2 * exp(eta**2 / 2) * Q(eta), "`beta` equals `eta`"),
        (xi_bar, "this is the stated closed form"),
    ]

laplace_integral = Derivation("proposition-1", steps, where=names)

slope = diff(xi_averaged, sigma_w2)

slope_in_noise = Claim(
    "averaging/derivative",
    Eq(Derivative(xi_bar, sigma_w2), slope) & Gt(slope, 0),
    where=names,
    note="SymPy's derivative of the average is right, and positive.",
)

average_increases = Claim(
    "proposition-1/increasing",
    Increasing(xi_bar, sigma_w2),
    where=names,
    uses=[slope_in_noise],
    note="The average strictly increases with Willie's noise power.",
)

average_is_worst_at_low_noise = Claim(
    "proposition-1/worst-case",
    MinAt(xi_bar, (sigma_w2, low, high), low),
    given="0 < sigma_w2_minus <= sigma_w2_plus",
    where=names,
    uses=[average_increases],
    note="After averaging, the lowest noise is still the worst.",
)
