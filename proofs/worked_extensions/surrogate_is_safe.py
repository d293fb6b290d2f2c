"""The surrogate never exceeds the radiometer's true error, so the paper's design is covert in fact.

As a function of the SNR s, the gap G between them starts at 0, rises while h > 0, and then falls back to 0.
"""

from symcovert import Claim
from symcovert.formulas import xi_exact, xi_surrogate

names = {
    "G": f"{xi_exact.at(P='s', g_w=1, sigma_w2=1)} - {xi_surrogate.at(P='s', g_w=1, sigma_w2=1)}",
    "y": "log(1 + s)/s",
    "k": "s^2/8 - y + 1 + log(y)",
    "c": "log(gamma(N)) - (N - 1/2)*log(N) + N - log(2*pi)/2",
    "h": "c + log(1 + s) - N*k",
}

safe = Claim(
    "surrogate-is-safe",
    "xi_apx < xi_ex",
    where={"xi_apx": xi_surrogate, "xi_ex": xi_exact},
    note="The surrogate lies below the true error.",
)
