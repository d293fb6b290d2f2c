"""What uncertainty costs: the trend, the symmetry and Table II. Omega_b and sigma_w2 are nominal here."""

from symcovert import Claim, Formula
from symcovert.formulas import power_ceiling
from symcovert.proofs.paper.part6_optimum import best_power, best_rate

robust_power = Formula(
    "robust_power", best_power.at(sigma_w2="sigma_w2*(1 - u_w)"), given="0 <= u_w < 1", notation=r"P^\star"
)
robust_rate = Formula(
    "robust_rate",
    best_rate.at(Omega_b="Omega_b*(1 - u_b)", sigma_w2="sigma_w2*(1 - u_w)"),
    given="0 <= u_b < 1, 0 <= u_w < 1",
    notation=r"R^\star_{\mathrm{rob}}",
)

common_width = {
    "R_rob": robust_rate.at(u_b="u", u_w="u"),
    "R_nom": best_rate,
    "Delta_R": "(R_nom - R_rob)/R_nom",
}

rate_falls = Claim(
    "rate-loss/rate",
    "Decreasing(R_rob, u)",
    where=common_width,
    note="The robust rate strictly decreases with the common width u.",
)

loss_grows = Claim(
    "rate-loss",
    "Increasing(Delta_R, u)",
    where=common_width,
    uses=[rate_falls],
    note="So the relative loss strictly increases.",
)

one_sided = {"R_bob": robust_rate.at(u_b="u", u_w=0), "R_willie": robust_rate.at(u_b=0, u_w="u")}

symmetry = Claim(
    "symmetry",
    "R_bob == R_willie",
    given="P_cov <= P_max",
    where={**one_sided, "P_cov": power_ceiling},
    note="While the budget does not bind, a width u costs the same rate on either side.",
)

table_1 = {
    "Omega_b": 1,
    "sigma_w2": 1,
    "sigma_b2": 1,
    "P_max": 10,
    "N": 100,
    "delta": 0.1,
    "epsilon": 0.2,
    "g_w": 0.2,
}

nominal_values = Claim(
    "table-2/nominal",
    "Abs(P_nom - 0.253347) < 0.5e-6 and Abs(R_nom - 0.038005) < 0.5e-6",
    where={"P_nom": best_power, "R_nom": best_rate, **table_1},
    note="The nominal design, to the digits printed.",
)

table_2 = [
    Claim(
        f"table-2/{u_b}-{u_w}",
        f"Abs(P_rob - {P}) < 0.5e-6 and Abs(R_rob - {R}) < 0.5e-6 and Abs(100*Delta_R - {loss}) < 0.005",
        where={
            **common_width,
            "P_rob": robust_power,
            "R_rob": robust_rate,
            "u_b": u_b,
            "u_w": u_w,
            **table_1,
        },
        note=f"The row for the widths {u_b} and {u_w}, to the digits printed.",
    )
    for u_b, u_w, P, R, loss in [
        (0.0, 0.0, "0.253347", "0.038005", "0.00"),
        (0.1, 0.1, "0.228012", "0.030860", "18.80"),
        (0.2, 0.2, "0.202678", "0.024438", "35.70"),
        (0.3, 0.3, "0.177343", "0.018747", "50.67"),
        (0.4, 0.4, "0.152008", "0.013797", "63.70"),
        (0.6, 0.6, "0.101339", "0.006148", "83.82"),
        (0.3, 0.0, "0.253347", "0.026708", "29.72"),
        (0.0, 0.3, "0.177343", "0.026708", "29.72"),
        (0.6, 0.0, "0.253347", "0.015322", "59.68"),
        (0.0, 0.6, "0.101339", "0.015322", "59.68"),
    ]
]
