"""A tree as a number times powers, and back again in the order in which a person would write it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from symcovert.language.expr import ONE, Expr, add, bits_of, call, mul, num, rational_value

_HALF = Fraction(1, 2)
_MAX_POWER, _MAX_BITS = 64, 256


def _rank(factor: Expr) -> int:
    """Numbers, constants, roots, symbols, brackets, exponentials, and then other functions."""
    root = factor.args[0] if factor.head == "pow" else factor
    if not factor.free:
        return 0 if factor.head == "num" else 1
    return {"sqrt": 2, "sym": 3, "num": 3, "add": 4, "exp": 5}.get(root.head, 6)


def in_reading_order(node: Expr) -> Expr:
    if node.head == "mul":
        return mul(*sorted(node.args, key=_rank))
    if node.head == "add":
        return add(*sorted(node.args, key=lambda term: (term.head == "neg", not term.free and term != ONE)))
    return node


class Product(NamedTuple):
    coefficient: Fraction
    powers: Mapping[Expr, Fraction]

    def times(self, other: Product, power: int = 1) -> Product:
        powers = dict(self.powers)
        for base, own in other.powers.items():
            powers[base] = powers.get(base, Fraction(0)) + own * power
        coefficient = self.coefficient * other.coefficient**power
        for base in [base for base in powers if base.head == "num"]:
            whole = powers[base] // 1
            coefficient, powers[base] = coefficient * base.value**whole, powers[base] - whole
        return Product(coefficient, {base: own for base, own in powers.items() if own})

    def with_turned(self, gap: Expr) -> Product:
        """The same, with the opposite of a sum that is one of its factors."""
        turned = in_reading_order(add(*(term.args[0] if term.head == "neg" else -term for term in gap.args)))
        if turned in self.powers:
            return self
        return Product(
            -self.coefficient, {turned if base == gap else base: p for base, p in self.powers.items()}
        )

    @property
    def signed(self) -> Expr:
        """With its sign in front, as in an exponent."""
        size = self._replace(coefficient=abs(self.coefficient)).tree
        return -size if self.coefficient < 0 else size

    @property
    def tree(self) -> Expr:
        size, powers = abs(self.coefficient), dict(self.powers)
        differences = (b for b, p in powers.items() if abs(p) == 1 and b.head == "add" and _may_turn(b, self))
        if self.coefficient < 0 and (gap := next(differences, None)):
            return self.with_turned(gap).signed
        for base, power in powers.items():
            if base.head == "num" and power == _HALF and size.denominator % base.value == 0:
                size, powers[base] = size * base.value, -power
        above, below = [num(size.numerator)], [num(size.denominator)]
        roots = {
            base: 2 * power for base, power in powers.items() if abs(power) == _HALF and base.head != "exp"
        }
        if roots and max(roots.values()) > 0:
            above.append(
                call("sqrt", _quotient(*([b for b in roots if roots[b] == side] for side in (1, -1))))
            )
        elif roots:
            below.append(call("sqrt", _quotient(list(roots), [])))
        growth = [
            product_of(b.args[0]).times(Product(p, {})).signed for b, p in powers.items() if b.head == "exp"
        ]
        if growth:
            above.append(call("exp", _collected(growth) if growth[1:] else growth[0]))
        for base, power in powers.items():
            if base not in roots and base.head != "exp":
                (above if power > 0 else below).append(_raised(base, abs(power)))
        found = _quotient(above, below)
        return -found if self.coefficient < 0 else found


UNIT = Product(Fraction(1), {})


def _may_turn(total: Expr, product: Product) -> bool:
    """Whether a sum reads as well with the sign of its product taken in."""
    minuses = sum(term.head == "neg" for term in total.args)
    return 2 * minuses >= len(total.args) or (minuses > 0 and len(product.powers) == 1)


def _collected(terms: Iterable[Expr]) -> Expr:
    sizes: dict[frozenset[tuple[Expr, Fraction]], Product] = {}
    pending = [product_of(term) for term in terms]
    for term in pending:
        [(base, power), *others] = term.powers.items() or [(ONE, 0)]
        if base.head == "add" and power == 1 and not others:
            pending += [product_of(part).times(Product(term.coefficient, {})) for part in base.args]
        else:
            known = sizes.get(key := frozenset(term.powers.items()))
            sizes[key] = term._replace(coefficient=term.coefficient + (known.coefficient if known else 0))
    return in_reading_order(flat_sum(term.signed for term in sizes.values() if term.coefficient))


def _raised(base: Expr, power: Fraction) -> Expr:
    return base if power == 1 else base ** _quotient([num(power.numerator)], [num(power.denominator)])


def _quotient(above: list[Expr], below: list[Expr]) -> Expr:
    top, bottom = (in_reading_order(mul(*(f for f in side if f != ONE))) for side in (above, below))
    return top if bottom == ONE else top / bottom


def product_of(node: Expr) -> Product:
    head, args, unit = node.head, node.args, UNIT
    if head == "num":
        return Product(node.value, {})
    if head == "neg":
        return Product(Fraction(-1), {}).times(product_of(args[0]))
    if head in ("mul", "div"):
        for at, arg in enumerate(args):
            unit = unit.times(product_of(arg), -1 if at and head == "div" else 1)
        return unit
    if head == "exp" and args[0].head == "neg":
        return Product(Fraction(1), {call("exp", *args[0].args): Fraction(-1)})
    power = _HALF if head == "sqrt" else rational_value(args[1]) if head == "pow" else None
    if not power or abs(power) > _MAX_POWER:
        return Product(Fraction(1), {node: Fraction(1)})
    if power.denominator == 1:
        inner = product_of(args[0])
        is_small = bits_of(inner.coefficient) * abs(power) <= _MAX_BITS
        return unit.times(inner, int(power)) if is_small else Product(Fraction(1), {node: Fraction(1)})
    factors = args[0].args if args[0].head == "mul" else args[:1]
    is_positive = all(f.head == "const" or (f.head == "num" and f.value > 0) for f in factors)
    for base in factors if is_positive else args[:1]:
        unit = unit.times(Product(Fraction(1), {base: power}))
    return unit


def flat_sum(terms: Iterable[Expr]) -> Expr:
    return add(*(part for term in terms for part in (term.args if term.head == "add" else [term])))
