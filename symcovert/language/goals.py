"""Splits a statement into plain goals, and says where a condition is not true: false, or undefined."""

from collections.abc import Iterable, Iterator

from symcovert.language.domains import condition_for, has_plain_domain
from symcovert.language.errors import InputError
from symcovert.language.expr import (
    BINDERS,
    INFINITY,
    Expr,
    call,
    has_head,
    infinite_sign,
    rational_value,
    substitute,
    walk,
)
from symcovert.language.functions import FUNCTIONS
from symcovert.language.statements import (
    ALLOWED_SIGNS,
    CONNECTIVES,
    RELATIONS,
    SHAPES,
    Goal,
    asks_if_infinite,
    conjuncts,
    disjuncts,
    is_condition,
    negate,
)

_USE_WHERE = "To name a part of a formula, use where="


def goals_of(statement: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    """Goals that all hold exactly when the statement does."""
    head, args = statement.head, statement.args
    for condition in given if head in SHAPES else ():
        if condition.head == "==" and args[1].value in condition.free:
            raise InputError(f"{condition} ties {args[1]} to one value. {_USE_WHERE}")
    for node in walk(statement) if head in RELATIONS else ():
        _refuse_tied_derivative(node, given)
    if head in RELATIONS or head in SHAPES:
        return [Goal(statement, given)]
    if head == "and":
        return [goal for part in args for goal in goals_of(part, given)]
    if head == "integer":
        return [Goal(call("==", call("floor", args[0]), args[0]), given)]
    if head == "Within":
        value, reference, tolerance = args
        return [Goal(call("<=", call("Abs", value - reference), tolerance * call("Abs", reference)), given)]
    if head == "Asymptotic":
        left, right, variable, point = args
        return [Goal(call("==", call("Limit", left / right, variable, point), 1), given)]
    if head == "BigO":
        left, right, variable, point = args
        return [Goal(call("<", call("Limsup", call("Abs", left / right), variable, point), INFINITY), given)]
    if head in ("MaxAt", "MinAt"):
        return _extremum_goals(statement, given)
    if head == "Implies":
        return _implication_goals(args[0], args[1], given)
    if head == "Iff":
        return _implication_goals(args[0], args[1], given) + _implication_goals(args[1], args[0], given)
    if head == "or":
        return _alternative_goals(statement, given)
    if head == "not" and args[0].head == "integer":
        return [Goal(call("!=", call("floor", *args[0].args), *args[0].args), given)]
    if head == "not" and is_condition(args[0]):
        return goals_of(negate(args[0]), given)
    raise InputError(f"{statement} is not a claim: write a relation such as a == b, or a predicate")


def _refuse_tied_derivative(node: Expr, given: tuple[Expr, ...]) -> None:
    """Given y == x^2, a reader takes Derivative(y, x) for 2x. Symbols are independent, so it would be 0."""
    if node.head == "Derivative":
        body, variable, _ = node.args
        for condition in (condition for condition in given if condition.head == "=="):
            for name, formula in (condition.args, condition.args[::-1]):
                named = name.head == "sym" and name != variable and name.value in body.free
                if named and variable.value in formula.free and formula.args:
                    raise InputError(f"{node} would hold {name} fixed, though {condition}. {_USE_WHERE}")


def _alternative_goals(statement: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    """One part must hold wherever no other does. The choice of that part ignores their order."""

    def weight(part: Expr) -> tuple[object, ...]:
        nodes = list(walk(part))
        partial = is_condition(part) and any(undefined_cases(part))
        return not is_condition(part), has_head(part, BINDERS), partial, len(nodes), str(part)

    *others, heaviest = sorted(disjuncts(statement), key=weight)
    if not all(map(is_condition, others)):
        raise InputError(f"in {statement}, all parts but one must be relations or integer(...)")
    return goals_of(heaviest, given + _where_none_holds(others))


def _where_none_holds(conditions: Iterable[Expr]) -> tuple[Expr, ...]:
    return tuple(part for condition in conditions for part in conjuncts(untrue(condition)))


def _implication_goals(premise: Expr, conclusion: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    if not is_condition(premise):
        raise InputError(f"{premise} cannot be a premise: use relations and integer(...)")
    return _definedness_goals(premise, given) + goals_of(conclusion, given + conjuncts(premise))


def _definedness_goals(premise: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    """Without these, a premise that is undefined would make the claim hold vacuously."""
    if premise.head == "not" and premise.args[0].head in ("and", "or"):
        return _definedness_goals(negate(premise.args[0]), given)
    if premise.head in CONNECTIVES:
        parts, goals = disjuncts(premise) if premise.head == "or" else premise.args, []
        for part in parts:
            rivals = [other for other in parts if other != part and premise.head == "or"]
            goals += _definedness_goals(part, given + _where_none_holds(rivals))
        return goals
    if asks_if_infinite(premise):
        return []
    return [
        Goal(call("==", side, side), given) for side in premise.args if side.args and not infinite_sign(side)
    ]


def _extremum_goals(statement: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    function, variable, lower, upper, point = statement.args
    if variable.free & (lower.free | upper.free | point.free):
        raise InputError(f"the range and the point in {statement} must not depend on {variable}")
    inside = [call("<=", lower, variable)] if infinite_sign(lower) != -1 else []
    inside += [call("<=", variable, upper)] if infinite_sign(upper) != 1 else []
    there = {variable.value: point}
    relation = "<=" if statement.head == "MaxAt" else ">="
    attained = [substitute(c, there) for c in (*inside, *given) if variable.value in c.free]
    return [
        Goal(call(relation, function, substitute(function, there)), (*given, *inside)),
        *(
            goal
            for condition in attained
            if not _is_plain(condition, given)
            for goal in goals_of(condition, given)
        ),
    ]


def _is_plain(condition: Expr, given: tuple[Expr, ...]) -> bool:
    """Whether it is one of the conditions, or says a <= a of a symbol."""
    left, right = condition.args[0], condition.args[-1]
    if condition.head == "<=" and (
        (left == right and left.head == "sym") or call(">=", right, left) in given
    ):
        return True
    return condition in given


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
    if node.kind.gives == "value" and (not has_plain_domain(node) or any(map(infinite_sign, node.args))):
        yield call("not", call("defined", node))
        return
    for arg in node.args:
        yield from undefined_cases(arg)
    if (domain := condition_for(node, "domain")) is None or plainly_holds(domain):
        return
    outside = negate(domain)
    if node.head in FUNCTIONS and outside != condition_for(node, "undefined"):
        # A point on which conventions differ is outside the domain, but must not refute a claim.
        outside = call("and", outside, call("not", call("defined", node)))
    yield outside


def plainly_holds(condition: Expr) -> bool:
    """Whether plain numbers settle it, as they do for x/2 and 2^x."""
    if condition.head in ("and", "or"):
        return (all if condition.head == "and" else any)(map(plainly_holds, condition.args))
    gap = rational_value(condition.args[0] - condition.args[1]) if condition.head in ALLOWED_SIGNS else None
    return gap is not None and (gap > 0) - (gap < 0) in ALLOWED_SIGNS[condition.head]


def _any_of(*conditions: Expr) -> Expr:
    cases = tuple(dict.fromkeys(case for condition in conditions for case in disjuncts(condition)))
    return call("or", *cases) if len(cases) > 1 else cases[0]
