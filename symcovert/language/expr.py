"""The syntax tree of expressions and statements, and its text. `nodes` lists the kinds of node.

A tree keeps the form its author gave it. Nothing cancels or reorders on construction, so `x/x` still
says that x must not be 0. SymPy's own trees cannot promise that.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from symcovert.language.errors import InputError
from symcovert.language.nodes import KINDS, Kind, kind_on_demand
from symcovert.language.nodes.record import ATOM, PRODUCT, SUM

BINDERS = frozenset(name for name, kind in KINDS.items() if kind.bound_in)
MEANS_AND_OPTIMA = frozenset({"Drawn", "Minimum", "Maximum"})  # the binders that are worked out first

_NO_NAMES: frozenset[str] = frozenset()
# Larger rationals are left unevaluated, and are enclosed like any other real number.
MAX_RATIONAL_BITS = 12_000

Operand: TypeAlias = "Expr | int | Fraction"


class Expr:
    """An immutable node. `==` compares structure; the arithmetic operators build nodes."""

    __slots__ = ("_hash", "_key", "args", "free", "head", "kind", "spelling", "value")

    def __init__(self, head: str, args: tuple[Expr, ...] = (), value: Any = None, spelling: str = ""):
        if (kind := KINDS.get(head) or kind_on_demand(head)) is None:
            raise InputError(f"no record describes a node of the kind {head!r}")
        if kind.arity != len(args) and kind.arity is not None:
            raise InputError(f"wrong number of arguments: write {head}({kind.signature})")
        self.head = head
        self.kind: Kind = kind
        self.args = args
        self.value = value
        self.spelling = spelling  # how a decimal was typed; only printers read it
        # The hash of None differs between runs, and a Fraction is slow to hash and to compare.
        self._key = value.as_integer_ratio() if head == "num" else value
        self._hash = hash((head, args, self._key or 0))
        self.free: frozenset[str]
        if head == "sym":
            self.free = frozenset((value,))
        elif kind.bound_in:
            inside = frozenset().union(*(args[at].free for at in kind.bound_in)) - self.variable.free
            self.free = inside.union(*(arg.free for arg in self.unbound_args))
        else:
            free = _NO_NAMES
            for arg in args:
                free = free if arg.free <= free else free | arg.free if free else arg.free
            self.free = free

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Expr)
            and self._hash == other._hash
            and self.head == other.head
            and self._key == other._key
            and self.args == other.args
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # String hashes differ between processes, so the cached one must not travel.
        return Expr, (self.head, self.args, self.value, self.spelling)

    def __repr__(self) -> str:
        return _print(self)[0]

    @property
    def variable(self) -> Expr:
        """The symbol that a binder or a predicate speaks of."""
        assert self.kind.variable is not None
        return self.args[self.kind.variable]

    @property
    def unbound_args(self) -> tuple[Expr, ...]:
        """The arguments that a bound variable does not reach: the ends of a range, or else all of them."""
        if not (inner := self.kind.bound_in):
            return self.args
        return tuple(arg for at, arg in enumerate(self.args) if at not in inner and at != self.kind.variable)

    def __add__(self, other: Operand) -> Expr:
        return add(self, lift(other))

    def __radd__(self, other: Operand) -> Expr:
        return add(lift(other), self)

    def __sub__(self, other: Operand) -> Expr:
        return add(self, -lift(other))

    def __rsub__(self, other: Operand) -> Expr:
        return add(lift(other), -self)

    def __neg__(self) -> Expr:
        return Expr("neg", (self,))

    def __mul__(self, other: Operand) -> Expr:
        return mul(self, lift(other))

    def __rmul__(self, other: Operand) -> Expr:
        return mul(lift(other), self)

    def __truediv__(self, other: Operand) -> Expr:
        return Expr("div", (self, lift(other)))

    def __rtruediv__(self, other: Operand) -> Expr:
        return Expr("div", (lift(other), self))

    def __pow__(self, other: Operand) -> Expr:
        return Expr("pow", (self, lift(other)))

    def __rpow__(self, other: Operand) -> Expr:
        return Expr("pow", (lift(other), self))

    def with_args(self, args: Iterable[Expr]) -> Expr:
        new = tuple(args)
        return self if new == self.args else Expr(self.head, new, self.value)


def num(value: int | Fraction, spelling: str = "") -> Expr:
    return Expr("num", (), value if type(value) is Fraction else Fraction(value), spelling)


def sym(name: str) -> Expr:
    return Expr("sym", (), name)


def lift(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else num(operand)


def call(head: str, *args: Operand) -> Expr:
    return Expr(head, tuple(map(lift, args)))


ZERO, ONE = num(0), num(1)
PI, E, EULER_GAMMA, INFINITY = (Expr("const", (), name) for name in ("pi", "E", "EulerGamma", "oo"))
CONSTANTS = {constant.value: constant for constant in (PI, E, EULER_GAMMA, INFINITY)}


def _chain(head: str, operands: tuple[Expr, ...], empty: Expr) -> Expr:
    if len(operands) < 2:
        return operands[0] if operands else empty
    first = operands[0].args if operands[0].head == head else operands[:1]
    return Expr(head, first + operands[1:])


def add(*terms: Expr) -> Expr:
    return _chain("add", terms, ZERO)


def mul(*factors: Expr) -> Expr:
    return _chain("mul", factors, ONE)


def infinite_sign(expr: Expr) -> int:
    """1 for `oo`, -1 for `-oo`, and 0 for anything else."""
    if expr.head == "neg":
        return -infinite_sign(expr.args[0])
    return int(expr == INFINITY)


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node, parents first."""
    pending = [expr]
    while pending:
        node = pending.pop()
        yield node
        pending += node.args[::-1]


def size_of(expr: Expr) -> int:
    return len([*walk(expr)])


def has_head(expr: Expr, heads: Iterable[str]) -> bool:
    wanted = frozenset(heads)
    return any(node.head in wanted for node in walk(expr))


def rewrite(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Apply `change` to every node, children first. It pays no heed to bound variables."""
    return change(expr.with_args(rewrite(arg, change) for arg in expr.args))


def fresh_name(stem: str, taken: Iterable[str]) -> str:
    used = set(taken)
    name, count = stem, 0
    while name in used:
        count += 1
        name = f"{stem}{count}"
    return name


def substitute(expr: Expr, values: Mapping[str, Operand], reserved: Collection[str] = ()) -> Expr:
    """Replace free symbols all at once. A variable that would capture one gets a name not `reserved`."""
    if expr.free.isdisjoint(values):
        return expr
    if expr.head == "sym":
        return lift(values[expr.value])
    if not (bound_in := expr.kind.bound_in):
        return expr.with_args([substitute(arg, values, reserved) for arg in expr.args])
    variable, inside = expr.variable, frozenset().union(*(expr.args[at].free for at in bound_in))
    inner = {name: lift(values[name]) for name in inside - variable.free if name in values}
    incoming = frozenset().union(*(value.free for value in inner.values()))
    if variable.value in incoming:
        inner[variable.value] = sym(fresh_name(variable.value, incoming.union(inside, reserved)))
    return expr.with_args(
        substitute(arg, inner if at in bound_in or at == expr.kind.variable else values, reserved)
        for at, arg in enumerate(expr.args)
    )


def unrolled(node: Expr, first: int, last: int) -> Expr:
    """A sum or a product as its terms, given the values of its ends."""
    body, variable = node.args[:2]
    terms = (substitute(body, {variable.value: index}) for index in range(first, last + 1))
    return add(*terms) if node.head == "Sum" else mul(*terms)


def chained(form: Expr, laws: Iterable[Expr]) -> Expr:
    """A probability or a mean under these laws, each `X ~ law`. The first is the outermost."""
    for law in reversed(list(laws)):
        form = Expr("Drawn", (form, *law.args))
    return form


def unchained(node: Expr, taken: Iterable[str] = ()) -> tuple[Expr, tuple[Expr, ...]]:
    """Its form and its laws. The variables differ from each other, from free symbols and from `taken`."""
    used, laws = {*taken, *node.free}, []
    while node.head == "Drawn":
        body, variable, law = node.args
        renamed = sym(fresh_name(variable.value, used | (body.free - variable.free)))
        used |= renamed.free
        laws.append(Expr("~", (renamed, law)))
        node = body if renamed == variable else substitute(body, {variable.value: renamed})
    return node, tuple(laws)


def bits_of(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


@lru_cache(maxsize=4096)
def rational_value(expr: Expr) -> Fraction | None:
    """The exact value of plain arithmetic on numbers, or None for anything else."""
    if expr.head == "num":
        return expr.value
    if expr.free or expr.head not in ("add", "mul", "neg", "div", "pow"):
        return None
    values = [value for arg in expr.args if (value := rational_value(arg)) is not None]
    if len(values) < len(expr.args) or sum(map(bits_of, values)) > MAX_RATIONAL_BITS:
        return None
    if expr.head == "add":
        return sum(values, Fraction(0))
    if expr.head == "mul":
        return math.prod(values, start=Fraction(1))
    if expr.head == "neg":
        return -values[0]
    left, right = values
    if expr.head == "div":
        return left / right if right else None
    if right.denominator != 1 or (left == 0 and right < 0) or bits_of(left) * abs(right) > MAX_RATIONAL_BITS:
        return None
    return left**right.numerator


def _print(expr: Expr) -> tuple[str, int]:
    """Text that reads back to the same value, and how tightly it binds."""
    head, kind, args = expr.head, expr.kind, expr.args
    own, first, later = kind.strengths
    if head == "num":
        strength = ATOM if expr.spelling or expr.value.denominator == 1 else PRODUCT
        return expr.spelling or str(expr.value), SUM if expr.value < 0 else strength
    if head in ("sym", "const"):
        return expr.value, own
    if head == "add":
        return _operand(args[0], first) + "".join(_later_term(term, later) for term in args[1:]), own
    if head == "Derivative":
        body, variable, point = args
        if point.head == "sym" and point.value not in body.free - variable.free:
            return f"Derivative({substitute(body, {variable.value: point})}, {point})", own
        return f"Subs(Derivative({body}, {variable}), {variable}, {point})", own
    if head == "Drawn":
        form, laws = unchained(expr)
        return f"{form.head}({', '.join(map(str, (*form.args, *laws)))})", own
    if head == "~" and args[1].head == "Copies":
        return f"{args[0]}[{args[1].value}] ~ {args[1].args[0]}", own
    parts = [_operand(arg, later if at else first) for at, arg in enumerate(args)]
    if head == "Piecewise":
        pairs = zip(parts[::2], [*parts[1::2], "True"], strict=False)
        return f"Piecewise({', '.join(f'({value}, {condition})' for value, condition in pairs)})", own
    if head == "law":
        name, keywords = expr.value
        named = (
            f"{keyword}={part}" if keyword else part for keyword, part in zip(keywords, parts, strict=True)
        )
        return f"{name}({', '.join(named)})", own
    if kind.infix:
        return kind.infix.join(parts), own
    slots = re.sub(r"\w+", "{}", kind.signature) if kind.arity else ", ".join(["{}"] * len(parts))
    return (kind.spelling or f"{head}({slots})").format(*parts), own


def _operand(expr: Expr, needed: int) -> str:
    text, strength = _print(expr)
    return text if strength >= needed else f"({text})"


def _later_term(term: Expr, needed: int) -> str:
    if term.head == "neg":
        return f" - {_operand(term.args[0], needed)}"
    return f" - {-term.value}" if term.head == "num" and term.value < 0 else f" + {_operand(term, needed)}"
