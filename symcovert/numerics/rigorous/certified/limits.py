"""Limits, shown to exist by an expansion, or not to by two sequences that part. Nothing is extrapolated."""

from itertools import islice

from flint import arb, ctx, fmpq

from symcovert.language.expr import (
    Expr,
    fresh_name,
    infinite_sign,
    substitute,
    sym,
    walk,
)
from symcovert.numerics.rigorous.asymptotics.constants import Constant
from symcovert.numerics.rigorous.asymptotics.expander import Expander
from symcovert.numerics.rigorous.asymptotics.expansion import Expansion, Setting
from symcovert.numerics.rigorous.boxes import Span
from symcovert.numerics.rigorous.certified.quadrature import written_out
from symcovert.numerics.rigorous.evaluator import Evaluator, Place
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import (
    MAX_PRECISION,
    Divergent,
    Number,
    OutOfReach,
    Undecided,
    Undefined,
    briefly,
    precision,
    rational,
    sign,
)

_LOG_OF_START = 2**50  # only what happens in the end matters
_ORDERS = (3, 10)
_MAX_SEQUENCES = 40


def _expansion(evaluator: Evaluator, body: Expr, name: str, at: Place, order: int, whole: bool) -> Expansion:
    setting = Setting(evaluator, arb(_LOG_OF_START).exp().upper(), order, whole, waves=False)
    return Expander(setting, name, at).of(body)


def _direction(expansion: Expansion) -> int:
    """1 if it surely tends to oo, -1 if to -oo, and otherwise 0."""
    if expansion.setting.trend(expansion.scale) <= 0:
        return 0
    size = expansion.span(expansion.scale)
    return (1 if size.low > 0 else -1) if size.avoids_zero() else 0


def infinite_limit(node: Expr, direction: int) -> Divergent:
    return Divergent(node, f"it tends to {'oo' if direction > 0 else '-oo'}", direction)


def enclose_limit(evaluator: Evaluator, guide: Guide, node: Expr, at: Place) -> Number:
    """Raises Undefined, or Divergent, only where that is sure."""
    try:
        with precision(min(ctx.prec + 2 * _fineness(node, at), MAX_PRECISION)):
            return _by_expansion(evaluator, node, at)
    except Undecided:
        _refuse_parting(evaluator, guide, node, at)
        raise


def _fineness(node: Expr, at: Place) -> int:
    """In bits. At t = 1 + 10^-30 a rate such as t - 1 - log(t) has a sign only beyond 60 digits."""
    numbers = [rational(part.value) for part in walk(node) if part.head == "num"] + [at[s] for s in node.free]
    return max((number.height_bits() for number in numbers if isinstance(number, fmpq)), default=0)


def _by_expansion(evaluator: Evaluator, node: Expr, at: Place) -> Number:
    body, variable, point = node.args
    t = sym(fresh_name("t", body.free | point.free))
    far = infinite_sign(point)
    body = substitute(body, {variable.value: far * t if far else point + 1 / t})
    body = written_out(evaluator, body, t.value, at)
    for order in _ORDERS:
        try:
            expansion = _expansion(evaluator, body, t.value, at, order, whole=False)
            if parts := expansion.limit():
                return parts[0].value
            direction = _direction(expansion)
        except Undecided:
            continue
        except Undefined:
            raise Undefined(node, f"its function has no value near {variable} = {point}") from None
        if direction:
            raise infinite_limit(node, direction)
    raise OutOfReach


def _refuse_parting(evaluator: Evaluator, guide: Guide, node: Expr, at: Place) -> None:
    """Raises Undefined if the function has no value along a sequence, or if two sequences stay apart."""
    body, variable, point = node.args
    n = sym(fresh_name("k" if "n" in body.free else "n", body.free | point.free))
    seen: list[tuple[Span, str]] = []
    for sequence in islice(guide.sequences(body, variable.value, n), _MAX_SEQUENCES):
        if not _approaches(evaluator, sequence, point, n.value, at):
            continue
        along = f"along {variable} = {sequence}"
        try:
            values = _expansion(evaluator, substitute(body, {variable.value: sequence}), n.value, at, 5, True)
            direction = _direction(values)
            span = Span(direction * arb.pos_inf(), direction * arb.pos_inf()) if direction else values.span()
        except Undecided:
            continue
        except Undefined:
            raise Undefined(node, f"its function has no value {along}, for large integers {n}") from None
        course = ("tends to oo", "tends to -oo")[direction < 0] if direction else _course(values, span)
        for other, story in seen:
            if other < span or span < other:
                raise Undefined(node, f"for integers {n}, its function {story}, but {course} {along}")
        seen.append((span, f"{course} {along}"))


def _course(values: Expansion, span: Span) -> str:
    if parts := values.limit():
        return f"tends to {briefly(parts[0].value)}"
    return f"stays from {briefly(span.low)} to {briefly(span.high)}"


def _approaches(evaluator: Evaluator, sequence: Expr, point: Expr, name: str, at: Place) -> bool:
    far = infinite_sign(point)
    try:
        growth = _expansion(evaluator, sequence if far else 1 / (sequence - point), name, at, 3, whole=True)
        return _direction(growth) == (far or 1)
    except (Undecided, Undefined):
        return False


def one_sided_derivative(evaluator: Evaluator, node: Expr, at: Place) -> Number:
    """A derivative where the chain rule does not apply, from the function's expansions on either side."""
    body, variable, point = node.args
    t = sym(fresh_name("t", body.free | point.free))
    there = substitute(body, {variable.value: point})
    value = Constant(evaluator.value(there, at), there)
    slopes, is_continuous = [], True
    for side in (1, -1):
        try:
            nearby = _expansion(
                evaluator, substitute(body, {variable.value: point + side / t}), t.value, at, 5, False
            )
        except Undefined:
            raise OutOfReach from None  # at the edge of a domain, conventions differ
        if (parts := nearby.limit()) is None:
            raise OutOfReach
        jump = parts[0] - value
        if sign(jump.value):
            raise Undefined(node, "the function jumps there")
        is_continuous &= jump.is_zero
        quotient = parts[1] * nearby.setting.of_scale(nearby.setting.t)
        if _direction(quotient):
            raise Undefined(node, "the slope is infinite")
        if (slope := quotient.limit()) is None:
            raise OutOfReach
        slopes.append(side * slope[0].value)
    if sign(slopes[0] - slopes[1]):
        raise Undefined(node, "the slopes from the left and the right differ")
    if is_continuous and slopes[0] == slopes[1]:
        return slopes[0]
    raise OutOfReach
