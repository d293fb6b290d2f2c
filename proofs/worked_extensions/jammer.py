"""A warden who also hears a jammer, whose power j is uniform between 0 and J and is drawn for each block."""

from symcovert import Claim, Model
from symcovert.formulas import xi_surrogate

# The safe assumption at finite N: Willie is told j, so that it only adds to his noise.
jammer = Model(
    detection_error=f"Integral({xi_surrogate.at(sigma_w2='sigma_w2 + j')}, (j, 0, J))/J",
    given="J > 0",
    baseline={"J": 1},
)

no_jamming = Claim(
    "jammer/no-jamming",
    jammer.reduces_to(Model(), limit={"J": 0}),
    note="As the jammer's power vanishes, this becomes the paper's model.",
)

# If he is not told j, even an endless block leaves him unsure. Thresholds outside this range do worse.
endless_block = Claim(
    "jammer/endless-block",
    "Integral(1/J, (j, lambda - sigma_w2, J)) + Integral(1/J, (j, 0, lambda - sigma_w2 - P*g_w))"
    " == 1 - P*g_w/J",
    given="P, g_w, sigma_w2, J > 0, sigma_w2 + P*g_w <= lambda <= sigma_w2 + J",
    note="His error is then the same at every noise level, and any power up to `epsilon*J/g_w` is covert.",
)
