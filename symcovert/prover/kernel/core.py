"""Contexts, theorems, and the inference in progress that joins them.

A Theorem says: at every point where the hypotheses of its context are defined and true, its statement is
defined and true. Beside the conditions of the claim language, a statement may be `defined(e)`.

A rule is a function of an Inference. It asks for each premise with `need`, which raises Refused unless the
untrusted oracle hands back a Theorem of exactly that statement, and it returns what it concludes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import InitVar, dataclass
from functools import cached_property, wraps
from typing import Concatenate, NamedTuple, ParamSpec, Protocol

from symcovert.language.expr import ZERO, Expr, call, fresh_name, infinite_sign, sym
from symcovert.language.statements import ALLOWED_SIGNS, conjuncts
from symcovert.prover.algebra.forms import Base, Form, Refused, require
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel.normal import Calls, node_form

Signs = frozenset[int]
RELATION_OF = {signs: relation for relation, signs in ALLOWED_SIGNS.items()}
ANY_SIGN: Signs = frozenset({-1, 0, 1})
RULES: dict[str, Callable[..., Theorem]] = {}

_SEAL = object()
_Hints = ParamSpec("_Hints")


class Oracle(Protocol):
    def prove(self, context: Context, statement: Expr, *, quickly: bool = False) -> Theorem:
        """A theorem of the statement, or Refused."""

    def evaluate(self, context: Context, binder: Expr) -> Theorem:
        """A theorem `binder == something simpler`, or Refused."""

    def charge(self, work: int = 1) -> None:
        """Count work, and raise once there has been too much."""

    def capped(self, share: float) -> AbstractContextManager[None]:
        """Within this, to spend more than a share of the work that is left is Refused."""


class Context:
    """A list of hypotheses. A context made by `assuming` may use the theorems of its parent."""

    def __init__(
        self,
        oracle: Oracle,
        hypotheses: tuple[Expr, ...] = (),
        parent: Context | None = None,
        lemmas: Iterable[Fact] = (),
    ):
        self.oracle, self.parent = oracle, parent
        self.hypotheses: tuple[Expr, ...] = (parent.hypotheses if parent else ()) + hypotheses
        self.lineage: tuple[Context, ...] = (self, *parent.lineage) if parent else (self,)
        self.root = self.lineage[-1]
        self.lemmas: frozenset[Fact] = parent.lemmas if parent else frozenset(lemmas)
        self.held = frozenset(self.hypotheses)
        self.names: frozenset[str] = frozenset().union(*(hypothesis.free for hypothesis in self.hypotheses))
        self._children: dict[frozenset[Expr], Context] = {}

    @cached_property
    def normaliser(self) -> Normaliser:
        return Normaliser(self)

    def assuming(self, *conditions: Expr) -> Context:
        parts = (part for condition in conditions for part in conjuncts(condition))
        new = tuple(dict.fromkeys(part for part in parts if part not in self.held))
        if new and frozenset(new) not in self._children:
            self._children[frozenset(new)] = Context(self.oracle, new, self)
        return self._children[frozenset(new)] if new else self

    def release(self) -> None:
        """Drop the normal forms found here and under further hypotheses. They would only be found again."""
        vars(self).pop("normaliser", None)
        for child in self._children.values():
            child.release()

    def fresh(self, stem: str, *beside: Expr) -> Expr:
        """A symbol of which neither the hypotheses nor the expressions speak."""
        return sym(fresh_name(stem, self.names.union(*(expr.free for expr in beside))))


class Conclusion(NamedTuple):
    statement: Expr
    reason: str | Callable[[], str]  # a function, where the words cost time to write
    source: str = ""
    regroups: bool = False  # it only rearranges or multiplies its premises, which a reader need not be shown


@dataclass(frozen=True, eq=False)
class Theorem:
    seal: InitVar[object]
    context: Context
    rule: str
    conclusion: Conclusion
    premises: tuple[Premise, ...]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only a rule of the kernel can make a Theorem")

    @property
    def statement(self) -> Expr:
        return self.conclusion.statement


class Entry(NamedTuple):
    """A normal form, and what it rests on."""

    form: Form
    premises: tuple[Premise, ...]
    final: bool  # more hypotheses would not simplify it
    is_routine: bool = False  # it shows only that there is a value


Premise = Theorem | Entry | Fact


class Inference:
    """One application of a rule, with the premises it has been given so far."""

    def __init__(self, context: Context, premises: list[Premise] | None = None):
        self.context = context
        self.premises = [] if premises is None else premises

    def within(self, *conditions: Expr) -> Inference:
        return Inference(self.context.assuming(*conditions), self.premises)

    def afresh(self, conditions: Iterable[Expr]) -> Inference:
        """The same inference, under these hypotheses alone."""
        return Inference(self.context.root.assuming(*conditions), self.premises)

    def use(self, theorem: Theorem) -> Expr:
        require(type(theorem) is Theorem, "that is not a theorem")
        require(theorem.context.lemmas <= self.context.lemmas, "the theorem rests on other lemmas")
        require(theorem.context.held <= self.context.held, "the theorem rests on other hypotheses")
        self.premises.append(theorem)
        return theorem.statement

    def need(self, statement: Expr, *, quickly: bool = False) -> None:
        theorem = self.context.oracle.prove(self.context, statement, quickly=quickly)
        require(self.use(theorem) == statement, "the theorem is of another statement")

    def have(self, statement: Expr) -> bool:
        """Whether a short search proves it."""
        try:
            self.need(statement, quickly=True)
        except Refused:
            return False
        return True

    def form(self, expr: Expr) -> Form:
        """The normal form. It exists only if the expression is proved to be defined."""
        entry = normalise(self.context, expr)
        self.premises.append(entry)
        return entry.form

    def need_value(self, expr: Expr) -> None:
        self.premises.append(normalise(self.context, expr)._replace(is_routine=True))

    def evaluate(self, binder: Expr) -> Form:
        """The normal form of something simpler that the binder is proved to equal."""
        equation = self.use(self.context.oracle.evaluate(self.context, binder))
        require(equation.head == "==" and equation.args[0] == binder, "the theorem is of another expression")
        return self.form(equation.args[1])

    def rely_on(self, fact: Fact) -> None:
        """Note a reduction or an expansion that was applied, for the proof to cite."""
        self.premises.append(fact)

    def need_same(self, left: Expr, right: Expr) -> None:
        if self.form(left) - self.form(right):
            self.need(call("==", left, right))

    def sign(self, form: Form) -> int:
        """1 or -1 where a short search proves it, and 0 where it does not."""
        if form.rational is not None:
            return (form.coefficient > 0) - (form.coefficient < 0)
        return 1 if self.have(compared(form.expr, ">")) else -self.have(compared(form.expr, "<"))


class _Stage(Inference):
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

    def evaluate(self, binder: Expr) -> Form:
        self.final = False
        return super().evaluate(binder)


class Normaliser:
    """The normal forms and the atoms found so far in one context."""

    def __init__(self, context: Context):
        self.entries: dict[Expr, Entry] = {}
        self.pending: set[Expr] = set()
        self.equations: dict[Expr, Expr] = {}
        for hypothesis in context.hypotheses:
            if hypothesis.head == "==":
                self._solve(*hypothesis.args)
        parent = context.parent.normaliser if context.parent else None
        inherits = parent is not None and parent.equations == self.equations
        self.ancestors: list[Normaliser] = [parent, *parent.ancestors] if parent and inherits else []
        self.calls: list[Calls] = [{}, *parent.calls] if parent and inherits else [{}]

    def _solve(self, left: Expr, right: Expr) -> None:
        """A hypothesis that equates a symbol with an expression makes the symbol stand for it."""
        for symbol, value in ((left, right), (right, left)):
            circular = symbol.free & value.free or self.equations.get(value) == symbol
            if symbol.head == "sym" and symbol not in self.equations and not circular:
                self.equations[symbol] = value
                return


def forget_provisional(context: Context) -> None:
    """Drop the forms that a better informed oracle might simplify."""
    own = context.normaliser
    own.entries = {expr: entry for expr, entry in own.entries.items() if entry.final}


def normalise(context: Context, expr: Expr) -> Entry:
    own = context.normaliser
    if entry := own.entries.get(expr):
        return entry
    for ancestor in own.ancestors:
        if (entry := ancestor.entries.get(expr)) and entry.final:
            return entry
    step = _Stage(context)
    if expr in own.pending:
        # Only a symbol is known to be defined while its own normal form is being sought.
        require(expr.head == "sym", "the normal form is needed for its own side conditions")
        return Entry(Base(expr).form, (), False)
    own.pending.add(expr)
    try:
        form = step.form(own.equations[expr]) if expr in own.equations else node_form(step, expr, own.calls)
    finally:
        own.pending.discard(expr)
    final = step.final and all(premise.final for premise in step.premises if isinstance(premise, Entry))
    entry = own.entries[expr] = Entry(form, tuple(step.premises), final)
    return entry


_Infer = Callable[Concatenate[Inference, _Hints], Conclusion]
_Rule = Callable[Concatenate[Context, _Hints], Theorem]


def rule(name: str) -> Callable[[_Infer[_Hints]], _Rule[_Hints]]:
    def register(infer: _Infer[_Hints]) -> _Rule[_Hints]:
        if not infer.__module__.startswith(__package__):
            raise TypeError("rules live in the kernel")

        @wraps(infer)
        def apply(context: Context, /, *hints: _Hints.args, **named: _Hints.kwargs) -> Theorem:
            step = Inference(context)
            conclusion = infer(step, *hints, **named)
            return Theorem(_SEAL, context, name, conclusion, tuple(step.premises))

        RULES[infer.__name__] = apply
        return apply

    return register


def compared(expr: Expr, relation: str) -> Expr:
    return call(relation, expr, ZERO)


def difference(relation: Expr) -> Expr:
    left, right = relation.args
    return left if right == ZERO else left - right


def between(lower: Expr, variable: Expr, upper: Expr, relation: str = "<") -> list[Expr]:
    """The conditions that put a variable in a range whose ends may be infinite."""
    require(infinite_sign(lower) < 1 and infinite_sign(upper) > -1, "the range runs backwards")
    pairs = [(lower, variable), (variable, upper)]
    return [call(relation, a, b) for a, b in pairs if not infinite_sign(a) and not infinite_sign(b)]


def ranging_over(node: Expr, variable: Expr) -> list[Expr]:
    """The conditions on a variable that runs over the range of an integral, a sum or a product."""
    require(node.head in ("Integral", "Sum", "Product"), "it has no range")
    lower, upper = node.args[2:]
    if node.head == "Integral":
        return between(lower, variable, upper)
    return [call("integer", variable), *between(lower, variable, upper, "<=")]
