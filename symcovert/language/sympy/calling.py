"""A formula in a user's own SymPy symbols."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, fresh_name, rewrite, substitute, sym, walk
from symcovert.language.internals import Written
from symcovert.language.sympy.symbols import symbol_for, symbol_name
from symcovert.language.sympy.writing import evaluated, to_sympy


def called(tree: Expr, values: Mapping[str, Any]) -> Any:
    """The tree at these values, each of which is SymPy, a formula or a tree."""
    given = {name: _as_expression(name, value) for name, value in values.items()}
    taken = {symbol_name(symbol) for value in given.values() for symbol in value.atoms(sympy.Symbol)}
    apart = _binding_none_of(tree, {*taken, *given})
    return evaluated(to_sympy(apart), {to_sympy(sym(name)): value for name, value in given.items()})


def renamed(expr: Any, symbols: Mapping[str, Any]) -> Any:
    """In these symbols, by name, and as unevaluated as it was."""
    with sympy.evaluate(False):
        return expr.xreplace({to_sympy(sym(name)): symbol for name, symbol in symbols.items()})


def _as_expression(name: str, value: Any) -> Any:
    if isinstance(value, Expr):
        return evaluated(to_sympy(value))
    if hasattr(type(value), "_sympy_") and hasattr(value, "arguments"):
        raise InputError(f"{name} is a formula: call it too, with your symbols, or else use .at({name}=...)")
    if not isinstance(value, sympy.Expr):
        raise InputError(
            f"beside symbols, {name} must be one number or a SymPy expression, not {value!r:.60}"
        )
    return value


def _binding_none_of(tree: Expr, taken: set[str]) -> Expr:
    used = taken | {node.value for node in walk(tree) if node.head == "sym"}

    def renamed(node: Expr) -> Expr:
        if not node.kind.bound_in or node.variable.value not in taken:
            return node
        used.add(name := fresh_name(node.variable.value, used))
        inner = (*node.kind.bound_in, node.kind.variable)
        moved = {node.variable.value: sym(name)}
        return node.with_args(
            substitute(arg, moved) if at in inner else arg for at, arg in enumerate(node.args)
        )

    return rewrite(tree, renamed)


def derivative_by_name(
    expr: Any,
    written: Written,
    arguments: Iterable[str],
    variables: tuple[Any, ...],
    options: Mapping[str, Any],
) -> Any:
    """In the symbols of `expr` if the variables are among them, and else in symbols that carry the domain."""
    own = sympy.Tuple(*variables).atoms(sympy.Symbol)
    if not own <= expr.free_symbols:
        symbols = {name: symbol_for(name, written.conditions) for name in arguments}
        symbols |= {symbol_name(symbol): symbol for symbol in own if symbol_name(symbol) in symbols}
        expr = called(written.tree, symbols)
    return sympy.diff(expr, *variables, **options)
