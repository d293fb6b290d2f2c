"""Notes the law of a variable, of a family, or of an expression in one variable."""

import re

from symcovert.language.cases import cases_of
from symcovert.language.expr import INFINITY, ZERO, Expr, call, sym, walk
from symcovert.language.laws import LAWS
from symcovert.language.laws.nodes import is_complex, law_with
from symcovert.language.statements import conjuncts
from symcovert.manuscript.maths.notation import is_variable
from symcovert.manuscript.meaning.quantities import key_of, likeliest
from symcovert.manuscript.meaning.scope import Formula, Position, RandomVariable, Scope
from symcovert.manuscript.tex.tokens import Token
from symcovert.numerics.toolbox.solving import isolate

_INDICES = frozenset("ijklmnt")


def take_law(
    subject: Expr, law: Expr | None, token: Token, case: frozenset[str], scope: Scope, position: Position
) -> None:
    subject = likeliest(subject)

    def note(name: str, variable: Expr, law: Expr | None, value: Expr | None = None) -> None:
        scope.add_law(name, RandomVariable(variable, law, token, position, case, value))

    if subject.head == "apply" or (is_variable(subject) and (subject.head == "sym" or law)):
        name = key_of(subject)
        note(name, subject if subject.head == "pow" else sym(name), law)
        family, _, index = name.rpartition("_")
        # Members whose parameters carry the index are no copies of one another.
        if index in _INDICES and not (law and any(each.endswith(index) for each in law.free)):
            note(f"{family}_", sym(family), law)
        if law and subject.head == "sym" and law.head == "law" and is_complex(law):
            power = law_with(LAWS["Exponential"], {"mean": law.args[0]})
            note(f"abs_{name}", sym(f"abs_{name}") ** 2, power)
    elif first := next((node for node in walk(subject) if node.head in ("sym", "apply")), None):
        name, plain = key_of(first), _as_symbol(subject, first)
        value = isolate(plain, sym(name), name)
        note(name, sym(name), law if value else None, value)


def _as_symbol(tree: Expr, part: Expr) -> Expr:
    return sym(key_of(part)) if tree == part else tree.with_args(_as_symbol(arg, part) for arg in tree.args)


def take_density(formula: Formula, scope: Scope) -> None:
    """A density f_X with its range gives X a law, if it has none."""
    match, body = re.fullmatch("[fp]_(.+)", key_of(formula.head)), formula.body
    if not (match and body and formula.token) or len(formula.params) != 1 or formula.params[0].head != "sym":
        return
    (point,), conditions = formula.params, formula.conditions
    if body.head == "Piecewise":
        cases = [(value, condition) for value, condition in cases_of(body) if value != ZERO]
        if len(cases) != 1 or cases[0][1] is None:
            return
        body, conditions = cases[0][0], conjuncts(cases[0][1])
    lower, upper = None, INFINITY
    for condition in conditions:
        if condition.head == "integer":
            return
        if condition.head in ("<", "<=", ">", ">=") and point in condition.args:
            small, large = condition.args if condition.head[0] == "<" else reversed(condition.args)
            lower, upper = (small, upper) if large == point else (lower, large)
    known = scope.law_of(match[1], formula.case)
    if lower and not (known and known.law and formula.position.is_beside(known.position)):
        law = call("Density", body, point, lower, upper)
        scope.add_law(
            match[1], RandomVariable(sym(match[1]), law, formula.token, formula.position, formula.case)
        )
