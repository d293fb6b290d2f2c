"""Tactics for the sign of a form. `choice` holds the order in which they are tried.

>>> from symcovert import check
>>> print(check("x^2 + 1 > x").verdict)
proved
"""
