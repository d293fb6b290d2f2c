"""Puts suspect points to the rigorous code, which alone may refute, and rations its work."""

from collections.abc import Callable

from symcovert.language.expr import BINDERS, has_head
from symcovert.language.statements import Goal
from symcovert.numerics.estimates.guesses import GUIDE
from symcovert.numerics.rigorous.certified.certifier import GUARD_BITS, Certifier, ClosedForm
from symcovert.numerics.rigorous.evaluator import Point
from symcovert.numerics.rigorous.outcomes import Outcome
from symcovert.numerics.rigorous.refutation import Counterexample, refute_at, refute_by_tie
from symcovert.numerics.search.judging import settled
from symcovert.numerics.search.rounding import simplest
from symcovert.numerics.search.trials import Suspect, Trials, height_of

_LEAST_BITS = 44
_MOST_BITS = 400
_POINTS_EXAMINED = 3  # of the ties, and of those that held by an estimate


class Confirmer:
    """One search's allowance of rigorous work. Each evaluation may spend half of what is left."""

    def __init__(self, trials: Trials, work: float, closed_form: ClosedForm | None):
        self.trials, self.work, self.closed_form = trials, work, closed_form

    def confirm(self, suspect: Suspect) -> Counterexample | None:
        """At a plainer point if one fails too."""
        trials = self.trials
        trials.allowance = trials.spent + 3e5
        candidates = [simplest(trials, suspect.point, suspect.outcome), (suspect.point, suspect.outcome)]
        for point, outcome in candidates[candidates[0][0] == suspect.point :]:
            if outcome.estimated:
                sure = self._examine(point, outcome)
            else:  # the work that found the failure is enough to find it again
                sure = refute_at(trials.goal, point, Certifier(trials.work_for_a_point, GUIDE), outcome.bits)
            if isinstance(sure, Counterexample):
                return sure
            if sure.kind == "holds":
                trials.clear(point, sure)
            elif trials.doubted is None:
                trials.doubted = point
        return None

    def prove_a_tie(self, proves: Callable[[Goal], bool]) -> Counterexample | None:
        for point, outcome in _plainest(self.trials.with_kind("tie")):
            certifier = Certifier(self.work / 2, GUIDE, self.closed_form)
            if found := refute_by_tie(self.trials.goal, point, certifier, outcome.bits, proves):
                return found
        return None

    def audit(self) -> Counterexample | None:
        """An estimate may as well miss the peak or the pole that makes a claim false."""
        trials = self.trials
        unsure = [
            entry for entry in trials.outcomes.values() if entry[1].estimated or entry[1].kind == "undecided"
        ]
        for point, outcome in _plainest(unsure) if has_head(trials.relation, BINDERS) else ():
            sure = self._examine(point, None)
            if isinstance(sure, Counterexample):
                return sure
            if sure.kind == "holds" and outcome.kind == "undecided":
                trials.clear(point, sure)
        return None

    def _examine(self, point: Point, suspicion: Outcome | None) -> Counterexample | Outcome:
        """It `holds` only if the sides are apart, or agree far more closely than was suspected."""
        gap = int(min(-suspicion.gap(), _MOST_BITS)) if suspicion else 0
        bits = max(_LEAST_BITS, gap + 24)
        for working in (bits, 2 * bits + 32) if suspicion else (bits,):
            if not self.trials.has_time():
                break
            self.work /= 2
            certifier = Certifier(self.work, GUIDE, self.closed_form)
            sure = refute_at(self.trials.goal, point, certifier, working + GUARD_BITS)
            self.work += max(certifier.work, 0)
            if isinstance(sure, Counterexample):
                return sure
            sure = settled(self.trials.relation, sure)
            if sure.kind == "holds" and (not sure.sides_overlap() or sure.gap() < -gap - 8):
                return sure
        return Outcome("undecided")


def _plainest(entries: list[tuple[Point, Outcome]]) -> list[tuple[Point, Outcome]]:
    return sorted(entries, key=lambda entry: height_of(entry[0]))[:_POINTS_EXAMINED]
