"""From a tree to its expansion. Finding one also shows that the tree is defined from the start on."""

import math
import operator
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, reduce
from itertools import islice

from flint import fmpq

from symcovert.language.calculus import NoDerivative, differentiate
from symcovert.language.cases import first_case
from symcovert.language.domains import condition_for, instantiate
from symcovert.language.expr import BINDERS, Expr, infinite_sign, substitute, sym, walk
from symcovert.language.functions import FUNCTIONS
from symcovert.language.functions.record import Case
from symcovert.language.statements import negate
from symcovert.numerics.rigorous.asymptotics.constants import ONE, Constant
from symcovert.numerics.rigorous.asymptotics.expansion import (
    SWING,
    UP_TO_ONE,
    Expansion,
    Setting,
    Term,
    span_of,
)
from symcovert.numerics.rigorous.asymptotics.scales import Key
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.conditions import build_test
from symcovert.numerics.rigorous.evaluator import Place
from symcovert.numerics.rigorous.values import OutOfReach, Undecided, Undefined, ball

_THETA = sym("some number from 0 to 1")  # no symbol of a user's has such a name
_MAX_NESTING = 12  # of envelopes in envelopes
_MAX_DERIVATIVE_SIZE = 80
_MAX_MULTIPLIED_POWER = 4
_HOMOGENEOUS = frozenset({"Abs", "Min", "Max"})
POWER_ENVELOPES = (
    Case("exp(y*log(x))", "x > 0"),
    Case("0", "x == 0 and y > 0"),
    Case("cos(pi*y)*exp(y*log(-x))", "x < 0 and integer(y)"),
)


class Expander:
    """Expansions in the symbol `name`. Raises Undefined only for what has no value at any t, else Undecided.

    Each tree in `vanishing` is known to tend to exactly 0.
    """

    def __init__(self, setting: Setting, name: str, at: Place, vanishing: Iterable[Expr] = ()):
        self.setting, self.at = setting, at
        self.moving = frozenset({name, _THETA.value})
        self.vanishing = frozenset(vanishing)
        self._nesting = 0
        self._known = {sym(name): setting.of_scale(setting.t), _THETA: setting.constant(UP_TO_ONE)}

    def of(self, node: Expr) -> Expansion:
        if (found := self._known.get(node)) is None:
            found = self._expand(node)
            if node in self.vanishing and (parts := found.limit()):
                found = parts[1]
            self._known[node] = found
        return found

    def holds(self, condition: Expr) -> bool:
        test = build_test(condition, lambda part: lambda _: self.of(part), Expansion.is_integer)
        try:
            return bool(test(None))
        except (Undecided, Undefined):
            return False

    def _expand(self, node: Expr) -> Expansion:
        if not node.free & self.moving:
            return self.setting.constant(Constant(self.setting.evaluator.value(node, self.at), node, 8))
        if node.head in BINDERS:
            return self._by_mean_value(node)
        if node.head == "Piecewise":
            value, condition, otherwise = first_case(node)
            if self.holds(condition):
                return self.of(value)
            if otherwise is None or not self.holds(negate(condition)):
                raise Undecided
            return self.of(otherwise)
        args = [self.of(arg) for arg in node.args]
        if node.head == "add":
            return self.setting.summed(term for arg in args for term in arg.terms)
        if node.head == "mul":
            return reduce(operator.mul, args)
        if node.head == "neg":
            return -args[0]
        try:
            return self._function(node, args)
        except Undecided:
            if (undefined := condition_for(node, "undefined")) and self.holds(undefined):
                raise Undefined(node, "it is outside its domain") from None
            raise

    def _function(self, node: Expr, args: list[Expansion]) -> Expansion:
        head, x = node.head, args[0]
        if head == "div":
            return x * self._power(args[1], -ONE)
        if head == "sqrt":
            return self._power(x, Constant(fmpq(1, 2)))
        if head == "pow" and (exponent := _as_constant(args[1])):
            return self._power(x, exponent)
        if head in ("sin", "cos"):
            return self._wave(x, head == "sin")
        if head in ("exp", "log", "floor"):
            return {"exp": self._exp, "log": self._log, "floor": self._floor}[head](x)
        if head not in _HOMOGENEOUS:
            with suppress(Undecided):
                return self._taylor(head, args)
        for envelope in FUNCTIONS[head].envelopes if head in FUNCTIONS else POWER_ENVELOPES:
            if not envelope.given or self.holds(instantiate(envelope.given, node)):
                with suppress(Undecided):
                    return self.instead(instantiate(envelope.formula, node, theta=_THETA))
        if head not in _HOMOGENEOUS:
            return self._range(head, args)
        scale = self.setting.summed(Term(ONE, arg.scale) for arg in args if arg.terms).scale
        return self.setting.of_scale(scale) * self._range(head, [arg.over(scale) for arg in args])

    def instead(self, formula: Expr) -> Expansion:
        """A formula that stands in for a node may be undefined where the node is not."""
        if self._nesting >= _MAX_NESTING:
            raise Undecided
        self._nesting += 1
        try:
            return self.of(formula)
        except Undefined:
            raise Undecided from None
        finally:
            self._nesting -= 1

    def _by_mean_value(self, node: Expr) -> Expansion:
        """A finite sum or integral is its length times a mean of its body, which the body's terms bound."""
        body, variable, *ends = node.args
        if node.head not in ("Integral", "Sum") or any(map(infinite_sign, ends)):
            raise OutOfReach
        lower, upper = map(self.of, ends)
        if node.head == "Sum" and not (lower.is_integer() and upper.is_integer() and lower <= upper):
            raise Undecided
        length = ends[1] - ends[0]
        try:
            mean = self.instead(substitute(body, {variable.value: ends[0] + _THETA * length}))
        except Undecided:
            if (body.free - variable.free) & self.moving or (self.setting.whole and node.head != "Sum"):
                raise
            mean = self.setting.constant(self._range_onwards(body, variable, lower, upper))
        return self.of(length + int(node.head == "Sum")) * mean

    def _range_onwards(self, body: Expr, variable: Expr, lower: Expansion, upper: Expansion) -> Span:
        """Of a body with no t in it, at every value of its variable from `lower` on."""
        least, start = lower.span().low, self.setting.start
        if not (lower <= upper and least < start):
            raise Undecided
        box = {name: Span.around([self.at[name]]) for name in body.free - variable.free}
        near = Spans(self.setting.evaluator, {**box, variable.value: Span(least, start)}).of(body)
        far = Expander(self.setting, variable.value, self.at).instead(body).span()
        return Span.around([*near.ends(), *far.ends()])

    def _power(self, base: Expansion, exponent: Constant) -> Expansion:
        count = int(exponent.value) if isinstance(exponent.value, fmpq) and exponent.value.q == 1 else -1
        is_exact = all(isinstance(term.coefficient, Constant) for term in base.terms)
        if count in (0, 1) or (0 < count <= _MAX_MULTIPLIED_POWER and is_exact):
            return reduce(operator.mul, [base] * count, self.setting.constant(ONE))
        factor = self._bounded("pow", [base.over(base.scale), self.setting.constant(exponent)])
        return self.setting.of_scale(self.setting.raised(base.scale, exponent)) * factor

    def _log(self, x: Expansion) -> Expansion:
        rest = self._bounded("log", [x.over(x.scale)])
        growth = [Term(rate, self.setting.as_scale(key)) for key, rate in x.scale.rates.items()]
        return self.setting.summed(growth + rest.terms)

    def _exp(self, x: Expansion) -> Expansion:
        growing, rest = x.split()
        factor = self._bounded("exp", [rest])
        rates: list[tuple[Key, Constant]] = []
        for term in growing:
            rate = term.coefficient
            if term.wave or isinstance(rate, Span):  # only an upper bound is left
                rate, factor = Constant(term.swing().high), factor * self.setting.constant(UP_TO_ONE)
            rates.append((self.setting.as_key(term.scale), rate))
        return self.setting.of_scale(self.setting.made(rates)) * factor

    def _wave(self, angle: Expansion, is_sine: bool) -> Expansion:
        setting = self.setting
        growing, phase = angle.split()
        if not growing:
            return self._bounded("sin" if is_sine else "cos", [angle])
        (speed, scale, wave), *others = growing
        if others or wave or scale is not setting.t or isinstance(speed, Span):
            return setting.constant(SWING)
        same, other = (Expansion(setting, setting.wave(speed, kind)) for kind in (is_sine, not is_sine))
        if any(isinstance(term.coefficient, Span) for term in same.terms + other.terms):
            return setting.constant(SWING)
        cosine, sine = (self._bounded(head, [phase]) for head in ("cos", "sin"))
        return same * cosine + other * (sine if is_sine else -sine)

    def _floor(self, x: Expansion) -> Expansion:
        whole, rest = x.whole_part()
        if rest.split()[0]:
            return x - self.setting.constant(UP_TO_ONE)
        nearest = Constant((ball(rest.span().number()).mid() + 0.5).mid().floor())
        for below in (nearest, nearest - ONE):
            step, above = self.setting.constant(below), self.setting.constant(below + ONE)
            if step.is_integer() and step <= rest < above:
                return whole + step
        return whole + self._range("floor", [rest])

    def _bounded(self, head: str, args: list[Expansion]) -> Expansion:
        try:
            return self._taylor(head, args)
        except Undecided:
            return self._range(head, args)

    def _spans(self, args: list[Expansion]) -> Spans:
        return Spans(self.setting.evaluator, {f"u{index}": arg.span() for index, arg in enumerate(args)})

    def _range(self, head: str, args: list[Expansion]) -> Expansion:
        return self.setting.constant(self._spans(args).of(_derivatives(head, 0)[0]))

    def _taylor(self, head: str, args: list[Expansion]) -> Expansion:
        """With Lagrange's remainder, about the limit of the one argument that moves."""
        parts = [part for arg in args if (part := arg.limit())]
        moving = [index for index, (_, rest) in enumerate(parts) if rest.terms]
        if len(parts) < len(args) or len(moving) > 1:
            raise Undecided
        centre = [limit for limit, _ in parts]
        derivatives = _derivatives(head, moving[0] if moving else 0)
        if not moving:
            return self.setting.constant(self._value(derivatives[0], centre))
        small, spans = parts[moving[0]][1], self._spans(args)  # a vanishing term's range holds 0
        spans.of(derivatives[0])
        if len(derivatives) < 2 or not spans.meets(derivatives[0], "smooth"):
            raise Undecided
        count = 1 if isinstance(small.terms[0].coefficient, Span) else self.setting.order
        count = min(count, len(derivatives) - 1)
        total = self.setting.constant(spans.of(derivatives[count]) * span_of(_over_factorial(count)))
        for power in reversed(range(count)):
            coefficient = self._value(derivatives[power], centre) * _over_factorial(power)
            total = self.setting.constant(coefficient) + small * total
        return total

    def _value(self, formula: Expr, args: list[Constant]) -> Constant:
        named = {f"u{index}": arg for index, arg in enumerate(args)}
        try:
            value = self.setting.evaluator.value(formula, {name: arg.value for name, arg in named.items()})
        except Undefined:
            raise Undecided from None
        if isinstance(value, fmpq):
            return Constant(value)
        spelt = {name: known for name, arg in named.items() if (known := arg.formula) is not None}
        return Constant(value, substitute(formula, spelt), 4 + 2 * sum(arg.size for arg in args))


def _as_constant(expansion: Expansion) -> Constant | None:
    parts = expansion.limit()
    return parts[0] if parts and not parts[1].terms else None


def _over_factorial(count: int) -> Constant:
    return Constant(fmpq(1, math.factorial(count)))


@cache
def _derivatives(head: str, index: int) -> list[Expr]:
    """A function of u0, u1, ..., and as many of its derivatives in one of them as stay short."""
    count = len(FUNCTIONS[head].params) if head in FUNCTIONS else 2
    found = [Expr(head, tuple(sym(f"u{each}") for each in range(count)))]
    if head == "log":
        found.append(sym("u0") ** -1)  # the derivatives of a quotient double in length
    with suppress(NoDerivative):
        while len(found) <= 40 and not list(islice(walk(found[-1]), _MAX_DERIVATIVE_SIZE, None)):
            found.append(differentiate(found[-1], f"u{index}"))
    return found
