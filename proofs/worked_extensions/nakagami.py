"""Nakagami-m fading, first at Bob and then at Willie. The power gain has a gamma law."""

from symcovert import Claim, Fading, Model
from symcovert.formulas import xi_averaged

nakagami_law = Fading("(m/Omega)^m*g^(m - 1)*exp(-m*g/Omega)/gamma(m)", given="m >= 1/2")

nakagami = Model(
    outage=nakagami_law.outage("lowergamma(m, m*(2^R - 1)*sigma_b2/(P*Omega_b))/gamma(m)"),
    baseline={"m": 2},
)

at_bob = Claim(
    "nakagami/rayleigh", nakagami.reduces_to(Model(), at={"m": 1}), note="`m = 1` is the paper's model."
)

# With no closed form, the error stays an integral.
nakagami_willie = Model(detection_error=nakagami_law.average(), baseline={"m": 2, "Omega_w": 0.2})

at_willie = Claim(
    "nakagami_willie/rayleigh",
    nakagami_willie.reduces_to(Model(detection_error=xi_averaged), at={"m": 1}),
    note="`m = 1` is the paper's averaged benchmark.",
)
