"""Formulas as numeric functions, and as standalone source."""

from collections.abc import Iterable
from typing import Any

from symcovert.codegen.run.function import Emitted
from symcovert.language.calculus import NoDerivative, expand_derivative
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, rewrite, walk
from symcovert.language.reading import read_conditions, read_value
from symcovert.language.tokens import plain_name


def emit(expr: Any, given: Any = ()) -> Emitted:
    """A vectorised float64 function of the formula's symbols, which are its keyword arguments.

    Its relative error is at most 1e-13, times the condition number where that is above 1. An argument that
    breaks `given`, or at which the formula is undefined, raises InputError. An open end of the domain gives
    the limit there, and nan gives nan.
    """
    tree, conditions = _read(expr, given)
    return Emitted(tree, conditions, _arguments(expr, tree))


def source(
    expr: Any,
    given: Any = (),
    *,
    to: str = "python",
    name: str | None = None,
    arguments: Iterable[str] | None = None,
) -> str:
    """The text of a file that defines the function with no need of symcovert: in NumPy and SciPy, or MATLAB.

    It has the rewritten form that `emit` uses, but stays in doubles. Its header says where that falls short.
    """
    from symcovert.codegen.export.standalone import write_source

    tree, conditions = _read(expr, given)
    present = _arguments(expr, tree)
    order = present if arguments is None else tuple(map(plain_name, arguments))
    if sorted(order) != sorted(present):
        raise InputError(
            f"the arguments are listed as ({', '.join(order)}), but the symbols are ({', '.join(present)})"
        )
    name = getattr(expr, "name", "f") if name is None and hasattr(expr, "_reading_") else name
    return write_source(Emitted(tree, conditions, order), to, "f" if name is None else name)


def _read(expr: Any, given: Any) -> tuple[Expr, tuple[Expr, ...]]:
    tree, inherited = read_value(expr)
    return rewrite(tree, _differentiated), read_conditions([*inherited, *read_conditions(given)])


def _differentiated(node: Expr) -> Expr:
    try:
        return expand_derivative(node) if node.head == "Derivative" else node
    except NoDerivative:
        return node


def _arguments(expr: Any, tree: Expr) -> tuple[str, ...]:
    """A Formula's own order, or else the order in which a reader meets the symbols."""
    met = (node.value for node in walk(tree) if node.head == "sym" and node.value in tree.free)
    return tuple(dict.fromkeys([*getattr(expr, "arguments", ()), *met]))
