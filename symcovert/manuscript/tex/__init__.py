r"""From files to a flat stream of `tokens`, with macros expanded by `expansion`. TeX itself is never run.

>>> from symcovert.manuscript.tex.expansion import Expander
>>> from symcovert.manuscript.tex.sources import Source
>>> [token.text for token in Expander().expand(Source(r"\def\sq#1{#1^2}\sq x"))]
['x', '^', '2']
"""
