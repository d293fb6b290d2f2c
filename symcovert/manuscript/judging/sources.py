"""What else the text says of the symbols of a step: the relations that it may have been solved from."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from symcovert.language.expr import INFINITY, ZERO, Expr, call, substitute, sym
from symcovert.language.statements import RELATIONS
from symcovert.manuscript.document.chains import arrow_in
from symcovert.manuscript.judging.examination import Examination
from symcovert.manuscript.judging.routes import excess, solutions
from symcovert.manuscript.maths.notation import open_node
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.quantities import are_siblings, general_names, key_of
from symcovert.manuscript.meaning.scope import Formula, Relation
from symcovert.manuscript.meaning.steps import Draft, Step

_MOST_SOURCES = 6
_NEAR_SENTENCES = 2


class Source(NamedTuple):
    relations: tuple[Relation, ...]
    is_invoked: bool = False  # the text says that the step comes from them, by an arrow or by their label
    is_near: bool = False  # its place or its names suggest as much
    is_of_result: bool = False  # the step gives the best value of one of their symbols


def drafts_of(examination: Examination) -> list[Draft]:
    """As it stands, and with its names written out."""
    drafts = (examination.step.draft(examination.roots[-1]), examination.in_full())
    return list({draft.relation: draft for draft in drafts[::-1] if draft.relation}.values())[::-1]


def sources_of(examination: Examination, statement: Statement, previous: Statement | None) -> list[Source]:
    step = examination.step
    names = frozenset().union(*(draft.symbols for draft in drafts_of(examination)))
    stated = [each for each in step.scope.relations_on(names) if each.statement is not statement]
    found = [each._replace(is_of_result=True) for each in _of_result(examination, statement, names)]
    for relation in stated:
        if relation.tree.head != "==" or step.relation == "==":
            is_last = relation.statement is previous
            is_invoked = relation.label in step.position.references or (
                is_last and arrow_in(statement.chain.words)
            )
            is_near = step.position.is_with(relation.position) and not statement.cues.other_case
            is_near &= step.position.sentence - relation.position.sentence <= _NEAR_SENTENCES
            if is_last and previous and previous.maths is statement.maths and not statement.chain.case:
                is_near = statement.chain.opens_row or bool(is_invoked)  # or else they are a system
            is_near &= not statement.chain.is_antecedent
            if len(relation.tree.free - names) <= (2 if is_invoked or is_near else 0):
                found.append(Source((relation,), bool(is_invoked), is_near))
    found.sort(key=lambda source: (not source.is_invoked, not source.is_near))
    sources = [*found[:_MOST_SOURCES], *_systems(examination, stated)]
    return [source for source in sources if not _sets_values_of_another_example(source, step)]


def _sets_values_of_another_example(source: Source, step: Step) -> bool:
    """At one value, such as x = 0, many a wrong step holds. A step that gives the value may stand further."""
    equations = [each.tree for each in source.relations if each.tree.head == "=="]
    names = frozenset().union(*(each.free for each in equations))
    if source.is_invoked or source.is_near or source.is_of_result or not 0 < len(names) <= len(equations):
        return False
    gives_one = any(member.head == "sym" and member.value in names for member in step.members)
    is_close = step.position.is_beside if gives_one else step.position.is_in_example_of
    return not is_close(source.relations[0].position)


def _systems(examination: Examination, stated: list[Relation]) -> Iterator[Source]:
    """The equations of one earlier sentence, taken together."""
    position, equations = examination.step.position, [each for each in stated if each.tree.head == "=="]
    earlier = [each for each in equations if each.position.sentence < position.sentence]
    group = {
        each.statement: each for each in earlier if each.position.sentence == earlier[0].position.sentence
    }
    if 1 < len(group) <= 3 and examination.step.relation == "==":
        is_near = position.sentence - earlier[0].position.sentence <= _NEAR_SENTENCES
        yield Source(tuple(group.values())[::-1], is_near=is_near and position.is_beside(earlier[0].position))


def _of_result(examination: Examination, statement: Statement, names: frozenset[str]) -> Iterator[Source]:
    """A name such as P_star is compared with what the text asks of P, and with the optima of P or over it."""
    step = examination.step
    left = step.members[0]
    if left.head != "sym":
        return
    generals = general_names(left.value)
    for general in [left.value, *generals]:
        yield from _tightest_bound(examination, general)
    if step.relation != "==":
        return
    cited = [
        formula for label in sorted(step.position.references) for formula in step.scope.cited.get(label, [])
    ]
    own = [formula for name in generals for formula in step.scope.formulas.get(name, ())[:1]]
    for formula in dict.fromkeys([*own, *cited][:3]):
        yield from _values_of(formula, examination, statement, is_own=formula in own)
    for general in generals:
        for relation in step.scope.relations_on(frozenset({general}))[:4]:
            if left.value not in relation.tree.free:
                tree = _renamed(relation.tree, step.members[1].free | left.free)
                is_near = relation.position.section == step.position.section
                if len(tree.free - names) <= 1:
                    yield Source((replace(relation, tree=tree, conditions=()),), is_near=is_near)
        yield from _stationary_points(examination, general, cited)


def _renamed(tree: Expr, names: frozenset[str]) -> Expr:
    """With P_star for P, if the step has that name and the tree has not."""
    fresh = sorted(names - tree.free)
    return substitute(tree, {g: sym(name) for name in fresh for g in general_names(name) if g not in names})


def _written(examination: Examination, left: Expr, right: Expr) -> Draft:
    step = examination.step
    return replace(step, relation="==", members=(left, right)).draft(examination.in_full().choices)


def _relation(draft: Draft, origin: Formula | Relation, words: str) -> Iterator[Source]:
    if draft.relation and origin.token and not draft.unknowns.symbols:
        needs = tuple(draft.unfolder.needs)
        yield Source(
            (Relation(draft.relation, origin.token, origin.position, None, "", needs, words),), is_near=True
        )


def _values_of(
    formula: Formula, examination: Examination, statement: Statement, is_own: bool
) -> Iterator[Source]:
    """A formula at the values that the sentence gives, or at its best."""
    step = examination.step
    name, result = step.members
    if not formula.body or formula.statement is statement or key_of(formula.head) == name.value:
        return
    written = _written(examination, name, formula.body)
    if any(each.is_supposed for each in written.unfolder.used.values()):
        yield from _relation(written, formula, "the formula on")
    elif is_own and written.relation and (full := examination.in_full().relation):
        missing = written.relation.args[1].free - full.args[1].free
        named = [
            each for each in sorted(missing) if each in statement.mentioned or sym(each) in formula.params
        ]
        for variable in named[:2] or [*missing][: len(missing) == 1]:
            for kind in ("Minimum", "Maximum"):
                best = open_node("optimum", kind, [formula.body, sym(variable), ZERO, INFINITY])
                yield from _relation(_written(examination, name, best), formula, f"the {kind.lower()} of")


def _stationary_points(examination: Examination, general: str, cited: list[Formula]) -> Iterator[Source]:
    step, variable = examination.step, sym(general)
    objectives = [
        each
        for each in step.scope.objectives.get(variable, ())
        if each.head == variable or step.position.sentence - each.position.sentence <= _NEAR_SENTENCES
    ][:2]
    for formula in dict.fromkeys([*objectives, *cited]):
        if formula.body and general in formula.body.free:
            slope = open_node("over_square", "Derivative", [formula.body, variable, step.members[0]])
            yield from _relation(_written(examination, slope, ZERO), formula, "the slope of the formula on")


def _tightest_bound(examination: Examination, general: str) -> Iterator[Source]:
    """A least or a greatest of several formulas is compared with all the bounds on one side."""
    step, full = examination.step, examination.in_full().relation
    if not full or full.args[1].head not in ("Min", "Max"):
        return
    bounds: dict[bool, dict[frozenset[str], tuple[Expr, Relation]]] = {True: {}, False: {}}
    for relation in step.scope.relations_on(frozenset({general})):
        tree, others = relation.tree, relation.tree.free - {general}
        if (
            tree.head in RELATIONS - {"==", "!="}
            and others
            and all(any(are_siblings(name, each) for each in full.free) for name in others - full.free)
            and len(others - full.free) < 2
            and relation.statement is not step.statement
        ):
            for value in solutions(tree, general)[:1]:
                if (
                    value.head not in ("Min", "Max")
                    and (rises := _rises(examination, tree, general, value)) is not None
                ):
                    bounds[not rises].setdefault(others, (value, relation))
    for is_upper, found in bounds.items():
        if len(found) == len(full.args[1].args):
            values, relations = zip(*found.values(), strict=True)
            sign = "==" if step.relation == "==" else "<=" if is_upper else ">="
            tree = call(sign, step.members[0], call("Min" if is_upper else "Max", *values))
            conditions = tuple(each for relation in relations for each in relation.conditions)
            joint = replace(relations[0], tree=tree, conditions=conditions, words="the bounds up to")
            yield Source((joint,), is_near=True)


def _rises(examination: Examination, inequality: Expr, name: str, edge: Expr) -> bool | None:
    """Whether it is met just above its edge."""
    above = call("==", substitute(excess(inequality), {name: edge * Fraction(65, 64)}), ZERO)
    point = examination.calculator.point((), above.free, 0, widely=False)
    sample = examination.calculator.compare(above, point) if point else None
    return sample.sign > 0 if sample and sample.sign else None
