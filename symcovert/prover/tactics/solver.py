"""The oracle: sends each statement that the kernel asks for to a tactic."""

import math
from contextlib import suppress
from functools import partial

from symcovert.language.expr import BINDERS, ZERO, Expr, has_head, infinite_sign, size_of
from symcovert.language.statements import ALLOWED_SIGNS, RELATIONS
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import enclosures, logic, order
from symcovert.prover.kernel.core import RELATION_OF, Context, Theorem, compared, difference
from symcovert.prover.tactics import binders
from symcovert.prover.tactics.limits.one_sided import infinite_limit
from symcovert.prover.tactics.search.certificates import as_written, from_theorem
from symcovert.prover.tactics.search.knowledge import note_sign, stated
from symcovert.prover.tactics.search.lemmas import use_lemmas
from symcovert.prover.tactics.search.samples import plausible, points, possible
from symcovert.prover.tactics.search.state import Search, first, form_of, prove
from symcovert.prover.tactics.signs import splitting
from symcovert.prover.tactics.signs.choice import prove_sign


class Solver(Search):
    def attack(self, context: Context, statement: Expr) -> Theorem:
        if statement in context.held:
            return logic.hypothesis(context, statement)
        stated(context)
        if (known := self.recall(context, statement)) is not None:
            return known
        if self.depth == 0 or not self.is_outermost(context):
            return _by_kind(context, statement)
        with suppress(Refused), self.allowing(400, depth=1):
            return splitting.by_contradiction(context, statement)
        doubts = len(self.doubts)
        if self.lemmas and has_head(statement, ["Derivative"]):
            use_lemmas(context, statement)
        with suppress(Refused):
            return _by_kind(context, statement)
        require(possible(context, statement), "it fails at a sample")
        with suppress(Refused):
            return splitting.on_alternatives(context, statement)
        require(self.depth >= self.splitting_depth, "cases are tried only near the top")
        return splitting.on_doubts(context, statement, self.doubts[doubts:])

    def evaluate(self, context: Context, binder: Expr) -> Theorem:
        return binders.evaluate(context, binder)


def _by_kind(context: Context, statement: Expr) -> Theorem:
    head, args = statement.head, statement.args
    if head in RELATIONS:
        return _relation(context, statement)
    if head == "and":
        return logic.conjunction(context, statement)
    if head == "or":
        return _disjunction(context, statement)
    if head == "integer":
        return logic.whole_number(context, args[0])
    if head == "defined":
        return (
            binders.defined(context, args[0])
            if args[0].head in BINDERS
            else logic.has_value(context, args[0])
        )
    if head == "not" and args[0].head != "integer":
        return logic.negation(context, statement)
    require(head == "not", "no tactic knows this kind of statement")
    values = (point.value(args[0].args[0]) for point in points(context))
    below = next((math.floor(float(value)) for value in values if abs(value) < 1e15), 0)
    return logic.fractional(context, args[0].args[0], below)


def _relation(context: Context, statement: Expr) -> Theorem:
    if any(map(infinite_sign, statement.args)):
        return infinite_limit(context, statement)
    if (
        not statement.free
        and statement.head != "=="
        and size_of(statement) > 5
        and not has_head(statement, BINDERS)
    ):
        with suppress(Refused):
            return enclosures.constant(context, statement)
    form, relation = form_of(context, difference(statement)), statement.head
    if form.rational is not None:
        return order.arithmetic(context, statement, form.expr if form else ZERO, [])
    if relation[0] == "<" or (relation in ("==", "!=") and form.coefficient < 0):
        form, relation = -form, RELATION_OF[order.flipped(ALLOWED_SIGNS[relation])]
    standard = compared(form.expr, relation)
    if standard == statement:
        return prove_sign(context, form, relation)
    if relation[0] == ">" and any(len(base.terms) > 2 for base, _ in form.powers):
        require(plausible(context, form, relation), "it fails at a sample")
        with suppress(Refused):
            return note_sign(context, as_written(context, statement))
    if form_of(context, form.expr) != form:  # two spellings could otherwise ask for each other
        return from_theorem(context, statement, prove_sign(context, form, relation))
    return from_theorem(context, statement, prove(context, standard))


def _disjunction(context: Context, statement: Expr) -> Theorem:
    likely = [case for case in statement.args if possible(context, case)]
    for quickly in (True, False):
        for case in likely:
            with suppress(Refused):
                theorem = context.oracle.prove(context, case, quickly=quickly)
                return logic.disjunction(context, statement, theorem)
    gaps = [case for case in statement.args if case.head in RELATIONS and case not in likely]
    require(possible(context, statement), "it fails at a sample")
    return first(partial(splitting.on_order, context, statement, case.args[0], case.args[1]) for case in gaps)
