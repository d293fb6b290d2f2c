"""`api.prove` has the `tactics` search for a proof. Only the `kernel`, its `algebra` and `facts` are trusted.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.language.statements import Goal
>>> from symcovert.prover.api import prove
>>> prove(Goal(parse_text("exp(x) > x"))).proved
True
"""
