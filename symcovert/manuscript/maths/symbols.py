"""Reads one decorated symbol: which of its superscripts are labels, and which is a power."""

import re
from collections.abc import Collection
from typing import NamedTuple

from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling, walk_atoms
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.names import MARKS, is_word, script_label, stem_name
from symcovert.manuscript.maths.notation import Notation

_NOT_SCALAR = "a vector or matrix is not checked as a scalar"


class Symbol(NamedTuple):
    name: str
    powers: list[list[Atom]]


def read_symbol(atom: Atom, notation: Notation, indices: Collection[str] = ()) -> Symbol:
    """`indices` are the variables of the sums and products around the symbol."""
    if atom.font == "bold" or "vec" in atom.accents or stem_name(atom) in notation.arrays:
        raise atom.token.error(_NOT_SCALAR)
    name, labels = stem_name(atom), [atom.sub or []]
    powers: list[list[Atom]] = []
    for script in atom.sups:
        label, power = ("", script) if powers else _split_superscript(atom, name, script, notation, indices)
        name += label
        if power:
            powers.append(power)
        elif script[0].kind == "fence":
            labels.append(script)
    for script in labels:
        if script and not is_word(script):
            index = next(
                (stem_name(a) for a in walk_atoms(script) if a.is_name and stem_name(a) in indices), None
            )
            if index:
                raise atom.token.error(
                    f"{name} changes with the index {index}, and no formula gives its terms"
                )
    return Symbol(name, powers)


def with_label(name: str, script: list[Atom]) -> str:
    return f"{name}__{script_label(script[0].args[0] if _is_bracketed(script) else script)}"


def _is_bracketed(script: list[Atom]) -> bool:
    return (
        len(script) == 1 and (script[0].kind, script[0].text) == ("fence", "(") and not script[0].has_scripts
    )


def _split_superscript(
    atom: Atom, name: str, script: list[Atom], notation: Notation, indices: Collection[str]
) -> tuple[str, list[Atom]]:
    """The part that belongs to the name, and the part that is a power."""
    text = spelling(script)
    if (
        atom.text == "C"
        and atom.sub
        and not is_word(atom.sub)
        and stem_name(script[0]) in (*indices, *"kijlmn")
    ):
        raise atom.token.error(r"C with two scripts may be a binomial coefficient: write \binom")
    if text in ("top", "intercal", "rmT") or (text in ("T", "H") and script[0].font):
        raise atom.token.error(_NOT_SCALAR)
    if text.isdigit() and name in notation.numbered:
        return with_label("", script), []
    if all(part.mark == "," for part in script):  # commas typed for primes
        return "_prime" * len(script), []
    if all(part.mark in MARKS and not part.has_scripts for part in script):
        return "".join(f"_{MARKS[part.mark]}" for part in script), []
    if script[0].mark in MARKS and script[0].mark not in tex.SIGNS:
        rest = script[1:] or (script[0].sups or [[]])[0]
        return f"_{MARKS[script[0].mark]}", rest[1:] if rest and rest[0].mark == "," else rest
    if script[0].text in "24" and script[0].kind == "digit" and len(script) > 1:
        rest = script[2:] if script[1].mark == "," else script[1:]
        marked = bool(rest) and all(part.mark in MARKS for part in rest)
        if marked or (rest and script[1].mark == "," and atom.text == r"\sigma"):
            return (f"_{script_label(rest)}" if marked else with_label("", rest)), script[:1]
    if text in tex.ACRONYMS and not notation.in_manuscript:
        raise script[0].token.error(f"^{{{text}}} may be a label or a power: for a power, bracket the base")
    if has_mark(script, ",") or is_word(script) or with_label(name, script) in notation.defined:
        return with_label("", script), []
    if _is_bracketed(script):
        return _bracketed(atom, script, notation)
    if all(part.kind == "letter" and not part.has_scripts for part in script):
        return _lettered(atom, script, notation, indices)
    return "", script


def _bracketed(atom: Atom, script: list[Atom], notation: Notation) -> tuple[str, list[Atom]]:
    body = script[0].args[0]
    if not body:
        raise atom.token.error("the superscript is empty")
    if (
        is_word(body)
        or len(split_at(body, ",")) > 1
        or not any(part.kind in ("mark", "fence") for part in body)
    ):
        return with_label("", script), []
    if has_mark(body, ("/", r"\frac")) or body[0].mark == "-":
        return "", script
    if notation.in_manuscript:
        return with_label("", script), []
    raise script[0].token.error("a superscript in brackets may be a label or a power: drop them for a power")


def _lettered(
    atom: Atom, script: list[Atom], notation: Notation, indices: Collection[str]
) -> tuple[str, list[Atom]]:
    text = spelling(script)
    if all(stem_name(part) in notation.values or stem_name(part) in indices for part in script):
        return "", script
    if text in ("T", "H"):
        raise atom.token.error(f"^{text} is taken for a transpose, and {_NOT_SCALAR}")
    latin = all(len(part.text) == 1 for part in script)
    if latin and (len(text) > 2 or (notation.in_manuscript and (atom.sub or len(text) > 1))):
        if not notation.in_manuscript and not re.search("[aeiou]|[A-Z]{3}", text):
            raise script[0].token.error(rf"^{{{text}}} may be a label or a power: for a label write \mathrm")
        return with_label("", script), []
    if latin and len(text) == 2 and text.isupper():
        raise script[0].token.error(rf"^{{{text}}} may be a label or a power: for a label write \mathrm")
    return "", script
