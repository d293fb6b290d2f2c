"""Reads a number, with its point, its groups of digits and its sign of percent."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import TYPE_CHECKING

from symcovert.language.expr import Expr, num
from symcovert.language.size_limits import MAX_DIGITS
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import THIN, Atom, spelling
from symcovert.manuscript.maths.notation import open_node

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser

_GROUPED = re.compile(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?")


def decimal(digits: str) -> Expr:
    return num(Fraction(digits), digits if "." in digits else "")


def read_number(parser: Parser, atom: Atom) -> Expr:
    typed, last = _digits(parser, atom)
    if len(typed) > MAX_DIGITS:
        raise atom.token.error(f"a number has too many digits (the limit is {MAX_DIGITS})")
    if atom.font in ("bold", "bb"):
        raise atom.token.error("a vector or an indicator is not checked as a scalar")
    ahead = parser.atoms[parser.index : parser.index + 3]
    if re.match(r"e[-+]?\d", spelling(ahead)) and not (
        last.has_scripts or ahead[0].has_scripts or ahead[0].gap
    ):
        raise atom.token.error(r"write a power of ten as \times 10^{...}")
    spelled = [re.sub("[, ]", "", typed)] if _GROUPED.fullmatch(typed) else []
    if re.fullmatch(r"\d*[.,]?\d+", typed) and not (spelled and not parser.notation.in_manuscript):
        spelled.append(typed.replace(",", "."))
    if not spelled:
        raise atom.token.error(r"two numbers stand side by side: put \cdot or + between them")
    readings = [parser.notation.origins.note(decimal(digits), atom) for digits in spelled]
    value = parser.raised(parser.either(atom, "a comma in a number", "drop it", *readings), last)
    if not parser.take(r"\%"):
        return value
    is_open = parser.notation.in_manuscript  # there it may be only the unit
    return open_node("either", "a per cent sign", [value / 100, value]) if is_open else value / 100


def _digits(parser: Parser, atom: Atom) -> tuple[str, Atom]:
    """As typed, and the last of them."""
    typed, last = atom.text, atom
    while not last.has_scripts and (following := parser.peek()) and following.gap <= THIN:
        after = parser.peek(1)
        is_separator = following.mark in (".", tex.DIGIT_COMMA) and after and after.kind == "digit"
        if following.kind != "digit" and (following.gap == THIN or not is_separator):
            break
        last = parser.pop()
        typed += (" " if last.gap == THIN else "") + last.text.strip("{}")
    return typed, last
