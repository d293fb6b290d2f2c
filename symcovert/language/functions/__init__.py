"""One record for each function. Everything else asks these, so adding a function is adding a record.

`FUNCTIONS` are those of the language, `VARIANTS` serve generated code, and `SHORTHANDS` are only notation.
`record.py` describes the fields. What proofs know of a function is in `prover/facts/`.

>>> FUNCTIONS["Q"].values, FUNCTIONS["Q"].inverses
('0 < y < 1', ('Qinv(y)',))
"""

from symcovert.language.functions import (
    bessel,
    elementary,
    exponential_integrals,
    gamma,
    gaussian,
    hypergeometric,
    marcum,
)
from symcovert.language.functions.record import Function, Shorthand, Traits, Variant

__all__ = ["FUNCTIONS", "PERIODIC", "SHORTHANDS", "TAILS", "TRAITS", "VARIANTS", "WAVES", "Function"]

_FAMILIES = (elementary, gaussian, gamma, exponential_integrals, bessel, marcum, hypergeometric)
_RECORDS: list[object] = [record for family in _FAMILIES for record in family.RECORDS]

FUNCTIONS = {record.name: record for record in _RECORDS if isinstance(record, Function)}
VARIANTS = {record.name: record for record in _RECORDS if isinstance(record, Variant)}
TRAITS: dict[str, Traits] = {**FUNCTIONS, **VARIANTS}
PERIODIC = frozenset(name for name, f in FUNCTIONS.items() if f.wave and not f.wave.only_below_zero)
WAVES = frozenset(name for name, record in FUNCTIONS.items() if record.wave and record.wave.height)
TAILS = frozenset(name for name, record in FUNCTIONS.items() if record.is_tail)
SHORTHANDS = [record for record in _RECORDS if isinstance(record, Shorthand)]
