"""Generalised hypergeometric functions (DLMF chapter 16), one record for each shape."""

from symcovert.language.functions.record import Function

MAX_PARAMETERS = 3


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
        arb=lambda *args: args[-1].hypgeom(list(args[:p]), list(args[p:-1])),
        mpmath=lambda mp, *args: mp.hyper(args[:p], args[p:-1], args[-1]).real,
    )


RECORDS = tuple(
    _record(p, q) for q in range(MAX_PARAMETERS + 1) for p in range(min(q + 1, MAX_PARAMETERS) + 1)
)
