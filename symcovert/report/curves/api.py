"""The public `plot`."""

import csv as csv_format
import io
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Any

from symcovert.covert.model import Model, design, paper_model
from symcovert.language.errors import InputError
from symcovert.language.files import check_writable, write_whole
from symcovert.language.internals import internals
from symcovert.quantities.formula import Formula
from symcovert.report import terminal
from symcovert.report.curves import rows
from symcovert.report.curves.remarks import disagreement, remarks
from symcovert.report.curves.rows import DESIGN_FIELDS, Curve
from symcovert.report.curves.sweep import MAX_CURVES, MAX_POINTS, Setting, Sweep, read_family, read_sweep

KINDS = ("png", "pdf", "svg")
_PARTS = ("outage", "detection_error")
_MAX_TRIALS = 10**12
_NOTEBOOK_DPI = 170


class Plot:
    """The curves of `plot`. A notebook shows its figure."""

    def __init__(self, sweep: Sweep, curves: list[Curve], scale: str | None, trials: int, seed: int):
        self._sweep, self._curves, self._scale, self._trials, self._seed = sweep, curves, scale, trials, seed
        self._varied = rows.varied(curves)

    def _row(self, curve: Curve, at: int) -> dict[str, Any]:
        row: dict[str, Any] = dict.fromkeys(self._sweep.names, curve.places[at])
        row |= {name: curve.settings[name].value for name in self._varied}
        if len({each.name for each in self._curves}) > 1:
            row["formula"] = curve.name
        row["value"] = curve.values[at]
        if curve.estimates:
            row["simulated"], row["low"], row["high"] = curve.estimates[at]
        return row

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One for each point of each curve, as in the CSV."""
        return [self._row(curve, at) for curve in self._curves for at in range(len(curve.places))]

    @property
    def disagreements(self) -> list[dict[str, Any]]:
        """The rows whose value lies outside the simulation's interval."""
        return [self._row(curve, at) for curve in self._curves for at in curve.outside]

    @cached_property
    def figure(self) -> Any:
        """Matplotlib's. Changes to it show in `save`."""
        from symcovert.report.curves.figure import draw
        from symcovert.report.plotting import house_style

        with house_style():
            return draw(self._sweep, self._curves, self._varied, self._scale)

    def save(self, path: str | os.PathLike[str]) -> None:
        """The figure as .png, .pdf or .svg, or the rows as .csv."""
        kind = kind_of(path, (*KINDS, "csv"))
        write_whole(path, _as_csv(self.rows) if kind == "csv" else self._picture(kind))

    def _picture(self, kind: str, **options: Any) -> bytes:
        from symcovert.report.plotting import house_style, to_bytes

        with house_style():
            return to_bytes(self.figure, kind, signed=True, **options)

    def _repr_png_(self) -> bytes:
        return self._picture("png", dpi=_NOTEBOOK_DPI)

    def __repr__(self) -> str:
        return "\n".join(remarks(self._sweep, self._curves, self._trials, self._seed))


def _as_csv(table: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    header = [f"'{name}" if name[0] in "=+-@" else name for name in table[0]]  # or a spreadsheet would run it
    csv_format.writer(text, lineterminator="\n").writerows([header, *(row.values() for row in table)])
    return text.getvalue()


def kind_of(path: str | os.PathLike[str], kinds: Sequence[str] = KINDS) -> str:
    if (kind := Path(path).suffix.lower().removeprefix(".")) not in kinds:
        raise InputError(f"cannot write {os.fspath(path)}: its name must end in .{', .'.join(kinds)}")
    return kind


def plot(
    source: Any,
    over: Any,
    at: Mapping[Any, Any] | None = None,
    *,
    given: Any = (),
    show: str | None = None,
    simulate: bool = False,
    trials: int = 200_000,
    seed: int = 0,
    points: int = 21,
    scale: str | None = None,
    out: str | os.PathLike[str] | None = None,
    csv: str | os.PathLike[str] | None = None,
) -> Plot:
    """Curves of a formula, an expression under `given`, a Model or `design`, or of a list of these.

    `over` is what is swept: "P=0dB:20dB", (P, low, high) or (P, values). `at` holds the other values, and a
    list there gives a family. Of a model, `show` picks a field of its design, or a part if P is swept or set.
    With `simulate`, markers show the random experiment that each formula stands for, and a disagreement is
    raised as a warning. `scale` is "log" or "linear". `out` and `csv` are files to write.
    """
    _check_count("trials", trials, 2, _MAX_TRIALS)
    _check_count("points", points, 2, MAX_POINTS)
    _check_count("seed", seed, 0, 2**63)
    if scale not in (None, "log", "linear"):
        raise InputError(f'scale must be "log" or "linear", not {scale!r}')
    for path in filter(None, (out, csv)):
        check_writable(path)
    if out:
        kind_of(out)
    sweep, family = read_sweep(over, points), read_family(at)
    curves = _curves(source if isinstance(source, list | tuple) else [source], given, show, sweep, family)
    if simulate:
        with terminal.progress_bar("Simulating", 1) as advance:
            rows.simulate(curves, sweep.names, int(trials), int(seed), advance)
    found = Plot(sweep, curves, scale, trials, seed)
    if out:
        found.save(out)
    if csv:
        write_whole(csv, _as_csv(found.rows))
    for curve in (curve for curve in curves if curve.outside):
        warnings.warn(disagreement(sweep, curve, rows.varied(curves)), stacklevel=2)
    return found


def _check_count(name: str, count: Any, least: int, most: int) -> None:
    if isinstance(count, bool) or not isinstance(count, Integral) or not least <= int(count) <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {count!r}")


def _curves(
    sources: Sequence[Any], given: Any, show: str | None, sweep: Sweep, family: list[dict[str, Setting]]
) -> list[Curve]:
    named = {*sweep.names, *family[0]}
    if both := sorted(family[0].keys() & {*sweep.names}):
        raise InputError(f"{both[0]} is both swept and set")
    if taken := sorted(named & {"formula", "value", "simulated", "low", "high"}):
        raise InputError(f"{taken[0]} names a column of the results: give the symbol another name")
    if not 0 < len(sources) * len(family) <= MAX_CURVES:
        raise InputError(f"that is {len(sources) * len(family)} curves (the limits are 1 and {MAX_CURVES})")
    curves, known = [], set()
    for number, source in enumerate(sources, start=1):
        source = paper_model() if source is design else source
        if isinstance(source, Model) and "P" not in named:
            if (shown := show or "R") not in DESIGN_FIELDS:
                raise InputError(f"of a design, show one of {', '.join(DESIGN_FIELDS)}, not {show!r}")
            curves += [rows.design_curve(source, shown, sweep, settings) for settings in family]
            known |= named
            continue
        for formula in _formulas(source, given, show, sweep, f"f_{number}" if sources[1:] else "f"):
            curves += [rows.formula_curve(formula, sweep, settings) for settings in family]
            known |= {*formula.arguments, *(internals(source).symbols if isinstance(source, Model) else ())}
    if strangers := sorted(named - known):
        raise InputError(f"nothing here has the symbol {strangers[0]}: there are {', '.join(sorted(known))}")
    _name_apart(curves, len(family))
    return curves


def _formulas(source: Any, given: Any, show: str | None, sweep: Sweep, name: str) -> list[Formula]:
    if isinstance(source, Model):
        if show not in (None, *_PARTS):
            raise InputError(f"with P swept or set, show outage or detection_error, not {show!r}")
        parts = [getattr(source, part) for part in ([show] if show else _PARTS)]
        return [part for part in parts if not {*sweep.names}.isdisjoint(part.arguments)] or parts
    if show is not None:
        raise InputError("show picks a field of a design or a part of a model, and a formula has neither")
    formula = source if isinstance(source, Formula) else Formula(name, source, given)
    if {*sweep.names}.isdisjoint(formula.arguments) and name == "f":
        raise InputError(f"{formula!r} has no symbol {sweep.names[0]} to sweep")
    return [formula]


def _name_apart(curves: list[Curve], each: int) -> None:
    """Two sources may have one name, as the outages of two models do."""
    names = [curve.name for curve in curves[::each]]
    for at, curve in enumerate(curves):
        if names.count(curve.name) > 1:
            number = names[: at // each + 1].count(curve.name)
            own = curve.notation.get(curve.name)
            curve.name = f"{curve.name}_{number}"
            curve.notation = {**curve.notation, **({curve.name: rf"{own}\ ({number})"} if own else {})}
