"""Brings trees into the normal form, under conditions, and applies rules to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from symcovert.codegen.kernels import CASE, NAN
from symcovert.codegen.rewrite.algebra import factors, minus, over, plus, power, product, scaled, terms, times
from symcovert.codegen.rewrite.facts import Facts
from symcovert.codegen.rewrite.rules import ERLANG, STANDARD, Rule
from symcovert.language.cases import first_case
from symcovert.language.domains import condition_for
from symcovert.language.expr import (
    BINDERS,
    MEANS_AND_OPTIMA,
    ONE,
    ZERO,
    E,
    Expr,
    call,
    infinite_sign,
    num,
    rational_value,
    substitute,
)
from symcovert.language.statements import ALLOWED_SIGNS, CONNECTIVES, RELATIONS, conjuncts, negate
from symcovert.numerics.toolbox.signs import NEGATIVE, NOT_NEGATIVE, NOT_POSITIVE, POSITIVE

_HALF = Fraction(1, 2)


class Scope:
    """What is known at some place in a formula."""

    def __init__(self, facts: Facts | None = None):
        self.facts = facts or Facts()
        self._normal: dict[Expr, Expr] = {}

    def assuming(self, conditions: Iterable[Expr]) -> Scope:
        scope = self
        # Signs of symbols come first, since they shape the normal form of the other conditions.
        for condition in sorted(conditions, key=lambda c: any(arg.args for arg in c.args)):
            if condition.head == "integer" and condition.args[0].head == "sym":
                scope = Scope(scope.facts.with_integer(condition.args[0].value))
            elif condition.head in RELATIONS and not any(map(infinite_sign, condition.args)):
                gap = minus(*map(scope.normal, condition.args))
                if gap.free:
                    scope = Scope(scope.facts.knowing(gap, ALLOWED_SIGNS[condition.head]))
        return scope

    def inside(self, binder: Expr) -> Scope:
        _, variable, *ends = binder.args
        scope = Scope(self.facts.without(variable.value))
        if len(ends) < 2 or any(variable.value in end.free for end in ends):
            return scope
        if binder.head != "Integral":
            inside = [call("integer", variable), call("<=", ends[0], variable), call("<=", variable, ends[1])]
            return scope.assuming(inside)
        if infinite_sign(ends[1]) == 1 or infinite_sign(ends[0]) == -1 or self.decide(call("<=", *ends)):
            return scope.assuming([call("<", ends[0], variable), call("<", variable, ends[1])])
        return scope

    def decide(self, condition: Expr) -> bool | None:
        """Whether a condition holds everywhere here, or nowhere; None if that is not known."""
        if condition.head == "integer":
            return self.facts.is_whole(self.normal(condition.args[0])) or None
        if condition.head in RELATIONS:
            signs = self.facts.signs(minus(*map(self.normal, condition.args)))
            allowed = ALLOWED_SIGNS[condition.head]
            return True if signs <= allowed else (None if signs & allowed else False)
        parts = [self.decide(part) for part in condition.args]
        if condition.head == "not":
            return None if parts[0] is None else not parts[0]
        decisive = condition.head == "or"
        return decisive if decisive in parts else (None if None in parts else not decisive)

    def open_conditions(self, tree: Expr) -> tuple[Expr, ...]:
        """What the tree needs in order to be defined, beyond what is known here."""
        return tuple(
            condition for condition in dict.fromkeys(own_conditions(tree)) if not self.decide(condition)
        )

    def normal(self, expr: Expr) -> Expr:
        if expr not in self._normal:
            self._normal[expr] = self._normalised(expr)
        return self._normal[expr]

    def _normalised(self, expr: Expr) -> Expr:
        if (value := rational_value(expr)) is not None:
            return num(value)
        if expr == E:
            return call("exp", ONE)
        if expr.head in MEANS_AND_OPTIMA:  # what is left of these goes to `evaluate`, point by point
            return expr
        if expr.head == "Piecewise":
            return self._cases(*first_case(expr))
        if expr.head in BINDERS:
            body, variable, *ends = expr.args
            inner = self.inside(expr)
            # The body may lose the very part that is undefined, so the binder's `value` keeps its needs.
            needs = inner.open_conditions(body) if expr.value is None else expr.value
            binder = Expr(expr.head, (inner.normal(body), variable, *map(self.normal, ends)), needs)
            return self._summed(binder) or binder
        head, args = expr.head, [self.normal(arg) for arg in expr.args]
        if head == "add":
            return plus(*args)
        if head in ("mul", "div"):
            whole = times(*args) if head == "mul" else over(*args)
            exponent, rest = split_exponential(whole)
            return times(self._function(call("exp", exponent)), rest)
        if head == "neg":
            return -args[0] if args[0].value == "oo" else scaled(args[0], -1)
        if head in ("pow", "sqrt"):
            return self.raised(args[0], args[1] if head == "pow" else num(_HALF))
        return self._function(expr.with_args(args))

    def _cases(self, value: Expr, condition: Expr, otherwise: Expr | None) -> Expr:
        rest = NAN if otherwise is None else otherwise
        if (decided := self.decide(condition)) is not None:
            return self.normal(value if decided else rest)
        then, other = (self.assuming(conjuncts(case)) for case in (condition, negate(condition)))
        return Expr("where", (self._test(condition), then.normal(value), other.normal(rest)), CASE)

    def _test(self, condition: Expr) -> Expr:
        return condition.with_args(
            map(self._test if condition.head in CONNECTIVES else self.normal, condition.args)
        )

    def _summed(self, binder: Expr) -> Expr | None:
        body, index, *ends = binder.args
        if binder.head != "Sum" or ends[0] != ZERO:
            return None
        rest = times(body, call("gamma", plus(index, ONE)))
        for base in factors(rest)[1]:
            if base.head == "pow" and base.args[1] == index:
                weight, values = over(rest, base), {"x": base.args[0], "n": ends[1]}
                applies = all(self.decide(substitute(condition, values)) for condition in ERLANG.given)
                if applies and index.value not in weight.free | base.args[0].free:
                    return times(weight, self.apply(ERLANG, **values))
        return None

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        if base.head == "exp":
            return self._function(call("exp", times(base.args[0], exponent)))
        if exponent.head != "num":
            return ONE if base == ONE else call("pow", base, exponent)
        if exponent.value.denominator == 1:
            return power(base, exponent.value)
        coefficient, powers = factors(base)
        safe = {part: own for part, own in powers.items() if self.facts.signs(part) <= NOT_NEGATIVE}
        outside = product(abs(coefficient), safe)
        if coefficient == 0 or (len(safe) == len(powers) and coefficient > 0):
            return power(base, exponent.value)
        # A factor that may vanish stays in, since it excuses any sign of the rest.
        if not self.facts.positive(outside):
            outside = ONE
        return times(power(outside, exponent.value), product(1, {over(base, outside): exponent.value}))

    def _function(self, node: Expr) -> Expr:
        head, args = node.head, node.args
        if head == "Abs" and (signs := self.facts.signs(args[0])) and not signs >= POSITIVE | NEGATIVE:
            return scaled(args[0], -1) if signs <= NOT_POSITIVE else args[0]
        if head == "exp" and args[0] == ZERO:
            return ONE
        if head in ("log", "loggamma") and args[0] == ONE:
            return ZERO
        if head == "log" and args[0].head == "exp":
            return args[0].args[0]
        for right, given in self.matches(STANDARD, node):
            if all(map(self.decide, given)):
                return self.normal(right)
        return node

    def magnitude(self, expr: Expr) -> Expr:
        return self._function(call("Abs", expr))

    def matches(self, rules: Iterable[Rule], node: Expr) -> Iterator[tuple[Expr, list[Expr]]]:
        """For each rule whose left side fits, its right side and its conditions."""
        for rule in rules:
            if rule.left.head == node.head and (values := _bind(rule.left, node)) is not None:
                yield substitute(rule.right, values), [substitute(part, values) for part in rule.given]

    def apply(self, rule: Rule, **values: Expr) -> Expr:
        return self.normal(substitute(rule.right, values))


def own_conditions(tree: Expr) -> Iterator[Expr]:
    """What each part outside any binder needs in order to be defined, innermost first."""
    if tree.head in MEANS_AND_OPTIMA:
        return
    if tree.head == "Piecewise":
        value, condition, otherwise = first_case(tree)
        yield from own_conditions(condition)
        yield from (call("or", negate(condition), need) for need in own_conditions(value))
        yield from (
            [condition]
            if otherwise is None
            else (call("or", condition, n) for n in own_conditions(otherwise))
        )
        return
    if tree.head in ("and", "or"):  # a later part need have a meaning only where the earlier do not decide
        for at, part in enumerate(tree.args):
            decisive = [negate(earlier) if tree.head == "and" else earlier for earlier in tree.args[:at]]
            yield from (call("or", *decisive, need) if at else need for need in own_conditions(part))
        return
    for arg in tree.args[2:] if tree.head in BINDERS else tree.args:
        yield from own_conditions(arg)
    if tree.head not in BINDERS and not tree.kind.internal and (domain := condition_for(tree, "domain")):
        yield from conjuncts(domain)


def split_exponential(expr: Expr) -> tuple[Expr, Expr]:
    """g and r, for a product that is exp(g)*r."""
    growth = {base: own for base, own in factors(expr)[1].items() if base.head == "exp"}
    return plus(*(scaled(base.args[0], own) for base, own in growth.items())), over(expr, product(1, growth))


def _bind(pattern: Expr, node: Expr) -> Mapping[str, Expr] | None:
    values = {}
    for slot, arg in zip(pattern.args, node.args, strict=True):
        if slot.head == "add":
            number, slot = slot.args
            if terms(arg).get(ONE) != rational_value(number) or arg.head == "num":
                return None
            arg = minus(arg, num(terms(arg)[ONE]))
        elif slot.head == "neg":
            if factors(arg)[0] >= 0:
                return None
            slot, arg = slot.args[0], scaled(arg, -1)
        values[slot.value] = arg
    return values
