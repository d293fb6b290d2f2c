"""Rewrites a formula into one that doubles compute well: no needless cancellation, overflow or underflow.

It is only ever a candidate. Each point's error is bounded when it is computed, whatever the form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import combinations, count, permutations
from itertools import product as pairings

from symcovert.codegen.kernels import CASE
from symcovert.codegen.rewrite import rules
from symcovert.codegen.rewrite.algebra import (
    denominator_of,
    expanded,
    factors,
    minus,
    over,
    plus,
    power,
    product,
    scaled,
    some_cancel,
    summands,
    terms,
    times,
)
from symcovert.codegen.rewrite.normal import Scope, split_exponential
from symcovert.codegen.rewrite.series import with_series
from symcovert.language.expr import (
    BINDERS,
    MEANS_AND_OPTIMA,
    ONE,
    ZERO,
    Expr,
    add,
    call,
    num,
    rewrite,
    substitute,
)
from symcovert.language.statements import conjuncts, negate
from symcovert.numerics.toolbox.signs import NOT_NEGATIVE, NOT_POSITIVE, signs_against

_SCALABLE = frozenset({"exp", *(rule.left.head for rule in rules.SCALINGS)})
_MAX_STEPS = 400
_MAX_PAIRED_TERMS = 8
_MAX_COMPARED_TERMS = 3  # each doubles the branches
_MAX_FACTORED_POWER = 4
_HALF = Fraction(1, 2)
_ALWAYS = call("==", ONE, ONE)
_Branch = Callable[["_Rewriter"], Expr]


def stabilise(tree: Expr, conditions: Iterable[Expr]) -> Expr:
    """A tree in normal form that equals `tree` wherever that is defined and the conditions hold."""
    scope = Scope().assuming(conditions)
    return rewrite(_Rewriter(scope, count()).stable(scope.normal(tree)), _without_removable_zero)


def _without_removable_zero(expr: Expr) -> Expr:
    """log1p(x)/x and its like become 1 at x = 0, where x may also have underflowed."""
    powers = factors(expr)[1]
    for base, exponent in powers.items():
        if base.head in ("log1p", "expm1", "sin") and exponent == 1:
            small = base.args[0]
            tops = [part for part, own in factors(small)[1].items() if own > 0 and part.free]
            if tops and all(powers.get(part, 0) < 0 for part in tops):
                ratio = call("where", call("==", small, 0), ONE, over(base, small))
                return times(over(expr, base), small, ratio)
    return expr


class _Rewriter:
    """Works from the top down, since a sum or a logarithm needs to see its parts as they were written."""

    def __init__(self, scope: Scope, steps: Iterator[int]):
        self.scope, self.facts, self.steps = scope, scope.facts, steps
        self.done: dict[Expr, Expr] = {}

    def stable(self, expr: Expr) -> Expr:
        if expr not in self.done:
            self.done[expr] = expr  # what a rule that leads back here gets
            if expr.args and next(self.steps) < _MAX_STEPS:
                result = self.done[expr] = self._rewritten(expr)
                self.done.setdefault(result, result)
        return self.done[expr]

    def _assuming(self, condition: Expr) -> _Rewriter:
        return _Rewriter(self.scope.assuming(conjuncts(condition)), self.steps)

    def _finished(self, expr: Expr) -> Expr:
        self.done[expr] = expr
        return expr

    def _cases(self, condition: Expr, then: _Branch, otherwise: _Branch) -> Expr:
        """Each branch is built and rewritten knowing that it is the one taken."""
        if (decided := self.scope.decide(condition)) is not None:
            return then(self) if decided else otherwise(self)
        test = condition.with_args(self.stable(self.scope.normal(side)) for side in condition.args)
        inner, outer = self._assuming(condition), self._assuming(negate(condition))
        return self._finished(call("where", test, inner.stable(then(inner)), outer.stable(otherwise(outer))))

    def _when_smaller(self, size: Expr, bound: Expr, then: Expr, otherwise: Expr) -> Expr:
        """Chooses between forms that are rewritten already."""
        test = call("<", *(self.scope.magnitude(side) for side in (size, bound)))
        return self._finished(call("where", test, then, otherwise))

    def _rewritten(self, expr: Expr) -> Expr:
        if expr.head in MEANS_AND_OPTIMA:
            return expr
        if expr.head == "where" and expr.value == CASE:
            condition, then, otherwise = expr.args
            inner, outer = self._assuming(condition), self._assuming(negate(condition))
            return expr.with_args((self.stable(condition), inner.stable(then), outer.stable(otherwise)))
        if expr.head in BINDERS:
            body, variable, *ends = expr.args
            inner = _Rewriter(self.scope.inside(expr), self.steps)
            bodies = inner._bumps(body) if expr.head == "Integral" else [body]
            return plus(
                *(expr.with_args((inner.stable(b), variable, *map(self.stable, ends))) for b in bodies)
            )
        if expr.head == "add":
            return self._sum(expr)
        if expr.head == "log_as_is":
            return call("log", self.stable(expr.args[0]))
        if expr.head == "log":
            return self._log(expr.args[0])
        if factors(expr) != (1, {expr: 1}):
            return self._product(expr)
        if expr.head == "pow" and (logarithm := self._exact_log(expr.args[0])):
            return call("exp", self.stable(times(expr.args[1], logarithm)))
        return expr.with_args(map(self.stable, expr.args))

    def _bumps(self, integrand: Expr) -> list[Expr]:
        """The parts of a mixture, since quadrature that has found one narrow peak may miss another."""
        parts = expanded(integrand)
        differ = len({frozenset(self._wild(part)) for part in parts}) > 1
        return parts if differ and len(parts) <= _MAX_PAIRED_TERMS and self._one_sign(parts) else [integrand]

    # Products

    def _product(self, expr: Expr) -> Expr:
        merged = self._without_huge_sums(expr) or self._merged(expr)
        if merged != expr:
            return self.stable(merged)
        coefficient, powers = factors(expr)
        parts = (self.scope.raised(self.stable(base), num(own)) for base, own in powers.items())
        return self.stable(times(num(coefficient), *parts))

    def _without_huge_sums(self, expr: Expr) -> Expr | None:
        """Takes the largest exponential out of a short sum, if another factor may offset it."""
        powers = factors(expr)[1]
        sums = [base for base in powers if base.head == "add" and self._grows(base)]
        if not sums or len(sums) + len(self._wild(expr)) < 2 or powers[sums[0]].denominator != 1:
            return None
        total, own = sums[0], powers[sums[0]]

        def without(exponent: Expr) -> _Branch:
            tame = add(*(part * call("exp", -exponent) for part in total.args))
            whole = over(expr, power(total, own)) * (call("exp", exponent) * tame) ** num(own)
            return lambda inner: inner.scope.normal(whole)

        def without_largest(first: Expr, *others: Expr) -> _Branch:
            if not others:
                return without(first)
            branches = without_largest(first, *others[1:]), without_largest(*others)
            return lambda inner: _Rewriter._cases(inner, call(">=", first, others[0]), *branches)

        return without_largest(*(split_exponential(part)[0] for part in total.args))(self)

    def _grows(self, total: Expr) -> bool:
        if len(total.args) > _MAX_COMPARED_TERMS:
            return False
        exponents = [split_exponential(part)[0] for part in total.args]
        may_be_huge = any(each.free and not self.facts.signs(each) <= NOT_POSITIVE for each in exponents)
        return may_be_huge and self.stable(total).head == "add"  # or it has a better form of its own

    def _wild(self, expr: Expr) -> dict[Expr, Fraction]:
        """The factors that grow or shrink exponentially."""
        return {
            base: exponent
            for base, exponent in factors(expr)[1].items()
            if base.head in _SCALABLE
            and base.free
            and (base.head != "pow" or self.facts.positive(base.args[0]))
        }

    def _may_be_huge(self, base: Expr, exponent: Fraction) -> bool:
        if base.head in ("exp", "expm1"):
            bounded = self.facts.signs(scaled(base.args[0], exponent)) <= NOT_POSITIVE
            return not bounded and (base.head == "exp" or exponent > 0)
        return exponent < 0 or 1 in signs_against(base.head, 2)

    def _merged(self, expr: Expr) -> Expr:
        """Gathers the exponential parts of the factors in one exponent, where they can offset each other."""
        wild = self._wild(expr)
        if len(wild) < 2 or not any(self._may_be_huge(*factor) for factor in wild.items()):
            return expr
        return self.by_cases(expr, lambda exponent, rest: times(self._exp(exponent), rest))

    def _exp(self, exponent: Expr) -> Expr:
        return self.scope.normal(call("exp", exponent))

    def by_cases(
        self, expr: Expr, finish: Callable[[Expr, Expr], Expr], left_alone: frozenset[Expr] = frozenset()
    ) -> Expr:
        """Calls `finish` on the exponent and the tame rest, branching where a scaling holds only in part."""
        wild = self._wild(expr)
        base = next((base for base in wild if base not in left_alone and base.head != "exp"), None)
        if base is None:
            return finish(*split_exponential(expr))
        right, given = next(self.scope.matches(rules.SCALINGS, base))
        open_ = [condition for condition in given if not self.scope.decide(condition)]
        without = left_alone | {base}
        if len(open_) > 1 or (open_ and len(left_alone) > 2):
            return self.by_cases(expr, finish, without)
        replaced = over(expr, product(1, {base: wild[base]})) * right ** num(wild[base])
        return self._cases(
            open_[0] if open_ else _ALWAYS,
            lambda inner: inner.by_cases(inner.scope.normal(replaced), finish, without),
            lambda outer: outer.by_cases(expr, finish, without),
        )

    # Logarithms

    def _exact_log(self, expr: Expr) -> Expr | None:
        """The logarithm of something near 1 whose distance from 1 can be had without cancellation."""
        if self.facts.positive(expr) and not self._wild(expr) and self._cancelled([expr, num(-1)]):
            return call("log", expr)
        return None

    def _log(self, expr: Expr) -> Expr:
        parts, wild = summands(expr), self._wild(expr)
        if expr.head == "Q":
            return self.stable(self.scope.apply(rules.LOG_Q, x=expr.args[0]))
        is_short_sum = 2 <= len(parts) <= _MAX_PAIRED_TERMS
        if is_short_sum and all(map(self.facts.positive, parts)) and self._needs_log_sum(parts):
            a, b = (self.scope.normal(call("log", part)) for part in (plus(*parts[:-1]), parts[-1]))
            return self.stable(self.scope.apply(rules.LOG_SUM, a=a, b=b))
        for sign, near_one in ((1, expr), (-1, power(expr, -1))):
            if terms(near_one).get(ONE) == 1 and near_one != ONE and not self._exceeds_complement(near_one):
                return scaled(self.stable(self.scope.apply(rules.LOG1P, x=minus(near_one, ONE))), sign)
        inner = self.stable(expr)
        if inner.head == "Q" or (inner.head == "expm1" and not wild):
            return self.stable(call("log", inner))
        far = call("log", inner)
        if wild and self.facts.positive(expr):
            far = self.stable(self.by_cases(expr, self._log_of_parts))
            if all(base.head in ("exp", "pow", "gamma") for base in wild):
                return far
        for sign, near_one in ((1, expr), (-1, power(expr, -1)), (-1, power(inner, -1))):
            gap = self._difference(near_one, ONE)
            if gap is not None and not wild and self.facts.signs(gap) <= NOT_NEGATIVE:
                return scaled(self.stable(self.scope.apply(rules.LOG1P, x=gap)), sign)
        if (gap := self._difference(expr, ONE)) is None:
            return far
        gap = self.stable(gap)
        return self._when_smaller(gap, num(_HALF), call("log1p", gap), far)

    def _log_of_parts(self, exponent: Expr, rest: Expr) -> Expr:
        # A factor that was left unscaled must not send the logarithm round again.
        unscaled = self._wild(rest)
        return plus(exponent, call("log_as_is", rest) if unscaled else self.scope.normal(call("log", rest)))

    def _needs_log_sum(self, parts: list[Expr]) -> bool:
        wild = [self._wild(part) for part in parts]
        return all(wild) or any(self._may_be_huge(*factor) for own in wild for factor in own.items())

    def _exceeds_complement(self, expr: Expr) -> bool:
        """Whether 1 - f may be tiny through rounding in f, and has a better form of its own."""
        parts = summands(expr)
        return len(parts) == 2 and self._difference(ONE, scaled(parts[1], -1)) is not None

    # Sums

    def _sum(self, expr: Expr) -> Expr:
        parts = list(expr.args)
        if self._one_sign(parts):
            return expr.with_args(map(self.stable, parts))
        better = next(self._improvements(parts), None) if len(parts) <= _MAX_PAIRED_TERMS else None
        if better is None:
            return with_series(expr, plus(*map(self.stable, parts)), self.scope)
        return self.stable(better)

    def _one_sign(self, parts: Iterable[Expr]) -> bool:
        signs = frozenset().union(*map(self.facts.signs, parts))
        return signs <= NOT_NEGATIVE or signs <= NOT_POSITIVE

    def _improvements(self, parts: list[Expr]) -> Iterator[Expr]:
        if whole := self._cancelled(parts):
            yield whole
        for a, b in combinations(parts, 2):
            if self._one_sign([a, b]) and (square := self._square(a, b, parts)):
                yield square
        yield from self._with_a_difference(parts)
        yield from self._second_differences(parts)

    def _second_differences(self, parts: list[Expr]) -> Iterator[Expr]:
        """a - 2 b + c is (a - b) - (b - c)."""
        for a, c in combinations(parts, 2):
            weight = factors(a)[0]
            for middle in parts if factors(c)[0] == weight else ():
                b = scaled(middle, -_HALF)
                if factors(b)[0] == weight and (up := self._difference(a, b)):
                    down = self._difference(b, c)
                    if down and (gap := self._difference(up, down)):
                        yield plus(gap, *(part for part in parts if part not in (a, middle, c)))

    def _with_a_difference(self, parts: list[Expr]) -> Iterator[Expr]:
        for a, b in permutations(parts, 2):
            if factors(a)[0] > 0 > factors(b)[0] and (gap := self._difference(a, scaled(b, -1))):
                yield plus(gap, *(part for part in parts if part not in (a, b)))

    def _cancelled(self, parts: list[Expr]) -> Expr | None:
        """The sum over one denominator and multiplied out, if terms then cancel exactly."""
        for bottom in dict.fromkeys((ONE, denominator_of(parts))):
            loose = [term for part in parts for term in expanded(times(part, bottom))]
            kept = summands(*loose)
            # A common denominator repeats terms, so it must earn its place.
            longest = len(parts) if bottom == ONE else max(2, len(parts) - 1)
            if some_cancel(loose, kept) and (len(kept) <= longest or self._one_sign(kept)):
                return over(plus(*kept), bottom)
        return None

    def _square(self, a: Expr, b: Expr, parts: list[Expr]) -> Expr | None:
        for cross in parts:
            if power(cross, 2) == scaled(times(a, b), 4) and self._one_sign([a, scaled(cross, -1)]):
                sign = 1 if self.facts.signs(a) <= NOT_NEGATIVE else -1
                square = self.scope.apply(rules.SQUARE, a=scaled(a, sign), b=scaled(b, sign))
                return plus(scaled(square, sign), *(part for part in parts if part not in (a, b, cross)))
        return None

    def _difference(self, a: Expr, b: Expr) -> Expr | None:
        """a - b without the cancellation, if some rule gives that."""
        if not (a.free or b.free):
            return None
        return (
            self._cancelled([a, scaled(b, -1)])
            or self._of_logs(a, b)
            or self._of_one_function(a, b)
            or self._of_complements(a, b)
            or self._of_roots(a, b)
            or self._of_exponentials(a, b)
            or self._of_products(a, b)
            or self._of_sums(a, b)
        )

    def _of_one_function(self, a: Expr, b: Expr) -> Expr | None:
        for first, second in pairings(factors(a)[1], factors(b)[1]):
            rule = rules.DIFFERENCES.get(first.head) if first.head == second.head else None
            if rule and (weight := over(a, first)) == over(b, second):
                ends = {"a": first.args[0], "b": second.args[0]}
                if step := self._difference(*ends.values()):
                    change = self.scope.apply(rule, d=step, **ends)
                    for condition in rule.given:
                        change = self._provided(substitute(condition, ends), change, first, second)
                    return times(weight, change)
        return None

    def _provided(self, need: Expr, change: Expr, first: Expr, second: Expr) -> Expr:
        """`change` where the need is met, and elsewhere the plain difference."""
        if decided := self.scope.decide(need):
            return change
        plain = self._finished(minus(self.stable(first), self.stable(second)))
        if decided is False:
            return plain
        test = need.with_args(self.stable(self.scope.normal(side)) for side in need.args)
        return self._finished(call("where", test, self.stable(change), plain))

    def _of_products(self, a: Expr, b: Expr) -> Expr | None:
        """Where the factors pair off, they change one at a time: u v - u' v' = (u - u') v + u' (v - v')."""
        (coefficient, ours), (other, theirs) = factors(a), factors(b)
        if b == ONE and min(ours.values(), default=0) < 0 < max(ours.values()):  # a quotient near 1
            bottom = product(1, {base: -own for base, own in ours.items() if own < 0})
            gap = self._difference(times(a, bottom), bottom)
            return gap and over(gap, bottom)
        moving = [base for base in ours if ours[base] != theirs.get(base)]
        waiting = [base for base in theirs if theirs[base] != ours.get(base)]
        is_bare = len(ours) == len(theirs) == coefficient == 1 and set(ours.values()) == {1}
        if coefficient != other or len(moving) != len(waiting) or is_bare:
            return None
        steps, reached = [], a
        for base in moving:
            own = ours[base]
            alike = (each for each in waiting if theirs[each] == own)
            found = ((each, self._of_powers(base, each, own)) for each in alike)
            partner, change = next((pair for pair in found if pair[1]), (base, None))
            if change is None:
                return None
            waiting.remove(partner)
            others = over(reached, product(1, {base: own}))
            steps.append(times(others, change))
            reached = times(others, product(1, {partner: own}))
        if self._one_sign(map(self.stable, steps)):
            return plus(*steps)
        # Far apart, the steps may cancel where the products do not.
        travelled = plus(*(self.scope.magnitude(self.stable(step)) for step in steps))
        a, b = self.stable(a), self.stable(b)
        return self._when_smaller(travelled, a, self.stable(plus(*steps)), minus(a, b))

    def _of_powers(self, a: Expr, b: Expr, exponent: Fraction) -> Expr | None:
        if exponent.denominator != 1 or abs(exponent) > _MAX_FACTORED_POWER:
            return self._of_exponentials(product(1, {a: exponent}), product(1, {b: exponent}))
        if not (step := self._difference(a, b)):
            return None
        n = abs(int(exponent))
        change = times(step, plus(*(times(power(a, k), power(b, n - 1 - k)) for k in range(n))))
        return change if exponent > 0 else scaled(over(change, power(times(a, b), n)), -1)

    def _of_sums(self, a: Expr, b: Expr) -> Expr | None:
        """Where a term of one is close to a term of the other, and nothing cancels in what is left."""
        parts = summands(a, scaled(b, -1))
        if len(summands(a)) == len(summands(b)) == 1 or len(parts) > _MAX_PAIRED_TERMS:
            return None
        gaps = self._with_a_difference(parts)
        return next((gap for gap in gaps if len(parts) == 2 or self._one_sign(summands(gap))), None)

    def _of_logs(self, a: Expr, b: Expr) -> Expr | None:
        for first in factors(a)[1]:
            for second in factors(b)[1]:
                if first.head == second.head == "log" and (weight := over(a, first)) == over(b, second):
                    return times(
                        weight, self.scope.apply(rules.LOG_QUOTIENT, a=first.args[0], b=second.args[0])
                    )
        return None

    def _splits(self, expr: Expr) -> Iterator[tuple[Expr, Expr]]:
        """Ways to write a term as what it comes close to, plus a remainder."""
        for base, exponent in factors(expr)[1].items():
            for right, given in self.scope.matches(rules.COMPLEMENTS, base) if exponent == 1 else ():
                if all(map(self.scope.decide, given)):
                    level, rest = (times(over(expr, base), self.scope.normal(part)) for part in right.args)
                    yield level, rest

    def _of_complements(self, a: Expr, b: Expr) -> Expr | None:
        for sign, first, second in ((1, a, b), (-1, b, a)):
            for level, rest in self._splits(first):
                if level == second:
                    return scaled(rest, sign)
        for level, rest in reversed(list(self._splits(a))):
            for other_level, other_rest in self._splits(b):
                if level == other_level:
                    a, b, rest, other_rest = map(self.stable, (a, b, rest, other_rest))
                    return self._when_smaller(rest, a, minus(rest, other_rest), minus(a, b))
        return None

    def _of_roots(self, a: Expr, b: Expr) -> Expr | None:
        has_root = any(own.denominator == 2 for side in (a, b) for own in factors(side)[1].values())
        if not has_root or not self._one_sign([a, b]) or 0 in self.facts.signs(plus(a, b)):
            return None
        squares = self._cancelled([power(a, 2), scaled(power(b, 2), -1)])
        return squares and self.scope.apply(rules.CONJUGATE, a=a, b=b)

    def _of_exponentials(self, a: Expr, b: Expr) -> Expr | None:
        """Applies where a/b is a product of exponentials and powers, all of which can be near 1."""
        coefficient, powers = factors(over(a, b))
        logs = []
        for base, exponent in powers.items():
            if base.head == "exp":
                logs.append(scaled(base.args[0], exponent))
            elif base.head == "pow" and self.facts.positive(base.args[0]):
                logs.append(times(num(exponent), base.args[1], call("log", base.args[0])))
        tame = product(
            coefficient, {base: own for base, own in powers.items() if base.head not in ("exp", "pow")}
        )
        if len(logs) + len(factors(tame)[1]) < len(powers) or 0 in self.facts.signs(b):
            return None
        if tame != ONE:
            exponents = {abs(own) for own in factors(tame)[1].values()}
            degree = min(exponents) if len(exponents) == 1 and self.facts.positive(tame) else 1
            root = self.scope.normal(tame ** num(1 / Fraction(degree)))
            if not (logs or degree != 1) or not (logarithm := self._exact_log(root)):
                return None
            logs.append(scaled(logarithm, degree))
        gap = plus(*logs)
        upwards = times(b, self.scope.apply(rules.EXPM1, a=gap, b=ZERO))
        downwards = scaled(times(a, self.scope.apply(rules.EXPM1, a=scaled(gap, -1), b=ZERO)), -1)
        if not self._wild(a) or not self._wild(b):
            return downwards if self._wild(b) or not a.free else upwards
        # The larger one goes outside, so that expm1 cannot overflow.
        return self._cases(call("<=", gap, 0), lambda _: upwards, lambda _: downwards)
