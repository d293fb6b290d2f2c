"""A power ceiling for the averaged benchmark, which the paper leaves without one."""

from symcovert import Claim, Formula, Model
from symcovert.formulas import xi_averaged

averaged = Model(detection_error=xi_averaged, baseline={"Omega_w": 0.2})

averaged_ceiling = Formula(
    "averaged_ceiling",
    "2*sigma_w2/(sqrt(N)*Omega_w*eta_star)",
    given="sigma_w2, N, Omega_w, eta_star > 0",
    notation=r"\bar{P}^\star_{\mathrm{cov}}",
    note="The ceiling, where `eta_star` solves `erfcx(eta_star/sqrt(2)) = epsilon`.",
)

names = {"xi_bar": xi_averaged, "P_bar": averaged_ceiling, "epsilon": "erfcx(eta_star/sqrt(2))"}

one_root = Claim(
    "averaged/one-root",
    "Decreasing(epsilon, eta_star)"
    " and Limit(epsilon, eta_star, 0) == 1 and Limit(epsilon, eta_star, oo) == 0",
    where=names,
    note="Each `epsilon` between 0 and 1 has exactly one `eta_star`.",
)

tight = Claim(
    "averaged/tight",
    "xi_cov == 1 - epsilon",
    where={**names, "xi_cov": xi_averaged.at(P=averaged_ceiling)},
    note="At the ceiling, the averaged constraint holds with equality.",
)

ceiling = Claim(
    "averaged/ceiling",
    "Iff(xi_bar >= 1 - epsilon, P <= P_bar)",
    where=names,
    uses=[tight, averaged.claims["lemma-2"]],
    note="The averaged constraint holds exactly up to the ceiling.",
)

at_baseline = Claim(
    "averaged/baseline",
    "xi_below > 0.8 > xi_above",
    where={
        "xi_below": xi_averaged.at(P=0.26654945, sigma_w2=1, Omega_w=0.2, N=100),
        "xi_above": xi_averaged.at(P=0.26654955, sigma_w2=1, Omega_w=0.2, N=100),
    },
    note="At the baseline, with `Omega_w = 0.2`, the ceiling is 0.2665495.",
)
