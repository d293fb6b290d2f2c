"""The paper's analysis for the radiometer's true error at finite N, with no Gaussian approximation."""

from symcovert import Claim, Model
from symcovert.formulas import power_ceiling, xi_exact

exact_radiometer = Model(detection_error=xi_exact)

baseline = {"sigma_w2": 1, "g_w": 0.2, "N": 100, "epsilon": 0.2}

ceiling = Claim(
    "exact_radiometer/ceiling",
    "xi_below > 1 - epsilon > xi_above",
    where={"xi_below": xi_exact.at(P=0.26010232465), "xi_above": xi_exact.at(P=0.26010232475), **baseline},
    note="At the baseline, the exact ceiling is 0.2601023247.",
)

spare_error = Claim(
    "exact_radiometer/at-surrogate-ceiling",
    "Abs(xi - 0.8049643524) < 0.5e-10",
    where={"xi": xi_exact.at(P=power_ceiling), **baseline},
    note="At the surrogate's ceiling, Willie's true error is above the 0.8 required.",
)
