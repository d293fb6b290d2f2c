"""Signs by ball arithmetic, over a bounded range of one or two symbols."""

from fractions import Fraction
from itertools import product

from symcovert.language.expr import BINDERS, has_head, infinite_sign, num, substitute, sym
from symcovert.numerics.enclosure import constant_sign
from symcovert.prover.algebra.forms import Form
from symcovert.prover.kernel import logic, order
from symcovert.prover.kernel.core import Context, Theorem, compared, require
from symcovert.prover.tactics.certificates import from_theorem
from symcovert.prover.tactics.polynomials import variable
from symcovert.prover.tactics.ranges import anchors
from symcovert.prover.tactics.samples import points
from symcovert.prover.tactics.search import search_of

_TAIL = 6


def by_bisection(context: Context, form: Form, relation: str) -> Theorem:
    require(0 < len(form.free) <= 2 and not has_head(form.expr, BINDERS), "there are too many symbols")
    names = sorted(form.free)
    spans = [(_rational_bound(context, name, 1), _rational_bound(context, name, -1)) for name in names]
    for corner in product(*spans):
        require(
            constant_sign(substitute(form.expr, dict(zip(names, corner, strict=True)))) == 1, "it touches 0"
        )
    search = search_of(context)
    with search.allowing((search.local_limit - search.spent) // 3):
        theorem = order.bisection(context, form.expr, ">", dict(zip(map(sym, names), spans, strict=True)))
    return from_theorem(context, compared(form.expr, relation), theorem)


def apart_from_the_tail(context: Context, form: Form, relation: str) -> Theorem:
    """In one unbounded symbol, balls may settle the start and a derivative the tail."""
    require(
        len(form.free) == 1 and search_of(context).depth > search_of(context).splitting_depth,
        "it is too deep",
    )
    (name,) = form.free
    start = _rational_bound(context, name, 1)
    require(len(anchors(context, name, -1)) == 1 and start < _TAIL, "there is no tail to part")
    order.constant(context, compared(substitute(form.expr, {name: start}), ">"))
    statement, x = compared(form.expr, relation), variable(name).expr
    return logic.cases(context, statement, logic.comparable(context, x, num(_TAIL), ("<=", ">")))


def _rational_bound(context: Context, name: str, side: int) -> Fraction:
    ends = [end for end in anchors(context, name, side) if not end.free and not infinite_sign(end)]
    require(ends and points(context), "the range is not bounded")
    values = [
        end.value
        if end.head == "num"
        else Fraction(round(float(points(context)[0].value(end)) * 4096) - side, 4096)
        for end in ends
    ]
    return max(values) if side > 0 else min(values)
