"""From chains of relations to claims: what defines, what claims, and under which conditions.

`reader.read_manuscript` walks the text and gives `links`. `signs` adds the conditions that a formula needs.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.manuscript.meaning.signs import is_evident
>>> is_evident(parse_text("1 + P*g > 0"), positive={"P", "g"})
True
"""
