"""What a quantity does far out: whether it fails to decay, and where a sequence is heading.

A ladder is a run of coordinates u, each twice the last, where u is the logarithm of the distance to an
end. Arb's exponents are unbounded, so it can reach x = exp(2^60), past any turn that the constants of a
formula can cause. It is short where cancellation or overflow stops it sooner.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from flint import arb

from symcovert.numerics.estimates import Rough
from symcovert.numerics.estimates.landmarks import Scale
from symcovert.numerics.rigorous.values import Undecided, Undefined, accuracy, precision, sign, widen

_MAX_FINENESS = 200


def lasting_sign(height: Callable[[Rough, int], Rough], scale: Scale, weighted: bool) -> int:
    """The sign of `height(u, bits)` if it seems not to decay as u grows, and otherwise 0.

    If `weighted`, it is enough that u*height does not decay, so that its integral over u diverges.
    """
    if scale.fineness > _MAX_FINENESS:
        return 0
    bits = int(scale.fineness) + 64
    rungs: list[tuple[Rough, Rough]] = []
    with precision(2 * bits + 64):
        u = arb(8 + scale.fineness / 2)
        while complete := u < arb(2) ** (bits - 24):
            try:
                value = height(u, bits + 8)
            except (Undecided, Undefined):
                break
            if accuracy(value) < bits or not sign(value):
                if rungs and not value.abs_upper() > abs(rungs[-1][1]):
                    return 0
                break
            rungs.append((u, value))
            u *= 2 if u < 2**24 else 16
        complete = not complete
        last = rungs[-4:]
        if len(last) < 3 or len({sign(value) for _, value in last}) > 1:
            return 0
        slack = arb(2) ** (16 - bits)
        logs = [(u, (abs(value) * (u if complete and weighted else 1)).log()) for u, value in last[-3:]]
        rises = [after[1] - before[1] for before, after in pairwise(logs)]
        if not all(rise > -slack for rise in rises):
            return 0
        # On a short ladder the growth must not be slowing, as that of x^-q*log(x) does before it turns.
        steady = rises[1] > 2 * rises[0] - slack or (rises[1] > 1.9 * rises[0] and rises[1] > logs[1][0] / 16)
        if complete:  # even here a power of log(u) can outgrow a small power of u
            steady = rises[1] > 0.9999 * rises[0] - slack or rises[1] < rises[0] / 8
        return (sign(last[-1][1]) or 0) if steady else 0


def is_closing(values: Sequence[Rough]) -> bool:
    """Whether the last steps of a sequence shrink by a steady ratio."""
    steps = [after - before for before, after in pairwise(values[-5:])]
    if len(steps) < 3 or not all(map(sign, steps)):
        return False
    ratios = [after / before for before, after in pairwise(steps)]

    # The ratio of a sequence that closes in like 1/n creeps towards 1, and extrapolation then misleads.
    creep = abs(ratios[-1] - ratios[-2]) / (1 - ratios[-1]) ** 2
    return all(0 < ratio < 0.95 for ratio in ratios) and bool(creep < 0.03)


def extrapolate(values: Sequence[Rough]) -> Rough:
    """The limit of a sequence whose error is a sum of geometric ones, by Wynn's epsilon algorithm."""
    noise = max(value.rad() for value in values)
    column, previous = [value.mid() for value in values], [arb(0)] * len(values)
    best = widen(values[-1], 32 * abs(column[-1] - column[-2]))
    for depth in range(1, len(values) - 1):
        gaps = [(after - before).mid() for before, after in pairwise(column)]
        if not all(map(sign, gaps)):
            break
        column, previous = (
            [(past + 1 / gap).mid() for past, gap in zip(previous[1:], gaps, strict=False)],
            column,
        )
        if depth % 2 == 0:
            candidate = widen(column[-1], 8 * abs(column[-1] - column[-2]) + noise * 4**depth)
            best = min(best, candidate, key=arb.rad)
    return best
