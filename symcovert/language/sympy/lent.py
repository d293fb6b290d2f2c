"""The formulas whose `.expr` a user has taken. Its symbols are only real, so it leaves the domain behind."""

from collections.abc import Iterable
from typing import Any
from weakref import WeakKeyDictionary

import sympy

from symcovert.language.expr import Expr
from symcovert.language.internals import internals

_LENT: WeakKeyDictionary[Any, None] = WeakKeyDictionary()


def lend(formula: Any) -> None:
    _LENT.pop(formula, None)
    _LENT[formula] = None


def domains_left_out(sources: Iterable[Any], stated: tuple[Expr, ...]) -> dict[str, tuple[Expr, ...]]:
    """By the name of each formula whose symbols these SymPy objects seem to be in. It only guides a hint."""
    sources = list(sources)
    symbols = {symbol for source in sources for symbol in source.free_symbols}
    found = []
    for formula in reversed(list(_LENT)):  # the latest is the likeliest
        own = {sympy.Symbol(name, real=True) for name in formula.arguments}
        missing = tuple(c for c in internals(formula).conditions if c not in stated)
        if missing and own and own <= symbols:
            is_whole = any(source.has(formula.expr) for source in sources)
            found.append((not is_whole, -len(own), formula.name, missing))
    return {name: missing for *_, name, missing in sorted(found, key=lambda entry: entry[:2])[:3]}
