"""Exact arithmetic on factored forms. The kernel trusts it.

>>> from symcovert.language.expr import sym
>>> from symcovert.prover.algebra.forms import ONE, Base
>>> x = Base(sym("x")).form
>>> (x * x - ONE) / (x - ONE) == x + ONE
True
"""
