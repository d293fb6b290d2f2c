"""The time that `emit` takes over sums and integrals: for one point, and for each point of a sweep.

usage: python tests/benchmarks/emit_binders.py
The last column is the share of the sweep's points that left doubles for the slow path.
"""

import time
from unittest import mock

import numpy as np

import symcovert as sc
from symcovert.codegen.run.domain import Domain

POINTS = 300
SWEEPS = [
    ("Integral(log(1 + g*t)*exp(-t), (t, 0, oo))", {"g": (1e-3, 1e6)}),
    ("Integral(2*Q(a*t)*exp(-t/w)/w, (t, 0, oo))", {"a": (1e-3, 1e3), "w": (1e-3, 1e3)}),
    ("Integral(exp(-x^2/(2*sin(t)^2)), (t, 0, pi/2))/pi", {"x": (0.01, 10)}),
    ("Integral(Q(sqrt(2*g*t))*m^m*t^(m - 1)*exp(-m*t)/gamma(m), (t, 0, oo))",
     {"g": (0.1, 100), "m": (0.5, 8)}),
    ("Integral((1 + K)*exp(-K - (1 + K)*t)*besseli(0, 2*sqrt(K*(1 + K)*t)), (t, 0, x))",
     {"K": (0.1, 20), "x": (0.01, 5)}),
    ("Integral(2*Q(P/(2*(1 + j))), (j, 0, J))/J", {"P": (0.01, 10), "J": (0.01, 100)}),
    ("Integral(log(1 + exp(s*t))*exp(-t^2/2), (t, -oo, oo))", {"s": (0.1, 5)}),
    ("Integral(1/(1 + t^2)/(a + t), (t, 0, oo))", {"a": (0.1, 10)}),
    ("Sum(exp(-r)*r^k/factorial(k)*lowergamma(k + 1, x)/gamma(k + 1), (k, 0, oo))",
     {"r": (0.1, 10), "x": (0.01, 10)}),
    ("Sum(gamma(m + k)/(gamma(m)*factorial(k))*q^k/(1 + k), (k, 0, oo))", {"m": (0.5, 5), "q": (0.01, 0.5)}),
]  # fmt: skip


def milliseconds(function, columns):
    start = time.process_time()
    function(**columns)
    return 1000 * (time.process_time() - start)


def main():
    print(f"{'one, ms':>8}{'each, ms':>10}{'slow':>6}")
    for text, ranges in SWEEPS:
        rng = np.random.default_rng(0)
        columns = {name: 10 ** rng.uniform(*np.log10(ends), POINTS) for name, ends in ranges.items()}
        function = sc.emit(text, [f"{name} > 0" for name in ranges])
        one = np.median([milliseconds(function, {n: x[row] for n, x in columns.items()}) for row in range(5)])
        with mock.patch.object(Domain, "value", autospec=True, side_effect=Domain.value) as slow:
            each = milliseconds(function, columns) / POINTS
        print(f"{one:8.1f}{each:10.2f}{slow.call_count / POINTS:6.0%}  {text}", flush=True)


if __name__ == "__main__":
    main()
