"""The table of functions. Adding a function is adding a record."""

from symcovert.language.functions import bessel, elementary, gamma, gaussian, hypergeometric
from symcovert.language.functions.record import Function

__all__ = ["FUNCTIONS", "Function"]

FUNCTIONS: dict[str, Function] = {
    record.name: record
    for family in (elementary, gaussian, gamma, bessel, hypergeometric)
    for record in family.RECORDS
}
