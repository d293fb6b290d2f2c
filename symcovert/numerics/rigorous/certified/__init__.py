"""Integrals, series, limits and derivatives whose balls are sure to hold the true value.

`certifier.Certifier` is the evaluator that has them all. Every part of a range is enclosed, so no peak,
gap or pole can be missed: the answer is right, or there is none. Estimates only choose where to look.

>>> from symcovert import evaluate
>>> round(float(evaluate("Sum(1/(k^3 + 2), (k, 1, oo))")), 6)
0.507161
"""
