"""SymPy's symbols: their names, and their assumptions as conditions."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.core.assumptions import assumptions
from sympy.core.facts import InconsistentAssumptions

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, rational_value, substitute, sym
from symcovert.language.parser import parse_text
from symcovert.language.statements import MIRRORED
from symcovert.language.sympy import classes
from symcovert.language.tokens import plain_name

# Of the signs, the first that holds implies the others that do.
_SIGNS = {
    "zero": "x == 0",
    "positive": "x > 0",
    "negative": "x < 0",
    "nonnegative": "x >= 0",
    "nonpositive": "x <= 0",
    "nonzero": "x != 0",
}
_KINDS = {"integer": "integer(x)", "even": "integer(x/2)", "odd": "integer((x + 1)/2)"}
_WIDER_THAN_REAL = ("complex", "extended_real")
# These matter to a claim about every value, but not to a value computed at a float.
_TRUE_OF_FLOATS = frozenset({*_WIDER_THAN_REAL, "rational", "algebraic"})


def symbol_name(symbol: Any) -> str:
    name = plain_name(symbol.name)  # as in text, so that a condition in text speaks of the same symbol
    return f"{name}_{symbol.dummy_index % 10**6}" if symbol.is_Dummy else name


def symbol_for(name: str, conditions: Iterable[Expr]) -> Any:
    """A symbol that assumes what it can of these conditions."""
    stated = {_subject_first(condition) for condition in conditions}

    def has(text: str) -> bool:
        return substitute(parse_text(text), {"x": sym(name)}) in stated

    if has("x > 0") and has("x < 1"):
        return classes.Proportion(name)
    facts = [fact for fact, text in (_SIGNS | _KINDS).items() if has(text)]
    ends = {
        c.head[0]: rational_value(c.args[1]) for c in stated if c.head[0] in "<>" and c.args[0] == sym(name)
    }
    if (ends.get(">") or 0) > 0:
        facts.append("positive")
    try:
        return sympy.Symbol(name, **dict.fromkeys(facts or ["real"], True))
    except InconsistentAssumptions:
        return sympy.Symbol(name, real=True)


def _subject_first(condition: Expr) -> Expr:
    if condition.head in MIRRORED and not condition.args[0].free:
        return Expr(MIRRORED[condition.head], condition.args[::-1])
    return condition


def is_random(expr: Any) -> bool:
    """Told by name, since `sympy.stats` is slow to import."""
    return type(expr).__name__ == "RandomSymbol"


def distribution_behind(variable: Any) -> Any:
    """That of a random symbol. Its parameters may be random symbols too."""
    if (distribution := getattr(variable.pspace, "distribution", None)) is None:
        raise InputError(f"the random variable {variable} has no law of its own")
    return distribution.args[0] if type(distribution).__name__ == "CompoundDistribution" else distribution


def random_symbols(expr: Any) -> list[Any]:
    """Those in it, and those in their parameters."""
    return list(dict.fromkeys(node for node in sympy.preorder_traversal(expr) if is_random(node)))


def refuse_random_namesakes(expr: Any) -> frozenset[str]:
    """The names of its random symbols, which nothing else may have."""
    names = [symbol_name(variable.symbol) for variable in random_symbols(expr)]
    for name in sorted(set(names)):
        if names.count(name) + sum(symbol_name(symbol) == name for symbol in free_symbols(expr)) > 1:
            raise InputError(f"a random variable shares the name {name} with another symbol: rename either")
    return frozenset(names)


def free_symbols(expr: Any) -> list[Any]:
    """SymPy leaves out the parameters of laws, and the variable of a derivative whose body lacks it."""
    bound = {symbol for node in expr.atoms(sympy.Subs) for symbol in node.variables}
    bound |= {node.args[1] for node in expr.atoms(sympy.Limit)}
    bound |= {node.args[1][0] for node in expr.atoms(classes.Minimum, classes.Maximum)}
    bound |= {
        symbol for node in expr.atoms(sympy.Integral, sympy.Sum, sympy.Product) for symbol in node.variables
    }
    hidden = {symbol for node in expr.atoms(sympy.Derivative) for symbol in node.variables}
    hidden = hidden.union(*(distribution_behind(variable).free_symbols for variable in random_symbols(expr)))
    found = (symbol for symbol in expr.free_symbols | (hidden - bound) if not is_random(symbol))
    return sorted(found, key=sympy.default_sort_key)


def assumed_conditions(expr: Any) -> list[Expr]:
    """The conditions that the assumptions on an expression's free symbols stand for."""
    conditions = []
    for symbol in free_symbols(expr):
        _refuse_lost(symbol, [fact for fact in _lost_facts(symbol) if fact not in _TRUE_OF_FLOATS])
        conditions += _conditions(symbol)
    return conditions


def refuse_what_names_lose(exprs: Iterable[Any]) -> None:
    """Among the pieces of one formula, a name must stand for real values under one set of conditions."""
    by_name: dict[str, Any] = {}
    for symbol in (symbol for expr in exprs for symbol in free_symbols(expr)):
        _refuse_lost(symbol, _lost_facts(symbol))
        first = by_name.setdefault(symbol_name(symbol), symbol)
        if _conditions(first) != _conditions(symbol):
            raise _read_as_one(first, symbol)


def refuse_namesakes(expr: Any) -> None:
    """SymPy tells symbols apart by their assumptions too. Only a binder can keep two of one name apart."""
    symbols = expr.atoms(sympy.Symbol)
    if len(set(map(symbol_name, symbols))) == len(symbols):
        return
    for node in sympy.preorder_traversal(expr):
        if type(node).__module__.startswith("sympy.stats") and type(node).__name__.endswith("PSpace"):
            continue
        by_name: dict[str, Any] = {}
        for symbol in (symbol for arg in node.args for symbol in free_symbols(arg)):
            if (first := by_name.setdefault(symbol_name(symbol), symbol)) != symbol:
                raise _read_as_one(first, symbol)


def _read_as_one(first: Any, second: Any) -> InputError:
    return InputError(
        f"{sympy.srepr(first)} and {sympy.srepr(second)} are different symbols, but would be read as one: "
        "use one of them throughout, or rename either. A formula's `.expr` is in real symbols: "
        "call the formula to have it in yours"
    )


def _facts_if_real(symbol: Any) -> dict[str, bool]:
    try:
        return assumptions(sympy.Dummy(**{"real": True, **assumptions(symbol)}))
    except InconsistentAssumptions:
        return {"real": False}


def _stated_facts(symbol: Any) -> dict[str, bool]:
    """Those that conditions can state."""
    facts = _facts_if_real(symbol)
    if not facts["real"]:
        raise InputError(f"{sympy.srepr(symbol)} is not real and finite, as symcovert's symbols are")
    stated = dict.fromkeys([sign for sign in _SIGNS if facts.get(sign)][:1], True)
    denied = [kind for kind in _KINDS if facts.get(kind) is False and not facts.get("integer")]
    stated |= dict.fromkeys(["integer"] if "integer" in denied else denied, False)
    return stated | {kind: True for kind in _KINDS if facts.get(kind)}


def _conditions(symbol: Any) -> list[Expr]:
    texts = [
        ("not " if not holds else "") + (_SIGNS | _KINDS)[fact]
        for fact, holds in _stated_facts(symbol).items()
    ]
    if isinstance(symbol, classes.Proportion):
        texts = ["0 < x", "x < 1"]
    return [substitute(parse_text(text), {"x": sym(symbol_name(symbol))}) for text in texts]


def _lost_facts(symbol: Any) -> list[str]:
    """What SymPy knows or allows of the symbol, and a real one under its conditions does not."""
    kept = assumptions(sympy.Dummy(real=True, **_stated_facts(symbol)))
    wider = [fact for fact in _WIDER_THAN_REAL if assumptions(symbol).get(fact) and not symbol.is_real]
    lost = {fact: holds for fact, holds in _facts_if_real(symbol).items() if kept.get(fact) != holds}
    # That it is not irrational says no more than that it is rational.
    return wider + ([fact for fact, holds in lost.items() if holds] or list(lost))


def _refuse_lost(symbol: Any, lost: list[str]) -> None:
    if not set(lost).isdisjoint(_WIDER_THAN_REAL):
        raise InputError(
            f"{sympy.srepr(symbol)} may be complex or infinite, and symcovert's symbols are real: "
            "declare it real=True, or write a complex number as its two parts"
        )
    if lost:
        raise InputError(
            f"the assumptions of {sympy.srepr(symbol)} cannot be stated as conditions: "
            "keep to real, integer, even, odd and the signs"
        )
