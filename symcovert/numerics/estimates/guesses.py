"""Guesses at singular points and at sequences, which guide the rigorous code."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product

from flint import arb

from symcovert.language.expr import BINDERS, PI, Expr, has_head, num, walk
from symcovert.language.functions import FUNCTIONS
from symcovert.numerics.estimates.landmarks import markers
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import Number, Undecided, Undefined
from symcovert.numerics.toolbox.roots import narrow_to_root
from symcovert.numerics.toolbox.solving import solve_for
from symcovert.numerics.toolbox.zeros import zeros_of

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
        for part in dict.fromkeys(walk(body)):
            wave = FUNCTIONS[part.head].wave if part.head in FUNCTIONS else None
            if wave and name in part.free and part.free <= body.free and not has_head(part, BINDERS):
                period = 2 if "pi" in wave.phase else 2 * PI  # of the argument: whole steps, or radians
                for side, phase in product((-1,) if wave.only_below_zero else (1, -1), _PHASES):
                    turns = n + num(phase) if phase else n
                    if name in part.args[-1].free:
                        yield from solve_for(part.args[-1], period * (turns if side > 0 else -turns), name)[
                            :2
                        ]


GUIDE = _Guesses()
