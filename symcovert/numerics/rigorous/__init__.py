"""Trusted: exact rationals and balls that are sure to hold the true value. `refutation` alone can refute.

`evaluator` works at a point and `boxes` over ranges. `certified` adds binders, and `exact` settles ties.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.numerics.rigorous.evaluator import Evaluator
>>> Evaluator(1e4).value(parse_text("sqrt(4/9) + 1"), {})
5/3
"""
