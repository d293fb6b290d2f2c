"""What a manuscript has said up to one point: formulas, laws, relations and conditions."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from symcovert.language.expr import Expr
from symcovert.manuscript.maths.notation import is_variable
from symcovert.manuscript.meaning.quantities import key_of, keys_in
from symcovert.manuscript.tex.tokens import Token

_NEAR_SENTENCES, _SENTENCES_OF_AN_EXAMPLE = 3, 12
_MOST_KEPT = 12  # formulas or laws for one name, and relations for one symbol, so that reading stays linear


class Position(NamedTuple):
    sentence: int = 0
    item: int = 0  # of a list, where each may be a case or a problem of its own
    section: int = 0
    theorem: int = 0  # the number of the statement that it stands in or proves, and 0 outside any
    in_proof: bool = False
    references: frozenset[str] = frozenset()  # the labels cited in this paragraph

    def is_beside(self, earlier: Position) -> bool:
        return earlier.section == self.section and earlier.theorem in (0, self.theorem)

    def is_with(self, earlier: Position) -> bool:
        return self.is_beside(earlier) and self.item == earlier.item

    def is_in_example_of(self, earlier: Position) -> bool:
        return self.is_with(earlier) and self.sentence - earlier.sentence <= _SENTENCES_OF_AN_EXAMPLE

    def is_near(self, earlier: Position) -> bool:
        return self.is_beside(earlier) and self.sentence - earlier.sentence <= _NEAR_SENTENCES


@dataclass(eq=False)
class Formula:
    """What the text says that a quantity equals. A step may use it, and never has to."""

    head: Expr
    body: Expr | None  # None if it could not be read
    token: Token | None  # None for what the text takes as known, such as the density of a law
    position: Position
    statement: object = None  # the one that gives it
    label: str = ""
    params: tuple[Expr, ...] = ()
    conditions: tuple[Expr, ...] = ()
    case: frozenset[str] = frozenset()  # the hypotheses that it is given under
    mentions: frozenset[str] = frozenset()  # the names in its equation, readable or not
    is_anew: bool = False  # it ends what was said of the name before
    is_supposed: bool = False  # for a moment, as in "for N = 1"
    is_converse: bool = False  # of an equation that has the name on its right
    is_passing: bool = False  # it stands in the prose, and no word introduces it
    is_one_case: bool = False
    is_confirmed: bool = False  # a step that holds leads to it
    doubt: str = ""

    @property
    def is_aside(self) -> bool:
        return self.is_supposed or self.is_converse

    @property
    def is_value(self) -> bool:
        """Whether it only sets the name to a number or to another name, as texts do for one example."""
        body = self.body or self.head
        return not keys_in(body) or (is_variable(body) and self.is_passing and self.head.head != "pow")

    @property
    def line(self) -> int:
        return self.token.line if self.token else 0


class RandomVariable(NamedTuple):
    variable: Expr  # the name, or its square
    law: Expr | None  # None if it is not one that is known
    token: Token
    position: Position
    case: frozenset[str] = frozenset()
    value: Expr | None = None  # if the law is that of an expression: the variable, from that of the law


@dataclass(eq=False)
class Relation:
    """An equation or an inequality that is no identity, and so ties its symbols together."""

    tree: Expr  # with no node left open
    token: Token
    position: Position
    statement: object = None
    label: str = ""
    conditions: tuple[Expr, ...] = ()
    words: str = ""  # what it is, if the text does not state it in this form


class Condition(NamedTuple):
    tree: Expr
    subject: str  # the symbol it bounds, or "" if it is about no one symbol
    sentence: int  # later sentences override earlier ones


@dataclass
class Premises:
    """Conditions by their subject. Those with none are kept under their own text."""

    by_subject: dict[str, list[Condition]] = field(default_factory=dict)

    @property
    def trees(self) -> list[Expr]:
        return [condition.tree for group in self.by_subject.values() for condition in group]

    def add(self, condition: Condition) -> None:
        key = condition.subject or str(condition.tree)
        kept = [c for c in self.by_subject.get(key, []) if not _overrides(condition, c)]
        self.by_subject[key] = [*kept, condition]


def _overrides(new: Condition, old: Condition) -> bool:
    return new.sentence != old.sentence and _kind(new.tree) == _kind(old.tree)


def _kind(tree: Expr) -> tuple[bool, frozenset[str]]:
    return tree.head == "integer", tree.free


@dataclass
class Theorem:
    number: int = 0
    name: str = ""  # of its environment
    premises: Premises = field(default_factory=Premises)
    results: list[Formula] = field(default_factory=list)

    @property
    def is_proved(self) -> bool:
        """As a remark or an example is not."""
        return bool(re.match(r"(my)?(theo|thm|lem|prop|cor|claim)", self.name))


class Scope:
    """Each proof adds a level, and what is introduced there ends with it. The latest of all comes first."""

    def __init__(self) -> None:
        self.formulas: ChainMap[str, tuple[Formula, ...]] = ChainMap()
        self.laws: ChainMap[str, tuple[RandomVariable, ...]] = ChainMap()
        self.relations: ChainMap[str, tuple[Relation, ...]] = ChainMap()  # under each of their symbols
        self.cited: dict[str, list[Formula]] = {}  # by their label
        self.objectives: dict[Expr, tuple[Formula, ...]] = {}  # functions, and what is optimised, by variable
        self.regimes: list[tuple[str, Expr]] = []  # of this paragraph: a symbol, and what it is near to
        self.apart: set[frozenset[str]] = set()  # pairs of symbols that one sentence introduces as two
        self.equated: set[str] = set()  # spoken of as equal to something, or as normalised
        self.supposed: dict[str, int] = {}  # the last sentence that supposes a range for each symbol
        self.stand_ins: dict[Expr, str] = {}  # the symbol for each unknown quantity
        self.standing = Premises()  # from anywhere before, so they may be out of date
        self.local: list[Premises] = []  # of the theorems and proofs around
        self.paragraph = Premises()
        self.ordered: list[Premises] = [Premises()]  # from `% symcovert: assume`, one for each level

    def add_formula(self, formula: Formula) -> Formula:
        key = key_of(formula.head)
        earlier = self.formulas.get(key, ())
        # The first is as a rule the definition, so it outlasts the others.
        self.formulas[key] = (formula, *earlier[: _MOST_KEPT - 2], *earlier[_MOST_KEPT - 2 :][-1:])
        if key in self.laws and not (formula.is_aside or formula.is_passing):  # the name has a new use
            self.laws[key] = tuple(
                each for each in self.laws[key] if formula.position.is_beside(each.position)
            )
        self.cited.setdefault(formula.label, []).extend([formula] if formula.label else [])
        return formula

    def still_stands(self, key: str, formula: Formula, position: Position, excluded: object) -> bool:
        """Whether a name may be taken to mean here what this formula says."""
        earlier = formula.position
        if formula.token is None or position.is_near(earlier) or 0 != earlier.theorem == position.theorem:
            return True
        given = [each for each in self.formulas.get(key, ()) if each.statement is not excluded]
        given = [each for each in given if not each.is_aside]
        is_latest = all(each.statement is formula.statement for each in given[:1])
        if not _is_reused(given):
            return position.is_beside(earlier) or (is_latest and not earlier.theorem)
        return is_latest and position.is_with(earlier) and earlier.theorem == position.theorem

    def add_objective(self, formula: Formula) -> None:
        """The head of one that the text optimises is its variable."""
        for param in formula.params:
            self.objectives[param] = (formula, *self.objectives.get(param, ())[:_MOST_KEPT])

    def add_law(self, name: str, random: RandomVariable) -> None:
        self.laws[name] = (random, *self.laws.get(name, ())[:_MOST_KEPT])

    def law_stands(self, name: str, random: RandomVariable, position: Position) -> bool:
        """A letter that has had several laws keeps each only within its section."""
        laws = {each.law for each in self.laws.get(name, ()) if each.case == random.case}
        return position.is_beside(random.position) or (len(laws) < 2 and not random.position.theorem)

    def law_of(self, name: str, case: frozenset[str]) -> RandomVariable | None:
        return next((random for random in self.laws.get(name, ()) if random.case <= case), None)

    def add_relation(self, relation: Relation) -> None:
        for name in relation.tree.free:
            self.relations[name] = (relation, *self.relations.get(name, ())[:_MOST_KEPT])

    def relations_on(self, names: frozenset[str]) -> list[Relation]:
        found = dict.fromkeys(each for name in sorted(names) for each in self.relations.get(name, ()))
        return sorted(found, key=lambda each: (-each.position.sentence, -each.token.offset))

    def forget(self, name: str, position: Position) -> None:
        """The text introduces the name again, so what another part said of it no longer counts."""
        for table in self._tables():
            if name in table:
                table[name] = tuple(each for each in table[name] if position.is_beside(each.position))

    def forget_sentences(self, sentences: range) -> None:
        for table in self._tables():
            for name, given in table.maps[0].items():
                table[name] = tuple(each for each in given if each.position.sentence not in sentences)
        for name, stated in self.standing.by_subject.items():
            self.standing.by_subject[name] = [each for each in stated if each.sentence not in sentences]

    def enter_proof(self, premises: Premises) -> None:
        for table in self._tables():
            table.maps.insert(0, {})
        self.enter_statement(premises)

    def leave_proof(self) -> None:
        for table in self._tables():
            del table.maps[0]
        self.leave_statement()

    def enter_statement(self, premises: Premises) -> None:
        self.local.append(premises)
        self.ordered.append(Premises())

    def leave_statement(self) -> Premises:
        premises, ordered = self.local.pop(), self.ordered.pop()
        premises.by_subject |= ordered.by_subject
        return premises

    def _tables(self) -> tuple[ChainMap, ...]:
        return self.formulas, self.laws, self.relations

    def conditions_on(self, names: set[str], nearer: list[Premises]) -> Iterator[tuple[Condition, bool]]:
        """The conditions about these names, each with whether it was stated near enough to be relied on.

        `nearer` are the formula's own premises, weakest first. The nearest statement of each kind wins.
        """
        *own, ordered = nearer
        levels = [ordered, *reversed(self.ordered), *reversed(own), self.paragraph, *reversed(self.local)]
        taken: set[tuple[str, tuple[bool, frozenset[str]]]] = set()
        for level in (*levels, self.standing):
            found = _about(level.by_subject, names, level is self.standing)
            fresh = [c for c in found if not c.subject or (c.subject, _kind(c.tree)) not in taken]
            taken |= {(c.subject, _kind(c.tree)) for c in fresh}
            yield from ((condition, level is not self.standing) for condition in fresh)


def _is_reused(formulas: list[Formula]) -> bool:
    """Whether a name has been given two formulas that nothing showed to agree."""
    fresh = [each for each in formulas[:-1] if not each.is_confirmed] + formulas[-1:]
    return any(
        new.statement is not old.statement and new.body != old.body and new.case == old.case
        for new, old in pairwise(fresh)
    )


def _about(table: Mapping[str, list[Condition]], names: set[str], by_name: bool) -> list[Condition]:
    keys = sorted(names & table.keys()) if by_name else table
    return [condition for key in keys for condition in table[key] if condition.tree.free & names]
