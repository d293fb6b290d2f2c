"""Proposition 2: the best power and rate. Omega_b and sigma_w2 stand for their worst values here."""

from symcovert import Claim, Formula
from symcovert.formulas import outage, power_ceiling, rate, xi_surrogate
from symcovert.proofs.paper.part3_power_ceiling import ceiling, ceiling_is_positive

best_power = Formula(
    "best_power", "Min(P_max, P_cov)", given="P_max > 0", where={"P_cov": power_ceiling}, notation=r"P^\star"
)
best_rate = Formula("best_rate", rate.at(P=best_power), notation=r"R^\star_{\mathrm{rob}}")

names = {
    "P_out": outage,
    "xi": xi_surrogate,
    "R_max": rate,
    "P_star": best_power,
    "R_star": best_rate,
    "P_out_star": outage.at(P=best_power, R=best_rate),
    "xi_star": xi_surrogate.at(P=best_power),
}
feasible = "P_out <= delta, xi >= 1 - epsilon, P <= P_max"

rate_bound = Claim(
    "proposition-2/rate-bound",
    "Iff(P_out <= delta, R <= R_max)",
    where=names,
    note="At any power, the outage constraint holds exactly up to `R_max`.",
)

rate_increases = Claim(
    "proposition-2/rate-increases",
    "Increasing(R_max, P)",
    where=names,
    note="More power allows a higher rate.",
)

power_bound = Claim(
    "proposition-2/power-bound",
    "P <= P_star",
    given=feasible,
    where=names,
    uses=[ceiling],
    note="No feasible power is above `P_star`.",
)

optimum_is_feasible = Claim(
    "proposition-2/feasible",
    "0 < P_star <= P_max and R_star > 0 and P_out_star == delta and xi_star >= 1 - epsilon",
    where=names,
    uses=[ceiling, ceiling_is_positive],
    note="The pair (`P_star`, `R_star`) meets every constraint, whichever of `P_max` and the ceiling binds.",
)

optimum_is_best = Claim(
    "proposition-2",
    "R <= R_star",
    given=feasible,
    where=names,
    uses=[rate_bound, rate_increases, power_bound],
    note="No feasible pair has a higher rate.",
)
