"""Exact reasoning about constants, for what balls can never show: that two values are equal.

A constant is brought to a quotient of polynomials in atoms: roots of primes, pi, exponentials, and
function values that are left unopened. Equal forms have equal values; unequal forms show nothing.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from symcovert.language.calculus import NoDerivative, expand_derivative
from symcovert.language.domains import instantiate
from symcovert.language.expr import BINDERS, Expr, call, num, rational_value, unrolled
from symcovert.language.functions import FUNCTIONS
from symcovert.language.goals import plainly_holds
from symcovert.language.statements import CONNECTIVES, RELATIONS
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfWork,
    Undecided,
    Undefined,
    ball,
    fraction,
    magnitude,
    precision,
    rational,
    sign,
)

# An atom is a prime, "pi" or ("exp", monomial), all positive, or else (head, arguments).
_Monomial: TypeAlias = frozenset[tuple[Any, Fraction]]
_Polynomial: TypeAlias = dict[_Monomial, Fraction]
_Form: TypeAlias = tuple[_Polynomial, _Polynomial]

_UNIT: _Monomial = frozenset()
_ONE: _Polynomial = {_UNIT: Fraction(1)}
_MAX_SIZE = 400

_UNDOES = {"erf": "erfinv", "erfinv": "erf", "sin": "asin"}
_SINES = {0: "0", 2: "1/2", 3: "sqrt(2)/2", 4: "sqrt(3)/2", 6: "1"}  # by twelfths of pi


class _TooLarge(Exception):
    pass


def _constant(value: Fraction | int) -> _Form:
    return ({_UNIT: Fraction(value)} if value else {}), _ONE


def _term(powers: dict[Any, Fraction], factor: Fraction = Fraction(1)) -> _Polynomial:
    for atom in [atom for atom in powers if isinstance(atom, int)]:
        whole, powers[atom] = divmod(powers[atom], 1)
        if abs(whole) > 10_000:
            raise _TooLarge
        factor *= Fraction(atom) ** whole
    return {frozenset((atom, power) for atom, power in powers.items() if power): factor}


def _sum(*polynomials: _Polynomial) -> _Polynomial:
    total: _Polynomial = {}
    for polynomial in polynomials:
        for monomial, factor in polynomial.items():
            total[monomial] = total.get(monomial, Fraction(0)) + factor
    return {monomial: factor for monomial, factor in total.items() if factor}


def _product(left: _Polynomial, right: _Polynomial) -> _Polynomial:
    if len(left) * len(right) > _MAX_SIZE:
        raise _TooLarge
    parts = []
    for first, first_factor in left.items():
        for second, second_factor in right.items():
            powers = dict(first)
            for atom, power in second:
                powers[atom] = powers.get(atom, Fraction(0)) + power
            parts.append(_term(powers, first_factor * second_factor))
    return _sum(*parts)


def _quotient(top: _Polynomial, bottom: _Polynomial) -> _Form:
    if len(bottom) == 1:
        [(monomial, factor)] = bottom.items()
        return _product(top, _term({atom: -power for atom, power in monomial}, 1 / factor)), _ONE
    if not bottom:
        raise _TooLarge
    ratio = top.get(monomial := next(iter(bottom)), Fraction(0)) / bottom[monomial]
    return _constant(ratio) if top == _sum({m: ratio * c for m, c in bottom.items()}) else (top, bottom)


def _times(left: _Form, right: _Form) -> _Form:
    return _quotient(_product(left[0], right[0]), _product(left[1], right[1]))


def _plus(left: _Form, right: _Form) -> _Form:
    if left[1] == right[1]:
        return _quotient(_sum(left[0], right[0]), left[1])
    return _quotient(
        _sum(_product(left[0], right[1]), _product(right[0], left[1])), _product(left[1], right[1])
    )


def _as_rational(form: _Form) -> Fraction | None:
    return form[0].get(_UNIT, Fraction(0)) if form[1] == _ONE and form[0].keys() <= {_UNIT} else None


def _atom(head: str, *args: _Form) -> _Form:
    key = tuple(tuple(frozenset(polynomial.items()) for polynomial in arg) for arg in args)
    return _term({(head, key): Fraction(1)}), _ONE


def _lone_atom(monomial: _Monomial, head: str) -> _Form | None:
    """The argument, if the monomial is just one value of this function."""
    match list(monomial):
        case [((name, ((top, bottom),)), 1)] if name == head:
            return dict(top), dict(bottom)
    return None


def _exp(form: _Form) -> _Form:
    if form[1] != _ONE:
        return _atom("exp()", form)
    result = _constant(1)
    for monomial, factor in form[0].items():
        if (base := _lone_atom(monomial, "log")) and (power := _power(base, factor)):
            result = _times(result, power)
        else:
            result = _times(result, (_term({("exp", monomial): factor}), _ONE))
    return result


def _positive_powers(form: _Form) -> dict[Any, Fraction] | None:
    """The form as a product of powers of positive atoms, if it is one."""
    if form[1] != _ONE or len(form[0]) != 1:
        return None
    [(monomial, factor)] = form[0].items()
    powers = dict(monomial)
    if factor < 0 or any(isinstance(atom, tuple) and atom[0] != "exp" for atom in powers):
        return None
    for part, direction in ((factor.numerator, 1), (factor.denominator, -1)):
        if part.bit_length() > 100:
            return None
        for prime, count in fmpz(part).factor():
            powers[int(prime)] = powers.get(int(prime), Fraction(0)) + direction * int(count)
    return powers


def _power(base: _Form, exponent: Fraction) -> _Form | None:
    if exponent.denominator == 1 and abs(exponent) <= 16:
        result = _constant(1)
        for _ in range(abs(exponent.numerator)):
            result = _times(result, base if exponent > 0 else base[::-1])
        return result
    powers = _positive_powers(base)
    return (
        None if powers is None else (_term({atom: power * exponent for atom, power in powers.items()}), _ONE)
    )


def _log(form: _Form) -> _Form:
    if (powers := _positive_powers(form)) is None:
        return _atom("log", form)
    total = _constant(0)
    for atom, power in powers.items():
        if isinstance(atom, tuple):
            part = {atom[1]: Fraction(1)}, _ONE
        else:
            part = _atom("log", (_term({atom: Fraction(1)}), _ONE))
        total = _plus(total, _times(_constant(power), part))
    return total


class _Normaliser:
    def __init__(self, evaluator: Evaluator):
        self.evaluator = evaluator
        self.forms: dict[Expr, _Form] = {}

    def value(self, expr: Expr) -> Number:
        return self.evaluator.value(expr, {})

    def form(self, expr: Expr) -> _Form:
        """`expr` must be defined."""
        if expr not in self.forms:
            self.evaluator.spend(60)
            self.forms[expr] = self._compute(expr)
        return self.forms[expr]

    def _compute(self, node: Expr) -> _Form:
        head = node.head
        value = self.value(node)
        if isinstance(value, fmpq) or (
            value.is_exact() and (value.is_zero() or abs(magnitude(value)) < 1000)
        ):
            return _constant(fraction(value))
        if head == "const":
            named = {"pi": (_term({"pi": Fraction(1)}), _ONE), "E": _exp(_constant(1))}
            return named.get(node.value) or _atom(node.value)
        if head == "Piecewise":
            return self.form(self.evaluator.case(node, {}))
        if head in BINDERS:
            return self.form(_written_out(node))
        args = [self.form(arg) for arg in node.args]
        if head in ("add", "mul"):
            total = args[0]
            for arg in args[1:]:
                total = _plus(total, arg) if head == "add" else _times(total, arg)
            return total
        if head in ("neg", "div"):
            return _times(args[0], _constant(-1) if head == "neg" else args[1][::-1])
        if head == "pow":
            exponent = _as_rational(args[1])
            if exponent is not None and (power := _power(args[0], exponent)):
                return power
            return (
                _exp(_times(args[1], _log(args[0]))) if self.value(node.args[0]) > 0 else _atom(head, *args)
            )
        if head in ("exp", "log"):
            return _exp(args[0]) if head == "exp" else _log(args[0])
        return self._function(node, args)

    def _function(self, node: Expr, args: list[_Form]) -> _Form:
        head, record = node.head, FUNCTIONS[node.head]
        known = (_as_rational(arg) for arg in args)
        plain = node.with_args(a if x is None else num(x) for a, x in zip(node.args, known, strict=True))
        for case in record.exactly:
            if not case.given or plainly_holds(instantiate(case.given, plain)):
                return self.form(instantiate(case.formula, plain))
        if head == "Abs" and (direction := sign(self.value(node.args[0]))):
            return _times(_constant(direction), args[0])
        if record.parity < 0 and not record.period and self.value(node.args[0]) < 0:
            return self.form(-call(head, -node.args[0]))
        is_monomial = args[0][1] == _ONE and list(args[0][0].values()) == [1]
        if head in _UNDOES and is_monomial and (inner := _lone_atom(next(iter(args[0][0])), _UNDOES[head])):
            return inner
        if (
            head == "sin"
            and (turn := _as_rational(_times(args[0], (_term({"pi": Fraction(-1)}), _ONE)))) is not None
        ):
            twelfths = 12 * turn % 12
            if (known := _SINES.get(min(twelfths, 12 - twelfths))) is not None:  # type: ignore[call-overload]
                return _times(_constant((-1) ** (math.floor(turn) % 2)), self.form(instantiate(known, node)))
        if record.inverses == ("y*exp(y)",):
            # W is the only solution of w*exp(w) = x within its own narrow enclosure, unless that reaches -1.
            value = ball(self.value(node))
            guess = fraction(value).limit_denominator(1_000)
            solves = not self.form(num(guess) * call("exp", guess) - node.args[0])[0]
            if solves and value.overlaps(ball(rational(guess))) and abs(value + 1) > 4 * value.rad():
                return _constant(guess)
        return _atom(head, *args)


def _written_out(node: Expr) -> Expr:
    if node.head == "Derivative":
        return expand_derivative(node)
    first, last = (rational_value(end) for end in node.args[2:])
    if first is None or last is None or last - first > 60:
        raise _TooLarge
    return unrolled(node, int(first), int(last))


def fold(expr: Expr, evaluator: Evaluator) -> Expr:
    """The same constant, with each part that is defined and exactly rational written as a number.

    `evaluator` must be rigorous.
    """
    normaliser = _Normaliser(evaluator)

    def visit(node: Expr) -> Expr:
        if not node.args or node.head == "Drawn":
            return node
        if node.head == "Piecewise":  # a point on the edge of a case is placed exactly
            node = node.with_args(
                fold_condition(arg, evaluator) if at % 2 else arg for at, arg in enumerate(node.args)
            )
            try:
                return visit(evaluator.case(node, {}))
            except (Undecided, Undefined):
                return node
        if node.head == "tan":  # so that a pole shows as a zero
            return visit(call("sin", *node.args) / call("cos", *node.args))
        node = node.with_args(arg if arg.free else visit(arg) for arg in node.args)
        try:
            value = _as_rational(normaliser.form(node))
        except (Undecided, Undefined, NoDerivative, _TooLarge):
            return node
        return node if value is None else num(value)

    with precision(192):
        try:
            return visit(expr)
        except (OutOfWork, RecursionError):
            return expr


def fold_condition(condition: Expr, evaluator: Evaluator) -> Expr:
    """The same condition on constants, in a form that balls can decide where its sides are exactly equal."""
    if condition.head in CONNECTIVES:
        return condition.with_args(fold_condition(part, evaluator) for part in condition.args)
    if condition.head in RELATIONS:
        return condition.with_args([fold(condition.args[0] - condition.args[1], evaluator), num(0)])
    return condition.with_args(fold(arg, evaluator) for arg in condition.args)
