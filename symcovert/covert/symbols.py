"""The field's symbols: their usual domains, and their baseline values (the paper's Table I)."""

from collections.abc import Iterable

from sympy import Symbol

from symcovert import formulas
from symcovert.language.expr import Expr
from symcovert.language.sympy.symbols import assumed_conditions

DOMAINS = {
    name: assumed_conditions(symbol)
    for name, symbol in vars(formulas).items()
    if isinstance(symbol, Symbol) and not name.startswith("_")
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
    return tuple(condition for name in dict.fromkeys(names) for condition in DOMAINS.get(name, ()))
