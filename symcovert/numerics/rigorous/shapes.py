"""A shape, such as Increasing(f, x), as a relation between the values of f at two or three points."""

from itertools import pairwise

from symcovert.language.expr import call, substitute, sym
from symcovert.language.statements import SHAPES, Goal

_RELATION = {"Increasing": "<", "Decreasing": ">", "Convex": "<=", "Concave": ">="}


class Unfolded:
    """A goal as one relation. For a shape, `stops` names the copies of its variable, in rising order."""

    def __init__(self, goal: Goal):
        self.relation, self.given = goal.statement, goal.given
        self.stops: list[str] = []
        self.symbols = goal.symbols
        if goal.statement.head not in SHAPES:
            return
        function, variable = goal.statement.args
        name = variable.value
        # No user's symbol can have a space in its name.
        self.stops = [name, f"{name} 2", f"{name} 3"][: 3 if goal.statement.head.startswith("Con") else 2]
        xs = [sym(stop) for stop in self.stops]
        heights = [substitute(function, {name: x}) for x in xs]
        if len(xs) == 3:
            chord = (heights[0] * (xs[2] - xs[1]) + heights[2] * (xs[1] - xs[0])) / (xs[2] - xs[0])
            heights = [heights[1], chord]
        self.relation = call(_RELATION[goal.statement.head], *heights)
        copies = (substitute(condition, {name: x}) for x in xs for condition in goal.given)
        self.given = (*dict.fromkeys(copies), *(call("<", *pair) for pair in pairwise(xs)))
        self.symbols = sorted({*goal.symbols, *self.stops})
