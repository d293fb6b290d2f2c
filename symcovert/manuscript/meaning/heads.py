"""Tells whether the side of an equation is a name, with or without arguments."""

from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, sym
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.calls import function_arguments, special_for
from symcovert.manuscript.maths.functions import SPECIALS, is_function_word
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import Notation, is_variable
from symcovert.manuscript.maths.parser import Parser
from symcovert.manuscript.maths.symbols import read_symbol, with_label

_OPERATORS = frozenset({"e", "pi", "Pr", "Var", "var", "Cov", "cov", "Re", "Im"})


class Head(NamedTuple):
    name: str
    variable: Expr  # the name, or its square
    params: tuple[Expr, ...] = ()
    special: str = ""  # the known function that this notation is likely to mean


def read_head(atoms: list[Atom], notation: Notation) -> Head | None:
    if len(atoms) == 2 and atoms[0].text == r"\Delta" and atoms[1].is_name and not atoms[0].has_scripts:
        head = read_head(atoms[1:], notation)
        return head and Head(f"Delta{head.name}", sym(f"Delta{head.name}"))
    if not 0 < len(atoms) <= 2 or not atoms[0].is_name or is_function_word(atoms[0]):
        return None
    atom, fence = atoms[0], atoms[1] if atoms[1:] else None
    if fence and (fence.kind != "fence" or fence.text != "(" or fence.has_scripts or atom.font == "bb"):
        return None
    try:
        name, powers = read_symbol(atom, notation)
        params = tuple(function_arguments(Parser([], atom, notation), fence)) if fence else ()
    except InputError:
        return None
    if not all(map(is_variable, params)) or len(set(params)) < len(params) or name in _OPERATORS:
        return None
    if name.endswith("_prime") and name.replace("_prime", "") in notation.functions:
        return None
    if [spelling(power) for power in powers] == ["2"] and atom.text == r"\sigma" and not fence:
        return Head(name, sym(name) ** 2)
    if len(powers) == 1 and atom.sub and all(part.kind == "letter" for part in powers[0]):
        name, powers = with_label(name, powers[0]), []  # nobody defines a power
    if powers:
        return None
    key = special_for(atom, fence) if fence and name == stem_name(atom) else None
    special = (
        SPECIALS[key].topic
        if key and (SPECIALS[key].letter.sure or SPECIALS[key].topic in notation.topics)
        else ""
    )
    return Head(name, sym(name), params, special)
