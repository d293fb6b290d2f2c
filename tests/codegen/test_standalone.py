import ast
import math
import re

import numpy as np
import pytest
from scipy import special

import symcovert as sc
from symcovert.codegen.api import source
from symcovert.codegen.export import standalone
from symcovert.codegen.kernels import KERNELS
from tests.codegen.exporting import in_octave, in_python, loaded, needs_octave, octave

# One call of everything that the language has.
EVERYTHING = {
    "trigonometry": "sin(x) + cos(x) + tan(x) + asin(x) + acos(x) + atan(x) + E + pi + EulerGamma",
    "hyperbolic": "sinh(x) + cosh(x) + tanh(x) + asinh(x) + acosh(3*y + 2) + atanh(x)",
    "kinks": "Abs(x - y) + Min(x, y) + Max(x, y) + floor(9*x) + ceiling(9*y) - -x^2 + 2^-y + x^(1/3)",
    "errors": "erf(x) + erfc(y) + erfcx(x) + erfinv(x) + erfcinv(y) + Qinv(x) + log(x + 1, y + 2)",
    "gammas": "gamma(x - 3) + factorial(y) + binomial(x, y) + digamma(y) + polygamma(2, x) + digamma(x - 2)",
    "tails": "lowergamma(y, x) + uppergamma(x - y, y) + expint(5*y, x) + Ei(x) + Ei(-y) + Ei(x - y)",
    "bessels": "besselj(y, 9*x) + besseli(2, x) + besselk(y, x) + marcumq(2, x, y)",
    "lamberts": "LambertW(x - 1/3) + LambertW(-x/3, -1)",
    "hypergeometric": "hyper([x], [y], -2) + hyper([1, x], [y], -3*x)",
    "more_hypergeometric": "hyper([], [y], x) + hyper([1, 2], [3, y], x)",
    "binders": "Sum(x^k/k, (k, 1, oo)) + Product(k + y, (k, 1, 4))",
    "nested": "Sum(y^Abs(k)*Sum(j, (j, 1, 2)), (k, -oo, oo))",
    "integrals": "Integral(exp(-y*t^2), (t, -oo, oo)) - Integral(t^y, (t, 1, x))",
    "left_tail": "Integral(exp(t), (t, -oo, y))",
}
UNIT_SQUARE = "0 < x < 1, 0 < y < 1"
COLUMNS = {"x": np.array([0.13, 0.52, 0.87]), "y": np.array([0.71, 0.24, 0.45])}


def prose(text):
    return " ".join(text.replace("\n%", " ").split())


@pytest.mark.parametrize("name", EVERYTHING)
def test_python_has_every_function(name, unaudited):
    text = source(EVERYTHING[name], UNIT_SQUARE)
    columns = {key: column for key, column in COLUMNS.items() if key in sc.emit(EVERYTHING[name]).arguments}
    assert loaded(text)(**columns) == pytest.approx(sc.emit(EVERYTHING[name])(**columns), rel=1e-12)
    imports = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert {getattr(n, "module", None) or n.names[0].name for n in imports} <= {
        "numpy",
        "scipy",
        "collections.abc",
    }


@needs_octave
def test_matlab_has_every_function(tmp_path, unaudited):
    cases = {
        f"f_{name}": (
            text,
            UNIT_SQUARE,
            {key: column for key, column in COLUMNS.items() if key in sc.emit(text).arguments},
        )
        for name, text in EVERYTHING.items()
    }
    for name, values in in_octave(tmp_path, cases).items():
        text, _, columns = cases[name]
        assert values == pytest.approx(sc.emit(text)(**columns), rel=1e-12), name


@needs_octave
def test_matlab_is_accurate_wherever_python_is(tmp_path, every_hard, unaudited):
    # MATLAB has only the plain hypergeometric series, and its header says so.
    cases = {f.name: (f.text, f.given, f.columns(12)) for f in every_hard if "hyper" not in f.text}
    misses = []
    for name, values in in_octave(tmp_path, cases).items():
        text, given, columns = cases[name]
        truth, python = sc.emit(text, given)(**columns), loaded(source(text, given))(**columns)
        judged = (abs(truth) > 1e-290) & np.isclose(python, truth, rtol=1e-13, atol=0)
        if not np.allclose(values[judged], truth[judged], rtol=3e-12, atol=0):
            misses.append((name, max(abs(values[judged] / truth[judged] - 1))))
    assert not misses


@needs_octave
def test_matlab_broadcasts_checks_its_domain_and_passes_nan(tmp_path, unaudited):
    files = {name: source(getattr(sc.formulas, name), to="matlab") for name in sc.formulas.__all__}
    script = """
        disp(size(xi_exact([0.1; 0.2], 1, 0.2, [10, 100, 1000])))
        printf('%.8f\\n', xi_exact(0.253347103, 1, 0.2, int32(100)))
        printf('%g ', outage([0, NaN], 1, 1, 1), xi_averaged([0, NaN], 1, 1, 9), xi_exact([0, NaN], 1, 1, 9))
        try, rate(1, 1, 1, [0.5, 2]); catch failure, printf('\\n%s\\n', failure.message); end
    """
    assert [" ".join(line.split()) for line in octave(tmp_path, files, script)] == [
        "2 3",
        "0.80496435",
        "1 NaN 1 NaN 1 NaN",
        "delta = 2 is outside the domain, which needs delta < 1",
    ]


@needs_octave
def test_the_helpers_are_right_where_octaves_own_functions_are_not(tmp_path, unaudited):
    cases = {
        "far_tail": ("Qinv(p)", "p > 0", {"p": [1e-300, 1e-100, 1e-8, 0.499999, 1 - 1e-12]}),
        "near_one": ("erfinv(y)", "", {"y": [1 - 1e-12, -0.999, 1e-20]}),
        "lower": (
            "lowergamma(s, x)/gamma(s)",
            "s, x > 0",
            {"s": [18, 10, 0.01, 4e4], "x": [0.2, 0.11, 0.3, 39900]},
        ),
        "upper": (
            "uppergamma(s, x)/gamma(s)",
            "s, x > 0",
            {"s": [0.5, 0.01, 12.5, 500], "x": [0.51, 0.6, 30, 510]},
        ),
    }
    for name, values in in_octave(tmp_path, cases).items():
        text, given, columns = cases[name]
        assert values == pytest.approx(sc.emit(text, given)(**columns), rel=5e-14, abs=0), name


KINKED = "Integral(log(1 + Abs(t - 1))*exp(-t), (t, 0, x))"
DIVERGENT = "Integral(1/t, (t, 0, x))"
# Each has a value, or None if it has none.
RIGHT_OR_NAN = [
    ("Max(Integral(Abs(t^2 - 1), (t, 0, x)) - 1/10, 0)", 3, 22 / 3 - 0.1),
    *(
        (shape.format(DIVERGENT), 3, None)
        for shape in ("Max({}, 0)", "Min(1, {})", "floor({})", "({})^(x - 3)")
    ),
    (f"Sum(Max({DIVERGENT}, k), (k, 1, 2))", 3, None),
    (f"log(1 - marcumq(1, 2, {DIVERGENT}))", 3, None),
    ("Integral(Max(0, log(t)), (t, x, 2))", -1, None),
    ("Integral(exp(log(t)), (t, x, 1))", -3, None),
    *((text, -2, None) for text in ("sqrt(x)^2", "Abs(log(x))", "exp(log(x))", "0*asin(x)", "1/gamma(x)")),
    ("Abs(x^(1/3))", -8, None),
]
RIGHT = [
    (f"Max({KINKED} - 1/10, 0)", 3, float(sc.evaluate(KINKED, {"x": 3})) - 0.1),
    ("Integral(Min(1, x*t)*exp(-t), (t, 0, oo))", 2, -2 * math.expm1(-0.5)),
    ("Integral(Integral(exp(-t*(1 + y)), (y, 0, x)), (t, 0, oo))", 3, math.log(4)),
    ("Min(besselj(1, x), 0.1)", -1.5, -0.5579365079100996),
    ("binomial(x, 3)", 200, 1313400),
    ("binomial(x, 3)", -2, -4),
    ("Integral(exp(x*(cos(2*t - 1) - 1)), (t, 0, 2*pi))", 1e4, 2 * math.pi * special.i0e(1e4)),
    ("Integral(exp(x*(cos(3*t - 1) - 1)), (t, 0, 2*pi))", 1e5, 2 * math.pi * special.i0e(1e5)),
    ("Integral(exp(-t^2) - exp(-(t - x)^2)/2, (t, -oo, oo))", 90, math.sqrt(math.pi) / 2),
    ("Sum(exp(-900*(k - x)^2) + 2^-k, (k, 0, oo))", 700, 3),
    ("Sum(cos(pi*k/64)^200000*x^k, (k, 0, oo))", 0.99, 1 / (1 - 0.99**64)),
]


@pytest.mark.parametrize("language", ["python", pytest.param("matlab", marks=needs_octave)])
def test_a_failure_is_not_swallowed_nor_a_peak_missed(language, tmp_path, unaudited):
    rows = RIGHT_OR_NAN + RIGHT
    cases = {f"case{i}": (text, (), {"x": [x]}) for i, (text, x, _) in enumerate(rows)}
    results = in_python(cases) if language == "python" else in_octave(tmp_path, cases)
    for row, [value] in zip(rows, results.values(), strict=True):
        if row in RIGHT:
            assert value == pytest.approx(row[2], rel=1e-10), row
        else:
            assert math.isnan(value) or value == pytest.approx(row[2], rel=1e-4), row


@needs_octave
def test_a_point_outside_the_domain_leaves_its_neighbours_alone(tmp_path, unaudited):
    cases = {"f": ("Max(log(x), -1/2) + Min(x^y, -1)", (), {"x": [-2.5, 0.1], "y": [0.5, 2]})}
    assert in_octave(tmp_path, cases)["f"] == pytest.approx([math.nan, -1.5], nan_ok=True)


def test_the_header_says_what_sampling_cannot_see(unaudited):
    assert "is not seen, and the value is then wrong" in prose(source(KINKED, to="matlab"))
    assert "Sampling" not in source("exp(x)")


def test_matlab_uses_nothing_that_only_octave_has(unaudited):
    text = "\n".join(
        [
            *(source(f, UNIT_SQUARE, to="matlab") for f in EVERYTHING.values()),
            *standalone.MATLAB_HELPERS.values(),
        ]
    )
    code = re.sub(r"%.*", "", re.sub(r"'.*'", "", text))
    assert not re.search(
        r'[#!"]|\*\*|[-+*/]=|\bend[a-z]+\b(?<!ends)|[)\]]\(|\b_', re.sub(r"@\([\w, ]*\)", "", code)
    )
    assert all(kernel.numpy and kernel.matlab for kernel in KERNELS.values())


def test_python_takes_a_rounded_gap_between_parameters_for_whole(unaudited):
    text, columns = "hyper([1, 1 - 2/a], [2 - 2/a], -t)", {"a": np.linspace(2.1, 6, 30), "t": 1e4}
    assert loaded(source(text))(**columns) == pytest.approx(sc.emit(text)(**columns), rel=1e-12)


def test_python_checks_its_domain_and_passes_ends_and_nan(unaudited):
    xi = loaded(source(sc.formulas.xi_exact), "xi_exact")
    assert xi([0, np.nan], 1, 1, 9) == pytest.approx([1, np.nan], nan_ok=True)
    assert isinstance(xi(1, 1, 1, 9), float)
    with pytest.raises(ValueError, match=r"N = -2\.0 is outside the domain, which needs N > 0"):
        xi(1, 1, 1, [3, -2])
    linked = loaded(source("a + b*n", "a < b or a > 10, integer(n)"))
    assert linked(11, 2, 3) == 17
    with pytest.raises(ValueError, match=r"a = 3\.0, b = 2\.0"):
        linked([1, 3], 2, 1)
    with pytest.raises(ValueError, match=r"n = 1\.5"):
        linked(1, 2, 1.5)


def test_the_header_says_where_doubles_fall_short():
    text = prose(source("1 - x*besselk(1, x)", "x > 0"))
    bound = re.search(r"at \d+ of them, all with x <= ([\d.]+)\. The worst leaves no correct digit", text)
    assert 0.01 < float(bound[1]) < 1
    assert "does not give the limit at x = 0" in text
    assert re.search(r"It gave NaN at \d+ of them", prose(source("besselj(0, x^2)", "x > 0")))
    assert "at all of them" in prose(source(sc.formulas.xi_averaged, to="matlab"))


AWKWARD = "lambda + np*value - t1^2*special + end*exp(t1) + gamma*gamma(eps) + σ + f"
AWKWARD_VALUES = (1, 2, 3, 0.5, 5, 6, 7, 8, 9, 10)


def test_awkward_names_in_python(unaudited):
    assert loaded(source(AWKWARD))(*AWKWARD_VALUES) == pytest.approx(sc.emit(AWKWARD)(*AWKWARD_VALUES))


@needs_octave
def test_awkward_names_in_matlab(tmp_path, unaudited):
    [line] = octave(tmp_path, {"f": source(AWKWARD, to="matlab")}, f"printf('%.17g', f{AWKWARD_VALUES})")
    assert float(line) == pytest.approx(sc.emit(AWKWARD)(*AWKWARD_VALUES))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x", {"to": "fortran"}, "python or matlab"),
        ("x", {"name": "a b"}, "cannot name"),
        ("x", {"name": "f():\n    pass"}, "cannot name"),
        ("x", {"name": "np"}, "needs that name"),
        ("x", {"name": "erfc", "to": "matlab"}, "needs that name"),
        ("x + y", {"arguments": ["x"]}, "the symbols are"),
        ("Limit(sin(a*t)/t, t, 0)", {}, "cannot compute"),
        ("x > 0", {}, "is a statement"),
    ],
)
def test_bad_requests(text, options, message):
    with pytest.raises(sc.InputError, match=message):
        source(text, **options)
