"""Finds instances of the caller's lemmas that speak of the goal, and adds them to what is known."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from symcovert.language.expr import BINDERS, Expr, size_of, substitute
from symcovert.language.statements import RELATIONS
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel import logic
from symcovert.prover.kernel.core import Context
from symcovert.prover.tactics.search.knowledge import learn, stated
from symcovert.prover.tactics.search.samples import possible
from symcovert.prover.tactics.search.state import holds, search_of

Values = dict[str, Expr]
_MAX_INSTANCES = 12


def match(pattern: Expr, node: Expr, values: Values) -> bool:
    """Extend the values so that the pattern is the node, tree for tree."""
    if pattern.head == "sym":
        return values.setdefault(pattern.value, node) == node
    if (pattern.head, pattern.value) != (node.head, node.value) or len(pattern.args) != len(node.args):
        return False
    if pattern.head in BINDERS:
        inner = {**values, pattern.args[1].value: node.args[1]}
        if not match(pattern.args[0], node.args[0], inner):
            return False
        values.update({name: value for name, value in inner.items() if name != pattern.args[1].value})
        return all(
            match(own, other, values) for own, other in zip(pattern.args[2:], node.args[2:], strict=True)
        )
    return all(match(own, other, values) for own, other in zip(pattern.args, node.args, strict=True))


def _matches(pattern: Expr, nodes: list[Expr]) -> Iterator[Values]:
    for node in nodes:
        values: Values = {}
        if match(pattern, node, values):
            yield values


def _candidates(fact: Fact, relations: list[Expr]) -> Iterator[Values]:
    """Values at which the lemma's large sides occur in the relations: both first, then one, then none."""
    large = [relation for relation in relations if size_of(relation) > 5]
    parts = list(dict.fromkeys(part for relation in large for part in logic.parts_of(relation)))
    sides = [
        side for template in (fact.statement, *fact.given[-1:]) for side in template.args if size_of(side) > 3
    ]
    options = [list(_matches(side, parts)) for side in sides[:2]]
    if relations[0].head in RELATIONS and size_of(fact.statement) > 5:
        both_ways = (relations[0].args, relations[0].args[::-1])
        yield from _matches(fact.statement, [Expr(fact.statement.head, args) for args in both_ways])
    for chosen in sorted(product(*([*found, {}] for found in options)), key=lambda chosen: chosen.count({})):
        merged: Values = {}
        if all(
            merged.setdefault(name, value) == value for values in chosen for name, value in values.items()
        ):
            yield merged


def use_lemmas(context: Context, statement: Expr) -> None:
    """A lemma may meet the conditions of another, so one that taught something earns a second round."""
    search = search_of(context)
    used: set[frozenset[Expr]] = search.noted(("lemmas", context), set)
    used.update(frozenset(hypothesis.args) for hypothesis in context.hypotheses if size_of(hypothesis) <= 5)
    for _ in range(2):
        before = len(used)
        for fact in search.lemmas:
            _use(context, statement, fact, used)
            if search.recall(context, statement):
                return
        if len(used) == before:
            return


def _use(context: Context, statement: Expr, fact: Fact, used: set[frozenset[Expr]]) -> None:
    relations = [statement, *(known.theorem.statement for known in stated(context))]
    visible = frozenset().union(*(relation.free for relation in relations))
    for values in islice(_candidates(fact, relations), _MAX_INSTANCES):
        instance = substitute(fact.statement, values)
        sides = frozenset(instance.args)
        if sides not in used and instance.free <= visible and len(sides) > 1:
            conditions = (substitute(condition, values) for condition in reversed(fact.given))
            decisive = instance == statement  # so its conditions are worth more than a quick look
            if all(possible(context, c) and (decisive or holds(context, c)) for c in conditions):
                with suppress(Refused), search_of(context).allowing(300, depth=2):
                    theorem = search_of(context).remember(logic.cite(context, fact, values))
                    if decisive:
                        return
                    learn(context, theorem)
                    used.add(sides)
