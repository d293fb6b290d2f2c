"""A named part means what its definition would mean in its place, whatever Subs acts on it."""

import random
import re

import pytest
import sympy

from symcovert import Claim, Derivation, Fading, Formula, InputError, Model, latex, parse_latex
from symcovert.checking.decide import decide
from symcovert.checking.wording import claim_lines
from symcovert.language.expr import has_head, rational_value, substitute
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.language.parts import unfold
from symcovert.manuscript.api import check_manuscript

f, x, y = sympy.symbols("f x y", real=True)
SQUARE = {"f": "x^2"}


@pytest.mark.parametrize(
    ("statement", "where", "verdict"),
    [
        ("Subs(f, x, 2) == 4", SQUARE, "proved"),
        ("Subs(Derivative(f, x), x, 2) == 4", SQUARE, "proved"),
        ("Subs(Derivative(f, x) + f, x, 1) == 3", SQUARE, "proved"),
        ("Subs(Derivative(f, x) + f, x, 1) == 2 + x^2", SQUARE, "refuted"),
        ("Subs(Derivative(f, x), a, -1) == -2*x", {"f": "a*x^2"}, "proved"),
        ("Subs(y^2, y, f) == x^4", SQUARE, "proved"),
        ("Subs(f, x, f) == x^4", SQUARE, "proved"),
        ("g == 4", {"g": "Subs(f, x, 2)", **SQUARE}, "proved"),
        ("Subs(Sum(y*k, (k, 1, 3)), y, f) == 12*k", {"f": "2*k"}, "proved"),
        ("Subs(Sum(y*f, (k, 1, 3)), y, k) == 14*k", {"f": "k^2"}, "proved"),
        ("Subs(Sum(y*k, (k, 1, 3)), y, k) + k1 == 6*k + 5", {"k1": "5"}, "proved"),
        ("Sum(Subs(f, x, k), (k, 1, 3)) == 14", SQUARE, "proved"),
        (sympy.Eq(sympy.Subs(f, x, 2), 4, evaluate=False), SQUARE, "proved"),
        (sympy.Eq(sympy.Limit(f, x, 0, "-"), -1, evaluate=False), {"f": "Abs(x)/x"}, "proved"),
        ("g == -1", {"g": sympy.Limit(f, x, 0, "-"), "f": "Abs(x)/x"}, "proved"),
    ],
)
def test_a_substitution_acts_on_the_definitions(statement, where, verdict):
    assert decide(Claim("c", statement, where=where)).verdict == verdict


def test_everywhere_that_takes_named_parts():
    assert Claim("c", "y > 0", "y > Subs(f, x, 3)", where=SQUARE).given == ["y > 3^2"]
    assert Claim("c", "y > 0", y > sympy.Subs(f, x, 3), where=SQUARE).given == ["y > 3^2"]
    assumed = internals(Claim("c", "y > 0", assume=["y > Subs(f, x, 3)"], where=SQUARE)).assumed
    assert [lemma.statement for lemma in assumed] == ["y > 3^2"]
    links = Derivation("d", ["Subs(f, x, 3)", "<= Subs(f, x, 4)"], where=SQUARE).links
    assert [link.statement for link in links] == ["3^2 <= 4^2"]
    formula = Formula("h", "Subs(f, x, 2*a)", "Subs(f, x, a) > 1", where=SQUARE, definition="4*Subs(f, x, a)")
    assert (str(formula), formula.given, formula.definition) == ("((2*a)^2)", ["a^2 > 1"], "4*a^2")
    model = Model(outage="1 - exp(-Subs(f, x, R/Omega_b))", given="Subs(f, x, R) < 9", where=SQUARE)
    assert str(model.outage) == "(1 - exp(-(R/Omega_b)^2))"
    assert "R^2 < 9" in model.outage.given
    law = Fading("1/top", support=(0, "top"), where={"top": "Subs(2*x, x, Omega)"})
    assert "g < 2*Omega" in law.density.given
    assert latex("Subs(f, x, 3) + f", where=SQUARE, form="bare") == latex("3^2 + x^2", form="bare")


def test_a_limit_from_the_left_in_latex(tmp_path):
    assert parse_latex(r"\lim_{x \to 0^-} A, \quad A := |x|/x").doit() == -1
    path = tmp_path / "paper.tex"
    path.write_text(r"Let $A \triangleq |x|/x$. Then \[ \lim_{x \to 0^-} A = -1. \]")
    results, *_ = check_manuscript(path)
    assert [result.verdict for result in results] == ["proved"]


def test_a_part_that_must_be_finite_is_a_condition():
    where = {"mass": "Integral(exp(-a*x), (x, 0, oo))"}
    assert Claim("c", "a > 0", "mass < oo", where=where).given == [f"{where['mass']} < oo"]


@pytest.mark.parametrize(
    ("statement", "shown"),
    [
        ("Subs(f*y, y, 2) > 0", "f*2 > 0"),
        ("Subs(Derivative(f, x), x, 2) > f", "Subs(Derivative(f, x), x, 2) > f"),
        ("Subs(f, x, 2) > f", "2^2 > f"),
        ("Subs(Derivative(f, x), x, y) > f", "Derivative(y^2, y) > f"),
    ],
)
def test_a_name_is_shown_only_where_it_still_means_its_definition(statement, shown):
    assert next(claim_lines(decide(Claim("c", statement, where=SQUARE)))) == shown


@pytest.mark.parametrize(
    ("statement", "where", "message"),
    [
        ("Subs(f + 1, f, 2) > 0", SQUARE, "variable of Subs is also the name of a part"),
        ("f > 0", {"f": "Subs(f, x, 2)"}, "refer to themselves"),
        ("Subs(" * 20 + "f" + ", x, f)" * 20 + " > 0", {"f": "x*x"}, "too large"),
    ],
)
def test_what_has_no_meaning_is_refused(statement, where, message):
    with pytest.raises(InputError, match=message):
        Claim("c", statement, where=where)


def random_formula(rng, names, depth):
    """Its text, and a function from the values of its symbols to its own, which shares no code with ours."""
    if depth == 0:
        name = rng.choice(list(names))
        return name, names[name]
    (left, of_left), (right, of_right) = (random_formula(rng, names, rng.randrange(depth)) for _ in range(2))
    name = rng.choice(["x", "k", "k1"])
    return rng.choice(
        [
            (f"({left} - 2*{right})", lambda at: of_left(at) - 2 * of_right(at)),
            (f"({left}*{right})", lambda at: of_left(at) * of_right(at)),
            (f"Subs({left}, {name}, {right})", lambda at: of_left({**at, name: of_right(at)})),
            (f"Sum({left}, ({name}, 1, 2))", lambda at: sum(of_left({**at, name: n}) for n in (1, 2))),
        ]
    )


def value_of(tree, at):
    def without_sums(node):
        if node.head != "Sum":
            return node.with_args(map(without_sums, node.args))
        first, second = (substitute(without_sums(node.args[0]), {node.args[1].value: n}) for n in (1, 2))
        return first + second

    return rational_value(substitute(without_sums(tree), at))


def test_random_formulas_have_the_value_that_their_text_says():
    rng, at, met = random.Random(0), {"x": 3, "k": 5, "k1": 7}, 0
    for _ in range(400):
        names, where = {name: lambda at, name=name: at[name] for name in at}, {}
        for part in ("f", "k2"):
            where[part], names[part] = random_formula(rng, dict(names), 2)
        text, value = random_formula(rng, names, 4)
        claim = Claim("c", f"{text} == 0", where=where)
        assert value_of(internals(claim).tree.args[0], at) == value(at), (text, where)
        assert value_of(
            unfold(parse_text(str(internals(claim).shown)), internals(claim).parts).args[0], at
        ) == value(at)
        assert not any(
            has_head(tree, ["Subs"]) for tree in (internals(claim).shown, *internals(claim).parts.values())
        )
        met += bool(re.search(r"Subs.*(f|k2)", text))
    assert met > 80
