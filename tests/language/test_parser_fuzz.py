"""Any text gives a tree or an InputError, and a tree means what Python would make of its text."""

import random
import re
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from symcovert import Claim, InputError, latex, parse
from symcovert.language.calls import CALLABLE_NAMES
from symcovert.language.expr import has_head, rational_value, substitute
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.language.reading import read

ATOMS = ["x", "y", "k", "0", "1", "2", "0.5", "1e-3", "oo", "pi", "E", "σ", "gamma"]
JOINTS = ["+", "-", "*", "/", "^", " ", ",", "<", ">=", "=", "!=", " and ", " or ", " iff ", "=>", " in "]
DEBRIS = [*"()[]|!²√,.-^\\", " not ", "9" * 30]
NAMES = sorted(CALLABLE_NAMES)
LAWLESS = ("Probability", "Expectation", "Variance", "Largest", "Smallest")


def near_formula(rng, depth):
    def part():
        return near_formula(rng, depth - 1)

    roll = rng.random()
    if depth == 0 or roll < 0.25:
        return rng.choice(ATOMS)
    if roll < 0.6:
        return part() + rng.choice(JOINTS) + part()
    if roll < 0.7:
        return f"({part()})"
    if roll < 0.75:
        return rng.choice([rng.choice(DEBRIS) + part(), part() + rng.choice(DEBRIS)])
    tail = rng.choice(["", "", ", x", f", {part()}", f", x, {part()}", f", (x, {part()}, {part()})"])
    return f"{rng.choice(NAMES)}({part()}{tail})"


def accepted_formulas(count):
    rng = random.Random(0)
    for _ in range(count):
        with suppress(InputError):
            yield parse_text(near_formula(rng, 3))


def test_what_is_read_prints_as_text_that_reads_the_same():
    trees = list(accepted_formulas(12_000))
    assert len(trees) > 3000
    for tree in trees:
        assert str(parse_text(str(tree))) == str(tree)
        with suppress(InputError):
            Claim("c", tree)
        with suppress(InputError):
            Claim("c", "x > 0", str(tree))


def test_what_is_read_reaches_sympy_and_comes_back_with_its_symbols():
    for tree in accepted_formulas(4000):
        try:
            assert read(parse(str(tree))).tree.free == tree.free, tree
        except InputError as error:  # SymPy gives such a sum a value, and has no families or lawless means
            assert "must be whole numbers" in str(error) or has_head(tree, LAWLESS), tree


def spoilt_theorems(count):
    """Each has a word or a sign dropped, doubled or put in another's place."""
    rng, folder = random.Random(0), Path(__file__).parents[1] / "prover" / "claims"
    rows = [
        row for name in ("chance", "cases") for row in (folder / f"{name}.txt").read_text().splitlines()[1:]
    ]
    for _ in range(count):
        words, others = (re.findall(r"\w+|.", rng.choice(rows)) for _ in range(2))
        at = rng.randrange(len(words))
        words[at] = rng.choice(["", words[at] * 2, rng.choice(words), rng.choice(others)])
        yield "".join(words).partition("|")[::2]


def test_a_spoilt_theorem_is_read_and_printed_or_refused():
    accepted = 0
    for statement, conditions in spoilt_theorems(2500):
        with suppress(InputError):
            claim = Claim("c", statement, conditions)
            accepted += 1
            assert latex(claim)
            parse(str(internals(claim).tree))
    assert accepted > 400


@settings(max_examples=400, derandomize=True, database=None, deadline=None)
@given(st.text())
def test_any_text_gives_a_tree_or_an_input_error(text):
    try:
        tree = parse_text(text)
    except InputError as error:
        assert str(error)
    else:
        assert parse_text(str(tree)) == tree


def arithmetic(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "-x", "x**2", "y**-x", "-y**x"])
    left, right = (rng.choice(["{}", "({})", "-({})"]).format(arithmetic(rng, depth - 1)) for _ in range(2))
    return f"{left} {rng.choice('+-*/')} {right}"


def test_arithmetic_agrees_with_python():
    rng, point, compared = random.Random(1), {"x": Fraction(3), "y": Fraction(-2, 7)}, 0
    for _ in range(600):
        text = arithmetic(rng, 3)
        with suppress(ZeroDivisionError):
            wanted = eval(text, dict(point))
            for tree in (parse_text(text), parse_text(str(parse_text(text))), read(parse(text)).tree):
                assert rational_value(substitute(tree, point)) == wanted, text
            compared += 1
    assert compared > 400
