"""Brings a probability or a mean to a closed form, or as near to one as it can."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import permutations

from symcovert.language.cases import turns_of
from symcovert.language.expr import BINDERS, ONE, Expr, call, has_head, size_of, unchained, walk
from symcovert.language.laws import distribution_of
from symcovert.language.laws.forms import averaged_in, is_real
from symcovert.language.laws.nodes import record_of
from symcovert.language.laws.stating import name_of, needed_by, variables_of
from symcovert.prover.algebra.forms import Form, Refused, build, expand, require, total
from symcovert.prover.kernel import chance, variables
from symcovert.prover.kernel.core import Context, Inference, Theorem, compared
from symcovert.prover.kernel.order import signs_of
from symcovert.prover.tactics.cases.deciding import Open, first_proved
from symcovert.prover.tactics.cases.values import in_cases
from symcovert.prover.tactics.chance import new_variables
from symcovert.prover.tactics.search.state import form_of, holds, search_of

_MAX_ORDERS = 4
_MAX_VARIABLES = 6
_MAX_TERMS = 24


@in_cases
def evaluate_mean(context: Context, node: Expr) -> Theorem:
    form, laws = unchained(node)
    if averaged_in(form) is None:
        return chance.as_plain_means(context, node)
    for inner in (
        part for part in walk(form) if part.head == "Drawn" and part.free.isdisjoint(variables_of(laws))
    ):
        with suppress(Refused):  # once, and not again at each point of the support
            form_of(context, inner)
    for method in _FOR_REAL_VARIABLES if all(map(is_real, laws)) else _FOR_OTHERS:
        with suppress(Refused):
            theorem = method(context, node)
            require(
                not has_head(form_of(context, theorem.statement.args[1]).expr, ["Drawn"]), "a mean is left"
            )
            return theorem
    raise Refused("no method works it out")


def _keep_off_boundaries(context: Context, laws: Sequence[Expr]) -> None:
    """Closed forms seldom cover a law whose parameter is at the end of its range, so that is a case apart."""
    for law in (
        law.args[1] for law in laws if record_of(law.args[1]) and law.args[1].value[0] != "Bernoulli"
    ):
        for condition in distribution_of(law).conditions:
            plain = condition.head in ("<=", ">=") and condition.args[0].head == "sym"
            if plain and condition.free.isdisjoint(variables_of(laws)) and holds(context, condition):
                tie = call("==", *condition.args)
                if not holds(context, call("integer", tie.args[0])) and not first_proved(
                    context, call("!=", *tie.args), tie
                ):
                    raise Open(tie)


def _with_fewer_variables(context: Context, node: Expr) -> Theorem:
    value, laws = chance.opened_chain(context, node)
    require(needed_by(value, laws) != laws, "each variable is needed")
    return chance.linear_mean(context, node, [(ONE, value)])


def _as_a_sum(context: Context, node: Expr) -> Theorem:
    value, _ = chance.opened_chain(context, node)
    require(value.head == "add", "it is not a sum")
    return chance.linear_mean(context, node, [(ONE, term) for term in value.args])


def _term_by_term(context: Context, node: Expr) -> Theorem:
    """Terms need fewer variables than their sum, and are likelier to have one sign."""
    value, laws = chance.opened_chain(context, node)
    random = variables_of(laws)
    if any(turn.free & random for turn in turns_of(value)):
        return _as_a_sum(context, node)
    groups: dict[Form, list[Form]] = {}
    for term in expand(form_of(chance.supported(Inference(context), laws).context, value)):
        moving = term.exponent if term.exponent and term.exponent.free & random else None
        shape = build(1, {base: power for base, power in term.powers if base.free & random}, moving)
        groups.setdefault(shape, []).append(term / shape)
    denominators = any(base.terms and power < 0 for shape in groups for base, power in shape.powers)
    require(len(groups) <= _MAX_TERMS and not denominators, "its terms are no simpler")
    require(len(groups) != 1 or not random <= next(iter(groups)).free | _parents(laws), "it is one term")
    return chance.linear_mean(
        context, node, [(total(sizes).expr, shape.expr) for shape, sizes in groups.items()]
    )


def _parents(laws: Sequence[Expr]) -> frozenset[str]:
    return frozenset().union(*(law.args[1].free for law in laws))


def _awkwardness(value: Expr, law: Expr) -> float:
    """Low for a variable that is best averaged over first: its tail is plain, and it is easy to solve for."""
    name, record = name_of(law), record_of(law.args[1])
    tail = {"Exponential": 0, "Rayleigh": 1, "Uniform": 3}.get(record.name, 4) if record else 5
    uses = sum(part.head == "sym" and part.value == name for part in walk(value))
    below = any(part.head == "div" and name in part.args[1].free for part in walk(value))
    return tail + 4 * bool(record and record.is_discrete) + below + uses / 2


def _orders(value: Expr, laws: Sequence[Expr]) -> list[tuple[int, ...]]:
    """The likeliest first. Each starts with the outermost variable."""
    require(len(laws) <= _MAX_VARIABLES, "there are too many variables")
    costs = [_awkwardness(value, law) for law in laws]
    met = [part.value for part in walk(value) if part.head == "sym"]
    allowed = (
        order
        for order in permutations(range(len(laws)))
        if all(
            laws[at].args[1].free.isdisjoint(variables_of(laws[i] for i in order[place:]))
            for place, at in enumerate(order)
        )
    )

    parts = sorted(walk(value), key=size_of)

    def distance(one: int, others: Sequence[int]) -> int:
        """The size of the smallest part that joins a variable to one of the others."""
        names = variables_of(laws[at] for at in others)
        return next(
            (size_of(p) for p in parts if name_of(laws[one]) in p.free and names & p.free),
            len(parts) * bool(others),
        )

    def rank(order: tuple[int, ...]) -> list[tuple[float, ...]]:
        turns = order[::-1]
        return [
            (distance(at, turns[:place]), costs[at], (*met, name_of(laws[at])).index(name_of(laws[at])))
            for place, at in enumerate(turns)
        ]

    ranked = sorted(allowed, key=rank)
    # After the best, another innermost variable is likelier to help than another order of the rest.
    return sorted(ranked, key=lambda order: order != next(o for o in ranked if o[-1] == order[-1]))[
        :_MAX_ORDERS
    ]


def _in_the_best_order(context: Context, node: Expr) -> Theorem:
    value, laws = chance.opened_chain(context, node)
    _keep_off_boundaries(context, laws)
    search, inside = search_of(context), chance.supported(Inference(context), laws).context
    known = signs_of(value, {}) >= {-1, 1} and first_proved(
        inside, compared(value, ">="), compared(value, "<=")
    )
    plans = [(order, False) for order in _orders(value, laws)]
    found: list[tuple[int, Theorem]] = []
    if len(laws) > 1 and not any(turn.free & variables_of(laws) for turn in turns_of(value)):
        plans.insert(1, (plans[0][0], True))
    for left, (order, ratio) in zip(range(len(plans), 0, -1), plans, strict=True):
        with suppress(Refused), search.capped(0.2 if found else 0.9 if left == 1 else 0.4):
            search.hopeless.clear()
            theorem = chance.iterated(context, node, order, known.head if known else "", ratio)
            result = form_of(context, theorem.statement.args[1]).expr
            if not has_head(result, BINDERS):
                return theorem
            found.append((size_of(result), theorem))
    require(found, "no order gives a value")
    return min(found, key=lambda pair: pair[0])[1]


_FIRST = (_with_fewer_variables, new_variables.by_families_of_laws)
_FOR_REAL_VARIABLES = (
    *_FIRST,
    _term_by_term,
    new_variables.by_recorded_moments,
    new_variables.by_extremes,
    _in_the_best_order,
)
_FOR_OTHERS = (*_FIRST, new_variables.by_extremes, new_variables.by_moments, _as_a_sum, variables.each_member)


def bounded(context: Context, node: Expr) -> Theorem:
    return chance.bounded_mean(context, node, ONE)
