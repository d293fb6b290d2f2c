"""Reads the large operators: sums, products, limits, extrema, means and probabilities."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import INFINITY, Expr, call, infinite_sign, sym
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.binders import (
    binder,
    mentions,
    plain_variable,
    read_variable,
)
from symcovert.manuscript.maths.derivatives import read_derivative
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.integrals import read_integral
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import open_node
from symcovert.manuscript.maths.words import bracket_after

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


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
    if word in ("sup", "inf", "max", "min") and atom.sub:
        return _extremum(parser, atom)
    return _probabilistic(parser, atom)


def _series(parser: Parser, atom: Atom) -> Expr:
    script = atom.sub or []
    if has_mark(script, (",", "\\\\", r"\substack", "!=")):
        raise atom.token.error(f"{atom.text} with more than one condition is not read")
    start, between, onward = split_at(script, "="), split_at(script, ("<=",)), split_at(script, (">=",))
    if len(start) == 2 and len(atom.sups) == 1:
        name, lower, upper = start[0], parser.read(start[1], atom), parser.read(atom.sups[0], atom)
    elif len(between) == 3 and not atom.sups:
        name, lower, upper = between[1], parser.read(between[0], atom), parser.read(between[2], atom)
    elif len(onward) == 2 and not atom.sups:
        name, lower, upper = onward[0], parser.read(onward[1], atom), INFINITY
    else:
        raise atom.token.error(f"{atom.text} needs its limits, as in {atom.text}_{{k=0}}^{{n}}")
    if len(name) != 1 or not name[0].is_name or name[0].sups:
        raise atom.token.error(f"the index of {atom.text} must be a symbol")
    index = stem_name(name[0])
    outside, parser.indices = parser.indices, (*parser.indices, index)
    body = parser.term()
    parser.indices = outside
    head = "Sum" if atom.mark == r"\sum" else "Product"
    whole = call(head, body, sym(index), lower, upper)
    later = split_at(parser.atoms[parser.index :], (r"\sum", r"\prod"))[0]
    if (
        has_mark(later[:1], tex.SIGNS)
        and index not in outside
        and any(a.is_name and stem_name(a) == index for a in later)
    ):
        raise later[0].token.error(f"the index {index} appears after its sum has ended: add brackets")
    if head == "Product" and body.head == "mul" and body.args[-1].head == "Product":
        inner = body.args[-1]
        if inner.args[1].value == index or index not in inner.free:  # two products side by side
            return call(head, _without_last(body), sym(index), lower, upper) * inner
    if head == "Product" and body.head == "mul" and index not in body.args[-1].free and index in body.free:
        narrow = call(head, _without_last(body), sym(index), lower, upper) * body.args[-1]
        return parser.either(
            atom, r"a last factor of \prod that lacks its index", "add brackets", whole, narrow
        )
    return whole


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
    if has_mark(later[:1], tex.SIGNS) and mentions(later, variable):
        body = body + parser.sum()
    if (side == "-" or has_mark(atom.sub or [], (r"\uparrow", r"\nearrow"))) and not infinite_sign(point):
        body, variable = plain_variable(body, variable)
        return call("Limit", call("Subs", body, variable, -variable), variable, -point)
    return binder(parser, "Limit", body, variable, point)


def _extremum(parser: Parser, atom: Atom) -> Expr:
    word = atom.text.lstrip("\\")
    member, between = split_at(atom.sub or [], (r"\in",)), split_at(atom.sub or [], ("<=",))
    ends: list[list[Atom]] = []
    if len(member) == 2 and len(member[1]) == 1 and (member[1][0].text, member[1][0].closer) == ("[", "]"):
        name, ends = member[0], split_at(member[1][0].args[0], ",")
    elif len(between) == 3:
        name, ends = between[1], between[::2]
    if len(ends) != 2 or not parser.notation.in_manuscript:
        raise atom.token.error(f"{word} over a variable is not read")
    variable, limits = read_variable(parser, name, atom), [parser.read(end, atom) for end in ends]
    return open_node("sup" if word in ("sup", "max") else "inf", word, [parser.term(), variable, *limits])


def _probabilistic(parser: Parser, atom: Atom) -> Expr | None:
    fence, word = bracket_after(parser), atom.text.lstrip("\\")
    if fence is None or atom.accents or atom.sups:
        return None
    body = fence.args[0]
    is_chance = word in ("Pr", "Prob") or (
        word == "P" and (atom.font == "bb" or has_mark(body, tex.RELATIONS))
    )
    is_value = atom.sub and stem_name(atom) in parser.notation.values
    is_mean = word == "E" and (
        atom.font in ("bb", "bold", "cal")
        or (fence.text != "(" and not is_value and not spelling(atom.sub or []).isdigit())
    )
    is_variance = word in ("Var", "var") or (word, atom.font) == ("V", "bb")
    if not (is_chance or is_mean or is_variance):
        return None
    if has_mark(body, ("|", r"\mid", ";")) or not parser.notation.in_manuscript:
        kind = "probability" if is_chance else "mean"
        raise atom.token.error(f"the distribution behind this {kind} is not known")
    parser.pop()
    if not is_chance:
        over = [read_variable(parser, part, atom) for part in split_at(atom.sub, ",")] if atom.sub else []
        value = parser.read(body, fence)
        mean = open_node("mean", "", [value, *over])
        return parser.raised(
            open_node("mean", "", [value**2, *over]) - mean**2 if is_variance else mean, fence
        )
    sides = split_at(body, ("<", "<=", ">", ">="))
    if len(sides) != 2 or has_mark(body, ","):
        raise atom.token.error("the probability of this event is not read")
    small, large = sides if has_mark(body, ("<", "<=")) else reversed(sides)
    return parser.raised(
        open_node("chance", "", [parser.read(small, fence), parser.read(large, fence)]), fence
    )
