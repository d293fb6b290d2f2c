"""Willie's statistic T, its Gaussian approximation, and the surrogate that the midpoint threshold gives."""

from symcovert import Claim
from symcovert.formulas import threshold_midpoint, xi_surrogate

# Each of the N independent powers x = |y_w[i]|^2 is exponential with mean mu, and T is their average.
moments = {
    "f": "exp(-x/mu)/mu",
    "E_T": "Sum(Integral(x*f, (x, 0, oo)), (i, 1, N))/N",
    "Var_T": "Sum(Integral((x - mu)^2*f, (x, 0, oo)), (i, 1, N))/N^2",
}

moments_if_silent = Claim(
    "radiometer-moments/silent",
    "E_T == sigma_w2 and Var_T == sigma_w2^2/N",
    given="sigma_w2 > 0, integer(N), N >= 1",
    where={"mu": "sigma_w2", **moments},
    note="The mean and variance of T when Alice is silent.",
)

moments_if_sending = Claim(
    "radiometer-moments/sending",
    "E_T == sigma_w2 + P*g_w and Var_T == (sigma_w2 + P*g_w)^2/N",
    given="sigma_w2, P, g_w > 0, integer(N), N >= 1",
    where={"mu": "sigma_w2 + P*g_w", **moments},
    note="The mean and variance of T when she transmits.",
)

# Two Gaussians with the same variance v_T, told apart by a threshold lambda.
gaussians = {
    "xi": "Q((lambda - mu_0)/sqrt(v_T)) + 1 - Q((lambda - mu_1)/sqrt(v_T))",
    "lambda_star": "(mu_0 + mu_1)/2",
}
apart = "mu_0 < mu_1, v_T > 0"

error_slope = Claim(
    "midpoint-threshold/derivative",
    "Derivative(xi, lambda) == exp(-(lambda - mu_0)^2/(2*v_T))/sqrt(2*pi*v_T)"
    " * (exp((mu_1 - mu_0)*(lambda - lambda_star)/v_T) - 1)",
    given=apart,
    where=gaussians,
    note="The slope of the total error has the sign of `lambda - lambda_star`.",
)

midpoint_is_best = Claim(
    "midpoint-threshold",
    "MinAt(xi, (lambda, -oo, oo), lambda_star)",
    given=apart,
    where=gaussians,
    uses=[error_slope],
    note="No threshold gives a smaller total error than the midpoint.",
)

surrogate = Claim(
    "midpoint-threshold/surrogate",
    "lambda == lambda_star and xi == xi_apx",
    where={
        **gaussians,
        "mu_0": "sigma_w2",
        "mu_1": "sigma_w2 + P*g_w",
        "v_T": "sigma_w2^2/N",
        "lambda": threshold_midpoint,
        "xi_apx": xi_surrogate,
    },
    note="With the radiometer's means and low-SNR variance, the error at the midpoint is the 2Q surrogate.",
)
