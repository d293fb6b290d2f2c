"""A template for a result stated as a probability: Bob's secrecy outage against one eavesdropper, Eve."""

from symcovert import Claim, Formula

# The SNRs at Bob and at Eve, under Rayleigh fading.
links = "R > 0, gamma_b ~ Exponential(mean=G_b), gamma_e ~ Exponential(mean=G_e)"
capacity = {"C_s": "Max(0, log2(1 + gamma_b) - log2(1 + gamma_e))"}

secrecy_outage = Formula(
    "secrecy_outage",
    "1 - G_b/(G_b + 2^R*G_e)*exp(-(2^R - 1)/G_b)",
    given=links,
    where=capacity,
    definition="Probability(C_s < R)",
    notation=r"P_{\mathrm{so}}",
)
names = {**capacity, "P_so": secrecy_outage}

closed_form = Claim(
    "secrecy/outage",
    "Probability(C_s < R) == P_so",
    given=links,
    where=names,
    note="The secrecy capacity falls short of the rate with this probability.",
)

some_secrecy = Claim(
    "secrecy/positive-capacity",
    "Probability(C_s > 0) == G_b/(G_b + G_e)",
    given=links,
    where=names,
    note="There is some secrecy whenever Bob's channel is the better one.",
)

stronger_eve = Claim(
    "secrecy/stronger-eavesdropper",
    "Increasing(Probability(C_s < R), G_e)",
    given=links,
    where=names,
    note="The worst case of an uncertain `G_e` is its upper end.",
)

diversity = Claim(
    "secrecy/high-snr",
    "Asymptotic(Probability(C_s < R), (2^R*(1 + G_e) - 1)/G_b, G_b, oo)",
    given=links,
    where=names,
    note="The diversity order is 1.",
)
