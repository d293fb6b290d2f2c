"""mpmath's second opinion on a generated quantity, given what only its generator knows: where to look.

The fuzzer never uses these. They let the tests catch a slip in a generator's closed form. Each gives None
where it finds that there is no value.
"""

from functools import cache
from itertools import pairwise

from tests.soundness.known.notation import function, mp, number, put, terms

DIGITS = 30


def around(centre, width, reach=128):
    """Break points that close in on a peak."""
    steps = [0, *(sign * 2**k for k in range(reach.bit_length()) for sign in (-1, 1))]
    return [f"{centre} + ({step})*({width})" for step in steps]


@cache
def gauss_rule():
    with mp.workdps(DIGITS):
        return list(zip(*mp.gauss_quadrature(20, "legendre"), strict=True))


def integral(body, breaks, x_of_u="u", slope="1"):
    """Between the first and last break points, which are values of u. The body is tame between any two."""
    f, place, stretch = function(body, "x"), function(x_of_u, "u"), function(slope, "u")
    total = 0
    for low, high in pairwise(sorted(set(map(number, breaks)))):
        for node, weight in gauss_rule():
            u = (low + high + node * (high - low)) / 2
            total += f(place(u)) * stretch(u) * weight * (high - low) / 2
    return total


def from_zero(body, power, top="128"):
    """The integral up to `top` of a body that goes like x^(power - 1) near 0."""
    steps = [*range(5, 130, 4), *(2**k for k in range(8, 36))]
    breaks = [*(f"{k}/2" for k in range(10)), *(u for u in steps if u < 400 / number(power))]
    return integral(body, breaks, f"{top}*exp(-u)", f"{top}*exp(-u)")


def wave_integral(body, zeros):
    """From 0 to infinity. `zeros` gives the end of the n-th half wave."""
    f, zero = function(body, "x"), function(zeros, "n")
    with mp.workdps(15):
        tail = mp.quadosc(f, [zero(1), mp.inf], zeros=lambda n: zero(n + 1))
    return from_zero(body, "1", put(zeros, n=1)) + tail


def series(body, *ranges):
    """The sum over the ranges that hold all but a negligible part of it."""
    indices = sorted({k for first, last in ranges for k in range(first, last + 1)})
    f = function(body, "k")
    with mp.workdps(DIGITS):
        return mp.fsum(f(mp.mpf(k)) for k in indices)


def alternating_series(body):
    """From k = 0, by averaging neighbouring partial sums again and again."""
    f = function(body, "k")
    if abs(f(mp.mpf(10) ** 60)) > abs(f(mp.mpf(10) ** 6)) * 0.99:
        return None
    values = list(terms(f, 0, 120))
    partial = [mp.fsum(values[:count]) for count in range(60, 121)]
    return mp.fsum(mp.binomial(60, k) * total for k, total in enumerate(partial)) / 2**60


def height_at(f, x):
    """None where the function has no real value."""
    try:
        height = f(x)
    except (ZeroDivisionError, ValueError):
        return None
    return height if mp.isfinite(height) and not mp.im(height) else None


def unless_divergent(body, places, weight):
    """None if `weight` times the body does not fall from one place to the next, or if it has no value.

    The weight is the reciprocal of a function whose integral or sum is known to diverge there.
    """
    f = function(f"({body})*({weight})", "x")
    near, nearer = (height_at(f, number(place)) for place in places)
    return None if near is None or nearer is None or abs(nearer) > abs(near) * 0.99 > 0 else nearer


def unless_undefined(body, index):
    """None if this term has no value. mpmath's pi is rounded, so at a pole the term may only be vast."""
    f = function(body, "k")
    term, before = height_at(f, mp.mpf(index)), f(mp.mpf(index - 1))
    return None if term is None or abs(term) > abs(before) * mp.mpf(10) ** 100 else term


def limit(body, places):
    """The height at two far places if it is the same at both, or infinity if it is large and growing."""
    f = function(body, "x")
    with mp.workdps(1_500):
        heights = [height_at(f, number(place)) for place in places]
    if None in heights:
        return None
    for sign in (1, -1):
        if 100 < sign * heights[0] < sign * heights[-1] / 1.1:
            return sign * mp.inf
    return heights[0] if max(heights) - min(heights) < mp.mpf(10) ** -45 * (1 + abs(heights[0])) else None
