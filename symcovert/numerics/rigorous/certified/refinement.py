"""Adds up the parts of an integral or a sum, always working on the one that is least well known."""

import heapq
import math
from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple

from flint import arb

from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import Number, OutOfReach, ball, magnitude

_SHARE_OF_WORK = 0.6  # the rest is left for what else the formula holds


class Part(NamedTuple):
    """`refine` takes the error that is small enough, and gives parts with the same total."""

    value: Number | None  # None if no bound is known
    refine: "Callable[[Number], list[Part]] | None" = None
    is_end: bool = False  # unbounded ends wait for the other unbounded parts, which may hold a pole


def add_up(evaluator: Evaluator, parts: Iterable[Part], bits: int) -> Number:
    """Aims for an error of 2^-bits of the parts' sizes. When work runs short, the ball is only wider."""
    reserve = evaluator.work * (1 - _SHARE_OF_WORK)
    waiting: list[tuple[float, int, int, Part]] = []
    order = count()
    total, mass = arb(0), arb(0)

    def take(new: Iterable[Part]) -> None:
        nonlocal total, mass
        for part in new:
            value = None if part.value is None or not ball(part.value).is_finite() else ball(part.value)
            if value is not None and (part.refine is None or value.is_exact()):
                total, mass = total + value, (mass + value.abs_lower()).lower()
            elif part.refine is None:
                raise OutOfReach
            elif value is None:  # depth first, to reach a pole soon; but the ends take turns
                turn = next(order)
                heapq.heappush(waiting, (-math.inf, part.is_end, turn if part.is_end else -turn, part))
            else:
                heapq.heappush(waiting, (-magnitude(value.rad()), 0, next(order), part))

    take(parts)
    while waiting and evaluator.work > reserve:
        error, *_, worst = waiting[0]
        tolerance = mass * arb(2) ** -bits
        if -error + math.log2(len(waiting)) < magnitude(tolerance):
            break
        heapq.heappop(waiting)
        assert worst.refine
        take(worst.refine(tolerance))
    if waiting and waiting[0][0] == -math.inf:
        raise OutOfReach
    return sum((ball(math.nan if part.value is None else part.value) for *_, part in waiting), total)
