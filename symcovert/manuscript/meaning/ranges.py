"""Completes the conditions of a step: symbols are positive unless the text says otherwise."""

from symcovert.language.expr import INFINITY, ZERO, Expr, call, sym, walk
from symcovert.language.statements import MIRRORED
from symcovert.manuscript.maths.notation import bind
from symcovert.manuscript.meaning.conditions import lifts_default, subject_of
from symcovert.manuscript.meaning.signs import conditions_to_be_defined, is_evident


def completed(
    statement: Expr, names: set[str], stated: list[tuple[Expr, bool]]
) -> tuple[list[Expr], set[str], list[Expr]]:
    """All the conditions; the symbols whose range is a guess; and the conditions that nobody stated."""
    lifted = {subject_of(condition) for condition, _ in stated if lifts_default(condition)}
    signs = [call(">", sym(name), ZERO) for name in sorted(names - lifted)]
    conditions = [_subject_first(c) for c, _ in stated if -INFINITY not in c.args]
    positive = (names - lifted) | {subject_of(c) for c in conditions if _says_positive(c)}
    conditions = [
        c for c in conditions if not is_evident(c, positive) or (lifts_default(c) and subject_of(c) in lifted)
    ]
    needed = [
        c for c in map(_subject_first, conditions_to_be_defined(statement, positive)) if c not in conditions
    ]
    near = {
        name
        for condition, is_near in stated
        if is_near and condition.head != "integer"
        for name in condition.free
    }
    guessed = {name for name in names - near if not _is_variance(name, statement)}
    return (
        list(dict.fromkeys([*signs, *conditions, *needed])),
        guessed,
        list(dict.fromkeys([*signs, *needed])),
    )


def _subject_first(condition: Expr) -> Expr:
    """One spelling for a < b and b > a, so that neither is listed twice."""
    if condition.head not in MIRRORED:
        return condition
    left, right = condition.args
    turn = not left.free or (bool(right.free) and condition.head[0] == ">")
    return call(MIRRORED[condition.head], right, left) if turn else condition


def _says_positive(condition: Expr) -> bool:
    if condition.head not in ("<", "<=", ">", ">="):
        return False
    small, large = condition.args if condition.head[0] == "<" else reversed(condition.args)
    return large.head == "sym" and small.head == "num" and (small.value > 0 or len(condition.head) == 1)


def _is_variance(name: str, tree: Expr) -> bool:
    """Whether it is a sigma that appears only in even powers."""
    if not name.startswith(("sigma", "abs_")):
        return False
    return call("sqrt", sym("#")) not in walk(bind(tree, {sym(name) ** 2: sym("#")}))


def _variance_name(name: str) -> str:
    stem, underscore, mark = name.rpartition("_")
    return f"{stem}2_{mark}" if underscore and mark in ("minus", "plus", "star") else f"{name}2"


def variances_in(trees: list[Expr], conditions: list[Expr]) -> dict[Expr, Expr]:
    """One symbol, such as sigma_w2, for each sigma_w^2 that its author thinks of as one quantity."""
    found = {}
    names = frozenset().union(*(tree.free for tree in trees))
    for name in sorted(names):
        others = [condition for condition in conditions if condition != call(">", sym(name), ZERO)]
        is_free = len(others) < len(conditions) and _variance_name(name) not in names
        if is_free and all(_is_variance(name, tree) for tree in (*trees, *others)):
            found[sym(name) ** 2] = sym(_variance_name(name))
    return found


def with_variances(tree: Expr, variances: dict[Expr, Expr]) -> Expr:
    if tree.head == ">" and tree.args[1] == ZERO and tree.args[0] ** 2 in variances:
        return call(">", variances[tree.args[0] ** 2], ZERO)
    return bind(tree, variances)
