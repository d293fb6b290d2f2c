"""Rigorous ranges over boxes.

An Arb ball is a poor fit for a wide range: the ball for [0, 1] reaches below 0. So ranges are kept as their
two ends, exact where they can be, and monotone functions are evaluated at the ends.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product

from flint import arb, fmpq

from symcovert.language.calculus import NoDerivative, expand_derivative
from symcovert.language.cases import cases_of, tests_in
from symcovert.language.domains import Aspect, condition_for, instantiate
from symcovert.language.expr import BINDERS, Expr, has_head, unrolled, walk
from symcovert.language.functions import FUNCTIONS
from symcovert.numerics.rigorous.conditions import Test, build_test
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.operations import OutsideDomain, divide, operation, power
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfWork,
    Undecided,
    Undefined,
    ball,
    fraction,
    is_integer,
    precision,
    rational,
    sign,
    total,
)

_WORK = 2e6
_MAX_TERMS = 200


class Span:
    """A closed interval with exact ends. Like a ball's, its comparisons are True only when sure."""

    __slots__ = ("high", "low")

    def __init__(self, low: Number, high: Number):
        self.low, self.high = low, high

    @staticmethod
    def around(values: Iterable[Number]) -> Span:
        numbers = list(values)
        if all(isinstance(number, fmpq) for number in numbers):
            return Span(min(numbers), max(numbers))
        balls = [ball(number) for number in numbers]
        return Span(min(each.lower() for each in balls), max(each.upper() for each in balls))

    def __lt__(self, other: Span) -> bool:
        return self.high < other.low

    def __le__(self, other: Span) -> bool:
        return self.high <= other.low

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self <= other and other <= self

    def __neg__(self) -> Span:
        return Span.around([-self.high, -self.low])

    def __add__(self, other: Span) -> Span:
        return Span.around([self.low + other.low, self.high + other.high])

    def __mul__(self, other: Span) -> Span:
        return _at_corners(operator.mul, self, other)

    def ends(self) -> tuple[Number, ...]:
        return (self.low,) if self.low == self.high else (self.low, self.high)

    def number(self) -> Number:
        return self.low if self.low == self.high else ball(self.low).union(ball(self.high))

    def avoids_zero(self) -> bool:
        return self.low > 0 or self.high < 0


@lru_cache(maxsize=4096)
def _span_test(condition: Expr) -> Test:
    return build_test(condition, lambda part: lambda spans: spans.of(part), lambda s: is_integer(s.number()))


_condition_for = lru_cache(maxsize=4096)(condition_for)
_instantiate = lru_cache(maxsize=4096)(instantiate)


class Spans:
    """The ranges of expressions over one box. `of` raises Undecided unless defined on all of it."""

    def __init__(
        self, evaluator: Evaluator, box: Mapping[str, Span], known: Mapping[Expr, Span] | None = None
    ):
        self.evaluator, self.box = evaluator, box
        self._known = dict(known or {})

    def of(self, expr: Expr) -> Span:
        if (span := self._known.get(expr)) is None:
            self.evaluator.spend(8)
            try:
                span = self._known[expr] = self._compute(expr)
            except (OutsideDomain, Undefined, NoDerivative):
                raise Undecided from None
        return span

    def undefined_part(self, expr: Expr) -> Expr | None:
        """A part that has no value anywhere on the box, if one is sure to have none."""
        if expr.head in BINDERS or expr in self._known:
            return None
        if expr.head == "Piecewise":
            with suppress(Undecided):
                return self.undefined_part(self.case(expr))
            return None
        if part := next(filter(None, map(self.undefined_part, expr.args)), None):
            return part
        condition = _condition_for(expr, "undefined")
        if condition is None or not all(arg in self._known for arg in expr.args):
            return None
        try:
            return expr if self.holds(condition) else None
        except Undecided:
            return None

    def holds(self, condition: Expr) -> bool:
        """Whether it surely does on the whole box. Of an `or`, one alternative must."""
        return bool(_span_test(condition)(self))

    def case(self, node: Expr) -> Expr:
        """The one value of a Piecewise that applies on the whole box."""
        for value, condition in cases_of(node):
            if (applies := condition is None or _span_test(condition)(self)) is None:
                break
            if applies:
                return value
        raise Undecided

    def _cases(self, node: Expr) -> Iterator[Span]:
        """The range of each value that may apply."""
        for value, condition in cases_of(node):
            applies = condition is None or _span_test(condition)(self)
            if applies is None and condition is not None:
                for test in tests_in(condition):
                    self.of(test.args[0] - test.args[-1])  # so that it either holds or fails
            if applies is not False:
                yield self.of(value)
            if applies:
                return
        raise Undecided

    def meets(self, node: Expr, aspect: Aspect) -> bool:
        condition = _condition_for(node, aspect)
        return condition is None or self.holds(condition)

    def _compute(self, node: Expr) -> Span:
        head = node.head
        if head == "sym":
            return self.box[node.value]
        if not node.free:
            return Span.around([self.evaluator.value(node, {})])
        if head in BINDERS:
            return self._binder(node)
        if head == "Piecewise":
            return Span.around(end for span in self._cases(node) for end in span.ends())
        args = [self.of(arg) for arg in node.args]
        if head == "neg":
            return -args[0]
        if head == "add":
            return Span.around([total(arg.low for arg in args), total(arg.high for arg in args)])
        if head == "mul":
            return reduce(operator.mul, args)
        if not self.meets(node, "domain"):
            raise Undecided
        if head == "div":
            return _at_corners(divide, *args)
        if head == "pow":
            return _power(*args)
        return self._function(node, args)

    def _function(self, node: Expr, args: list[Span]) -> Span:
        record, step, last = FUNCTIONS[node.head], operation(node.head), args[-1]
        self.evaluator.spend(6 * record.cost)
        if record.extreme_at_corners:
            return _at_corners(step, *args)
        if node.head in ("Abs", "cosh"):
            return Span.around(map(step, last.ends() if last.avoids_zero() else (*last.ends(), fmpq(0))))
        others = [arg.number() for arg in args[:-1]]
        if len(last.ends()) == 1 or self._is_monotone(node, last):
            return Span.around(step(*others, end) for end in last.ends())
        span = Span.around([step(*others, last.number())])
        if node.head in ("sin", "cos"):
            return Span(max(span.low, arb(-1)), min(span.high, arb(1)))
        return span

    def _is_monotone(self, node: Expr, last: Span) -> bool:
        if node.head in ("sin", "cos"):
            return bool(sign(operation("cos" if node.head == "sin" else "sin")(last.number())))
        record = FUNCTIONS[node.head]
        return bool(record.trend or (record.monotone and self.holds(_instantiate(record.monotone, node))))

    def _binder(self, node: Expr) -> Span:
        body, variable, *ends = node.args
        if node.head == "Derivative":
            return self._derivative(node)
        if node.head not in ("Integral", "Sum", "Product"):
            raise Undecided
        lower, upper = map(self.of, ends)
        if node.head == "Integral":
            path = Span.around([lower.low, lower.high, upper.low, upper.high])
            heights = Spans(self.evaluator, {**self.box, variable.value: path}).of(body)
            return heights * (upper + -lower)
        first, last = lower.number(), upper.number()
        if not (is_integer(first) and is_integer(last) and abs(ball(first)) + abs(ball(last)) < _MAX_TERMS):
            raise Undecided
        return self.of(unrolled(node, int(fraction(first)), int(fraction(last))))

    def _derivative(self, node: Expr) -> Span:
        names: frozenset[str] = frozenset()
        spans, body = self, node
        while body.head == "Derivative":
            body, variable, point = body.args
            names |= variable.free
            if body.head == "Derivative" and body.args[2].head != "sym":
                raise Undecided
            spans = Spans(self.evaluator, {**spans.box, variable.value: spans.of(point)})
        if has_head(body, {*BINDERS, "Piecewise"}):
            raise Undecided
        spans.of(body)
        if not all(spans.meets(part, "smooth") for part in walk(body) if part.free & names):
            raise Undecided
        return self.of(expand_derivative(node))


def _at_corners(step: Callable[..., Number], *args: Span) -> Span:
    return Span.around(step(*corner) for corner in product(*(arg.ends() for arg in args)))


def _power(base: Span, exponent: Span) -> Span:
    """A power is monotone in its exponent, and in its base on either side of zero."""
    bases = (*base.ends(), fmpq(0)) if not (base.low >= 0 or base.high <= 0) else base.ends()
    return Span.around(power(*corner) for corner in product(bases, exponent.ends()))


def bounds_over(
    expr: Expr, box: Mapping[str, tuple[Fraction, Fraction]], bits: int = 64
) -> tuple[Number, Number] | None:
    """A lower and an upper bound, each an `fmpq` or an exact `arb`, or None as for `enclose_box`.

    Unlike a ball, these keep the sign of a range such as [0, 1] or [1e-30, 1].
    """
    if not expr.free <= box.keys():
        return None
    with precision(bits):
        spans = {name: Span.around(map(rational, ends)) for name, ends in box.items()}
        try:
            span = Spans(Evaluator(_WORK * bits / 64), spans).of(expr)
        except (Undecided, OutOfWork):
            return None
    return span.low, span.high


def enclose_box(expr: Expr, box: Mapping[str, tuple[Fraction, Fraction]], bits: int = 64) -> Number | None:
    """A ball that holds every value on the box, or None unless `expr` is surely defined on all of it."""
    bounds = bounds_over(expr, box, bits)
    with precision(bits):
        return None if bounds is None else ball(Span(*bounds).number())
