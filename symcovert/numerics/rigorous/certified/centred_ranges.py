"""Sharper ranges for sums and quotients whose parts cancel, such as x^2 - 2000*x + 10^6 near x = 1000.

Term by term, the range is as wide as the terms' own. By the mean value theorem it is only as wide as the
slope of the whole allows.
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from symcovert.language.calculus import differentiate
from symcovert.language.expr import Expr, walk
from symcovert.numerics.rigorous.boxes import Span, Spans
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import Undecided

# Wherever one of these and the formula for its slope are both defined, that is its slope.
_PLAIN = frozenset({"sym", "add", "neg", "mul", "div", "pow", "sqrt", "log"})
_MAX_SIZE = 60


@lru_cache(maxsize=4096)
def slope_if_cancelling(node: Expr, name: str) -> Expr | None:
    if node.head != "add" and not (node.head == "div" and all(name in arg.free for arg in node.args)):
        return None
    moving = [part for part in walk(node) if name in part.free]
    is_repeated = sum(part.head == "sym" for part in moving) > 1
    if not is_repeated or len(moving) > _MAX_SIZE or not all(part.head in _PLAIN for part in moving):
        return None
    may_cancel = any(part.head == "neg" or (part.head == "num" and part.value < 0) for part in walk(node))
    return differentiate(node, name) if may_cancel or node.head == "div" else None


class CentredSpans(Spans):
    """Only `name` has a wide range."""

    def __init__(self, evaluator: Evaluator, box: Mapping[str, Span], known: Mapping[Expr, Span], name: str):
        super().__init__(evaluator, box, known)
        self.name, self.fixed = name, known

    def _compute(self, node: Expr) -> Span:
        span = super()._compute(node)
        if (slope := slope_if_cancelling(node, self.name)) is None:
            return span
        whole = self.box[self.name]
        middle = Span.around([(whole.low + whole.high) / 2])
        with suppress(Undecided):
            change = self._plainly(slope, whole) * (whole + -middle)
            centred = self._plainly(node, middle) + change
            return Span(max(span.low, centred.low), min(span.high, centred.high))
        return span

    def _plainly(self, node: Expr, span: Span) -> Span:
        return Spans(self.evaluator, {**self.box, self.name: span}, self.fixed).of(node)
