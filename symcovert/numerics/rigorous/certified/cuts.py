"""Where to cut a range of integration, so that each singular point is an end.

A cut may go anywhere, so the guessing here needs no trust. Only `vanishing` is a claim, and it is checked.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symcovert.language.expr import PI, Expr, num
from symcovert.numerics.estimates.landmarks import markers
from symcovert.numerics.rigorous.certified.quadrature import Integrand
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Number,
    Undecided,
    Undefined,
    ball,
    fraction,
    precision,
    rational,
)
from symcovert.numerics.toolbox.roots import narrow_to_root
from symcovert.numerics.toolbox.zeros import zeros_of


class Cut(NamedTuple):
    value: Number
    formula: Expr | None  # None for a root that is known only as a ball
    vanishing: Expr | None = None  # a part of the integrand that is exactly 0 there


def evident_cuts(evaluator: Evaluator, body: Expr, name: str, at: Place) -> Iterator[Cut]:
    """Points that can be solved for, at which the integrand has no sure value."""
    for marker in markers(body, name):
        for zero in zeros_of(evaluator, marker, name, {}, at):
            if zero.exact is not None:
                value = evaluator.value(zero.exact, at)
                try:
                    evaluator.value(body, {**at, name: value})
                except (Undecided, Undefined):
                    yield Cut(value, zero.exact)


def cut_within(evaluator: Evaluator, body: Expr, name: str, at: Place, around: Number) -> Cut | None:
    """A singular point in a very narrow ball on which no bound was found."""
    for unit, formula in ((fmpq(1), num(1)), (arb.pi(), PI)):
        guess = fraction(around / unit).limit_denominator(100)
        if around.overlaps(ball(rational(guess) * unit)) and around.rad() < 1e-6:
            return Cut(rational(guess) * unit, num(guess) * formula)
    for marker in markers(body, name):
        try:
            if root := _root(evaluator, marker, name, at, around):
                return root
        except (Undecided, Undefined):
            continue
    return None


def _root(evaluator: Evaluator, marker: Expr, name: str, at: Place, around: Number) -> Cut | None:
    with precision(2 * ctx.prec):
        function = evaluator.along(marker, name, at)
        if not function(around.lower()) * function(around.upper()) < 0:
            return None
        root = narrow_to_root(function, around.lower(), around.upper())[0]
        if type(root) is fmpq:
            return Cut(root, num(fraction(root)))
        radius = (abs(root) * arb(2) ** (-ctx.prec * 3 // 4)).upper()
        crosses = function(root - radius) * function(root + radius) < 0
        if crosses and Integrand(evaluator, marker, name, at, 0).is_analytic_at(root, radius):
            return Cut(root + arb(0, radius), None, marker)
    return None
