"""Suggests the solution of an equation in which the unknown occurs once. Only a proof makes it trusted."""

from symcovert.language.expr import Expr, add, call, mul

_INVERSE_PAIRS = [("exp", "log"), ("Q", "Qinv"), ("erf", "erfinv"), ("erfc", "erfcinv"), ("tanh", "atanh")]
_INVERSES = dict(_INVERSE_PAIRS) | {second: first for first, second in _INVERSE_PAIRS} | {"atan": "tan"}


def isolate(tree: Expr, name: str, target: Expr) -> Expr | None:
    """The value of `name` at which `tree` equals `target`, found by undoing one operation at a time."""
    while tree.head != "sym":
        places = [index for index, arg in enumerate(tree.args) if name in arg.free]
        undone = _undo(tree, places[0], target) if len(places) == 1 else None
        if undone is None:
            return None
        tree, target = tree.args[places[0]], undone
    return target if tree.value == name else None


def _undo(node: Expr, place: int, target: Expr) -> Expr | None:
    """What the argument at `place` must be, for the node to equal `target`."""
    others = node.args[:place] + node.args[place + 1 :]
    match node.head, place:
        case "add", _:
            return target - add(*others)
        case "mul", _:
            return target / mul(*others)
        case "neg", _:
            return -target
        case "div", 0:
            return target * others[0]
        case "div", 1:
            return others[0] / target
        case "pow", 0:
            return target ** (1 / others[0])
        case "pow", 1:
            return call("logb", target, others[0])
        case "logb", 0:
            return others[0] ** target
        case "sqrt", _:
            return target**2
    return call(_INVERSES[node.head], target) if node.head in _INVERSES else None
