"""The one way in which guesses reach rigorous code. Each is checked, so a wrong one only loses a result."""

from collections.abc import Iterable

from flint import arb

from symcovert.language.expr import Expr
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import Number


class Guide:
    """This one has no ideas. `body` is a function of `name`, and `at` holds its other symbols."""

    def singular_points(self, evaluator: Evaluator, body: Expr, name: str, at: Place) -> Iterable[Expr]:
        """Formulas for places where it may have a pole, a kink or a step."""
        return ()

    def roots(
        self, evaluator: Evaluator, body: Expr, name: str, at: Place, around: arb
    ) -> Iterable[tuple[Expr, Number]]:
        """Parts of it that may change sign within a narrow ball, each with the place."""
        return ()

    def sequences(self, body: Expr, name: str, n: Expr) -> Iterable[Expr]:
        """Values of `name`, as formulas in the integer `n`, along which it may have different limits."""
        return ()
