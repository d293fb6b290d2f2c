"""A mean or a probability as the prover takes it, under the laws that the text has stated."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, fresh_name, rewrite, substitute, sym, walk
from symcovert.language.laws.stating import check_uses, conditions_of, in_order, with_laws
from symcovert.language.statements import conjuncts
from symcovert.manuscript.maths.notation import bind
from symcovert.manuscript.meaning.quantities import family_of, keys_in
from symcovert.manuscript.meaning.scope import RandomVariable, Scope

if TYPE_CHECKING:
    from symcovert.manuscript.meaning.unfolding import Unfolder

Names = frozenset[str]


def hypotheses_of(mean: Expr) -> Names:
    """What stands alone behind its bar: a hypothesis, or a variable that is held fixed."""
    return frozenset(given.value for given in mean.args[2].args if given.head == "sym")


def _law(name: str, scope: Scope, case: Names) -> RandomVariable | None:
    """X_1 has the law of its family."""
    return scope.law_of(name, case) or scope.law_of(family_of(name), case)


def _given_law(name: str, scope: Scope, givens: Names) -> RandomVariable | None:
    return next((each for each in scope.laws.get(name, ()) if each.case and each.case <= givens), None)


def is_random(name: str, scope: Scope, case: Names) -> bool:
    random = _law(name, scope, case)
    return bool(random and random.law)


def by_laws(unfolder: Unfolder, mean: Expr, bound: Names) -> Expr | None:
    """None if some law is not known."""
    body, over, givens = mean.args
    scope, case = unfolder.scope, unfolder.case
    events = [part for given in givens.args if given.head != "sym" for part in conjuncts(given)]
    # To be given the value of a variable is to put that value in.
    values = {e.args[0].value: e.args[1] for e in events if e.head == "==" and e.args[0].head == "sym"}
    events = [event for event in events if event.head != "==" or event.args[0].head != "sym"]
    condition = [call("and", *events)] if events[1:] else events
    tree = unfolder.node(call(mean.value, body, *condition), bound | over.free | values.keys())
    idle, tree = values.keys() - tree.free, substitute(tree, values)
    fixed = bound | unfolder.fixed | hypotheses_of(mean) | values.keys()
    for name in sorted(tree.free):
        if name.startswith("abs_") and name.removeprefix("abs_") in tree.free:
            tree = substitute(tree, {name: call("Abs", sym(name.removeprefix("abs_")))})
    pending = sorted(over.free & keys_in(tree)) or [key for key in sorted(keys_in(tree)) if key not in fixed]
    laws: dict[str, Expr] = {}
    for name in pending:
        if (random := _given_law(name, scope, frozenset(values)) or _law(name, scope, case)) is None:
            continue
        if random.law is None:
            return None
        law = unfolder.node(random.law, bound | {name})
        idle, law = idle - law.free, substitute(law, values)
        pending += sorted(law.free - fixed - set(pending)) if not over.args else []
        tree, laws[name] = _with_variable(tree, name, random, law, unfolder, bound)
        unfolder.laws[name] = random
    # A value that is given and changes nothing shows that the text has more in mind than these laws.
    if (
        idle
        or not laws
        or any(node.head in ("apply", "mean") for node in walk(call("list", tree, *laws.values())))
    ):
        return None
    try:
        stated = in_order(laws.values())
        drawn = with_laws(tree, stated, {})
        check_uses(drawn)
        names = [law.args[0].value for law in stated]
        unfolder.needs += [
            need for law in stated for need in conditions_of(law, names) if not need.free & bound
        ]
    except InputError:
        return None
    return drawn


def _with_variable(
    tree: Expr, name: str, random: RandomVariable, law: Expr, unfolder: Unfolder, bound: Names
) -> tuple[Expr, Expr]:
    """The tree in terms of the variable that has the law, and the statement of that law."""
    if name.endswith("_"):
        family = sym(fresh_name(name[:-1], tree.free))

        def as_member(node: Expr) -> Expr:
            is_member = node.head == "apply" and node.value == name and len(node.args) == 1
            return call("member", family, *node.args) if is_member else node

        return rewrite(tree, as_member), call("~", family, Expr("Copies", (law,), "k"))
    variable = sym(name) if random.variable.head == "sym" else sym(fresh_name(f"{name}2", tree.free))
    if random.value:
        variable = sym(fresh_name(f"{name}_scaled", tree.free))
        value = substitute(unfolder.node(random.value, bound | {name}), {name: variable})
    else:
        value = variable
    own = sym(name) if random.variable.head == "sym" else random.variable
    tree = rewrite(tree, lambda node: sym(name) if node.head == "apply" and node.value == name else node)
    return bind(tree, {own: value}), call("~", variable, law)
