"""Tactics for sums. `summing.sum_up` holds the order in which they are tried.

>>> from symcovert import check
>>> print(check("Sum(2^-k, (k, 0, oo)) == 2").verdict)
proved
"""
