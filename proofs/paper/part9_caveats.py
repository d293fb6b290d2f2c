"""Two statements that the paper words too broadly. Each is kept because it is false."""

from symcovert import Claim
from symcovert.formulas import power_ceiling, xi_exact
from symcovert.proofs.paper.part7_rate_loss import one_sided, table_1

# Were the two problems equivalent, a power that the reduced one forbids would break the true constraint.
equivalence = Claim(
    "caveat-equivalence",
    "xi_ex < 1 - epsilon",
    given="P > P_cov",
    where={"xi_ex": xi_exact, "P_cov": power_ceiling, **table_1},
    expect="refuted",
    note="The reduced problem is equivalent to the original only under the surrogate: at the baseline, "
    "the exact error at the ceiling 0.253347 is 0.804964, and it stays above 0.8 up to `P = 0.260102`.",
)

symmetry_at_any_budget = Claim(
    "caveat-symmetry",
    "R_bob == R_willie",
    where={**one_sided, **table_1, "P_max": 0.2},
    expect="refuted",
    note="The symmetry fails once the budget binds: with `P_max = 0.2` and `u = 0.3`, "
    "the rate is 0.021125 for a width at Bob and 0.026708 for one at Willie.",
)
