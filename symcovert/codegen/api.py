"""Formulas as numeric functions, and as standalone source."""

from collections.abc import Iterable
from typing import Any

from symcovert.codegen.run.function import Emitted
from symcovert.language.calculus import NoDerivative, expand_derivative
from symcovert.language.cases import conditions_within, either, tests_in
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, rewrite, substitute, walk
from symcovert.language.reading import read_to_compute
from symcovert.language.tokens import plain_name
from symcovert.prover.api import plain_value


def emit(expr: Any, given: Any = ()) -> Emitted:
    """A vectorised float64 function of the formula's symbols, which are its keyword arguments.

    Its relative error is at most 1e-13, times the condition number where that is above 1. An argument that
    breaks `given`, or at which the formula is undefined, raises InputError. An open end of the domain gives
    the limit there, and nan gives nan.
    """
    return Emitted(*_read(expr, given))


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

    tree, conditions, present = _read(expr, given)
    order = present if arguments is None else tuple(map(plain_name, arguments))
    if sorted(order) != sorted(present):
        raise InputError(
            f"the arguments are listed as ({', '.join(order)}), but the symbols are ({', '.join(present)})"
        )
    name = getattr(expr, "name", "f") if name is None and hasattr(expr, "_reading_") else name
    return write_source(Emitted(tree, conditions, order), to, "f" if name is None else name)


def _read(expr: Any, given: Any) -> tuple[Expr, tuple[Expr, ...], tuple[str, ...]]:
    """The formula with its probabilities, means and optima worked out, its conditions, and its arguments."""
    tree, conditions = read_to_compute(expr, given)
    plain = rewrite(plain_value(tree, conditions), _differentiated)
    return plain, conditions, _arguments(expr, tree)


def _differentiated(node: Expr) -> Expr:
    try:
        return _off_the_edges(node, expand_derivative(node)) if node.head == "Derivative" else node
    except NoDerivative:
        return node


def _off_the_edges(node: Expr, slope: Expr) -> Expr:
    """Where two cases meet there may be no derivative. That is left to be settled at the point."""
    body, variable, point = node.args
    tests = (test for condition in conditions_within(body) for test in tests_in(condition))
    edges = [call("==", test.args[0], test.args[-1]) for test in tests if variable.free & test.free]
    if not edges:
        return slope
    if not call("list", *edges).free <= body.free:  # they move with the index of a sum
        return node
    return either(node, substitute(call("or", *dict.fromkeys(edges)), {variable.value: point}), slope)


def _arguments(expr: Any, tree: Expr) -> tuple[str, ...]:
    """A Formula's own order, or else the order in which a reader meets the symbols."""
    met = (node.value for node in walk(tree) if node.head == "sym" and node.value in tree.free)
    return tuple(dict.fromkeys([*getattr(expr, "arguments", ()), *met]))
