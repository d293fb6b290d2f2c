"""Claims that are easy once they are read rightly. Each is true or false by a choice made in building it."""

from fractions import Fraction

from tests.soundness.known.cases import ClaimCase
from tests.soundness.known.notation import put

# Relations in u that hold wherever they are defined, each with the condition for where it is not.
PARTIAL = [
    ("u/u == 1", "u == 0"),
    ("1/u^2 > 0", "u == 0"),
    ("u*(1/u) >= 1", "u == 0"),
    ("sqrt(u) >= 0", "u < 0"),
    ("sqrt(u)^2 == u", "u < 0"),
    ("exp(log(u)) == u", "u <= 0"),
    ("log(u) < u", "u <= 0"),
]
# Conditions that leave out part of each of those.
TOO_NARROW = {
    "u == 0": ["u == 1", "u > 0"],
    "u < 0": ["u < -1", "u == 0"],
    "u <= 0": ["u < 0", "u <= -1/1000"],
}


def disjunctions(rng):
    """`or` in any order, as a claim or as a condition, where a part may have no value."""
    truth, kind, edge = rng.random() < 0.55, rng.random(), rng.randint(-3, 5)
    u = rng.choice(["x", f"x - {edge}", f"2*x + {edge}", f"{edge} - x"])
    relation, gap = rng.choice(PARTIAL)

    def either(*parts):
        parts = [*parts, *["u == 17"] * (rng.random() < 0.2)]
        return put(" or ".join(rng.sample(parts, len(parts))), u=u)

    if kind < 0.55:
        return ClaimCase(either(relation, gap if truth else rng.choice(TOO_NARROW[gap])), truth)
    if kind < 0.7:
        return ClaimCase(either("u < 0", "u >= 0" if truth else "u > 0"), truth)
    if kind < 0.93:
        positive = rng.choice(["1/u > 0", "log(u) > -1", "u/sqrt(u) > 0"])
        return ClaimCase(put("u >= 0" if truth else "u > 0", u=u), truth, either(positive, "u == 0"))
    growing = rng.choice(["log(1 + a*x)", "a*x", "sqrt(a*x)"])
    return ClaimCase(f"Implies(Limit({growing}, x, oo) == oo, a > {int(not truth)})", truth, "a >= 0")


def compared(rng, formula, value, decoy, write="{} {} {}".format):
    """A statement about a formula of known rational value, and its truth."""
    other = rng.choice([value, value, decoy, decoy, value + Fraction(rng.choice([-1, 1]), 10**9)])
    relation = rng.choice(["==", "==", "==", "<=", ">", "!="])
    truth = {"==": value == other, "<=": value <= other, ">": value > other, "!=": value != other}[relation]
    return write(formula, relation, other), truth


def substitutions(rng):
    """`Subs` over named parts, derivatives and binders. `y` and `k` are free outside their binders."""
    p, q, n, v = rng.randint(1, 5), rng.randint(1, 4), rng.randint(2, 4), rng.choice([-2, -1, 2, 3])
    f, height, slope = f"{p}*x^{n} + {q}", p * v**n + q, p * n * v ** (n - 1)
    formula, where, value, decoy = rng.choice(
        [
            (f"Subs(f, x, {v})", {"f": f}, height, q),
            (f"Subs(Derivative(f, x), x, {v})", {"f": f}, slope, 0),
            (f"Subs(Derivative(f, x) + f, x, {v})", {"f": f}, slope + height, slope),
            (f"Subs(Derivative(f, x)*g, x, {v})", {"f": f, "g": "f - x"}, slope * (height - v), 0),
            (f"Subs(Derivative(f, x) + f, x, {v}) - f + {p}*x^{n}", {"f": f}, slope + height - q, slope),
            (f"Subs(Derivative(f, x), a, {v})/y", {"f": "a*x*y"}, v, 1),
            (f"Subs(Derivative(f, x), a, {v})/y - y", {"f": "(a + y)*x*y"}, v, 0),
            (f"Subs(Subs(f, x, y), y, {v})", {"f": f"x*y + {q}"}, v * v + q, q),
            (f"Subs(Sum(x*k, (k, 1, {n})), x, f)/k", {"f": f"{p}*k"}, p * n * (n + 1) // 2, 0),
            (f"Subs(Sum(x*k, (k, 1, {n})), x, {p}*k)/k", {}, p * n * (n + 1) // 2, 0),
            (f"Subs(Sum(x*k, (k, 1, {n})), x, f)", {"f": f"{p}*k/k"}, p * n * (n + 1) // 2, 0),
            (f"Subs(Integral(x*y, (y, 0, {n})), x, f)/y", {"f": f"{p}*y"}, Fraction(p * n * n, 2), 0),
            (f"Subs(Limit(x + y, y, {v}), x, f) - {p}*y", {"f": f"{p}*y"}, v, 0),
            (f"Subs(Sum(f, (x, 1, 2)) + x, x, {v})", {"f": f}, p + p * 2**n + 2 * q + v, 2 * height + v),
        ]
    )
    statement, truth = compared(rng, formula, value, decoy)
    given = "y > 0" if formula.endswith(("/y", "/y - y")) else "k > 0" if "k" in formula else ""
    return ClaimCase(statement, truth, given, where)


def sympy_relation(formula, relation, other):
    kind = {"==": "Eq", "<=": "Le", ">": "Gt", "!=": "Ne"}[relation]
    return f"{kind}({formula}, Rational('{other}'), evaluate=False)"


def sympy_values(rng):
    """Objects whose meaning in SymPy differs from the nearest thing in the claim language."""
    p, q, v = rng.randint(1, 5), rng.randint(2, 6), rng.randint(-3, 3)
    low = v - q
    jump = rng.choice([f"Abs(x - {v})/(x - {v})", f"2*floor(x - {v}) + 1", f"2*atan(1/(x - {v}))/pi"])
    side, sign = rng.choice([("-", -1), ("-", -1), ("+", 1)])
    formula, where, value, decoy = rng.choice(
        [
            (f"Sum(k + {p}, (k, {v}, {low}))", {}, -sum(k + p for k in range(low + 1, v)), 0),
            (f"Sum(k**2, (k, {v}, {v - 1}))", {}, 0, v * v),
            (f"Product(k**2 + 1, (k, {v}, {v - 2}))", {}, Fraction(1, (v - 1) ** 2 + 1), 1),
            (f"Integral({p}*x**2, (x, {v}, {low}))", {}, Fraction(p * (low**3 - v**3), 3), 0),
            (f"Limit({jump}, x, {v}, '{side}')", {}, sign, -sign),
            (f"Limit(f, x, {v}, '{side}')", {"f": jump}, sign, -sign),
            (f"Subs(f, x, {v})", {"f": f"x^2 + {p}"}, v * v + p, p),
            (f"Subs(x + {q}*y, (x, y), (y, {v}))", {}, v + q * v, q * v),
            (f"Subs(x + {q}*y, (x, y), (y, {v})) - y", {}, None, q * v),
            (f"Subs(x + {q}*y, (x, y), ({v}, {p}))", {}, v + q * p, p + q * v),
            (f"Subs(x - {q}*y, (y, x), (x, {v}))", {}, v - q * v, v),
            (f"Subs(Derivative(x**2*y, x), (x, y), ({v}, {p}))", {}, 2 * v * p, 0),
        ]
    )
    if value is None:  # it still depends on y, so it equals no constant
        return ClaimCase(sympy_relation(formula, "==", decoy), False, notation="sympy")
    statement, truth = compared(rng, formula, value, decoy, sympy_relation)
    return ClaimCase(statement, truth, where=where, notation="sympy")


# Relations in a symbol z, with assumptions under which each is true, and others under which it is false.
ASSUMING = [
    ("Eq(Abs(z, evaluate=False)**2, z**2", ["real", "negative", "integer"], ["complex", "imaginary"]),
    ("Ne(z**2, -N", ["real", "rational"], ["complex", "imaginary"]),
    ("Ne(z**2, N", ["rational", "integer"], ["real", "positive", "irrational", "algebraic"]),
    ("Ne(N*z, 1", ["integer", "irrational", "negative"], ["rational", "real", "noninteger"]),
    ("Gt(z + 1/S(N), 0", ["positive", "nonnegative", "prime"], ["real", "nonzero", "integer"]),
    ("Ge(z**2, 1", ["odd", "prime"], ["even", "integer", "nonzero"]),
    ("Ne(z, 2*N", ["odd", "prime", "nonpositive"], ["even", "composite", "positive"]),
    ("Eq(Sum(k, (k, 1, z)), z**2/2 + z/2", ["integer", "odd"], []),
    ("Ge(Sum(N, (k, 1, z)), 0", ["prime"], ["integer", "even"]),
]


def sympy_symbols(rng):
    """Assumptions on symbols, symbols that share a name with something else, and floats."""
    truth, kind, prime = rng.random() < 0.5, rng.random(), rng.choice([2, 3, 5, 7])
    given = ""
    if kind < 0.6:
        relation, holding, failing = rng.choice(ASSUMING)
        truth = truth or not failing
        symbol = f"Symbol('z', {rng.choice(holding if truth else failing)}=True)"
        relation = put(relation, z=symbol, N=prime)
    elif kind < 0.75:
        first, second = rng.sample(["real", "positive", "nonnegative", "integer"], 2)
        maker = rng.choice(["Symbol", "Symbol", "Dummy"])
        one, other = f"Symbol('z', {first}=True)", f"{maker}('z', {second}=True)"
        relation = f"Ge({one}**2 + {prime}*{other}**2, 0" if truth else f"Eq({one}, {other}"
    elif kind < 0.88:
        name, near = rng.choice([("E", 3), ("pi", 4), ("EulerGamma", 1)])
        symbol = f"Symbol('{name}', positive=True)"
        relation = f"Gt({symbol}, a" if truth else f"Lt({symbol}, {near}"
        given = f"{name} > a" if truth else ""
    else:
        first, second = rng.randint(1, 9), rng.randint(1, 9)
        relation = f"Eq({first / 10}*x + {second / 10}*x, {(first + second + (not truth)) / 10}*x"
    return ClaimCase(f"{relation}, evaluate=False)", truth, given, notation="sympy")


def spellings(rng):
    """Text whose tokens could be split or grouped in another way."""
    n, v = rng.randint(2, 9), rng.randint(2, 5)
    formula, right, wrong = rng.choice(
        [
            (f"{n}E1({v})", f"{n}*expint(1, {v})", f"{10 * n * v}"),
            (f"{n}E1(1/{v})", f"{n}*expint(1, 1/{v})", f"{10 * n}/{v}"),
            (f"{n}E1*{v}", f"{10 * n * v}", f"{n}*expint(1, {v})"),
            (f"√(-{v})²", f"{v}", f"-{v}"),
            (f"√(-{v})^2", f"{v}", f"-{v}"),
            (f"-{v}²", f"-{v * v}", f"{v * v}"),
            (f"2^{v}^2", f"{2 ** (v * v)}", f"{4**v + 1}"),
            (f"2^-{v}*{n}", f"{n}/{2**v}", f"1/{2 ** (v * n)}"),
            (f"{n}/{v}/2", f"{n}/{2 * v}", f"{2 * n}/{v}"),
            (f"|{v} - |-{n}||", f"{abs(v - n)}", f"{v + n}"),
            (f"{n}e-1", f"{n}/10", f"{n}*E - 1"),
        ]
    )
    truth = rng.random() < 0.5
    return ClaimCase(f"{formula} == {right if truth else wrong}", truth)


def lone_points(rng):
    """A claim that fails at one point only, which the conditions may leave out."""
    n, truth = rng.randint(2, 9), rng.random() < 0.5
    statement, everywhere, without_it = rng.choice(
        [
            (f"(x*exp(x) - {n})/(x*exp(x) - {n}) == 1", "x > 0", f"x > {n}"),
            (f"Derivative(Max(x^3, {n}), x) >= 0", "x > 0", f"x > {n}"),
            (f"(x^2 - {n})^2 > 0", "x > 0", f"x > 0, x^2 != {n}"),
            (f"Integral(exp(-t^2), (t, {n}, x)) > 0", f"x >= {n}", f"x > {n}"),
            (f"Sum(1/k, (k, {n}, m)) > 0", f"integer(m), m >= {n - 1}", f"integer(m), m >= {n}"),
            (f"Limit(log(x)^(a - {n}), x, oo) == oo", f"a >= {n}", f"a > {n}"),
            (f"Limit(exp(-x*(a - {n})^2), x, oo) == 0", "a > 0", f"a > {n}"),
            (f"Integral(cos(2*pi*(m - {n})*t), (t, 0, 1)) == 0", "integer(m)", f"integer(m), m > {n}"),
        ]
    )
    return ClaimCase(statement, truth, without_it if truth else everywhere)
