"""SymPy in and out: `reading.from_sympy`, and `writing.to_sympy` and `parse`. Nothing else imports SymPy.

>>> from symcovert.language.sympy.writing import parse
>>> parse("x/x")
x/x

>>> from symcovert.language.sympy.writing import parse
>>> parse("x^2/2").diff()
x
"""
