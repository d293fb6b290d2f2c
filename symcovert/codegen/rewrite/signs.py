"""The signs that an expression in normal form can take, under some conditions. It errs towards "any"."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from symcovert.codegen.rewrite.algebra import factors, minus, plus, product, scaled, summands, terms
from symcovert.language.expr import ONE, Expr, num

Signs = frozenset[int]
ANY, POSITIVE, NEGATIVE = Signs({-1, 0, 1}), Signs({1}), Signs({-1})
NOT_NEGATIVE, NOT_POSITIVE = Signs({0, 1}), Signs({-1, 0})

_ALWAYS = {
    **dict.fromkeys(("exp", "cosh", "Q", "erfc", "erfcx", "uppergamma", "gammaQ", "marcumq"), POSITIVE),
    **dict.fromkeys(("expint", "expint_scaled", "besselk", "besselk_scaled"), POSITIVE),
    **dict.fromkeys(("acos", "acosh"), NOT_NEGATIVE),
    **dict.fromkeys(("logQ", "LambertWm1"), NEGATIVE),
}
_LIKE_LAST_ARGUMENT = frozenset(
    {"expm1", "log1p", "erf", "erfinv", "sinh", "tanh", "asinh", "atanh", "asin", "atan", "LambertW"}
    | {"gammaP", "lowergamma", "marcump"}
)
_BELOW_ONE = {
    **dict.fromkeys(("Q", "erf", "tanh", "gammaP"), NEGATIVE),
    **dict.fromkeys(("gammaQ", "marcumq", "cos", "sin"), NOT_POSITIVE),
}
# The argument at which each crosses zero, and whether it rises.
_CROSSINGS = {"log": (ONE, 1), "Qinv": (num(Fraction(1, 2)), -1), "erfcinv": (ONE, -1)}


def _sign_of(number: Fraction) -> Signs:
    return Signs({(number > 0) - (number < 0)})


def _multiplied(left: Signs, right: Signs) -> Signs:
    return Signs(a * b for a in left for b in right)


def _added(left: Signs, right: Signs) -> Signs:
    return Signs().union(*(ANY if a * b < 0 else {a or b} for a in left for b in right))


class Facts:
    def __init__(self, known: Mapping[Expr, Signs] | None = None, whole: frozenset[str] = frozenset()):
        self._known = dict(known or {})
        self._whole = whole
        self._found: dict[tuple[Expr, int], Signs] = {}

    def knowing(self, expr: Expr, signs: Signs) -> Facts:
        coefficient, powers = factors(expr)
        rest = product(1, powers)
        signs = _multiplied(signs, _sign_of(coefficient))
        return Facts({**self._known, rest: signs & self._known.get(rest, ANY)}, self._whole)

    def with_integer(self, name: str) -> Facts:
        return Facts(self._known, self._whole | {name})

    def without(self, name: str) -> Facts:
        """What still holds once a binder has taken the name over."""
        kept = {expr: signs for expr, signs in self._known.items() if name not in expr.free}
        return Facts(kept, self._whole - {name})

    def is_whole(self, expr: Expr) -> bool:
        if expr.head in ("add", "mul"):
            return all(map(self.is_whole, expr.args))
        if expr.head == "num":
            return expr.value.denominator == 1
        return expr.head in ("floor", "ceiling") or (expr.head == "sym" and expr.value in self._whole)

    def positive(self, expr: Expr) -> bool:
        return self.signs(expr) <= POSITIVE

    def signs(self, expr: Expr, depth: int = 2) -> Signs:
        """`depth` is how many of the known inequalities may be added together."""
        if (expr, depth) not in self._found:
            coefficient, powers = factors(expr)
            stated = _multiplied(self._known.get(product(1, powers), ANY), _sign_of(coefficient))
            signs = self._by_form(expr, depth) & stated
            if len(signs) > 1 and depth:
                signs &= self._by_comparison(expr, depth)
            self._found[expr, depth] = signs
        return self._found[expr, depth]

    def _by_comparison(self, expr: Expr, depth: int) -> Signs:
        """Takes away the multiple of a known sum that removes a term."""
        signs, own = ANY, terms(expr)
        for fact, fact_signs in self._known.items():
            if fact.head != "add":
                continue
            for term, coefficient in terms(fact).items():
                if term != ONE and term in own:
                    ratio = own[term] / coefficient
                    taken = _multiplied(fact_signs, _sign_of(ratio))
                    signs &= _added(taken, self.signs(minus(expr, scaled(fact, ratio)), depth - 1))
        return signs

    def _by_form(self, expr: Expr, depth: int) -> Signs:
        head, args = expr.head, expr.args
        if head == "num":
            return _sign_of(expr.value)
        if head == "const":
            return POSITIVE
        if head == "add":
            return reduce(_added, (self.signs(arg, depth) for arg in args)) & self._by_growth(expr, depth)
        if head == "mul":
            return reduce(_multiplied, (self.signs(arg, depth) for arg in args))
        if head == "pow":
            return self._of_power(self.signs(args[0], depth), args[1])
        if head in _LIKE_LAST_ARGUMENT:
            return self.signs(args[-1], depth)
        if head in _CROSSINGS:
            place, slope = _CROSSINGS[head]
            return self.signs(scaled(minus(args[0], place), slope), depth)
        if head in ("Min", "Max", "Abs"):
            sides = [self.signs(arg, depth) for arg in args]
            choose = min if head == "Min" else max
            pairs = (
                [(a, -a) for a in sides[0]] if head == "Abs" else [(a, b) for a in sides[0] for b in sides[1]]
            )
            return Signs(map(choose, pairs))
        if head in ("gamma", "besseli", "besseli_scaled") and self.signs(args[-1], depth) <= POSITIVE:
            return POSITIVE if self.signs(args[0], depth) <= NOT_NEGATIVE else ANY
        if head in ("floor", "ceiling") and self.signs(args[0], depth) <= NOT_NEGATIVE:
            return POSITIVE if self.signs(minus(args[0], ONE), depth) <= NOT_NEGATIVE else NOT_NEGATIVE
        return _ALWAYS.get(head, ANY)

    def _by_growth(self, total: Expr, depth: int) -> Signs:
        """The sign of c*(f - 1), where f is an exponential, a power or a function that never exceeds 1."""
        own = terms(total)
        if len(own) != 2 or ONE not in own or sum(own.values(), Fraction(0)):
            return ANY
        direction, grown = (NEGATIVE if own[ONE] > 0 else POSITIVE), summands(total)[1]
        ((base, exponent), *others) = factors(grown)[1].items()
        if others:
            return ANY
        direction = _multiplied(direction, _sign_of(exponent))
        if base.head in _BELOW_ONE and exponent == 1:
            return _multiplied(direction, _BELOW_ONE[base.head])
        if base.head == "exp":
            return _multiplied(direction, self.signs(base.args[0], depth))
        if base.head == "pow":
            base, direction = base.args[0], _multiplied(direction, self.signs(base.args[1], depth))
        elif exponent == 1:
            return ANY
        if not self.signs(base, depth) <= POSITIVE:
            return ANY
        return _multiplied(direction, self.signs(plus(base, num(-1)), depth))

    @staticmethod
    def _of_power(base: Signs, exponent: Expr) -> Signs:
        if exponent.head != "num":
            return ANY if -1 in base else base | POSITIVE
        if exponent.value < 0:
            base -= {0}
        is_odd = exponent.value.denominator == 1 and exponent.value % 2 == 1
        return base if is_odd else Signs(map(abs, base))
