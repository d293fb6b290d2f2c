"""Solves for a symbol by undoing one operation at a time. Its answers are guesses, which callers check."""

from collections.abc import Iterator

from symcovert.language.domains import instantiate
from symcovert.language.expr import BINDERS, Expr, add, call, mul, substitute
from symcovert.language.functions import FUNCTIONS

_TURNS = (1, -1, 2, -2)
_MAX_SOLUTIONS = 16


def undo(node: Expr, place: int, target: Expr) -> list[Expr]:
    """What the argument at `place` may be, for the node to equal `target`. The principal value is first."""
    others = node.args[:place] + node.args[place + 1 :]
    match node.head, place:
        case "add", _:
            return [target - add(*others)]
        case "mul", _:
            return [target / mul(*others)]
        case "neg", _:
            return [-target]
        case "div", _:
            return [others[0] / target if place else target * others[0]]
        case "pow", 0:
            return [target ** (1 / others[0]), -(call("Abs", target) ** (1 / others[0]))]
        case "pow", 1:
            return [call("logb", target, others[0])]
        case "logb", 0:
            return [others[0] ** target]
    if not (record := FUNCTIONS.get(node.head)) or place != len(others):
        return []
    firsts = [instantiate(inverse, node, y=target) for inverse in record.inverses]
    shifts = [turn * instantiate(record.period, node) for turn in _TURNS if record.period]
    return [*firsts, *(first + shift for shift in shifts for first in firsts)]


def layers(expr: Expr, name: str) -> Iterator[tuple[Expr, int]]:
    """The nodes around the symbol, from the outside in, each with the place of the argument that has it."""
    while len(places := [at for at, arg in enumerate(expr.args) if name in arg.free]) == 1:
        if expr.head in BINDERS:
            return
        yield expr, places[0]
        expr = expr.args[places[0]]


def _peeled(expr: Expr, target: Expr, name: str) -> tuple[Expr, list[Expr]]:
    targets = [target]
    for node, place in layers(expr, name):
        expr = node.args[place]
        targets = [inner for outer in targets for inner in undo(node, place, outer)][:_MAX_SOLUTIONS]
    return expr, targets


def isolate(expr: Expr, target: Expr, name: str) -> Expr | None:
    """The principal solution, if the symbol occurs only once."""
    core, targets = _peeled(expr, target, name)
    return targets[0] if targets and core.value == name else None


def solve_for(expr: Expr, target: Expr, name: str) -> list[Expr]:
    """The values of `name` at which `expr` may equal `target`. Its core may be a quadratic."""
    core, targets = _peeled(expr, target, name)
    if core.head == "sym":
        return targets
    return [root for each in targets for root in _solve_polynomial(core - each, name)][:_MAX_SOLUTIONS]


def _degree(expr: Expr, name: str) -> int:
    """A bound on the degree as a polynomial. Anything else counts as 3."""
    head, args = expr.head, expr.args
    if name not in expr.free:
        return 0
    if head in ("sym", "add", "neg"):
        return max((_degree(arg, name) for arg in args), default=1)
    if head == "mul":
        return sum(_degree(arg, name) for arg in args)
    if head == "div" and name not in args[1].free:
        return _degree(args[0], name)
    if head == "pow" and args[1].head == "num" and args[1].value in (1, 2):
        return int(args[1].value) * _degree(args[0], name)
    return 3


def _solve_polynomial(expr: Expr, name: str) -> list[Expr]:
    degree = _degree(expr, name)
    below, middle, above = (substitute(expr, {name: x}) for x in (-1, 0, 1))
    if degree == 1:
        return [middle / (middle - above)]
    a, b = (above + below) / 2 - middle, (above - below) / 2
    return (
        [(side * call("sqrt", b**2 - 4 * a * middle) - b) / (2 * a) for side in (1, -1)]
        if degree == 2
        else []
    )
