"""The normal form of an expression under hypotheses. Finding it proves that the expression is defined."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from symcovert.language.domains import condition_for
from symcovert.language.expr import BINDERS, E, Expr, call, fresh_name, infinite_sign, substitute, sym
from symcovert.language.functions import FUNCTIONS
from symcovert.prover.algebra.forms import ONE, Base, Form, Refused, base_expr, product, require, total
from symcovert.prover.kernel import powers
from symcovert.prover.kernel.core import Context, Inference, compared
from symcovert.prover.kernel.reduction import reduce_call


class Entry(NamedTuple):
    form: Form
    premises: tuple[Any, ...]
    final: bool  # more hypotheses would not simplify it


class Normaliser:
    """The normal forms and the atoms found so far in one context."""

    def __init__(self, context: Context):
        self.entries: dict[Expr, Entry] = {}
        self.pending: set[Expr] = set()
        self.calls: dict[str, list[tuple[list[Form], Base]]] = {}
        self.equations: dict[Expr, Expr] = {}
        for hypothesis in context.hypotheses:
            if hypothesis.head == "==":
                self._solve(*hypothesis.args)
        parent = _normaliser(context.parent) if context.parent else None
        inherits = parent is not None and parent.equations == self.equations
        self.ancestors: list[Normaliser] = [parent, *parent.ancestors] if parent and inherits else []

    def _solve(self, left: Expr, right: Expr) -> None:
        """A hypothesis that equates a symbol with an expression makes the symbol stand for it."""
        for symbol, value in ((left, right), (right, left)):
            circular = symbol.free & value.free or self.equations.get(value) == symbol
            if symbol.head == "sym" and symbol not in self.equations and not circular:
                self.equations[symbol] = value
                return


class Stage(Inference):
    """The inference that normalises one node. It notes when more hypotheses might have helped."""

    final = True

    def have(self, statement: Expr) -> bool:
        found = super().have(statement)
        self.final &= found
        return found

    def sign(self, form: Form) -> int:
        final, sign = self.final, super().sign(form)
        self.final = final and sign != 0
        return sign


def _normaliser(context: Context) -> Normaliser:
    if context.normaliser is None:
        context.normaliser = Normaliser(context)
    return context.normaliser


def forget_provisional(context: Context) -> None:
    """Drop the forms that a better informed oracle might simplify."""
    own = _normaliser(context)
    own.entries = {expr: entry for expr, entry in own.entries.items() if entry.final}


def normalise(context: Context, expr: Expr) -> Entry:
    own = _normaliser(context)
    if entry := own.entries.get(expr):
        return entry
    for ancestor in own.ancestors:
        if (entry := ancestor.entries.get(expr)) and entry.final:
            return entry
    step = Stage(context)
    if expr in own.pending:
        # Only a symbol is known to be defined while its own normal form is being sought.
        require(expr.head == "sym", "the normal form is needed for its own side conditions")
        return Entry(Base(expr).form, (), False)
    own.pending.add(expr)
    try:
        form = step.form(own.equations[expr]) if expr in own.equations else _node(step, expr)
    finally:
        own.pending.discard(expr)
    final = step.final and all(premise.final for premise in step.premises if isinstance(premise, Entry))
    entry = own.entries[expr] = Entry(form, tuple(step.premises), final)
    return entry


def _node(step: Stage, expr: Expr) -> Form:
    head = expr.head
    if head == "num":
        return Form(expr.value)
    if head in ("sym", "const"):
        require(not infinite_sign(expr), "infinity is not a real number")
        return Form(1, (), ONE) if expr == E else Base(expr).form
    if head in BINDERS:
        return _binder(step, expr)
    args = [step.form(arg) for arg in expr.args]
    _need_domain(step, expr, args)
    if head == "add":
        return total(args)
    if head == "mul":
        return product(args)
    if head == "neg":
        return -args[0]
    if head == "div":
        return args[0] / args[1]
    if head in ("pow", "sqrt"):
        return powers.power(step, args[0], args[1] if head == "pow" else Form(Fraction(1, 2)))
    if head == "exp":
        return powers.exponential(step, args[0])
    if head == "log":
        return powers.logarithm(step, args[0])
    if head == "Abs":
        return powers.magnitude(step, args[0], 1)
    require(head in FUNCTIONS, f"{head} is not an expression")
    reduced = reduce_call(step, head, args)
    return _atom(step, head, args) if reduced is None else reduced


def _need_domain(step: Stage, node: Expr, args: list[Form]) -> None:
    if node.head == "div":
        require(args[1], "division by zero")
        for base, power in args[1].powers:
            if power > 0 and base.head not in ("num", "const"):
                step.need(compared(base_expr(base), "!="))
    elif (domain := condition_for(node, "domain")) is not None:
        positive_base = node.head == "pow" and Inference.have(step, compared(node.args[0], ">"))
        if not positive_base:
            step.need(domain)


def _atom(step: Stage, head: str, args: list[Form]) -> Form:
    own = _normaliser(step.context)
    for normaliser in (own, *own.ancestors):
        for others, base in normaliser.calls.get(head, ()):
            if all(map(_same, args, others)):
                return base.form
    node = call(head, *(arg.expr for arg in args))
    square = ONE - step.form(call("sin", *node.args)) ** 2 if head == "cos" else None
    base = Base(node, square=square)
    own.calls.setdefault(head, []).append((args, base))
    return base.form


def _same(left: Form, right: Form) -> bool:
    """Roots and exponentials let one value have several forms, which only subtraction tells."""
    return left == right or (bool(left.free) and left.free == right.free and not left - right)


def _binder(step: Stage, node: Expr) -> Form:
    step.final = False
    with suppress(Refused):
        equation = step.use(step.context.oracle.evaluate(step.context, node))
        require(equation.head == "==" and equation.args[0] == node, "the theorem is of another expression")
        return step.form(equation.args[1])
    step.need(call("defined", node))
    body, variable, *ends = node.args
    ends = [end if infinite_sign(end) else step.form(end).expr for end in ends]
    renamed = sym(fresh_name("k" if node.head in ("Sum", "Product") else "t", node.free))
    return Base(node.with_args((substitute(body, {variable.value: renamed}), renamed, *ends))).form
