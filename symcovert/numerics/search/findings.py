"""What a search for a counterexample comes back with. Everything here can be pickled."""

from dataclasses import dataclass, field
from typing import Literal

from symcovert.numerics.rigorous.refutation import Counterexample


@dataclass(frozen=True)
class Finding:
    """`status` is one of:

    refuted     see `counterexample`
    held        it held at enough points to be called tested
    too-few     too few points could be evaluated; `reason` says why
    no-points   no point was found that meets the conditions, which does not show that there is none
    """

    status: Literal["refuted", "held", "too-few", "no-points"]
    counterexample: Counterexample | None = None
    tried: int = 0  # points that met the conditions
    held: int = 0  # of those, the points that were evaluated, and held
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)  # over the points that held
    # For an inequality the least of |left - right|/max(|left|, |right|), which is 0.0 where the sides
    # meet. For an equation the largest relative difference that the working precision left room for.
    margin: float | None = None
    reason: str = ""
