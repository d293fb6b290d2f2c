"""Tells whether the side of an equation is a name, before the names of its sentence are known."""

from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.calls import special_for
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.functions import SPECIALS, is_function_word
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import Notation
from symcovert.manuscript.maths.symbols import read_symbol, with_label


class Head(NamedTuple):
    name: str
    has_arguments: bool
    special: str = ""  # the known function that this notation is likely to mean


def read_head(atoms: list[Atom], notation: Notation) -> Head | None:
    if not 0 < len(atoms) <= 2 or not atoms[0].is_name or is_function_word(atoms[0]):
        return None
    atom, fence = atoms[0], atoms[1] if atoms[1:] else None
    if fence and (fence.kind != "fence" or fence.text != "(" or fence.has_scripts or not _lists_names(fence)):
        return None
    try:
        name, powers = read_symbol(atom, notation)
    except InputError:
        return None
    if len(powers) == 1 and atom.sub and all(part.kind == "letter" for part in powers[0]):
        name, powers = with_label(name, powers[0]), []  # nobody defines a power
    if name in ("e", "pi") or (powers and (atom.text != r"\sigma" or spelling(powers[0]) != "2")):
        return None
    key = special_for(atom, fence) if fence and name == stem_name(atom) else None
    is_special = key and (SPECIALS[key].letter.sure or SPECIALS[key].topic in notation.topics)
    return Head(name, bool(fence), SPECIALS[key].topic if key and is_special else "")


def _lists_names(fence: Atom) -> bool:
    return all(
        len(part) == 1 and part[0].is_name for part in split_at(fence.args[0], (",", *tex.CONDITIONING))
    )
