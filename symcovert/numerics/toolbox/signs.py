"""The signs that an expression can take where it is defined, by its form alone. It errs towards "any"."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache, reduce

from symcovert.language.domains import instantiate
from symcovert.language.expr import ONE, Expr, mul, rational_value
from symcovert.language.functions import TRAITS
from symcovert.language.parser import parse_text
from symcovert.language.statements import ALLOWED_SIGNS, conjuncts

Signs = frozenset[int]
ANY, POSITIVE, NEGATIVE = Signs({-1, 0, 1}), Signs({1}), Signs({-1})
NOT_NEGATIVE, NOT_POSITIVE = Signs({0, 1}), Signs({-1, 0})


def sign_of(number: Fraction | int) -> Signs:
    return Signs({(number > 0) - (number < 0)})


def multiplied(left: Signs, right: Signs) -> Signs:
    return Signs(a * b for a in left for b in right)


def added(left: Signs, right: Signs) -> Signs:
    return Signs().union(*(ANY if a * b < 0 else {a or b} for a in left for b in right))


@cache
def signs_against(head: str, level: int) -> Signs:
    """Those of a function less `level`, by the `values` in its record."""
    signs = ANY
    for part in conjuncts(parse_text(TRAITS[head].values)) if head in TRAITS and TRAITS[head].values else ():
        side = 1 if part.args[0].free else -1
        if (bound := rational_value(part.args[side > 0])) is not None:
            signs &= added(multiplied(ALLOWED_SIGNS[part.head], sign_of(side)), sign_of(bound - level))
    return signs


def _weighted_terms(expr: Expr, weight: Fraction) -> Iterator[tuple[Fraction, Expr]]:
    if (value := rational_value(expr)) is not None:
        yield weight * value, ONE
    elif expr.head in ("add", "neg"):
        for arg in expr.args:
            yield from _weighted_terms(arg, weight if expr.head == "add" else -weight)
    elif expr.head == "mul" and expr.args[0].head == "num":
        yield weight * expr.args[0].value, mul(*expr.args[1:])
    else:
        yield weight, expr


class SignGuesser:
    """`known` gives the signs of some trees. With a normal form, override `signs` and `tidy` to know more."""

    def __init__(self, known: Mapping[Expr, Signs] | None = None):
        self.known = dict(known or {})

    def signs(self, expr: Expr) -> Signs:
        return self.by_form(expr) & self.known.get(expr, ANY)

    def tidy(self, expr: Expr) -> Expr:
        return expr

    def positive(self, expr: Expr) -> bool:
        return self.signs(expr) <= POSITIVE

    def evident(self, condition: Expr) -> bool:
        head, args = condition.head, condition.args
        if head in ("and", "or"):
            return (all if head == "and" else any)(map(self.evident, args))
        return head in ALLOWED_SIGNS and self.signs(self.tidy(args[0] - args[1])) <= ALLOWED_SIGNS[head]

    def by_form(self, expr: Expr) -> Signs:
        head, args = expr.head, expr.args
        if head in ("num", "const"):
            return sign_of(expr.value) if head == "num" else POSITIVE
        if head in ("add", "neg"):
            return self._of_sum(list(_weighted_terms(expr, Fraction(1))))
        if head in ("mul", "div"):
            return reduce(multiplied, map(self.signs, args))
        if head == "pow":
            return _of_power(self.signs(args[0]), rational_value(args[1]))
        if head == "logb":
            return multiplied(*(self.signs(self.tidy(arg - 1)) for arg in args))
        if head == "Abs":
            return Signs(map(abs, self.signs(args[0])))
        if head in ("Min", "Max"):
            choose = min if head == "Min" else max
            return Signs(choose(a, b) for a in self.signs(args[0]) for b in self.signs(args[1]))
        if not (record := TRAITS.get(head)):
            return ANY
        if record.positive and self.evident(instantiate(record.positive, expr)):
            return POSITIVE
        if head in ("floor", "ceiling") and self.signs(args[0]) <= NOT_NEGATIVE:
            return NOT_NEGATIVE
        alike = self.signs(self.tidy(instantiate(record.sign, expr))) if record.sign else ANY
        return alike & signs_against(head, 0)

    def _of_sum(self, weighted: list[tuple[Fraction, Expr]]) -> Signs:
        constant = sum(weight for weight, term in weighted if term == ONE)
        terms = [(weight, term) for weight, term in weighted if term != ONE]
        each = (multiplied(sign_of(weight), self.signs(term)) for weight, term in terms)
        signs = reduce(added, each, sign_of(constant))
        if len(terms) == 1 and terms[0][0] == -constant:
            signs &= multiplied(sign_of(-constant), self._against_one(terms[0][1]))
        return signs

    def _against_one(self, expr: Expr) -> Signs:
        if expr.head == "exp":
            return self.signs(expr.args[0])
        if expr.head == "pow" and self.positive(expr.args[0]):
            return multiplied(self.signs(expr.args[1]), self.signs(self.tidy(expr.args[0] - 1)))
        return signs_against(expr.head, 1)


def _of_power(base: Signs, exponent: Fraction | None) -> Signs:
    if exponent is None or not exponent:
        return ANY if -1 in base else base | POSITIVE
    if exponent < 0:
        base -= {0}
    return base if exponent % 2 == 1 else Signs(map(abs, base))
