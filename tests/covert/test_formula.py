import numpy as np
import pytest
import sympy

import symcovert as sc
from symcovert import formulas


def test_arguments_follow_the_text_unless_listed():
    assert sc.Formula("f", "b*exp(-a*x)").arguments == ("b", "a", "x")
    assert sc.Formula("f", "b*exp(-a*x)", arguments="x, a, b").arguments == ("x", "a", "b")


def test_expr_is_sympy_with_parts_written_out():
    x = sympy.Symbol("x", real=True)
    assert sympy.expand(sc.Formula("f", "u^2", where={"u": "x + 1"}).expr) == x**2 + 2 * x + 1


def test_sympy_assumptions_become_the_domain():
    assert sc.Formula("f", sympy.log(sympy.Symbol("x", positive=True))).given == ["x > 0"]


def test_a_claim_inherits_the_domain():
    formula = sc.Formula("f", "log(x)", "x > 1")
    assert sc.Claim("c", "f > 0", where={"f": formula}).given == ["x > 1"]


def test_its_text_is_safe_inside_a_product():
    assert sc.evaluate(f"2*{sc.Formula('f', 'x + 1')}", at={"x": 3}) == 8


def test_it_takes_arrays_by_position_or_name():
    formula = sc.Formula("f", "a - b", arguments="b a")
    assert formula(1, a=np.array([3.0, 5.0])).tolist() == [2, 4]
    with pytest.raises(sc.InputError, match="once"):
        formula(1, b=2)


def test_an_error_lists_the_arguments_in_their_own_order():
    with pytest.raises(
        sc.InputError, match=r"Omega_b, sigma_b2: the arguments are \(P, R, Omega_b, sigma_b2\)"
    ):
        formulas.outage(10, 1)


def test_at_passes_conditions_to_a_new_name_and_replaces_all_at_once():
    swapped = sc.Formula("f", "a/b", "b > 0").at(a="b", b="a")
    assert (str(swapped), swapped.given) == ("(b/a)", ["a > 0"])


def test_at_assumes_nothing_of_a_compound_value():
    assert sc.Formula("f", "log(x)", "x > 0").at(x="1 - y").given == []


def test_at_keeps_parts_folded_unless_a_name_clashes():
    assert "eta" in sc.latex(formulas.xi_averaged.at(N=100))
    clashing = formulas.xi_exact.at(P="s")
    values = {"sigma_w2": 2, "g_w": 3, "N": 4}
    assert clashing(s=0.5, **values) == pytest.approx(formulas.xi_exact(P=0.5, **values), rel=1e-13)


def test_at_does_not_let_an_integral_capture_a_value():
    formula = sc.Formula("f", "Integral(u, (t, 0, 1))", where={"u": "a*t"})
    assert sc.evaluate(formula.at(a="t"), at={"t": 6}) == pytest.approx(3)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: sc.Formula("my formula", "x"), "name"),
        (lambda: sc.Formula("f", "x > 0"), "is a statement"),
        (lambda: sc.Formula("f", "x*y", arguments="x"), r"its symbols are \(x, y\)"),
        (lambda: sc.Formula("f", "x", definition="x + z"), "uses z"),
        (lambda: sc.Formula("f", "x", definition="x == 1"), "with f as its unknown"),
        (lambda: sc.Formula("f", "x", notation=3), "notation"),
        (lambda: formulas.outage.at(Omega=1), "no argument Omega"),
        (lambda: formulas.outage.at(P=-1), "needs P > 0"),
        (lambda: sc.Formula("f", "n", "integer(n)").at(n=0.5), r"needs integer\(n\)"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(sc.InputError, match=cause):
        make()
