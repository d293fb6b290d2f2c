"""Quantities: what a manuscript can give a formula for. A symbol is one, and so is f(x), x_k or E[X]."""

import re
from collections.abc import Collection

from symcovert.language.expr import Expr, num, sym, walk
from symcovert.manuscript.maths.notation import is_variable, variable_name

_PARTICULAR = re.compile(r"(?P<stem>.+?)(hat(_\w+)?|(_\w+?)??_(star|ast|(sub)?(opt|max|min))|__opt)")


def likeliest(tree: Expr) -> Expr:
    while tree.head in ("either", "guess"):
        tree = tree.args[0]
    return tree


def as_quantity(tree: object) -> Expr | None:
    if not isinstance(tree, Expr):
        return None
    tree = likeliest(tree)
    is_square = is_variable(tree) and variable_name(tree).startswith(("sigma", "abs_"))
    return tree if is_square or tree.head in ("sym", "apply", "mean") else None


def key_of(quantity: Expr) -> str:
    """What its formulas are kept under."""
    if quantity.head == "mean":
        first = next((node.value for node in walk(quantity.args[0]) if node.head in ("sym", "apply")), "")
        return f"{quantity.value} of {first}"
    return quantity.value if quantity.head == "apply" else variable_name(quantity)


def family_of(name: str) -> str:
    """x_ for x_1 and x_k, and "" for a name that is no member of one."""
    family, _, index = name.rpartition("_")
    return f"{family}_" if family and (index.isdigit() or len(index) == 1) else ""


def index_of(name: str) -> Expr:
    index = name.rpartition("_")[2]
    return num(int(index[:9])) if index.isdigit() else sym(index)


def keys_in(tree: Expr) -> frozenset[str]:
    return tree.free | {key_of(node) for node in walk(tree) if node.head in ("apply", "mean")}


def outside_means(tree: Expr) -> frozenset[str]:
    """The symbols that stand outside every mean and probability. None of them is averaged over."""
    if tree.head in ("mean", "Drawn") or not tree.args:
        return frozenset() if tree.args else tree.free
    return tree.free & frozenset().union(*map(outside_means, tree.args))


def matched(pattern: Expr, node: Expr, params: Collection[Expr]) -> dict[Expr, Expr] | None:
    """The values of the parameters at which the pattern is the node. A call may drop its last arguments."""
    found: dict[Expr, Expr] = {}

    def fits(part: Expr, other: Expr) -> bool:
        if part in params:
            return found.setdefault(part, other) == other
        counts_agree = len(part.args) == len(other.args) or (part is pattern and part.head == "apply")
        same_kind = part.head == other.head and (part.value == other.value or part is pattern)
        return same_kind and counts_agree and all(map(fits, part.args, other.args))

    return found if len(node.args) <= len(pattern.args) and fits(pattern, node) else None


def general_names(name: str) -> list[str]:
    """What a name such as P_star, p_hat or S_max may be the best value of, the likeliest first."""
    if not (match := _PARTICULAR.fullmatch(name)):
        return []
    unmarked = re.sub(r"_(star|ast)$|hat(?=_|$)", "", name)
    return [general for general in dict.fromkeys([unmarked, match["stem"]]) if general != name]


def are_siblings(first: str, second: str) -> bool:
    """Whether two names differ in their last label alone."""
    (stem, _, label), (other_stem, _, other_label) = first.rpartition("_"), second.rpartition("_")
    return bool(stem) and stem == other_stem and label != other_label
