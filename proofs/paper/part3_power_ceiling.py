"""Lemmas 1 and 2, and the ceiling that covertness puts on the power."""

from sympy import Derivative, Eq, Gt, Lt, Mul, diff, evaluate, exp, pi, sqrt, symbols

from symcovert import Claim, Decreasing, Increasing
from symcovert.formulas import N, P, epsilon, g_w, power_ceiling, sigma_w2, xi_surrogate

xi, z, phi, P_cov, xi_cov = symbols("xi z phi P_cov xi_cov", real=True)

with evaluate(False):  # as the paper prints them
    names = {
        xi: xi_surrogate,
        z: sqrt(N) * P * g_w / (2 * sigma_w2),
        phi: exp(-(z**2 / 2)) / sqrt(2 * pi),
        P_cov: power_ceiling,
        xi_cov: xi_surrogate.at(P=power_ceiling),
    }


def slope_in(variable):
    """SymPy's derivative of the surrogate, as a multiple of z*phi."""
    multiple = diff(xi_surrogate, variable) / (z * names[phi]).subs(z, names[z])
    return Mul(multiple.simplify(), z, phi, evaluate=False)


slope_in_noise = Claim(
    "lemma-1/derivative",
    Eq(Derivative(xi, sigma_w2), slope_in(sigma_w2)) & Gt(slope_in(sigma_w2), 0),
    where=names,
    note="Q falls with slope `phi`, and its argument z falls as the noise grows. Every factor is positive.",
)

lemma_1 = Claim(
    "lemma-1",
    Increasing(xi, sigma_w2),
    where=names,
    uses=[slope_in_noise],
    note="The surrogate strictly increases with Willie's noise power.",
)

slope_in_power = Claim(
    "lemma-2/derivative",
    Eq(Derivative(xi, P), slope_in(P)) & Lt(slope_in(P), 0),
    where=names,
    note="Q falls with slope `phi`, and its argument z grows with the power.",
)

lemma_2 = Claim(
    "lemma-2",
    Decreasing(xi, P),
    where=names,
    uses=[slope_in_power],
    note="The surrogate strictly decreases with Alice's power.",
)

ceiling_is_positive = Claim(
    "power-ceiling/positive", P_cov > 0, where=names, note="Some power is always covert."
)

ceiling_is_tight = Claim(
    "power-ceiling/tight",
    Eq(xi_cov, 1 - epsilon),
    where=names,
    note="At the ceiling, the covertness constraint holds with equality.",
)

ceiling = Claim(
    "power-ceiling",
    "Iff(xi >= 1 - epsilon, P <= P_cov)",
    where=names,
    uses=[lemma_2, ceiling_is_positive, ceiling_is_tight],
    note="The covertness constraint holds exactly up to the ceiling.",
)
