"""Times `emit` over whole ranges: beside lambdify on formulas that cancel, and beside SciPy on its functions.

usage: python tests/benchmarks/emit_sweeps.py [PART OF A FORMULA]
Each line gives the ratio of the times, and the share of the points that were computed one at a time.
The formulas were in view while `emit` was built.
"""

import statistics
import sys
import time
from unittest import mock

import numpy as np
import sympy
from scipy import special, stats

import symcovert as sc
from symcovert.codegen.run.domain import Domain

TINY, HUGE, WIDE, STEP = (1e-25, 1), (1, 1e25), (1e-20, 1e20), (1e-18, 0.1)
CANCELLING = {
    "atan(N + 1) - atan(N)": {"N": HUGE},
    "sin(w*t + h) - sin(w*t)": {"w": (0.1, 10), "t": (0.01, 100), "h": STEP},
    "sin(x + h) - sin(x - h)": {"x": (0.01, 1e3), "h": STEP},
    "tanh(x + h) - tanh(x)": {"x": (1e-3, 30), "h": STEP},
    "cosh(x + h) - cosh(x)": {"x": (1e-3, 300), "h": STEP},
    "asinh(x + 2) - asinh(x)": {"x": HUGE},
    "(x + h)*exp(x + h) - x*exp(x)": {"x": (1e-3, 100), "h": STEP},
    "(x + 2)**(1/5) - x**(1/5)": {"x": HUGE},
    "(x + h)**p - x**p": {"x": (0.1, 1e6), "h": STEP, "p": (0.1, 9)},
    "log(x + 3)**2 - log(x)**2": {"x": HUGE},
    "log(log(x + 2)) - log(log(x + 1))": {"x": HUGE},
    "x/(x + 2) - (x + 1)/(x + 3)": {"x": WIDE},
    "sqrt(b**2 + c) - b": {"b": WIDE, "c": WIDE},
    "sqrt(x + 2) - 2*sqrt(x + 1) + sqrt(x)": {"x": HUGE},
    "log(sqrt(1 + 4*x**2) - 2*x)": {"x": WIDE},
    "log(1 + x + sqrt(x*(x + 2)))": {"x": WIDE},
    "log(cosh(x))": {"x": (1e-20, 600)},
    "(sinh(x) - x)/x**3": {"x": (1e-20, 100)},
    "(tan(x) - sin(x))/x**3": {"x": TINY},
    "1/log(1 + x) - 1/x": {"x": WIDE},
    "(1 + 1/n)**n - exp(1)": {"n": HUGE},
    "(1 + x)**a - 1 - a*x": {"x": TINY, "a": (0.1, 10)},
    "1 - cos(x)*cos(y)": {"x": TINY, "y": TINY},
    "exp(x + y) - exp(x) - exp(y) + 1": {"x": TINY, "y": TINY},
    "1 - (a*exp(-x/a) - b*exp(-x/b))/(a - b)": {"a": (2, 10), "b": (0.1, 1), "x": (1e-12, 100)},
    "log(1 + exp(a) + exp(b))": {"a": (1e-3, 900), "b": (1e-3, 900)},
    "sin(x + y) - sin(x) - sin(y)": {"x": TINY, "y": TINY},
    "(sqrt(x**2 + 4*y) - x)/(2*y) - 1/x": {"x": (1, 1e12), "y": (1e-3, 1e3)},
    "1/(exp(a) - 1) - 1/(exp(a + b) - 1)": {"a": (1e-9, 50), "b": STEP},
    "(1 - exp(-a*t))/(1 + exp(-a*t))": {"a": (1e-12, 100), "t": (1e-6, 100)},
    "x**4 - 4*x**3 + 6*x**2 - 4*x + 1": {"x": (0.9, 1.1)},
    "a*d - b*c": {"a": (1, 1.001), "b": (1, 1.001), "c": (1, 1.001), "d": (1, 1.001)},
    "p*log(p/q) - p + q": {"p": (1, 1.01), "q": (1, 1.01)},
    "sin(x*y)*exp(-x/y)": {"x": (1, 1e4), "y": (1, 1e4)},
    "(x + y)/2 - sqrt(x*y)": {"x": (1, 1.001), "y": (1, 1.001)},
}
K = np.arange(120)
SPECIAL = {
    "marcumq(3, a, b)": ({"a": (0.05, 15), "b": (0.05, 25)}, lambda a, b: stats.ncx2.sf(b * b, 6, a * a)),
    "1 - marcumq(m, sqrt(2*k), sqrt(2*x))": (
        {"m": (0.5, 8), "k": (0.1, 50), "x": (1e-3, 100)},
        lambda m, k, x: stats.ncx2.cdf(2 * x, 2 * m, 2 * k),
    ),
    "besseli(n + 1, x)/besseli(n, x)": (
        {"n": (0.5, 30), "x": (1e-2, 1e3)},
        lambda n, x: special.ive(n + 1, x) / special.ive(n, x),
    ),
    "x**n*besselk(n, 2*sqrt(x))": (
        {"n": (0.2, 8), "x": (1e-4, 1e3)},
        lambda n, x: x**n * special.kv(n, 2 * np.sqrt(x)),
    ),
    "besselj(n, x)": ({"n": (0.5, 10), "x": (0.01, 100)}, lambda n, x: special.jv(n, x)),
    "hyper([a], [b], x)": (
        {"a": (0.2, 10), "b": (0.5, 10), "x": (1e-2, 100)},
        lambda a, b, x: special.hyp1f1(a, b, x),
    ),
    "hyper([-1/2], [m], -k)": ({"m": (0.5, 8), "k": (1e-2, 200)}, lambda m, k: special.hyp1f1(-0.5, m, -k)),
    "hyper([1, m + 1/2], [m + 1], 1/(1 + g))": (
        {"m": (0.5, 6), "g": (1e-2, 1e3)},
        lambda m, g: special.hyp2f1(1, m + 0.5, m + 1, 1 / (1 + g)),
    ),
    "hyper([1, d], [1 + d], -x)": (
        {"d": (0.2, 0.9), "x": (1e-2, 1e3)},
        lambda d, x: special.hyp2f1(1, d, 1 + d, -x),
    ),
    "hyper([a, b], [c], -x)": (
        {"a": (0.5, 5), "b": (0.5, 5), "c": (0.5, 10), "x": (1e-2, 100)},
        lambda a, b, c, x: special.hyp2f1(a, b, c, -x),
    ),
    "beta(a, b)": ({"a": (0.1, 50), "b": (0.1, 50)}, lambda a, b: special.beta(a, b)),
    "laguerre(5, x)": ({"x": (1e-2, 100)}, lambda x: special.eval_laguerre(5, x)),
    "hyper([], [b], x)": ({"b": (0.5, 10), "x": (1e-2, 1e3)}, lambda b, x: special.hyp0f1(b, x)),
    "betainc(a, b, 1/(1 + g))": (
        {"a": (0.5, 20), "b": (0.5, 20), "g": (1e-2, 1e2)},
        lambda a, b, g: special.betainc(a, b, 1 / (1 + g)),
    ),
    "lowergamma(m, m*x)/gamma(m)": (
        {"m": (0.5, 50), "x": (1e-3, 10)},
        lambda m, x: special.gammainc(m, m * x),
    ),
    "Sum(exp(-r)*r**k/factorial(k)*uppergamma(k + 2, x)/gamma(k + 2), (k, 0, oo))": (
        {"r": (0.1, 20), "x": (1e-2, 40)},
        lambda r, x: (stats.poisson.pmf(K, r[:, None]) * special.gammaincc(K + 2, x[:, None])).sum(1),
    ),
    "Sum(exp(-r)*r**k/factorial(k)*log(1 + k*x), (k, 0, oo))": (
        {"r": (0.1, 30), "x": (1e-2, 100)},
        lambda r, x: (stats.poisson.pmf(K, r[:, None]) * np.log1p(K * x[:, None])).sum(1),
    ),
}


def seconds(function, columns):
    times = []
    while len(times) < 9 and sum(times) < 0.5:
        start = time.process_time()
        function(**columns)
        times.append(time.process_time() - start)
    return min(times)


def ratio(text, ranges, baseline, count):
    rng = np.random.default_rng(0)
    columns = {name: 10 ** rng.uniform(*np.log10(ends), count) for name, ends in ranges.items()}
    function = sc.emit(text, [f"{name} > 0" for name in ranges])
    with mock.patch.object(Domain, "value", autospec=True, return_value=0.0) as one_point:
        function(**columns)
    found = seconds(function, columns) / seconds(baseline, columns)
    print(f"{found:8.1f}{one_point.call_count / count:8.1%}  {text}", flush=True)
    return found


def lambdified(text, names):
    symbols = {name: sympy.Symbol(name) for name in names}
    return sympy.lambdify(list(symbols.values()), sympy.sympify(text, symbols), "numpy")


def main(part=""):
    np.seterr(all="ignore")
    plain = {text: (ranges, lambdified(text, ranges)) for text, ranges in CANCELLING.items()}
    for name, sweeps, count in (("lambdify", plain, 20_000), ("SciPy", SPECIAL, 3_000)):
        if ratios := [ratio(text, *sweep, count) for text, sweep in sweeps.items() if part in text]:
            print(f"beside {name}: median {statistics.median(ratios):.1f}, worst {max(ratios):.0f}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
