"""What checking a manuscript gives."""

from dataclasses import dataclass
from typing import NamedTuple

from symcovert.checking.result import Result


@dataclass(frozen=True)
class Skipped:
    """A display, or a link of one, that was not checked."""

    file: str
    line: int
    label: str
    latex: str  # the start of the display
    reason: str


class Findings(NamedTuple):
    results: list[Result]
    skipped: list[Skipped]
    warnings: list[str]  # each begins with its file and line
