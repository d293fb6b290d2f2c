"""Where a condition is not true: it is false there, or it is undefined."""

from collections.abc import Iterator

from symcovert.language.domains import condition_for
from symcovert.language.expr import BINDERS, Expr, call, infinite_sign, rational_value
from symcovert.language.functions import FUNCTIONS
from symcovert.language.statements import ALLOWED_SIGNS, STATEMENTS, asks_if_infinite, disjuncts, negate


def untrue(condition: Expr) -> Expr:
    """A condition that is met exactly where this one is not."""
    if condition.head == "not" and condition.args[0].head != "integer":
        return untrue(negate(condition.args[0]))
    if condition.head == "or":
        return call("and", *map(untrue, condition.args))
    if condition.head == "and":
        return _any_of(*map(untrue, condition.args))
    if condition.head in ALLOWED_SIGNS and asks_if_infinite(condition):
        left, right = map(infinite_sign, condition.args)
        if condition.head in ("==", "!="):
            return negate(condition)
        if (left > right) - (left < right) not in ALLOWED_SIGNS[condition.head]:  # as in Limit(...) >= oo
            return call("!=", *condition.args)
    return _any_of(negate(condition), *undefined_cases(condition))


def undefined_cases(node: Expr) -> Iterator[Expr]:
    """Conditions, one of which is met exactly where some part of the node has no value."""
    if infinite_sign(node):
        return
    if node.head in BINDERS or (node.head not in STATEMENTS and any(map(infinite_sign, node.args))):
        yield call("not", call("defined", node))
        return
    for arg in node.args:
        yield from undefined_cases(arg)
    if (domain := condition_for(node, "domain")) is None or _plainly_holds(domain):
        return
    outside = negate(domain)
    if node.head in FUNCTIONS and outside != condition_for(node, "undefined"):
        # A point on which conventions differ is outside the domain, but must not refute a claim.
        outside = call("and", outside, call("not", call("defined", node)))
    yield outside


def _plainly_holds(condition: Expr) -> bool:
    """Whether plain numbers settle it, as they do for x/2 and 2^x."""
    if condition.head in ("and", "or"):
        return (all if condition.head == "and" else any)(map(_plainly_holds, condition.args))
    gap = rational_value(condition.args[0] - condition.args[1]) if condition.head in ALLOWED_SIGNS else None
    return gap is not None and (gap > 0) - (gap < 0) in ALLOWED_SIGNS[condition.head]


def _any_of(*conditions: Expr) -> Expr:
    cases = tuple(dict.fromkeys(case for condition in conditions for case in disjuncts(condition)))
    return call("or", *cases) if len(cases) > 1 else cases[0]
