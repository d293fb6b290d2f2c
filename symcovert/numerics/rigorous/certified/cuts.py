"""Where to cut a range of integration, so that each singular point is an end.

A cut may go anywhere, so the guide's guesses need no trust. Only `vanishing` is a claim, and it is checked.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symcovert.language.expr import PI, Expr, num
from symcovert.numerics.rigorous.certified.quadrature import Integrand
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import (
    Number,
    Undecided,
    Undefined,
    ball,
    fraction,
    precision,
    rational,
)


class Cut(NamedTuple):
    value: Number
    formula: Expr | None  # None for a root that is known only as a ball
    vanishing: Expr | None = None  # a part of the integrand that is exactly 0 there


def evident_cuts(evaluator: Evaluator, guide: Guide, body: Expr, name: str, at: Place) -> Iterator[Cut]:
    """Points that can be solved for, at which the integrand has no sure value."""
    with suppress(Undecided, Undefined):  # a guess that has no value says nothing of the integrand
        for formula in guide.singular_points(evaluator, body, name, at):
            value = evaluator.value(formula, at)
            try:
                evaluator.value(body, {**at, name: value})
            except (Undecided, Undefined):
                yield Cut(value, formula)


def cut_within(
    evaluator: Evaluator, guide: Guide, body: Expr, name: str, at: Place, around: arb
) -> Cut | None:
    """A singular point in a very narrow ball on which no bound was found."""
    for unit, formula in ((fmpq(1), num(1)), (arb.pi(), PI)):
        guess = fraction(around / unit).limit_denominator(100)
        if around.overlaps(ball(rational(guess) * unit)) and around.rad() < 1e-6:
            return Cut(rational(guess) * unit, num(guess) * formula)
    with precision(2 * ctx.prec), suppress(Undefined):
        for part, root in guide.roots(evaluator, body, name, at, around):
            if isinstance(root, fmpq):
                return Cut(root, num(fraction(root)))
            radius = (abs(root) * arb(2) ** (-ctx.prec * 3 // 4)).upper()
            function = evaluator.along(part, name, at)
            with suppress(Undecided, Undefined):
                crosses = function(root - radius) * function(root + radius) < 0
                if crosses and Integrand(evaluator, part, name, at, 0).is_analytic_at(root, radius):
                    return Cut(root + arb(0, radius), None, part)
    return None
