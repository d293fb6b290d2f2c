"""What holds at one point of a manuscript: definitions, conditions, distributions and given values."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from symcovert.language.expr import Expr
from symcovert.language.laws import Distribution
from symcovert.manuscript.tex.tokens import Token


@dataclass(eq=False)
class Definition:
    variable: Expr  # the name, or its square
    params: tuple[Expr, ...]
    bodies: list[Expr]  # each equals it, and the first that can be written out is used
    token: Token
    label: str = ""
    section: int = 0
    theorem: int = 0  # the number of the statement it stands in, if any
    mentions: frozenset[str] = frozenset()  # the names in its equation, readable or not
    conditions: tuple[Expr, ...] = ()
    is_one_case: bool = False
    doubt: str = ""
    restated: tuple[Expr, Token] | None = None  # the latest equation about it, with the same arguments


class Condition(NamedTuple):
    tree: Expr
    subject: str  # the symbol it bounds, or "" if it is about no one symbol
    sentence: int  # later sentences override earlier ones


class RandomVariable(NamedTuple):
    variable: Expr  # the name, or its square
    law: Distribution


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


class _Functions:
    def __init__(self, scope: Scope):
        self.scope = scope

    def __contains__(self, name: object) -> bool:
        definition = self.scope.definitions.get(str(name))
        return bool(definition and definition.params)


class Scope:
    """Each proof adds a level, and what is introduced there ends with it."""

    def __init__(self) -> None:
        self.definitions: ChainMap[str, Definition] = ChainMap()
        self.random: ChainMap[str, RandomVariable] = ChainMap()
        self.values: ChainMap[str, tuple[Expr, Expr]] = ChainMap()  # a variable, and what it was once set to
        self.functions = _Functions(self)
        self.standing = Premises()  # from anywhere before, so they may be out of date
        self.local: list[Premises] = []  # of the theorems and proofs around
        self.paragraph = Premises()
        self.ordered: list[Premises] = [Premises()]  # from `% symcovert: assume`, one for each level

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
        return self.definitions, self.random, self.values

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


def _about(table: Mapping[str, list[Condition]], names: set[str], by_name: bool) -> list[Condition]:
    keys = sorted(names & table.keys()) if by_name else table
    return [condition for key in keys for condition in table[key] if condition.tree.free & names]
