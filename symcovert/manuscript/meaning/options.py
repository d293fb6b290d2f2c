"""The formulas that may stand for one quantity in a step, the likeliest first."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, ZERO, Expr, sym
from symcovert.manuscript.maths.notation import open_node
from symcovert.manuscript.meaning.laws import named_law, support_of, value_of_law
from symcovert.manuscript.meaning.quantities import family_of, index_of, key_of, matched
from symcovert.manuscript.meaning.scope import Formula, Position, Scope

_MOST_OPTIONS = 5
_OF_A_LAW = re.compile(r"(?P<letter>[fpF])_(?P<variable>.+)")


class Option(NamedTuple):
    formula: Formula
    values: dict[Expr, Expr]  # of its parameters
    order: int = 0  # of the derivative that is taken of it


def options_for(node: Expr, scope: Scope, case: frozenset[str], excluded: object) -> list[Option]:
    """`excluded` is the statement in hand, which may not rest on itself."""
    found: list[Option] = []
    for option in _candidates(node, scope):
        formula = option.formula
        if formula.body and formula.case <= case and (excluded is None or formula.statement is not excluded):
            if all(formula.body != other.formula.body for other in found):
                found.append(option)
            if formula.is_anew and not formula.conditions:
                break
    found += _from_laws(node, scope, case)
    return [*found[: _MOST_OPTIONS - 1], *found[_MOST_OPTIONS - 1 :][-1:]]


def _candidates(node: Expr, scope: Scope) -> Iterator[Option]:
    key = key_of(node)
    stated = scope.formulas.get(key, ())
    if node.head == "sym":
        yield from (Option(formula, {}) for formula in stated if formula.head.head != "apply")
        # Its arguments may have been dropped, or it may be one of a family.
        yield from (Option(formula, {}) for formula in stated if formula.head.head == "apply")
        if family := family_of(key):
            yield from _candidates(open_node("apply", family, [index_of(key)]), scope)
        return
    for order in range(len(key) - len(key.rstrip("'")) + 1):
        for formula in scope.formulas.get(key[: len(key) - order], ()):
            values = matched(formula.head, node, formula.params)
            is_dropped_in_use = values is not None and any(
                p.free & node.free for p in formula.params if p not in values
            )
            if formula.is_value and len(node.args) < len(formula.head.args):
                continue  # P(A | B) = 1/2 says nothing of P(A)
            if values is not None and (formula.params or not order) and not is_dropped_in_use:
                yield Option(formula, values, order)
    if node.head == "apply" and all(arg.head == "sym" for arg in node.args):  # a name that gains arguments
        named = (each for each in scope.formulas.get(key.rstrip("'"), ()) if each.head.head == "sym")
        order = len(key) - len(key.rstrip("'"))
        for formula in named:
            if formula.body and node.args and node.free <= formula.body.free:
                yield Option(replace(formula, params=node.args), {}, order)


def _from_laws(node: Expr, scope: Scope, case: frozenset[str]) -> Iterator[Option]:
    """A density that is named for its variable, as f_X(x) is, or for its law, as N(x; 0, 1) is."""
    if node.head != "apply" or not node.args:
        return
    match, law, token, is_guessed = _OF_A_LAW.fullmatch(node.value), None, None, False
    if match and len(node.args) == 1 and (random := scope.law_of(match["variable"], case)):
        law, token = None if random.value else random.law, random.token
    elif is_guessed := node.value in ("phi", "varphi") and node.value not in scope.formulas:
        law = None if node.args[1:] else named_law("normal", (ZERO, ONE))
    elif len(node.value) > 2 and len(node.args) > 1:
        law = named_law(node.value.lower().removesuffix("cal"), node.args[1:])
    point = sym("#")
    try:
        body = law and value_of_law(law, point, is_cumulative=bool(match and match["letter"] == "F"))
    except InputError:
        return
    if law and body:
        body = (
            open_node("guess", f"{node.value} is taken for the normal density", [body])
            if is_guessed
            else body
        )
        formula = Formula(node, body, token, Position(), params=(point,), conditions=support_of(law, point))
        yield Option(formula, {point: node.args[0]})
