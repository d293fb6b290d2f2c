"""Claims for the fuzzer: true ones slightly spoilt, and rules of thumb with their side conditions left to luck."""

import re
from pathlib import Path

from symcovert.language.calculus import NoDerivative, differentiate
from symcovert.language.expr import BINDERS, Expr, call, num, substitute, sym, walk
from symcovert.language.functions import FUNCTIONS
from symcovert.language.parser import parse_text
from symcovert.language.reading import read_conditions
from symcovert.language.statements import RELATIONS, SHAPES


def read_claims(path):
    """Lines of `statement | conditions`."""
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    return [line.partition(" | ")[::2] for line in lines if line and not line.startswith("#")]


TRUE_CLAIMS = read_claims(Path(__file__).with_name("true_claims.txt"))

COMMON = "exp log sqrt Abs Q sin cos atan erf tanh".split()
UNARY = sorted(name for name, record in FUNCTIONS.items() if len(record.params) == 1 and not record.spelling)
OTHER_CALLS = """log(U,2) log(U,1/2) log(2,U) Min(U,V) Max(U,V) Max(U,0) binomial(n,2) binomial(U,V) polygamma(1,U)
    lowergamma(C,U) uppergamma(C,U) uppergamma(y,U) expint(1,U) expint(C,U) besselj(0,U) besseli(C,U) besselk(C,U)
    marcumq(1,U,V) LambertW(U,-1) hyper([1,C],[2],U) hyper([C],[2],U)""".split()
CONSTANTS = ["1", "2", "3", "1/2", "-1", "0", "-2", "3/2", "1/3", "-1/2"]
RANGES = """x>0 x>0 x>0 x>=0 x>=0 x>1 x>=1 0<x<1 0<=x<=1 x<0 x<=0 x!=0 -1<x<1 x>-1 1<=x<=2 -1<=x<=2 0<x<pi x>1/2
    x>0 x<1 integer(x) integer(x),x>=1 integer(x),x>=0 x^2>1 any any""".split()

# U and V are formulas in x and y, F and G formulas in t, f a function, C and D constants, A and B ends.
RULES = """U == U; U - U == 0; U/U == 1; 0*U == 0; U*V/V == U; sqrt((U)^2) == U; sqrt(U)^2 == U; Abs(U) == U
    sqrt(U*V) == sqrt(U)*sqrt(V); sqrt(U/V) == sqrt(U)/sqrt(V); log(U*V) == log(U) + log(V); log(U^C) == C*log(U)
    (U^C)^D == U^(C*D); (U*V)^C == U^C*V^C; U^x*U^y == U^(x + y); (U^x)^y == U^(x*y); U^0 == 1; 0^U == 0; U^n >= 0
    exp(log(U)) == U; log(exp(U)) == U; U^V == exp(V*log(U)); (-1)^(2*x) == 1; (-U)^n == (-1)^n*U^n
    Q(Qinv(U)) == U; Qinv(Q(U)) == U; asin(sin(U)) == U; atan(tan(U)) == U; acos(cos(U)) == U; cos(asin(U)) >= 0
    LambertW(U*exp(U)) == U; LambertW(U)*exp(LambertW(U)) == U; atan(U) + atan(1/U) == pi/2; acosh(cosh(U)) == U
    gamma(U + 1) == U*gamma(U); factorial(U) == U*factorial(U - 1); digamma(U + 1) == digamma(U) + 1/U
    uppergamma(y + 1, U) == y*uppergamma(y, U) + U^y*exp(-U); lowergamma(U, V) + uppergamma(U, V) == gamma(U)
    y*expint(y + 1, U) == exp(-U) - U*expint(y, U); Ei(-U) == -expint(1, U); binomial(U, 2) == U*(U - 1)/2
    besseli(y - 1, U) - besseli(y + 1, U) == 2*y*besseli(y, U)/U; floor(U + V) == floor(U) + V; sin(pi*U) == 0
    Min(U, V) == U; Max(U, V)*x == Max(U*x, V*x); Abs(U*V) == U*Abs(V); Abs(U + V) < Abs(U) + Abs(V)
    U ? 0; U ? 0; U ? 0; U ? C; U ? V; U ? V; f(U) ? 0; f(U) ? C; f(U) ? U; U*V ? 0; U^2 ? 0; U^C ? U^D; U^V ? 1
    f(x) ? f(x + y); f(U) ? f(U + 1); f(x) ? f(2*x); 1/U ? 1/(U + 1); U + 1/U ? 2; (U + V)/2 ? sqrt(U*V)
    exp(U) ? 1 + U; log(1 + U) ? U; Q(U) ? exp(-U^2/2)/2; sin(U) ? U; (1 + x)^y ? 1 + x*y; f(U) != 0; U != V
    Iff(U ? V, f(U) ? f(V)); Implies(U > 0, U*V > 0); Iff(x*y < y, x < 1); Iff(U^2 < V^2, U < V)
    S(U, x); S(U, x); S(U, x); S(f(U), x); S(U + V, x); S(x^y, x); S(f(x*y), x); MaxAt(U, (x, A, B), C)
    Derivative(U, x) == dU; Derivative(U, x) ? 0; Derivative(U, x, 2) ? 0; Derivative(U, x) == Derivative(U, x)
    Derivative(Integral(F, (t, A, x)), x) == F[x]; Derivative(Integral(F, (t, 0, x^2)), x) == 2*x*F[x^2]
    Integral(dF, (t, A, B)) == F[B] - F[A]; Integral(dF, (t, A, B)) == F[B] - F[A]; Integral(F, (t, A, B)) ? 0
    Integral(F, (t, A, oo)) ? 0; Integral(F, (t, A, B)) == -Integral(F, (t, B, A)); Integral(dF, (t, A, oo)) == -F[A]
    Integral(F + G, (t, A, B)) == Integral(F, (t, A, B)) + Integral(G, (t, A, B))
    Integral(F[x*t], (t, 0, 1))*x == Integral(F, (t, 0, x)); Integral(F*exp(-t), (t, 0, oo)) ? 0
    Integral(F[x*t]*exp(-x*t), (t, 0, oo))*x == Integral(F*exp(-t), (t, 0, oo))
    Integral(t^U, (t, 0, 1)) == 1/(U + 1); Integral(t^U, (t, 1, oo)) == -1/(U + 1); Integral(1/t, (t, U, V)) == log(V/U)
    Integral(exp(-U*t), (t, 0, oo)) == 1/U; Integral(t^U*exp(-V*t), (t, 0, oo)) == gamma(U + 1)/V^(U + 1)
    Integral(exp(-U*t^2), (t, -oo, oo)) == sqrt(pi/U); Integral(exp(-U^2*t^2), (t, 0, oo)) == sqrt(pi)/(2*U)
    Integral(1/(t^2 + U^2), (t, 0, oo)) == pi/(2*U); Integral(exp(-t)/(t + U), (t, 0, oo)) == exp(U)*expint(1, U)
    Integral(F - F[-t], (t, -oo, oo)) == 0; S(Integral(F, (t, A, x)), x); S(Integral(F, (t, 0, 1)), x)
    Sum(F[t + 1] - F, (t, C, n)) == F[n + 1] - F[C]; Sum(F[t + 1] - F, (t, 1, oo)) == -F[1]; Sum(F, (t, 0, n)) ? 0
    Sum(F, (t, 1, oo)) ? 0; Sum(U^t, (t, 0, oo)) == 1/(1 - U); Sum(U^t, (t, 0, n)) == (1 - U^(n + 1))/(1 - U)
    Sum(U, (t, 1, n)) == n*U; Sum(F, (t, 0, n + 1)) == Sum(F, (t, 0, n)) + F[n + 1]; Sum(U^t/t, (t, 1, oo)) == -log(1 - U)
    Sum(binomial(n, t)*U^t, (t, 0, n)) == (1 + U)^n; Product(U, (t, 1, n)) == U^n; Product(F, (t, 1, n)) ? 0
    Limit(F, t, A) == F[A]; Limit(F, t, oo) == 0; Limit(F, t, 0) == C; Limit(F/F, t, oo) == 1; Limit(F, t, oo) ? C
    Limit((F - F[A])/(t - A), t, A) == dF[A]; Limit(F*exp(-U*t), t, oo) == 0; Limit(t^U, t, 0) == 0; Limit(F/t, t, -oo) == 0
    Limit(F/G, t, 0) == 1; Limit(U^t, t, oo) == 0; Limit(t*F, t, 0) == 0; Limit(F[1/t], t, 0) == Limit(F, t, oo)"""
RULES = [rule.strip() for rule in re.split("[;\n]", RULES)]


def formula(rng, leaves, depth):
    if depth <= 0:
        return rng.choice(leaves)

    def part():
        return f"({formula(rng, leaves, depth - 1 - (rng.random() < 0.4))})"

    constant = f"({rng.choice(CONSTANTS)})"
    kind = rng.random()
    if kind < 0.25:
        return f"{rng.choice(COMMON)}{part()}"
    if kind < 0.37:
        return f"{rng.choice(UNARY)}{part()}"
    if kind < 0.46:
        return re.sub(r"\b[UVC]\b", lambda m: constant if m[0] == "C" else part(), rng.choice(OTHER_CALLS))
    if kind < 0.58:
        return f"{part()}^{constant if rng.random() < 0.8 else part()}"
    operands = [part(), constant if rng.random() < 0.5 else part()]
    rng.shuffle(operands)
    return rng.choice("+-*/").join(operands)


def from_rule(rng):
    rule = rng.choice(RULES)
    trees = {name: parse_text(formula(rng, ["x", "x", "x", "y"], rng.choice((0, 1, 1, 2)))) for name in "UV"}
    trees |= {name: parse_text(formula(rng, ["t"] * 5 + ["x"], rng.choice((1, 1, 2, 2)))) for name in "FG"}
    trees |= {name: parse_text(rng.choice(CONSTANTS)) for name in "CD"}
    trees |= {name: parse_text(rng.choice(["0", "0", "1", "1", "-1", "2", "x", "y", "pi"])) for name in "AB"}
    for name, variable in (("U", "x"), ("F", "t")):
        try:
            trees[f"d{name}"] = differentiate(trees[name], variable)
        except NoDerivative:
            trees[f"d{name}"] = num(0)
    words = {"f": rng.choice(UNARY), "S": rng.choice(sorted(SHAPES))}
    words |= {name: f"({tree})" for name, tree in trees.items()}

    def fill(text):
        return re.sub(r"\b(d?[UF]|[VGCDABfS])\b", lambda m: words[m[0]], text)

    text = re.sub(
        r"(d?F)\[([^]]*)]", lambda m: f"({substitute(trees[m[1]], {'t': parse_text(fill(m[2]))})})", rule
    )
    statement = parse_text(fill(text).replace("?", rng.choice(["<", "<=", ">", ">="])))
    given = [re.sub(r"\bx\b", name, rng.choice(RANGES)) for name in sorted(statement.free - {"n"})]
    given += [rng.choice(["integer(n), n >= 0", "integer(n), n >= 1", "integer(n)", "n >= 0"])] * (
        "n" in statement.free
    )
    if {"x", "y"} <= statement.free and rng.random() < 0.3:
        given.append(rng.choice(["x < y", "x <= y", "x != y", "x*y > 0", "x + y == 1"]))
    return statement, read_conditions([condition for condition in given if condition != "any"])


def replace_node(tree, target, new):
    return (
        new
        if tree is target
        else Expr(tree.head, tuple(replace_node(a, target, new) for a in tree.args), tree.value)
    )


def spoil_statement(rng, statement):
    if rng.random() < 0.3:
        family = RELATIONS if statement.head in RELATIONS else SHAPES
        strict = {"<=": "<", ">=": ">"}.get(statement.head) if rng.random() < 0.7 else None
        return Expr(strict or rng.choice(sorted(family - {statement.head})), statement.args)
    bound = {id(node.args[1]) for node in walk(statement) if node.head in BINDERS | SHAPES}
    node = rng.choice([node for node in walk(statement) if id(node) not in bound][1:])
    options = [
        -node,
        node + 1,
        node - 1,
        2 * node,
        node**2,
        call("Abs", node),
        node * parse_text("1 + 10^-9"),
    ]
    if node.head in UNARY:
        options = [call(rng.choice(UNARY), *node.args), node.args[0], -node]
    elif node.head == "const" and node.value == "oo":
        options = [num(1), num(10)]
    elif node.head in ("div", "pow") or node.head in BINDERS and len(node.args) == 4:
        options.append(node.with_args((*node.args[:-2], node.args[-1], node.args[-2])))
    return replace_node(statement, node, rng.choice(options))


def loosen(rng, given):
    index = rng.randrange(len(given))
    condition, looser = given[index], []
    if condition.head in ("<", "<=", ">", ">=") and rng.random() < 0.7:
        low, high = condition.args if condition.head[0] == "<" else condition.args[::-1]
        shift = parse_text(rng.choice(["1", "1/2", "1/1000"]))
        looser = [rng.choice([call("<=", low, high), call("!=", low, high), call("<", low, high + shift)])]
    return (*given[:index], *looser, *given[index + 1 :])


def from_true_claim(rng):
    text, conditions = rng.choice(TRUE_CLAIMS)
    statement, given = parse_text(text), read_conditions(conditions)
    kind = rng.random()
    if kind < 0.5 and given:
        return statement, loosen(rng, given)
    names = sorted(statement.free - (statement.args[1].free if statement.head in SHAPES else set()))
    if kind < 0.65 and names:
        name = rng.choice(names)
        image = rng.choice(
            [
                -sym(name),
                sym(name) - 1,
                1 / sym(name),
                call("log", sym(name)),
                sym(rng.choice(names)),
                num(0),
                num(1),
            ]
        )
        return substitute(statement, {name: image}), given
    return spoil_statement(rng, statement), given


def random_claim(rng):
    """A statement and its conditions."""
    return from_true_claim(rng) if rng.random() < 0.3 else from_rule(rng)
