"""The range over which a variable may move: its ends, and the conditions that hold along it."""

from symcovert.language.expr import INFINITY, Expr, call, substitute, sym
from symcovert.prover.algebra.forms import ONE, ZERO
from symcovert.prover.kernel.core import (
    Context,
    between,
    compared,
)
from symcovert.prover.tactics.search.knowledge import bounds_on, stated
from symcovert.prover.tactics.search.polynomials import variable
from symcovert.prover.tactics.search.samples import likely_signs
from symcovert.prover.tactics.search.state import holds

_STRICT = {">=": ">", "<=": "<"}


_MIRRORED = {">": "<", "<": ">"}


def region_for(
    context: Context, name: str, lower: Expr, upper: Expr, without: frozenset[str] = frozenset()
) -> list[Expr]:
    """Conditions that hold all along an open range of the variable."""
    x = sym(name)
    point = context.fresh(name, x, lower, upper)
    inside = context.assuming(*between(lower, point, upper))
    usable = [h for h in context.hypotheses if not h.free & without]
    region = [h for h in usable if name not in h.free]
    own = [h for h in usable if name in h.free and h.head not in ("integer", "==")]
    own += [
        c
        for c in between(lower, x, upper)
        if not c.free & without and not all(name in a.free for a in c.args)
    ]
    for condition in own:
        strict = Expr(_STRICT.get(condition.head, condition.head), condition.args)
        mirrored = Expr(_MIRRORED[strict.head], strict.args[::-1]) if strict.head in _MIRRORED else strict
        if not {strict, mirrored} & set(region):
            region += [c for c in (strict, condition) if holds(inside, substitute(c, {name: point}))][:1]
    for extra in (compared(x, ">"), compared(x, "<"), call("<", x, 1)):
        if holds(inside, substitute(extra, {name: point})) and not holds(
            context.root.assuming(*region), extra
        ):
            region.append(extra)
    return list(dict.fromkeys(region))


def anchors(context: Context, name: str, side: int) -> list[Expr]:
    """Proved lower bounds of the variable for side 1, and upper bounds for side -1. The last is infinite."""
    x = variable(name)
    found = [bound for bound, own in bounds_on(context, x, stated(context)) if own == side]
    found += [
        bound for bound in (ONE, ZERO) if bound not in found and side in likely_signs(context, x - bound)
    ]
    proved = [bound.expr for bound in found if holds(context, compared(((x - bound) * side).expr, ">="))]
    return [*proved, -INFINITY if side > 0 else INFINITY]
