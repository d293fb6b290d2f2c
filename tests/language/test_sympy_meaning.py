"""A claim given in SymPy means what it does in SymPy, or is refused."""

import pickle
from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy
from sympy import Eq, Gt, Limit, Product, Subs, Sum, Symbol, oo
from sympy.core.facts import InconsistentAssumptions

import symcovert as sc
from symcovert.checking.decide import decide
from symcovert.covert.points import holds
from symcovert.language.internals import internals

x, y = sympy.symbols("x y", real=True)
j, k, m, n = sympy.symbols("j k m n", integer=True)
POSITIVE_X = Symbol("x", positive=True)

STATABLE = "real zero nonzero positive negative nonnegative nonpositive integer noninteger even odd"
OTHERS = """complex imaginary rational irrational algebraic transcendental prime composite finite infinite
    commutative hermitian antihermitian polar extended_real extended_positive extended_negative
    extended_nonnegative extended_nonpositive extended_nonzero"""
NUMBERS = [*(sympy.Rational(top, 2) for top in range(-6, 9)), sympy.sqrt(2), -sympy.pi]


def declarations():
    singles = list(product([*STATABLE.split(), *OTHERS.split()], (True, False)))
    pairs = combinations(product(STATABLE.split(), (True, False)), 2)
    return [*(dict([single]) for single in singles), *map(dict, pairs)]


def test_assumptions_allow_the_same_real_numbers_or_are_refused():
    accepted = 0
    for declared in declarations():
        try:
            conditions = internals(sc.Claim("c", Eq(Symbol("z", **declared), y, evaluate=False))).conditions
        except (sc.InputError, InconsistentAssumptions):
            continue
        accepted += 1
        for number in NUMBERS:
            wanted = all(getattr(number, f"is_{fact}") == value for fact, value in declared.items())
            near = Fraction(str(number if number.is_Rational else number.evalf()))
            assert all(holds(c, {"z": near}) for c in conditions) == wanted, (declared, number)
    assert accepted > 120


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        *(
            ({fact: True}, "complex or infinite")
            for fact in ("complex", "extended_real", "extended_positive")
        ),
        *(({fact: True}, "not real") for fact in ("imaginary", "infinite")),
        *(({fact: False}, "not real") for fact in ("real", "finite", "commutative")),
        *(({fact: True}, "cannot be stated") for fact in ("rational", "irrational", "composite", "prime")),
    ],
)
def test_an_assumption_that_would_be_lost_is_refused(declared, message):
    z = Symbol("z", **declared)
    equation = Eq(z, y, evaluate=False)
    for statement, given, where in [(equation, (), None), ("y > 0", equation, None), ("f > 0", (), {"f": z})]:
        with pytest.raises(sc.InputError, match=message):
            sc.Claim("c", statement, given, where=where)


def test_a_value_or_a_picture_needs_no_such_care():
    h = Symbol("h", complex=True)
    assert sc.evaluate(h / 3.0, at={h: 3}) == pytest.approx(1)
    assert sc.latex(Sum(h**k, (k, 0, n))) == r"\sum_{k=0}^n h^k"


def test_the_variable_of_a_derivative_brings_its_assumptions_to_a_named_part():
    slope = Gt(sympy.Derivative(Symbol("f"), POSITIVE_X), 0, evaluate=False)
    assert sc.Claim("c", slope, where={"f": "log(x)"}).given == ["x > 0"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: sc.Claim("c", Eq(abs(x), POSITIVE_X, evaluate=False)),
        lambda: sc.Claim("c", Eq(x, Symbol("x"), evaluate=False)),
        lambda: sc.Claim("c", Eq(abs(x), y), where={"y": POSITIVE_X}),
        lambda: sc.Derivation("d", [abs(x), POSITIVE_X]),
        lambda: sc.evaluate(sympy.Integral(x * POSITIVE_X, (POSITIVE_X, 0, 1)), at={"x": 1}),
    ],
)
def test_two_symbols_of_one_name_are_refused(make):
    with pytest.raises(sc.InputError, match="read as one"):
        make()


def test_namesakes_that_cannot_be_confused():
    assert decide(sc.Claim("c", Eq(sympy.Dummy("x"), sympy.Dummy("x")))).verdict == "refuted"
    apart = Eq(x * sympy.Integral(POSITIVE_X, (POSITIVE_X, 0, 2)), 2 * x, evaluate=False)
    assert decide(sc.Claim("c", apart)).verdict == "proved"
    assert sc.Claim("c", sc.parse("x > 0"), POSITIVE_X > 1).given == ["x > 0", "x > 1"]


@pytest.mark.parametrize("name", ["E", "pi", "π", "EulerGamma", "inf", "sigma^2"])
def test_a_name_may_not_have_two_meanings(name):
    with pytest.raises(sc.InputError, match="rename the symbol"):
        sc.Claim("c", Symbol(name) > y, f"y < {name}")


def test_a_symbol_called_e_is_a_symbol():
    energy = Symbol("E", positive=True)
    assert decide(sc.Claim("c", energy > 2)).verdict == "refuted"
    with pytest.raises(sc.InputError, match="rename it"):
        f"{sc.Formula('power', energy / 2)} > 1"


@pytest.mark.parametrize("rounded", [0.1 * x + 0.2 * x, x / 3.0, sympy.sqrt(5.0) * x, sympy.pi.evalf(30) * x])
def test_a_rounded_float_is_refused(rounded):
    with pytest.raises(sc.InputError, match="seems to be rounded"):
        sc.Claim("c", Eq(rounded, y))


@pytest.mark.parametrize(
    ("typed", "text"),
    [(1.380649e-23, "1.380649e-23"), (sympy.Float("0.1", 5), "0.1"), (sympy.Float("0.25", 40), "1/4")],
)
def test_a_typed_float_is_its_decimal(typed, text):
    assert decide(sc.Claim("c", Eq(typed, y), where={"y": text})).verdict == "proved"


@pytest.mark.parametrize(
    "expr",
    [Sum(k**2, (k, m, n)), Product(2 * k + 1, (k, m, n)), Sum(j + k, (j, k, n), (k, m, 1))],
)
def test_a_reversed_range_has_sympys_value(expr):
    emitted = sc.emit(expr)
    for ends in product((-3, 0, 2), (-4, -1, 0, 3)):
        at = dict(zip((m, n), ends, strict=True))
        wanted = float(expr.subs(at).doit())
        assert sc.evaluate(expr + 1000, at=at) - 1000 == pytest.approx(wanted), at
        assert emitted(m=ends[0], n=ends[1]) == pytest.approx(wanted), at
        assert sc.evaluate(expr.subs(at) + 1000) - 1000 == pytest.approx(wanted), at


@pytest.mark.parametrize(
    ("expr", "given", "plain"),
    [
        (Sum(k, (k, 1, n)), "n >= 0", True),
        (Sum(k, (k, 2, n)), "n > 0", True),
        (Sum(k, (k, 2, n)), "n >= 0", False),
        (Sum(k, (k, 1, n)), "n <= 5", False),
        (Sum(j, (j, k, n), (k, 1, n)), "n >= 1", True),
        (Sum(k, (k, 1, Symbol("n", positive=True))), "", True),
        (Subs(Sum(k, (k, 1, n)), n, -3), "n >= 0", False),
    ],
)
def test_the_reversed_case_is_left_out_only_if_it_cannot_arise(expr, given, plain):
    assert (" - " not in sc.Claim("c", Eq(expr, y, evaluate=False), given).statement) == plain


@pytest.mark.parametrize(
    "text", ["Sum(k, (k, 1, n))", "Product(k + 9, (k, 1, n))", "Sum(j, (j, k, 1), (k, 0, n))"]
)
@pytest.mark.parametrize("end", [-3, 0, 4])
def test_a_parsed_range_stays_empty_in_sympy(text, end):
    expr, at = pickle.loads(pickle.dumps(sc.parse(text))), {Symbol("n", real=True): end}
    wanted = sc.evaluate(f"{text} + 1", at={"n": end}) - 1
    assert expr.subs(at).doit() == int(wanted)
    assert float(expr.evalf(subs=at)) == wanted


def test_the_limit_of_a_sequence():
    def statement(body, index):
        return sc.Claim("c", Eq(Limit(body, index, oo), y, evaluate=False)).statement

    even = Symbol("n", even=True)
    assert statement((-1) ** n / n, n) == "Limit((-1)^floor(n)/floor(n), n, oo) == y"
    assert statement(sympy.cos(even), even) == "Limit(cos(2*floor(n)), n, oo) == y"
    assert statement((1 + 1 / n) ** n, n) == "Limit((1 + 1/n)^n, n, oo) == y"
    assert statement(sympy.cos(x), x) == "Limit(cos(x), x, oo) == y"


def test_subs_in_several_variables():
    assert sc.evaluate(Subs(x + 2 * y, (x, y), (1, 3))) == 7
    assert sc.evaluate(Subs(x + 2 * y, (x, y), (1, x)), at={x: 3}) == 7
    with pytest.raises(sc.InputError, match="at once or in turn"):
        sc.evaluate(Subs(x + 2 * y, (x, y), (y, 3)), at={y: 1})
    with pytest.raises(sc.InputError, match="at once or in turn"):
        sc.Claim("c", Eq(Subs(x + 2 * y, (x, y), (k, 3)), 9, evaluate=False), where={"k": "y"})
    with pytest.raises(sc.InputError, match="plain symbol"):
        sc.evaluate(Subs(sympy.sin(x), sympy.sin(x), 1))
