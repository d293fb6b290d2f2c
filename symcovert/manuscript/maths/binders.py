"""What the operators that bind a variable have in common."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import Expr, call, fresh_name, num, sym
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.names import script_label, stem_name
from symcovert.manuscript.maths.notation import bind, is_variable, names_in, open_node, variable_name

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


def read_variable(parser: Parser, atoms: list[Atom], owner: Atom) -> Expr:
    if len(atoms) == 1 and atoms[0].is_name and not atoms[0].sups:
        return sym(stem_name(atoms[0]))
    variable = parser.read(atoms, owner)
    if not is_variable(variable):
        raise owner.token.error(f"the variable of {owner.token.text} must be a symbol")
    return variable


def plain_variable(body: Expr, variable: Expr) -> tuple[Expr, Expr]:
    """The body over a plain symbol, if its variable is a square."""
    if variable.head == "sym":
        return body, variable
    plain = sym(fresh_name(f"{variable_name(variable)}2", body.free))
    return bind(body, {variable: plain}), plain


def binder(parser: Parser, head: str, body: Expr, variable: Expr, *rest: Expr) -> Expr:
    if variable.head == "pow" and parser.notation.in_manuscript:
        # The body may hold names whose definitions mention the variable, so it is replaced later.
        return open_node("over_square", head, [body, variable, *rest])
    return over_square(head, body, variable, *rest)


def over_square(head: str, body: Expr, variable: Expr, *rest: Expr) -> Expr:
    return call(head, *plain_variable(body, variable), *rest)


def over_set(head: str, sign: Atom, body: Expr, variable: Expr) -> Expr:
    """A sum, product or integral over a set that is only named. Its ends are unknown, and bear that name."""
    name = script_label(split_at(sign.sub or [], (r"\in",))[-1]).replace(variable_name(variable), "")
    ends = (open_node("set_end", name, [num(side)]) for side in (0, 1))
    return call(head, *plain_variable(body, variable), *ends)


def at_point(parser: Parser, body: Expr, variable: Expr, point: Expr) -> Expr:
    """In a manuscript the body may hold names whose definitions mention the variable, so this waits."""
    if not parser.notation.in_manuscript:
        body, variable = plain_variable(body, variable)
    return call("Subs", body, variable, point)


def mentions(atoms: list[Atom], variable: Expr) -> bool:
    return not variable.free.isdisjoint(names_in(atoms))


def is_d(atom: Atom) -> bool:
    return (
        atom.is_name
        and atom.text == "d"
        and atom.font in ("", "rm")
        and atom.sub is None
        and not atom.accents
    )


def split_differentials(atoms: list[Atom]) -> list[Atom]:
    r"""In `\mathrm{dx}` the two letters arrive as one word."""
    split: list[Atom] = []
    for atom in atoms:
        if atom.kind == "word" and len(atom.text) == 2 and atom.text[0] == "d" and atom.text != "dB":
            split.append(replace(atom, kind="letter", text="d", sub=None, sups=[]))
            atom = replace(atom, kind="letter", text=atom.text[1], font="", gap=0)
        split.append(atom)
    return split
