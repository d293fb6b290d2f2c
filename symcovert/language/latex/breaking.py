"""Breaks a formula into rows that fit, at the places where an author would."""

import re
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from symcovert.language.latex.measure import is_tall, width

INDENT = r"\quad "
_ROW_COST = 10
_BRACKET_COST = 6
_LAST_RESORT = 60


class Break(NamedTuple):
    """A place where a row may end."""

    cost: int
    unbroken: str = ""  # what stands here if the row goes on
    opening: str = ""  # what the next row starts with if it does not
    relation: bool = False


Run: TypeAlias = list["str | Break"]


def between(sign: str, cost: int, relation: bool = False) -> Break:
    return Break(cost, f" {sign} ", f"{sign} ", relation)


def joined(runs: list[Run], joint: Run) -> Run:
    return [piece for run in runs for piece in (*joint, *run)][len(joint) :]


def concatenate(*texts: str) -> str:
    """Join LaTeX, with a space wherever a command or a script would run into a letter."""
    pieces: list[str] = []
    for text in filter(None, texts):
        if pieces and text[0].isalnum() and re.search(r"(\\[A-Za-z]+|[_^][^{])$", pieces[-1][-24:]):
            pieces.append(" ")
        pieces.append(text)
    return "".join(pieces)


def flat(run: Run) -> str:
    return concatenate(*(piece if isinstance(piece, str) else piece.unbroken for piece in run))


def fence(inner: Run, room: float, opener: str = "(", closer: str = ")", name: str = "") -> Run:
    r"""Brackets, after a function's `name` if there is one. \left and \right cannot span rows."""
    text = flat(inner)
    tall = is_tall(text)
    if tall:
        tight = r"\!" if name and opener in ("(", r"\{") else ""
        whole = concatenate(name, tight, r"\left", opener, text, r"\right", closer)
    else:
        whole = concatenate(name, opener, text, closer)
    if width(whole) <= room:
        return [whole]
    size = r"\bigg" if tall else r"\big"
    deeper = [
        piece if isinstance(piece, str) else Break(piece.cost + _BRACKET_COST, *piece[1:3]) for piece in inner
    ]
    return [name, f"{size}l{opener}", Break(_LAST_RESORT), *deeper, Break(_LAST_RESORT), f"{size}r{closer}"]


def _segments(run: Run) -> tuple[list[Break], list[str]]:
    """Each stretch that cannot be broken, and the break before it."""
    breaks, texts = [Break(0)], [""]
    for piece in run:
        if isinstance(piece, str):
            texts[-1] = concatenate(texts[-1], piece)
        else:
            breaks.append(piece)
            texts.append("")
    return breaks, texts


def break_rows(run: Run, room: float, first_room: float | None = None) -> list[str]:
    """The cheapest rows. Each but the first is indented, unless it opens with a relation."""
    breaks, texts = _segments(run)
    # The x gives a sign the space that it has between two terms.
    joints = [width(f"x{joint.unbroken}") - width("x") for joint in breaks]
    ends = [0.0, *accumulate(joint + width(text) for joint, text in zip(joints, texts, strict=True))]
    openings = ["", *(INDENT * (not joint.relation) + joint.opening for joint in breaks[1:])]
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(texts) + 1):
        choices: list[tuple[float, int]] = []
        for start in reversed(range(end)):
            available = room if start or first_room is None else first_room
            used = ends[end] - ends[start] - joints[start] + width(f"x{openings[start]}") - width("x")
            if used > available and choices:
                break
            slack = max(0.0, 1 - used / available) ** 2
            choices.append((best[start][0] + _ROW_COST + breaks[start].cost + 3 * slack, start))
        best.append(min(choices))
    rows, end = [], len(texts)
    while end:
        start = best[end][1]
        later = (piece for at in range(start + 1, end) for piece in (breaks[at].unbroken, texts[at]))
        rows.append(concatenate(openings[start], texts[start], *later).strip())
        end = start
    return rows[::-1]
