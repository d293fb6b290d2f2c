"""The radiometer without the Gaussian approximation: T has a gamma law of shape N and mean mu_0 or mu_1."""

from symcovert import Claim
from symcovert.formulas import threshold_exact, threshold_midpoint, xi_exact, xi_midpoint

gamma_laws = {
    "f_0": "(N/mu_0)^N*lambda^(N - 1)*exp(-N*lambda/mu_0)/gamma(N)",
    "f_1": "(N/mu_1)^N*lambda^(N - 1)*exp(-N*lambda/mu_1)/gamma(N)",
    "xi": "uppergamma(N, N*lambda/mu_0)/gamma(N) + lowergamma(N, N*lambda/mu_1)/gamma(N)",
    "mu_0": "sigma_w2",
    "mu_1": "sigma_w2 + P*g_w",
    "lambda_ex": threshold_exact,
}

densities_meet = Claim(
    "exact-threshold/densities",
    "f_0 == f_1",
    given="N > 0",
    where={**gamma_laws, "lambda": threshold_exact},
    note="The two gamma densities meet at the exact threshold.",
)

error_slope = Claim(
    "exact-threshold/derivative",
    "Derivative(xi, lambda) == f_1 - f_0 == f_0*(exp(N*(1/mu_0 - 1/mu_1)*(lambda - lambda_ex)) - 1)",
    given="N > 0, lambda > 0",
    where=gamma_laws,
    note="The slope of the total error has the sign of `lambda - lambda_ex`, so they meet nowhere else.",
)

exact_is_best = Claim(
    "exact-threshold",
    "MinAt(xi, (lambda, 0, oo), lambda_ex)",
    given="N > 0, lambda > 0",
    where=gamma_laws,
    uses=[error_slope],
    note="No threshold gives a smaller total error.",
)

error_at_exact = Claim(
    "exact-threshold/error",
    "xi == xi_ex",
    where={**gamma_laws, "lambda": threshold_exact, "xi_ex": xi_exact},
    note="That least error depends only on N and the SNR.",
)

error_at_midpoint = Claim(
    "exact-threshold/midpoint-error",
    "xi == xi_mid",
    where={**gamma_laws, "lambda": threshold_midpoint, "xi_mid": xi_midpoint},
    note="The true error at the midpoint threshold.",
)

gap = Claim(
    "exact-threshold/gap",
    "Limit((lambda_ex - lambda_mid + sigma_w2*s^2/6)/s^3, s, 0) == sigma_w2/12",
    where={
        "lambda_ex": threshold_exact.at(P="s*sigma_w2/g_w"),
        "lambda_mid": threshold_midpoint.at(P="s*sigma_w2/g_w"),
    },
    note="At an SNR s, the exact threshold is below the midpoint by `sigma_w2*s^2/6`, up to a term in `s^3`.",
)
