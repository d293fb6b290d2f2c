r"""Reads what is evaluated at a point or between two, as in F(x)\big|_a^b and [F(x)]_a^b."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symcovert.language.expr import ZERO, Expr, infinite_sign, sym, walk
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.binders import at_point, binder, read_variable
from symcovert.manuscript.maths.fences import split_at

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser

_MOST_VARIABLES = 3


def evaluated(parser: Parser, body: Expr, bar: Atom) -> Expr:
    """`bar` is the atom that carries the ends."""
    if len(bar.sups) > 1:
        raise bar.token.error("an evaluation has one upper end")
    scripts = [split_at(script, ("=", r"\to")) for script in (bar.sub or [], *bar.sups)]
    named = [read_variable(parser, script[0], bar) for script in scripts if len(script) == 2]
    if any(len(script) > 2 for script in scripts) or not (named or bar.sups):
        raise bar.token.error("write the point of an evaluation as |_{x = a}")
    ends = [parser.read(script[-1], bar) for script in scripts]
    readings = []
    for variable in named[:1] or _likely_variables(parser, body, ends, bar):
        values = [_at_end(parser, body, variable, end, is_range=bool(bar.sups)) for end in ends]
        readings.append(values[1] - values[0] if bar.sups else values[0])
    return parser.either(bar, "the variable of an evaluation", "write its lower end as x = a", *readings)


def _likely_variables(parser: Parser, body: Expr, ends: list[Expr], bar: Atom) -> list[Expr]:
    integrated = [name for name in parser.notation.variables if name in body.free]
    names = integrated or sorted(body.free.difference(*(end.free for end in ends))) or sorted(body.free)
    if not 0 < len(names) <= _MOST_VARIABLES:
        raise bar.token.error("the variable of this evaluation is not known: write its lower end as x = a")
    return list(map(sym, names))


def _at_end(parser: Parser, body: Expr, variable: Expr, end: Expr, is_range: bool) -> Expr:
    """An antiderivative such as x log(x) has only a limit at 0."""
    is_singular = any(
        node.head in ("log", "logb", "div") and variable.free & node.args[node.head == "div"].free
        for node in walk(body)
    )
    if infinite_sign(end) or (is_range and end == ZERO and is_singular):
        return binder(parser, "Limit", body, variable, end)
    return at_point(parser, body, variable, end)
