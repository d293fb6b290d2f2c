"""Notes and reasons: plain words, with formulas in the text syntax between backticks."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr
from symcovert.language.latex.breaking import Break, break_rows
from symcovert.language.latex.display import Display, fold, used_parts
from symcovert.language.latex.escaping import escape_text
from symcovert.language.latex.layout import reason_marks
from symcovert.language.latex.printer import Printer
from symcovert.language.latex.statements import print_tree
from symcovert.language.parser import parse_text

Sentence: TypeAlias = list[str | Expr]  # words and formulas

_INLINE_ROOM = 130.0  # points; TeX breaks a line of text between such stretches
_LONGEST_WORD = 20


def _formula(text: str, parts: Mapping[str, Expr]) -> str | Expr:
    try:
        return fold(parse_text(text), parts)
    except InputError:
        return text


def split_prose(text: str, parts: Mapping[str, Expr]) -> Sentence:
    """What does not parse stays words."""
    pieces = re.split(r"`([^`]+)`", text)
    return [_formula(piece, parts) if index % 2 else piece for index, piece in enumerate(pieces) if piece]


def marked_reasons(display: Display) -> list[tuple[str, Sentence]]:
    """A derivation's reasons, each with the mark that its link carries."""
    pairs = zip(reason_marks(display), display.reasons, strict=True)
    return [
        (mark, split_prose(text.strip().removesuffix("."), used_parts(display)))
        for mark, text in pairs
        if mark
    ]


def _inline_stretches(tree: Expr, notation: Mapping[str, str]) -> list[str]:
    """A formula inside a sentence, cut where a line may end."""
    run = print_tree(Printer([tree], notation, _INLINE_ROOM), tree)
    run = [piece._replace(relation=True) if isinstance(piece, Break) else piece for piece in run]
    first, *later = break_rows(run, _INLINE_ROOM)
    return [first, *(f"{{}}{stretch}" for stretch in later)]


def breakable_text(text: str) -> str:
    """Escaped text, in which even a long path or id can be broken across lines."""
    words = re.split(rf"(\S{{{_LONGEST_WORD},}})", text)
    stretch = rf"[^/_-]{{0,{_LONGEST_WORD - 1}}}[/_-]|[^/_-]{{1,{_LONGEST_WORD}}}"
    return "".join(
        r"\allowbreak{}".join(map(escape_text, re.findall(stretch, word))) if index % 2 else escape_text(word)
        for index, word in enumerate(words)
    )


def sentence_latex(sentence: Sentence, notation: Mapping[str, str]) -> str:
    return "".join(
        breakable_text(piece)
        if isinstance(piece, str)
        else r"\allowbreak".join(f"${stretch}$" for stretch in _inline_stretches(piece, notation))
        for piece in sentence
    )
