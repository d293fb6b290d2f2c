"""One step of a manuscript, and the ways to read it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from symcovert.language.cases import conditions_within, tests_in
from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, ZERO, Expr, call, has_head, substitute, sym, walk
from symcovert.language.statements import SHAPES
from symcovert.manuscript.maths.binders import plain_variable
from symcovert.manuscript.maths.notation import bind, open_node
from symcovert.manuscript.meaning.conditions import says_real
from symcovert.manuscript.meaning.quantities import outside_means
from symcovert.manuscript.meaning.ranges import completed, variances_in, with_variances
from symcovert.manuscript.meaning.scope import Formula, Position, Premises, Scope
from symcovert.manuscript.meaning.unfolding import Options, Unfolder
from symcovert.manuscript.meaning.unknowns import UNKNOWN, Example, Unknowns, are_tangled, described

Names = frozenset[str]
Choices = Mapping[str, int]
BY_EXAMPLE = "#example"
_CONSTANTS_OF_INTEGRATION = (sym("C"), sym("c"), sym("const"))


class Route(Protocol):
    """A way to check a relation that is no identity: under another relation, or in a limit."""

    @property
    def conditions(self) -> tuple[Expr, ...]: ...

    @property
    def note(self) -> str: ...

    def applied(self, relation: Expr) -> tuple[Expr, Mapping[str, Expr]]:
        """What to check instead, and the values that this gives to symbols."""


@dataclass(eq=False)
class Step:
    """A relation as typed, in its context."""

    relation: str
    members: tuple[Expr, Expr]
    scope: Scope
    position: Position
    premises: list[Premises]
    case: Names = frozenset()
    statement: object = None  # the one that it is part of
    has_settings: bool = False
    kept: Names = frozenset()  # the names that stay, whatever formulas they have
    options: Options = field(default_factory=dict, init=False)
    _drafts: dict[frozenset[tuple[str, int]], Draft] = field(default_factory=dict, init=False)

    def draft(self, choices: Choices) -> Draft:
        key = frozenset(choices.items())
        if key not in self._drafts:
            self._drafts[key] = Draft(self, choices)
        return self._drafts[key]

    def finds_stale(self, key: str, formula: Formula) -> bool:
        """A value holds for one example, and the text may go on to another without a formula."""
        if formula.is_supposed:
            return self.position.sentence > formula.position.sentence
        others = (each for each in self.scope.formulas.get(key, ()) if each.statement is not self.statement)
        has_changed = len({each.body for each in others if each.is_value}) > 1
        is_old = not self.position.is_in_example_of(formula.position)
        is_stale_value = formula.is_value and formula.token is not None and (has_changed or is_old)
        return formula.is_converse or is_stale_value


class Draft:
    """A step under one set of choices. If that fails, `relation` is None and `fault` says why."""

    def __init__(self, step: Step, choices: Choices):
        self.step, self.choices, self.fault = step, choices, ""
        fixed = outside_means(call("list", *step.members))
        self.unfolder = Unfolder(
            step.scope, choices, step.case, step.statement, fixed, step.kept, step.options
        )
        example = Example(choices[BY_EXAMPLE]) if BY_EXAMPLE in choices else None
        self.unknowns = Unknowns(step.scope, example, fixed, step.statement)
        self.relation: Expr | None = None
        self.sides: tuple[Names, ...] = (frozenset(), frozenset())  # what each side depends on
        self.ranges: list[Expr] = []
        try:
            self._write()
        except InputError as error:
            self.fault = str(error)
        self.untaken, self.ambiguities = dict(self.unfolder.untaken), dict(self.unfolder.ambiguities)

    def _write(self) -> None:
        unfolded = self._unfolded(self.step.members)
        self.unknowns.fixed = outside_means(unfolded)
        if self.unknowns.example is not None:
            self.unknowns.plain(unfolded)  # so that each family is known before its members are met
        sides = []
        for side in unfolded.args:
            self.unknowns.forget()
            sides.append(self.unknowns.plain(side).free | self.unknowns.met)
        self.sides = tuple(sides)
        self.relation, self.ranges = _without_optimum(self.unknowns.plain(unfolded))

    def _unfolded(self, members: tuple[Expr, Expr]) -> Expr:
        if self.step.relation in SHAPES:
            function = self.unfolder.unfold(members[0], members[1].free)
            if not members[1].free <= function.free or has_head(function, UNKNOWN):
                raise InputError(f"how it depends on {members[1]} is not known")
            return call(self.step.relation, *plain_variable(function, members[1]))
        left, right = map(self.unfolder.unfold, _differentiated(members))
        for place, value in ((left, right), (right, left)):
            if place.head == "optimum" and self.step.relation == "==":  # its place is where it is attained
                best = call(place.value.replace("At", "imum"), *place.args)
                return call("==", best, bind(place.args[0], {place.args[1]: value}))
        return call(self.step.relation, left, right)

    def rewritten(self, members: tuple[Expr, Expr]) -> Expr:
        """What other members would be under the same choices."""
        return _without_optimum(self.unknowns.plain(self._unfolded(members)))[0]

    @property
    def symbols(self) -> Names:
        return self.relation.free if self.relation else frozenset()

    @property
    def one_sided(self) -> Names:
        return self.sides[0] ^ self.sides[1] if self.step.relation not in SHAPES else frozenset()

    @property
    def has_unknowns(self) -> bool:
        return bool(self.unknowns.symbols or self.unknowns.functions or self.unknowns.variables)

    @property
    def can_refute(self) -> bool:
        """An example shows a step false only if the step says nothing special of what it stands for."""
        if self.unknowns.example is None:
            return not self.is_tangled
        if self.unfolder.used.keys() & self.unknowns.functions.keys():  # it does not obey its own recursion
            return False
        if any(f"the set {name}" in self.unknowns.functions for name in self.symbols):
            return False  # nor has it the size |X|
        ties = self.step.scope.relations_on(frozenset(self.unknowns.variables))
        if any(self.step.position.is_near(each.position) and len(each.tree.free) == 1 for each in ties):
            return False  # nor an equation such as I^2 = I
        return self.one_sided.isdisjoint([*self.unknowns.functions, *self.unknowns.variables])

    @cached_property
    def is_tangled(self) -> bool:
        """Whether some of its symbols stand for unknowns that depend on one another."""
        unknowns = list(self.unknowns.symbols.values())
        return bool(unknowns) and are_tangled(unknowns, self.step.scope, self.step.statement)

    def conditions_on(self, names: Names) -> list[tuple[Expr, bool]]:
        """Those that the text states, each with whether it stands near enough to be relied on."""
        step = self.step
        stated = step.scope.conditions_on({*names, *self.unfolder.used}, step.premises)
        found = [(condition.tree, is_near) for condition, is_near in stated]
        written = [(each, True) for each in (*self.ranges, *_spanned_by_cases(step.members))]
        for tree, is_near in found:
            try:
                unfolder = Unfolder(step.scope, self.choices, step.case, step.statement, options=step.options)
                written.append((unfolder.unfold(tree), is_near))
            except InputError:
                continue
        written += [(need, True) for need in self.unfolder.needs]
        stand_ins = {node: sym(name) for name, node in self.unknowns.symbols.items()}
        plain = ((tree.with_args(stand_ins.get(a, a) for a in tree.args), near) for tree, near in written)
        return [(tree, near) for tree, near in plain if not has_head(tree, UNKNOWN)]


class Reading:
    """A statement with no node left open, and all that it rests on."""

    def __init__(self, draft: Draft, route: Route | None = None, relation: Expr | None = None):
        """`relation` replaces the draft's own, as a mended one does."""
        self.draft, self.route = draft, route
        self.remark = route.note if route else ""
        relation = relation or draft.relation
        assert relation
        self.relation = relation
        self.statement, values = route.applied(relation) if route else (relation, {})
        names = self.statement.free.union(*(each.free for each in draft.ranges))
        stated = draft.conditions_on(names | relation.free)
        stated += [(each, False) for each in route.conditions] if route else []
        stated = [(substitute(tree, values), is_near) for tree, is_near in stated]
        # A condition on no symbol says whether a formula applies at all.
        self.closed = [tree for tree, _ in stated if not tree.free]
        stated = [(tree, is_near) for tree, is_near in stated if tree.free and tree.free <= names]
        self.conditions, self.guessed, self.defaults = completed(self.statement, set(names), stated)

    def assume(self, condition: Expr) -> None:
        self.conditions.append(condition)
        self.defaults.append(condition)

    def shown(self) -> tuple[Expr, list[Expr], str]:
        """The statement, the conditions and the note of its claim."""
        variances = variances_in([self.statement], self.conditions)
        statement = with_variances(self.statement, variances)
        conditions, defaults = (
            list(dict.fromkeys(with_variances(each, variances) for each in group))
            for group in (self.conditions, self.defaults)
        )
        assumed = (
            f"Not stated, and assumed: {', '.join(f'`{each}`' for each in defaults)}" if defaults else ""
        )
        parts = [self.remark, *self._grounds(), assumed]
        return statement, conditions, " ".join(f"{part}." for part in parts if part)

    def _grounds(self) -> list[str]:
        unfolder, unknowns = self.draft.unfolder, self.draft.unknowns
        cited = [
            f"{_named(key, formula.head)} from line {formula.line}"
            for key, formula in unfolder.used.items()
            if formula.token
        ]
        cited += [
            f"the law of `{name.rstrip('_')}` from line {law.token.line}"
            for name, law in unfolder.laws.items()
        ]
        parts = [f"Uses {', '.join(cited)}"] if cited else []
        if len(unfolder.laws) > 1:
            parts.append("Its random variables are taken to be independent")
        parts += [
            f"`{name}` stands for {described(node)}"
            for name, node in unknowns.symbols.items()
            if name in self.statement.free
        ]
        if unknowns.example is not None:
            parts.append(f"An example stands for {self.examples}, which the text leaves open")
        parts += [
            f"{each[0].upper()}{each[1:]} is ambiguous, and is read as shown"
            for each in self.draft.ambiguities
            if not each.startswith("whether")
        ]
        return parts + [f"Unsure: {doubt}" for doubt in dict.fromkeys(unfolder.doubts)]

    @property
    def examples(self) -> str:
        unknowns = self.draft.unknowns
        names = [
            *(name.rstrip("_") for name in unknowns.functions),
            *(f"the law of {n}" for n in unknowns.variables),
        ]
        return ", ".join(names)


def _named(key: str, head: Expr) -> str:
    return described(head) if head.head == "mean" or key.endswith("'") else f"`{key.rstrip('_')}`"


def _differentiated(members: tuple[Expr, Expr]) -> tuple[Expr, ...]:
    """An integral with no limits is an antiderivative if its variable stands outside it too."""
    integrals = [node for member in members for node in walk(member) if node.head == "antiderivative"]
    if not integrals:
        return members
    variable = integrals[0].args[1]

    def definite(node: Expr) -> Expr:
        if node.head != "antiderivative":
            return node.with_args(map(definite, node.args))
        ends = (open_node("set_end", "", [side]) for side in (ZERO, ONE))
        return call("Integral", definite(node.args[0]), node.args[1], *ends)

    def slope(member: Expr) -> Expr:
        if member.head == "add" and member.args[-1] in _CONSTANTS_OF_INTEGRATION:
            member = call("add", *member.args[:-1], ZERO)
        is_whole = member.head == "antiderivative"
        return (
            member.args[0]
            if is_whole
            else open_node("over_square", "Derivative", [member, variable, variable])
        )

    if variable.head != "sym":
        raise InputError("an integral over a square needs its limits")
    closed = tuple(map(definite, members))
    return tuple(map(slope, members)) if any(variable.value in each.free for each in closed) else closed


def _without_optimum(relation: Expr) -> tuple[Expr, list[Expr]]:
    """`sup f = f(a)` says that f is nowhere above f(a), if a is an end of the range."""
    for optimum, value in (relation.args, relation.args[::-1]) if relation.head == "==" else ():
        if optimum.head in ("Minimum", "Maximum"):
            body, variable, lower, upper = optimum.args
            is_attained = value in [bind(body, {variable: end}) for end in (lower, upper)]
            if is_attained and not variable.free & (lower.free | upper.free):
                inside = [call("<=", lower, variable), call("<=", variable, upper)]
                return call("<=" if optimum.head == "Maximum" else ">=", body, value), inside
    return relation, []


def _spanned_by_cases(members: tuple[Expr, Expr]) -> list[Expr]:
    """A formula that has a case for x < 0 speaks of negative x too."""
    tests = [test for member in members for case in conditions_within(member) for test in tests_in(case)]
    below = [test.args if test.head[0] == "<" else test.args[::-1] for test in tests if test.head[0] in "<>"]
    return [says_real(small) for small, large in below if small.head == "sym" and large == ZERO]
