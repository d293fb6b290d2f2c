"""The paper's results again, from its signal model: a faded channel to Bob, and N noisy samples at Willie."""

from symcovert import Claim
from symcovert.formulas import outage, threshold_exact, xi_averaged, xi_exact, xi_surrogate

outage_from_the_channel = Claim(
    "outage/from-the-channel",
    "Probability(log2(1 + gamma_b) < R) == P_out",
    given="h_b ~ ComplexNormal(variance=Omega_b)",
    where={"gamma_b": "P*Abs(h_b)^2/sigma_b2", "P_out": outage},
    note="Bob is in outage when his channel cannot carry the rate.",
)

# Willie hears noise n, and Alice's symbols x if she sends. His statistic is the mean power of N samples.
samples = [
    "P, g_w, sigma_w2 > 0, integer(N), N >= 1",
    "x[i] ~ ComplexNormal(variance=1)",
    "n[i] ~ ComplexNormal(variance=sigma_w2)",
]
radiometer = {
    "T_0": "Sum(Abs(n[i])^2, (i, 1, N))/N",
    "T_1": "Sum(Abs(sqrt(P*g_w)*x[i] + n[i])^2, (i, 1, N))/N",
    "xi": "Probability(T_0 >= lambda) + Probability(T_1 < lambda)",
    "xi_ex": xi_exact,
    "lambda_ex": threshold_exact,
}

moments_if_silent = Claim(
    "radiometer-moments/silent/from-the-samples",
    "Expectation(T_0) == sigma_w2 and Variance(T_0) == sigma_w2^2/N",
    given=samples,
    where=radiometer,
    note="The mean and variance of T when Alice is silent.",
)

moments_if_sending = Claim(
    "radiometer-moments/sending/from-the-samples",
    "Expectation(T_1) == sigma_w2 + P*g_w and Variance(T_1) == (sigma_w2 + P*g_w)^2/N",
    given=samples,
    where=radiometer,
    note="The mean and variance of T when she transmits.",
)

least_error = Claim(
    "exact-threshold/minimum",
    "Minimum(xi, (lambda, 0, oo)) == xi_ex",
    given=samples,
    where=radiometer,
    note="False alarms and missed detections add up to at least `xi_ex`, whatever the threshold.",
)

best_threshold = Claim(
    "exact-threshold/from-the-samples",
    "MinAt(xi, (lambda, 0, oo), lambda_ex)",
    given=samples,
    where=radiometer,
    note="The exact threshold attains that.",
)

averaged_surrogate = Claim(
    "proposition-1/expectation",
    "Expectation(xi) == xi_bar",
    given="h_w ~ ComplexNormal(variance=Omega_w)",
    where={"xi": xi_surrogate.at(g_w="Abs(h_w)^2"), "xi_bar": xi_averaged},
    note="The surrogate's mean over Willie's Rayleigh channel.",
)
