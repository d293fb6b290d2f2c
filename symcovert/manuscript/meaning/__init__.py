"""From chains of relations to `steps`: what the text defines and assumes, and the ways to read a step.

A `scope` holds all that has been said. `unfolding` writes names out, and `unknowns` takes out what is left
open. `signs` adds the conditions that a formula needs.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.manuscript.meaning.signs import is_evident
>>> is_evident(parse_text("1 + P*g > 0"), positive={"P", "g"})
True
"""
