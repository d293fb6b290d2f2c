"""Writes a normal form as a person would: shorter, and in the names of the author's parts.

The result has the same value wherever the original and the parts are defined. No verdict rests on that.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import (
    ONE,
    Expr,
    add,
    bits_of,
    call,
    mul,
    num,
    rational_value,
    size_of,
    sym,
    walk,
)
from symcovert.language.parts import is_moved_derivative, unfold

_HALF = Fraction(1, 2)
_ARITHMETIC = ("mul", "div", "neg", "pow", "sqrt")
_MAX_POWER, _MAX_BITS = 64, 256
_MAX_TERMS = 12  # of a sum that is multiplied out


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


class _Product(NamedTuple):
    coefficient: Fraction
    powers: Mapping[Expr, Fraction]

    def times(self, other: _Product, power: int = 1) -> _Product:
        powers = dict(self.powers)
        for base, own in other.powers.items():
            powers[base] = powers.get(base, Fraction(0)) + own * power
        coefficient = self.coefficient * other.coefficient**power
        for base in [base for base in powers if base.head == "num"]:
            whole = powers[base] // 1
            coefficient, powers[base] = coefficient * base.value**whole, powers[base] - whole
        return _Product(coefficient, {base: own for base, own in powers.items() if own})

    def with_turned(self, gap: Expr) -> _Product:
        """The same, with the opposite of a sum that is one of its factors."""
        turned = in_reading_order(add(*(term.args[0] if term.head == "neg" else -term for term in gap.args)))
        if turned in self.powers:
            return self
        return _Product(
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
            _product_of(b.args[0]).times(_Product(p, {})).signed for b, p in powers.items() if b.head == "exp"
        ]
        if growth:
            above.append(call("exp", _collected(growth) if growth[1:] else growth[0]))
        for base, power in powers.items():
            if base not in roots and base.head != "exp":
                (above if power > 0 else below).append(_raised(base, abs(power)))
        found = _quotient(above, below)
        return -found if self.coefficient < 0 else found


_UNIT = _Product(Fraction(1), {})


def _may_turn(total: Expr, product: _Product) -> bool:
    """Whether a sum reads as well with the sign of its product taken in."""
    minuses = sum(term.head == "neg" for term in total.args)
    return 2 * minuses >= len(total.args) or (minuses > 0 and len(product.powers) == 1)


def _collected(terms: Iterable[Expr]) -> Expr:
    sizes: dict[frozenset[tuple[Expr, Fraction]], _Product] = {}
    pending = [_product_of(term) for term in terms]
    for term in pending:
        [(base, power), *others] = term.powers.items() or [(ONE, 0)]
        if base.head == "add" and power == 1 and not others:
            pending += [_product_of(part).times(_Product(term.coefficient, {})) for part in base.args]
        else:
            known = sizes.get(key := frozenset(term.powers.items()))
            sizes[key] = term._replace(coefficient=term.coefficient + (known.coefficient if known else 0))
    return in_reading_order(_flat_sum(term.signed for term in sizes.values() if term.coefficient))


def _raised(base: Expr, power: Fraction) -> Expr:
    return base if power == 1 else base ** _quotient([num(power.numerator)], [num(power.denominator)])


def _quotient(above: list[Expr], below: list[Expr]) -> Expr:
    top, bottom = (in_reading_order(mul(*(f for f in side if f != ONE))) for side in (above, below))
    return top if bottom == ONE else top / bottom


def _product_of(node: Expr) -> _Product:
    head, args, unit = node.head, node.args, _UNIT
    if head == "num":
        return _Product(node.value, {})
    if head == "neg":
        return _Product(Fraction(-1), {}).times(_product_of(args[0]))
    if head in ("mul", "div"):
        for at, arg in enumerate(args):
            unit = unit.times(_product_of(arg), -1 if at and head == "div" else 1)
        return unit
    if head == "exp" and args[0].head == "neg":
        return _Product(Fraction(1), {call("exp", *args[0].args): Fraction(-1)})
    power = _HALF if head == "sqrt" else rational_value(args[1]) if head == "pow" else None
    if not power or abs(power) > _MAX_POWER:
        return _Product(Fraction(1), {node: Fraction(1)})
    if power.denominator == 1:
        inner = _product_of(args[0])
        is_small = bits_of(inner.coefficient) * abs(power) <= _MAX_BITS
        return unit.times(inner, int(power)) if is_small else _Product(Fraction(1), {node: Fraction(1)})
    factors = args[0].args if args[0].head == "mul" else args[:1]
    is_positive = all(f.head == "const" or (f.head == "num" and f.value > 0) for f in factors)
    for base in factors if is_positive else args[:1]:
        unit = unit.times(_Product(Fraction(1), {base: power}))
    return unit


def _divides(part: _Product, power: int, product: _Product) -> bool:
    """Whether the product holds each factor of that power of the part, so that nothing new divides."""
    needed = (
        (product.powers.get(base, Fraction(0)), own * power) for base, own in part.powers.items() if base.free
    )
    return all(held * own > 0 and abs(held) >= abs(own) for held, own in needed)


class Shortener:
    """It uses the `names`, which are among the `parts`. What `written` holds stays as its author wrote it."""

    def __init__(self, parts: Mapping[str, Expr], names: Iterable[str] = (), written: Expr = ONE):
        full = {sym(name): unfold(parts[name], parts) for name in names if parts[name].args}
        plain = (
            pair for pair in full.items() if pair[1].free and not any(map(_is_odd_number, walk(pair[1])))
        )
        self._products = {name: _product_of(shortened(part)) for name, part in plain}
        self._own = {part: name for name, part in full.items()}
        for node in (node for node in walk(written) if node.args):
            with suppress(InputError):  # it grows too large
                self._own.setdefault(unfold(node, parts), node)
        self._done: dict[tuple[Expr, bool], Expr] = {}

    def __call__(self, tree: Expr, *, may_expand: bool = True) -> Expr:
        """Unless it `may_expand`, a product stays a product."""
        if tree.head == "num" and tree.value < 0:
            return -num(-tree.value)
        if not tree.args or is_moved_derivative(tree):
            return tree
        if tree in self._own:
            return self._own[tree]
        if (tree, may_expand) not in self._done:
            options = [tree.with_args(self(arg, may_expand=may_expand) for arg in tree.args)]
            if tree.head in (*_ARITHMETIC, "exp") and not any(map(_is_odd_number, walk(tree))):
                product = _product_of(_inner_shortened(tree))
                options = [self._named(product, may_expand), *(options if tree.head != "exp" else [])]
                options += self._expanded(product) if may_expand else []
            elif tree.head == "add":
                options += _with_one_logarithm(options[0])
            self._done[tree, may_expand] = min(options, key=size_of)
        return self._done[tree, may_expand]

    def _named(self, product: _Product, may_expand: bool) -> Expr:
        """The shortest way to write it, with one name or none among its factors."""
        options = [(0, product)]
        for name, part in self._products.items():
            for power in (power for power in (1, -1, 2, -2) if _divides(part, power, product)):
                rest = product.times(part, -power)
                is_mixed = any(base.free and base in part.powers for base in rest.powers)
                options.append((2 if is_mixed else -1, _UNIT.times(_product_of(name), power).times(rest)))
        trees = ((handicap, self._with_names_inside(option, may_expand)) for handicap, option in options)
        return min(trees, key=lambda pair: pair[0] + size_of(pair[1]))[1]

    def _with_names_inside(self, product: _Product, may_expand: bool) -> Expr:
        def inside(base: Expr) -> Expr:
            if not base.args or is_moved_derivative(base):
                return base
            return self._own.get(base) or base.with_args(
                self(arg, may_expand=may_expand) for arg in base.args
            )

        found = _Product(product.coefficient, {})
        for base, power in product.powers.items():
            found = found.times(_Product(Fraction(1), {inside(base): power}))
        return found.tree

    def _expanded(self, product: _Product) -> Iterator[Expr]:
        """A sum among its factors takes in all the others, or those below the line, or the exponentials."""
        for total in (
            b for b, p in product.powers.items() if b.head == "add" and p == 1 and len(b.args) <= _MAX_TERMS
        ):
            rest = product.times(_Product(Fraction(1), {total: Fraction(-1)}))
            exponentials = {base: power for base, power in rest.powers.items() if base.head == "exp"}
            below = {base: power for base, power in rest.powers.items() if power < 0}
            for taken in (rest, _Product(Fraction(1), below), _Product(Fraction(1), exponentials)):
                if taken.powers or taken.coefficient != 1:
                    terms = (self(_product_of(term).times(taken).tree) for term in total.args)
                    inner = _Product(Fraction(1), {in_reading_order(_flat_sum(terms)): Fraction(1)})
                    yield _product_of(self._named(rest.times(taken, -1), True)).times(inner).tree


def _with_one_logarithm(total: Expr) -> Iterator[Expr]:
    above = [term for term in total.args if term.head == "log"]
    below = [term for term in total.args if term.head == "neg" and term.args[0].head == "log"]
    if len(above) == len(below) == 1:
        joined = call("log", above[0].args[0] / below[0].args[0].args[0])
        yield add(*(joined if term in above else term for term in total.args if term not in below))


def _flat_sum(terms: Iterable[Expr]) -> Expr:
    return add(*(part for term in terms for part in (term.args if term.head == "add" else [term])))


def _is_odd_number(node: Expr) -> bool:
    """A decimal stays as it was typed, and 0 may not be divided by."""
    return node.head == "num" and (bool(node.spelling) or not node.value)


def _inner_shortened(tree: Expr) -> Expr:
    """Its factors as they are with no names, so that they can be compared with those of a part."""
    if tree.head in _ARITHMETIC:
        return tree.with_args(map(_inner_shortened, tree.args))
    if tree.head == "exp":
        return call("exp", _in_one_spelling(_product_of(shortened(tree.args[0]))).signed)
    return tree if is_moved_derivative(tree) else tree.with_args(map(shortened, tree.args))


def _in_one_spelling(growth: _Product) -> _Product:
    """With the main term of each sum positive, exp(u) and exp(-u) are seen to cancel."""
    for gap in [base for base, power in growth.powers.items() if base.head == "add" and abs(power) == 1]:
        main = max(gap.args, key=lambda term: (bool(term.free), size_of(term) - (term.head == "neg")))
        if main.head == "neg" and len(growth.powers) > 1:
            growth = growth.with_turned(gap)
    return growth


@lru_cache(maxsize=4096)
def shortened(tree: Expr) -> Expr:
    return Shortener({})(tree)
