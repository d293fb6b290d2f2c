"""SymPy sorts terms and factors, and has no log to a base. This gives back what an author would write."""

from typing import Any

from symcovert.language.expr import Expr, call, mul, rewrite
from symcovert.language.products import in_reading_order


def _factors(expr: Expr) -> list[Expr]:
    return list(expr.args) if expr.head == "mul" else [expr]


def _with_log_base(node: Expr) -> Expr:
    if node.head != "div":
        return node
    above, below = map(_factors, node.args)
    logs = [factor for factor in above if factor.head == "log"]
    bases = [factor for factor in below if factor.head == "log" and factor.args[0].head == "num"]
    if len(logs) != 1 or len(bases) != 1:
        return node
    above[above.index(logs[0])] = call("logb", *logs[0].args, *bases[0].args)
    below.remove(bases[0])
    return mul(*above) / mul(*below) if below else mul(*above)


def tidy_sympy(source: Any, tree: Expr) -> Expr:
    """`tree` is `source` as read. An order that SymPy did not choose is the author's, and is kept."""
    import sympy

    def is_sorted(node: Any) -> bool:
        return all(left.compare(right) <= 0 for left, right in zip(node.args, node.args[1:], strict=False))

    if all(map(is_sorted, source.atoms(sympy.Add, sympy.Mul))):
        tree = rewrite(tree, in_reading_order)
    return rewrite(tree, _with_log_base)
