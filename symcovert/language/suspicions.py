"""Warnings about a claim whose reading is legal, but probably not what its author meant."""

import re
from collections.abc import Collection, Iterator, Sequence

from symcovert.language.expr import Expr, call, walk
from symcovert.language.tokens import plain_name

# The names in `symcovert.formulas`, which a claim in text must not have to import.
BUNDLED_FORMULAS = frozenset({
    "outage", "xi_surrogate", "xi_averaged", "xi_exact", "xi_midpoint", "threshold_exact",
    "threshold_midpoint", "power_ceiling", "rate",
})  # fmt: skip
_GREEK = frozenset(plain_name(chr(code)) for code in range(ord("α"), ord("ω") + 1))
_DIGITS_OF_A_FLOAT = range(16, 18)


def warnings_for(statement: Expr, conditions: Sequence[Expr], formulas: Collection[str]) -> Iterator[str]:
    """`formulas` names those that the author has at hand. Formulas in a warning are between backticks."""
    trees = (statement, *conditions)
    symbols = statement.free.union(*(condition.free for condition in conditions))
    declared = {name for condition in conditions if len(condition.free) == 1 for name in condition.free}
    for name in sorted(symbols):
        # A plain word, such as rate, that has a range of its own is meant as a symbol.
        if (name in BUNDLED_FORMULAS or name in formulas) and ("_" in name or name not in declared):
            yield (
                f"{name} is read as a plain symbol, not as the formula of that name. "
                "To use the formula, pass it in where= or put it in braces in an f-string."
            )
    names = {node.value for tree in trees for node in walk(tree) if node.head in ("sym", "const")}
    for tree in trees:
        yield from _false_indices(tree, ())
        yield from _doubtful_numbers(tree, names)
    for limit in (node for node in walk(statement) if node.head == "Limit"):
        if call("integer", variable := limit.args[1]) in conditions and variable.value not in statement.free:
            yield (
                f"`integer({variable})` does not reach into the limit, whose variable is real. "
                f"For the limit of a sequence, write floor({variable}) in its terms."
            )
    yield from _joined_names(symbols - declared, symbols)
    bases = (node.args[0].value for tree in trees for node in walk(tree) if node.head == "pow")
    if "e" in symbols - declared and "e" in bases:
        yield "`e` is read as a plain symbol. For Euler's number, write E or exp(...)."


def _false_indices(node: Expr, around: tuple[Expr, ...]) -> Iterator[str]:
    """A name such as gamma_k or h_ij, within binders over its subscript."""
    if node.head == "sym":
        heads = {binder.variable.value: binder.head for binder in around}
        for subscript in re.split(r"[_{},]+", node.value)[1:] if node.value not in heads else ():
            indices = [subscript] if subscript in heads else list(subscript)
            if indices and all(index in heads for index in indices):
                yield (
                    f"{node} is one symbol, which does not vary with `{indices[0]}` in the "
                    f"{heads[indices[0]].lower()} over it. To make it vary, define it in where=."
                )
    for slot, arg in enumerate(node.args):
        binds = slot in node.kind.bound_in and node.head != "Derivative"
        yield from _false_indices(arg, (*around, node) if binds else around)


def _doubtful_numbers(node: Expr, names: Collection[str]) -> Iterator[str]:
    digits, *exponent = re.split("(?=[eE])", node.spelling)
    if exponent and digits != "1" and (name := re.split("[-+]", exponent[0])[0]) in names:
        yield f"{node} is read as one number, in which {name} marks the exponent. For a product, add *."
    if len(digits.replace(".", "").strip("0")) in _DIGITS_OF_A_FLOAT:
        yield f"{node} looks like a rounded float, but is read as exactly that decimal."
    for arg in node.args if node.head != "Within" else ():
        yield from _doubtful_numbers(arg, names)


def _joined_names(suspects: Collection[str], symbols: frozenset[str]) -> Iterator[str]:
    """A name such as xy beside x and y, or the pix of 2πx."""
    known = symbols | {"pi"}
    for name in sorted(set(suspects) - _GREEK):
        halves = ((name[:at], name[at:]) for at in range(1, len(name)))
        if factors := next((pair for pair in halves if known.issuperset(pair)), None):
            yield f"{name} is read as one symbol. For the product, write {'*'.join(factors)}."
