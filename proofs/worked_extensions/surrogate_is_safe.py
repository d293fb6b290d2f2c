"""The surrogate lies below the radiometer's true error, so the paper's design is covert in fact.

As a function of the SNR s, the gap G between them starts at 0, rises while h > 0, and then falls back to 0.
"""

from symcovert import Claim
from symcovert.formulas import xi_exact, xi_surrogate

names = {
    "G": "(uppergamma(N, N*(1 + s)*y) + lowergamma(N, N*y))/gamma(N) - 2*Q(sqrt(N)*s/2)",
    "y": "log(1 + s)/s",
    "h": "c + log(1 + s) - N*(s^2/8 - y + 1 + log(y))",
    "c": "log(gamma(N)) - (N - 1/2)*log(N) + N - log(2*pi)/2",  # the error of Stirling's formula
}

slope = Claim(
    "surrogate-is-safe/derivative",
    "Derivative(G, s) == (N*y)^N*exp(-N*y)/(gamma(N)*(1 + s))*(exp(h) - 1)",
    given="s, N > 0",
    where=names,
    note="The slope of the gap has the sign of h.",
)

one_crossing = Claim(
    "surrogate-is-safe/one-crossing",
    "Derivative(h/s, s) < 0",
    given="s, N > 0",
    where=names,
    note="So h changes sign at most once, from positive to negative.",
)

gap = Claim(
    "surrogate-is-safe/gap",
    "G > 0",
    given="s, N > 0",
    where=names,
    uses=[slope, one_crossing],
    note="The gap has one peak, and vanishes at both ends.",
)

gap_at_any_power = Claim(
    "surrogate-is-safe/any-power",
    "G > 0",
    given="P, g_w, sigma_w2, N > 0",
    where={**names, "s": "P*g_w/sigma_w2"},
    uses=[gap],
    note="The same, at the SNR that a power gives.",
)

safe = Claim(
    "surrogate-is-safe",
    "xi_apx < xi_ex",
    where={"xi_apx": xi_surrogate, "xi_ex": xi_exact},
    uses=[gap_at_any_power],
    note="The surrogate lies below the true error, at every power and block length.",
)
