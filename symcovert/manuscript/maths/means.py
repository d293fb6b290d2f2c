"""Reads means, variances and probabilities. The laws behind them are looked up later."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import Expr, call, sym
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.events import read_event
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.names import is_hypothesis, script_label, stem_name
from symcovert.manuscript.maths.notation import open_node
from symcovert.manuscript.maths.words import bracket_after
from symcovert.manuscript.tex.sources import Unreadable

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


def mean_of(
    body: Expr, form: str = "Expectation", over: Expr | None = None, givens: Expr | None = None
) -> Expr:
    return open_node("mean", form, [body, over or call("list"), givens or call("list")])


def read_mean(parser: Parser, atom: Atom) -> Expr | None:
    if atom.text == r"\langle" and atom.kind == "fence" and parser.notation.in_manuscript:
        is_product = has_mark(atom.args[0], (",", *tex.CONDITIONING)) or has_mark(atom.args[0], ("\\|",))
        return None if is_product else parser.raised(mean_of(parser.read(atom.args[0], atom)), _bare(atom))
    if not (form := _form(parser, atom)):
        return None
    if not parser.notation.in_manuscript:
        kind = "probability" if form == "Probability" else "mean"
        raise atom.token.error(f"the distribution behind this {kind} is not known")
    if not bracket_after(parser):
        return parser.raised(mean_of(parser.factor(), form), _bare(atom))
    start, fence = parser.index, parser.pop()
    try:
        value = _within(parser, atom, fence, form)
    except Unreadable:
        if form != "Probability":
            raise
        parser.index = start  # the probability of an event in words or sets is a function like any other
        return None
    outside = parser.raised(parser.raised(value, _bare(atom)), _bare(fence))
    if form != "Expectation" or not fence.sups or fence.text != "(" or len(value.args[0].args) < 2:
        return outside
    inside = value.with_args((parser.raised(value.args[0], _bare(fence)), *value.args[1:]))
    return open_node("either", "a power after the bracket of a mean", [inside, outside])


def _bare(atom: Atom) -> Atom:
    return replace(atom, sub=None)


def _form(parser: Parser, atom: Atom) -> str:
    fence, word = bracket_after(parser), atom.text.lstrip("\\")
    if atom.accents or any(not spelling(script).isdigit() for script in atom.sups):
        return ""
    if fence is None:
        follows = (after := parser.peek()) and (after.kind == "letter" or after.text == r"\lvert")
        return "Expectation" if follows and word == "E" and atom.font == "bb" else ""
    body = fence.args[0]
    if word in ("Pr", "Prob") or (word in ("P", "p") and (atom.font == "bb" or _has_relation(body))):
        return "Probability"
    if word.lower() in ("var", "cov"):
        return "Variance" if word.lower() == "var" else "Covariance"
    is_plain = not atom.font and (
        stem_name(atom) in parser.notation.values or spelling(atom.sub or []).isdigit()
    )
    is_marked = bool(atom.font) or fence.text != "("
    has_capital = any(part.is_name and part.text.isupper() for part in body)
    if word == "E" and (atom.font in ("bb", "bold", "cal") or not atom.sub or not is_plain):
        is_integral = atom.font == "rm" and fence.text == "(" and atom.sub  # as in E_1 and E_i
        return "Expectation" if (is_marked and not is_integral) or (has_capital and not atom.sub) else ""
    return (
        "Variance"
        if word == "V"
        and (atom.font == "bb" or ((is_marked or not is_plain) and has_capital and not atom.sub))
        else ""
    )


def _has_relation(atoms: list[Atom]) -> bool:
    inner = (part for atom in atoms if atom.text in ("(", r"\{") for part in atom.args[:1])
    return any(has_mark(part, tex.RELATIONS) for part in (atoms, *inner))


def _within(parser: Parser, atom: Atom, fence: Atom, form: str) -> Expr:
    body, *rest = split_at(fence.args[0], tex.CONDITIONING)
    over: list[Expr] = []
    givens = [_given(parser, part, fence) for each in rest for part in split_at(each, ",")]
    for part in split_at(atom.sub, ",") if atom.sub else []:
        label = f"H_{spelling(part)}" if spelling(part).isdigit() else script_label(part)
        name = stem_name(part[0]) if len(part) == 1 and part[0].is_name else label
        (givens if is_hypothesis(name) or form == "Probability" else over).append(sym(name))
    around = call("list", *over), call("list", *givens)
    if form == "Probability":
        return mean_of(read_event(parser, body, fence), form, *around)
    if form != "Covariance":
        return mean_of(parser.read(body, fence), form, *around)
    pair = [parser.read(part, fence) for part in split_at(body, ",")]
    if len(pair) != 2:
        raise fence.token.error("a covariance is read only of two scalars")
    first, second = (value - mean_of(value, "Expectation", *around) for value in pair)
    return mean_of(first * second, "Expectation", *around)


def _given(parser: Parser, atoms: list[Atom], fence: Atom) -> Expr:
    """A condition, or the name of a hypothesis or of a variable that is held fixed."""
    if _has_relation(atoms):
        return read_event(parser, atoms, fence)
    if not atoms:
        raise fence.token.error("a condition is missing")
    return sym(stem_name(atoms[0]) if len(atoms) == 1 and atoms[0].is_name else f"case_{script_label(atoms)}")
