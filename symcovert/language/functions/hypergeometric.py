"""Generalised hypergeometric functions (DLMF chapter 16), one record for each shape."""

from collections.abc import Sequence
from typing import Any

from symcovert.language.functions.record import Function

MAX_PARAMETERS = 3

_MAX_TERMS = 100_000


def _ball(upper: Sequence[Any], lower: Sequence[Any], z: Any) -> Any:
    """Where Arb would spend seconds or fail, its power series is summed, with its bound on the tail."""
    from flint import acb, arb, ctx

    z = arb(z)
    if (len(upper), len(lower)) == (2, 1):
        return _gauss(upper[0], upper[1], lower[0], z)
    upper, lower = [arb(a) for a in upper], [arb(b) for b in lower]
    if (
        (len(upper), len(lower)) == (1, 1)
        and not abs(upper[0]) + abs(lower[0]) < 100
        and abs(z) < _MAX_TERMS / 4
    ):
        (a,), (b,) = upper, lower
        terms = 3 * int(float(abs(z) + abs(a * z).abs_upper().sqrt() + abs(b) * (b < 0))) + ctx.prec
        if z < 0:  # Kummer's transformation, DLMF 13.2.39
            return z.exp() * acb(-z).hypgeom([b - a], [b], n=terms).real
        return acb(z).hypgeom([a], [b], n=terms).real
    return z.hypgeom(upper, lower)


def _gauss(a: Any, b: Any, c: Any, z: Any) -> Any:
    """Arb's transformations divide by zero where a - b or c - a - b is an integer, unless it is told so."""
    from flint import acb, arb, ctx, fmpq

    gaps = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
    whole = {name: gap.q == 1 if isinstance(gap, fmpq) else gap.is_integer() for name, gap in gaps.items()}
    doubtful = any(not whole[name] and arb(gaps[name]).contains_integer() for name in ("ab", "abc"))
    a, b, c = arb(a), arb(b), arb(c)
    # With large parameters it may also take minutes.
    if not doubtful and abs(a) + abs(b) + abs(c) < 250:
        return acb(z).hypgeom_2f1(a, b, c, **whole).real
    if z < -0.5:  # Pfaff's transformation, DLMF 15.8.1
        return (1 - z) ** -a * _gauss_series(a, c - b, c, z / (z - 1), ctx.prec)
    return _gauss_series(a, b, c, z, ctx.prec)


def _gauss_series(a: Any, b: Any, c: Any, z: Any, bits: int) -> Any:
    from flint import acb

    terms = (bits + 4 * (abs(a) + abs(b) + abs(c))) / (1 - abs(z))
    return acb(z).hypgeom([a, b], [c], n=int(float(terms))).real if 0 < terms < _MAX_TERMS else z.nan()


def _record(p: int, q: int) -> Function:
    upper, lower = [f"a{i}" for i in range(p)], [f"b{i}" for i in range(q)]
    slots = [f"{{{i}}}" for i in range(p + q + 1)]
    top, bottom = ", ".join(slots[:p]), ", ".join(slots[p:-1])
    domain = [f"({b} > 0 or not integer({b}))" for b in lower] + ["z < 1"] * (p == q + 1)
    raised = [", ".join(f"{name} + 1" for name in names) for names in (upper, lower)]
    slope = f"{'*'.join(upper) or 1}/({'*'.join(lower) or 1})*hyper([{raised[0]}], [{raised[1]}], z)"
    return Function(
        name=f"hyp{p}f{q}",
        takes_rationals=True,
        cost=25,
        max_order=10**4,
        params=(*upper, *lower, "z"),
        domain=" and ".join(domain),
        derivatives=(*[None] * (p + q), slope),
        spelling=f"hyper([{top}], [{bottom}], {slots[-1]})",
        latex=f"{{{{}}}}_{p}F_{q}<{top}; {bottom}; {slots[-1]}>",
        arb=lambda *args: _ball(args[:p], args[p:-1], args[-1]),
        mpmath=lambda mp, *args: mp.hyper(args[:p], args[p:-1], args[-1]).real,
        numpy=f"_hyper([{top}], [{bottom}], {slots[-1]})",
        matlab=f"hyper({{{{{top}}}}}, {{{{{bottom}}}}}, {slots[-1]})",
    )


RECORDS = tuple(
    _record(p, q) for q in range(MAX_PARAMETERS + 1) for p in range(min(q + 1, MAX_PARAMETERS) + 1)
)
