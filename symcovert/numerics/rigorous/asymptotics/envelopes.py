"""Formulas that hold each function where it is not analytic, with explicit errors.

Wherever its conditions hold, the function is defined and equals the formula, each `theta` in which is some
number from 0 to 1. The first whose conditions hold for all t is used.
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple


class Envelope(NamedTuple):
    formula: str
    given: str = ""


# DLMF 5.11.1 and 5.11(ii): the error has the sign of the first term left out, and is smaller.
_STIRLING = "1/(12*x) - 1/(360*x^3) + 1/(1260*x^5) - 1/(1680*x^7) + theta/(1188*x^9)"
_FIRST_TERM = "(x/2)^n/gamma(n + 1)"


def _series(ratios: Iterable[str], last: str = "theta") -> str:
    """1 + r1 + r1*r2 + ..., with the last term times `last`."""
    return reduce(lambda rest, ratio: f"(1 + ({ratio})*{rest})", reversed(list(ratios)), last)


def _bessel_ratio(k: int) -> str:
    """Of the k-th term of DLMF 10.17.1 to the one before."""
    return f"(4*n^2 - {(2 * k - 1) ** 2})/({8 * k}*x)"


# In each, the error has the sign of the last term and is smaller: DLMF 7.12(i), 10.17(iii) and 10.40(ii).
_MILLS = _series(f"-{2 * k - 1}/x^2" for k in range(1, 13))
_EVEN, _ODD = (
    _series(f"-{_bessel_ratio(k)}*{_bessel_ratio(k + 1)}" for k in range(first, first + 6, 2))
    for first in (1, 2)
)
_HANKEL = f"{_EVEN}*cos(x - (2*n + 1)*pi/4) - {_bessel_ratio(1)}*{_ODD}*sin(x - (2*n + 1)*pi/4)"
_MACDONALD = _series(map(_bessel_ratio, range(1, 11)))
# By parts. In what is left, (1 + u/x)^(s - 12) lies between 1 and exp((s - 12)*u/x).
_GAMMA_TAIL = _series((f"(s - {k})/x" for k in range(1, 12)), "(1 + theta*(s - 12)/(x - s + 12))")

ENVELOPES: dict[str, list[Envelope]] = {
    "pow": [
        Envelope("exp(y*log(x))", "x > 0"),
        Envelope("0", "x == 0 and y > 0"),
        Envelope("cos(pi*y)*exp(y*log(-x))", "x < 0 and integer(y)"),
    ],
    "logb": [Envelope("log(x)/log(b)", "x > 0 and b > 0 and b != 1")],
    "tan": [Envelope("sin(x)/cos(x)", "cos(x) != 0")],
    "atan": [Envelope("pi/2 - atan(1/x)", "x > 2"), Envelope("-atan(-x)", "x < -2")],
    "asin": [Envelope("2*atan(x/(1 + sqrt(1 - x^2)))", "-1 <= x <= 1")],
    "acos": [Envelope("pi/2 - asin(x)", "-1 <= x <= 1")],
    "sinh": [Envelope("(exp(x) - exp(-x))/2")],
    "cosh": [Envelope("(exp(x) + exp(-x))/2")],
    "tanh": [Envelope("1 - 2/(exp(2*x) + 1)", "x > 1"), Envelope("-tanh(-x)", "x < -1")],
    "asinh": [Envelope("log(x + sqrt(x^2 + 1))", "x > 0"), Envelope("-asinh(-x)", "x < 0")],
    "acosh": [Envelope("log(x + sqrt(x^2 - 1))", "x >= 1")],
    "atanh": [Envelope("(log(1 + x) - log(1 - x))/2", "-1 < x < 1")],
    "Abs": [Envelope("x", "x >= 0"), Envelope("-x", "x <= 0")],
    "Min": [Envelope("x", "x <= y"), Envelope("y", "y <= x")],
    "Max": [Envelope("x", "x >= y"), Envelope("y", "y >= x")],
    "ceiling": [Envelope("-floor(-x)")],
    "LambertW": [Envelope("log(x) - log(log(x))*(1 - theta/2)", "x > 3")],
    "Q": [
        Envelope(f"exp(-x^2/2)/(sqrt(2*pi)*x)*{_MILLS}", "x > 6"),
        Envelope("exp(-x^2/2)/(sqrt(2*pi)*x)*(1 - theta/x^2)", "x > 2"),
        Envelope("1 - Q(-x)", "x < -2"),
    ],
    "erfc": [Envelope("2*Q(sqrt(2)*x)")],
    "erf": [Envelope("1 - erfc(x)")],
    "erfcx": [Envelope("exp(x^2)*erfc(x)")],
    "Qinv": [Envelope("theta*sqrt(-2*log(x))", "0 < x < 1/2"), Envelope("-Qinv(1 - x)", "1/2 < x < 1")],
    "erfcinv": [Envelope("Qinv(x/2)/sqrt(2)", "0 < x < 2")],
    "erfinv": [Envelope("erfcinv(1 - x)", "-1 < x < 1")],
    "gamma": [
        Envelope(f"sqrt(2*pi/x)*exp(x*log(x) - x)*exp({_STIRLING})", "x > 2"),
        Envelope("gamma(x + 1)/x", "-1 < x < 1 and x != 0"),
        Envelope("pi/(sin(pi*x)*gamma(1 - x))", "x < 0 and sin(pi*x) != 0"),
    ],
    "factorial": [Envelope("x*gamma(x)", "x > 2"), Envelope("gamma(x + 1)", "x > -1")],
    "binomial": [
        Envelope("factorial(n)/(factorial(k)*factorial(n - k))", "n > -1 and k > -1 and n - k > -1"),
        Envelope("0", "integer(n) and integer(k) and 0 <= n < k"),
        Envelope(
            "cos(pi*k)*gamma(k - n)/(gamma(-n)*factorial(k))",
            "integer(k) and k >= 0 and k > n and (n < 0 or not integer(n))",
        ),
    ],
    # DLMF 5.11.2 and 5.11(ii).
    "digamma": [
        Envelope("log(x) - 1/(2*x) - 1/(12*x^2) + 1/(120*x^4) - theta/(252*x^6)", "x > 2"),
        Envelope("digamma(x + 1) - 1/x", "-1 < x < 1 and x != 0"),
    ],
    # The sum of DLMF 5.15.1 and its derivatives, against its integral.
    "polygamma": [
        Envelope("digamma(x)", "n == 0 and x > 0"),
        Envelope("-cos(pi*n)*gamma(n)/x^n*(1 + theta*n/x)", "integer(n) and n >= 1 and x > 0"),
    ],
    # The series of DLMF 8.7.1, against a geometric one.
    "lowergamma": [
        Envelope("x^s*exp(-x)/s*(1 + x/(s + 1) + theta*x^2/((s + 1)*(s + 2 - x)))", "s > 0 and 0 <= x < s"),
        Envelope("gamma(s) - uppergamma(s, x)", "s > 0 and x > s"),
        Envelope("theta*gamma(s)", "s > 0 and x >= 0"),
    ],
    "uppergamma": [
        Envelope("gamma(s) - lowergamma(s, x)", "s > 0 and 0 <= x < s"),
        Envelope("-EulerGamma - log(x) + x - x^2/4 + theta*x^3/18", "s == 0 and 0 < x < 1"),
        Envelope("(uppergamma(s + 1, x) - x^s*exp(-x))/s", "s < 0 and 0 < x < 1"),
        Envelope(f"x^(s - 1)*exp(-x)*{_GAMMA_TAIL}", "x > 12 and x > 2*s and x > -2*s"),
        Envelope("x^(s - 1)*exp(-x)*(1 + (s - 1)/x*(1 + theta*(s - 2)/(x - s + 2)))", "x > 0 and x > s"),
        Envelope("theta*gamma(s)", "s > 0 and x >= 0"),
    ],
    "expint": [Envelope("x^(n - 1)*uppergamma(1 - n, x)", "x > 0")],
    "Ei": [
        Envelope("-uppergamma(0, -x)", "x < 0"),
        Envelope("EulerGamma + log(x) + x + x^2/4 + theta*x^3/12", "0 < x < 1"),
        Envelope("exp(x)/x*(1 + 3*theta/x)", "x > 2"),
    ],
    # The power series of DLMF 10.25.2, term by term against that of exp; and the integral of 10.32.2.
    "besseli": [
        Envelope(f"{_FIRST_TERM}*exp(theta*x^2/(4*(n + 1)))", "n > -1 and x > 0 and x^2 < 4*(n + 1)"),
        Envelope("exp(x)/sqrt(2*pi*x)*(1 + (2*theta - 1)*(n + 1)^2/x)", "n >= 0 and x > 2*(n + 1)^2"),
        Envelope("theta*exp(x)/sqrt(x)", "n > -1 and x > 1"),
        Envelope("besseli(-n, x)", "integer(n) and n < 0"),
        Envelope("cos(pi*n)*besseli(n, -x)", "integer(n) and x < 0"),
    ],
    # Poisson's integral, DLMF 10.9.4; Hankel's expansion; and Landau's bound, 0.7858/x^(1/3).
    "besselj": [
        Envelope(f"{_FIRST_TERM}*(1 - theta*x^2/(4*(n + 1)))", "n >= -1/2 and x > 0 and x^2 < 4*(n + 1)"),
        Envelope(f"sqrt(2/(pi*x))*({_HANKEL})", "0 <= n <= 6 and x > 8"),
        Envelope("(2*theta - 1)*x^(-1/3)", "n >= 0 and x > 0"),
        Envelope("cos(pi*n)*besselj(-n, x)", "integer(n) and n < 0"),
        Envelope("cos(pi*n)*besselj(n, -x)", "integer(n) and x < 0"),
    ],
    # DLMF 10.31.2, the integral of 10.32.10, and the error bound of 10.40.11.
    "besselk": [
        Envelope("besselk(-n, x)", "n < 0 and x > 0"),
        Envelope("-log(x/2) - EulerGamma + theta*x^2*(1 - log(x))/2", "n == 0 and 0 < x < 1"),
        Envelope("gamma(n)/2*(2/x)^n*(1 - theta*(x^n/gamma(n + 1) + x/4))", "n > 0 and 0 < x < 1"),
        Envelope(f"sqrt(pi/(2*x))*exp(-x)*{_MACDONALD}", "0 <= n <= 10 and x > 8"),
        Envelope("theta*gamma(n)/2*(2/x)^n", "x > 0 and n > x"),
        Envelope("sqrt(pi/(2*x))*exp(-x)*(1 + (2*theta - 1)*(n^2 + 1)/x*exp((n^2 + 1)/x))", "x > 1"),
    ],
    # Euler's integrals, DLMF 13.4.1 and 15.6.1, are means; and the power series, against that of exp.
    "hyp1f1": [
        Envelope("1 + theta*(exp(z) - 1)", "b0 > a0 > 0"),
        Envelope("(2*theta - 1)*exp(Max(1, Abs(a0)/b0)*z)", "b0 > 0 and z > 1"),
        Envelope("exp(z)*hyper([b0 - a0], [b0], -z)", "b0 > 0 and z < -1"),
    ],
    "hyp2f1": [
        Envelope("1 + theta*((1 - z)^-a0 - 1)", "b0 > a1 > 0 and z < 1"),
        Envelope("1 + theta*((1 - z)^-a1 - 1)", "b0 > a0 > 0 and z < 1"),
    ],
    # It is a Poisson mixture of gamma tails, and Chernoff's bound holds on either side.
    "marcumq": [
        Envelope("theta*exp(-(b - a)^2/2)*(b/a)^m", "m > 0 and a > 0 and b > a + 8 and b > 2*m"),
        Envelope("theta*2^m*exp(a^2/2 - b^2/4)", "m > 0 and a >= 0 and b > 2*a + 8 and b > 2*m"),
        Envelope("1 - theta*exp(-(a - b)^2/2)", "m > 0 and b >= 0 and a > b + 8"),
        Envelope("uppergamma(m, b^2/2)/gamma(m) + theta*a^2/2", "m > 0 and b >= 0 and 0 <= a < 1/4"),
        Envelope("1 - theta*(b^2/2)^m/gamma(m + 1)", "m > 0 and a >= 0 and 0 <= b < 1"),
        Envelope("theta", "m > 0 and a >= 0 and b >= 0"),
    ],
}
