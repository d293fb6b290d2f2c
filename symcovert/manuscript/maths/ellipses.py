"""Reads a sum with dots in it, such as 1 + q + ... + q^n, from the terms on either side of them."""

from collections.abc import Sequence

from symcovert.language.expr import ONE, Expr, call, fresh_name, num, sym
from symcovert.manuscript.maths.notation import open_node

Counts = set[tuple[Expr, Expr]]


def elided_sum(before: Sequence[Expr], last: Expr) -> Expr | None:
    """What stands for the last term of `before`, the dots and `last`. None unless they count by 1."""
    index = sym(fresh_name("k", last.free))
    counts: Counts = set()
    term = _pattern(before[-1], last, index, counts)
    if term is None or len(counts) != 1:
        return None
    [(first, end)] = counts
    earlier: Counts = set()
    is_counted = len(before) > 1 and _pattern(before[-2], last, index, earlier) == term
    if first.head != "num" or first.value % 1:
        return None
    if end.head == "num" and not is_counted and min(first.value, end.value) > 1:
        return None  # 92 + ... + 104 may be a list of data
    step = -1 if end.head == "num" and end.value < first.value else 1
    if is_counted and earlier != {(num(first.value - step), end)}:
        return None
    return call("Sum", term, index, *(first, end)[::step])


def _pattern(early: Expr, late: Expr, index: Expr, counts: Counts) -> Expr | None:
    """The two as one term in the index. `counts` gains the values that the index has in them."""
    if early == late:
        return early
    if early.head == "num":
        counts.add((early, late))
        return index
    if early.head == late.head == "sym":  # as x_1 and x_n are
        (family, _, first), (other, _, end) = early.value.rpartition("_"), late.value.rpartition("_")
        if not (family and family == other and first.isdigit() and len(first) < 4 and end.isalpha()):
            return None
        counts.add((num(int(first)), sym(end)))
        return open_node("apply", f"{family}_", [index])
    if late.head == "pow" and early == late.args[0]:
        early = early**ONE
    if (early.head, early.value, len(early.args)) != (late.head, late.value, len(late.args)):
        return None
    parts = [_pattern(*pair, index, counts) for pair in zip(early.args, late.args, strict=True)]
    return early.with_args(part for part in parts if part) if all(parts) else None
