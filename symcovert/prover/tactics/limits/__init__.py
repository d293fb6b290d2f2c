"""Tactics for limits and derivatives. `tactics.binders` holds the order in which they are tried.

>>> from symcovert import check
>>> print(check("Limit(sin(x)/x, x, 0) == 1").verdict)
proved
"""
