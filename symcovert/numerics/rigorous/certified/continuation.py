"""Bounds on a function off the real line, which is what the error of Gauss's rule depends on.

Arb cannot tell a branch cut by itself. So a function is continued only where it is shown to be clear of its
cuts, and a kink or a step only where the real range stays on one side of it.
"""

import operator
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce

from flint import acb, arb, fmpq

from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.functions import FUNCTIONS, Function
from symcovert.language.parser import parse_text
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.certified.centred_ranges import slope_if_cancelling
from symcovert.numerics.rigorous.operations import OutsideDomain, operation
from symcovert.numerics.rigorous.values import Number, OutOfReach, Undecided, ball, is_integer

_INNER_STRIPS = 8


class Continuation:
    """Complex balls for the trees that are analytic on `box`, and equal there to their real selves.

    `spans` has the real ranges, on which the tree must be known to be defined. `of` raises Undecided.
    """

    def __init__(self, spans: Spans, box: Mapping[str, acb], is_slope: bool = False):
        self.spans, self.box = spans, box
        self._is_slope = is_slope  # of which a rough bound is enough
        self._known: dict[Expr, acb] = {}

    def of(self, node: Expr) -> acb:
        if (value := self._known.get(node)) is None:
            try:
                value = self._compute(node)
            except OutsideDomain:
                raise Undecided from None
            if not value.is_finite():
                raise Undecided
            self._known[node] = value
        return value

    def _moves(self, node: Expr) -> bool:
        return not node.free.isdisjoint(self.box)

    def _fixed(self, node: Expr) -> Number:
        if self._moves(node):
            raise OutOfReach
        return self.spans.of(node).number()

    def _compute(self, node: Expr) -> acb:
        head = node.head
        if not self._moves(node):
            return acb(ball(self._fixed(node)))
        if head == "sym":
            return self.box[node.value]
        self.spans.evaluator.spend(5)
        if head in ("Abs", "Min", "Max", "floor", "ceiling"):
            return self._branch(node)
        if head == "Piecewise":
            return self.of(self.spans.case(node))
        if head == "Integral":
            return self._inner_integral(node)
        record = FUNCTIONS.get(head)
        if record and record.sizes and self._is_slope:
            return _disc(self._size(node))
        if record and record.by_slope:
            return self._by_slope(node)
        if not record and head not in ("add", "mul", "neg", "div", "pow"):
            raise OutOfReach
        value = self._combine(node, [self.of(arg) for arg in node.args])
        if not self._is_slope and len(self.box) == 1 and (slope := slope_if_cancelling(node, *self.box)):
            with suppress(Undecided):
                return min(value, self._centred(node, slope), key=lambda each: each.rad())
        return value

    def _centred(self, node: Expr, slope: Expr) -> acb:
        ((name, z),) = self.box.items()
        middle = Continuation(self.spans, {name: z.mid()}, is_slope=True).of(node)
        return middle + (z - z.mid()) * Continuation(self.spans, self.box, is_slope=True).of(slope)

    def _combine(self, node: Expr, args: list[acb]) -> acb:
        head = node.head
        if head in ("add", "mul"):
            return reduce(operator.add if head == "add" else operator.mul, args)
        if head == "neg":
            return -args[0]
        if head == "div":
            return args[0] / args[1]
        if head == "pow":
            base, exponent = args
            whole = not self._moves(node.args[1]) and is_integer(exponent.real)
            if whole and abs(exponent.real) <= 4:
                return base**exponent
            if base.real > 0:
                return (exponent * base.log()).exp()
            if whole:
                size = base.abs_upper() if exponent.real > 0 else base.abs_lower()
                return (
                    (-base) ** exponent * exponent.cos_pi() if base.real < 0 else _disc(size**exponent.real)
                )
        elif head == "logb" and args[0].real > 0 and args[1].real > 0:
            return args[0].log() / args[1].log()
        elif (record := FUNCTIONS[head]).clear_of_cuts is not None:
            orders, z = [ball(self._fixed(arg)) for arg in node.args[:-1]], args[-1]
            clear = record.clear_of_cuts
            if not clear or self._measured(record, orders, z).holds(parse_text(clear)):
                self.spans.evaluator.spend(12 * record.cost if orders else 0)
                return acb(record.arb(*orders, z))
        raise Undecided

    def _branch(self, node: Expr) -> acb:
        if node.head in ("floor", "ceiling"):
            if len((step := self.spans.of(node)).ends()) == 1:
                return acb(ball(step.low))
            raise Undecided
        first, second = (node.args[0], -node.args[0]) if node.head == "Abs" else node.args
        for smaller, larger in ((first, second), (second, first)):
            if self.spans.of(smaller) <= self.spans.of(larger):
                return self.of(smaller if node.head == "Min" else larger)
        raise Undecided

    def _by_slope(self, node: Expr) -> acb:
        """The value at a real centre, plus the integral of the slope from there. A box is convex."""
        record, evaluator = FUNCTIONS[node.head], self.spans.evaluator
        slopes = dict(zip(record.params, record.derivatives, strict=True))
        args = dict(zip(record.params, node.args, strict=True))
        boxes = {name: self.of(arg) for name, arg in args.items() if slopes[name] and self._moves(arg)}
        centre = {
            name: boxes[name].real.mid() if name in boxes else self._fixed(arg) for name, arg in args.items()
        }
        fixed = Spans(evaluator, {name: Span.around([centre[name]]) for name in args if name not in boxes})
        on_boxes = Continuation(fixed, boxes, is_slope=True)
        change = sum(
            (box - centre[name]) * on_boxes.of(parse_text(slopes[name])) for name, box in boxes.items()
        )
        return acb(ball(operation(node.head)(*centre.values(), spend=evaluator.spend))) + change

    def _measured(self, record: Function, orders: Sequence[Number], z: acb) -> Spans:
        """What a record's text may say of a complex last argument, beside its other arguments."""
        measures = dict(zip(record.params, orders, strict=False), re=z.real, im=z.imag)
        measures.update(left=z.real.lower(), top=z.imag.abs_upper(), near=z.abs_lower(), far=z.abs_upper())
        return Spans(self.spans.evaluator, {name: Span.around([each]) for name, each in measures.items()})

    def _size(self, node: Expr) -> Number:
        record = FUNCTIONS[node.head]
        box = self._measured(record, [self._fixed(arg) for arg in node.args[:-1]], self.of(node.args[-1]))
        for formula, given in record.sizes:
            if not given or box.holds(parse_text(given)):
                return box.of(parse_text(formula)).high
        raise Undecided

    def _inner_integral(self, node: Expr) -> acb:
        """Along the straight line between its ends."""
        body, variable, *ends = node.args
        if any(map(infinite_sign, ends)):
            raise OutOfReach
        lower, upper = map(self.of, ends)
        path = Span.around([end for each in ends for end in self.spans.of(each).ends()])
        spans = Spans(self.spans.evaluator, {**self.spans.box, variable.value: path})
        total = acb(0)
        for strip in range(_INNER_STRIPS):
            share = arb(fmpq(2 * strip + 1, 2 * _INNER_STRIPS), fmpq(1, 2 * _INNER_STRIPS))
            inside = lower * (1 - share) + upper * share
            total += Continuation(spans, {**self.box, variable.value: inside}).of(body)
        return total * (upper - lower) / _INNER_STRIPS


def _disc(radius: Number) -> acb:
    part = arb(0, ball(radius).abs_upper())
    return acb(part, part)
