"""The total of a function from some t to infinity, for the ends of integrals and the tails of series."""

from collections.abc import Iterable
from contextlib import suppress

from flint import arb, ctx

from symcovert.language.expr import Expr, has_head, walk
from symcovert.language.functions import WAVES
from symcovert.numerics.rigorous.asymptotics.expander import Expander
from symcovert.numerics.rigorous.asymptotics.expansion import Setting
from symcovert.numerics.rigorous.asymptotics.tails import total_of
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import Number, OutOfReach, Undecided, accuracy, magnitude

FIRST_START = 16  # log(log(t)) is above 1 from here on
_FEW_TERMS, _MANY_TERMS = 3, 12
_EARLY_BITS = 8  # below this, a later start is likelier to help than more terms
_MAX_BITS_OF_START = 10**6
_MAX_BITS_OF_INDEX = 1_000  # an index is an exact integer


class End:
    """A function of `name` for large values of it. With `whole` it is summed, and otherwise integrated."""

    def __init__(
        self,
        evaluator: Evaluator,
        body: Expr,
        name: str,
        at: Place,
        whole: bool,
        vanishing: Iterable[Expr] = (),
    ):
        self.evaluator, self.body, self.name, self.at = evaluator, body, name, at
        self.whole, self.vanishing = whole, tuple(vanishing)
        alternates = whole and any(part.head == "pow" and name in part.args[1].free for part in walk(body))
        self._may_wave = alternates or has_head(body, ("binomial", *WAVES))

    def total_from(self, start: Number) -> Number | None:
        """None if no bound is found. Raises Endless, or Undefined if the function has no value out there."""
        totals = [self._total(start, waves) for waves in ((False, True) if self._may_wave else (False,))]
        return min((total for total in totals if total is not None), key=arb.rad, default=None)

    def _total(self, start: Number, waves: bool) -> arb | None:
        """Only a tail that falls slowly, or whose first terms cancel, is worth many terms."""
        best = None
        for order in (_FEW_TERMS, max(_MANY_TERMS, min(ctx.prec // 8, 4 * _MANY_TERMS))):
            setting = Setting(self.evaluator, start, order, self.whole, waves)
            try:
                expansion = Expander(setting, self.name, self.at, self.vanishing).of(self.body)
            except Undecided:
                if order > _FEW_TERMS or magnitude(start) < _EARLY_BITS:
                    break
                continue
            with suppress(Undecided):
                total = total_of(expansion)
                if total.is_finite() and (best is None or total.rad() < best.rad()):
                    best = total
            if not expansion.scale.rates.keys() <= {1, 2} and best is not None:
                break
            if best is not None and accuracy(best) > ctx.prec - 32:
                break
        return best

    def next_start(self, start: Number, is_bounded: bool) -> arb:
        """All before it has to be covered, so it moves slowly while that may be dear."""
        bits = round(magnitude(start))
        if bits > (_MAX_BITS_OF_INDEX if self.whole else _MAX_BITS_OF_START):
            raise OutOfReach
        return arb(2) ** (bits + max(2, bits // (4 if is_bounded else 2)))
