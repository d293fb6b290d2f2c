"""The judge's numbers and functions: mpmath's, with a domain for each."""

from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()

LARGEST = 10**5  # of an exponent


class NoValue(Exception):
    pass


class Unsure(Exception):
    pass


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x


def side_of(x, edge=0):
    """The sign of x - edge. A rounded number is not trusted near the edge."""
    gap = x - edge if isinstance(x, Fraction) and not isinstance(edge, mp.mpf) else real(x) - real(edge)
    if not isinstance(gap, Fraction) and abs(gap) <= mp.eps * 2**24 * abs(real(edge)) + (0 if gap else 1):
        raise Unsure
    return (gap > 0) - (gap < 0)


def is_whole(x):
    if isinstance(x, Fraction):
        return x.denominator == 1
    if abs(x - mp.nint(x)) < mp.sqrt(mp.eps) * (1 + abs(x)):
        raise Unsure
    return False


def need(holds, otherwise=NoValue):
    if not holds:
        raise otherwise
    return True


def off_poles(x):
    return need(not (x < 0.5 and is_whole(x)))


def within(x, low, high, closed=False):
    return need(side_of(x, low) >= (not closed) and side_of(x, high) <= -(not closed))


def inverse_erfc(y):
    with mp.extraprec(max(0, -mp.mag(min(y, 2 - y))) + 20):
        return mp.erfinv(1 - y)


def marcum(m, a, b):
    need(max(a, b) < 30, Unsure)
    terms = range(int(a * max(a, b) + mp.dps + 10))
    weights = (mp.exp(-a * a / 2) * (a * a / 2) ** k / mp.factorial(k) for k in terms)
    return mp.fsum(
        w * mp.gammainc(m + k, b * b / 2, regularized=True) for k, w in zip(terms, weights, strict=True)
    )


def bessel_domain(n, x):
    return need(side_of(x) > 0 or is_whole(n) or (side_of(x) == 0 and side_of(n) > 0))


PLAIN = ("exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "asinh", "erf", "erfc")
# Each is its value, and a test that raises outside its domain.
FUNCTIONS = {
    **{name: (getattr(mp, name), None) for name in PLAIN},
    "log": (mp.log, lambda x: need(side_of(x) > 0)),
    "logb": (mp.log, lambda x, b: need(side_of(x) > 0 and side_of(b) > 0 and side_of(b, 1))),
    "sqrt": (mp.sqrt, lambda x: need(side_of(x) >= 0)),
    "tan": (mp.tan, lambda x: need(abs(mp.cos(real(x))) > mp.sqrt(mp.eps), Unsure)),
    "asin": (mp.asin, lambda x: within(x, -1, 1, closed=True)),
    "acos": (mp.acos, lambda x: within(x, -1, 1, closed=True)),
    "acosh": (mp.acosh, lambda x: need(side_of(x, 1) >= 0)),
    "atanh": (mp.atanh, lambda x: within(x, -1, 1)),
    "Q": (lambda x: mp.ncdf(-x), None),
    "erfcx": (lambda x: mp.exp(x * x) * mp.erfc(x), None),
    "Qinv": (
        lambda p: mp.sqrt(2) * inverse_erfc(2 * p),
        lambda p: within(p, 0, 1) and need(p > 1e-200, Unsure),
    ),
    "erfinv": (mp.erfinv, lambda x: within(x, -1, 1)),
    "erfcinv": (inverse_erfc, lambda y: within(y, 0, 2) and need(y > 1e-200, Unsure)),
    "gamma": (mp.gamma, off_poles),
    "digamma": (mp.digamma, off_poles),
    "factorial": (mp.factorial, lambda x: off_poles(x + 1)),
    "polygamma": (
        lambda n, x: mp.psi(int(n), x),
        lambda n, x: need(is_whole(n) and 0 <= n < 50 and x > 0, Unsure),
    ),
    "binomial": (mp.binomial, lambda n, k: need(n > -1 or (is_whole(k) and k >= 0), Unsure)),
    "lowergamma": (
        lambda s, x: mp.gammainc(s, 0, x),
        lambda s, x: need(side_of(s) > 0 and side_of(x) >= 0, Unsure),
    ),
    "uppergamma": (mp.gammainc, lambda s, x: need(side_of(x) >= 0, Unsure) and need(x > 0 or side_of(s) > 0)),
    "expint": (
        lambda n, x: mp.expint(n, x) if x else 1 / (n - 1),
        lambda n, x: need(side_of(x) >= 0, Unsure) and need(x > 0 or side_of(n, 1) > 0),
    ),
    "Ei": (mp.ei, lambda x: need(side_of(x))),
    "Si": (mp.si, None),
    "Ci": (mp.ci, lambda x: need(side_of(x) > 0)),
    "besselj": (mp.besselj, bessel_domain),
    "bessely": (mp.bessely, lambda n, x: need(side_of(x) or n >= 0, Unsure) and need(side_of(x) > 0)),
    "besseli": (lambda n, x: mp.besseli(abs(n) if mp.isint(n) else n, x), bessel_domain),
    "besselk": (mp.besselk, lambda n, x: need(side_of(x) > 0)),
    "marcumq": (marcum, lambda m, a, b: need(m > 0 and a >= 0 and b >= 0, Unsure)),
    "LambertW": (mp.lambertw, lambda x: need(side_of(x, -1 / mp.e) > 0)),
    "LambertWm1": (lambda x: mp.lambertw(x, -1), lambda x: within(x, -1 / mp.e, 0)),
}


def power(base, exponent):
    need(abs(exponent) < LARGEST, Unsure)
    if isinstance(exponent, Fraction) and exponent.denominator == 1:
        need(exponent >= 0 or side_of(base))
        return (base if abs(exponent) < 200 or base in (0, 1, -1) else real(base)) ** int(exponent)
    if side_of(base) == 0:
        return need(side_of(exponent) > 0) * Fraction(0)
    need(base > 0 or is_whole(exponent))
    return real(base) ** real(exponent)


def alike(*values):
    return values if all(isinstance(value, Fraction) for value in values) else [real(v) for v in values]


def function(head, args):
    need(all(abs(arg) < 300 for arg in args[:-1]), Unsure)
    if head.startswith("hyp"):
        p = int(head[3])
        need(all(b > 0 for b in args[p:-1]) and -50 < args[-1] < (1 if p > int(head[5]) else 50), Unsure)
        args = [real(arg) for arg in args]
        return mp.hyper(args[:p], args[p:-1], args[-1])
    compute, check = FUNCTIONS[head]
    need(
        abs(args[-1]) < (1e4 if len(args) > 1 or head.endswith("gamma") else 1e150)
        or head in ("log", "logb", "sqrt", "atan"),
        Unsure,
    )
    if check:
        check(*args)
    result = compute(*map(real, args))
    at_a_zero = head in ("sin", "cos", "tan") and abs(result) < 2**24 * mp.eps * abs(real(args[0]))
    return mp.zero if at_a_zero else result
