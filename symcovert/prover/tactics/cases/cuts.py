"""Finds where in a range an open condition turns. What cannot be placed is raised as `Open` in turn."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from symcovert.language.domains import condition_for
from symcovert.language.expr import BINDERS, PI, ZERO, Expr, call, infinite_sign, walk
from symcovert.language.statements import RELATIONS
from symcovert.numerics.toolbox import solving
from symcovert.prover.algebra.forms import Form, Refused, require
from symcovert.prover.kernel.core import Context, compared, difference
from symcovert.prover.kernel.order import arithmetic
from symcovert.prover.kernel.regions import Cut, Plan, sides_of
from symcovert.prover.tactics.cases.deciding import (
    Open,
    decided,
    first_proved,
    meets,
    open_factors,
    settled,
    truth,
)
from symcovert.prover.tactics.search.certificates import plus
from symcovert.prover.tactics.search.knowledge import learn, stated
from symcovert.prover.tactics.search.polynomials import lambert_roots, polynomial_in, solve_for
from symcovert.prover.tactics.search.state import advisor_of, form_of, known_sign, prove
from symcovert.prover.tactics.signs.isolation import isolations

_MAX_DEPTH = 7


@dataclass(frozen=True)
class Stretch:
    """Part of the range of `x`. To the hypotheses of `outside`, `inside` adds that x lies here."""

    outside: Context
    inside: Context
    x: Expr
    lower: Expr
    upper: Expr
    is_whole: bool = False

    def plan(
        self, body: Expr, at_leaf: Callable[[Context, Expr], object] | None = None, depth: int = 0
    ) -> Plan:
        """Cuts between which the body has one formula. `at_leaf` may ask for more by raising `Open`."""
        try:
            formula = settled(self.inside, body, self.x.value)
            if at_leaf:
                at_leaf(self.inside, formula)
            return formula
        except Open as doubt:
            test = doubt.test
        if self.x.value not in test.free:
            raise Open(test)
        require(depth < _MAX_DEPTH and test.head in RELATIONS, "the range cannot be cut any further")
        if (point := self.cut_for(test)) is None:
            return self.plan(body, at_leaf, depth + 1)
        return Cut(point, *(half.plan(body, at_leaf, depth + 1) for half in self._halves(point)))

    def _halves(self, point: Expr) -> tuple["Stretch", "Stretch"]:
        below, above = (self.inside.assuming(side) for side in sides_of(self.x, point, self.is_whole))
        after = form_of(self.outside, point + 1).expr if self.is_whole else point
        return replace(self, inside=below, upper=point), replace(self, inside=above, lower=after)

    def cut_for(self, test: Expr) -> Expr | None:
        """None if it turns only outside the stretch, which has then been put to use."""
        gap, known = form_of(self.inside, difference(test)), len(stated(self.inside))
        for root in self._roots(gap):
            for point in self._last_indices(root, test) if self.is_whole else [root]:
                point = form_of(self.outside, point).expr
                if self._holds(point):
                    return point
        if len(stated(self.inside)) > known:
            return None
        for factor in open_factors(self.inside, gap):
            if self.x.value not in factor.free:
                self._sign(factor)
        raise Refused("the condition turns nowhere that can be found")

    def _last_indices(self, root: Expr, test: Expr) -> list[Expr]:
        """The last index below the root, and the last not above it. The one that decides comes first."""
        points = [call("ceiling", root) - 1, call("floor", root)]
        below = self.inside.assuming(*sides_of(self.x, form_of(self.outside, points[1]).expr, True)[:1])
        return points if test.head in ("==", "!=") or truth(below, test) is None else points[::-1]

    def _holds(self, point: Expr) -> bool:
        """Whether a cut there leaves something on both sides, or at worst nothing on one."""
        start = self.lower - 1 if self.is_whole and not infinite_sign(self.lower) else self.lower
        pairs = [pair for pair in ((start, point), (point, self.upper)) if not any(map(infinite_sign, pair))]
        for low, high in pairs:
            if first_proved(self.outside, call(">=", low, high)):
                self._learn_side(point, high is point, call(">=", low, high))
                return False
        for pair in pairs:
            if not first_proved(self.outside, call("<", *pair), call("<=", *pair)):
                raise Open(call("<", *pair))
        return True

    def _learn_side(self, point: Expr, is_above: bool, order: Expr) -> None:
        """The whole stretch lies to one side of the point, as its end does. That is slow to find again."""
        near = call(">", self.x, self.lower) if is_above else call(">", self.upper, self.x)
        far = call(">", self.x, point) if is_above else call(">", point, self.x)
        with suppress(Refused):
            gap = form_of(self.inside, difference(far))
            require(all(known.form not in (gap, -gap) for known in stated(self.inside)), "it is known")
            theorems = [prove(self.inside, near), prove(self.outside, order)]
            learn(
                self.inside, arithmetic(self.inside, far, plus(difference(near), difference(order)), theorems)
            )

    def _sign(self, form: Form) -> int:
        if sign := known_sign(self.outside, form):
            return sign
        return (
            1
            if decided(self.outside, compared(form.expr, ">"))
            else -decided(self.outside, compared(form.expr, "<"))
        )

    def _roots(self, gap: Form, rounds: int = 4) -> Iterator[Expr]:
        name = self.x.value
        for factor in (factor for factor in open_factors(self.inside, gap) if name in factor.free):
            try:
                coefficients = polynomial_in(factor, name)
            except Refused:
                coefficients = []
            if len(coefficients) in (2, 3):
                yield from self._polynomial_roots(coefficients)
                continue
            for found in isolations(self.inside, factor) if rounds else ():
                with suppress(Refused):
                    yield from self._roots(found.inner(self.inside), rounds - 1)
            yield from (guess for guess in self._guesses(factor) if self._has_value(guess))

    def _guesses(self, factor: Form) -> Iterator[Expr]:
        name, levels = self.x.value, [ZERO]
        if factor.expr.head in ("sin", "cos"):
            levels = [PI * (2 * k + (factor.expr.head == "cos")) / 2 for k in range(4)]
            factor = form_of(self.inside, factor.expr.args[0])
        for level in levels:
            try:
                yield solve_for(self.inside, factor, name, level)
            except Refused:
                yield from solving.solve_for(factor.expr, level, name)[:4]
        with suppress(Refused):
            yield from lambert_roots(self.inside, factor, name)
        with suppress(Refused):
            yield from advisor_of(self.inside).roots(factor.expr, self.x, self.inside.hypotheses)

    def _has_value(self, guess: Expr) -> bool:
        for part in reversed(list(walk(guess))):
            if part.head in (*BINDERS, "Piecewise"):
                return False
            domain = (
                compared(part.args[0], ">")
                if part.head == "pow" and part.args[1].free
                else condition_for(part, "domain")
            )
            if domain is not None and not meets(
                self.outside, domain.args[0] if domain.head == "or" else domain
            ):
                return False
        return True

    def _polynomial_roots(self, coefficients: list[Form]) -> Iterator[Expr]:
        *rest, leading = coefficients
        if not self._sign(leading):
            yield from self._polynomial_roots(rest) if rest[1:] else ()
        elif len(rest) == 1:
            yield (-rest[0] / leading).expr
        elif self._sign(discriminant := rest[1] ** 2 - rest[0] * leading * 4) >= 0:
            for side in (1, -1):
                yield (side * call("sqrt", discriminant.expr) - rest[1].expr) / (2 * leading.expr)
