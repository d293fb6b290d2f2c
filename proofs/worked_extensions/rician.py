"""Rician fading at Bob, where K is the ratio of the direct path's power to the scattered power."""

from symcovert import Claim, Fading, Model

rician_law = Fading(
    "(K + 1)/Omega*exp(-K - (K + 1)*g/Omega)*besseli(0, 2*sqrt(K*(K + 1)*g/Omega))", given="K > 0"
)

rician = Model(
    outage=rician_law.outage("1 - marcumq(1, sqrt(2*K), sqrt(2*(K + 1)*(2^R - 1)*sigma_b2/(P*Omega_b)))"),
    baseline={"K": 3},
)

no_direct_path = Claim(
    "rician/rayleigh",
    rician.reduces_to(Model(), limit={"K": 0}),
    note="As the direct path vanishes, this becomes the paper's model.",
)
