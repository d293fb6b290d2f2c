"""The tree `expr.Expr`, and its text (`parser`), `sympy` and `latex` forms. Every verdict trusts it.

What a node means is in `nodes`, `functions` and `laws`. `claims` holds what a proof file holds.

>>> from symcovert.language.parser import parse_text
>>> parse_text("x/x + Q(x)").args
(x/x, Q(x))
"""
