"""What the tactics for integrals and for sums share: bodies, the tables of facts, and what has been tried.

>>> from symcovert import check
>>> print(check("Integral(besselk(0, x), (x, 0, oo)) == pi/2").verdict)
proved
"""
