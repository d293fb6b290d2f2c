"""The field's symbols: their usual domains, and their baseline values (the paper's Table I)."""

from collections.abc import Iterable

from symcovert.language.expr import Expr
from symcovert.language.reading import read_conditions

_POSITIVE = ("P", "R", "Omega_b", "sigma_b2", "sigma_w2", "g_w", "Omega_w", "N", "P_max")
DOMAINS = {name: f"{name} > 0" for name in _POSITIVE} | {
    name: f"0 < {name} < 1" for name in ("epsilon", "delta")
}
BLOCK_LENGTH = "N >= 1, integer(N)"  # in a model, unless its formulas say otherwise

BASELINE = {
    "Omega_b": 1,
    "sigma_w2": 1,
    "sigma_b2": 1,
    "P_max": 10,
    "N": 100,
    "delta": 0.1,
    "epsilon": 0.2,
    "g_w": 0.2,
}


def usual_domain(names: Iterable[str]) -> tuple[Expr, ...]:
    """The usual conditions on those of `names` that are the field's symbols."""
    return read_conditions([DOMAINS[name] for name in names if name in DOMAINS])
