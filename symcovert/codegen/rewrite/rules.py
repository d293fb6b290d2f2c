"""The identities that rewriting uses. The test suite checks each one as a claim.

Each symbol of a rule stands for any expression. Beside the language's functions, a rule may name a variant.
"""

import ast
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from symcovert.language.expr import CONSTANTS, Expr, call, num, substitute, sym
from symcovert.language.reading import read_conditions

_OPERATORS: dict[type, Callable[..., Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


@dataclass(frozen=True)
class Rule:
    """`left` equals `right` wherever `left` is defined and `given` holds."""

    name: str
    left: Expr
    right: Expr
    given: tuple[Expr, ...]


@cache
def formula_tree(text: str) -> Expr:
    """Reads a formula of ours. The language's own parser would refuse the variants, or spell them out."""
    return _tree(ast.parse(text.replace("^", "**"), mode="eval").body)


def filled(template: str, node: Expr, **others: Expr) -> Expr:
    """As `instantiate`, for a formula that may name variants."""
    return substitute(formula_tree(template), dict(zip(node.kind.params, node.args, strict=True)) | others)


def _tree(node: ast.expr) -> Expr:
    match node:
        case ast.BinOp(left, op, right):
            return _OPERATORS[type(op)](_tree(left), _tree(right))
        case ast.UnaryOp(ast.USub(), operand):
            return -_tree(operand)
        case ast.Call(ast.Name(name), args):
            return call(name, *map(_tree, args))
        case ast.Name(name):
            return CONSTANTS.get(name) or sym(name)
    return num(ast.literal_eval(node))


def _rule(name: str, identity: str, given: str = "") -> Rule:
    left, right = map(formula_tree, identity.split(" = "))
    return Rule(name, left, right, read_conditions(given))


# Applied wherever their conditions are known to hold.
# An argument c + x matches a sum with the number c in it, and -x a product with a minus sign.
STANDARD = (
    _rule("log-base", "logb(x, b) = log(x)/log(b)"),
    _rule("factorial", "factorial(x) = gamma(x + 1)"),
    _rule(
        "binomial",
        "binomial(n, k) = gamma(n + 1)/(gamma(k + 1)*gamma(n - k + 1))",
        "n > -1, k > -1, n - k > -1",
    ),
    _rule("lower-gamma", "lowergamma(s, x) = gamma(s)*gammaP(s, x)"),
    _rule("upper-gamma", "uppergamma(s, x) = gamma(s)*gammaQ(s, x)", "s > 0"),
    _rule("upper-gamma-any-order", "uppergamma(s, x) = x^s*expint(1 - s, x)", "x > 0"),
    _rule("ei-of-negative", "Ei(x) = -expint(1, -x)", "x < 0"),
    *(_rule(f"odd-{f}", f"{f}(-x) = -{f}(x)") for f in ("sin", "sinh", "erf", "erfinv")),
    *(_rule(f"even-{f.lower()}", f"{f}(-x) = {f}(x)") for f in ("cos", "cosh", "Abs")),
    _rule("qinv-near-half", "Qinv(1/2 + x) = -sqrt(2)*erfinv(2*x)"),
    _rule("qinv-near-one", "Qinv(1 + x) = -Qinv(-x)"),
    _rule("erfinv-near-one", "erfinv(1 + x) = erfcinv(-x)"),
    _rule("erfinv-near-minus-one", "erfinv(-1 + x) = -erfcinv(x)"),
    _rule("erfcinv-near-one", "erfcinv(1 + x) = -erfinv(x)"),
    _rule("erfcinv-near-two", "erfcinv(2 + x) = -erfcinv(-x)"),
    _rule("acos-near-one", "acos(1 + x) = 2*asin(sqrt(-x/2))"),
    _rule("acosh-near-one", "acosh(1 + x) = 2*asinh(sqrt(x/2))"),
    _rule("atanh-near-one", "atanh(1 + x) = log(-(2 + x)/x)/2"),
)

NEAR_ONE = {
    head: _rule(f"{head}-near-one", f"{head}(x) = 1 {rest}")
    for head, rest in (("exp", "+ expm1(x)"), ("cos", "- 2*sin(x/2)^2"), ("cosh", "+ 2*sinh(x/2)^2"))
}
ADDITIONS = {
    head: _rule(f"{head}-of-a-sum", f"{head}(a + b) = {opened}")
    for head, opened in (
        ("sin", "sin(a)*cos(b) + cos(a)*sin(b)"),
        ("cos", "cos(a)*cos(b) - sin(a)*sin(b)"),
        ("sinh", "sinh(a)*cosh(b) + cosh(a)*sinh(b)"),
        ("cosh", "cosh(a)*cosh(b) + sinh(a)*sinh(b)"),
    )
}

# A function as a number that it comes close to, plus what is left.
COMPLEMENTS = (
    NEAR_ONE["cos"],
    NEAR_ONE["cosh"],
    _rule("tanh-near-one", "tanh(x) = 1 - 2/(1 + exp(2*x))"),
    _rule("atan-near-right-angle", "atan(x) = pi/2 - atan(1/x)", "x > 0"),
    _rule("acos-near-right-angle", "acos(x) = pi/2 - asin(x)"),
    _rule("erf-near-one", "erf(x) = 1 - erfc(x)"),
    _rule("erfc-near-one", "erfc(x) = 1 - erf(x)"),
    _rule("erfc-near-two", "erfc(x) = 2 - erfc(-x)"),
    _rule("q-near-half", "Q(x) = 1/2 - erf(x/sqrt(2))/2"),
    _rule("q-near-one", "Q(x) = 1 - Q(-x)"),
    _rule("lower-tail-near-one", "gammaP(s, x) = 1 - gammaQ(s, x)"),
    _rule("upper-tail-near-one", "gammaQ(s, x) = 1 - gammaP(s, x)", "s > 0"),
    _rule("marcum-near-one", "marcumq(m, a, b) = 1 - marcump(m, a, b)"),
)

# The change in a function from b to a, where d = a - b can be had without cancellation.
_HALF_ANGLE = "atan(d/(sqrt((1 - a)*(1 + a)) + sqrt((1 - b)*(1 + b))))"
DIFFERENCES = {
    head: _rule(f"difference-of-{head}", f"{head}(a) - {head}(b) = {change}", given)
    for head, change, given in (
        ("sin", "2*cos((a + b)/2)*sin(d/2)", ""),
        ("cos", "-2*sin((a + b)/2)*sin(d/2)", ""),
        ("tan", "sin(d)/(cos(a)*cos(b))", ""),
        ("sinh", "2*cosh((a + b)/2)*sinh(d/2)", ""),
        ("cosh", "2*sinh((a + b)/2)*sinh(d/2)", ""),
        ("tanh", "sinh(d)/(cosh(a)*cosh(b))", ""),
        ("asin", f"2*{_HALF_ANGLE}", "a^2 + b^2 < 2"),
        ("acos", f"-2*{_HALF_ANGLE}", "a^2 + b^2 < 2"),
        ("atan", "atan(d/(1 + a*b))", "a*b > 0"),
        ("asinh", "asinh(d*(a + b)/(a*sqrt(1 + b^2) + b*sqrt(1 + a^2)))", "a*b > 0"),
        ("acosh", "asinh(d*(a + b)/(a*sqrt((b - 1)*(b + 1)) + b*sqrt((a - 1)*(a + 1))))", "a + b > 2"),
        ("atanh", "log1p(2*d/((1 - a)*(1 + b)))/2", ""),
    )
}

# A function as an exponential times something tame. The conditions also say where the second factor is tame.
SCALINGS = (
    _rule("scaled-power", "pow(x, y) = exp(y*log(x))", "x > 0"),
    _rule("scaled-gamma", "gamma(x) = exp(loggamma(x))", "x > 0"),
    _rule("scaled-sinh", "sinh(x) = -exp(x)*expm1(-2*x)/2", "x >= 0"),
    _rule("scaled-cosh", "cosh(x) = exp(Abs(x))*(1 + exp(-2*Abs(x)))/2"),
    _rule("scaled-expm1", "expm1(x) = -exp(x)*expm1(-x)", "x > 0"),
    _rule("scaled-q", "Q(x) = exp(-x^2/2)*erfcx(x/sqrt(2))/2", "x >= 0"),
    _rule("scaled-erfc", "erfc(x) = exp(-x^2)*erfcx(x)", "x >= 0"),
    _rule("scaled-expint", "expint(n, x) = exp(-x)*expint_scaled(n, x)"),
    _rule(
        "scaled-upper-tail",
        "gammaQ(s, x) = exp(-x)*x^s*expint_scaled(1 - s, x)/gamma(s)",
        "s > 0, x > 2*s + 30",
    ),
    _rule("scaled-bessel-i", "besseli(n, x) = exp(Abs(x))*besseli_scaled(n, x)"),
    _rule("scaled-bessel-k", "besselk(n, x) = exp(-x)*besselk_scaled(n, x)"),
)

# The rewriter finds the places for these itself.
EXPM1 = _rule("difference-of-exponentials", "exp(a) - exp(b) = exp(b)*expm1(a - b)")
CONJUGATE = _rule("conjugate", "a - b = (a^2 - b^2)/(a + b)", "a + b != 0")
SQUARE = _rule("complete-the-square", "a + b - 2*sqrt(a*b) = (sqrt(a) - sqrt(b))^2", "a >= 0, b >= 0")
LOG_QUOTIENT = _rule("difference-of-logs", "log(a) - log(b) = log(a/b)")
LOG1P = _rule("log-near-one", "log(1 + x) = log1p(x)")
LOG_Q = _rule("log-tail", "log(Q(x)) = logQ(x)")
LOG_SUM = _rule("log-of-exponentials", "log(exp(a) + exp(b)) = Max(a, b) + log1p(exp(-Abs(a - b)))")
ERLANG = _rule(
    "partial-exponential-series",
    "Sum(x^k/gamma(k + 1), k, 0, n) = exp(x)*gammaQ(n + 1, x)",
    "x >= 0, integer(n), n >= 0",
)

RULES: tuple[Rule, ...] = (*STANDARD, *COMPLEMENTS, *SCALINGS, EXPM1, CONJUGATE, SQUARE, ERLANG)
RULES += (LOG_QUOTIENT, LOG1P, LOG_Q, LOG_SUM, *DIFFERENCES.values(), *ADDITIONS.values(), NEAR_ONE["exp"])
