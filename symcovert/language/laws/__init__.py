"""Probability laws. Each is one `Law` in `LAWS`, and `Law.at` gives its `Distribution` in the symbol `POINT`.

`nodes` reads a law off its node. `stating` binds the laws of a claim into its probabilities and means, and
`forms` says what those amount to.

>>> from symcovert.language.expr import substitute, sym
>>> substitute(LAWS["Exponential"].at(rate=sym("r")).density, {POINT: sym("t")})
r*exp(-r*t)
"""

from symcovert.language.laws.nodes import LAWS, distribution_of
from symcovert.language.laws.record import POINT, Distribution, Law

__all__ = ["LAWS", "POINT", "Distribution", "Law", "distribution_of"]
