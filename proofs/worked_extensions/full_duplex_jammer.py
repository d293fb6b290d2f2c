"""A template for a detection lemma with cases: a full-duplex Bob jams Willie with a random power.

Over a long block Willie measures his received power exactly. He does not know the jamming power P_j, which is
uniform. His channel gains are g_w from Alice and g_j from Bob.
"""

from symcovert import Claim

setting = "P, g_w, g_j, sigma_w2 > 0, 0 <= P_min < P_max, P_j ~ Uniform(P_min, P_max)"
names = {
    "T_0": "g_j*P_j + sigma_w2",
    "T_1": "P*g_w + T_0",
    "xi": "Probability(T_0 > lambda) + Probability(T_1 < lambda)",
    "low": "g_j*P_min + sigma_w2",
    "high": "g_j*P_max + sigma_w2",
    "spread": "g_j*(P_max - P_min)",
}

false_alarm = Claim(
    "full-duplex/false-alarm",
    "Probability(T_0 > lambda)"
    " == Piecewise((1, lambda < low), ((high - lambda)/spread, lambda <= high), (0, True))",
    given=setting,
    where=names,
    note="The false alarms fall evenly as the threshold crosses the range of the jamming.",
)

least_error = Claim(
    "full-duplex/least-error",
    "Minimum(xi, (lambda, 0, oo)) == Piecewise((1 - P*g_w/spread, P*g_w < spread), (0, True))",
    given=setting,
    where=names,
    note="Willie makes no error once Alice's signal is larger than the spread of the jamming.",
)

best_threshold = Claim(
    "full-duplex/best-threshold",
    "MinAt(xi, (lambda, 0, oo), high)",
    given=setting,
    where=names,
    note="In both cases, the most that he can hear without Alice is a best threshold.",
)

covertness = Claim(
    "full-duplex/power-ceiling",
    "Iff(Minimum(xi, (lambda, 0, oo)) >= 1 - epsilon, P <= epsilon*spread/g_w)",
    given=[setting, "0 < epsilon < 1"],
    where=names,
    note="The covert power grows with the spread of the jamming, and does not depend on the noise.",
)

under_fading = Claim(
    "full-duplex/fading",
    "Expectation(Max(0, 1 - P*Abs(h_w)^2/(W*Abs(h_j)^2))) == 1 - P/W*log(1 + W/P)",
    given="P, W > 0, h_w, h_j ~ ComplexNormal(variance=1)",
    note="The least error, averaged over Rayleigh fading on both links, where `W = P_max - P_min`.",
)
