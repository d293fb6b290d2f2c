"""Finds instances of the caller's lemmas that speak of the goal, and adds them to what is known."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from symcovert.language.expr import BINDERS, Expr, substitute
from symcovert.language.statements import RELATIONS
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel import logic
from symcovert.prover.kernel.core import Context
from symcovert.prover.tactics.knowledge import learn, size_of, stated
from symcovert.prover.tactics.samples import points
from symcovert.prover.tactics.search import search_of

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


def _candidates(fact: Fact, relations: list[Expr]) -> Iterator[Values]:
    parts = list(dict.fromkeys(part for relation in relations for part in logic.parts_of(relation)))
    templates = [fact.statement, *fact.given[-1:]]
    sides = [side for template in templates for side in template.args if size_of(side) > 3]
    options = [[values for part in parts if match(side, part, values := {})] for side in sides[:2]]
    for chosen in product(*([*found, {}] for found in options)):
        merged: Values = {}
        if all(
            merged.setdefault(name, value) == value for values in chosen for name, value in values.items()
        ):
            yield merged
    for template, relation in product(templates, relations):
        for args in (relation.args, relation.args[::-1]):
            if relation.head in RELATIONS and match(template, Expr(template.head, args), values := {}):
                yield values


def use_lemmas(context: Context, statement: Expr) -> None:
    search = search_of(context)
    tried: set[tuple[Fact, Expr]] = search.noted(("lemmas", context), set)
    for _ in range(2):
        for fact in search.lemmas:
            relations = [statement, *(known.theorem.statement for known in stated(context))]
            visible = frozenset().union(*(relation.free for relation in relations))
            for values in islice(_candidates(fact, relations), 4 * _MAX_INSTANCES):
                instance = substitute(fact.statement, values)
                conditions = [substitute(condition, values) for condition in fact.given]
                new = (
                    (fact, instance) not in tried and instance.free <= visible and len(set(instance.args)) > 1
                )
                if new and all(point.allows(c) for point in points(context) for c in conditions):
                    with suppress(Refused), search.allowing(400, depth=1, apart=True):
                        theorem = search.remember(logic.cite(context, fact, values))
                        tried.add((fact, instance))
                        learn(context, theorem)
