"""Rules for the sign of an expression: arithmetic, monotone functions and polynomials."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from itertools import pairwise

from flint import fmpq, fmpq_poly

from symcovert.language.expr import Expr, call, infinite_sign, num, rational_value
from symcovert.language.functions import FUNCTIONS
from symcovert.language.statements import ALLOWED_SIGNS, RELATIONS
from symcovert.prover.algebra.forms import Rational, require
from symcovert.prover.algebra.terms import collect
from symcovert.prover.kernel.core import (
    ANY_SIGN,
    RELATION_OF,
    Conclusion,
    Inference,
    Signs,
    Theorem,
    between,
    compared,
    difference,
    rule,
)

_NONZERO = ALLOWED_SIGNS["!="]


def flipped(signs: Signs, direction: int = -1) -> Signs:
    return frozenset(sign * direction for sign in signs)


def _plus(left: Signs, right: Signs) -> Signs:
    if any(a * b < 0 for a in left for b in right):
        return ANY_SIGN
    return frozenset(a or b for a in left for b in right)


def _times(left: Signs, right: Signs) -> Signs:
    return frozenset(a * b for a in left for b in right)


def signs_of(expr: Expr, known: Mapping[Expr, Signs]) -> Signs:
    """The signs that an expression can have where it is defined, read off its tree."""
    head = expr.head
    if head == "num":
        return frozenset({(expr.value > 0) - (expr.value < 0)})
    if expr in known:
        return known[expr]
    if head in ("exp", "const"):
        return frozenset({1})
    if head == "Piecewise":
        return frozenset().union(*(signs_of(value, known) for value in expr.args[::2]))
    if head not in ("add", "mul", "neg", "div", "pow", "sqrt", "Abs"):
        return ANY_SIGN
    parts = [signs_of(arg, known) for arg in expr.args]
    if head in ("add", "mul"):
        return reduce(_plus if head == "add" else _times, parts)
    if head == "neg":
        return flipped(parts[0])
    if head == "div":
        return _times(parts[0], parts[1] & _NONZERO)
    if head != "pow":
        return frozenset(map(abs, parts[0]))
    power = rational_value(expr.args[1])
    if not power:
        return parts[0] | {1}
    signs = parts[0] & _NONZERO if power < 0 else parts[0]
    return signs if power % 2 == 1 else frozenset(map(abs, signs))


@rule("algebra")
def arithmetic(
    step: Inference,
    statement: Expr,
    witness: Expr,
    theorems: Iterable[Theorem],
    words: Callable[[], str] | None = None,
) -> Conclusion:
    """Left minus right equals the witness, whose sign shows in the signs of its parts."""
    require(statement.head in RELATIONS, "it is not a relation")
    known: dict[Expr, Signs] = {}
    for theorem in theorems:
        relation = step.use(theorem)
        require(relation.head in RELATIONS, "the theorem is not a relation")
        known[difference(relation)] = known.get(difference(relation), ANY_SIGN) & ALLOWED_SIGNS[relation.head]
    form = step.form(difference(statement))
    require(not form - step.form(witness), "the witness has another value")
    require(signs_of(witness, known) <= ALLOWED_SIGNS[statement.head], "the sign does not show")
    summed = witness.head == "add" and witness not in known

    def reason() -> str:
        shown = witness if summed else form.expr
        if not form:
            return "both sides reduce to the same form"
        if shown == difference(statement):
            return f"by the signs of its {'terms' if summed else 'factors'}"
        return f"{'it' if statement.args[1] == num(0) else 'left minus right'} equals `{shown}`"

    return Conclusion(statement, words or reason, regroups=bool(form) and not summed and words is None)


@rule("monotone")
def monotone(step: Inference, left: Expr, right: Expr, relation: str) -> Conclusion:
    """Two values of one strictly monotone function."""
    trend = FUNCTIONS[left.head].trend if left.head in FUNCTIONS else 0
    require(
        trend and left.head == right.head and left.args[:-1] == right.args[:-1], "no one monotone function"
    )
    step.form(left - right)
    step.need(call(RELATION_OF[flipped(ALLOWED_SIGNS[relation], trend)], left.args[-1], right.args[-1]))
    return Conclusion(call(relation, left, right), f"{left.head} is {'in' if trend > 0 else 'de'}creasing")


def _exact(number: Rational) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def _sign_at(polynomial: fmpq_poly, point: Expr) -> int:
    if side := infinite_sign(point):
        value = polynomial.leading_coefficient() * side ** polynomial.degree()
    else:
        require(point.head == "num", "the end is not a rational number")
        value = polynomial(_exact(point.value))
    return (value > 0) - (value < 0)


def _sign_changes(chain: Sequence[fmpq_poly], point: Expr) -> int:
    signs = [sign for polynomial in chain if (sign := _sign_at(polynomial, point))]
    return sum(a != b for a, b in pairwise(signs))


@rule("no root")
def sturm(step: Inference, expr: Expr, variable: Expr, lower: Expr, upper: Expr) -> Conclusion:
    """A polynomial with rational coefficients keeps its sign on a range that holds no root."""
    base = step.form(variable).base
    require(base is not None and not base.terms, "the variable is not an atom")
    assert base is not None
    numbers = {power: part.rational for power, part in collect(step.form(expr), base).items()}
    require(numbers and None not in numbers.values(), "the coefficients are not rational")
    require(all(isinstance(power, int) and 0 <= power <= 200 for power in numbers), "it is not a polynomial")
    polynomial = fmpq_poly([_exact(numbers.get(power) or 0) for power in range(int(max(numbers)) + 1)])
    for condition in between(lower, variable, upper, "<="):
        step.need(condition)
    chain = [polynomial, polynomial.derivative()]
    while chain[-1]:
        chain.append(-(chain[-2] % chain[-1]))
    sign = _sign_at(polynomial, lower)
    require(sign and sign == _sign_at(polynomial, upper), "the sign differs at the ends")
    require(_sign_changes(chain[:-1], lower) == _sign_changes(chain[:-1], upper), "there is a root")
    reason = f"by Sturm's theorem it has no root for `{variable}` from `{lower}` to `{upper}`"
    return Conclusion(compared(expr, ">" if sign > 0 else "<"), reason)
