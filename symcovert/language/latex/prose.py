"""Notes and reasons: plain words, with formulas in the text syntax between backticks."""

import re
from collections.abc import Iterator, Mapping

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr
from symcovert.language.latex.breaking import Break, break_rows
from symcovert.language.latex.display import fold
from symcovert.language.latex.escaping import escape_text
from symcovert.language.latex.expressions import Printer
from symcovert.language.latex.statements import print_tree
from symcovert.language.parser import parse_text

_INLINE_ROOM = 130.0  # points; TeX breaks a line of text between such stretches
_LONGEST_WORD = 24


def split_prose(text: str, parts: Mapping[str, Expr]) -> Iterator[str | Expr]:
    """Words and formulas. What does not parse stays words."""
    for index, piece in enumerate(re.split(r"`([^`]+)`", text)):
        try:
            yield fold(parse_text(piece), parts) if index % 2 else piece
        except InputError:
            yield piece


def inline_stretches(tree: Expr, notation: Mapping[str, str]) -> list[str]:
    """A formula inside a sentence, cut where a line may end."""
    run = print_tree(Printer([tree], notation, _INLINE_ROOM), tree)
    run = [piece._replace(relation=True) if isinstance(piece, Break) else piece for piece in run]
    first, *later = break_rows(run, _INLINE_ROOM)
    return [first, *(f"{{}}{stretch}" for stretch in later)]


def breakable_text(text: str) -> str:
    """Escaped text, in which even a long path or id can be broken across lines."""
    long_word = rf"(\S{{{_LONGEST_WORD},}})"
    return "".join(
        r"\allowbreak{}".join(map(escape_text, piece)) if index % 2 else escape_text(piece)
        for index, piece in enumerate(re.split(long_word, text))
    )


def prose_latex(text: str, parts: Mapping[str, Expr], notation: Mapping[str, str]) -> str:
    return "".join(
        breakable_text(piece)
        if isinstance(piece, str)
        else r"\allowbreak".join(f"${stretch}$" for stretch in inline_stretches(piece, notation))
        for piece in split_prose(text, parts)
    )
