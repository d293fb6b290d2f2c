"""Tactics for bodies that change their formula: they cut the range there, and take cases on the cuts.

>>> from symcovert import check
>>> print(check("Integral(Piecewise((x, x < 1), (0, True)), (x, 0, oo)) == 1/2").verdict)
proved
"""
