"""Covertness against any detector, by the Kullback-Leibler divergence D and Pinsker's inequality."""

from symcovert import Claim, Formula, Model
from symcovert.formulas import rate

divergence = Formula(
    "divergence",
    "N*(log(1 + s) - s/(1 + s))",
    given="P, sigma_w2, g_w, N > 0",
    arguments="P sigma_w2 g_w N",
    where={
        "s": "P*g_w/sigma_w2",
        "f_0": "exp(-x/sigma_w2)/sigma_w2",
        "f_1": "exp(-x/(sigma_w2 + P*g_w))/(sigma_w2 + P*g_w)",
    },
    definition="N*Integral(f_0*log(f_0/f_1), (x, 0, oo))",
    notation=r"\mathcal{D}",
    note="The divergence between N samples of noise alone and N samples with Alice's signal.",
)
names = {"D": divergence}

closed_form = Claim(
    "pinsker/divergence",
    f"{divergence.definition} == D",
    where=names,
    note="D follows from the two densities.",
)

# Pinsker's bound on Willie's error, which pinsker_bound.py proves. It turns negative at high power, so it is
# no probability. The lemmas and the design do not mind.
pinsker = Model(detection_error="1 - sqrt(D/2)", where={"D": divergence}, expect={"ranges": "refuted"})

safe_power = Claim(
    "pinsker/safe-power",
    "D <= 2*epsilon^2",
    given="0 < epsilon < 1, P <= 2*epsilon*sigma_w2/(sqrt(N)*g_w)",
    where=names,
    note="A power of order `1/sqrt(N)` keeps the bound at `1 - epsilon` or above.",
)

square_root_law = Claim(
    "pinsker/square-root-law",
    "Limit(D, N, oo) == (c*g_w/sigma_w2)^2/2"
    " and Limit(N*R/sqrt(N), N, oo) == c*Omega_b/sigma_b2*log2(1/(1 - delta))",
    given="c > 0",
    where={"D": divergence.at(P="c/sqrt(N)"), "R": rate.at(P="c/sqrt(N)")},
    note="At the power `c/sqrt(N)`, D stays bounded, and the `N*R` bits in a block grow as `sqrt(N)`.",
)
