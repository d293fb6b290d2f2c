"""The time and memory of the paper's emitted formulas, beside plain lambdify, around the paper's baseline.

usage: python tests/benchmarks/emit_speed.py
It exits with status 1 if a formula takes over 1.5 times as long as lambdify's, or does not scale linearly.
The sweep over 200 dB is only reported: there lambdify's values are often wrong.
"""

import sys
import time
import tracemalloc

import numpy as np
import sympy

from symcovert import formulas

NAMES = ("outage", "xi_surrogate", "xi_averaged", "power_ceiling", "rate")
BASELINE = {
    "P": 0.25, "R": 0.03, "Omega_b": 1.0, "Omega_w": 0.2, "g_w": 0.2, "sigma_b2": 1.0, "sigma_w2": 1.0,
    "N": 100.0, "epsilon": 0.2, "delta": 0.1,
}  # fmt: skip
POINTS = 10**6


def plain(formula):
    """Q and Qinv are spelled as a SymPy user would, since SymPy has neither."""
    root = sympy.sqrt(2)
    expr = formula.expr.replace(lambda e: type(e).__name__ == "Q", lambda e: sympy.erfc(e.args[0] / root) / 2)
    expr = expr.replace(lambda e: type(e).__name__ == "Qinv", lambda e: root * sympy.erfcinv(2 * e.args[0]))
    by_name = {symbol.name: symbol for symbol in expr.free_symbols}
    return sympy.lambdify([by_name[name] for name in formula.arguments], expr.doit(), "scipy")


def arguments(formula, count, varying):
    """The first `varying` arguments lie within a factor of 2 of the baseline, and the others at it."""
    rng = np.random.default_rng(0)
    return [
        BASELINE[name] * (2 ** rng.uniform(-1, 1, count) if index < varying else 1)
        for index, name in enumerate(formula.arguments)
    ]


def seconds(functions, values, repeats=9):
    best = [float("inf")] * len(functions)
    for _ in range(repeats):
        for index, function in enumerate(functions):
            start = time.process_time()
            with np.errstate(all="ignore"):
                function(*values)
            best[index] = min(best[index], time.process_time() - start)
    return best


def peak_bytes(function, values):
    tracemalloc.start()
    function(*values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    print(f"{'':14}{'time over lambdify':^36}{'10x the points':^18}")
    print(f"{'':14}{'one array':>12}{'all arrays':>12}{'200 dB':>12}{'time':>9}{'memory':>9}")
    met = True
    for name in NAMES:
        formula = getattr(formulas, name)
        pairs = [seconds([formula, plain(formula)], arguments(formula, POINTS, n)) for n in (1, 4)]
        ratios = [ours / theirs for ours, theirs in pairs]
        small, large = (arguments(formula, count, 4) for count in (POINTS, 10 * POINTS))
        slower = seconds([formula], large, 2)[0] / pairs[1][0]
        bigger = peak_bytes(formula, large) / peak_bytes(formula, small)
        sweep = arguments(formula, POINTS, 0)
        sweep[0] *= np.logspace(-10, 10, POINTS)
        wide = np.divide(*seconds([formula, plain(formula)], sweep, 2))
        print(f"{name:14}{ratios[0]:12.2f}{ratios[1]:12.2f}{wide:12.2f}{slower:9.1f}{bigger:9.1f}")
        met &= max(ratios) <= 1.5 and max(slower, bigger) <= 15
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
