"""Finds a limit from a series, or by continuity."""

from symcovert.language.expr import Expr, infinite_sign, num
from symcovert.prover.algebra.forms import require
from symcovert.prover.kernel import calculus, limits
from symcovert.prover.kernel.core import Context, Theorem


def by_series(context: Context, node: Expr) -> Theorem:
    body, x, point = node.args
    theorem = limits.one_sided(context, body, x.value, point, 1)
    require(not infinite_sign(theorem.statement.args[1]), "the limit is infinite")
    return theorem


def by_continuity(context: Context, node: Expr) -> Theorem:
    return calculus.by_continuity(context, node, node.args[2] + num(1) / 2)


def infinite_limit(context: Context, statement: Expr) -> Theorem:
    node = statement.args[0]
    if node.head == "Limsup":
        return limits.stays_bounded(context, node)
    require(node.head == "Limit", "only a limit can be infinite")
    theorem = limits.one_sided(context, node.args[0], node.args[1].value, node.args[2], 1)
    require(theorem.statement == statement, "the limit is another")
    return theorem
