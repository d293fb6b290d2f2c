"""The total of a function from some t to infinity, for the ends of integrals and the tails of series."""

from collections.abc import Iterable

from flint import arb, ctx

from symcovert.language.expr import Expr, has_head, walk
from symcovert.numerics.asymptotics.expander import Expander
from symcovert.numerics.asymptotics.expansion import Setting
from symcovert.numerics.asymptotics.tails import total_of
from symcovert.numerics.evaluator import Evaluator, Place
from symcovert.numerics.values import Number, OutOfReach, Undecided, magnitude

FIRST_START = 16  # log(log(t)) is above 1 from here on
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
        self._may_wave = alternates or has_head(body, ("sin", "cos", "binomial", "besselj"))
        self._tries = 0

    def total_from(self, start: Number) -> Number | None:
        """None if no bound is found. Raises Endless, or Undefined if the function has no value out there."""
        self._tries += 1
        order = min(1 + 2 * self._tries, max(9, ctx.prec // 10))
        best = None
        for waves in (False, True) if self._may_wave else (False,):
            setting = Setting(self.evaluator, start, order, self.whole, waves)
            try:
                total = total_of(Expander(setting, self.name, self.at, self.vanishing).of(self.body))
            except Undecided:
                continue
            if total.is_finite() and (best is None or total.rad() < best.rad()):
                best = total
        return best

    def next_start(self, start: Number, is_bounded: bool) -> Number:
        """All before it has to be covered, so it moves slowly while that may be dear."""
        bits = round(magnitude(start))
        if bits > (_MAX_BITS_OF_INDEX if self.whole else _MAX_BITS_OF_START):
            raise OutOfReach
        return arb(2) ** (bits + max(2, bits // (4 if is_bounded else 2)))
