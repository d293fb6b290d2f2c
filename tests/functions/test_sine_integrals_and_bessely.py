"""Claims and values that rest only on the records and facts of `Si`, `Ci` and `bessely`."""

import mpmath
import numpy as np
import pytest

import symcovert as sc
from symcovert.checking.decide import decide
from symcovert.language.parser import parse_text
from symcovert.language.statements import Goal
from symcovert.numerics.fallbacks import watch_fallbacks
from symcovert.prover.api import prove
from tests.codegen.exporting import in_octave, in_python, needs_octave


@pytest.mark.parametrize(
    ("statement", "given", "verdict"),
    [
        ("Derivative(Si(a*x), x) == sin(a*x)/x", "a, x > 0", "proved"),
        ("Integral(sin(2*t)/t, (t, 0, x)) == Si(2*x)", "x > 0", "proved"),
        ("Integral(Ci(t), (t, 0, x)) == x*Ci(x) - sin(x)", "x > 0", "proved"),
        ("Integral(exp(-s*t)*Si(t), (t, 0, oo)) == atan(1/s)/s", "s > 0", "proved"),
        ("Limit(Si(x), x, oo) == pi/2", "", "proved"),
        ("Limit(Si(x)/x, x, 0) == 1", "", "proved"),
        ("Derivative(x*bessely(1, x), x) == x*bessely(0, x)", "x > 0", "proved"),
        ("Integral(t*bessely(0, t), (t, 1, x)) == x*bessely(1, x) - bessely(1, 1)", "x > 0", "proved"),
        ("Integral(t*bessely(0, t), (t, 0, x)) == x*bessely(1, x) + 2/pi", "x > 0", "proved"),
        ("Si(x) <= pi/2", "x > 0", "refuted"),
        ("Ci(x) == Ci(-x)", "x > 0", "refuted"),
        ("Integral(t*bessely(0, t), (t, 0, x)) == x*bessely(1, x)", "x > 0", "refuted"),
        ("Integral(exp(-t)*Ci(t)^2, (t, 0, oo)) > 2", "", "refuted"),
        ("Integral(bessely(1, t), (t, 0, 1)) < 0", "", "refuted"),  # it diverges
    ],
)
def test_verdicts(statement, given, verdict):
    assert decide(sc.Claim("c", statement, given)).verdict == verdict


def test_italic_letters_are_still_a_product():
    assert {str(symbol) for symbol in sc.parse_latex("Ci + Si").free_symbols} == {"C", "S", "i"}
    assert str(sc.parse_latex(r"\mathrm{Ci}(x)")) == "Ci(x)"


def test_an_italic_y_before_a_sum_is_still_a_factor():
    assert str(sc.parse_latex("Y_1(1 + x)")) == "Y_1*(x + 1)"
    assert str(sc.parse_latex("Y_1(2x)")) == "bessely(1, 2*x)"
    assert str(sc.parse_latex(sc.latex("bessely(1, 1 + x)"))) == "bessely(1, x + 1)"


def test_the_search_gives_up_where_addition_formulas_swell():
    assert not prove(Goal(parse_text("Integral(atan(Si(x)), (x, 0, 1)) == 1/2"))).proved


INTEGRANDS = {"Si(t)": mpmath.si, "Ci(t)": mpmath.ci, "bessely(0, t)": lambda t: mpmath.bessely(0, t)}


@pytest.mark.parametrize("body", INTEGRANDS)
def test_integrals_from_0_to_infinity(body):
    text = f"Integral({body}*exp(-a*t^2), (t, 0, oo))"
    truth = float(mpmath.quad(lambda t: INTEGRANDS[body](t) * mpmath.exp(-t * t), [0, 1, 3, 9]))
    assert float(sc.evaluate(text, at={"a": 1})) == pytest.approx(truth, rel=1e-13)
    with watch_fallbacks() as fallbacks:
        assert sc.emit(text, "a > 0")(a=1.0) == pytest.approx(truth, rel=1e-11)
    assert not fallbacks


XS = [1e-300, 1e-9, 0.3, 1.99, 2.01, 7.7, 41.0, 1e4, 3e8]
CASES = {
    "sine": ("Si(x)", "", {"x": [*XS, 0, -1.0, -50.0]}),
    "cosine": ("Ci(x)", "x > 0", {"x": XS}),
    "second_kind": ("bessely(n, x)", "x > 0", {"n": [0, 1, -3, 2.5, -0.3, 40], "x": XS[1:7]}),
}


@needs_octave
def test_both_exports(tmp_path):
    for values in (in_python(CASES), in_octave(tmp_path, CASES)):
        for name, (text, given, columns) in CASES.items():
            truth = sc.emit(text, given)(**{key: np.array(column) for key, column in columns.items()})
            assert values[name] == pytest.approx(truth, rel=1e-13, abs=0), name
