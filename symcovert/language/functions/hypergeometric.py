"""Generalised hypergeometric functions (DLMF chapter 16), one record for each shape."""

from collections.abc import Sequence
from typing import Any

from symcovert.language.functions.record import Function

MAX_PARAMETERS = 3

_MAX_TERMS = 100_000


def _ball(upper: Sequence[Any], lower: Sequence[Any], z: Any) -> Any:
    """At large parameters Arb may spend seconds on a 1F1 that its power series gives at once."""
    if len(upper) == len(lower) == 1 and not abs(upper[0]) + abs(lower[0]) < 100 and abs(z) < _MAX_TERMS / 4:
        from flint import acb, ctx

        (a,), (b,) = upper, lower
        terms = 3 * int(float(abs(z) + abs(a * z).abs_upper().sqrt() + abs(b) * (b < 0))) + ctx.prec
        if z < 0:  # Kummer's transformation, DLMF 13.2.39
            return z.exp() * acb(-z).hypgeom([b - a], [b], n=terms).real
        return acb(z).hypgeom([a], [b], n=terms).real
    return z.hypgeom(list(upper), list(lower))


def _record(p: int, q: int) -> Function:
    upper, lower = [f"a{i}" for i in range(p)], [f"b{i}" for i in range(q)]
    slots = [f"{{{i}}}" for i in range(p + q + 1)]
    top, bottom = ", ".join(slots[:p]), ", ".join(slots[p:-1])
    domain = [f"({b} > 0 or not integer({b}))" for b in lower] + ["z < 1"] * (p == q + 1)
    raised = [", ".join(f"{name} + 1" for name in names) for names in (upper, lower)]
    slope = f"{'*'.join(upper) or 1}/({'*'.join(lower) or 1})*hyper([{raised[0]}], [{raised[1]}], z)"
    return Function(
        name=f"hyp{p}f{q}",
        cost=25,
        max_order=10**4,
        params=(*upper, *lower, "z"),
        domain=" and ".join(domain),
        derivatives=(*[None] * (p + q), slope),
        spelling=f"hyper([{top}], [{bottom}], {slots[-1]})",
        latex=f"{{{{}}}}_{p}F_{q}<{top}; {bottom}; {slots[-1]}>",
        arb=lambda *args: _ball(args[:p], args[p:-1], args[-1]),
        mpmath=lambda mp, *args: mp.hyper(args[:p], args[p:-1], args[-1]).real,
    )


RECORDS = tuple(
    _record(p, q) for q in range(MAX_PARAMETERS + 1) for p in range(min(q + 1, MAX_PARAMETERS) + 1)
)
