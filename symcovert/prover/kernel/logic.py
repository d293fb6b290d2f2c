"""Rules of logic: hypotheses, cases, instances of what is known, induction and integers."""

from collections.abc import Iterator, Mapping

from symcovert.language.domains import condition_for
from symcovert.language.expr import BINDERS, Expr, call, infinite_sign, num, substitute, sym
from symcovert.language.statements import ALLOWED_SIGNS, conjuncts, negate
from symcovert.prover.algebra.forms import Form, base_expr, expand, require
from symcovert.prover.algebra.terms import constant_term
from symcovert.prover.facts import CITABLE
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel.core import (
    RELATION_OF,
    Conclusion,
    Inference,
    Theorem,
    compared,
    difference,
    rule,
)

FALSE = call("<", 0, 0)


def parts_of(statement: Expr) -> Iterator[Expr]:
    """The expressions that must be defined for a statement to hold. Bound ones are left out."""
    infinite = statement.head in ALLOWED_SIGNS and any(map(infinite_sign, statement.args))
    if statement.head not in ("or", "not") and not infinite:
        yield statement
        for arg in statement.unbound_args if statement.kind.strict else ():
            yield from parts_of(arg)


def implied_by_definedness(statement: Expr) -> Iterator[Expr]:
    for part in parts_of(statement):
        if (undefined := condition_for(part, "undefined")) is not None:
            yield from conjuncts(negate(undefined))
        elif part.head in BINDERS:
            yield call("defined", part)


@rule("given")
def hypothesis(step: Inference, statement: Expr) -> Conclusion:
    require(statement in step.context.held, "it is not a hypothesis")
    return Conclusion(statement, "it is a condition")


@rule("defined")
def presupposed(step: Inference, statement: Expr, theorem: Theorem) -> Conclusion:
    known = step.use(theorem)
    require(statement in implied_by_definedness(known), "the theorem does not presuppose it")
    return Conclusion(statement, lambda: f"otherwise `{known}` would have no meaning")


@rule("defined")
def has_value(step: Inference, expr: Expr) -> Conclusion:
    step.form(expr)
    return Conclusion(call("defined", expr), "each part is within its domain")


@rule("both")
def conjunction(step: Inference, statement: Expr) -> Conclusion:
    require(statement.head == "and", "it is not a conjunction")
    for part in statement.args:
        step.need(part)
    return Conclusion(statement, "each part holds")


@rule("either")
def disjunction(step: Inference, statement: Expr, theorem: Theorem) -> Conclusion:
    require(statement.head == "or" and step.use(theorem) in statement.args, "no alternative is proved")
    return Conclusion(statement, "one alternative holds")


@rule("either")
def negation(step: Inference, statement: Expr) -> Conclusion:
    require(statement.head == "not" and statement.args[0].head != "integer", "it has no plainer opposite")
    step.need(negate(statement.args[0]))
    return Conclusion(statement, "its opposite fails")


@rule("cases")
def cases(step: Inference, statement: Expr, alternatives: Theorem) -> Conclusion:
    known = step.use(alternatives)
    require(known.head == "or", "the cases are not exhaustive")
    for case in known.args:
        step.within(case).need(statement)
    return Conclusion(statement, lambda: "by cases: " + ", or ".join(f"`{case}`" for case in known.args))


@rule("order")
def comparable(step: Inference, left: Expr, right: Expr, relations: tuple[str, ...]) -> Conclusion:
    """Two real numbers stand in one of the relations."""
    step.form(left - right)
    covered = frozenset().union(*(ALLOWED_SIGNS[relation] for relation in relations))
    if len(covered) < 3:
        step.need(call(RELATION_OF[covered], left, right))
    return Conclusion(call("or", *(call(relation, left, right) for relation in relations)), "no case is left")


@rule("impossible")
def absurd(step: Inference, statement: Expr, known: Theorem, opposite: Theorem) -> Conclusion:
    held = step.use(known)
    require(step.use(opposite) == negate(held), "the two theorems do not contradict each other")
    return Conclusion(statement, lambda: f"this case cannot arise, since `{held}` would both hold and fail")


def _instantiate(
    step: Inference, statement: Expr, given: tuple[Expr, ...], values: Mapping[str, Expr]
) -> tuple[Expr, str]:
    for value in values.values():
        step.form(value)
    for condition in given:
        step.need(substitute(condition, values))
    changes = ", ".join(f"`{name} = {value}`" for name, value in values.items() if value != sym(name))
    return substitute(statement, values), f", at {changes}" if changes else ""


@rule("instance")
def instance(step: Inference, theorem: Theorem, values: Mapping[str, Expr]) -> Conclusion:
    require(type(theorem) is Theorem, "that is not a theorem")
    step.afresh(theorem.context.hypotheses).use(theorem)
    statement, at = _instantiate(step, theorem.statement, theorem.context.hypotheses, values)
    return Conclusion(statement, f"by the general statement below{at}")


@rule("fact")
def cite(step: Inference, fact: Fact, values: Mapping[str, Expr]) -> Conclusion:
    """An instance of a fact from the tables, or of a lemma that the caller supplied."""
    require(fact in CITABLE or fact in step.context.lemmas, "it is neither a fact nor a lemma")
    statement, at = _instantiate(step, fact.statement, fact.given, values)
    return Conclusion(statement, f"{fact.name}{at}", fact.source)


@rule("induction")
def induction(
    step: Inference, statement: Expr, name: str, start: int, region: tuple[Expr, ...]
) -> Conclusion:
    """`region` holds the conditions on the other symbols."""
    n = sym(name)
    require(isinstance(start, int), "the start is not an integer")
    require(all(name not in condition.free for condition in region), "the conditions change with the index")
    in_range = (call("integer", n), call(">=", n, start))
    for condition in (*region, *in_range):
        step.need(condition)
    step.afresh(region).need(substitute(statement, {name: num(start)}))
    step.afresh((*region, *in_range)).within(statement).need(substitute(statement, {name: n + 1}))
    return Conclusion(statement, f"by induction on `{name}`, from {start}")


def _is_whole(step: Inference, form: Form) -> bool:
    """Whether it is a polynomial with integer coefficients in atoms that are integers."""
    stated = [step.form(h.args[0]) for h in step.context.hypotheses if h.head == "integer"]
    if any(isinstance((form - known).rational, int) for known in stated):
        return True
    return all(
        isinstance(term.coefficient, int)
        and not term.exponent
        and all(
            isinstance(power, int)
            and power > 0
            and (base.form in stated or base_expr(base).head in ("floor", "ceiling"))
            for base, power in term.powers
        )
        for term in expand(form)
    )


@rule("integer")
def whole_number(step: Inference, expr: Expr) -> Conclusion:
    require(_is_whole(step, step.form(expr)), "it is not built from integers")
    return Conclusion(call("integer", expr), "it is built from integers")


@rule("integer")
def fractional(step: Inference, expr: Expr, below: int) -> Conclusion:
    form = step.form(expr)
    require(isinstance(below, int), "the bound is not an integer")
    offset = constant_term(form)
    if offset.denominator == 1 or not _is_whole(step, form - offset):
        step.need(call("and", call(">", expr, below), call("<", expr, below + 1)))
    return Conclusion(call("not", call("integer", expr)), "it lies between two integers")


@rule("integer")
def integer_gap(step: Inference, theorem: Theorem) -> Conclusion:
    known = step.use(theorem)
    require(known.head in ("<", ">"), "the inequality is not strict")
    gap = difference(known)
    step.need(call("integer", gap))
    statement = compared(gap - 1, ">=") if known.head == ">" else compared(gap + 1, "<=")
    return Conclusion(statement, "distinct integers differ by at least 1")


@rule("rewrite")
def rewritten(step: Inference, statement: Expr, equation: Theorem) -> Conclusion:
    """Replace one side of an equation by the other, wherever it stands outside a binder."""
    known = step.use(equation)
    require(known.head == "==" and not any(map(infinite_sign, known.args)), "it is not an equation")
    step.need(replace(statement, *known.args))
    return Conclusion(statement, lambda: f"replacing `{known.args[0]}`")


def replace(expr: Expr, old: Expr, new: Expr) -> Expr:
    if expr == old:
        return new
    return expr if expr.head in BINDERS else expr.with_args(replace(arg, old, new) for arg in expr.args)
