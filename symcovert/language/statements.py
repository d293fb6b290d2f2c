"""Statements and conditions: their sorts, their parts and their opposites."""

from dataclasses import dataclass

from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign
from symcovert.language.nodes.statements import RECORDS, SHAPE_RECORDS

STATEMENTS = frozenset(kind.name for kind in RECORDS if not kind.internal)
SHAPES = frozenset(kind.name for kind in SHAPE_RECORDS)
CONNECTIVES = frozenset({"and", "or", "not"})  # those that a condition may hold
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}  # what a relation becomes as its sides change places
ALLOWED_SIGNS = {kind.name: kind.signs for kind in RECORDS if kind.signs}
RELATIONS = frozenset(ALLOWED_SIGNS)
RELATION_OF = {signs: name for name, signs in ALLOWED_SIGNS.items()}
NEGATION = {name: RELATION_OF[frozenset({-1, 0, 1}) - signs] for name, signs in ALLOWED_SIGNS.items()}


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


def asks_if_infinite(condition: Expr) -> bool:
    """Whether it compares a limit, an integral or a sum with infinity. That one need have no value."""
    return any(map(infinite_sign, condition.args)) and has_head(condition, BINDERS - {"Derivative"})
