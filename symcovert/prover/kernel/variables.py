"""Rules that put one new random variable in place of a part of a mean, or average over a family.

The variables that go, `own`, occur nowhere outside that part. So given all the others they are independent,
and only the law of the part matters.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from symcovert.language.cases import indicator
from symcovert.language.expr import (
    ONE,
    ZERO,
    Expr,
    add,
    call,
    fresh_name,
    has_head,
    mul,
    rewrite,
    substitute,
    sym,
    walk,
)
from symcovert.language.laws import Law
from symcovert.language.laws.forms import mean_of, member_by_member
from symcovert.language.laws.nodes import law_from, law_with, parameters_of, record_of, single
from symcovert.language.laws.stating import in_order, name_of, needed_by, variables_of
from symcovert.language.parser import parse_text
from symcovert.prover.algebra.forms import require
from symcovert.prover.kernel.chance import need_law, opened_chain, supported
from symcovert.prover.kernel.core import Conclusion, Inference, between, rule
from symcovert.prover.kernel.integrals import concluded
from symcovert.prover.kernel.logic import replace
from symcovert.prover.kernel.regularity import need_smooth, slope

_SOURCE = "Johnson, Kotz and Balakrishnan, Univariate Distributions"


class _Exchange(NamedTuple):
    """A mean in which `new` stands for the part."""

    value: Expr
    new: Expr
    own: tuple[Expr, ...]  # the laws that go
    others: tuple[Expr, ...]

    def given(self, step: Inference, *trees: Expr) -> Inference:
        """An inference about all values of the other variables that these trees depend on."""
        return supported(step, needed_by(Expr("list", trees), self.others))

    def with_law(self, law: Expr) -> Expr:
        return mean_of(self.value, in_order([*self.others, call("~", self.new, law)]))


def _exchange(step: Inference, node: Expr, part: Expr, own: Collection[str]) -> _Exchange:
    value, laws = opened_chain(step.context, node)
    taken = (
        step.context.names | {each.value for each in walk(node) if each.head == "sym"} | variables_of(laws)
    )
    new = sym(fresh_name("A" if part.head == "Abs" else "S", taken | part.free))
    going = tuple(law for law in laws if name_of(law) in own)
    others = tuple(replace(law, part, new) for law in laws if name_of(law) not in own)
    exchange = _Exchange(replace(value, part, new), new, going, others)
    require(going and variables_of(going) == set(own) <= part.free, "they are not variables of the part")
    require(part.head != "sym", "the part is a variable already")
    rest = Expr("list", (exchange.value, *others, *(law.args[1] for law in going)))
    require(new.value in rest.free and rest.free.isdisjoint(own), "a variable of the part occurs elsewhere")
    for law in going:
        need_law(exchange.given(step, law.args[1]), law.args[1])
    return exchange


class _Member(NamedTuple):
    """A law of the records. A complex one may have a mean as well."""

    record: Law
    values: Mapping[str, Expr]
    centre: tuple[Expr, ...] = ()

    @staticmethod
    def of(law: Expr) -> "_Member":
        record = record_of(law)
        require(record is not None, "its law is in no family")
        assert record is not None
        return _Member(record, parameters_of(law))

    def by(self, template: str, **more: Expr) -> "_Member":
        require(template, f"that leaves the family of the {self.record.name} law")
        return _Member.of(law_from(template, {**self.values, **more}))

    def in_family(self) -> "_Member":
        return self.by(self.record.same_as) if self.record.same_as else self


class _Algebra:
    """The law of a formula in which each variable occurs once. The new law's conditions cover its factors."""

    def __init__(self, step: Inference, exchange: _Exchange):
        self.step, self.exchange = step, exchange
        self.unused = {name_of(law): law.args[1] for law in exchange.own}
        self.own = frozenset(self.unused)

    def law_of(self, expr: Expr, index: Expr | None = None) -> _Member:
        moving = [arg for arg in expr.args if arg.free & self.own]
        fixed = [arg for arg in expr.args if not arg.free & self.own]
        if expr.head in ("sym", "member"):
            law = self.unused.pop(min(expr.free & self.own), None)
            require(law is not None, "a variable occurs twice")
            assert law is not None
            require(expr.args[1:] == ((index,) if index else ()), "a term of the sum is not its own copy")
            require((law.head == "Copies") == bool(index), "a family needs its sum")
            return _Member.of(single(law))
        if expr.head == "add":
            return self._shifted(self._added([self.law_of(arg, index) for arg in moving]), fixed)
        require(len(moving) == 1 and (expr.head == "mul" or moving[0] is expr.args[0]), "it is not linear")
        if expr.head == "Sum":
            require(index is None, "sums are nested")
            return self._summed(expr)
        inner = self.law_of(moving[0], index)
        if expr.head == "Abs":
            return _modulus(inner)
        if expr.head == "pow":
            require(expr.args[1].value == 2 and not inner.record.is_complex, "it is not a real square")
            for name in inner.values.keys() - _mentioned(inner.record.squared):
                self._need_same(inner.values[name], ZERO)
            return inner.by(inner.record.squared)
        require(expr.head in ("mul", "div", "neg"), "it leaves every family")
        return _scaled(inner, mul(*fixed) if expr.head == "mul" else 1 / fixed[0] if fixed else -ONE)

    def _need_same(self, left: Expr, right: Expr) -> None:
        if left != right:
            self.exchange.given(self.step, left, right).need_same(left, right)

    def _added(self, terms: Sequence[_Member]) -> _Member:
        if len(terms) == 1:
            return terms[0]
        first, *rest = terms = [term.in_family() for term in terms]
        require(
            first.record.adds and all(t.record is first.record for t in rest), "the sum leaves the family"
        )
        values = dict(first.values)
        for name in values:
            if name in first.record.adds:
                values[name] = add(*(term.values[name] for term in terms))
            for term in () if name in first.record.adds else rest:
                self._need_same(term.values[name], values[name])
        return _Member(first.record, values, tuple(part for term in terms for part in term.centre))

    def _shifted(self, law: _Member, offsets: Sequence[Expr]) -> _Member:
        if law.record.is_complex or not offsets:
            return law._replace(centre=(*law.centre, *offsets))
        require("d" in _mentioned(law.record.scaled), "a shift leaves the family")
        return law.by(law.record.scaled, c=ONE, d=add(*offsets))

    def _summed(self, node: Expr) -> _Member:
        body, index = node.args[:2]
        require(index.value not in self.own | variables_of(self.exchange.others), "the index is random")
        require(all(index.value not in law.free for law in self.exchange.own), "a law has the index's name")
        term, count = self.law_of(body, index).in_family(), _count(self.step, self.exchange, node, 1)
        parameters = (*term.values.values(), *term.centre)
        require(term.record.adds and all(index.value not in p.free for p in parameters), "the terms differ")
        values = {
            name: (count if value == ONE else count * value) if name in term.record.adds else value
            for name, value in term.values.items()
        }
        return _Member(term.record, values, tuple(count * part for part in term.centre))


def _mentioned(template: str) -> frozenset[str]:
    require(template, "that leaves the family")
    return law_from(template, {}).free


def _scaled(law: _Member, factor: Expr) -> _Member:
    law = law.in_family()
    size = _size(factor) if law.record.is_complex else factor
    return law.by(law.record.scaled, c=size, d=ZERO)._replace(
        centre=tuple(factor * part for part in law.centre)
    )


def _size(value: Expr) -> Expr:
    """The modulus of a product, factor by factor, so that each complex variable shows by itself."""
    if value.head == "neg":
        return _size(value.args[0])
    return value.with_args(map(_size, value.args)) if value.head in ("mul", "div") else call("Abs", value)


def _modulus(law: _Member) -> _Member:
    require(law.record.is_complex, "the modulus of a real variable leaves its family")
    if not law.centre:
        return law.by("Rayleigh(power=variance)")
    return law.by("Rice(K=d^2/variance, power=variance + d^2)", d=_size(add(*law.centre)))


def _count(step: Inference, exchange: _Exchange, node: Expr, least: int) -> Expr:
    """How many members an aggregate runs over."""
    lower, upper = node.args[2:]
    require((lower.free | upper.free).isdisjoint(variables_of(exchange.own)), "the count is one of its terms")
    count, inside = upper if lower == ONE else upper - lower + 1, exchange.given(step, lower, upper)
    for condition in (call("integer", lower), call("integer", upper), call(">=", count, least)):
        inside.need(condition)
    return count


def _one_copy(exchange: _Exchange, node: Expr) -> tuple[Expr, list[Expr]]:
    """One term of an aggregate over families, with a plain variable for each family, and their laws."""
    require(all(law.args[1].head == "Copies" for law in exchange.own), "a variable is common to the terms")
    body, index = node.args[:2]
    members = {call("member", law.args[0], index): law.args[0] for law in exchange.own}
    require(not any(part.kind.bound_in for part in walk(body)), "a term has a binder")
    term = rewrite(body, lambda part: members.get(part, part))
    require(index.value not in term.free and not has_head(term, ["member"]), "the terms differ")
    return term, [call("~", law.args[0], single(law.args[1])) for law in exchange.own]


@rule("law")
def in_one_family(step: Inference, node: Expr, part: Expr, own: Collection[str]) -> Conclusion:
    """Sums, multiples, squares and moduli whose laws the records give."""
    exchange = _exchange(step, node, part, own)
    found = _Algebra(step, exchange).law_of(part)
    require(not found.centre, "a complex variable with a mean has no record")
    random = variables_of(exchange.others)
    values = {name: x if x.free & random else step.form(x).expr for name, x in found.values.items()}
    law = law_with(found.record, values)
    conclusion = concluded(
        step, node, exchange.with_law(law), f"`{exchange.new} = {part}` gives `{exchange.new} ~ {law}`"
    )
    return conclusion._replace(source=_SOURCE)


@rule("law")
def by_distribution(
    step: Inference, node: Expr, part: Expr, own: Collection[str], lower: Expr, upper: Expr
) -> Conclusion:
    """The part has a smooth distribution function between two ends. The new law must have the mass 1."""
    exchange = _exchange(step, node, part, own)
    x = step.context.fresh("x", node, part, lower, upper, *exchange.own, *exchange.others, exchange.new)
    require(
        (lower.free | upper.free).isdisjoint({*own, exchange.new.value}), "an end is one of its variables"
    )
    is_extreme = part.head in ("Largest", "Smallest")
    term, laws = _one_copy(exchange, part) if is_extreme else (part, list(exchange.own))
    below = mean_of(indicator(call("<=", term, x)), laws)
    inside = exchange.given(step, below, lower, upper).within(*between(lower, x, upper))
    function = inside.form(below).expr
    need_smooth(inside, function, x.value, x)
    density = inside.form(slope(function, x.value)).expr
    if is_extreme:
        count = _count(step, exchange, part, 1)
        density = (
            count
            * inside.form(function if part.head == "Largest" else 1 - function).expr ** (count - 1)
            * density
        )
    law = call("Density", density, x, lower, upper)
    reason = f"by its distribution function, `{exchange.new} = {part}` gives `{exchange.new} ~ {law}`"
    return concluded(step, node, exchange.with_law(law), reason)


@rule("independence")
def over_copies(
    step: Inference, node: Expr, part: Expr, own: Collection[str], factors: Sequence[Expr]
) -> Conclusion:
    """What is averaged is a polynomial with these `factors`: linear in a product, or quadratic in a sum."""
    exchange = _exchange(step, node, part, own)
    require(len(factors) <= {"Product": 2, "Sum": 3}.get(part.head, -1), "no such moment is known")
    rest = Expr("list", (*factors, *exchange.others))
    require(rest.free.isdisjoint({*own, exchange.new.value}), "a factor or a law depends on the part")
    polynomial = add(*(factor * exchange.new**power for power, factor in enumerate(factors)))
    supported(step, exchange.others).need_same(exchange.value, polynomial)
    (term, laws), count = _one_copy(exchange, part), _count(step, exchange, part, 0)

    def averaged(sizes: Sequence[Expr], one: Expr) -> Expr:
        mean = mean_of(one, laws)
        square = count * mean_of(one**2, laws) + count * (count - 1) * mean**2
        moments = (ONE, mean**count) if part.head == "Product" else (ONE, count * mean, square)
        return mean_of(
            add(*(s * m for s, m in zip(sizes, moments, strict=False) if s != ZERO)), exchange.others
        )

    step.form(
        mean_of(term, laws)
        if not exchange.others
        else averaged([call("Abs", f) for f in factors], call("Abs", term))
    )
    return concluded(step, node, averaged(factors, term), "the copies are independent and alike")


@rule("law")
def recorded_moment(step: Inference, node: Expr, factor: Expr, power: int) -> Conclusion:
    """It averages a power of the last variable times a factor in the others. Neither is negative."""
    value, (*others, last) = opened_chain(step.context, node)
    law = _Member.of(last.args[1])
    require(
        power in range(1, len(law.record.moments) + 1) and name_of(last) not in factor.free,
        "it is not recorded",
    )
    inside = supported(step, [*others, last])
    inside.need_same(value, factor * last.args[0] ** power)
    inside.need(call("and", call(">=", factor, ZERO), call(">=", last.args[0], ZERO)))
    moment = substitute(parse_text(law.record.moments[power - 1]), law.values)
    conclusion = concluded(step, node, mean_of(factor * moment, others), f"by the moments of `{last}`")
    return conclusion._replace(source=_SOURCE)


@rule("terms")
def each_member(step: Inference, node: Expr) -> Conclusion:
    written = member_by_member(node) if node.head == "Drawn" else None
    require(written is not None, "its members are not few and numbered")
    return concluded(step, node, written or node, "with a variable for each member")
