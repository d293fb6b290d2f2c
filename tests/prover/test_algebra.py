"""Sums, products and factoring of forms are exact, judged in rational arithmetic."""

import math
from fractions import Fraction
from random import Random

import pytest

from symcovert.language.expr import call, num, sym
from symcovert.prover.algebra.forms import ONE, ZERO, Base, Form, Refused, build, expand, total
from symcovert.prover.algebra.terms import collect

X, Y, P = (Base(sym(name)) for name in "xyp")
SIZE = Base(call("Abs", sym("x")), order=2, folded=X.form**2)
SIGN = Base(num(-1) ** sym("n"), order=2, folded=ONE)
SINE = Base(call("sin", sym("t")))
COSINE = Base(call("cos", sym("t")), square=ONE - SINE.form**2)


def random_point(rng):
    """Values for the bases. The sixth root of p, and exp(x) and exp(y), are rational too."""
    x, y, root, slope = (Fraction(rng.randint(1, 999), rng.randint(1, 99)) for _ in range(4))
    x, y = x * rng.choice([1, -1]), y * rng.choice([1, -1])
    circle = {SINE: 2 * slope / (1 + slope**2), COSINE: (1 - slope**2) / (1 + slope**2)}
    growth = {X.form: Fraction(rng.randint(2, 99), 7), Y.form: Fraction(rng.randint(2, 99), 11)}
    return {X: x, Y: y, P: root, SIZE: abs(x), SIGN: Fraction(rng.choice([1, -1])), **circle, **growth}


def value(form, point):
    def power_of(base, power):
        if base.terms:
            return sum(value(term, point) for term in base.terms) ** power
        return point[base] ** (6 * power if base is P else power)

    growth = (point[term.monomial] ** term.coefficient for term in expand(form.exponent or ZERO))
    return Fraction(form.coefficient) * math.prod(power_of(*pair) for pair in form.powers) * math.prod(growth)


def random_term(rng):
    powers = {base: rng.choice([1, 1, 2, 3, -1]) for base in rng.sample([X, Y, SIZE, SIGN, SINE, COSINE], 2)}
    powers = {**dict(list(powers.items())[: rng.randint(0, 2)]), P: Fraction(rng.choice([0, 0, 2, 3, -3]), 6)}
    exponent = X.form * rng.randint(-1, 2) + Y.form * rng.randint(0, 1) if rng.random() < 0.3 else None
    return build(Fraction(rng.choice([1, 2, 3, -1, -2]), rng.choice([1, 1, 2, 3])), powers, exponent)


def random_sum(rng):
    return total(random_term(rng) for _ in range(rng.randint(1, 3)))


@pytest.mark.parametrize("seed", range(6))
def test_arithmetic_is_exact(seed):
    rng = Random(seed)
    for _ in range(25):
        point, forms = random_point(rng), [random_sum(rng) for _ in range(3)]
        (f, g, h), (a, b, c) = forms, (value(form, point) for form in forms)
        assert value(f * g + h, point) == a * b + c
        assert value(f**2 - g * h, point) == a**2 - b * c
        assert not (b and c) or value(f / g - ONE / h, point) == a / b - 1 / c


@pytest.mark.parametrize("seed", range(6))
def test_multiplying_out_and_factoring_again_are_exact(seed):
    rng, factored = Random(seed), 0
    for _ in range(25):
        point, form = random_point(rng), random_sum(rng) * random_sum(rng) ** rng.randint(1, 2)
        terms, wanted = expand(form), value(form, point)
        assert sum(value(term, point) for term in terms) == wanted
        assert value(again := total(terms), point) == wanted
        assert sum(value(part, point) * point[Y] ** n for n, part in collect(form, Y).items()) == wanted
        factored += sum(power for base, power in again.powers if base.terms) > 1
    assert factored > 2


def test_equal_polynomials_have_one_form():
    x, y = X.form, Y.form
    assert x**2 - y**2 is (x - y) * (y + x)
    assert not (x + y) ** 3 - x**3 - y**3 - x * y * (x + y) * 3
    assert (x + y) ** 2 - x**2 - y**2


def test_a_sum_has_a_fractional_or_negative_power_only_where_a_term_has():
    """Such powers promise a sign, so arithmetic must not invent them."""
    rng = Random(0)
    for _ in range(60):
        terms = [build(rng.randint(-3, 3), {X: rng.randint(0, 3), Y: rng.randint(0, 2)}) for _ in range(4)]
        form = total(terms) * total(terms[:2]) + terms[3]
        assert all(type(n) is int and n > 0 for part in (form, *expand(form)) for _, n in part.powers)


@pytest.mark.parametrize(
    "work",
    [lambda: ONE / ZERO, lambda: Form(7) ** 10**7, lambda: (X.form + 1) ** 999 + ONE],
    ids=["zero", "number", "terms"],
)
def test_what_has_no_value_or_is_too_large_is_refused(work):
    with pytest.raises(Refused):
        work()
