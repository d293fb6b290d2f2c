"""Finds a closed form, and proves it."""

from collections.abc import Mapping
from copy import copy
from functools import partial
from typing import Any

from symcovert.checking.api import check, time_limit
from symcovert.checking.errands import run_in_worker
from symcovert.checking.result import Result
from symcovert.language.claims import Claim
from symcovert.language.errors import InputError, NoClosedForm
from symcovert.language.expr import BINDERS, Expr, call, has_head, sym
from symcovert.language.internals import Written, internals
from symcovert.language.parts import unfold
from symcovert.language.reading import is_sympy
from symcovert.language.shortening import Shortener
from symcovert.quantities.claim_sets import ClaimSet
from symcovert.quantities.formula import Formula, Grounded


class Derived(Grounded):
    """A closed form. Its `definition` is what it was derived from, and `proof` shows them equal."""

    proof: Result


def derive(
    expr: Any,
    given: Any = (),
    *,
    where: Mapping[str, Any] | None = None,
    name: str = "f",
    notation: str | Mapping[str, str] | None = None,
    timeout: float = 10,
) -> Derived:
    """The closed form of an integral, sum, limit, probability, mean or optimum, as a Formula with a `proof`.

    It raises NoClosedForm if none is proved. `timeout` is in seconds, for the search and for each proof.
    The other options are those of Formula. Of SymPy, the formula's `expr` is in the same symbols.
    """
    seconds = time_limit(timeout)
    asked = Formula(name, expr, given, where=where, notation=notation)
    held = internals(asked)
    if pieces := list(filter(is_sympy, [expr, *(where or {}).values()])):
        from symcovert.language.sympy.reading import refuse_rounded_floats
        from symcovert.language.sympy.symbols import free_symbols, symbol_name

        for piece in pieces:
            refuse_rounded_floats(piece)
    if not has_head(held.tree, BINDERS):
        raise InputError(
            f"{held.brief(held.shown)} holds no integral, sum, limit, probability, mean or optimum"
        )
    if (proof := _proved_form(held, held.conditions, seconds)) is None:
        raise NoClosedForm(_why_not(held, seconds))
    stated = (*held.conditions, *held.laws)
    options: dict[str, Any] = {"where": held.parts, "notation": notation, "arguments": asked.arguments}
    closed = internals(proof).claimed.shown.args[1]
    formula = Derived(name, closed, stated, definition=held.shown, **options)
    formula.proof = proof
    claim = copy(internals(proof).claim)
    internals(formula).evidence = ClaimSet([claim])
    if pieces:
        internals(formula).symbols = {symbol_name(s): s for piece in pieces for s in free_symbols(piece)}
    return formula


def _proved_form(held: Written, conditions: tuple[Expr, ...], seconds: float) -> Result | None:
    from symcovert.checking.closed_forms import guesses

    # A part that holds a bound variable or a binder has no place in a closed form.
    parts = {name: unfold(part, held.parts) for name, part in held.parts.items()}
    usable = (
        name for name, part in parts.items() if part.free <= held.tree.free and not has_head(part, BINDERS)
    )
    in_names = Shortener(held.parts, usable)
    for guess in run_in_worker(partial(guesses, held.tree, conditions, seconds), seconds) or ():
        closed = in_names(guess) if held.parts else guess
        claim = Claim(
            "closed-form", call("==", held.shown, closed), (*conditions, *held.laws), where=held.parts
        )
        internals(claim).wants_repairs = False
        if (result := check(claim, timeout=seconds)).verdict == "proved":
            return result
    return None


def _why_not(held: Written, seconds: float) -> str:
    """The commonest cause is a symbol whose sign was not stated."""
    opening = f"no closed form of {held.brief(held.shown)} was found and proved"
    bounded = {name for condition in held.conditions for name in condition.free}
    signs = tuple(call(">", sym(name), 0) for name in sorted(held.tree.free - bounded))
    if signs and (proof := _proved_form(held, (*held.conditions, *signs), seconds)) is not None:
        closed = internals(proof).claimed.shown.args[1]
        return f"{opening} as it is stated. Given {', '.join(map(str, signs))}, it is {closed}"
    return f"{opening}. It may have none, or may need more conditions or a longer timeout"
