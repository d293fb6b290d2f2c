"""Bob's outage probability, from the exponential law of his channel gain g."""

from symcovert import Claim
from symcovert.formulas import outage

names = {"P_out": outage, "f": "exp(-g/Omega_b)/Omega_b", "g_min": "(2^R - 1)*sigma_b2/P"}

gain_law = Claim(
    "outage/gain-law",
    "Integral(f, (g, 0, oo)) == 1 and Integral(g*f, (g, 0, oo)) == Omega_b",
    where=names,
    note="The gain's density has mass 1 and mean `Omega_b`.",
)

outage_event = Claim(
    "outage/event",
    "Iff(log2(1 + P*g/sigma_b2) < R, g < g_min)",
    given="g >= 0",
    where=names,
    note="The channel cannot carry the rate exactly when the gain is below `g_min`.",
)

outage_probability = Claim(
    "outage",
    "Integral(f, (g, 0, g_min)) == P_out",
    where=names,
    note="The outage probability is the mass below `g_min`.",
)
