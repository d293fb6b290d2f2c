import pickle

import pytest

from symcovert import Claim, Derivation, InputError
from symcovert.language.claims import keep_faults
from symcovert.language.expr import Expr, substitute, sym
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text


@pytest.mark.parametrize(
    ("given", "conditions"),
    [
        ("x > 0, integer(n); 0 < y <= 1", ["x > 0", "integer(n)", "0 < y", "y <= 1"]),
        (["a, b > 0", "a > 0", ""], ["a > 0", "b > 0"]),
        ("x in [1, oo)", ["1 <= x"]),
        ("x < -1 or x > E", ["x < -1 or x > E"]),
        (None, []),
    ],
)
def test_conditions(given, conditions):
    assert Claim("c", "x == x", given).given == conditions


@pytest.mark.parametrize(
    ("statement", "goals"),
    [
        ("0 < x < 1", ["0 < x", "x < 1"]),
        ("x > 1 => x^2 > 1", ["x^2 > 1 given x > 1"]),
        ("log(x) > 0 iff x > 1", ["log(x) == log(x)", "x > 1 given log(x) > 0", "log(x) > 0 given x > 1"]),
        ("x < 0 or x^2 >= x", ["x^2 >= x given x >= 0"]),
        ("Within(a, b, 0.1)", ["Abs(a - b) <= 0.1*Abs(b)"]),
        ("Asymptotic(x + 1, x, x, oo)", ["Limit((x + 1)/x, x, oo) == 1"]),
        ("MaxAt(x^2, (x, 0, b), b)", ["x^2 <= b^2 given 0 <= x, x <= b", "0 <= b"]),
    ],
)
def test_goals(statement, goals):
    assert [str(goal) for goal in internals(Claim("c", statement)).goals] == goals


@pytest.mark.parametrize(
    ("statement", "options", "message"),
    [
        ("x + 1", {}, "is not a claim"),
        (True, {}, "bare True"),
        (None, {}, "expected text"),
        ("x > 0", {"given": "x"}, "is not a condition"),
        ("x > 0", {"given": {"x": 1}}, "not the dict"),
        ("E^2 > E", {"given": "E > 0"}, "Euler's number"),
        ("x > 0", {"expect": "true"}, "expect must be"),
        ("x > 0", {"uses": ["lemma-1"]}, "takes Claim"),
        ("x > 0", {"assume": ["x >"]}, "column 4"),
        ("a > 0", {"where": {"a": "b", "b": "a + 1"}}, "refer to themselves"),
        ("Increasing(a, a)", {"where": {"a": "2*b"}}, "also the name of a part"),
    ],
)
def test_a_bad_claim(statement, options, message):
    with pytest.raises(InputError, match=message):
        Claim("c", statement, **options)


def test_named_parts_are_written_out():
    claim = Claim("c", "Increasing(Q(eta), s)", "eta > 0", where={"eta": "1/t", "t": "2*s"})
    assert (claim.statement, claim.given) == ("Increasing(Q(1/(2*s)), s)", ["1/(2*s) > 0"])


def test_a_derivation_is_its_links():
    links = Derivation("d", ["a", ("b", "by symmetry"), "≤ c"], "a > 0").links
    assert [(link.id, link.statement, link.note) for link in links] == [
        ("d/1", "a == b", "by symmetry"),
        ("d/2", "b <= c", ""),
    ]
    assert all(link.given == ["a > 0"] and link.file == __file__ for link in links)


def test_a_bad_step_spoils_only_its_own_links():
    with keep_faults():
        links = Derivation("d", ["a", "b", "c +", "d", "f"]).links
    assert [bool(internals(link).fault) for link in links] == [False, True, True, False]


def test_substitution_avoids_capture():
    integral = substitute(parse_text("Integral(x*y, (x, 0, x))"), {"y": sym("x")})
    assert str(integral) == "Integral(x1*x, (x1, 0, x))"


def test_a_tree_survives_pickling():
    tree = parse_text("Sum(0.50*k, (k, 1, n))")
    copy = pickle.loads(pickle.dumps(tree))
    assert (copy, str(copy), copy.free) == (tree, str(tree), {"n"})


def test_a_node_with_an_empty_value_is_not_one_without():
    plain = parse_text("Integral(x, (x, 0, 1))")
    assert Expr(plain.head, plain.args, ()) != plain == Expr(plain.head, plain.args)
