"""SymPy sorts terms and factors, and has no log to a base. This gives back what an author would write."""

from typing import Any

from symcovert.language.expr import ONE, Expr, add, call, mul, rewrite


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


def _rank(factor: Expr) -> int:
    """Numbers, constants, roots, symbols, brackets, exponentials, and then other functions."""
    root = factor.args[0] if factor.head == "pow" else factor
    if not factor.free:
        return 0 if factor.head == "num" else 1
    return {"sqrt": 2, "sym": 3, "num": 3, "add": 4, "exp": 5}.get(root.head, 6)


def _in_reading_order(node: Expr) -> Expr:
    if node.head == "mul":
        return mul(*sorted(node.args, key=_rank))
    if node.head == "add":
        return add(*sorted(node.args, key=lambda term: (term.head == "neg", not term.free and term != ONE)))
    return node


def tidy_sympy(source: Any, tree: Expr) -> Expr:
    """`tree` is `source` as read. An order that SymPy did not choose is the author's, and is kept."""
    import sympy

    def is_sorted(node: Any) -> bool:
        return all(left.compare(right) <= 0 for left, right in zip(node.args, node.args[1:], strict=False))

    if all(map(is_sorted, source.atoms(sympy.Add, sympy.Mul))):
        tree = rewrite(tree, _in_reading_order)
    return rewrite(tree, _with_log_base)
