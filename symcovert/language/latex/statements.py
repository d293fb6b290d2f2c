"""Prints statements and conditions."""

from collections.abc import Sequence
from itertools import pairwise

from symcovert.language.expr import Expr, call, infinite_sign, sym
from symcovert.language.latex.breaking import Break, Run, between, fence, joined
from symcovert.language.latex.expressions import ExpressionPrinter
from symcovert.language.statements import RELATIONS, STATEMENTS

SIGNS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_SHAPES = {
    "Increasing": "is strictly increasing",
    "Decreasing": "is strictly decreasing",
    "Convex": "is convex",
    "Concave": "is concave",
}
_ARROWS = {"Iff": r"\iff", "Implies": r"\implies"}
_MIRRORED = {">": "<", ">=": "<="}


def relation(sign: str) -> Break:
    return between(sign, 0, relation=True)


def words(text: str, followed: bool = True) -> Run:
    """Words inside a formula. A row may start with them."""
    end = " " * followed
    return [Break(0, rf" \text{{ {text}{end}}}{end}", rf"\text{{{text}{end}}}{end}")]


def _is_chain(statement: Expr) -> bool:
    links = statement.args
    return (
        statement.head == "and"
        and all(link.head in RELATIONS for link in links)
        and all(left.args[1] == right.args[0] for left, right in pairwise(links))
    )


def clause(printer: ExpressionPrinter, statement: Expr, fenced: bool = True) -> Run:
    """A statement inside another. Its own relations are worse places to break than the word that joins."""
    run = print_tree(printer, statement)
    if fenced and statement.head in ("and", "or", *_ARROWS) and not _is_chain(statement):
        return fence(run, printer.room)
    return _subordinate(run)


def _subordinate(run: Run) -> Run:
    return [piece if isinstance(piece, str) else Break(piece.cost + 4, *piece[1:3]) for piece in run]


def print_tree(printer: ExpressionPrinter, tree: Expr) -> Run:
    """A statement, or an expression."""
    head, args, value = tree.head, tree.args, printer.value
    if head == "defined":  # a step of a proof
        verb = "converges" if args[0].head in ("Integral", "Sum", "Product") else "is defined"
        return [*print_tree(printer, args[0]), *words(verb, False)]
    if head == "~":
        variable, law = args
        if law.head != "Copies":
            return [*value(variable), between(r"\sim", 20), *value(law)]
        member = printer.small(call("member", variable, sym(law.value)))
        return [member, between(r"\overset{\text{iid}}{\sim}", 20), *value(law.args[0])]
    if head not in STATEMENTS:
        return value(tree)
    if head in RELATIONS or _is_chain(tree):
        links = args if head == "and" else (tree,)
        sides = ([relation(SIGNS[link.head]), *value(link.args[1])] for link in links)
        return [*value(links[0].args[0]), *(piece for side in sides for piece in side)]
    if head in ("and", "or"):
        return joined([clause(printer, arg) for arg in args], words(head))
    if head in _ARROWS:
        return joined([clause(printer, arg) for arg in args], [between(_ARROWS[head], 0)])
    if head == "integer":
        return [*value(args[0]), between(r"\in", 20), r"\mathbb{Z}"]
    if head == "not" and args[0].head == "integer":
        return [*value(args[0].args[0]), between(r"\notin", 20), r"\mathbb{Z}"]
    if head == "not":
        return fence(print_tree(printer, args[0]), printer.room, name=r"\text{not }")
    if head in _SHAPES:
        return [*value(args[1]), between(r"\mapsto", 20), *value(args[0]), *words(_SHAPES[head], False)]
    if head == "Within":
        close = [*value(args[0]), relation(r"\approx"), *value(args[1])]
        return [*close, *words("to a relative error of"), *value(args[2])]
    if head == "Asymptotic":
        return [
            *value(args[0]),
            relation(r"\sim"),
            *value(args[1]),
            *words("as"),
            printer.approach(*args[2:]),
        ]
    if head == "BigO":
        order = fence(value(args[1]), printer.room, name="O")
        return [*value(args[0]), relation("="), *order, *words("as"), printer.approach(*args[2:])]
    where = _subordinate(print_tree(printer, call("==", args[1], args[4])))
    return [*over_range(printer, head[:3].lower(), *args[:4]), *words("is attained at"), *where]


def over_range(
    printer: ExpressionPrinter, operator: str, function: Expr, variable: Expr, lower: Expr, upper: Expr
) -> Run:
    span = f"{'(' if infinite_sign(lower) else '['}{printer.small(lower)}, {printer.small(upper)}"
    span += ")" if infinite_sign(upper) else "]"
    return [rf"\{operator}_{{{printer.small(variable)} \in {span}}} ", Break(30), *printer.operand(function)]


def _bounds(condition: Expr, symbol: Expr, side: int) -> Expr | None:
    """The condition written with <, if it then has the symbol on that side and only there."""
    if condition.head in _MIRRORED:
        condition = call(_MIRRORED[condition.head], *reversed(condition.args))
    fits = condition.head in ("<", "<=") and condition.args[side] == symbol
    return condition if fits and symbol.value not in condition.args[1 - side].free else None


def _with_ranges(conditions: Sequence[Expr]) -> list[Expr]:
    """x > 0 and x < 1 become 0 < x < 1."""
    merged = list(conditions)
    for symbol in dict.fromkeys(
        arg for condition in conditions for arg in condition.args if arg.head == "sym"
    ):
        ends = [[(c, link) for c in merged if (link := _bounds(c, symbol, side))] for side in (1, 0)]
        if all(ends):
            (below, from_below), (above, from_above) = ends[0][0], ends[1][0]
            merged[merged.index(below)] = call("and", from_below, from_above)
            merged.remove(above)
    return merged


def print_conditions(printer: ExpressionPrinter, conditions: Sequence[Expr]) -> list[Run]:
    """One run for each condition. Symbols with the same bound share it, as in P, N > 0."""
    groups: dict[object, list[Expr]] = {}
    for condition in _with_ranges(conditions):
        shares = condition.head in (*RELATIONS, "integer") and condition.args[0].head == "sym"
        shares = shares and not any(bound.free for bound in condition.args[1:])
        shares = shares or (condition.head == "~" and condition.args[1].head != "Copies")
        groups.setdefault((condition.head, condition.args[1:]) if shares else condition, []).append(condition)
    runs = []
    for *others, last in groups.values():
        names = (piece for other in others for piece in (*printer.value(other.args[0]), ", ", Break(6)))
        runs.append([*names, *_subordinate(print_tree(printer, last))])
    return runs
