"""Guesses at singular points and at sequences, which guide the rigorous code."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from flint import arb

from symcovert.language.expr import BINDERS, PI, Expr, has_head, num, walk
from symcovert.numerics.estimates.landmarks import markers
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import Number, Undecided, Undefined
from symcovert.numerics.toolbox.roots import narrow_to_root
from symcovert.numerics.toolbox.zeros import solve_for, zeros_of

_POLES_BELOW_ZERO = ("gamma", "factorial", "digamma")
# The period of each function's argument, or the spacing of its steps or poles.
_PERIODS = {
    **dict.fromkeys(("sin", "cos", "tan"), 2 * PI),
    **dict.fromkeys(("floor", "ceiling", *_POLES_BELOW_ZERO), num(2)),
}
_PHASES = [Fraction(eighths, 8) for eighths in (0, 2, 6, 4, 1)]


class _Guesses(Guide):
    def singular_points(self, evaluator: Evaluator, body: Expr, name: str, at: Place) -> Iterator[Expr]:
        for marker in markers(body, name):
            yield from (zero.exact for zero in zeros_of(evaluator, marker, name, {}, at) if zero.exact)

    def roots(
        self, evaluator: Evaluator, body: Expr, name: str, at: Place, around: arb
    ) -> Iterator[tuple[Expr, Number]]:
        low, high = around.lower(), around.upper()
        for marker in markers(body, name):
            function = evaluator.along(marker, name, at)
            with suppress(Undecided, Undefined):
                if function(low) * function(high) < 0:
                    yield marker, narrow_to_root(function, low, high)[0]

    def sequences(self, body: Expr, name: str, n: Expr) -> Iterator[Expr]:
        """Each holds one periodic part of the function still."""
        periodic = (part for part in walk(body) if part.head in _PERIODS and part.free & {name})
        for part in dict.fromkeys(periodic):
            if not has_head(part, BINDERS) and part.free <= body.free:
                for side in (-1,) if part.head in _POLES_BELOW_ZERO else (1, -1):
                    for phase in _PHASES:
                        turns = n + num(phase) if phase else n
                        yield from solve_for(
                            part.args[0], _PERIODS[part.head] * (turns if side > 0 else -turns), name
                        )[:2]


GUIDE = _Guesses()
