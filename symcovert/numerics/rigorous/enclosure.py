"""Rigorous enclosures at a point. The prover trusts these."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from flint import ctx

from symcovert.language.expr import Expr, has_head
from symcovert.numerics.rigorous.certified.quadrature import proper_integral
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfReach,
    OutOfWork,
    Undecided,
    Undefined,
    ball,
    precision,
    rational,
    sign,
)

_WORK = 1e6


class _ProperEvaluator(Evaluator):
    def integral(self, node: Expr, at: Place) -> Number:
        return proper_integral(self, node, at, ctx.prec - 4)


def enclose(expr: Expr, at: Mapping[str, Fraction], bits: int = 64) -> Number | None:
    """A ball that holds the value, or None unless the value is surely defined and finite.

    It covers finite sums and products, derivatives where the chain rule applies, and integrals of bounded
    functions over finite ranges. `bits` is the working precision, not a promise of accuracy.
    """
    if not expr.free <= at.keys():
        return None
    with precision(bits):
        try:
            return ball(_ProperEvaluator(_WORK).value(expr, {name: rational(at[name]) for name in expr.free}))
        except (Undecided, Undefined, OutOfWork):
            return None


@lru_cache(maxsize=4096)
def constant_sign(expr: Expr) -> int | None:
    """The sign of an expression with no symbols. None if it is zero, undefined, or too close to tell."""
    if expr.free:
        return None
    evaluator = _ProperEvaluator(_WORK)
    for bits in (48, 128) if has_head(expr, ["Integral"]) else (64, 256, 1024, 4096):
        with precision(bits):
            try:
                if (found := sign(evaluator.value(expr, {}))) is not None:
                    return found or None
            except (OutOfReach, Undefined, OutOfWork):
                break
            except Undecided:
                continue
    return None
