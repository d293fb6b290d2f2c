"""Whatever a user passes for a formula or for conditions, read into trees."""

import math
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import E, Expr, call, infinite_sign, num, sym, walk
from symcovert.language.internals import Written
from symcovert.language.laws.nodes import single
from symcovert.language.laws.stating import (
    brought_by,
    check_uses,
    conditions_of,
    in_order,
    is_news,
    laws_within,
    variables_of,
    with_laws,
)
from symcovert.language.parser import parse_item, parse_items, parse_text, stated_law
from symcovert.language.parts import Parts, settle, unfold
from symcovert.language.size_limits import check_size
from symcovert.language.statements import RELATIONS, STATEMENTS, conjuncts, is_condition
from symcovert.language.tokens import plain_name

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


def is_sympy(source: Any) -> bool:
    # SymPy is slow to import, and a SymPy object can only exist if it is loaded already.
    return "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Basic)


def _read_unsettled(source: Any, known: tuple[Expr, ...] = ()) -> Reading:
    if isinstance(source, Link):
        if source.right is None:
            raise InputError("a derivation needs at least two expressions")
        left, right = (_as_value(_read_unsettled(side, known)) for side in (source.left, source.right))
        return Reading(call(source.relation, left.tree, right.tree), left.conditions + right.conditions)
    if isinstance(source, Expr):
        return Reading(source)
    if isinstance(source, str):
        if source.strip() in ("True", "False"):
            return read(source.strip() == "True")
        return Reading(tree := parse_item(source), tuple(brought_by(tree)))
    if hasattr(type(source), "_reading_"):
        return source._reading_()
    if isinstance(source, bool) or is_sympy(source):
        from symcovert.language.sympy.reading import already_decided, from_sympy
        from symcovert.language.sympy.symbols import assumed_conditions

        if isinstance(source, bool):
            raise already_decided(source)
        return Reading(tree := from_sympy(source, known), (*assumed_conditions(source), *brought_by(tree)))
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
    found = [settle(item, parts) for item in _read_given(given)]
    for condition in found:
        if not is_condition(condition):
            raise InputError(f"{condition} is not a condition: write a relation such as x > 0, or integer(n)")
    split = (part for condition in found for part in conjuncts(condition))
    return tuple(dict.fromkeys(part for part in split if part.free & parts.keys() or not _says_finite(part)))


def _read_given(given: Any) -> list[Expr]:
    """Conditions and laws, in which each `Subs` still waits."""
    found: list[Expr] = []
    for source in _listed(given):
        if isinstance(source, str):
            items = _share_bounds(parse_items(source)) if source.strip() else []
            found += (part for item in items for part in (*brought_by(item), _refuse_bound_on_e(item)))
        else:
            tree, assumed = _read_unsettled(source)
            found += [*assumed, tree]
    return found


def split_laws(given: Any) -> tuple[list[Expr], tuple[Expr, ...]]:
    """The conditions, for `read_conditions`, and the laws."""
    items = [part for item in _read_given(given) for part in conjuncts(item)]
    return [item for item in items if item.head != "~"], tuple(item for item in items if item.head == "~")


def _listed(given: Any) -> list[Any]:
    if isinstance(given, Mapping):
        raise InputError(f'given= takes conditions such as ["x > 0"], not the dict {given!r}')
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [] if given is None else [given]


def _share_bounds(items: tuple[Expr, ...]) -> list[Expr]:
    shared: list[Expr] = []
    for item in reversed(items):
        if item.head == "sym" and shared and shared[0].head in RELATIONS and shared[0].args[0].head == "sym":
            item = shared[0].with_args((item, shared[0].args[1]))
        elif item.head in ("sym", "member") and shared and shared[0].head == "~":
            item = stated_law(item, single(shared[0].args[1]))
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
    parts, conditions = _read_unsettled_parts(where)
    return {name: settle(part, parts) for name, part in parts.items()}, conditions


def _read_unsettled_parts(where: Mapping[str, Any] | None) -> tuple[dict[str, Expr], tuple[Expr, ...]]:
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
    return parts, tuple(conditions)


def read_to_compute(source: Any, given: Any = ()) -> Reading:
    """An expression in which each probability and mean carries its laws, with all its conditions."""
    plain, laws = split_laws(given)
    unsettled, own = _as_value(_read_unsettled(source))
    laws = in_order(laws)
    random = variables_of(laws)
    tree, *stated = (settle(with_laws(each, laws, {}), {}) for each in (unsettled, *plain))
    for each in (tree, *stated):
        check_uses(each, random)
    brought = (condition for law in laws for condition in conditions_of(law, random))
    return Reading(tree, read_conditions([*(c for c in own if c.free.isdisjoint(random)), *stated, *brought]))


def read_beside(source: Any, laws: tuple[Expr, ...], parts: Parts) -> Expr:
    """One more tree under laws and named parts that have been read, with those parts written out."""
    tree = unfold(with_laws(_read_unsettled(source).tree, laws, parts), parts)
    check_uses(tree, variables_of(laws))
    return tree


def read_in_full(source: Any, given: Any, where: Mapping[str, Any] | None, *, exact: bool) -> Written:
    """A statement or an expression, with its conditions and its named parts.

    What must be `exact` may hold no float that SymPy has rounded.
    """
    given = _listed(given)
    plain, laws = split_laws(given)
    raw, from_parts = _read_unsettled_parts(where)
    laws = in_order(laws, raw)
    random = variables_of(laws)
    if named := sorted(random & raw.keys()):
        raise InputError(f"{named[0]} has a law, so it cannot also name a part")
    raw = {name: with_laws(part, laws, raw) for name, part in raw.items()}
    parts = {name: settle(part, raw) for name, part in raw.items()}
    written = read_conditions([with_laws(condition, laws, parts) for condition in plain], parts)
    unsettled, from_symbols = _read_unsettled(source, tuple(c for c in written if c.free.isdisjoint(parts)))
    shown = settle(with_laws(unsettled, laws, parts), parts)
    tree, laws = unfold(shown, parts), tuple(unfold(law, parts) for law in laws)
    own, written = (tuple(unfold(each, parts) for each in group) for group in (from_symbols, written))
    for each in (tree, *written):
        check_uses(each, random)
    stated = [*(c for c in own if c.free.isdisjoint(random)), *written]
    stated += [c for law in laws for c in conditions_of(law, random) if is_news(c, stated)]
    in_play = tree.free.union(*(condition.free for condition in stated))
    inherited = (unfold(condition, parts) for condition in from_parts)
    conditions = read_conditions([*(c for c in inherited if c.free <= in_play), *stated])
    pieces = [source.left, source.right] if isinstance(source, Link) else [source]
    _refuse_what_sympy_loses([*pieces, *(where or {}).values()], given, exact)
    if not isinstance(source, Expr):
        _refuse_double_meanings([tree, *conditions])
    if not isinstance(source, str):  # SymPy and formulas bring their laws within them
        laws += laws_within(Expr("list", (tree, *conditions)), random)
    return Written(shown, tree, parts, conditions, laws)


def _refuse_what_sympy_loses(pieces: list[Any], given: list[Any], exact: bool) -> None:
    """A condition speaks of symbols by name, as it does in text, so each is checked on its own."""
    pieces, given = list(filter(is_sympy, pieces)), list(filter(is_sympy, given))
    if pieces or given:
        from symcovert.language.sympy.reading import refuse_rounded_floats
        from symcovert.language.sympy.symbols import refuse_what_names_lose

        for group in (pieces, *([condition] for condition in given)):
            refuse_what_names_lose(group)
        for expr in (*pieces, *given) if exact else ():
            refuse_rounded_floats(expr)


def by_argument(
    arguments: tuple[str, ...], ordered: tuple[Any, ...], named: Mapping[str, Any], known: frozenset[str]
) -> dict[str, Any]:
    """What a call passes, by name. It must pass all the `arguments`, and may pass the others in `known`."""
    takes = f"the arguments are ({', '.join(arguments)})"
    if len(ordered) > len(arguments):
        raise InputError(f"{len(ordered)} values were given, but {takes}")
    given = dict(zip(arguments, ordered, strict=False))
    for typed, value in named.items():
        name = typed if typed in known else plain_name(typed).removesuffix("_")  # lambda_
        if name not in known or name in given:
            raise InputError(f"{typed} is {'given twice' if name in given else 'not an argument'}: {takes}")
        given[name] = value
    if missing := [name for name in arguments if name not in given]:
        raise InputError(f"no value for {', '.join(missing)}: {takes}")
    return given


def misread_names(tree: Expr) -> dict[str, Expr]:
    """Symbols that text cannot name, such as SymPy's Symbol("E"), each with what text makes of its name."""
    found = {}
    for name in sorted({node.value for node in walk(tree) if node.head == "sym"}):
        with suppress(InputError):
            if (in_text := parse_text(name)) != sym(name):
                found[name] = in_text
    return found


def _refuse_double_meanings(trees: list[Expr]) -> None:
    whole = call("list", *trees)
    for name, in_text in misread_names(whole).items():
        if infinite_sign(in_text) or in_text in walk(whole):
            raise InputError(f"{name} names a symbol, but also has its usual meaning here: rename the symbol")
