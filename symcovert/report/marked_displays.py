"""A manuscript's own formulas, row by row, each with what became of its steps."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from symcovert.checking.findings import Shown, Skipped
from symcovert.language.internals import internals
from symcovert.report.outline import Entry, place

_TONES = ("bad", "open", "good", "plain")  # the first that a row has is its own
_WORDS = {"result": "not checked", "unchecked": "not checked"}


class Mark(NamedTuple):
    word: str
    tone: str
    remark: str = ""
    comment: str = ""
    claim: int | None = None  # the number of its entry in the report


class Row(NamedTuple):
    latex: str
    marks: list[Mark]

    @property
    def tone(self) -> str:
        return min((mark.tone for mark in self.marks), key=_TONES.index, default="plain")


class MarkedDisplay(NamedTuple):
    place: str
    rows: list[Row]


def marked_displays(
    formulas: Sequence[Shown], entries: Sequence[Entry], skipped: Sequence[Skipped]
) -> list[MarkedDisplay]:
    marks: dict[tuple[int, int] | None, list[Mark]] = defaultdict(list)
    for entry in entries:
        if origin := internals(entry.result).claimed.origin:
            mends = "".join(f"It is {each.verdict} {each.change}." for each in entry.result.repairs)
            tone = "plain" if entry.status == "restated" else entry.tone
            marks[origin.row].append(Mark(entry.status, tone, mends, claim=entry.number))
    for item in skipped:
        word, tone = _WORDS.get(item.kind, item.kind), "open" if item.kind in ("doubt", "result") else "plain"
        remark = "" if item.kind == "definition" else item.reason
        marks[item.origin.row].append(Mark(word, tone, remark, item.comment if tone == "open" else ""))
    displays = (
        MarkedDisplay(
            place(formula.file, formula.line, formula.cell),
            [
                Row(latex, [*dict.fromkeys(marks[formula.number, at])])
                for at, latex in enumerate(formula.rows)
            ],
        )
        for formula in formulas
    )
    return [display for display in displays if any(row.marks for row in display.rows)]
