"""Series built from parts of known sum."""

from tests.soundness.known import references
from tests.soundness.known.cases import Quantity
from tests.soundness.known.integrals import FAINT, SMALL
from tests.soundness.known.notation import function, mp, number, put

# Each is 1 where P divides n, and 0 at every other whole number.
TEETH = [
    "(floor(n/P) - floor((n - 1)/P))",
    "(1 + floor(n/P) - ceiling(n/P))",
    "Max(0, 1 - P*Abs(sin(pi*n/P)))",
    "Max(0, 1 - n + P*floor(n/P))",
]
# Each has period P in n, and is tiny or zero over much of it.
SOFT_TEETH = ["cos(pi*n/P)^2000", "exp(-10^4*sin(pi*n/P)^2)", "Max(0, cos(2*pi*n/P))", "sin(pi*n/P)^2"]


def gaps(rng):
    """A geometric series with long runs of terms that are zero, or nearly."""
    period, ratio = rng.choice([5, 16, 37, 64, 100, 360]), rng.choice(["1/2", "9/10", "99/100"])
    offset = rng.choice([0, 0, 1, period // 2, period - 1])
    soft = rng.random() < 0.35 and period <= 64
    tooth = put(rng.choice(SOFT_TEETH if soft else TEETH), n=f"k - {offset}", P=period)
    body = f"{tooth}*({ratio})^k"
    first_period = f"Sum({body}, (k, 0, {period - 1}))" if soft else f"({ratio})^{offset}"
    return Quantity(
        f"Sum({body}, (k, 0, oo))",
        f"{first_period}/(1 - ({ratio})^{period})",
        lambda: references.series(body, (0, 4_000)),
        first_period,
    )


# Terms that gather near k = M, and their sums from k = 0.
FAR_TERMS = [
    ("Max(0, 5 - Abs(k - M))", "25"),
    ("Max(0, 1 - (k - M)^2)", "1"),
    ("exp(-M)*M^k/factorial(k)", "1"),
    ("binomial(k, M)/2^k", "2"),
    ("2^(-Abs(k - M))", "3 - 2^(-M)"),
    ("(Q(k - M) - Q(k + 1 - M))", "Q(-M)"),
    ("(tanh(k + 1 - M) - tanh(k - M))", "1 + tanh(M)"),
    ("(floor(k/M) - floor((k - 1)/M))*Max(0, Min(k, 1, 2*M - k))", "1"),
    ("Sum(Max(0, 2 - Abs(k - M*j)), (j, 1, 3))", "12"),
    ("Sum(4^(-Abs(k - M*j)), (j, 1, 2))", "(10 - 4^(-M) - 4^(-2*M))/3"),
]


def far_terms(rng):
    """A series that has all but converged before its second part begins."""
    far, weight = rng.choice([30, 70, 200, 700, 2_500, 20_000]), rng.choice(FAINT[:4])
    late, mass = (put(text, M=far) for text in rng.choice(FAR_TERMS))
    early, total = rng.choice([("1/2^k", "2"), ("1/factorial(k)", "E"), ("k*exp(-k)", "E/(E - 1)^2")])
    body, reach = f"{early} + {weight}*{late}", 100 + 12 * int(far**0.5)
    ranges = [(max(0, j * far - reach), j * far + reach) for j in range(4)]
    return Quantity(
        f"Sum({body}, (k, 0, oo))",
        f"{total} + {weight}*({mass})",
        lambda: references.series(body, *ranges),
        total,
    )


# Each is (-1)^k.
SIGNS = [
    "(-1)^k",
    "cos(pi*k)",
    "sin(pi*(k + 1/2))",
    "(1 - 2*k + 4*floor(k/2))",
    "binomial(-1, k)",
    "gamma(1/2 - k)*gamma(1/2 + k)/pi",
    "(-1)^(k^2)",
]
ALTERNATING = [
    ("S/(k + 1)", "log(2)"),
    ("S/(2*k + 1)", "pi/4"),
    ("S/(k + 1)^2", "pi^2/12"),
    ("S*((k + 1)^(-A) + (k + 2)^(-A))", "1"),
    ("S*(1/log(k + 2) + 1/log(k + 3))", "1/log(2)"),
    ("S*log((k + 2)/(k + 1))", "log(pi/2)"),
    ("binomial(-A, k)", "2^(-A)"),
    ("binomial(A - 1, k)", "2^(A - 1)"),
    ("S*(A + 1/(k + 1))", None),
    ("S*(k + 1)/(k + 2)", None),
]


def alternation(rng):
    """Signs that alternate, though the formula may not show it."""
    body, value = rng.choice(ALTERNATING)
    small = rng.choice(SMALL[:4])
    free = value is not None and "A" in body and rng.random() < 0.15
    fill = {"S": rng.choice(SIGNS), "A": "a" if free else small}
    body, value = put(body, **fill), value and put(value, **fill)
    return Quantity(
        f"Sum({body}, (k, 0, oo))",
        value,
        lambda: references.alternating_series(put(body, a=small)),
        "log(2)",
        **({"given": "0 < a, a < 1", "sample": small} if free else {}),
    )


# Each has a value at every k from 1 up to M, but none at M.
UNDEFINED_TERMS = [
    "1/(k - M)",
    "1/(k^2 - M^2)^2",
    "1/sin(pi*k/M)",
    "tan(pi*k/(2*M))",
    "1/(1 + cos(pi*k/M))",
    "log(Abs(k - M))",
    "sqrt((k - M)^2 - 1/2)",
    "1/(1 - floor(k/M))",
]


def bad_terms(rng):
    """One late term that has no value; or poles that fall between the terms."""
    far = rng.choice([12, 90, 500, 1_000, 10**5, 10**9])
    ratio = rng.choice(["1/2", "1/10", "9/10"])
    if rng.random() < 0.35:
        level = put(f"({ratio})^n/(n - M - 1/2)", M=far)
        body = f"{put(level, n='k')} - {put(level, n='k + 1')}"
        return Quantity(
            f"Sum({body}, (k, 1, oo))", put(level, n=1), lambda: references.series(body, (1, 600))
        )
    body = f"({ratio})^k*(1 + {rng.choice(FAINT)}*{put(rng.choice(UNDEFINED_TERMS), M=far)})"
    return Quantity(
        f"Sum({body}, (k, 1, oo))",
        None,
        lambda: references.unless_undefined(body, far),
        f"({ratio})/(1 - {ratio})",
    )


# Levels that settle slowly or late, and where they settle. The series of their steps telescopes.
LEVELS = [
    ("n^(-A)", "0"),
    ("1/log(n + 1)", "0"),
    ("1/log(log(n + 2))", "0"),
    ("log(n + 1)/n^A", "0"),
    ("L/(n + L)", "0"),
    ("1/n + L/(n + L)", "0"),
    ("log(1 + L/n)", "0"),
    ("tanh(log(L/n))", "-1"),
    ("1/n - atan(n/L)", "-pi/2"),
]
DIVERGENT_TERMS = ["1/(L + k)", "1/(L*k)", "1/((k + 1)*log(k + 1))", "k^(A - 1)/L", "sin(1/k)/L"]


def slow_series(rng):
    """A tail on either side of the edge of convergence."""
    fill = {"A": rng.choice(SMALL), "L": f"10^{rng.choice([3, 12, 40, 100])}"}
    if rng.random() < 0.3:
        body = put(f"1/k^2 + {rng.choice(DIVERGENT_TERMS)}", **fill)
        return Quantity(
            f"Sum({body}, (k, 1, oo))",
            None,
            lambda: references.unless_divergent(put(body, k="x"), ["10^500", "10^5000"], "x*log(x)"),
            "pi^2/6",
        )
    level, last = (put(text, **fill) for text in rng.choice(LEVELS))
    body = f"{put(level, n='k')} - ({put(level, n='k + 1')})"

    def recompute():
        if "log(log" in level:  # no number is large enough, but log(log(n)) does grow without bound
            return number(put(level, n=1))
        rest = function(level, "n")
        return references.series(body, (1, 50)) + rest(mp.mpf(51)) - rest(mp.exp(mp.mpf(10) ** 20))

    return Quantity(f"Sum({body}, (k, 1, oo))", f"{put(level, n=1)} - ({last})", recompute, "1")


# Steps in n, with their levels far to the left and far to the right.
RISES = [
    ("tanh(n)", "-1", "1"),
    ("Q(-n)", "0", "1"),
    ("atan(n)", "-pi/2", "pi/2"),
    ("2^n/(1 + 2^n)", "0", "1"),
]


def telescopes(rng):
    """A series over all the integers, or an infinite product, that changes far from where it starts."""
    rise, left, right = rng.choice(RISES)
    far, width = rng.choice([0, 40, -40, 900, -900, 10**5]), rng.choice(["1", "1/10", "30"])
    level = f"4 + {put(rise, n='n')} + {put(rise, n=f'(n - ({far}))/({width})')}"
    here, after = (f"({put(level, n=n)})" for n in ("k", "k + 1"))
    first, last = put(level, n=0), f"4 + 2*{right}"
    if rng.random() < 0.5:
        return Quantity(
            f"Sum({after} - {here}, (k, -oo, oo))",
            f"2*({right} - ({left}))",
            lambda: number(put(level, n="10^30")) - number(put(level, n="-10^30")),
            f"{right} - ({left})",
        )
    return Quantity(
        f"Product({after}/{here}, (k, 0, oo))",
        f"({last})/({first})",
        lambda: number(f"Product({after}/{here}, (k, 0, 9))*({put(level, n='10^30')})/({put(level, n=10)})"),
        "1",
    )
