"""Statements, and the plain goals that each one comes down to.

head                                       args
== != < <= > >=                            left, right
and, or, not, integer                      conditions; `integer` takes an expression
Increasing, Decreasing, Convex, Concave    function, variable
Iff, Implies                               two statements
MaxAt, MinAt                               function, variable, lower, upper, point
Within                                     value, reference, relative tolerance
Asymptotic                                 left, right, variable, point

`p or q` holds where either part does, even if the other is undefined. A goal's conditions may say
`not defined(e)`, which no user writes.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign, substitute, walk

RELATIONS = frozenset({"==", "!=", "<", "<=", ">", ">="})
SHAPES = frozenset({"Increasing", "Decreasing", "Convex", "Concave"})
CONNECTIVES = frozenset({"and", "or", "not"})
STATEMENTS = (
    RELATIONS | SHAPES | CONNECTIVES | {"integer", "Iff", "Implies", "MaxAt", "MinAt", "Within", "Asymptotic"}
)

NEGATION = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
# The signs of left - right that each relation allows.
ALLOWED_SIGNS = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
}


_USE_WHERE = "To name a part of a formula, use where="


@dataclass(frozen=True)
class Goal:
    """One relation or shape, to hold at every point where each condition is defined and true."""

    statement: Expr
    given: tuple[Expr, ...] = ()

    @property
    def symbols(self) -> list[str]:
        return sorted(self.statement.free.union(*(condition.free for condition in self.given)))

    def __str__(self) -> str:
        return f"{self.statement}" + (f" given {', '.join(map(str, self.given))}" if self.given else "")


def is_condition(statement: Expr) -> bool:
    if statement.head in CONNECTIVES:
        return all(map(is_condition, statement.args))
    return statement.head in RELATIONS or statement.head == "integer"


def conjuncts(statement: Expr) -> tuple[Expr, ...]:
    if statement.head != "and":
        return (statement,)
    return tuple(part for arg in statement.args for part in conjuncts(arg))


def disjuncts(statement: Expr) -> tuple[Expr, ...]:
    if statement.head != "or":
        return (statement,)
    return tuple(part for arg in statement.args for part in disjuncts(arg))


def negate(condition: Expr) -> Expr:
    """The opposite of a condition, at points where its expressions are defined."""
    if condition.head in RELATIONS:
        return Expr(NEGATION[condition.head], condition.args)
    if condition.head in ("and", "or"):
        return Expr("or" if condition.head == "and" else "and", tuple(map(negate, condition.args)))
    return condition.args[0] if condition.head == "not" else call("not", condition)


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
    from symcovert.language.falsity import undefined_cases

    def weight(part: Expr) -> tuple[object, ...]:
        nodes = list(walk(part))
        partial = is_condition(part) and any(undefined_cases(part))
        return not is_condition(part), has_head(part, BINDERS), partial, len(nodes), str(part)

    *others, heaviest = sorted(disjuncts(statement), key=weight)
    if not all(map(is_condition, others)):
        raise InputError(f"in {statement}, all parts but one must be relations or integer(...)")
    return goals_of(heaviest, given + _where_none_holds(others))


def _where_none_holds(conditions: Iterable[Expr]) -> tuple[Expr, ...]:
    from symcovert.language.falsity import untrue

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


def asks_if_infinite(condition: Expr) -> bool:
    """Whether it compares a limit, an integral or a sum with infinity. That one need have no value."""
    return any(map(infinite_sign, condition.args)) and has_head(condition, BINDERS - {"Derivative"})


def _extremum_goals(statement: Expr, given: tuple[Expr, ...]) -> list[Goal]:
    function, variable, lower, upper, point = statement.args
    if variable.free & (lower.free | upper.free | point.free):
        raise InputError(f"the range and the point in {statement} must not depend on {variable}")
    inside = [call("<=", lower, variable)] * (infinite_sign(lower) != -1)
    inside += [call("<=", variable, upper)] * (infinite_sign(upper) != 1)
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
