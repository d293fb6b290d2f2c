"""What some conditions show of expressions in normal form: their signs, and which are whole."""

from __future__ import annotations

from collections.abc import Mapping

from symcovert.codegen.rewrite.algebra import factors, minus, plus, product, scaled, terms
from symcovert.language.expr import ONE, Expr, num, rational_value
from symcovert.numerics.toolbox.signs import ANY, SignGuesser, Signs, added, multiplied, sign_of


class Facts(SignGuesser):
    def __init__(self, known: Mapping[Expr, Signs] | None = None, whole: frozenset[str] = frozenset()):
        super().__init__(known)
        self._whole = whole
        self._depth = 2  # how many more of the known inequalities may be added together
        self._found: dict[tuple[Expr, int], Signs] = {}

    def knowing(self, expr: Expr, signs: Signs) -> Facts:
        coefficient, powers = factors(expr)
        rest = product(1, powers)
        signs = multiplied(signs, sign_of(coefficient))
        return Facts({**self.known, rest: signs & self.known.get(rest, ANY)}, self._whole)

    def with_integer(self, name: str) -> Facts:
        return Facts(self.known, self._whole | {name})

    def without(self, name: str) -> Facts:
        """What still holds once a binder has taken the name over."""
        kept = {expr: signs for expr, signs in self.known.items() if name not in expr.free}
        return Facts(kept, self._whole - {name})

    def is_whole(self, expr: Expr) -> bool:
        if expr.head in ("add", "mul"):
            return all(map(self.is_whole, expr.args))
        if expr.head == "num":
            return expr.value.denominator == 1
        return expr.head in ("floor", "ceiling") or (expr.head == "sym" and expr.value in self._whole)

    def tidy(self, expr: Expr) -> Expr:
        if (value := rational_value(expr)) is not None:
            return num(value)
        if expr.head == "neg":
            return scaled(self.tidy(expr.args[0]), -1)
        return plus(*map(self.tidy, expr.args)) if expr.head == "add" else expr

    def signs(self, expr: Expr) -> Signs:
        if (key := (expr, self._depth)) not in self._found:
            coefficient, powers = factors(expr)
            stated = multiplied(self.known.get(product(1, powers), ANY), sign_of(coefficient))
            signs = self.by_form(expr) & stated
            self._found[key] = signs & self._by_comparison(expr) if len(signs) > 1 and self._depth else signs
        return self._found[key]

    def _by_comparison(self, expr: Expr) -> Signs:
        """Takes away the multiple of a known sum that removes a term."""
        signs, own = ANY, terms(expr)
        self._depth -= 1
        for fact, fact_signs in self.known.items():
            for term, coefficient in terms(fact).items() if fact.head == "add" else ():
                if term != ONE and term in own:
                    ratio = own[term] / coefficient
                    rest = self.signs(minus(expr, scaled(fact, ratio)))
                    signs &= added(multiplied(fact_signs, sign_of(ratio)), rest)
        self._depth += 1
        return signs
