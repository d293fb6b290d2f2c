"""Tactics for integrals. `integration.integrate` holds the order in which they are tried.

>>> from symcovert import check
>>> print(check("Integral(x*exp(-x), (x, 0, oo)) == 1").verdict)
proved
"""
