"""Hypothesis strategies made from conditions."""

import random
from collections.abc import Iterable
from typing import Any

from hypothesis import assume
from hypothesis import strategies as st

from symcovert.codegen.points import FloatPoint, PointSpace
from symcovert.language.errors import InputError
from symcovert.language.reading import read_to_compute, read_value
from symcovert.language.tokens import plain_name

DECADES = 6


def points(
    given: Any = (), *, symbols: str | Iterable[Any] = (), decades: int = DECADES
) -> st.SearchStrategy[FloatPoint]:
    """Dicts from names to numbers that meet the conditions, or the domain of a Formula.

    Values are floats, or ints under `integer(n)`. They are log-uniform in their distance from 0 or from a
    bound, over `decades` either side of 1, and closed bounds themselves turn up. `symbols` adds names that
    no condition mentions.
    """
    if not isinstance(decades, int) or not 1 <= decades <= 150:
        raise InputError(f"decades must be a whole number from 1 to 150, not {decades!r}")
    listed = symbols.replace(",", " ").split() if isinstance(symbols, str) else symbols
    names = [plain_name(str(name)) for name in listed]
    if hasattr(given, "arguments"):
        names, given = [*given.arguments, *names], read_value(given).conditions
    conditions = read_to_compute(0, given).conditions
    space, choose = PointSpace(conditions, names, decades), random.Random(0).randint
    if all(space.draw(choose) is None for _ in range(300)):
        raise InputError(f"found no point that meets {', '.join(map(str, conditions))}")
    return _points(space)


@st.composite
def _points(draw: st.DrawFn, space: PointSpace) -> FloatPoint:
    # Whole numbers, since Hypothesis draws floats far from uniformly.
    attempts = (space.draw(lambda low, high: draw(st.integers(low, high))) for _ in range(5))
    point = next((point for point in attempts if point is not None), None)
    assume(point is not None)
    return point or {}
