"""Writes a normal form as a person would: shorter, and in the names of the author's parts.

The result has the same value wherever the original and the parts are defined. No verdict rests on that.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from symcovert.language.errors import InputError
from symcovert.language.expr import (
    ONE,
    Expr,
    add,
    call,
    num,
    size_of,
    sym,
    walk,
)
from symcovert.language.parts import is_moved_derivative, unfold
from symcovert.language.products import UNIT, Product, flat_sum, in_reading_order, product_of

_ARITHMETIC = ("mul", "div", "neg", "pow", "sqrt")
_MAX_TERMS = 12  # of a sum that is multiplied out


def _divides(part: Product, power: int, product: Product) -> bool:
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
        self._products = {name: product_of(shortened(part)) for name, part in plain}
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
                product = product_of(_inner_shortened(tree))
                options = [self._named(product, may_expand), *(options if tree.head != "exp" else [])]
                options += self._expanded(product) if may_expand else []
            elif tree.head == "add":
                options += _with_one_logarithm(options[0])
            self._done[tree, may_expand] = min(options, key=size_of)
        return self._done[tree, may_expand]

    def _named(self, product: Product, may_expand: bool) -> Expr:
        """The shortest way to write it, with one name or none among its factors."""
        options = [(0, product)]
        for name, part in self._products.items():
            for power in (power for power in (1, -1, 2, -2) if _divides(part, power, product)):
                rest = product.times(part, -power)
                is_mixed = any(base.free and base in part.powers for base in rest.powers)
                options.append((2 if is_mixed else -1, UNIT.times(product_of(name), power).times(rest)))
        trees = ((handicap, self._with_names_inside(option, may_expand)) for handicap, option in options)
        return min(trees, key=lambda pair: pair[0] + size_of(pair[1]))[1]

    def _with_names_inside(self, product: Product, may_expand: bool) -> Expr:
        def inside(base: Expr) -> Expr:
            if not base.args or is_moved_derivative(base):
                return base
            return self._own.get(base) or base.with_args(
                self(arg, may_expand=may_expand) for arg in base.args
            )

        found = Product(product.coefficient, {})
        for base, power in product.powers.items():
            found = found.times(Product(Fraction(1), {inside(base): power}))
        return found.tree

    def _expanded(self, product: Product) -> Iterator[Expr]:
        """A sum among its factors takes in all the others, or those below the line, or the exponentials."""
        for total in (
            b for b, p in product.powers.items() if b.head == "add" and p == 1 and len(b.args) <= _MAX_TERMS
        ):
            rest = product.times(Product(Fraction(1), {total: Fraction(-1)}))
            exponentials = {base: power for base, power in rest.powers.items() if base.head == "exp"}
            below = {base: power for base, power in rest.powers.items() if power < 0}
            for taken in (rest, Product(Fraction(1), below), Product(Fraction(1), exponentials)):
                if taken.powers or taken.coefficient != 1:
                    terms = (self(product_of(term).times(taken).tree) for term in total.args)
                    inner = Product(Fraction(1), {in_reading_order(flat_sum(terms)): Fraction(1)})
                    yield product_of(self._named(rest.times(taken, -1), True)).times(inner).tree


def _with_one_logarithm(total: Expr) -> Iterator[Expr]:
    above = [term for term in total.args if term.head == "log"]
    below = [term for term in total.args if term.head == "neg" and term.args[0].head == "log"]
    if len(above) == len(below) == 1:
        joined = call("log", above[0].args[0] / below[0].args[0].args[0])
        yield add(*(joined if term in above else term for term in total.args if term not in below))


def _is_odd_number(node: Expr) -> bool:
    """A decimal stays as it was typed, and 0 may not be divided by."""
    return node.head == "num" and (bool(node.spelling) or not node.value)


def _inner_shortened(tree: Expr) -> Expr:
    """Its factors as they are with no names, so that they can be compared with those of a part."""
    if tree.head in _ARITHMETIC:
        return tree.with_args(map(_inner_shortened, tree.args))
    if tree.head == "exp":
        return call("exp", _in_one_spelling(product_of(shortened(tree.args[0]))).signed)
    return tree if is_moved_derivative(tree) else tree.with_args(map(shortened, tree.args))


def _in_one_spelling(growth: Product) -> Product:
    """With the main term of each sum positive, exp(u) and exp(-u) are seen to cancel."""
    for gap in [base for base, power in growth.powers.items() if base.head == "add" and abs(power) == 1]:
        main = max(gap.args, key=lambda term: (bool(term.free), size_of(term) - (term.head == "neg")))
        if main.head == "neg" and len(growth.powers) > 1:
            growth = growth.with_turned(gap)
    return growth


@lru_cache(maxsize=4096)
def shortened(tree: Expr) -> Expr:
    return Shortener({})(tree)
