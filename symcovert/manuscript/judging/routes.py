"""Ways to check a relation that is no identity: under other relations, in a limit, or to its digits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, ZERO, Expr, add, call, mul, rewrite, substitute, sym
from symcovert.language.laws.record import tidied
from symcovert.manuscript.meaning.scope import Relation
from symcovert.numerics.toolbox.solving import solve_for

Applied = tuple[Expr, Mapping[str, Expr]]


def solutions(relation: Expr, name: str) -> list[Expr]:
    """The values of a symbol at which the two sides are equal."""
    left, right = relation.args if name in relation.args[0].free else relation.args[::-1]
    found = solve_for(left - right, ZERO, name) if name in right.free else solve_for(left, right, name)
    return [rewrite(value, _tidy) for value in found[:2] if name not in value.free]


def _tidy(node: Expr) -> Expr:
    if (node.head == "mul" and ZERO in node.args) or (node.head in ("div", "neg") and node.args[0] == ZERO):
        return ZERO
    return add(*(term for term in node.args if term != ZERO)) if node.head == "add" else tidied(node)


def _by_ease(relation: Expr, names: frozenset[str]) -> list[str]:
    """A symbol that stands alone is the easiest to solve for, and then one that occurs once."""
    text = str(relation)
    return sorted(names, key=lambda name: (sym(name) not in relation.args, text.count(name), name))


@dataclass(frozen=True)
class _FromSources:
    sources: tuple[Relation, ...]

    @property
    def conditions(self) -> tuple[Expr, ...]:
        return tuple(condition for source in self.sources for condition in source.conditions)

    @property
    def cited(self) -> str:
        named = (f"{each.words or 'the relation on'} line {each.token.line}" for each in self.sources)
        return " and ".join(dict.fromkeys(named))


@dataclass(frozen=True)
class Under(_FromSources):
    """The sources are solved, and the step must then be an identity."""

    values: tuple[tuple[str, Expr], ...]

    @property
    def note(self) -> str:
        return f"Takes {', '.join(f'`{name}`' for name, _ in self.values)} from {self.cited}"

    def applied(self, relation: Expr) -> Applied:
        return substitute(call("==", *relation.args), dict(self.values)), dict(self.values)


@dataclass(frozen=True)
class Into(_FromSources):
    """The step is solved, and its source must then be an identity."""

    name: str

    @property
    def note(self) -> str:
        return f"Puts its `{self.name}` into {self.cited}"

    def applied(self, relation: Expr) -> Applied:
        if not (found := solutions(relation, self.name) if self.name in relation.free else []):
            raise InputError(f"it is not solved for {self.name}")
        return substitute(call("==", *self.sources[0].tree.args), {self.name: found[0]}), {
            self.name: found[0]
        }


@dataclass(frozen=True)
class Joined(_FromSources):
    """One inequality with another, as "Iff" or "Implies"."""

    connective: str

    @property
    def note(self) -> str:
        return f"Compares it with {self.cited}"

    def applied(self, relation: Expr) -> Applied:
        return call(self.connective, self.sources[0].tree, relation), {}


@dataclass(frozen=True)
class SameWay(_FromSources):
    """That two inequalities with one boundary are met on the same side of it."""

    note: str = ""

    def applied(self, relation: Expr) -> Applied:
        return call(">=", mul(excess(self.sources[0].tree), excess(relation)), ZERO), {}


def excess(inequality: Expr) -> Expr:
    """What is positive where it is met."""
    left, right = inequality.args
    return left - right if inequality.head[0] == ">" else right - left


@dataclass(frozen=True)
class InLimit:
    name: str
    point: Expr
    conditions: tuple[Expr, ...] = ()

    @property
    def note(self) -> str:
        return (
            f"It is an approximation, checked to its leading order as `{self.name}` tends to `{self.point}`"
        )

    def applied(self, relation: Expr) -> Applied:
        left, right = relation.args
        if self.name not in relation.free:
            raise InputError(f"it does not depend on {self.name}")
        ratio = (left, ZERO) if right == ZERO else (left / right, ONE)
        return call("==", call("Limit", ratio[0], sym(self.name), self.point), ratio[1]), {}


@dataclass(frozen=True)
class Within:
    tolerance: Expr
    conditions: tuple[Expr, ...] = ()
    note: str = "It is checked to the digits that are printed"

    def applied(self, relation: Expr) -> Applied:
        return call("<", call("Abs", relation.args[0] - relation.args[1]), self.tolerance), {}


def routes_between(sources: Sequence[Relation], relation: Expr) -> Iterator[Under | Into]:
    first, shared = sources[0].tree, sources[0].tree.free & relation.free
    if len(sources) > 1:
        yield from _eliminations(tuple(sources), relation)
        return
    lone = [side.value for side in relation.args if side.head == "sym" and side.value in shared]
    yield from (Into((sources[0],), name) for name in lone[:1] if sym(name) not in first.args)
    solved = ((name, solutions(first, name)) for name in _by_ease(first, shared))
    for name, values in [pair for pair in solved if pair[1]][:2]:
        yield from (Under((sources[0],), ((name, value),)) for value in values)
    yield from (Into((sources[0],), name) for name in _by_ease(relation, shared)[: not lone])


def _eliminations(sources: tuple[Relation, ...], relation: Expr) -> Iterator[Under]:
    values: dict[str, Expr] = {}
    for source in sources:
        equation = substitute(source.tree, values)
        names = sorted(_by_ease(equation, equation.free), key=lambda name: name in relation.args[1].free)
        solved = ((name, value) for name in names for value in solutions(equation, name)[:1])
        if (found := next(solved, None)) is None:
            return
        values = {name: substitute(value, dict([found])) for name, value in values.items()} | dict([found])
    yield Under(sources, tuple(values.items()))
