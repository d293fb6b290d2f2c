"""The numbers of one design problem, read from what a user passes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any

from symcovert.covert.points import Point, describe, holds, value_at
from symcovert.covert.symbols import BASELINE, DOMAINS, usual_domain
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, rational_value, sym
from symcovert.language.internals import internals
from symcovert.language.reading import read_value

if TYPE_CHECKING:
    from symcovert.covert.model import Model

Interval = tuple[Fraction, Fraction]

WIDTHS = {"Omega_b": "u_b", "sigma_w2": "u_w"}
_MAX_INTERVALS = 6
_CHOSEN = {"P", "R"}
_NOT_POWERS = {"u_b", "u_w", "N", "delta", "epsilon"}
_DECIBELS = re.compile(r"(.*?)\s*dB([mW]?)\s*", re.IGNORECASE | re.DOTALL)
_NEAREST_TO_ONE = 1e-9  # the design computes in doubles, which keep few digits of a smaller gap
_SMALLEST, _LARGEST = Fraction(1, 10**100), Fraction(10**100)


@dataclass(frozen=True)
class Scenario:
    values: Point  # the uncertain parameters have their nominal values here
    intervals: Mapping[str, Interval]

    @property
    def nominal(self) -> Scenario:
        return Scenario(self.values, {name: (self.values[name],) * 2 for name in self.intervals})


def read_scenario(model: Model, options: Mapping[str, Any]) -> Scenario:
    setting = internals(model)
    needed = setting.symbols - _CHOSEN
    given = {name: value for name, value in options.items() if value is not None}
    _refuse_strangers(given, {*needed, *WIDTHS.values(), *(f"{name}_range" for name in needed)})
    ranges = {
        name: _read_interval(f"{name}_range", given[f"{name}_range"])
        for name in sorted(needed)
        if f"{name}_range" in given.keys() - needed
    }
    if len(ranges) > _MAX_INTERVALS:
        raise InputError(f"{len(ranges)} parameters have intervals (the limit is {_MAX_INTERVALS})")
    middles = {name: _middle(name, ends, setting.conditions) for name, ends in ranges.items()}
    stated = {**BASELINE, **_fixed_by(setting.conditions), **model.baseline, **middles, **given}
    if missing := sorted(needed - stated.keys()):
        raise InputError(
            f"the design needs a value for {', '.join(missing)}: pass {missing[0]}=..., "
            f"or on the command line --set {missing[0]}=..."
        )
    order = [name for name in stated if name in needed]
    values = {name: read_number(name, stated[name]) for name in order}
    for name in ("epsilon", "delta"):
        if 0 < 1 - values[name] < _NEAREST_TO_ONE:
            raise InputError(f"{name} is too close to 1: keep it at least {_NEAREST_TO_ONE:g} below")
    intervals = {name: _around(values[name], width, given.get(width, 0)) for name, width in WIDTHS.items()}
    for name, (low, high) in ranges.items():
        if name in WIDTHS and read_number(WIDTHS[name], given.get(WIDTHS[name], 0)):
            raise InputError(f"give either the width {WIDTHS[name]} or the interval {name}_range, not both")
        if not low <= values[name] <= high:
            raise InputError(f"the nominal {describe({name: values[name]})} lies outside {name}_range")
        intervals[name] = low, high
    scenario = Scenario(values, intervals)
    _check_conditions(scenario, (*usual_domain(order), *setting.conditions))
    return scenario


def read_number(name: str, source: Any) -> Fraction:
    """A number, or text such as "0.2", "1/5" or "-7 dB". dBm is read as watts."""
    if isinstance(source, str) and (match := _DECIBELS.fullmatch(source)):
        if name.removesuffix("_range") in _NOT_POWERS:
            raise InputError(f"{name} is not a power, so it cannot be in dB: {source!r}")
        source = f"10^(({match[1]} - {30 * (match[2].lower() == 'm')})/10)"
    try:
        if isinstance(source, bool) or (tree := read_value(source).tree).free:
            raise InputError("it has no numeric value")
        value = rational_value(tree)
        if value is None:
            value = Fraction(float(value_at(tree, {})))
    except (InputError, OverflowError):
        raise InputError(f"{name} must be a finite number, not {source!r}") from None
    if value and not _SMALLEST <= abs(value) <= _LARGEST:
        raise InputError(f"{name} must lie between 1e-100 and 1e100 in size, but it is {source}")
    return value


def _refuse_strangers(given: Iterable[str], known: set[str]) -> None:
    for name in given:
        if name in _CHOSEN:
            raise InputError(f"the design chooses {name}, so it cannot be set")
        if name not in known:
            matches = [] if name in DOMAINS else get_close_matches(name, known, n=1, cutoff=0.8)
            nearest = "".join(f" Did you mean {match}?" for match in matches)
            raise InputError(
                f"this model has no parameter {name}.{nearest} It has "
                + ", ".join(sorted(each for each in known if each.removesuffix("_range") in (each, *WIDTHS)))
            )


def _fixed_by(conditions: Iterable[Expr]) -> dict[str, Expr]:
    """The values that conditions such as m == 2 leave no choice of."""
    equations = (condition.args for condition in conditions if condition.head == "==")
    return {left.value: right for left, right in equations if left.head == "sym" and not right.free}


def is_many(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or bool(getattr(value, "ndim", 0))


def is_whole(name: str, conditions: Iterable[Expr]) -> bool:
    return call("integer", sym(name)) in conditions


def _middle(name: str, ends: Interval, conditions: Iterable[Expr]) -> Fraction:
    middle = sum(ends, Fraction(0)) / 2
    return Fraction(round(middle)) if is_whole(name, conditions) else middle


def _around(nominal: Fraction, name: str, source: Any) -> Interval:
    width = read_number(name, source)
    if not 0 <= width < 1:
        raise InputError(f"the width {name} must lie in [0, 1), but it is {source}")
    return nominal * (1 - width), nominal * (1 + width)


def _read_interval(name: str, source: Any) -> Interval:
    ends = (
        source.split(":") if isinstance(source, str) else list(source) if isinstance(source, Iterable) else []
    )
    if len(ends) != 2:
        raise InputError(f"{name} takes the two ends of an interval, not {source!r}")
    low, high = (read_number(name, end) for end in ends)
    if low > high:
        raise InputError(
            f"the interval {name} is reversed: its lower end {ends[0]} is above its upper end {ends[1]}"
        )
    return low, high


def _check_conditions(scenario: Scenario, conditions: Iterable[Expr]) -> None:
    corners = [
        dict(zip(scenario.intervals, ends, strict=True)) for ends in product(*scenario.intervals.values())
    ]
    for condition in conditions:
        for corner in ({}, *corners) if condition.free.isdisjoint(_CHOSEN) else ():
            point = {
                name: value for name, value in {**scenario.values, **corner}.items() if name in condition.free
            }
            if holds(condition, point):
                continue
            if point.keys() in ({"epsilon"}, {"delta"}) and not 0 < min(point.values()) < 1:
                raise InputError(f"a probability must lie in (0, 1), but {describe(point)}")
            raise InputError(f"the model needs {condition}, but {describe(point) or 'that is false'}")


def split_list(text: str) -> list[str]:
    """At the commas that no bracket holds."""
    return [
        item.strip() for item in re.split(r",(?![^()]*\))", text.strip().removeprefix("[").removesuffix("]"))
    ]
