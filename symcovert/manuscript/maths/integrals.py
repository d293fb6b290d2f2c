"""Reads an integral, which runs as far as its differential."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import INFINITY, Expr
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import THIN, Atom, spelling
from symcovert.manuscript.maths.binders import (
    binder,
    is_d,
    mentions,
    over_set,
    read_variable,
    split_differentials,
)
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.functions import is_function_word
from symcovert.manuscript.maths.notation import looks_like_arguments, open_node

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


def read_integral(parser: Parser, atom: Atom) -> Expr:
    has_limits = atom.sub is not None and len(atom.sups) == 1
    if not has_limits and (atom.sups or not parser.notation.in_manuscript):
        raise atom.token.error("an integral needs both its limits")
    rest = split_differentials(parser.atoms[parser.index :])
    if (at := _find_differential(rest)) is None:
        raise atom.token.error("this integral has no differential")
    one, in_fraction = Atom("digit", "1", atom.token), rest[at].mark == r"\frac"
    if in_fraction:
        *top, _, name = split_differentials(rest[at].args[0])
        if has_mark(top[1:], tex.SIGNS):
            raise atom.token.error("the sum before the differential needs brackets")
        fraction = replace(rest[at], args=(top or [one], rest[at].args[1]))
        integrand, after = [*rest[:at], fraction], rest[at + 1 :]
    else:
        integrand, name, after = rest[:at], rest[at + 1], rest[at + 2 :]
    if integrand and after and after[0].text == "(" and after[0].args and looks_like_arguments(after[0]):
        raise name.token.error("an integral by a function, as in dF(x), is not read")
    variable = read_variable(parser, [name], atom)
    if integrand and integrand[-1].mark == r"\cdot":
        integrand = integrand[:-1]
    # Some authors write the differential first, and the integrand after it.
    tail = split_at(after, tex.SIGNS)[0]
    if tail and not is_d(tail[0]) and (not integrand or mentions(tail, variable)):
        if in_fraction or not integrand:
            integrand = [*(integrand or ([one] if tail[0].mark in tex.OPERATORS else [])), *tail]
            after = after[len(tail) :]
        elif not has_mark(tail, (r"\int",)):
            raise name.token.error("the variable of integration appears after its differential")
    parser.atoms[parser.index :] = [name, *after]
    parser.index += 1
    parser.notation.variables[:] = list(dict.fromkeys([*variable.free, *parser.notation.variables]))[:3]
    body = parser.read(integrand or [one], atom)
    if atom.sub is None:
        return open_node("antiderivative", "", [body, variable])
    if not has_limits:
        if spelling(atom.sub) == "R" and not atom.sub[0].has_scripts:
            return binder(parser, "Integral", body, variable, -INFINITY, INFINITY)
        return over_set("Integral", atom, body, variable)
    limits = [parser.read(limit, atom) for limit in (split_at(atom.sub, "=")[-1], atom.sups[0])]
    return binder(parser, "Integral", body, variable, *limits)


def _differential_at(atoms: list[Atom], index: int) -> bool:
    """A `d` may also be a distance, so an italic one counts only where it ends the integrand."""
    if index + 1 >= len(atoms) or not is_d(atoms[index]) or atoms[index].sups:
        return False
    name, rest = atoms[index + 1], atoms[index + 2 :]
    if not name.is_name or is_function_word(name) or (name.text == "e" and name.sups):
        return False
    if atoms[index].font or not rest or (index == 0 and not name.sups):
        return True
    if rest[0].mark in tex.SIGNS | {"/", r"\cdot"}:
        later = next((i for i, atom in enumerate(rest) if atom.mark == r"\int"), len(rest))
        return atoms[index].gap >= THIN or not any(is_d(atom) for atom in rest[:later])
    return is_d(rest[0]) or atoms[index].gap >= THIN or not any(is_d(atom) for atom in rest)


def _find_differential(atoms: list[Atom]) -> int | None:
    """Where this integral's differential is, past those of the integrals within it."""
    upright = any(is_d(atom) and atom.font for atom in atoms)
    inner = 0
    for index, atom in enumerate(atoms):
        in_fraction = atom.mark == r"\frac" and _ends_in_differential(split_differentials(atom.args[0]), atom)
        if atom.mark == r"\int":
            inner += 1
        elif (in_fraction and not _later_differential(atoms, index, inner)) or (
            _differential_at(atoms, index) and (atom.font or not upright)
        ):
            if not inner:
                return index
            inner -= 1
    return None


def _later_differential(atoms: list[Atom], index: int, inner: int) -> bool:
    rest = split_at(atoms[index + 1 :], (r"\int",))[0]
    return sum(is_d(a) and b.is_name for a, b in zip(rest, rest[1:], strict=False)) > inner


def _ends_in_differential(top: list[Atom], fraction: Atom) -> bool:
    return len(top) > 1 and _differential_at(top, len(top) - 2) and not is_d([*fraction.args[1], fraction][0])
