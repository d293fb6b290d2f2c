"""Puts in place of each probability, mean and optimum of a goal what the kernel proves it to equal.

This module is trusted. Each replacement is defined and equal wherever the old part is evaluated, so the plain
goal holds, fails or has no value just where the first does. Proofs and refutations both start from it.
"""

from contextlib import suppress
from typing import NamedTuple

from symcovert.language.expr import (
    MEANS_AND_OPTIMA,
    ONE,
    ZERO,
    Expr,
    call,
    has_head,
    infinite_sign,
    substitute,
)
from symcovert.language.statements import Goal
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.kernel.calculus import need_forwards
from symcovert.prover.kernel.core import Context, Inference, Theorem, between, ranging_over
from symcovert.prover.kernel.limits import Expander

_ORDER = 5  # of the series that show a condition to hold near a point


def is_plain(goal: Goal) -> bool:
    return not any(has_head(tree, MEANS_AND_OPTIMA) for tree in (goal.statement, *goal.given))


class Replaced(NamedTuple):
    part: Expr
    value: Expr  # the normal form of the theorem's right side
    theorem: Theorem


class Replacer:
    """A part that finds no value within its share of the work is left as it is."""

    def __init__(self, root: Context, totals: bool = False):
        """With `totals`, integrals and sums of cases are replaced too."""
        self.root, self.totals = root, totals
        self.replaced: list[Replaced] = []

    def goal(self, goal: Goal) -> Goal:
        plain = self.root.assuming(*(c for c in goal.given if not has_head(c, MEANS_AND_OPTIMA)))
        return Goal(self.tree(plain, goal.statement), tuple(self.tree(plain, c) for c in goal.given))

    def tree(self, context: Context, tree: Expr) -> Expr:
        has_cases = self.totals and has_head(tree, ["Piecewise"])
        if not has_cases and not has_head(tree, MEANS_AND_OPTIMA):
            return tree
        if tree.head != "Drawn":
            outer = [
                arg if at in tree.kind.bound_in else self.tree(context, arg)
                for at, arg in enumerate(tree.args)
            ]
            tree = (
                self._under(context, tree.with_args(outer)) if tree.kind.bound_in else tree.with_args(outer)
            )
        is_wanted = tree.head in MEANS_AND_OPTIMA or (has_cases and tree.head in ("Integral", "Sum"))
        return self._value(context, tree) if is_wanted else tree

    def _value(self, context: Context, node: Expr) -> Expr:
        step = Inference(context)
        with suppress(Refused), context.oracle.capped(0.8):
            value = step.evaluate(node).expr
            if not has_head(value, MEANS_AND_OPTIMA):
                self.replaced.append(Replaced(node, value, context.oracle.evaluate(context, node)))
                return value
        return node

    def _under(self, context: Context, node: Expr) -> Expr:
        body, variable = node.args[:2]
        x = context.fresh(variable.value, node, *node.args[2:])
        body = self.tree(context.assuming(*_reach(context, node, x)), substitute(body, {variable.value: x}))
        if x != variable and variable.value in body.free:
            return node.with_args((body, x, *node.args[2:]))
        return node.with_args((substitute(body, {x.value: variable}), *node.args[1:]))


def _reach(context: Context, node: Expr, x: Expr) -> list[Expr]:
    """Conditions on x that hold wherever the binder looks at its body."""
    step = Inference(context)
    with suppress(Refused):
        for end in node.args[2:]:
            step.form(ZERO if infinite_sign(end) else end)
        if node.head in ("Minimum", "Maximum"):
            return between(node.args[2], x, node.args[3], "<=")
        if node.head == "Integral":
            need_forwards(step, node, "<=")
        if node.head in ("Integral", "Sum", "Product"):
            return ranging_over(node, x)
        name, point = node.args[1].value, node.args[2]
        wishes = [
            substitute(h, {name: x}) for h in context.hypotheses if name in h.free and h.head[0] in "<>"
        ]
        wishes += [call(">", x, ZERO), call("<", x, ZERO), call(">", x, ONE), call("<", x, ONE)]
        if node.head != "Derivative" and not infinite_sign(point):
            wishes.append(call(">", x, point))
        return [wish for wish in wishes if _holds_nearby(step, node, x, wish)]
    return []


def _holds_nearby(step: Inference, node: Expr, x: Expr, condition: Expr) -> bool:
    point = node.args[2]
    with suppress(Refused):
        if node.head == "Derivative" and not step.have(substitute(condition, {x.value: point})):
            return False
        sides = (1, -1) if node.head == "Derivative" else (1,)
        return all(Expander(step, _ORDER, x.value, point, side).eventually(condition) for side in sides)
    return False
