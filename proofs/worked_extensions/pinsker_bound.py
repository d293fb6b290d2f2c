"""Pinsker's inequality, proved for the radiometer: its slack F starts at 0 and grows with the SNR s."""

from symcovert import Claim
from symcovert.formulas import xi_exact
from symcovert.proofs.worked_extensions.kl_divergence import divergence

names = {
    "F": "(uppergamma(N, N*(1 + s)*y) + lowergamma(N, N*y))/gamma(N) - 1 + sqrt(N*d/2)",
    "d": "log(1 + s) - s/(1 + s)",
    "y": "log(1 + s)/s",
    "z": "y*exp(1 - y)",
    "C": "N^N*exp(-N)/gamma(N)",
}
domain = "s > 0, N >= 1"

product = Claim("pinsker/product", "a*b < A*B", given="0 < a < A, 0 < b <= B")

peak = Claim(
    "pinsker/peak",
    "z^2/y <= E/2 and z^N <= z",
    given="y > 0, N >= 1",
    where={"z": names["z"]},
    note="z peaks at `y = 1`, and `z^2/y` at `y = 1/2`.",
)

factors = Claim(
    "pinsker/factors",
    "C < sqrt(N/(2*pi)) and z^N <= z and d*y < 4/7*(s/(1 + s))^2 and z^2/y <= 7*pi/16",
    given=domain,
    where=names,
    uses=[peak],
    note="Stirling's formula, and three bounds that hold at every SNR.",
)

products = Claim(
    "pinsker/products",
    "C*z^N < sqrt(N/(2*pi))*z and a*(z^2/y) < A*(7*pi/16)",
    given=domain,
    where={**names, "a": "d*y", "A": "4/7*(s/(1 + s))^2"},
    uses=[product, factors],
    note="The bounds, multiplied in pairs.",
)

root = Claim(
    "pinsker/root",
    "sqrt(N/(2*pi))*z/(1 + s) < Derivative(sqrt(N*d/2), s)",
    given=domain,
    where=names,
    uses=[products],
)

slope = Claim("pinsker/derivative", "Derivative(F, s) > 0", given=domain, where=names, uses=[products, root])

slack = Claim("pinsker/slack", "F > 0", given=domain, where=names, uses=[slope])

slack_at_any_power = Claim(
    "pinsker/any-power",
    "F > 0",
    given="P, g_w, sigma_w2 > 0, N >= 1",
    where={**names, "s": "P*g_w/sigma_w2"},
    uses=[slack],
)

bound = Claim(
    "pinsker/bound",
    "xi_ex > 1 - sqrt(D/2)",
    given="N >= 1",
    where={"xi_ex": xi_exact, "D": divergence},
    uses=[slack_at_any_power],
    note="The best detector's error is above Pinsker's bound.",
)
