"""What checking a manuscript gives, beside its results."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from symcovert.checking.result import Result
from symcovert.checking.wording import counted
from symcovert.language.internals import Origin

Kind = Literal["definition", "doubt", "result", "unchecked"]


@dataclass(frozen=True)
class Skipped:
    """A display, or a step, that has no verdict.

    A "definition" also covers a law or a condition that is stated. A "doubt" fails as it is read, and may be
    no slip. A "result" is one of a lemma or a theorem that could not be checked.
    """

    file: str
    line: int
    label: str
    latex: str  # the start of the display
    reason: str
    origin: Origin
    kind: Kind = "unchecked"
    comment: str = ""  # one that would make it checkable


def skipped_counts(skipped: Sequence[Skipped]) -> list[str]:
    """For a summary, as in "2 doubts"."""
    kinds: Counter[str] = Counter(item.kind for item in skipped)
    unchecked = kinds["result"] + kinds["unchecked"]
    named = [counted(kinds[kind], kind) for kind in ("doubt", "definition") if kinds[kind]]
    return [*named, f"{unchecked} not checked"] if unchecked else named


class Shown(NamedTuple):
    """A formula of the manuscript, for a report to set."""

    file: str
    line: int
    cell: int | None
    number: int  # by which an origin names it
    rows: tuple[str, ...]  # in LaTeX, with the author's macros written out


class Findings(NamedTuple):
    results: list[Result]
    skipped: list[Skipped]
    warnings: list[str]  # each begins with its file and line
    formulas: list[Shown]
