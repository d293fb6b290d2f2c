"""Untrusted: `counterexamples.search` tries points, dips and edges, and gives a `Finding`.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.language.statements import Goal
>>> from symcovert.numerics.search.counterexamples import search
>>> search(Goal(parse_text("x^2 > x"))).status
'refuted'
"""
