"""What a design may take as known of a model: only what is proved."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from symcovert.covert.symbols import usual_domain
from symcovert.language.claims import Claim
from symcovert.language.expr import Expr, call, substitute, sym
from symcovert.language.internals import internals
from symcovert.numerics.toolbox.solving import isolate
from symcovert.prover.api import plain_value
from symcovert.quantities.formula import Formula

if TYPE_CHECKING:
    from symcovert.covert.model import Model


class Established:
    """Each fact is checked when it is first asked for."""

    def __init__(self, model: Model):
        self.model = model
        self._verdicts: dict[Expr, bool] = {}

    def _proved(self, claim: Claim) -> bool:
        claimed = internals(claim)
        from symcovert.checking.api import check_claims

        if claimed.tree not in self._verdicts:
            self._verdicts[claimed.tree] = check_claims([claim])[0].verdict == "proved"
        return self._verdicts[claimed.tree]

    def lemma(self, number: int) -> bool:
        return self._proved(self.model.claims[f"lemma-{number}"])

    def has_shape(self, part: Formula, shape: str, name: str) -> bool:
        statement = call(shape, internals(part).tree, sym(name))
        return self._proved(
            Claim("trend", statement, internals(part).conditions, uses=internals(self.model).uses)
        )

    def worst_end(self, part: Formula, name: str, more_is_better: bool) -> int | None:
        """0 for the lower end of the interval and 1 for the upper, if either is proved the worst."""
        if name == ("sigma_w2" if more_is_better else "Omega_b"):
            return 0 if self.lemma(1 if more_is_better else 3) else None
        if name not in part.arguments:  # it is the tolerance, or stands only in a condition
            return 0
        if name == ("epsilon" if more_is_better else "delta"):  # it moves both sides of the constraint
            return None
        shapes = ("Increasing", "Decreasing") if more_is_better else ("Decreasing", "Increasing")
        return next((end for end, shape in enumerate(shapes) if self.has_shape(part, shape, name)), None)

    @cached_property
    def ceiling(self) -> Expr | None:
        """The power at which Willie's error is 1 - epsilon."""
        return self._solution(self.model.detection_error, "P", 1 - sym("epsilon"))

    @cached_property
    def rate(self) -> Expr | None:
        """The rate at which the outage is delta."""
        return self._solution(self.model.outage, "R", sym("delta"))

    def _solution(self, formula: Formula, name: str, target: Expr) -> Expr | None:
        held = internals(formula)
        solution = isolate(plain_value(held.tree, held.conditions), target, name)
        if solution is None:
            return None
        # The conditions on the solution itself are left to be checked in numbers.
        given = [*(c for c in held.conditions if name not in c.free), *usual_domain(target.free)]
        statement = call("==", substitute(held.tree, {name: solution}), target)
        return solution if self._proved(Claim("closed-form", statement, given)) else None
