"""Distributions as authors state them, and the means and probabilities that follow."""

from collections.abc import Sequence

from symcovert.language.domains import instantiate
from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, ONE, ZERO, Expr, call, mul, rewrite, substitute, sym
from symcovert.language.functions import FUNCTIONS
from symcovert.language.laws import LAWS, POINT, Distribution, Law
from symcovert.language.statements import conjuncts
from symcovert.manuscript.maths.notation import bind, open_node, variable_name
from symcovert.numerics.toolbox.solving import layers, undo

SPELLED = {spelling: law for law in LAWS.values() for spelling in law.spellings}


def stated_distribution(law: Law, args: Sequence[Expr], named: str = "") -> Distribution | None:
    """A parameter that is a rate to some and a scale to others is both, unless the prose has `named` it."""
    found = []
    for names in [names for names in law.readings if named in names] or law.readings:
        given = dict(zip(names, args, strict=False))
        if len(names) == len(args) and given.pop("0", ZERO) == ZERO:
            found.append(law.at(**given))
            if any(_is_reciprocal(given[name]) for name in given.keys() & law.reciprocals):
                break  # as in Exp(1/Omega), which nobody writes for a mean
    if not found:
        return None

    def either(trees: list[Expr]) -> Expr:
        ambiguity = f"the last parameter of the {law.name.lower()} law"
        return rewrite(open_node("either", ambiguity, trees) if trees[1:] else trees[0], _as_deviation)

    belows = [each.below for each in found if each.below]
    return found[0]._replace(
        density=either([each.density for each in found]), below=either(belows) if belows else None
    )


def _is_reciprocal(value: Expr) -> bool:
    return value == ONE or (value.head == "div" and value.args[0] == ONE)


def _as_deviation(node: Expr) -> Expr:
    """The root of a variance that is written as sigma^2 is sigma."""
    is_square = node.head == "sqrt" and node.args[0].head == "pow" and node.args[0].args[1].value == 2
    return node.args[0].args[0] if is_square else node


def mean_over(value: Expr, variable: Expr, law: Distribution, point: Expr) -> Expr:
    integrand = bind(value, {variable: point}) * substitute(law.density, {POINT: point})
    return call("Integral", integrand, point, law.lower, law.upper)


def chance_below(small: Expr, large: Expr, variable: Expr, law: Distribution, needs: list[Expr]) -> Expr:
    """Pr(small < large), by undoing each step around the random variable. `needs` gains what that takes."""
    point = sym(POINT)
    small, large = (bind(side, {variable: point}) for side in (small, large))
    below = POINT in small.free
    side, limit = (small, large) if below else (large, small)
    unsolved = InputError(f"the event is not solved for {variable_name(variable)}")
    if law.below is None or law.upper != INFINITY or POINT in limit.free:
        raise unsolved
    for node, place in layers(side, POINT):
        if not (trend := _trend(node, place, limit, needs)):
            raise unsolved
        side, limit, below = node.args[place], undo(node, place, limit)[0], below == (trend > 0)
    if side != point:
        raise unsolved
    if law.lower == ZERO:
        needs.append(call(">", limit, ZERO))
    chance = substitute(law.below, {POINT: limit})
    return chance if below else 1 - chance


def _trend(node: Expr, place: int, limit: Expr, needs: list[Expr]) -> int:
    """1 if the node rises with one argument and reaches the limit, -1 if it falls, and else 0."""
    others = node.args[:place] + node.args[place + 1 :]
    if node.head in ("add", "neg"):
        return 1 if node.head == "add" else -1
    if node.head == "mul" or (node.head, place) == ("div", 0):
        needs.append(call(">", mul(*others), ZERO))
        return 1
    if (node.head, place) == ("logb", 0):
        return int(others[0].head == "num" and others[0].value > 1)
    if not (record := FUNCTIONS.get(node.head)) or not record.inverses:
        return 0
    if record.values:
        needs += conjuncts(instantiate(record.values, node, y=limit))
    return record.trend
