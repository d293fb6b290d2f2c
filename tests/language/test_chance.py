"""What laws, probabilities and cases are read as, and what is refused."""

import re

import pytest
import sympy
from sympy import stats

import symcovert as sc
from symcovert.language.internals import internals

X = "X ~ Exponential(mean=1)"
a, b, t = sympy.symbols("a b t", positive=True)
x = sympy.Symbol("x", real=True)
GAIN, OTHER = stats.Exponential("X", 1 / a), stats.Gamma("Y", 2, b)


def equal(left, right):
    return sympy.Eq(left, right, evaluate=False)


@pytest.mark.parametrize(
    ("laws", "message"),
    [
        ("X ~ Exponential(2)", "write Exponential(rate=2) or Exponential(mean=2)"),
        ("X ~ Gamma(2, 3)", "a scale or a rate"),
        ("X ~ Normal(0, 1)", "a variance or a standard deviation"),
        ("X ~ Exponential(mean=1, rate=1)", "Exponential takes mean or rate"),
        ("X ~ Exponential(mean=1, mean=2)", "one parameter twice"),
        ("X ~ Uniform(0, 1, 2)", "Uniform takes a, b"),
        ("X ~ Exponential(mean=-2)", "is impossible"),
        ("X ~ Uniform(2, 1)", "its parameters need 2 < 1"),
        ("X ~ Binomial(5/2, 1/2)", "integer(5/2)"),
        ("X ~ Bernoulli(2)", "2 <= 1"),
        ("X ~ Exponential(mean=a), a < 0", "contradict each other"),
        ("X ~ Density(x, (x, 0, 1))", "has the mass 0.5"),
        ("X ~ Density(c*exp(-x), (x, 0, oo)), c > 0", "has the mass 2 at c = 2"),
        ("X ~ Density(1/x, (x, 0, 1))", "has no mass"),
        ("X ~ Density(6*x - 2, (x, 0, 1))", "is negative at x"),
        ("X ~ Exponential(mean=Y), Y ~ Exponential(mean=X)", "in a circle: X needs Y needs X"),
        ("X ~ Exponential(mean=X)", "in a circle"),
        (f"{X}, X ~ Uniform(0, 1)", "X has two laws"),
        (f"{X}, X > 1", "X stands outside a probability"),
        ("X ~ Exponental(mean=1)", "Did you mean Exponential?"),
        ("X ~ CN(0, 1)", "Did you mean ComplexNormal?"),
        ("X ~ ComplexNormal(variance=1)", "needs Abs"),
        ("X[k] ~ Exponential(mean=1)", "X is a family"),
        ("X[k] ~ Exponential(mean=k)", "identical copies"),
        ("2*X ~ Exponential(mean=1)", "of one name"),
        ("X ~ 1", "a law such as"),
        ("", "holds no random variable"),
    ],
)
def test_a_bad_law_is_named(laws, message):
    with pytest.raises(sc.InputError, match=re.escape(message)):
        sc.check("Probability(X < 1) <= 1", laws)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("X > 0", "X stands outside a probability"),
        ("Expectation(X) == X", "X stands outside a probability"),
        ("Probability(X) == 1", "cannot be an event"),
        ("Probability(X > 2 | X > 1) == 1", "follows a comma"),
        ("Pr(X > 1) == 1", "Did you mean Probability?"),
        ("P(X > 1) == 1", "write Probability"),
        ("Var(X) == 1", "Did you mean Variance?"),
        ("E[X] == 1", "write Expectation"),
        ("Expectation(X[1]) == 1", "no member of a family"),
        ("Expectation(Max(X, (k, 1, 3))) == 1", "runs over no family"),
        ("Expectation(Probability(X > 1)) == 1", "nothing left to average"),
        ("Probability(X < U, U ~ Uniform(0, 1)) == 1", "needs that of X"),
        ("Expectation(V, V ~ Uniform(0, U), U ~ Uniform(0, 1)) == 1", "must come before it"),
        (X, "belongs among the conditions"),
        ("Piecewise(1, x > 0) > 0", "write Piecewise((value, condition)"),
        ("Piecewise((1, True), (2, x > 0)) > 0", "only the last case"),
        ("Piecewise((1, x), (2, True)) > 0", "cannot be the condition of a case"),
        ("Minimum(x, 0, 1) > 0", "write Minimum(f, (x, a, b))"),
    ],
)
def test_a_bad_statement_is_named(statement, message):
    with pytest.raises(sc.InputError, match=re.escape(message)):
        sc.Claim("bad", statement, X)


def test_there_is_a_limit_on_the_variables():
    names = [f"X_{k}" for k in range(25)]
    with pytest.raises(sc.InputError, match="the limit is 24"):
        sc.Claim("many", f"Expectation({' + '.join(names)}) > 0", f"{', '.join(names)} ~ Uniform(0, 1)")


def test_a_law_brings_its_conditions():
    claim = sc.Claim("c", "Expectation(D + X) > 0", "D ~ Binomial(n, p), X ~ Exponential(rate=r)")
    assert claim.given[:-2] == ["integer(n)", "n >= 0", "p >= 0", "p <= 1", "r > 0"]
    assert claim.statement == "Expectation(D + X) > 0"


@pytest.mark.parametrize("name", ["Probability", "Variance", "Minimum", "Piecewise", "BigO", "Density"])
def test_a_new_name_is_still_a_symbol(name):
    assert internals(sc.Claim("c", f"{name} x > {name}^2 (1 + x)")).tree.free == {name, "x"}


@pytest.mark.parametrize(
    ("statement", "given", "where"),
    [
        ("Expectation(Subs(f, w, X)^2) > 0", f"{X}, U ~ Uniform(0, 1)", {"f": "Probability(U < w)"}),
        ("Expectation(Subs(Probability(X < w), w, X)) > 0", X, {}),
        ("Subs(Expectation(X), c, 2) > Expectation(X)", "X ~ Exponential(mean=c)", {}),
        ("Subs(Expectation(X), c, 2) > 0", "Y ~ Uniform(0, c), X ~ Exponential(mean=Y)", {}),
        ("Expectation(X*Variance(X, X ~ Exponential(mean=1)), X ~ Uniform(0, 1)) > 0", X, {}),
        ("Expectation(Max(X[k], (k, 1, N)), X[1] > 1) > 0", "X[k] ~ Rice(K=1, power=1)", {}),
    ],
)
def test_a_claim_as_shown_reads_back_the_same(statement, given, where):
    claim = sc.Claim("c", statement, given, where=where)
    assert internals(sc.Claim("c", claim.statement, claim.given)).tree == internals(claim).tree


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (stats.Probability(t * OTHER < GAIN), (a / (a + t * b)) ** 2),
        (stats.Probability(2 * t < GAIN, t < GAIN), sympy.exp(-t / a)),
        (stats.Expectation(GAIN, t < GAIN), a + t),
        (stats.Variance(stats.Normal("Z", t, a) + GAIN), 2 * a**2),
        (stats.Expectation(stats.Normal("Z", GAIN, 1)), a),
        (stats.Expectation(stats.Weibull("W", a, 2) ** 2), a**2),
        (stats.Probability(sympy.Eq(stats.Poisson("K", a), 0)), sympy.exp(-a)),
        (sympy.Derivative(stats.Probability(t < GAIN), a), t * sympy.exp(-t / a) / a**2),
        (sympy.Integral(sympy.Piecewise((x, (x > 0) & (x < t)), (0, True)), (x, -1, sympy.oo)), t**2 / 2),
        (sc.Minimum(x**2 - a * x, (x, -sympy.oo, sympy.oo)), -(a**2) / 4),
    ],
    ids=str,
)
def test_sympy_states_it_too(left, right):
    assert sc.check(equal(left, right)).verdict == "proved"
    assert sc.check(equal(left, 2 * right)).verdict == "refuted"


def test_sympy_states_orders_and_best_points():
    outage = stats.Probability(GAIN < t)  # noqa: SIM300
    for statement in (
        sc.BigO(outage, 1 / a, a, sympy.oo),
        sc.Asymptotic(outage, t / a, a, sympy.oo),
        sc.MinAt(x**2 - a * x, (x, 0, a), a / 2),
        sc.MaxAt(a * x - x**2, (x, 0, a), a / 2),
    ):
        assert sc.check(statement).verdict == "proved", statement


@pytest.mark.parametrize(
    ("expr", "message"),
    [
        (GAIN, "stands outside"),
        (stats.Expectation(GAIN + stats.Exponential("X", 1)), "two laws"),
        (stats.Expectation(GAIN * sympy.Symbol("X")), "shares the name X"),
        (stats.Expectation(stats.Die("D")), "write it as a sum"),
        (stats.Expectation(stats.Bernoulli("B", sympy.S.Half, succ=5)), "write it as a sum"),
    ],
    ids=str,
)
def test_sympy_that_would_change_its_meaning_is_refused(expr, message):
    with pytest.raises(sc.InputError, match=message):
        sc.Claim("c", equal(expr, 1))


@pytest.mark.parametrize(
    "text",
    [
        "Expectation(Abs(h), h ~ ComplexNormal(variance=1))",
        "Expectation(X[1], X[k] ~ Uniform(0, 1))",
        f"Expectation(Probability(U < X, U ~ Uniform(0, 1))^2, {X})",
    ],
)
def test_what_sympy_cannot_say_is_refused(text):
    with pytest.raises(sc.InputError, match="no counterpart in SymPy"):
        sc.parse(text)


def test_an_optimum_binds_its_variable_in_sympy():
    least = sc.Minimum((x - a) ** 2, (x, 0, 1))
    assert least.free_symbols == {a}
    assert sc.check(equal(least.subs(a, x).subs(x, 3), 4)).verdict == "proved"
