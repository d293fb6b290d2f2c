import random
import re

import sympy

import symcovert as sc
from symcovert.language.latex.measure import width
from tests.latex.typesetting import compile_tex, in_ieee_columns, needs_tex, overfull, random_formula

LONG_SUM = " + ".join(f"a_{k}*x^{k}" for k in range(2, 18))
WIDE = [
    LONG_SUM,
    f"({LONG_SUM})/(1 + x)",
    f"1/({LONG_SUM})",
    f"sqrt({LONG_SUM})",
    f"Q(exp(-Abs({LONG_SUM})))",
    f"Integral(2^({LONG_SUM}), (x, 0, {LONG_SUM}))",
    f"besseli({LONG_SUM}, x)*binomial({LONG_SUM}, 2)",
    f"MaxAt({LONG_SUM}, (x, 0, 1), 1)",
    "*".join(f"(1 + g_{k})" for k in range(30)),
    "1234567890" * 20,
    f"Piecewise(({LONG_SUM}, {LONG_SUM} > 1), (0, True))",
    f"Probability({LONG_SUM} < X, X > 1, X ~ Gamma(shape={LONG_SUM}, scale=2))",
    f"Minimum(Expectation(Max(X[k], (k, 1, N)), X[k] ~ Density({LONG_SUM}, (x, 0, 1))), (a_2, 0, oo))",
]


def test_a_short_formula_stays_on_one_line():
    assert "\n" not in sc.latex(sc.formulas.outage)
    assert "\n" not in sc.latex(LONG_SUM, width=2000)


def test_breaking_a_sum_loses_no_term():
    rows = sc.latex(LONG_SUM).splitlines()[1:-1]
    assert len(rows) > 1 and all(row.startswith(r"&\quad + ") for row in rows[1:])
    rejoined = " ".join(row.removeprefix("&").removeprefix(r"\quad ").removesuffix(r" \\") for row in rows)
    assert rejoined == sc.latex(LONG_SUM, form="bare")


def test_a_wide_exponent_is_named_as_a_function_of_its_bound_variable():
    printed = sc.latex(f"Integral(2^({LONG_SUM}), (x, 0, 1))")
    assert "2^{A(x)}" in printed and r"A(x) \triangleq a_2 x^2" in printed


@needs_tex
def test_the_check_sees_an_overfull_line(tmp_path):
    assert overfull(compile_tex(tmp_path, in_ieee_columns(rf"\[{sc.latex(LONG_SUM, form='bare')}\]")))


@needs_tex
def test_every_formula_and_wide_case_fits(tmp_path):
    sources = [getattr(sc.formulas, name) for name in sc.formulas.__all__] + WIDE
    sources += [sympy.Symbol(name) ** 2 for name in ("a<b&c%d_e\\f", "é中$#{~^", r"\bar{\gamma}_b^\star")]
    sources.append(sc.Claim("many", "x > 0", [f"a_{k} > {k}" for k in range(40)]))
    sources.append(sc.Derivation("long", [LONG_SUM, *[(LONG_SUM, f"by `{LONG_SUM}` & 100%")] * 30]))
    body = "\n".join(sc.latex(source, label=f"eq:{at}") for at, source in enumerate(sources))
    assert not overfull(compile_tex(tmp_path, in_ieee_columns(body)))


@needs_tex
def test_random_formulas_fit(tmp_path):
    rng = random.Random(0)
    body = "\n".join(sc.latex(random_formula(rng, rng.randrange(3, 70)), form="equation") for _ in range(200))
    assert not overfull(compile_tex(tmp_path, in_ieee_columns(body)))


@needs_tex
def test_widths_are_close_to_those_that_tex_sets(tmp_path):
    rng = random.Random(1)
    printed = [sc.latex(random_formula(rng, 20), form="bare") for _ in range(150)]
    boxes = "\n".join(
        rf"\setbox0\hbox{{$\displaystyle {text}$}}\typeout{{wide \the\wd0}}" for text in printed
    )
    actual = re.findall(r"wide ([\d.]+)pt", compile_tex(tmp_path, in_ieee_columns(boxes)))
    ratios = sorted(width(text) / float(points) for text, points in zip(printed, actual, strict=True))
    assert ratios[0] > 0.95 and ratios[75] < 1.12


@needs_tex
def test_the_macros_can_be_input(tmp_path):
    chain = sc.Derivation("chain-2", [LONG_SUM, (LONG_SUM, "#1 of `x`")])
    (tmp_path / "macros.tex").write_text(sc.latex([sc.formulas.xi_averaged, chain], form="macros"))
    body = r"\input{macros}\begin{equation}\scXiAveraged\end{equation}\[\scChainTwo\]\scChainTwoSteps"
    assert not overfull(compile_tex(tmp_path, in_ieee_columns(body)))
