"""From the node of a law to its record, its parameters and its distribution, and back."""

from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, substitute, sym
from symcovert.language.laws import continuous, discrete
from symcovert.language.laws.record import POINT, Distribution, Law
from symcovert.language.parser import parse_text

LAWS: dict[str, Law] = {record.name: record for record in (*continuous.RECORDS, *discrete.RECORDS)}


def single(law: Expr) -> Expr:
    """The law of one member of a family, or else the law itself."""
    return law.args[0] if law.head == "Copies" else law


def record_of(law: Expr) -> Law | None:
    """None for a density that is written out, and for a family."""
    if law.head != "law":
        return None
    if (name := law.value[0]) not in LAWS:
        names = (*LAWS, "Density")
        known = {each.lower(): each for each in names}
        known |= {spelling: record.name for record in LAWS.values() for spelling in record.spellings}
        nearest = get_close_matches(name.lower(), known, n=1, cutoff=0.7)
        hint = f"Did you mean {known[nearest[0]]}?" if nearest else f"The laws are {', '.join(names)}."
        raise InputError(f"unknown law {name!r}. {hint}")
    return LAWS[name]


def is_complex(law: Expr) -> bool:
    return (record := record_of(single(law))) is not None and record.is_complex


def _with_keywords(record: Law, args: tuple[Expr, ...]) -> str:
    """Each reading of bare parameters, spelt out."""
    readings = (tuple(name for name in reading if name != "0") for reading in record.readings)
    ways = [
        Expr("law", args[-len(names) :], (record.name, names))
        for names in readings
        if len(names) <= len(args)
    ]
    return " or ".join(map(str, ways)) or f"{record.name}({', '.join(f'{p}=...' for p in record.params)})"


def parameters_of(law: Expr) -> dict[str, Expr]:
    """By the names in its record's `params`."""
    record, keywords = record_of(law), law.value[1]
    assert record is not None
    if not all(keywords) and record.doubt:
        raise InputError(
            f"{law} is ambiguous, since books read a bare parameter as {record.doubt}: "
            f"write {_with_keywords(record, law.args)}"
        )
    names = [
        keyword or (*record.params, "another")[min(at, len(record.params))]
        for at, keyword in enumerate(keywords)
    ]
    if len(set(names)) < len(names) and "another" not in names:
        raise InputError(f"{law} has one parameter twice")
    return record.values(dict(zip(names, law.args, strict=True)))


@lru_cache(maxsize=1024)
def distribution_of(law: Expr) -> Distribution:
    """For a `Density`, its conditions leave out that it is not negative and has the mass 1."""
    if record := record_of(law):
        return record.at(**parameters_of(law))
    density, variable, lower, upper = law.args
    return Distribution(substitute(density, {variable.value: sym(POINT)}), lower, upper)


def law_from(template: str, values: Mapping[str, Expr]) -> Expr:
    """A law that is written in text, as in a record, at these values."""
    return substitute(parse_text(f"X ~ {template}").args[1], values)


def law_with(record: Law, values: Mapping[str, Expr]) -> Expr:
    keywords = record.params if record.doubt else ("",) * len(record.params)
    return Expr("law", tuple(values[name] for name in record.params), (record.name, keywords))
