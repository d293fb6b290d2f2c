"""Reads the functions that are written as words, such as log and sin, with or without brackets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import E, Expr, call, mul
from symcovert.language.parser import build_call
from symcovert.manuscript.maths import functions
from symcovert.manuscript.maths.atoms import THIN, Atom, spelling
from symcovert.manuscript.maths.fences import CLOSER_OF, split_at
from symcovert.manuscript.maths.functions import is_function_word
from symcovert.manuscript.maths.notation import open_node

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser

_BRACKETS = ("(", "[", r"\{")


def bracket_after(parser: Parser) -> Atom | None:
    atom = parser.peek()
    return atom if atom and atom.kind == "fence" and atom.text in _BRACKETS else None


def bracketed_arguments(parser: Parser, separators: tuple[str, ...] = (",",)) -> list[Expr]:
    fence = parser.pop()
    if fence.closer != CLOSER_OF[fence.text]:
        raise fence.token.error(f"this {fence.text} is closed by {fence.closer}")
    return [parser.read(part, fence) for part in split_at(fence.args[0], separators)]


def read_word_call(parser: Parser, atom: Atom) -> Expr:
    word = atom.text.lstrip("\\")
    inverse = [spelling(script) for script in atom.sups] == ["-1"]
    if inverse and word not in functions.INVERSES:
        raise atom.token.error(f"{word}^{{-1}} may be an inverse or a reciprocal")
    if atom.sub is not None and word != "log":
        raise atom.token.error(
            f"{word} over a variable is not read" if word in ("min", "max") else f"{word} takes no subscript"
        )
    if any(script[0].text == "(" for script in atom.sups):
        raise atom.token.error(f"a superscript in brackets on {word} may be a derivative")

    def build(args: list[Expr]) -> Expr:
        if word in functions.LOGARITHMS and len(args) != 1:
            raise atom.token.error(f"{word} takes one argument")
        if inverse:
            return build_call(functions.INVERSES[word], args)
        if word in ("min", "max") and len(args) < 2:
            raise atom.token.error(f"{word} over a set is not read")
        value = (
            _logarithm(parser, atom, args[0]) if word in ("log", "lg") else functions.apply_word(word, args)
        )
        return parser.raised(value, replace(atom, sub=None))

    if not (fence := bracket_after(parser)):
        return _bare_argument(parser, atom, build)
    args = bracketed_arguments(parser)
    outside = parser.raised(build(args), fence)
    if word in functions.LOGARITHMS and fence.sups:
        inside = build([parser.raised(args[0], fence)])
        return parser.either(fence, "a power after a logarithm's bracket", "add brackets", inside, outside)
    return outside


def _logarithm(parser: Parser, atom: Atom, argument: Expr) -> Expr:
    if atom.sub is not None:
        base = parser.read(atom.sub, atom)
        return call("log", argument) if base == E else call("logb", argument, base)
    natural, binary, decimal = call("log", argument), call("logb", argument, 2), call("logb", argument, 10)
    if atom.text.endswith("lg"):
        return parser.either(atom, "the base of lg", r"write \log_2 or \log_{10}", decimal, binary)
    return (
        open_node("either", "the base of log", [natural, binary, decimal])
        if parser.notation.in_manuscript
        else natural
    )


def _bare_argument(parser: Parser, atom: Atom, build: Callable[[list[Expr]], Expr]) -> Expr:
    r"""As in `\ln 2` and `\cos 2\pi f t`. A function, a bracket after a number, or a typed space ends it."""
    factors = [parser.factor()]
    while (following := parser.peek()) and following.gap < THIN and _continues_argument(following, factors):
        factors.append(parser.factor())
    advice = f"put the argument of {atom.token.text} in brackets"
    whole, first = build([mul(*factors)]), mul(build(factors[:1]), *factors[1:])
    after = parser.peek(1)
    if after and after.kind != "fence" and not is_function_word(after) and (slash := parser.take("/")):
        divisor = parser.factor()
        if (rest := parser.peek()) and rest.kind != "mark":
            raise slash.token.error(f"a product after / is ambiguous: {advice}")
        readings = build([mul(*factors) / divisor]), first / divisor
        return parser.either(slash, "a slash after an argument with no brackets", advice, *readings)
    plain = all(factor.head in ("num", "sym", "const") for factor in factors)
    if len(factors) == 1 or (plain and atom.text.lstrip("\\") in functions.TRIGONOMETRIC):
        return whole
    return parser.either(atom, "an argument with no brackets", advice, first, whole)


def _continues_argument(atom: Atom, factors: list[Expr]) -> bool:
    if atom.kind == "fence" or atom.mark in (r"\frac", r"\sqrt"):
        return factors[-1].head != "num" or atom.mark == r"\sqrt"
    return atom.is_name and not is_function_word(atom) and not (atom.text == "e" and atom.sups)
