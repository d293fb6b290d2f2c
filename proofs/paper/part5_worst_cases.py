"""Lemma 3, Theorem 1 and Corollary 1: the worst cases lie at the intervals' lower ends."""

from sympy import Derivative, Eq, Lt, Mul, diff, evaluate, exp, symbols

from symcovert import Claim, Decreasing, MaxAt
from symcovert.formulas import Omega_b, P, R, outage, sigma_b2, xi_surrogate
from symcovert.proofs.paper.part3_power_ceiling import lemma_1

P_out, a, low, high = symbols("P_out a Omega_b_minus Omega_b_plus", real=True)

with evaluate(False):  # as the paper prints them
    names = {
        P_out: outage,
        "P_out_minus": outage.at(Omega_b=low),
        "xi": xi_surrogate,
        "xi_minus": xi_surrogate.at(sigma_w2="sigma_w2_minus"),
        a: (2**R - 1) * sigma_b2 / P,
    }
intervals = ["Omega_b_plus >= Omega_b_minus > 0", "sigma_w2_plus >= sigma_w2_minus > 0"]
constraints = "P_out <= delta and xi >= 1 - epsilon"
reduced = "P_out_minus <= delta and xi_minus >= 1 - epsilon"
inside = "Omega_b_minus <= Omega_b <= Omega_b_plus and sigma_w2_minus <= sigma_w2 <= sigma_w2_plus"

# SymPy's derivative, with its exponential set apart as in the paper.
tail = exp(-a / Omega_b)
slope = Mul(diff(1 - tail, Omega_b) / tail, tail, evaluate=False)

slope_in_gain = Claim(
    "lemma-3/derivative",
    Eq(Derivative(P_out, Omega_b), slope) & Lt(slope, 0),
    where=names,
    note="The derivative as printed. It is negative because a positive rate makes `a` positive.",
)

lemma_3 = Claim(
    "lemma-3",
    Decreasing(P_out, Omega_b),
    where=names,
    uses=[slope_in_gain],
    note="The outage strictly decreases with Bob's mean gain.",
)

supremum = Claim(
    "lemma-3/supremum",
    MaxAt(P_out, (Omega_b, low, high), low),
    given=intervals[0],
    where=names,
    uses=[lemma_3],
    note="Over the interval, the outage is largest at the weakest channel.",
)

theorem_1 = Claim(
    "theorem-1",
    "MaxAt(P_out, (Omega_b, Omega_b_minus, Omega_b_plus), Omega_b_minus)"
    " and MinAt(xi, (sigma_w2, sigma_w2_minus, sigma_w2_plus), sigma_w2_minus)",
    given=intervals,
    where=names,
    uses=[lemma_1, lemma_3],
    note="Reliability is worst at Bob's weakest channel, and covertness at Willie's lowest noise.",
)

ends_suffice = Claim(
    "corollary-1/sufficient",
    f"Implies({reduced}, {constraints})",
    given=[inside, "0 < delta < 1, 0 < epsilon < 1"],
    where=names,
    uses=[theorem_1],
    note="Constraints that hold at the two lower ends hold all over the intervals.",
)

ends_are_needed = Claim(
    "corollary-1/necessary",
    f"{inside} and Implies({constraints}, {reduced})",
    given=[
        *intervals,
        "Omega_b == Omega_b_minus, sigma_w2 == sigma_w2_minus",
        "0 < delta < 1, 0 < epsilon < 1",
    ],
    where=names,
    note="Conversely, the lower ends belong to the intervals, and there the two forms coincide.",
)
