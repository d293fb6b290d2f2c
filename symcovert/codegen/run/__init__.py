"""Computes a formula in doubles with a bound on its error, and in `multiprecision` where the bound is poor.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.codegen.run.function import Emitted
>>> Emitted(parse_text("log(1 + x)"), (), ("x",))(1e-20)
1e-20
"""
