"""Distributions as authors state them, and the means and probabilities that follow."""

import re

from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, ONE, PI, ZERO, Expr, add, call, mul, substitute, sym
from symcovert.manuscript.maths.notation import bind, open_node, variable_name
from symcovert.manuscript.meaning.scope import POINT, Law

_X = sym(POINT)


def exponential(variable: Expr, mean: Expr) -> Law:
    tail = call("exp", -(_X / mean))
    return Law(variable, tail / mean, ZERO, INFINITY, 1 - tail)


def exponential_by_rate(variable: Expr, rate: Expr) -> Law:
    if rate.head == "div" and rate.args[0] == ONE:
        return exponential(variable, rate.args[1])
    tail = call("exp", -(rate * _X))
    return Law(variable, rate * tail, ZERO, INFINITY, 1 - tail)


def named_law(variable: Expr, family: str, args: list[Expr]) -> Law | None:
    r"""The law in `X \sim family(args)`. A parameter that is a rate to some and a scale to others is both."""
    shape = family.lower(), len(args)
    if re.fullmatch("exp(onential)?|e", shape[0]) and len(args) == 1:
        return exponential_with_parameter(variable, args[0])
    if shape in (("n", 2), ("normal", 2)):
        mean, variance = args
        spread = (
            variance.args[0]
            if variance.head == "pow" and variance.args[1].value == 2
            else call("sqrt", variance)
        )
        offset = _X if mean == ZERO else _X - mean
        density = call("exp", -(offset**2 / (2 * variance))) / (call("sqrt", 2 * PI) * spread)
        return Law(variable, density, -INFINITY, INFINITY, 1 - call("Q", offset / spread))
    if re.fullmatch("u|unif(orm)?", shape[0]) and len(args) == 2:
        return Law(variable, 1 / (args[1] - args[0]), args[0], args[1])
    if shape == ("gamma", 2):
        by_scale, by_rate = (_gamma(variable, args[0], scale) for scale in (args[1], 1 / args[1]))
        return _either("the second parameter of a gamma law", by_scale, by_rate)
    return None


def exponential_with_parameter(variable: Expr, parameter: Expr) -> Law:
    by_rate = exponential_by_rate(variable, parameter)
    if parameter == ONE or (parameter.head == "div" and parameter.args[0] == ONE):
        return by_rate
    return _either("the parameter of an exponential law", by_rate, exponential(variable, parameter))


def _gamma(variable: Expr, shape: Expr, scale: Expr) -> Law:
    density = _X ** (shape - 1) * call("exp", -(_X / scale)) / (call("gamma", shape) * scale**shape)
    return Law(
        variable, density, ZERO, INFINITY, call("lowergamma", shape, _X / scale) / call("gamma", shape)
    )


def _either(ambiguity: str, first: Law, second: Law) -> Law:
    assert first.below and second.below
    return first._replace(
        density=open_node("either", ambiguity, [first.density, second.density]),
        below=open_node("either", ambiguity, [first.below, second.below]),
    )


def mean_over(value: Expr, law: Law, point: Expr) -> Expr:
    integrand = bind(value, {law.variable: point}) * substitute(law.density, {POINT: point})
    return call("Integral", integrand, point, law.lower, law.upper)


def chance_below(small: Expr, large: Expr, law: Law, needs: list[Expr]) -> Expr:
    """Pr(small < large), by undoing each step around the random variable. `needs` gains what that takes."""
    point = sym(POINT)
    small, large = (bind(side, {law.variable: point}) for side in (small, large))
    below = POINT in small.free
    side, limit = (small, large) if below else (large, small)
    while side != point:
        moving = [arg for arg in side.args if POINT in arg.free]
        if len(moving) != 1 or POINT in limit.free or law.below is None:
            raise InputError(f"the event is not solved for {variable_name(law.variable)}")
        limit, flips = _undo(side, moving[0], limit, needs)
        side, below = moving[0], below != flips
    if law.below is None or POINT in limit.free:
        raise InputError(f"the event is not solved for {variable_name(law.variable)}")
    needs += [call(">", limit, ZERO)] * (law.lower == ZERO)
    chance = substitute(law.below, {POINT: limit})
    return chance if below else 1 - chance


def _undo(side: Expr, moving: Expr, limit: Expr, needs: list[Expr]) -> tuple[Expr, bool]:
    """The limit on `moving`, and whether the inequality turns round."""
    others = [arg for arg in side.args if arg is not moving]
    if side.head == "add":
        return limit - add(*others), False
    if side.head == "neg":
        return -limit, True
    if side.head == "mul":
        needs.append(call(">", mul(*others), ZERO))
        return limit / mul(*others), False
    if side.head == "div" and side.args[0] is moving:
        needs.append(call(">", others[0], ZERO))
        return limit * others[0], False
    if side.head == "log":
        return call("exp", limit), False
    if side.head == "logb" and others[0].head == "num" and others[0].value > 1:
        return others[0] ** limit, False
    if side.head == "sqrt":
        needs.append(call(">", limit, ZERO))
        return limit**2, False
    raise InputError("the event is not solved for its random variable")
