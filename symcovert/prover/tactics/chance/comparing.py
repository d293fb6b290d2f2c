"""Compares means by what they average: one event within another, or a curve and its tangent (Jensen)."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, add, call, has_head, substitute, unchained, walk
from symcovert.language.laws.forms import averaged_in, mean_of
from symcovert.language.laws.stating import needed_by, variables_of
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import chance, logic, order
from symcovert.prover.kernel.core import Context, Inference, Theorem, compared, difference
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.closed_forms.memory import keep
from symcovert.prover.tactics.search.state import form_of, prove, search_of

Parts = list[tuple[Expr, Expr]]


def by_what_is_averaged(context: Context, statement: Expr) -> Theorem:
    require(statement.head in ("<", "<=", ">", ">="), "it is not an inequality")
    parts, laws = _as_one_mean(context, difference(statement))
    inside = chance.supported(Inference(context), laws).context
    for tangent in _tangents(context, parts, laws):
        with suppress(Refused), search_of(context).capped(0.85):
            value = add(*(factor * part for factor, part in (*parts, *tangent)))
            prove(inside, compared(value, statement.head))
            whole = mean_of(value, laws)
            keep(context, chance.linear_mean(context, whole, [*parts, *tangent]))
            return order.arithmetic(
                context, statement, whole, [chance.mean_sign(context, whole, statement.head)]
            )
    raise Refused("what is averaged has no one sign")


def _as_one_mean(context: Context, gap: Expr) -> tuple[Parts, list[Expr]]:
    """Constants and parts, of which it is the mean. Variables with one name and one law are taken as one."""
    parts: Parts = []
    laws: dict[Expr, Expr] = {}
    hole = context.fresh("m", gap)
    for node in dict.fromkeys(part for part in logic.parts_of(gap) if part.head == "Drawn"):
        if averaged_in(unchained(node)[0]) is not None:
            value, own = chance.opened_chain(context, node)
            require(all(laws.setdefault(law.args[0], law) == law for law in own), "a variable has two laws")
            rest, gap = logic.replace(gap, node, hole), logic.replace(gap, node, ZERO)
            factor = slope(rest, hole.value)
            require(
                hole.value not in factor.free and not has_head(factor, ["Drawn"]),
                "it is not linear in its means",
            )
            parts.append((factor, value))
    require(parts and gap.free.isdisjoint(variables_of(laws.values())), "there is no mean")
    return [*parts, (form_of(context, gap).expr, ONE)], list(laws.values())


def _tangents(context: Context, parts: Parts, laws: Sequence[Expr]) -> Iterator[Parts]:
    """Terms of mean 0: none, or a tangent at the mean of an inner part or of its logarithm."""
    yield []
    value, random = add(*(factor * part for factor, part in parts)), variables_of(laws)
    u = context.fresh("u", value, *laws)
    covering = (p for p in dict.fromkeys(walk(value)) if p.kind.gives == "value" and p.free & random)
    for inner in [p for p in covering if logic.replace(value, p, u).free.isdisjoint(random)][:-4:-1]:
        for measure in (inner, call("log", inner)):
            with suppress(Refused):
                mean = form_of(context, mean_of(measure, needed_by(measure, laws))).expr
                require(not has_head(mean, BINDERS), "the mean has no closed form")
                outer = logic.replace(value, inner, u if measure == inner else call("exp", u))
                rate = form_of(context, substitute(slope(outer, u.value), {u.value: mean})).expr
                yield [(-rate, measure), (rate * mean, ONE)]
