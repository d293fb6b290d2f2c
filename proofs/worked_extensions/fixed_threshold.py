"""A warden who keeps one threshold lambda, whatever his noise. The paper's theorem fails for him.

With little noise he misses Alice, and with much he raises false alarms, so he does best in between.
`symcovert design --model fixed_threshold --u-w 0.2` finds that noise level.
"""

from symcovert import Claim, Model

fixed_threshold = Model(
    detection_error="uppergamma(N, N*lambda/sigma_w2)/gamma(N)"
    " + lowergamma(N, N*lambda/(sigma_w2 + P*g_w))/gamma(N)",
    given="lambda > 0",
    baseline={"lambda": 1.025},
    expect={"lemma-1": "refuted", "theorem-1": "refuted"},
)

operating_point = {"lambda": 1.025, "P": 0.25, "g_w": 0.2, "N": 100}

worst_case_inside = Claim(
    "fixed_threshold/interior",
    "xi_middle < xi_minus and xi_middle < xi_plus",
    where={
        "xi_minus": fixed_threshold.detection_error.at(sigma_w2=0.8),
        "xi_middle": fixed_threshold.detection_error.at(sigma_w2=1),
        "xi_plus": fixed_threshold.detection_error.at(sigma_w2=1.2),
        **operating_point,
    },
    note="On the interval from 0.8 to 1.2, the worst noise level is at neither end.",
)
