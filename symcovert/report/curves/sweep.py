"""The numbers of a plot: the range that is swept, and the values that make a family of curves."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from symcovert.covert.scenario import is_many, read_number, split_list
from symcovert.language.errors import InputError
from symcovert.language.tokens import plain_name

MAX_POINTS, MAX_CURVES = 2000, 24
_IN_DECIBELS = re.compile(r".*(dB[mW]?)\s*", re.IGNORECASE | re.DOTALL)
_UNITS = {"db": "dB", "dbm": "dBm", "dbw": "dBW"}


class Sweep(NamedTuple):
    names: tuple[str, ...]  # several move together
    values: list[float]  # in linear units
    unit: str = ""  # if they were given in decibels
    is_listed: bool = False  # whether there is nothing between them

    def on_axis(self, values: Any) -> Any:
        return 10 * np.log10(values) + (30 if self.unit == "dBm" else 0) if self.unit else np.asarray(values)

    def refined(self, count: int) -> list[float]:
        space = np.geomspace if self.unit else np.linspace
        return self.values if self.is_listed else space(self.values[0], self.values[-1], count).tolist()


class Setting(NamedTuple):
    value: Any  # a number, or for a design an interval
    typed: str


def _unit_of(typed: Any) -> str:
    match = _IN_DECIBELS.fullmatch(typed) if isinstance(typed, str) else None
    return _UNITS[match[1].lower()] if match else ""


def read_sweep(over: Any, points: int) -> Sweep:
    """From "P=0dB:20dB", "P=0:0.1:2", "N=1,2,4", (P, low, high) or (P, values)."""
    if isinstance(over, str) and "=" in over:
        symbols, _, text = over.partition("=")
        ends = text.split(":")
        rest: list[Any] = ends if ends[1:] else [split_list(text)]
    elif isinstance(over, tuple | list) and len(over) in (2, 3) and (over[2:] or is_many(over[1])):
        symbols, *rest = over
    else:
        raise InputError(f'say what to sweep, as in "P=0dB:20dB" or (P, 0, 1), not {over!r:.60}')
    names = tuple(plain_name(name) for name in str(symbols).replace(",", " ").split())
    typed = list(rest[0]) if len(rest) == 1 else [rest[0], rest[-1]]
    if not names or len(rest) > 3 or not 0 < len(typed) <= MAX_POINTS:
        raise InputError(f"write NAME=LOW:HIGH, NAME=LOW:STEP:HIGH or a list of 1 to {MAX_POINTS} values")
    units = {_unit_of(each) for each in typed}
    if len(units) > 1:
        raise InputError(f"give all the values of {names[0]} in one unit, as in {names[0]}=0dB:20dB")
    values, unit = [float(read_number(names[0], each)) for each in typed], units.pop()
    if len(rest) == 1:
        return Sweep(names, sorted(set(values)), unit, is_listed=True)
    if not values[0] < values[1]:
        raise InputError(f"the range of {names[0]} must rise, but it runs from {typed[0]} to {typed[1]}")
    sweep = Sweep(names, values, unit)
    if len(rest) == 3:
        sweep, points = _in_steps(sweep, rest[1])
    return sweep._replace(values=[float(f"{value:.15g}") for value in sweep.refined(points)])


def _in_steps(sweep: Sweep, typed: str) -> tuple[Sweep, int]:
    step = float(read_number("the step", typed.strip()[: -len(_unit_of(typed)) or None]))
    low, high = sweep.on_axis(sweep.values)
    if not step > 0 or not 1 <= (count := math.floor((high - low) / step + 1e-9)) < MAX_POINTS:
        raise InputError(f"the step {typed} must be positive, and give from 2 to {MAX_POINTS} points")
    start = sweep.values[0]
    last = start * 10 ** (count * step / 10) if sweep.unit else start + count * step
    return sweep._replace(values=[start, last]), count + 1


def read_family(at: Any) -> list[dict[str, Setting]]:
    """The settings of each curve. A list gives a curve for each of its values."""
    if not isinstance(at, Mapping | None):
        raise InputError(f"at= takes a dict of values by symbol, not {at!r:.60}")
    options = dict(_settings(plain_name(str(key)), value) for key, value in (at or {}).items())
    if not 0 < (count := math.prod(map(len, options.values()))) <= MAX_CURVES:
        raise InputError(f"the lists ask for {count} curves (the limits are 1 and {MAX_CURVES})")
    return [dict(zip(options, chosen, strict=True)) for chosen in product(*options.values())]


def _settings(name: str, value: Any) -> tuple[str, list[Setting]]:
    if name.endswith("_range") or (isinstance(value, str) and ":" in value):
        return f"{name.removesuffix('_range')}_range", [Setting(value, str(value))]
    listed: Iterable[Any] = (
        split_list(value) if isinstance(value, str) else value if is_many(value) else [value]
    )
    return name, [_setting(name, each) for each in listed]


def _setting(name: str, typed: Any) -> Setting:
    value, unit = float(read_number(name, typed)), _unit_of(typed)
    return Setting(value, f"{typed.strip()[: -len(unit)].strip()} {unit}" if unit else f"{value:.6g}")
