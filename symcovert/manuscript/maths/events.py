"""Reads events, and the values that rest on them: indicators and formulas by cases."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import TYPE_CHECKING

from symcovert.language.cases import indicator
from symcovert.language.expr import Expr, call, infinite_sign
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.fences import has_mark, split_at, without_layout
from symcovert.manuscript.maths.words import bracket_after

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser

_WORDS = {"and": r"\cap", "or": r"\cup", "if": "", "for": "", "when": ""}
_OTHERWISE = re.compile(r"otherwise|else(where)?|o\.?w\.?")


def _joined(head: str, parts: list[Expr]) -> Expr:
    return call(head, *parts) if len(parts) > 1 else parts[0]


def read_event(parser: Parser, atoms: list[Atom], owner: Atom) -> Expr:
    """Relations, joined by commas, signs or words."""
    plain: list[Atom] = []
    for atom in without_layout(atoms):
        word = atom.text.strip(" ,.").lower() if atom.kind in ("text", "word") else None
        if word in _WORDS:
            plain += [Atom("mark", _WORDS[word], atom.token)] if _WORDS[word] else []
        elif word != "":
            plain.append(atom)
    alternatives = [
        [_relation(parser, part, owner) for part in split_at(alternative, (",", r"\cap", r"\&")) if part]
        for alternative in split_at(plain, (r"\cup",))
    ]
    if not all(alternatives):
        raise owner.token.error("this event is not read")
    return _joined("or", [_joined("and", parts) for parts in alternatives])


def _relation(parser: Parser, atoms: list[Atom], owner: Atom) -> Expr:
    if len(atoms) == 1 and atoms[0].kind == "fence" and not atoms[0].has_scripts:
        return read_event(parser, atoms[0].args[0], owner)
    member, *sets = split_at(atoms, (r"\in",))
    if len(sets) == 1 and len(sets[0]) == 1:
        return within(parser, parser.read(member, owner), sets[0][0])
    signs = [atom for atom in atoms if atom.mark in tex.COMPARISONS]
    if not signs:
        raise atoms[0].token.error("this event is not read")
    sides = [parser.read(side, owner) for side in split_at(atoms, tex.COMPARISONS)]
    links = [
        parser.notation.origins.note(call(tex.COMPARISONS[sign.mark], *pair), sign)
        for sign, pair in zip(signs, pairwise(sides), strict=True)
        if not any(map(infinite_sign, pair))
    ]
    if not links:
        raise atoms[0].token.error("this event always holds")
    return _joined("and", links)


def interval_ends(parser: Parser, fence: Atom) -> tuple[Expr, Expr]:
    ends = split_at(fence.args[0], ",") if fence.kind == "fence" and fence.text in "([" else []
    if len(ends) != 2 or fence.has_scripts:
        raise fence.token.error("this set is not read")
    return parser.read(ends[0], fence), parser.read(ends[1], fence)


def within(parser: Parser, value: Expr, fence: Atom) -> Expr:
    lower, upper = interval_ends(parser, fence)
    above = call(">=" if fence.text == "[" else ">", value, lower)
    below = call("<=" if fence.closer == "]" else "<", value, upper)
    bounds = [bound for bound in (above, below) if not infinite_sign(bound.args[1])]
    if not bounds:
        raise fence.token.error("this event always holds")
    return _joined("and", bounds)


def read_indicator(parser: Parser, atom: Atom) -> Expr | None:
    r"""As in `\mathbb{1}\{x > 0\}`, `I(x > 0)`, `1_{x > 0}` and `\chi_{[a, b]}(x)`."""
    if atom.text not in ("1", "I", r"\chi") or atom.sups or atom.accents:
        return None
    fence, script = bracket_after(parser), atom.sub or []
    if _states_event(script):
        return indicator(read_event(parser, script, atom))
    if fence and not script and _states_event(fence.args[0]):
        return indicator(read_event(parser, parser.pop().args[0], fence))
    if fence and len(script) == 1 and script[0].kind == "fence" and has_mark(script[0].args[0], ","):
        return indicator(within(parser, parser.read(parser.pop().args[0], fence), script[0]))
    return None


def _states_event(atoms: list[Atom]) -> bool:
    is_wrapped = len(atoms) == 1 and atoms[0].kind == "fence"
    return has_mark(atoms[0].args[0] if is_wrapped else atoms, tex.RELATIONS)


def case_rows(atoms: list[Atom]) -> list[tuple[list[Atom], list[Atom]]]:
    """The value and the condition of each case, if the atoms are one formula by cases."""
    if len(atoms) == 1 and (atoms[0].kind, atoms[0].text) == ("fence", r"\{"):
        atoms = [Atom("mark", r"\{", atoms[0].token), *atoms[0].args[0]]
    is_braced = bool(atoms) and atoms[0].mark == r"\{"
    body = atoms[is_braced:]
    if len(body) != 1 or body[0].kind != "environment" or not (is_braced or "cases" in body[0].text):
        return []
    rows = []
    for row in filter(None, split_at(body[0].args[0], ("\\\\",))):
        cells = [cell for cell in split_at(row, "&" if has_mark(row, "&") else ",") if cell] or [[]]
        rows.append((_unpunctuated(cells[0]), _unpunctuated([atom for cell in cells[1:] for atom in cell])))
    return rows


def _unpunctuated(atoms: list[Atom]) -> list[Atom]:
    while atoms and atoms[-1].mark in tex.PUNCTUATION:
        atoms = atoms[:-1]
    return atoms


def read_cases(parser: Parser, atom: Atom) -> Expr | None:
    atoms = [atom, *parser.atoms[parser.index : parser.index + (atom.mark == r"\{")]]
    if not (rows := case_rows(atoms)):
        return None
    parser.index += len(atoms) - 1
    parts: list[Expr] = []
    for value, condition in rows:
        parts.append(parser.read(value, atom))
        if _OTHERWISE.match(spelling(condition).lower().strip(" ,")):
            break
        parts.append(read_event(parser, condition, atom))
    if len(parts) < 2:
        raise atom.token.error("a formula by cases needs a condition")
    return call("Piecewise", *parts)
