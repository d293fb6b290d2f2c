r"""From the tokens of one formula to `atoms`, and by the `parser` to a tree.

>>> from symcovert.manuscript.maths.formulas import read_formula
>>> read_formula(r"\frac{a}{b} \le \ln x")
a/b <= log(x)
"""
