"""From the tokens of a whole manuscript to `sentences`, and from displays to `chains` of relations.

>>> from symcovert.manuscript.document.sentences import cut_sentences
>>> from symcovert.manuscript.tex.sources import Source
>>> from symcovert.manuscript.tex.tokens import tokenize
>>> len(cut_sentences(tokenize(Source("Let $x > 0$ and $y = x$.")))[0].formulas)
2
"""
