"""A warden unsure of his own noise, which is log-uniform between sigma_w2/rho and rho*sigma_w2.

The block is long, so he measures the received power exactly. Only the noise hides Alice.
"""

from symcovert import Claim, Model

noise_uncertainty = Model(
    detection_error="1 - log(1 + rho*P*g_w/sigma_w2)/(2*log(rho))",
    given="rho > 1, P*g_w < sigma_w2*(rho - 1/rho)",  # at a higher power he never errs
    baseline={"rho": "1 dB"},
)

names = {
    "xi_min": noise_uncertainty.detection_error,
    "f": "1/(2*log(rho)*x)",
    "xi": "Integral(f, (x, lambda, rho*sigma_w2)) + Integral(f, (x, sigma_w2/rho, lambda - P*g_w))",
    "lambda_star": "sigma_w2/rho + P*g_w",
}

# Below this range of thresholds there are only more false alarms, and above it only more misses.
best_threshold = Claim(
    "noise_uncertainty/threshold",
    "Increasing(xi, lambda)",
    given="lambda_star <= lambda <= rho*sigma_w2",
    where=names,
    note="His best threshold is the lowest at which he never misses.",
)

least_error = Claim(
    "noise_uncertainty/error",
    "xi == xi_min",
    where={**names, "lambda": "lambda_star"},
    note="The model's error is the error at that threshold.",
)

below_ceiling = "P <= sigma_w2*(rho^(2*epsilon) - 1)/(rho*g_w)"

solved = Claim(
    "noise_uncertainty/solved",
    f"Iff({noise_uncertainty.detection_error} >= 1 - epsilon, {below_ceiling})",
    given="P, g_w, sigma_w2 > 0, rho > 1, 0 < epsilon < 1",
    note="The formula is solved for the power, whether or not he ever errs.",
)

ceiling = Claim(
    "noise_uncertainty/ceiling",
    f"Iff(xi_min >= 1 - epsilon, {below_ceiling})",
    given="0 < epsilon < 1",
    where=names,
    uses=[solved],
    note="The ceiling does not shrink with N: the square-root law is broken.",
)
