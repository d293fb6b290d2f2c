"""Puts a suspect point to rigorous evaluation, which alone may refute."""

from symcovert.numerics.rigorous.certified.certifier import GUARD_BITS, Certifier, ClosedForm
from symcovert.numerics.rigorous.evaluator import Point, place_of
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, ball, precision
from symcovert.numerics.search.guesses import GUIDE
from symcovert.numerics.search.judging import Outcome, judge
from symcovert.numerics.search.trials import Trials

_LEAST_BITS = 44
_MOST_BITS = 400
_BITS_OF_CONDITIONS = 112


class Confirmer:
    """One search's allowance of rigorous work. Each evaluation may spend half of what is left."""

    def __init__(self, trials: Trials, work: float, closed_form: ClosedForm | None):
        self.trials, self.work, self.closed_form = trials, work, closed_form

    def outcome(self, point: Point, suspicion: Outcome | None) -> Outcome:
        """It `holds` only if the sides are apart, or agree far more closely than was suspected."""
        gap = int(min(-suspicion.gap(), _MOST_BITS)) if suspicion else 0
        bits = max(_LEAST_BITS, gap + 24)
        for working in (bits, 2 * bits + 32) if suspicion else (bits,):
            if not self.trials.has_time():
                break
            certifier = self._certifier()
            outcome = judge(self.trials.relation, point, certifier, (working + GUARD_BITS,))
            self.work += max(certifier.work, 0)
            if outcome.kind == "fails" or (outcome.kind == "holds" and _is_clear(outcome, gap)):
                return outcome
        return Outcome("undecided")

    def meets_conditions(self, point: Point) -> bool:
        if not self.trials.sampler.rests_on_estimates():
            return True
        certifier = self._certifier()
        try:
            with precision(_BITS_OF_CONDITIONS):
                place = place_of(certifier, point)
                return all(certifier.holds(condition, place) for condition in self.trials.unfolded.given)
        except (Undecided, Undefined, OutOfWork):
            return False
        finally:
            self.work += max(certifier.work, 0)

    def _certifier(self) -> Certifier:
        self.work /= 2
        return Certifier(self.work, GUIDE, self.closed_form)


def _is_clear(outcome: Outcome, gap: int) -> bool:
    if outcome.left is None or outcome.right is None:
        return True
    return not ball(outcome.left).overlaps(ball(outcome.right)) or outcome.gap() < -gap - 8
