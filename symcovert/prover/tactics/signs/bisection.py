"""Signs by ball arithmetic, over a bounded range of one or two symbols."""

from fractions import Fraction
from itertools import product

from symcovert.language.expr import BINDERS, call, has_head, infinite_sign, num, substitute, sym
from symcovert.numerics.rigorous.enclosure import constant_sign
from symcovert.prover.algebra.forms import Form, require
from symcovert.prover.kernel import enclosures, logic
from symcovert.prover.kernel.core import Context, Theorem, compared
from symcovert.prover.tactics.search.certificates import from_theorem
from symcovert.prover.tactics.search.ranges import anchors
from symcovert.prover.tactics.search.samples import points
from symcovert.prover.tactics.search.state import search_of

_TAIL = Fraction(5)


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
        theorem = enclosures.bisection(
            context, form.expr, ">", dict(zip(map(sym, names), spans, strict=True))
        )
    return from_theorem(context, compared(form.expr, relation), theorem)


def in_three_ranges(context: Context, form: Form, relation: str) -> Theorem:
    """In one symbol: balls settle the middle, and derivatives the ends, where the form may touch 0."""
    search = search_of(context)
    require(len(form.free) == 1 and not has_head(form.expr, BINDERS), "it is not a function of one symbol")
    (name,) = form.free
    start = _rational_bound(context, name, 1)
    bounded = len(anchors(context, name, -1)) > 1
    width = _rational_bound(context, name, -1) - start if bounded else _TAIL
    near, far = (
        num(start + min(width / 4, Fraction(1, 2))),
        num(start + (width * 3 / 4 if bounded else width)),
    )
    require("parted" not in search.notes and width > 0, "the range has been parted before")
    search.notes["parted"] = True
    statement, x = compared(form.expr, relation), sym(name)
    beyond = context.assuming(call(">=", x, near))
    search.remember(logic.cases(beyond, statement, logic.comparable(beyond, x, far, ("<=", ">"))))
    return logic.cases(context, statement, logic.comparable(context, x, near, ("<", ">=")))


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
