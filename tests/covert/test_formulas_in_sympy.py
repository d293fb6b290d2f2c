import pickle

import pytest
import sympy
from sympy import stats

import symcovert as sc
from symcovert import formulas
from symcovert.formulas import P, epsilon, outage, xi_exact, xi_surrogate

x, w = sympy.symbols("x w", positive=True)
every_formula = pytest.mark.parametrize(
    "formula", [getattr(formulas, name) for name in formulas.__all__], ids=str
)


@every_formula
def test_each_way_to_compute_a_formula_agrees(formula):
    point = [0.3 + at / 7 for at in range(len(formula.arguments))]
    own, public = list(formula.symbols.values()), [getattr(formulas, name) for name in formula.arguments]
    for symbols, expr in ((own, formula.expr), (own, formula.stable), (public, formula(*public))):
        assert expr.free_symbols == set(symbols)
        for module in ("numpy", "mpmath"):
            assert float(sympy.lambdify(symbols, expr, module)(*point)) == pytest.approx(
                formula(*point), rel=1e-12
            )


@every_formula
def test_its_expression_is_in_the_usual_form(formula):
    assert (
        sympy.sympify(formula)
        == formula.expr
        == formula.expr.doit()
        == pickle.loads(pickle.dumps(formula.expr))
    )
    assert all(symbol.is_real and symbol.is_positive is None for symbol in formula.expr.free_symbols)


def test_the_stable_form_is_stable():
    symbols, point = list(outage.symbols.values()), (1e20, 1, 1, 1)
    assert sympy.lambdify(symbols, outage.expr)(*point) == 0
    assert sympy.lambdify(symbols, outage.stable)(*point) == pytest.approx(1e-20, rel=1e-14, abs=0)
    assert sc.check(sympy.Eq(outage.stable, outage.expr), outage.given).verdict == "proved"


def test_numbers_among_symbols_are_exact():
    assert xi_surrogate(x, 1, 0.2, 100) == 2 * sc.Q(x)
    assert outage(Omega_b=w, P=x, R=1, sigma_b2=1) == 1 - sympy.exp(-1 / (x * w))


def test_sympy_numbers_alone_still_give_a_float():
    assert outage(sympy.Integer(1), sympy.Rational(1), 1, 1) == pytest.approx(0.6321205588)


def test_a_large_order_is_not_written_out():
    assert sympy.count_ops(xi_exact(x, 1, 0.2, 10**5)) < 40


def test_symbols_are_put_in_at_once_and_never_captured():
    f = sc.Formula("f", "Integral(exp(-a*x), (x, 0, b))", arguments="a b")
    a, b = f.symbols.values()
    assert f(b, a).doit().subs({a: 1, b: 2}) == (1 - sympy.exp(-2)) / 2
    real_x = sympy.Symbol("x", real=True)
    assert f(real_x, 1).subs(real_x, 2).doit() == (1 - sympy.exp(-2)) / 2


def test_a_probability_keeps_its_law():
    tail = sc.Formula("tail", "Probability(X > t)", "t > 0, X ~ Exponential(mean=m)", arguments="t m")(x, w)
    assert isinstance(tail, stats.Probability)
    assert sc.check(sympy.Eq(tail, sympy.exp(-x / w))).verdict == "proved"


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ((x, -1, 1, 1), "outage needs R > 0"),
        ((x, [1, 2], 1, 1), "R must be one number or a SymPy expression"),
        ((x, 1), "no value for Omega_b, sigma_b2"),
        ((x, float("nan"), 1, 1), "nan"),
        ((formulas.power_ceiling, 1, 1, 1), "P is a formula"),
    ],
)
def test_a_bad_call(args, message):
    with pytest.raises(sc.InputError, match=message):
        outage(*args)


def test_a_derivative_of_a_formula_goes_by_name():
    for symbol in (P, sympy.Symbol("P"), outage.symbols["P"]):
        slope = sympy.diff(outage, symbol)
        assert sc.check(sympy.Lt(slope, 0, evaluate=False), outage.given).verdict == "proved"


def test_the_silent_zero_is_explained():
    with pytest.raises(sc.InputError, match=r"formula\.symbols"):
        sc.check(sympy.diff(outage.expr, P) < 0)


def test_the_papers_symbols_carry_their_domains():
    assert sc.Claim("c", epsilon * P < P).given == ["0 < epsilon", "epsilon < 1", "P > 0"]
    assert sc.check(epsilon**2 < epsilon).verdict == "proved"
    assert sc.check(x**2 < x).verdict == "refuted"
    assert pickle.loads(pickle.dumps(epsilon)) == epsilon


def test_a_claim_that_fails_only_outside_the_domain_says_so():
    result = sc.check(sympy.diff(xi_surrogate.expr, xi_surrogate.symbols["P"]) < 0)
    assert result.verdict == "refuted"
    assert result.repairs[0].change.startswith("within the domain of xi_surrogate")
    assert not any("domain" in repair.change for repair in sc.check(xi_surrogate.expr < 0.5).repairs)


def test_a_models_parts_use_its_baseline():
    model = sc.Model(
        outage="(1 - exp(-(2^R - 1)*sigma_b2/(P*Omega_b)))^L",
        given="L >= 1",
        baseline={"L": 2, "Omega_b": "10 dB"},
    )
    assert model.outage(P=1, R=1) == pytest.approx(outage(1, 1, 10, 1) ** 2)
    assert model.outage(P=1, R=1, L=1, Omega_b=1) == pytest.approx(outage(1, 1, 1, 1))
    assert model.detection_error(P=x) == 2 * sc.Q(x)
    for call in (lambda: model.outage(P=1), lambda: xi_surrogate(P=1)):
        with pytest.raises(sc.InputError, match="no value for"):
            call()
