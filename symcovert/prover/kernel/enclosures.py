"""Rules that rest on ball arithmetic."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from symcovert.language.expr import Expr, infinite_sign, num
from symcovert.language.statements import ALLOWED_SIGNS, RELATIONS
from symcovert.numerics.rigorous.boxes import enclose_box
from symcovert.numerics.rigorous.enclosure import constant_sign, enclose
from symcovert.numerics.rigorous.values import Number, ball, rational
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel.core import Conclusion, Inference, between, compared, difference, rule
from symcovert.prover.kernel.regularity import need_smooth, slope

Box = Mapping[str, tuple[Fraction, Fraction]]
_MAX_BOXES = 1200


@rule("enclosure")
def constant(step: Inference, statement: Expr) -> Conclusion:
    require(statement.head in RELATIONS and not statement.free, "it is not a relation between constants")
    require(not any(map(infinite_sign, statement.args)), "a side is infinite")
    sign = constant_sign(difference(statement))
    require(sign in ALLOWED_SIGNS[statement.head], "ball arithmetic does not show it")
    return Conclusion(statement, "by ball arithmetic")


def _by_taylor(derivatives: Sequence[Expr], box: Box) -> Number | None:
    """In one variable: the value and the slope at the middle, and the second derivative over the box."""
    ((name, (low, high)),) = box.items()
    middle = {name: Fraction(low + high, 2)}
    value, gradient = (enclose(expr, middle) for expr in derivatives[:2])
    curvature = enclose_box(derivatives[2], box)
    if value is None or gradient is None or curvature is None:
        return None
    reach = ball(rational(Fraction(high - low, 2)))
    offset = reach.union(-reach)
    return value + gradient * offset + curvature * offset * offset / 2


@rule("enclosure")
def bisection(
    step: Inference, expr: Expr, relation: str, box: Mapping[Expr, tuple[Fraction, Fraction]]
) -> Conclusion:
    """Ball arithmetic on pieces that cover a box."""
    require(relation in ("<", ">"), "balls show strict inequalities only")
    require(all(symbol.head == "sym" for symbol in box), "the box is not over symbols")
    require(box and expr.free == {symbol.value for symbol in box}, "the box is for other symbols")
    within = [c for symbol, (low, high) in box.items() for c in between(num(low), symbol, num(high), "<=")]
    for condition in within:
        step.need(condition)
    derivatives: list[Expr] = []
    with suppress(Refused):
        (x, *others) = box
        require(not others, "there are several variables")
        need_smooth(step.afresh(within), expr, x.value, x)
        derivatives = [expr, slope(expr, x.value), slope(slope(expr, x.value), x.value)]

    def settled(found: Number | None) -> bool:
        return found is not None and bool(found > 0 if relation == ">" else found < 0)

    pending, count = [{symbol.value: span for symbol, span in box.items()}], 0
    while pending:
        piece, count = pending.pop(), count + 1
        require(count <= _MAX_BOXES, "too many pieces")
        step.context.oracle.charge(2)
        if not settled(enclose_box(expr, piece)) and not (
            derivatives and settled(_by_taylor(derivatives, piece))
        ):
            name = max(piece, key=lambda name: piece[name][1] - piece[name][0])
            low, high = piece[name]
            pending += [{**piece, name: half} for half in pairwise((low, Fraction(low + high, 2), high))]
    return Conclusion(
        compared(expr, relation), f"by ball arithmetic on {(count + 1) // 2} pieces of the range"
    )
