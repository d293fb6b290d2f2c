"""Reads the large operators: sums, products, limits and optima."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import INFINITY, ONE, ZERO, Expr, call, infinite_sign, sym
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling, walk_atoms
from symcovert.manuscript.maths.binders import (
    binder,
    mentions,
    over_set,
    plain_variable,
    read_variable,
)
from symcovert.manuscript.maths.derivatives import read_derivative
from symcovert.manuscript.maths.events import interval_ends, read_cases, read_indicator
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.integrals import read_integral
from symcovert.manuscript.maths.means import read_mean
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import open_node, variable_name

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser

_OPTIMA = {"min": "Min", "inf": "Min", "max": "Max", "sup": "Max"}


def read_operator(parser: Parser, atom: Atom) -> Expr | None:
    """What the operator `atom` begins, or None if it is no operator."""
    word = atom.text.lstrip("\\") if atom.kind in ("mark", "word") else ""
    if atom.mark == r"\int":
        return read_integral(parser, atom)
    if atom.mark in (r"\sum", r"\prod"):
        return _series(parser, atom)
    if atom.mark == r"\frac":
        return read_derivative(parser, atom)
    if word == "lim":
        return _limit(parser, atom)
    if word == "arg" and (following := parser.peek()) and following.text.lstrip("\\") in _OPTIMA:
        return _optimum(parser, replace(parser.pop(), sub=following.sub or atom.sub), wants_place=True)
    if word.removeprefix("arg") in _OPTIMA and atom.sub:
        return _optimum(parser, atom, wants_place=word.startswith("arg"))
    return read_indicator(parser, atom) or read_cases(parser, atom) or read_mean(parser, atom)


def _series(parser: Parser, atom: Atom) -> Expr:
    head = "Sum" if atom.mark == r"\sum" else "Product"
    name, ends = _index_and_ends(parser, atom)
    if len(name) != 1 or not name[0].is_name or name[0].sups:
        raise atom.token.error(f"the index of {atom.text} must be a symbol")
    index = stem_name(name[0])

    def over(body: Expr) -> Expr:
        return call(head, body, sym(index), *ends) if ends else over_set(head, atom, body, sym(index))

    outside, parser.indices = parser.indices, (*parser.indices, index)
    body = parser.term()
    later = split_at(parser.atoms[parser.index :], (r"\sum", r"\prod", r"\int", r"\lim"))[0]
    if parser.reaches(later, index not in outside and _has_index(later, index)):
        if not parser.notation.in_manuscript or parser.index + len(later) < len(parser.atoms):
            raise later[0].token.error(f"the index {index} appears after its sum has ended: add brackets")
        body += parser.sum()
    parser.indices = outside
    if head == "Product" and body.head == "mul" and body.args[-1].head == "Product":
        inner = body.args[-1]
        if inner.args[1].value == index or index not in inner.free:  # two products side by side
            return over(_without_last(body)) * inner
    if head == "Product" and body.head == "mul" and index not in body.args[-1].free and index in body.free:
        narrow = over(_without_last(body)) * body.args[-1]
        return parser.either(
            atom, r"a last factor of \prod that lacks its index", "add brackets", over(body), narrow
        )
    return over(body)


def _has_index(atoms: list[Atom], index: str) -> bool:
    own = [atom for atom in atoms if atom.is_name]
    return any(stem_name(atom) == index or spelling(atom.sub or []) == index for atom in own)


def _index_and_ends(parser: Parser, atom: Atom) -> tuple[list[Atom], list[Expr]]:
    """There are no ends if it runs over a set that is not given."""
    script = atom.sub or []
    if has_mark(script, (",", "\\\\", r"\substack", "!=")):
        raise atom.token.error(f"{atom.text} with more than one condition is not read")
    start, between, onward = split_at(script, "="), split_at(script, ("<=",)), split_at(script, (">=",))
    if len(start) == 2 and len(atom.sups) == 1:
        return start[0], [parser.read(start[1], atom), parser.read(atom.sups[0], atom)]
    if len(between) == 3 and not atom.sups:
        return between[1], [parser.read(between[0], atom), parser.read(between[2], atom)]
    if len(onward) == 2 and not atom.sups:
        return onward[0], [parser.read(onward[1], atom), INFINITY]
    name, *sets = split_at(script, (r"\in",))
    if not script and parser.notation.in_manuscript:  # its index is that of its first term
        scripts = (each.sub for each in walk_atoms(parser.atoms[parser.index :]) if each.is_name and each.sub)
        name = next((each for each in scripts if spelling(each) in ("i", "j", "k", "n")), [])
    if atom.sups or len(name) != 1 or not parser.notation.in_manuscript:
        raise atom.token.error(f"{atom.text} needs its limits, as in {atom.text}_{{k=0}}^{{n}}")
    return name, [ZERO, ONE] if [spelling(each) for each in sets] == ["{0,1"] else []


def _without_last(product: Expr) -> Expr:
    return product.args[0] if len(product.args) == 2 else product.with_args(product.args[:-1])


def _limit(parser: Parser, atom: Atom) -> Expr:
    sides = split_at(atom.sub or [], (r"\to", r"\downarrow", r"\uparrow", r"\searrow", r"\nearrow"))
    if len(sides) != 2 or not sides[1]:
        raise atom.token.error(r"write a limit as \lim_{x \to a}")
    variable, target, side = read_variable(parser, sides[0], atom), sides[1], ""
    if len(target) > 1 and target[-1].mark in tex.SIGNS:
        target, side = target[:-1], target[-1].mark
    elif target[-1].sups and spelling(target[-1].sups[-1]) in tex.SIGNS:
        side = spelling(target[-1].sups[-1])
        target = [*target[:-1], replace(target[-1], sups=target[-1].sups[:-1])]
    point, body = parser.read(target, atom), parser.term()
    later = split_at(parser.atoms[parser.index :], (r"\lim",))[0]
    if parser.reaches(later, mentions(later, variable)):
        body += parser.sum()
    if (side == "-" or has_mark(atom.sub or [], (r"\uparrow", r"\nearrow"))) and not infinite_sign(point):
        body, variable = plain_variable(body, variable)
        return call("Limit", call("Subs", body, variable, -variable), variable, -point)
    return binder(parser, "Limit", body, variable, point)


def _optimum(parser: Parser, atom: Atom, wants_place: bool) -> Expr:
    word = atom.text.lstrip("\\")
    if not parser.notation.in_manuscript or not atom.sub or has_mark(atom.sub, (",", r"\substack")):
        raise atom.token.error(f"{word} over a variable is not read")
    variable, ranges = _range_of_optimum(parser, atom.sub, atom)
    kind = _OPTIMA[word.removeprefix("arg")] + ("At" if wants_place else "imum")
    outside, parser.indices = parser.indices, (*parser.indices, variable_name(variable))
    body = parser.term()
    later = split_at(parser.atoms[parser.index :], [f"\\{name}" for name in _OPTIMA])[0]
    if parser.reaches(later, mentions(later, variable)):
        body += parser.sum()
    parser.indices = outside
    readings = [open_node("optimum", kind, [body, variable, *ends]) for ends in ranges]
    return parser.either(atom, "the range of an optimum", "state it", *readings)


def _range_of_optimum(
    parser: Parser, script: list[Atom], owner: Atom
) -> tuple[Expr, list[tuple[Expr, Expr]]]:
    name, *sets = split_at(script, (r"\in",))
    if sets and len(sets[0]) == 1 and sets[0][0].text == "R" and not sets[0][0].has_scripts:
        return read_variable(parser, name, owner), [(-INFINITY, INFINITY)]
    if sets and len(sets[0]) == 1:
        return read_variable(parser, name, owner), [interval_ends(parser, sets[0][0])]
    rising, falling = split_at(script, ("<", "<=")), split_at(script, (">", ">="))
    if len(rising) == 3:
        ends = parser.read(rising[0], owner), parser.read(rising[2], owner)
        return read_variable(parser, rising[1], owner), [ends]
    if len(falling) == 2:
        return read_variable(parser, falling[0], owner), [(parser.read(falling[1], owner), INFINITY)]
    if len(rising) == 2:
        upper = parser.read(rising[1], owner)
        return read_variable(parser, rising[0], owner), [(ZERO, upper), (-INFINITY, upper)]
    return read_variable(parser, script, owner), [(ZERO, INFINITY), (-INFINITY, INFINITY), (ZERO, ONE)]
