"""Whatever a user passes for a formula or for conditions, read into trees."""

import math
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import E, Expr, call, infinite_sign, num
from symcovert.language.limits import check_size
from symcovert.language.parser import parse_item, parse_items, parse_text
from symcovert.language.parts import Parts, settle, unfold
from symcovert.language.statements import RELATIONS, STATEMENTS, conjuncts, is_condition

_NO_PARTS: Parts = {}


class Reading(NamedTuple):
    tree: Expr
    conditions: tuple[Expr, ...] = ()  # what came with it: symbols' assumptions, or a formula's domain


class Link(NamedTuple):
    """Two expressions and their relation. They are read with their claim, so a bad one spoils no other."""

    relation: str
    left: Any
    right: Any


def read(source: Any, parts: Parts = _NO_PARTS) -> Reading:
    """Text, a number, SymPy, a tree, or an object such as a Formula that has a `_reading_` method.

    The names in `parts` stay in the tree, except where a `Subs` acts on their definitions.
    """
    tree, conditions = _read_unsettled(source)
    return Reading(settle(tree, parts), conditions)


def _read_unsettled(source: Any) -> Reading:
    if isinstance(source, Link):
        if source.right is None:
            raise InputError("a derivation needs at least two expressions")
        left, right = (_as_value(_read_unsettled(side)) for side in (source.left, source.right))
        return Reading(call(source.relation, left.tree, right.tree), left.conditions + right.conditions)
    if isinstance(source, Expr):
        return Reading(source)
    if isinstance(source, str):
        if source.strip() in ("True", "False"):
            return read(source.strip() == "True")
        return Reading(parse_item(source))
    if hasattr(type(source), "_reading_"):
        return source._reading_()
    # SymPy is slow to import, and a SymPy object can only exist if it is loaded already.
    if isinstance(source, bool) or (
        "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Basic)
    ):
        from symcovert.language.sympy_bridge import already_decided, assumed_conditions, from_sympy

        if isinstance(source, bool):
            raise already_decided(source)
        return Reading(from_sympy(source), tuple(assumed_conditions(source)))
    if isinstance(source, Fraction | Integral):
        return Reading(check_size(num(source if isinstance(source, Fraction) else int(source))))
    if isinstance(source, Real | Decimal) and math.isfinite(source):
        return Reading(parse_text(str(source)))
    raise InputError(f"expected text or a SymPy expression, but got {source!r}")


def read_value(source: Any, parts: Parts = _NO_PARTS) -> Reading:
    return _as_value(read(source, parts))


def _as_value(reading: Reading) -> Reading:
    if reading.tree.head in STATEMENTS:
        raise InputError(f"expected an expression, but {reading.tree} is a statement")
    return reading


def read_conditions(given: Any, parts: Parts = _NO_PARTS) -> tuple[Expr, ...]:
    """One condition or many. Chains and `and` are split, and `a, b > 0` speaks of both."""
    if given is None:
        return ()
    if isinstance(given, Mapping):
        raise InputError(f'given= takes conditions such as ["x > 0"], not the dict {given!r}')
    sources = given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    found: list[Expr] = []
    for source in sources:
        if isinstance(source, str):
            items = _share_bounds(parse_items(source)) if source.strip() else []
            found += (settle(_refuse_bound_on_e(item), parts) for item in items)
        else:
            tree, assumed = read(source, parts)
            found += [*assumed, tree]
    for condition in found:
        if not is_condition(condition):
            raise InputError(f"{condition} is not a condition: write a relation such as x > 0, or integer(n)")
    split = (part for condition in found for part in conjuncts(condition))
    return tuple(dict.fromkeys(part for part in split if part.free & parts.keys() or not _says_finite(part)))


def _share_bounds(items: tuple[Expr, ...]) -> list[Expr]:
    shared: list[Expr] = []
    for item in reversed(items):
        if item.head == "sym" and shared and shared[0].head in RELATIONS and shared[0].args[0].head == "sym":
            item = shared[0].with_args((item, shared[0].args[1]))
        shared.insert(0, item)
    return shared


def _refuse_bound_on_e(condition: Expr) -> Expr:
    """Whoever writes E > 0 means an energy, and would get a verdict on 2.718 alone."""
    for part in conjuncts(condition):
        if part.head in RELATIONS and E in part.args and any(side.head == "num" for side in part.args):
            raise InputError(f"in {part}, E is Euler's number: give the symbol another name, such as E_s")
    return condition


def _says_finite(condition: Expr) -> bool:
    """Whether it is x < oo or the like, for a plain symbol or number x."""
    if condition.head not in ("<", "<=", ">", ">="):
        return False
    low, high = condition.args if condition.head[0] == "<" else reversed(condition.args)
    if infinite_sign(high) == 1:
        return low.head in ("sym", "num")
    return infinite_sign(low) == -1 and high.head in ("sym", "num")


def read_named_parts(where: Mapping[str, Any] | None) -> tuple[dict[str, Expr], tuple[Expr, ...]]:
    """Definitions by name, and the conditions that came with them."""
    if where is not None and not isinstance(where, Mapping):
        raise InputError(f"where= takes a dict from names to formulas, not {where!r}")
    parts: dict[str, Expr] = {}
    conditions: list[Expr] = []
    for key, source in (where or {}).items():
        name = read(key).tree
        if name.head != "sym":
            raise InputError(f"{key!r} cannot name a part: use a plain symbol")
        parts[name.value], assumed = _as_value(_read_unsettled(source))
        conditions += assumed
    return {name: settle(part, parts) for name, part in parts.items()}, tuple(conditions)


class FullReading(NamedTuple):
    shown: Expr  # as written
    tree: Expr  # with the named parts written out, as they are in the conditions
    parts: dict[str, Expr]
    conditions: tuple[Expr, ...]


def read_in_full(source: Any, given: Any, where: Mapping[str, Any] | None) -> FullReading:
    """A statement or an expression, with its conditions and its named parts."""
    parts, from_parts = read_named_parts(where)
    shown, from_symbols = read(source, parts)
    tree = unfold(shown, parts)
    stated = [unfold(condition, parts) for condition in (*from_symbols, *read_conditions(given, parts))]
    in_play = tree.free.union(*(condition.free for condition in stated))
    inherited = (unfold(condition, parts) for condition in from_parts)
    conditions = read_conditions([*(c for c in inherited if c.free <= in_play), *stated])
    return FullReading(shown, tree, parts, conditions)
