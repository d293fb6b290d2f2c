"""What a probability, a variance and a condition amount to: plain means, and a mean as an integral."""

from collections.abc import Sequence
from functools import partial, reduce

from symcovert.language.cases import either, indicator, is_indicator
from symcovert.language.expr import (
    ZERO,
    Expr,
    call,
    chained,
    fresh_name,
    rational_value,
    substitute,
    sym,
    unchained,
    walk,
)
from symcovert.language.laws.nodes import distribution_of, is_complex, single
from symcovert.language.laws.record import POINT
from symcovert.language.laws.stating import name_of, variables_of

_JOINED_BY = {"Sum": "add", "Product": "mul", "Largest": "Max", "Smallest": "Min"}
_MAX_MEMBERS = 8


def mean_of(value: Expr, laws: Sequence[Expr]) -> Expr:
    """With no laws it is the value itself. The mean of an indicator is written as a probability."""
    if not laws:
        return value
    form = call("Probability", value.args[1]) if is_indicator(value) else call("Expectation", value)
    return chained(form, laws)


def averaged_in(form: Expr) -> Expr | None:
    """What a form is the plain mean of. None for a variance, and under a condition."""
    if form.head == "Variance" or form.args[1:]:
        return None
    return indicator(form.args[0]) if form.head == "Probability" else form.args[0]


def in_plain_means(node: Expr) -> Expr:
    """A variance, or a form with a condition. It is defined just where this is."""
    form, laws = unchained(node)
    subject, *given = form.args

    def mean(value: Expr) -> Expr:
        if not given:
            return mean_of(value, laws)
        return mean_of(either(value, given[0], ZERO), laws) / mean_of(indicator(given[0]), laws)

    if form.head == "Probability" and given:
        return mean_of(indicator(call("and", *given, subject)), laws) / mean_of(indicator(given[0]), laws)
    if form.head == "Probability":
        return node
    return mean(subject) if form.head == "Expectation" else mean(subject**2) - mean(subject) ** 2


def weighted(value: Expr, law: Expr) -> Expr:
    """The integral or the sum of a value against the density of one real variable."""
    distribution, variable = distribution_of(law.args[1]), law.args[0]
    density = substitute(distribution.density, {POINT: variable})
    head = "Sum" if distribution.is_discrete else "Integral"
    return call(head, Expr("mul", (value, density)), variable, distribution.lower, distribution.upper)


def member_by_member(node: Expr) -> Expr | None:
    """The same chain with a variable for each member of its families, if they are few and numbered."""
    form, laws = unchained(node)
    families = {name_of(law) for law in laws if law.args[1].head == "Copies"}
    members: dict[Expr, Expr] = {}
    taken = {part.value for part in walk(node) if part.head == "sym"} | variables_of(laws)

    def written(part: Expr) -> Expr:
        if part.free.isdisjoint(families):
            return part
        ends = [rational_value(end) for end in part.args[1 + (part.head != "member") :]]
        whole = [int(end) for end in ends if end is not None and end.denominator == 1]
        if part.head == "member" and whole:
            name = fresh_name(f"{part.args[0]}_{whole[0]}", taken | {each.value for each in members.values()})
            return members.setdefault(call("member", part.args[0], whole[0]), sym(name))
        if part.head in _JOINED_BY and len(whole) == 2 and 0 <= whole[1] - whole[0] < _MAX_MEMBERS:
            body, index = part.args[:2]
            terms = (written(substitute(body, {index.value: k})) for k in range(whole[0], whole[1] + 1))
            return reduce(partial(call, _JOINED_BY[part.head]), terms)
        return part if part.kind.bound_in else part.with_args(map(written, part.args))

    form, parameters = written(form), [written(single(law.args[1])) for law in laws]
    copies = [
        [new for old, new in members.items() if old.args[0] == law.args[0]]
        if name_of(law) in families
        else [law.args[0]]
        for law in laws
    ]
    if not families or not all(copies) or any(part.free & families for part in (form, *parameters)):
        return None
    return chained(form, (call("~", x, law) for xs, law in zip(copies, parameters, strict=True) for x in xs))


def is_real(law: Expr) -> bool:
    """Whether the variable of a stated law is one real number, and neither complex nor a family."""
    return law.args[1].head != "Copies" and not is_complex(law.args[1])
