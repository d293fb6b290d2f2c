"""An equal formula that does not cancel or overflow. `rewriter.stabilise` applies `rules` to `normal` forms.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.codegen.rewrite.rewriter import stabilise
>>> stabilise(parse_text("exp(x) - 1"), ())
expm1(x)
"""
