"""Brings a sum to a closed form."""

import math
from contextlib import suppress

from symcovert.language.expr import ZERO, Expr, call, infinite_sign, substitute, sym
from symcovert.prover.algebra.forms import ONE, Form, Refused, build, product, total
from symcovert.prover.algebra.forms import ZERO as NOTHING
from symcovert.prover.kernel import summation
from symcovert.prover.kernel.core import Context, Theorem, require
from symcovert.prover.kernel.integrals import opened
from symcovert.prover.tactics.closed_forms.tables import from_table, inside_of, term_ratio
from symcovert.prover.tactics.closed_forms.values import closed_by, unless_hopeless
from symcovert.prover.tactics.search.polynomials import (
    at,
    denominator,
    evaluate,
    partial_fractions,
    polynomial_in,
    separate,
    solve_linear,
    terms_in,
    variable,
)
from symcovert.prover.tactics.search.state import form_of, holds

_MAX_SHIFT = 12


def sum_up(context: Context, node: Expr) -> Theorem:
    methods = (
        summation.unroll,
        _by_differences,
        _shifted_table,
        _term_by_term,
        _by_falling_powers,
        _from_zero,
    )
    return closed_by(methods, context, node)


def over(node: Expr, body: Form, name: str) -> Expr:
    return call(node.head, body.expr, sym(name), *node.args[2:])


@unless_hopeless
def _by_differences(context: Context, node: Expr) -> Theorem:
    inside, body, name = inside_of(context, node)
    for finder in (_gosper, _polygamma, _neighbours):
        with suppress(Refused):
            return summation.telescope(context, node, finder(inside, body, name).expr, [])
    raise Refused("the terms do not telescope")


def _gosper(inside: Context, term: Form, name: str) -> Form:
    return creative_telescoping(inside, term, name)[0]


def creative_telescoping(inside: Context, term: Form, name: str, other: Form = NOTHING) -> tuple[Form, Form]:
    """G and a constant m with term = G(k + 1) - G(k) + m*other, by Gosper's and Zeilberger's method.

    The ratio of terms is written a(k)/b(k) * c(k + 1)/c(k), where no shift joins a factor of a to one of b.
    """
    k = variable(name)
    own = denominator(other / term, name)
    theirs, core = other / term * own, term / own
    ratio = term_ratio(inside, core, name)
    b = denominator(ratio, name)
    a, c = ratio * b, ONE
    require(polynomial_in(a, name) and polynomial_in(b, name), "the terms are not hypergeometric")
    for shift in range(1, _MAX_SHIFT):
        for base, power in [pair for pair in a.powers if name in pair[0].free]:
            earlier = at(inside, base.form, name, k - shift)
            for _ in range(int(power)):
                if all(dict(b.powers).get(factor, 0) for factor, _ in earlier.powers):
                    a, b = a / base.form, b / earlier
                    c *= product(at(inside, base.form, name, k - j) for j in range(1, shift + 1))
    before = at(inside, b, name, k - 1)
    target, spare = polynomial_in(c * own, name), polynomial_in(c * theirs, name)
    degrees = range(max(len(target), len(spare)) + 1)
    columns = [polynomial_in(a * (k + 1) ** j - before * k**j, name) for j in degrees]
    *polynomial, multiple = solve_linear([*columns, spare], target)
    return before * evaluate(polynomial, k) / c * core, multiple


def _polygamma(inside: Context, term: Form, name: str) -> Form:
    """Each pole of a rational function is a difference of a polygamma function."""
    k, found = variable(name), []
    for piece in partial_fractions(term, name):
        poles = [(base, power) for base, power in piece.powers if power < 0 and name in base.free]
        if not poles:
            found.append(_gosper(inside, piece, name))
            continue
        ((base, power),) = poles
        parts, order = polynomial_in(base.form, name), -int(power) - 1
        require(len(parts) == 2, "a pole is not rational")
        place = k + parts[0] / parts[1]
        size = piece * place ** (order + 1) * (-1) ** order / math.factorial(order)
        found.append(size * form_of(inside, call("polygamma", order, place.expr)))
    return total(found)


def _neighbours(inside: Context, term: Form, name: str) -> Form:
    """Terms that are each other's shifts, and logarithms of linear factors."""
    k = variable(name)
    found: list[Form] = []
    for _ in range(_MAX_SHIFT):
        if not term:
            return total(found)
        terms = terms_in(term, name)
        shape = max(terms, key=lambda shape: shape.weight)
        if (
            shape.base
            and shape.base.head == "log"
            and len(parts := polynomial_in(form_of(inside, shape.expr.args[0]), name)) == 2
        ):
            logs = call("log", call("gamma", (k + parts[0] / parts[1]).expr)) + k.expr * call(
                "log", parts[1].expr
            )
            found.append(terms[shape] * form_of(inside, logs))
        elif shape == ONE:
            found.append(terms[shape] * k)
        else:
            later = (
                s for s in terms for t in terms if separate(at(inside, s, name, k + 1), name)[1] == t != s
            )
            earlier = next(later, None)
            require(earlier is not None, "no term is the shift of another")
            assert earlier is not None
            found.append(-terms[earlier] * earlier)
        term -= at(inside, found[-1], name, k + 1) - found[-1]
    raise Refused("the terms do not cancel")


def _shifted_table(context: Context, node: Expr) -> Theorem:
    """A cited sum, after moving the first index to 0."""
    lower = node.args[2]
    if infinite_sign(lower) or not form_of(context, lower):
        return from_table(context, node)
    body, k, _, upper = node.args
    start = form_of(context, lower).expr
    body, k, *_ = opened(context, node, start)
    end = upper if infinite_sign(upper) else form_of(context, (upper - start) * 1).expr
    closed_by([from_table], context, call("Sum", substitute(body, {k.value: start + k}), k, ZERO, end))
    return summation.reindex(context, node, start, 1)


def _term_by_term(context: Context, node: Expr) -> Theorem:
    _, body, name = inside_of(context, node)
    terms = terms_in(body, name)
    with suppress(Refused):
        if len(terms) == 1:
            core = build(1, {b: p for b, p in body.powers if b.head not in ("sym", "add")}, body.exponent)
            pieces = (separate(piece * core, name) for piece in partial_fractions(body / core, name))
            terms = {shape: size for size, shape in pieces}
    require(len(terms) > 1, "there is one term")
    return _linearly(context, node, name, terms)


def _linearly(context: Context, node: Expr, name: str, terms: dict[Form, Form]) -> Theorem:
    for shape in terms:
        sum_up(context, over(node, shape, name))
    return summation.telescope(
        context, node, ZERO, [(size.expr, shape.expr) for shape, size in terms.items()]
    )


@unless_hopeless
def _by_falling_powers(context: Context, node: Expr) -> Theorem:
    """Moments: k(k - 1)... cancels against a factorial, once the terms that vanish are dropped."""
    inside, body, name = inside_of(context, node)
    k = variable(name)
    size, shape = separate(body, name)
    factor = build(1, {b: p for b, p in shape.powers if p > 0 and b.head in ("sym", "add")})
    parts = polynomial_in(factor, name)
    require(len(parts) > 1, "there is no polynomial factor")
    falling = [product(k - j for j in range(n)) for n in range(len(parts))]
    sizes = solve_linear([polynomial_in(power, name) for power in falling], parts)
    terms = {shape / factor * power: size * own for power, own in zip(falling, sizes, strict=True) if own}
    if len(terms) > 1:
        return _linearly(context, node, name, terms)
    first_kept = Form(len(parts) - 1)
    require(holds(context, call("<", node.args[2], first_kept.expr)), "no term vanishes")
    closed_by([_shifted_table], context, node.with_args((*node.args[:2], first_kept.expr, node.args[3])))
    return summation.split_terms(context, node, (first_kept - 1).expr)


@unless_hopeless
def _from_zero(context: Context, node: Expr) -> Theorem:
    """A sum that lacks its first terms, or has one too many."""
    start = None if infinite_sign(node.args[2]) else form_of(context, node.args[2]).rational
    require(isinstance(start, int) and 0 <= start <= _MAX_SHIFT, "it starts elsewhere")
    assert start is not None
    for first in [*range(int(start) - 1, -1, -1)][:3]:
        with suppress(Refused):
            closed_by(
                [_shifted_table], context, node.with_args((*node.args[:2], Form(first).expr, node.args[3]))
            )
            return summation.extend_terms(context, node, Form(first).expr)
    closed_by([_shifted_table], context, node.with_args((*node.args[:2], Form(start + 1).expr, node.args[3])))
    return summation.split_terms(context, node, Form(start).expr)
