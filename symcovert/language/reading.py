"""Whatever a user passes for a formula or for conditions, read into trees."""

import math
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, E, Expr, infinite_sign, num, rewrite
from symcovert.language.limits import check_size
from symcovert.language.parser import parse_items, parse_text
from symcovert.language.statements import RELATIONS, SHAPES, STATEMENTS, conjuncts, is_condition
from symcovert.language.tokens import tokenize


class Reading(NamedTuple):
    tree: Expr
    conditions: tuple[Expr, ...] = ()  # what came with it: symbols' assumptions, or a formula's domain


def read(source: Any) -> Reading:
    """Text, a number, SymPy, a tree, or an object such as a Formula that has a `_reading_` method."""
    if isinstance(source, Expr):
        return Reading(source)
    if isinstance(source, str):
        if source.strip() in ("True", "False"):
            return read(source.strip() == "True")
        return Reading(parse_text(source))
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


def read_value(source: Any) -> Reading:
    reading = read(source)
    if reading.tree.head in STATEMENTS:
        raise InputError(f"expected an expression, but {reading.tree} is a statement")
    return reading


def read_conditions(given: Any) -> tuple[Expr, ...]:
    """One condition or many. Chains and `and` are split, and `a, b > 0` speaks of both."""
    if given is None:
        return ()
    if isinstance(given, Mapping):
        raise InputError(f'given= takes conditions such as ["x > 0"], not the dict {given!r}')
    sources = given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    found: list[Expr] = []
    for source in sources:
        if isinstance(source, str):
            found += map(_refuse_bound_on_e, _share_bounds(parse_items(source))) if source.strip() else []
        else:
            tree, assumed = read(source)
            found += [*assumed, tree]
    for condition in found:
        if not is_condition(condition):
            raise InputError(f"{condition} is not a condition: write a relation such as x > 0, or integer(n)")
    parts = (part for condition in found for part in conjuncts(condition))
    return tuple(dict.fromkeys(part for part in parts if not _says_finite(part)))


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
        parts[name.value], assumed = read_value(source)
        conditions += assumed
    return parts, tuple(conditions)


def refuse_subs_on_parts(where: Mapping[str, Any] | None, *sources: Any) -> None:
    """Subs acts as the text is read, so it would miss the symbols within a named part."""
    names = {read(key).tree.value for key in where or ()}
    for text in (*sources, *(where or {}).values()) if names else ():
        if isinstance(text, list | tuple):
            refuse_subs_on_parts(dict.fromkeys(names), *text)
        elif isinstance(text, str) and "Subs" in text and (hidden := names & _under_subs(text)):
            raise InputError(f"Subs does not reach into the named part {min(hidden)}: write the part out")


def _under_subs(text: str) -> set[str]:
    """The words in the first argument of each Subs. One around a Derivative only moves its point."""
    words, found = [token.text for token in tokenize(text)], set()
    for start in (
        i for i, word in enumerate(words) if word == "Subs" and words[i + 2 : i + 3] != ["Derivative"]
    ):
        depth = 0
        for word in words[start + 1 :]:
            depth += (word == "(") - (word == ")")
            if depth == 0 or (depth == 1 and word == ","):
                break
            found.add(word)
    return found


def unfold(tree: Expr, parts: Mapping[str, Expr]) -> Expr:
    """Write out named parts. A binder around a name binds the symbols of its definition too."""
    for _ in range(len(parts) + 1):
        if tree.free.isdisjoint(parts):
            return tree
        tree = check_size(rewrite(tree, lambda node: _unfold_node(node, parts)))
    raise InputError(f"the definitions of {', '.join(sorted(tree.free & parts.keys()))} refer to themselves")


def _unfold_node(node: Expr, parts: Mapping[str, Expr]) -> Expr:
    slot = 2 if node.head == "Asymptotic" else 1
    if node.head in _TAKES_VARIABLE and node.args[slot].head != "sym":
        raise InputError(f"the variable of {node.head} is also the name of a part")
    return parts.get(node.value, node) if node.head == "sym" else node


_TAKES_VARIABLE = BINDERS | SHAPES | {"MaxAt", "MinAt", "Asymptotic"}
