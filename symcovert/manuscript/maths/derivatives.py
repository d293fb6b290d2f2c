"""Reads a fraction that is a derivative."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import Expr
from symcovert.language.size_limits import MAX_DERIVATIVE_ORDER
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.binders import (
    binder,
    is_d,
    mentions,
    read_variable,
    split_differentials,
)
from symcovert.manuscript.maths.evaluations import evaluated
from symcovert.manuscript.maths.fences import has_mark, is_evaluation_bar, split_at
from symcovert.manuscript.maths.words import bracket_after

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


def read_derivative(parser: Parser, atom: Atom) -> Expr | None:
    top, bottom = (split_differentials(part) for part in atom.args)
    partial = has_mark(top[:1], (r"\partial",))
    if not (top and len(bottom) > 1 and (partial or (is_d(top[0]) and is_d(bottom[0])))):
        return None
    groups: list[list[Atom]] = []
    for part in bottom:
        if part.mark == r"\partial" or (is_d(part) and not (groups and not groups[-1])):
            groups.append([])
            if part.sups:
                groups[-1].append(part)
        elif groups:
            groups[-1].append(part)
    if not groups or not all(
        len(group) == 1 and group[0].kind in ("letter", "word", "fence") for group in groups
    ):
        if partial or top[0].font or (top[1:] and bottom[1].kind == "mark" and bottom[1].text[0] == "\\"):
            raise atom.token.error("the variable of this derivative is not read")
        return None
    order = "".join(map(spelling, top[0].sups)) or "1"
    if not order.isdigit() or not 0 < int(order[:3]) <= MAX_DERIVATIVE_ORDER:
        if partial or top[0].font or bottom[-1].sups:
            raise atom.token.error(f"the order of a derivative must be a number up to {MAX_DERIVATIVE_ORDER}")
        return None
    variables = _derivative_variables(parser, [group[0] for group in groups], int(order), atom)
    body = parser.read(top[1:], atom) if top[1:] else _operand_of_derivative(parser, atom, variables)
    if not parser.notation.in_manuscript and not all(variable.free <= body.free for variable in variables):
        raise atom.token.error(f"how {body} depends on {', '.join(map(str, variables))} is not known")
    for variable in variables:
        body = binder(parser, "Derivative", body, variable, variable)
    if atom.has_scripts:
        raise atom.token.error("a power on a derivative needs brackets")
    bar = parser.peek()
    return evaluated(parser, body, parser.pop()) if bar and is_evaluation_bar(bar) and not bar.sups else body


def _derivative_variables(parser: Parser, names: list[Atom], order: int, owner: Atom) -> list[Expr]:
    if len(names) == order:
        return [read_variable(parser, [name], owner) for name in names]
    variables = []
    for name in names:
        count = spelling(name.sups[-1]) if name.sups else "1"
        if len(count) == 1 and count.isdigit():
            variables += [read_variable(parser, [replace(name, sups=name.sups[:-1])], owner)] * int(count)
    if len(variables) != order:
        raise owner.token.error("the orders above and below this derivative differ")
    return variables


def _operand_of_derivative(parser: Parser, atom: Atom, variables: list[Expr]) -> Expr:
    """The rest of the term. After a bracket, more factors in the variable may or may not belong."""
    later = split_at(parser.atoms[parser.index + 1 :], tex.SIGNS | {"|", r"\rvert", r"\mid"})[0]
    if bracket_after(parser) and any(mentions(later, variable) for variable in variables):
        raise atom.token.error("it is unclear how far this derivative reaches: add brackets")
    return parser.term()
