"""What stands between two factors, so that they read as a product and as nothing else."""

import re

from symcovert.language.expr import Expr
from symcovert.language.functions import FUNCTIONS

_DOT, _THIN = r" \cdot ", r"\,"
# Before a bracket, these letters would be read as functions.
_FUNCTION_LIKE = re.compile(r"[QEIJKWFBf]|\\(gamma|Gamma|psi|phi|Phi|mathrm|text)")
_WORD = re.compile(r"\\(mathrm|text)|\{")


def _holds_a_sum(factor: Expr) -> bool:
    return factor.head == "add" or (factor.head in ("pow", "factorial") and factor.args[0].head == "add")


def gap(left: Expr, before: str, right: Expr, after: str) -> str:
    """`before` and `after` are the LaTeX of the factors `left` and `right`."""
    if after[0].isdigit():
        return r" \times " if left.head == "num" and after.startswith("10^") else _DOT
    if before[-1].isdigit() and re.match(r"\\frac\{[0-9.]+\}\{[0-9.]+\}", after):
        return _DOT  # or it would be a mixed number
    if before in ("d", "1"):
        return _DOT  # or it would be a differential, or look like a slip
    named = left.head == "sym" or (left.head == "pow" and left.args[0].head == "sym")
    if named and not before.endswith(")") and re.match(r"(\\left|\\bigg?l)?\(", after):
        return "" if _holds_a_sum(right) and not _FUNCTION_LIKE.match(before) else _DOT
    if (
        _WORD.match(before)
        or (_WORD.match(after) and (left.head != "num" or after[0] == "{"))
        or before == r"\Delta"
    ):
        return _THIN
    if left.head in ("sqrt", "factorial"):
        return _THIN
    after_call = left.head in FUNCTIONS and left.head != "exp"
    return (
        _THIN if after_call and right.head in ("sym", "pow", "exp") and not after.startswith(r"\exp") else ""
    )
