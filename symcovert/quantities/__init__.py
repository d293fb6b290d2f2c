"""Named formulas: `formula.Formula`, the claims that one rests on, and `deriving.derive`, which finds one.

>>> from symcovert.quantities.formula import Formula
>>> Formula("area", "pi*r^2", given="r > 0")
area(r)
"""
