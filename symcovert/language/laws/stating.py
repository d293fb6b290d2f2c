"""Binds the laws among the conditions into each probability and mean, and takes them out again.

A law acts as a named part does: as if it were typed within each probability that needs it. So a limit, a
derivative or a `Subs` around a probability acts on the parameters of its laws too. A probability that lists
laws averages over just those, and other variables are fixed within it.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from symcovert.language.errors import InputError
from symcovert.language.expr import ZERO, Expr, chained, has_head, rational_value, unchained, walk
from symcovert.language.goals import plainly_holds
from symcovert.language.laws.nodes import distribution_of, is_complex, single
from symcovert.language.nodes.chance import FORMS
from symcovert.language.other_systems import hint_for
from symcovert.language.parts import Parts, reached, unfold
from symcovert.language.statements import RELATIONS, negate

MAX_VARIABLES = 24  # in one probability or mean
_MARKS = frozenset({*FORMS, "member", "Largest", "Smallest", "~"})


def name_of(law: Expr) -> str:
    """The variable of a stated law, `X ~ law`."""
    return law.args[0].value


def variables_of(laws: Iterable[Expr]) -> frozenset[str]:
    return frozenset(map(name_of, laws))


def in_order(laws: Iterable[Expr], parts: Parts | None = None) -> tuple[Expr, ...]:
    """Each after those that it mentions, and otherwise as they came."""
    by_name: dict[str, Expr] = {}
    for law in laws:
        if by_name.setdefault(name_of(law), law) != law:
            raise InputError(f"{name_of(law)} has two laws: {by_name[name_of(law)]} and {law}")
    mentions = {name: reached(law.args[1], parts or {}) for name, law in by_name.items()}
    needs = {name: [other for other in by_name if other in mentions[name]] for name in by_name}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as cycle:
        circle = " needs ".join(reversed(cycle.args[1]))
        raise InputError(f"the laws depend on each other in a circle: {circle}") from None

    def with_parents(name: str) -> Iterator[str]:
        if name not in seen:
            seen.add(name)
            for parent in needs[name]:
                yield from with_parents(parent)
            yield name

    seen: set[str] = set()
    return tuple(by_name[each] for name in by_name for each in with_parents(name))


def needed_by(tree: Expr, laws: Sequence[Expr], parts: Parts | None = None) -> tuple[Expr, ...]:
    """Of laws in order, those of its variables and of the variables that they mention."""
    names, kept = reached(tree, parts or {}), []
    for law in reversed(laws):
        if name_of(law) in names:
            names |= reached(law.args[1], parts or {})
            kept.append(law)
    return tuple(reversed(kept))


def with_laws(tree: Expr, laws: Sequence[Expr], parts: Parts) -> Expr:
    """The same tree, in which each probability and mean carries the laws that it needs."""
    if tree.head != "Drawn" and tree.head not in FORMS:
        return (
            tree.with_args(with_laws(arg, laws, parts) for arg in tree.args)
            if has_head(tree, FORMS)
            else tree
        )
    form, own = unchained(tree)
    names = variables_of(own)
    at_hand = in_order([*(law for law in laws if name_of(law) not in names), *own], parts)
    form = form.with_args(with_laws(arg, at_hand, parts) for arg in form.args)
    used = own or needed_by(form, at_hand, parts)
    if not used and has_head(form, ["Drawn"]):
        raise InputError(
            f"{without_laws(form, laws, parts)} has nothing left to average. To keep X fixed in an inner "
            "probability, list the other laws there, as in Probability(U < X, U ~ Uniform(0, 1))"
        )
    if not used:
        raise InputError(f"{form} holds no random variable: state its law, as in X ~ Exponential(mean=1)")
    if len(used) > MAX_VARIABLES:
        raise InputError(f"{form} has {len(used)} random variables (the limit is {MAX_VARIABLES})")
    if any(has_head(law, FORMS) and not has_head(law, ["Drawn"]) for law in used):
        raise InputError(
            f"a law of {form} has a probability or a mean as a parameter: state its laws within it"
        )
    return chained(form, used)


def without_laws(tree: Expr, laws: Collection[Expr], parts: Parts) -> Expr:
    """For showing a tree beside these laws: it reads back the same under them."""
    if not laws or not has_head(tree, ["Drawn"]):
        return tree
    if tree.head != "Drawn":
        return tree.with_args(without_laws(arg, laws, parts) for arg in tree.args)
    form, own = unchained(tree)
    unstated = {name_of(law) for law in own if unfold(law, parts) not in laws}
    form = without_laws(form, [law for law in laws if name_of(law) not in unstated], parts)
    return chained(form, own) if unstated or tree.free & variables_of(laws) else form


def laws_within(tree: Expr, taken: Collection[str] = ()) -> tuple[Expr, ...]:
    """The laws that it carries, of the names that have just one and mean nothing else in it."""
    found = dict.fromkeys(Expr("~", node.args[1:]) for node in walk(tree) if node.head == "Drawn")
    names = [name_of(law) for law in found]
    others = {
        node.variable.value
        for node in walk(tree)
        if node.kind.bound_in and node.head not in ("Drawn", "Density")
    }
    return tuple(
        law
        for law in found
        if names.count(name_of(law)) == 1 and name_of(law) not in {*taken, *tree.free, *others}
    )


def conditions_of(law: Expr, random: Collection[str]) -> Iterator[Expr]:
    """What a law asks of its parameters. What it asks of `random` variables is left for a proof to show."""
    for condition in distribution_of(single(law.args[1])).conditions:
        if condition.free and condition.free.isdisjoint(random):
            yield condition
        elif _plainly_fails(condition):
            raise InputError(f"{law} is impossible: its parameters need {condition}")


def _plainly_fails(condition: Expr) -> bool:
    if condition.head in RELATIONS:
        return plainly_holds(negate(condition))
    return (rational_value(condition.args[0]) or 0) % 1 != 0


def brought_by(tree: Expr, hidden: frozenset[str] = frozenset()) -> Iterator[Expr]:
    """The conditions of the laws that are stated within a tree, on symbols that nothing around them binds."""
    if tree.head == "Drawn":
        yield from conditions_of(Expr("~", tree.args[1:]), hidden)
    for at, arg in enumerate(tree.args):
        is_inner = at in tree.kind.bound_in or (tree.head == "Subs" and not at)
        yield from brought_by(arg, hidden | tree.args[1].free if is_inner else hidden)


def is_news(condition: Expr, stated: Collection[Expr]) -> bool:
    """False if it is stated in other words, or says that something is positive whose parts plainly are."""

    def is_positive(value: Expr) -> bool:
        if value.head in ("add", "mul", "div", "sqrt"):
            return all(map(is_positive, value.args))
        if value.head == "pow":
            return is_positive(value.args[0])
        bounds = [c for c in stated if c.head in (">", ">=") and c.args[0] == value]
        lows = [(c.head, rational_value(c.args[1])) for c in bounds] + [(">=", rational_value(value))]
        return any(low is not None and (low > 0 or (low == 0 and head == ">")) for head, low in lows)

    if condition.head == "<" and Expr(">", condition.args[::-1]) in stated:
        return False
    if condition.head in ("<=", ">=") and Expr(condition.head[0], condition.args) in stated:
        return False
    is_sign = condition.head in (">", ">=") and condition.args[1] == ZERO
    return not (is_sign and is_positive(condition.args[0]))


def check_uses(tree: Expr, random: Collection[str] = ()) -> None:
    """Refuse a random variable where it has no meaning, in a tree that carries its laws."""
    if tree.head != "~" and (stray := sorted(tree.free.intersection(random))):
        for node in (node for node in walk(tree) if node.head == "Drawn" and stray[0] in node.free):
            raise InputError(f"{node} lists its laws, so it needs that of {stray[0]} among them")
        raise InputError(
            f"the random variable {stray[0]} stands outside a probability or a mean in {tree}: "
            "write it within Probability(event, condition), Expectation(f) or Variance(f)"
        )
    if has_head(tree, _MARKS):
        _check(tree, {}, None)


def _check(node: Expr, laws: dict[str, Expr], parent: Expr | None) -> None:
    if node.head == "~":
        raise InputError(f"{node} is a law, which belongs among the conditions")
    if node.head == "member" and laws.get(node.args[0].value, node).head != "Copies":
        if hint := hint_for(node.args[0].value, "["):
            raise InputError(f"{node} is not read as a call. {hint}")
        raise InputError(
            f"{node} is no member of a family: state its law, as in {node.args[0]}[k] ~ Normal(...). "
            "A function takes round brackets, and a product needs *"
        )
    if node.head == "sym" and node.value in laws:
        is_indexed = parent is not None and parent.head == "member" and parent.args[0] is node
        if laws[node.value].head == "Copies" and not is_indexed:
            raise InputError(f"{node} is a family: write one member, as in Sum({node}[k], (k, 1, N))")
    if node.head in ("Largest", "Smallest") and not has_head(node, ["member"]):
        raise InputError(f"{node} runs over no family. For the extremes of a formula, use Minimum or Maximum")
    has_complex = node.head not in ("Abs", "Drawn") and any(_is_complex(arg, laws) for arg in node.args)
    if has_complex and not _is_complex(node, laws):
        raise InputError(f"in {node}, a complex variable needs Abs(...) around it or around a sum of such")
    for at, arg in enumerate(node.args):
        if at in node.kind.bound_in:
            inner = {name: law for name, law in laws.items() if name != node.variable.value}
            _check(arg, inner | ({node.variable.value: node.args[2]} if node.head == "Drawn" else {}), node)
        elif not node.kind.bound_in or at != node.kind.variable:
            _check(arg, laws, node)


def _is_complex(node: Expr, laws: dict[str, Expr]) -> bool:
    """Whether it is made of complex variables by sums, products and real divisors."""
    if node.head == "sym":
        return node.value in laws and is_complex(laws[node.value])
    if node.head in ("div", "member", "Sum") and any(_is_complex(arg, laws) for arg in node.args[1:]):
        return False
    spreads = node.head in ("add", "mul", "neg", "div", "member", "Sum")
    return spreads and any(_is_complex(arg, laws) for arg in node.args)
