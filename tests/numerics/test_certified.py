"""The certifier gives a ball that holds the value, or proves that there is none, or gives up."""

import contextlib
from pathlib import Path
from random import Random

import pytest
from flint import acb, arb

from symcovert.language.calculus import NoDerivative, differentiate
from symcovert.language.expr import call, has_head, num, substitute
from symcovert.language.parser import parse_text
from symcovert.numerics.estimates.guesses import GUIDE
from symcovert.numerics.rigorous.certified import continuation
from symcovert.numerics.rigorous.certified.certifier import Certifier
from symcovert.numerics.rigorous.certified.quadrature import Ranges
from symcovert.numerics.rigorous.enclosure import enclose
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.guide import Guide
from symcovert.numerics.rigorous.values import (
    Divergent,
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    precision,
    widen,
)
from symcovert.prover.api import closed_form
from tests.numerics.test_asymptotics import T, random_tree
from tests.soundness.claims import read_claims

CASES = read_claims(Path(__file__).with_name("estimates.txt")) + read_claims(
    Path(__file__).with_name("hidden.txt")
)
# Enclosures alone do not reach these. They must still not be wrong.
BEYOND = {
    "Integral(cos(x^2),(x,0,oo))",
    "Integral((cos(x^2)-cos(x))/x^2,(x,-oo,oo))",
    "Integral(Qinv(p)^2,(p,0,1))",
    "Sum(0.9999^k,(k,0,oo))",
    "Sum((-0.9999)^k,(k,0,oo))",
    "Limit((1-x*besselk(1,x))/(x^2*log(x)),x,0)",
    "Limit(lowergamma(n,n)/gamma(n),n,oo)",
    "Limit(Sum(1/k,(k,1,n))-log(n),n,oo)",
    "Limit(Integral(exp(-x)/(1+x/g),(x,0,oo)),g,oo)",
    "Limit(Q(40-log(x)/4)+Integral(exp(-t^2),(t,0,x)),x,oo)",
    "Subs(Derivative(Integral(exp(-a*x),(x,0,oo)),a),a,2)",
    "Subs(Derivative(Integral(exp(-a*x),(x,0,oo)),a,2),a,2)",
    "Subs(Derivative(Sum(a^k,(k,0,oo)),a),a,1/2)",
    "Subs(Derivative(uppergamma(a,0),a),a,1)",
}


def certify(tree, work=4e6, proofs=None, guide=GUIDE):
    with precision(80):
        return ball(
            Certifier(work, guide, proofs).value(parse_text(tree) if isinstance(tree, str) else tree, {})
        )


def wanted(text):
    """A decimal with a point is right to 14 digits."""
    with precision(200):
        value = ball(Evaluator(1e6).value(parse_text(text), {}))
        return widen(value, value * 1e-14 * ("." in text))


@pytest.mark.parametrize(("text", "value"), [c for c in CASES if c[1] != "none" and c[0] not in BEYOND])
def test_enclosure(text, value):
    found = certify(text)
    assert found.overlaps(wanted(value))
    assert accuracy(found) > 26


@pytest.mark.parametrize(("text", "value"), [case for case in CASES if case[0] in BEYOND])
def test_beyond_enclosures_there_is_a_closed_form_or_a_wide_ball_or_nothing(text, value):
    with contextlib.suppress(Undecided, OutOfWork):
        assert certify(text, 4e5, closed_form).overlaps(wanted(value))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Integral(cos(x^2), (x, 0, oo))", "sqrt(pi/8)"),
        ("Sum((-0.9999)^k, (k, 0, oo))", "10000/19999"),
        ("Limit((1 - x*besselk(1, x))/(x^2*log(x)), x, 0)", "-1/2"),
        ("Integral(Integral(exp(-x - y), (y, x, oo)), (x, 0, oo))", "1/2"),
        ("Subs(Derivative(Integral(exp(-a*x), (x, 0, oo)), a), a, 2)", "-1/4"),
    ],
)
def test_the_kernel_gives_what_enclosures_cannot(text, value):
    found = certify(text, proofs=closed_form)
    assert found.overlaps(wanted(value))
    assert accuracy(found) > 40


@pytest.mark.parametrize("text", [text for text, value in CASES if value == "none"])
def test_no_value(text):
    with pytest.raises(Undefined):
        certify(text)


@pytest.mark.parametrize(
    ("text", "direction"), [("Limit(log(log(x)), x, oo)", 1), ("Limit(x*(sin(x) - 2), x, oo)", -1)]
)
def test_an_infinite_limit_has_its_sign(text, direction):
    with pytest.raises(Divergent) as raised:
        certify(text)
    assert raised.value.direction == direction


def test_two_sequences_are_named():
    with pytest.raises(Undefined) as raised:
        certify("Limit(x - floor(x), x, oo)")
    assert "tends to 0 along x = 2*n, but tends to 1/2 along x = 2*(n + 1/4)" in raised.value.sentence()


@pytest.mark.parametrize(
    "text",
    [
        "Limit(sin(1/x), x, oo)",  # its periodic part is held still only on the way to another point
        "Limit(sin(x), x, 0)",
        "Limit(floor(x), x, 1)",
        "Limit(sqrt(x^2*sin(1/x)^2), x, 0)",
        "Limit(Q(log(log(log(x))) - 50) + sin(x)/x, x, oo)",
        "Limit(floor(x)/x + sin(x)^2 + cos(x)^2, x, oo)",
        "Integral(sin(x)/sin(x)*exp(-x), (x, 0, 10))",
        "Integral(log(x), (x, -1, -1))",
        "Subs(Derivative(x*Abs(x), x), x, 0)",
    ],
)
def test_what_has_a_value_is_not_said_to_have_none(text):
    try:
        assert certify(text, 1e6).is_finite()
    except (Undecided, OutOfWork):
        assert text.startswith("Limit")


class Misleading(Guide):
    def singular_points(self, evaluator, body, name, at):
        return map(parse_text, ["1/3", "sqrt(2)", "log(-1)"])

    def roots(self, evaluator, body, name, at, around):
        parts = map(parse_text, ["log(-x)", "x", "1/(x^2 - 2)", "floor(x^2) - 3/2"])
        return [(part, arb(2).sqrt().mid()) for part in parts]

    def sequences(self, body, name, n):
        return [1 / n, -n, call("log", -n), num(1), n]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Integral(exp(-x), (x, 0, oo))", "1"),
        ("Integral(x/sqrt(Abs(x^2 - 2)), (x, 1, 2))", "1 + sqrt(2)"),
        ("Limit(atan(x) + sin(x)^2 + cos(x)^2, x, oo)", "1 + pi/2"),
    ],
)
@pytest.mark.parametrize("guide", [Guide(), Misleading()], ids=["none", "misleading"])
def test_a_wrong_guess_can_only_lose_a_result(text, value, guide):
    with contextlib.suppress(Undecided, OutOfWork):
        assert certify(text, 3e5, guide=guide).overlaps(wanted(value))


def test_a_fault_in_the_integrand_is_not_swallowed(monkeypatch):
    def broken(*args):
        raise ZeroDivisionError

    monkeypatch.setattr(continuation.Continuation, "_combine", broken)
    with pytest.raises(ZeroDivisionError):
        enclose(parse_text("Integral(exp(t), (t, 0, 1))"), {})


def check_random_integral(seed):
    """The integral of a derivative is known. Whether the two could be compared."""
    rng = Random(seed)
    tree = random_tree(rng, rng.randint(1, 3))
    lower, upper = sorted(rng.sample([1, 2, 3, 5, 9, 40], 2))
    if has_head(tree, ["floor", "ceiling"]):
        return False
    try:
        with precision(120):
            ends = [Evaluator(1e5).value(substitute(tree, {"t": end}), {}) for end in (lower, upper)]
            if (
                Ranges(Evaluator(1e5), tree, "t", {}).over(arb(lower), arb(upper)).of(tree)
            ):  # so it is continuous
                rise = ball(ends[1] - ends[0])
    except (Undecided, Undefined, OutOfWork):
        return False
    try:
        found = certify(call("Integral", differentiate(tree, "t"), T, num(lower), num(upper)), 1e5)
    except (Undecided, OutOfWork, NoDerivative):
        return False
    except Undefined as fault:
        assert not isinstance(fault, Divergent), (seed, tree)  # the slope's formula may have no value
        return False
    assert found.overlaps(rise), (seed, tree)
    return True


def test_random_integrals_of_derivatives():
    assert sum(map(check_random_integral, range(250))) > 100


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("erfc(t)", lambda z: z.erfc()),
        ("Ei(t)", lambda z: z.ei()),
        ("lowergamma(7/2, t)", lambda z: z.gamma_lower(3.5)),
        ("uppergamma(-1/2, t)", lambda z: z.gamma_upper(-0.5)),
        ("expint(2, t)", lambda z: z.expint(2)),
        ("besselk(0, t)", lambda z: z.bessel_k(0)),
        *((f"besseli({n}, t)", lambda z, n=n: z.bessel_i(n)) for n in (0, 0.25, 3)),
        *((f"besselj({n}, t)", lambda z, n=n: z.bessel_j(n)) for n in (0, 0.25, 2.5, 3)),
        ("t^2 - 6*t + 9", lambda z: (z - 3) ** 2),
        ("(1 - t)^7", lambda z: (1 - z) ** 7),
        ("Abs(t - 99)", lambda z: 99 - z),
    ],
)
@pytest.mark.parametrize(("centre", "radius"), [(0.25, 0.125), (3, 2.5), (3, 0.01), (20, 8)])
def test_a_continuation_holds_the_complex_values(text, method, centre, radius):
    tree = parse_text(text)
    with precision(80):
        spans = Ranges(Evaluator(1e6), tree, "t", {}).over(arb(centre), arb(centre))
        found = continuation.Continuation(spans, {"t": acb(arb(centre, radius), arb(0, radius))}).of(tree)
        for across in (-0.99, 0, 0.99):
            for upwards in (-0.99, 0.3, 0.99):
                assert found.overlaps(method(acb(centre + across * radius, upwards * radius)))


@pytest.mark.parametrize(
    "text", ["log(t)", "sqrt(t)", "t^(1/3)", "1/t", "Ei(t)", "besselk(1, t)", "Abs(t - 1)"]
)
def test_nothing_is_continued_over_a_cut_or_a_kink(text):
    tree = parse_text(text)
    with precision(80), pytest.raises(Undecided):
        spans = Ranges(Evaluator(1e6), tree, "t", {}).over(arb(0.5), arb(1.5))
        continuation.Continuation(spans, {"t": acb(arb(1, 2), arb(0, 2))}).of(tree)
