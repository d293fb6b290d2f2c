"""What the public objects hold. Each keeps one record, so that its attributes are just the promised ones."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from symcovert.language.expr import Expr
from symcovert.language.laws.stating import without_laws
from symcovert.language.statements import Goal

if TYPE_CHECKING:
    from symcovert.language.claims import Claim

Record = TypeVar("Record")


class Facade(Generic[Record]):
    _internals: Record


def internals(facade: Facade[Record]) -> Record:
    return facade._internals  # noqa: SLF001


@dataclass
class Written:
    """An expression or a statement, as it was read."""

    shown: Expr  # as written
    tree: Expr  # with the named parts written out, as they are in the conditions
    parts: dict[str, Expr] = field(default_factory=dict)
    conditions: tuple[Expr, ...] = ()
    laws: tuple[Expr, ...] = ()  # as stated among the conditions; the trees carry those that they need

    def brief(self, tree: Expr) -> Expr:
        """A tree without the laws that `given` shows."""
        return without_laws(tree, self.laws, self.parts)

    @property
    def given(self) -> list[str]:
        return [str(self.brief(condition)) for condition in (*self.conditions, *self.laws)]


class Origin(NamedTuple):
    """Where a claim, or a step that was not checked, stands in a manuscript."""

    text: str  # the author's own line
    span: tuple[int, int] = (0, 0)  # the part of it that is in question, which is empty if no one part is
    line: int = 0  # which is not the claim's own, if its slip stands further on
    cell: int | None = None  # of a notebook
    row: tuple[int, int] | None = None  # which formula, and which of its rows
    restates: bool = False  # whether its two sides are the same formula
    value: str = ""  # that a printed number should have


@dataclass
class Claimed(Written):
    goals: list[Goal] = field(default_factory=list)
    warnings: tuple[str, ...] = ()
    uses: tuple[Claim, ...] = ()
    assumed: tuple[Claim, ...] = ()
    fault: str | None = None  # why it is bad input
    unprovable: str = ""  # why no proof may be tried, if none may
    wants_repairs: bool = True
    origin: Origin | None = None
    domains_left_out: dict[str, tuple[Expr, ...]] = field(default_factory=dict)  # by a formula's name
