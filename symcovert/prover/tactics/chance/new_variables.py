"""Finds a part of a mean that can become one random variable, and the families that can be averaged out."""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.language.expr import INFINITY, ZERO, Expr, sym, walk
from symcovert.language.laws import distribution_of
from symcovert.language.laws.forms import is_real
from symcovert.language.laws.nodes import is_complex, record_of, single
from symcovert.language.laws.stating import name_of, variables_of
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import variables
from symcovert.prover.kernel.chance import opened_chain, supported
from symcovert.prover.kernel.core import Context, Inference, Theorem
from symcovert.prover.kernel.logic import replace
from symcovert.prover.tactics.search.polynomials import polynomial_in
from symcovert.prover.tactics.search.state import form_of, search_of

_HOLE = sym("_")
_AGGREGATES = ("Sum", "Product", "Largest", "Smallest")


def _parts(context: Context, node: Expr) -> Iterator[tuple[Expr, list[Expr]]]:
    """Each part, outermost first, with the laws of the variables that occur nowhere else."""
    value, laws = opened_chain(context, node)
    whole = Expr("list", (value, *(law.args[1] for law in laws)))
    for part in dict.fromkeys(walk(whole)):
        if part.args and part.kind.gives == "value" and part is not whole and part.free & variables_of(laws):
            alone = part.free - replace(whole, part, _HOLE).free
            if own := [law for law in laws if name_of(law) in alone]:
                yield part, own


def _degree(expr: Expr, names: frozenset[str]) -> int:
    """0, 1 if it is linear in these, or more."""
    degrees = [_degree(arg, names) for arg in expr.args]
    if expr.head in ("add", "neg", "member", "Sum", "sym"):
        return max(degrees, default=expr.value in names)
    if expr.head == "mul":
        return sum(degrees)
    return degrees[0] + 2 * degrees[1] if expr.head == "div" else 2 * any(degrees)


def _linear_ones(modulus: Expr, laws: list[Expr]) -> list[Expr]:
    """As many complex variables as it is linear in."""
    chosen: list[Expr] = []
    for law in reversed(laws):
        if is_complex(law.args[1]) and _degree(modulus.args[0], variables_of([*chosen, law])) == 1:
            chosen.append(law)
    return chosen


def _choices(part: Expr, own: list[Expr]) -> Iterator[list[Expr]]:
    """The variables that might go with a part."""
    moduli = [each for each in walk(part) if each.head == "Abs"]
    if any(is_complex(law.args[1]) for law in own):
        chosen = {
            law: None
            for modulus in moduli
            for law in _linear_ones(modulus, own)
            if name_of(law) in modulus.free
        }
        yield from [list(chosen)] if chosen and part.head in ("Abs", "pow", *_AGGREGATES) else ()
    elif families := [law for law in own if not is_real(law)]:
        yield from [families] if part.head in _AGGREGATES else ()
    elif (
        part.head == "pow"
        and (record := record_of(own[0].args[1]))
        and record.squared
        and own[0].args[0] == part.args[0]
    ):
        yield from [own] if record.support[0] == "0" else ()
    elif part.head == "add" and len(own) > 1:
        yield own


def by_families_of_laws(context: Context, node: Expr) -> Theorem:
    for part, own in _parts(context, node):
        for going in _choices(part, own):
            with suppress(Refused):
                return variables.in_one_family(context, node, part, variables_of(going))
    raise Refused("no part stays in a family")


def _aggregates(context: Context, node: Expr, heads: tuple[str, ...]) -> Iterator[tuple[Expr, list[Expr]]]:
    for part, own in _parts(context, node):
        families = [law for law in own if law.args[1].head == "Copies"]
        if part.head in heads and families:
            yield part, families


def by_extremes(context: Context, node: Expr) -> Theorem:
    """The largest or the smallest of a family, or of several variables, has a density of its own."""
    search, random = search_of(context), variables_of(opened_chain(context, node)[1])
    several = (
        (part, own)
        for part, own in _parts(context, node)
        if part.head in ("Min", "Max") and part.free & random == variables_of(own) and own[1:]
    )
    for part, own in (*_aggregates(context, node, ("Largest", "Smallest")), *several):
        support, key = distribution_of(single(own[0].args[1])), ("distribution", part.head, len(own))
        ranges = [(support.lower, support.upper), (ZERO, INFINITY), (-INFINITY, INFINITY)]
        for lower, upper in dict.fromkeys(ranges[: 1 if part.head in ("Min", "Max") else 3]):
            require(key not in search.notes, "its distribution function is being sought")
            search.notes[key] = True
            try:
                with suppress(Refused), search.capped(0.5):
                    return variables.by_distribution(context, node, part, variables_of(own), lower, upper)
            finally:
                del search.notes[key]
    raise Refused("no extreme has a smooth law")


def by_recorded_moments(context: Context, node: Expr) -> Theorem:
    value, laws = opened_chain(context, node)
    require((record := record_of(laws[-1].args[1])) and record.moments, "no moment is recorded")
    inside = supported(Inference(context), laws).context
    factors = polynomial_in(form_of(inside, value), name_of(laws[-1]))
    require(factors and not any(factors[:-1]), "it is not one power")
    return variables.recorded_moment(context, node, factors[-1].expr, len(factors) - 1)


def by_moments(context: Context, node: Expr) -> Theorem:
    value, laws = opened_chain(context, node)
    for part, own in _aggregates(context, node, ("Sum", "Product")):
        with suppress(Refused):
            inside = supported(Inference(context), [law for law in laws if law not in own]).context
            factors = polynomial_in(form_of(inside, replace(value, part, _HOLE)), _HOLE.value)
            return variables.over_copies(context, node, part, variables_of(own), [f.expr for f in factors])
    raise Refused("it is no moment of a sum or a product")
