"""Probability laws. Each is one `Law` in `LAWS`, and `Law.at` gives its `Distribution` in the symbol `POINT`.

>>> from symcovert.language.expr import substitute, sym
>>> substitute(LAWS["Exponential"].at(rate=sym("r")).density, {POINT: sym("t")})
r*exp(-r*t)
"""

from symcovert.language.laws.continuous import RECORDS
from symcovert.language.laws.record import POINT, Distribution, Law

__all__ = ["LAWS", "POINT", "Distribution", "Law"]

LAWS: dict[str, Law] = {record.name: record for record in RECORDS}
