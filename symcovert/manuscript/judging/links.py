"""What becomes of a step: a link for the checker, or an entry among those that are skipped."""

import re
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from symcovert.checking.findings import Kind, Shown, Skipped
from symcovert.language.claims import Claim
from symcovert.language.internals import Origin, internals
from symcovert.manuscript.document.rows import rows_of
from symcovert.manuscript.document.sentences import Maths
from symcovert.manuscript.judging.edits import change_in_words
from symcovert.manuscript.judging.examination import Mend
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.meaning.steps import Reading
from symcovert.manuscript.tex.tokens import Token, text_of

_NUMBERS = count()  # one report may hold several manuscripts


class Unsettled(NamedTuple):
    """Why a step gets no verdict."""

    reason: str
    kind: Kind = "unchecked"
    comment: str = ""
    mend: Mend | None = None

    @property
    def wants_range(self) -> bool:
        return self.kind == "doubt" and self.comment.startswith("given")


class Ruling(NamedTuple):
    """A reading for the checker. `excuse` stands in for a refutation that would be no sure slip."""

    reading: Reading
    holds: bool | None  # as far as its trial shows
    excuse: Unsettled | None = None
    mend: Mend | None = None
    rests_on_mend: bool = False
    value: str = ""  # that a printed number should have


@dataclass(eq=False)
class Link:
    place: Skipped
    claim: Claim
    is_slip: bool  # as far as its trial shows
    excuse: Skipped | None = None
    mended: Claim | None = None
    change: str = ""  # the edit, in words
    rests_on_mend: bool = False


Outcome = Link | Skipped


class Places:
    """Makes outcomes, and keeps the formulas that they stand in."""

    def __init__(self) -> None:
        self.formulas: list[Shown] = []
        self._rows: dict[Maths, tuple[int, dict[int, int]]] = {}

    def place(self, maths: Maths, token: Token, label: str = "", reason: str = "", width: int = 0) -> Skipped:
        if maths not in self._rows:
            rows, source = rows_of(maths.tokens), maths.token.source
            numbers = {id(each): number for number, row in enumerate(rows) for each in row}
            self._rows[maths] = (number := next(_NUMBERS)), numbers
            shown = Shown(source.name, maths.token.line, source.cell, number, tuple(map(text_of, rows)))
            self.formulas.append(shown)
        number, row_of = self._rows[maths]
        origin = origin_at(token, width)._replace(row=(number, row_of.get(id(token), 0)))
        return Skipped(token.source.name, token.line, label, _excerpt(maths), reason, origin)


def origin_at(token: Token, width: int = 0) -> Origin:
    text, column = token.source.line_around(token.offset)
    return Origin(text, (column, column + width), token.line, token.source.cell)


def outcome_of(found: Ruling | Unsettled, place: Skipped) -> Outcome:
    if isinstance(found, Unsettled):
        return _skipped(found, place)
    place = _pointing(place, found.mend.edit.atom) if found.mend else place
    link = Link(place, _claim(found.reading, place), found.holds is False, rests_on_mend=found.rests_on_mend)
    link.excuse = found.excuse and _skipped(found.excuse, place)
    if found.value:
        link.claim.note = f"{link.claim.note} The formula gives {found.value}.".strip()
        claimed = internals(link.claim)
        claimed.wants_repairs, claimed.origin = False, place.origin._replace(value=found.value)
    if found.mend:
        link.mended, link.change = _claim(found.mend.reading, place), change_in_words(found.mend.edit)
        internals(link.claim).wants_repairs = internals(link.mended).wants_repairs = False
    return link


def _skipped(found: Unsettled, place: Skipped) -> Skipped:
    comment = found.comment and f"% symcovert: {found.comment}"
    place = _pointing(place, found.mend.edit.atom) if found.mend else place
    return replace(place, reason=found.reason, kind=found.kind, comment=comment)


def _pointing(place: Skipped, atom: Atom | None) -> Skipped:
    if atom is None or atom.token.source.name != place.file:
        return place
    typed = re.compile(r"\\[A-Za-z]+|[\d.]+|.").match(atom.token.source.text, atom.token.offset)
    return replace(
        place, origin=origin_at(atom.token, len(typed[0]) if typed else 1)._replace(row=place.origin.row)
    )


def _claim(reading: Reading, place: Skipped) -> Claim:
    statement, conditions, note = reading.shown()
    claim = Claim("", statement, conditions, note=note)
    claim.file, claim.line = place.file, place.line
    claimed = internals(claim)
    claimed.origin = place.origin._replace(restates=statement.args[0] == statement.args[-1])
    if reading.examples:
        claimed.unprovable = f"It is checked with an example for {reading.examples}, so it is not proved."
    return claim


def _excerpt(maths: Maths) -> str:
    text = re.sub(r"\\label\{[^{}]*\}", "", maths.source).strip()
    return text if len(text) <= 80 else text[:77] + "..."
