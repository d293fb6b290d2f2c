"""What a search for a counterexample comes back with. Everything here can be pickled."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from symcovert.language.expr import Expr
from symcovert.numerics.rigorous.evaluator import Point

Fault: TypeAlias = Literal["fails", "undefined", "divergent"]


@dataclass(frozen=True)
class Counterexample:
    """An exact point that meets the conditions, at which the goal surely does not hold.

    A shape fails at two or three values of its variable, the other symbols staying as in `point`. Those
    are `stops`, rising, and `point` has the first. The sides are then f at the two stops, or for convexity
    f at the middle stop and the chord there.
    """

    point: Point
    why: Fault
    reason: str  # one sentence, without the point; formulas in it are in the text syntax
    left: str | None = None  # decimals, with enough digits to differ; None for a side with no value
    right: str | None = None
    stops: tuple[Expr, ...] = ()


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
    tightest: Point | None = None  # where that margin was met
    reason: str = ""
