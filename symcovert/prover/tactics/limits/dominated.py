"""Takes a limit under an integral, by dominated or monotone convergence."""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.language.expr import ONE, ZERO, Expr, call, has_head, infinite_sign, substitute
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.kernel import integrals
from symcovert.prover.kernel.core import Context, Theorem, between
from symcovert.prover.tactics.cases.deciding import first_proved
from symcovert.prover.tactics.search.state import form_of, search_of
from symcovert.prover.tactics.signs.under_binders import gathered, weights

_WORK = 5000


def under_the_integral(context: Context, node: Expr) -> Theorem:
    body, parameter, point = node.args
    require(has_head(body, ["Integral"]), "there is no integral")
    side = infinite_sign(point)
    edge = form_of(context, side * ONE if side else point + ONE / 2).expr
    r = context.fresh(parameter.value, node, edge, parameter)
    nearby = context.assuming(*(between(edge, r, point) if side > 0 else between(point, r, edge)))
    with search_of(context).allowing(_WORK, apart=True):
        for inner, rest in _as_one_integral(nearby, substitute(body, {parameter.value: r}), node):
            with suppress(Refused):
                bounds = _bounds(context, nearby, inner, call("Limit", inner.args[0], r, point), edge)
                back = {r.value: parameter}
                return integrals.limit_inside(
                    context, node, edge, substitute(inner, back), substitute(rest, back), bounds
                )
    raise Refused("no bound is found")


def _as_one_integral(nearby: Context, body: Expr, node: Expr) -> Iterator[tuple[Expr, Expr]]:
    """An integral and a rest. A rest that has no limit may be spread over the range."""
    for inner, parts, rest in gathered(nearby, form_of(nearby, body)):
        x = nearby.fresh("x", node, body, inner, node.args[1])
        integrand = substitute(inner.args[0], {inner.args[1].value: x})
        if inner.head == "Integral":
            yield call("Integral", integrand, x, *inner.args[2:]), rest.expr
        for weight, mass in weights(nearby, inner, parts[0][1]) if rest and inner.head == "Integral" else ():
            spread = (rest / mass).expr * substitute(weight, {inner.args[1].value: x})
            yield call("Integral", integrand + spread, x, *inner.args[2:]), ZERO


def _bounds(context: Context, nearby: Context, inner: Expr, limit: Expr, edge: Expr) -> tuple[Expr, Expr]:
    """A monotone integrand lies between its limit and its value at the edge. Often 0 will do for one."""
    integrand, x, lower, upper = inner.args
    along, inside = (each.assuming(*between(lower, x, upper)) for each in (context, nearby))
    ends = (ZERO, limit, substitute(integrand, {limit.args[1].value: edge}))
    candidates = [form_of(along, end).expr for end in ends]
    found = []
    for relations in (
        [call("<=", bound, integrand) for bound in candidates],
        [call("<=", integrand, bound) for bound in candidates],
    ):
        proved = first_proved(inside, *relations, work=_WORK // 3)
        require(proved, "the integrand is not shown to be bounded")
        found.append(candidates[relations.index(proved or ZERO)])
    return found[0], found[1]
