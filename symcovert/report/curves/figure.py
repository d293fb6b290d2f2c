"""Theory as lines and simulation as markers, one IEEE column wide. No curve differs by its colour alone."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser

from symcovert.language.latex.names import symbol_latex
from symcovert.report.curves.rows import Curve
from symcovert.report.curves.sweep import Sweep
from symcovert.report.plotting import BLUE, COLUMN, GREY, ORANGE

_COLOURS = (BLUE, ORANGE, "#2a7f62", "#8a3a8f", GREY)
_DASHES: tuple[Any, ...] = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))
_MARKERS = "os^Dv<>"
_RED = "#c1121f"
_HOLLOW: dict[str, Any] = {"markerfacecolor": "white", "markeredgewidth": 0.7, "markersize": 3.5}
_DISAGREEING: dict[str, Any] = {"linestyle": "", "marker": "x", "color": _RED, "markersize": 4, "zorder": 5}
_DECADES_FOR_LOG = 1.5
_LONGEST_LEGEND = 5  # within the axes; a longer one stands below them


def _label(name: str, notation: Mapping[str, str]) -> str:
    """As mathematics where Matplotlib can set it, and else as plain text."""
    text = f"${notation.get(name) or symbol_latex(name)}$"
    try:
        if text.count("$") == 2 and MathTextParser("path").parse(text):
            return text
    except ValueError:
        pass
    return name.replace("$", r"\$")


def _legend_text(curve: Curve, varied: Sequence[str], is_named: bool) -> str:
    settings = (f"{_label(name, curve.notation)} = {curve.settings[name].typed}" for name in varied)
    return ", ".join([*([_label(curve.name, curve.notation)] if is_named else []), *settings])


def _wants_log(curves: Sequence[Curve]) -> bool:
    values = np.array([value for curve in curves for value in curve.values if np.isfinite(value)])
    is_probability = bool(values.size) and values.min() > 0 and values.max() <= 1
    return (
        is_probability
        and all(curve.formula for curve in curves)
        and np.ptp(np.log10(values)) > _DECADES_FOR_LOG
    )


def _markers(axes: Axes, sweep: Sweep, curve: Curve, look: dict[str, Any]) -> None:
    places = sweep.on_axis(curve.places)
    values, low, high = np.array([found[:3] for found in curve.estimates], dtype=float).T
    if axes.get_yscale() == "log":  # an event that never happened has only the top of its interval
        unseen = values <= 0
        axes.plot(places[unseen], high[unseen], linestyle="", marker=7, color=look["color"], markersize=3)
        values = np.where(unseen, np.nan, values)
    reach = np.maximum([values - low, high - values], 0)
    axes.errorbar(places, values, yerr=reach, linestyle="", elinewidth=0.6, capsize=1.2, **look)
    for at in curve.outside:  # a cross on the line, tied to the marker that it should have met
        found = curve.estimates[at]
        nearest = min(max(curve.values[at], found.low), found.high)
        axes.plot([places[at]] * 2, [curve.values[at], nearest], color=_RED, linewidth=0.5, zorder=1.9)
        axes.plot(places[at], curve.values[at], **_DISAGREEING)


def draw(sweep: Sweep, curves: Sequence[Curve], varied: Sequence[str], scale: str | None) -> Figure:
    """Call it within `house_style`."""
    names = dict.fromkeys(curve.name for curve in curves)
    notation = {name: text for curve in curves for name, text in curve.notation.items() if curve.formula}
    across = " = ".join(_label(name, notation) for name in sweep.names) + (
        f" ({sweep.unit})" if sweep.unit else ""
    )
    up = ", ".join(dict.fromkeys(_label(curve.name, curve.notation) for curve in curves))
    figure = Figure(figsize=(COLUMN, 2.6))
    axes = figure.add_subplot(
        xlabel=across, ylabel=up, yscale=scale or ("log" if _wants_log(curves) else "linear")
    )
    keys = []
    for curve, colour, dashes, marker in zip(curves, cycle(_COLOURS), cycle(_DASHES), cycle(_MARKERS)):
        axes.plot(sweep.on_axis(curve.line[0]), curve.line[1], color=colour, linestyle=dashes)
        look: dict[str, Any] = {"color": colour, "marker": marker, **_HOLLOW}
        if text := _legend_text(curve, varied, len(names) > 1):
            keys.append(
                Line2D(
                    [], [], label=text, linestyle=dashes, **(look if curve.estimates else {"color": colour})
                )
            )
        if curve.estimates:
            _markers(axes, sweep, curve, look)
    if curves[0].estimates:
        ink = "black" if keys else BLUE
        keys.append(Line2D([], [], color=ink, label="Theory"))
        keys.append(Line2D([], [], color=ink, linestyle="", label="Simulation", marker="o", **_HOLLOW))
    if axes.get_yscale() == "log" and any(
        found.value == 0 < found.high for c in curves for found in c.estimates
    ):
        keys.append(
            Line2D([], [], color="black", linestyle="", marker=7, markersize=3, label="Never seen: at most")
        )
    if any(curve.outside for curve in curves):
        keys.append(Line2D([], [], label="They disagree", **_DISAGREEING))
    _frame(axes, curves)
    if len(keys) > _LONGEST_LEGEND:
        figure.set_figheight(2.6 + 0.17 * (len(keys) + 1) / 2)
        figure.legend(handles=keys, loc="outside lower center", ncols=2, frameon=False, columnspacing=1)
    elif keys:
        axes.legend(handles=keys, borderpad=0.3, labelspacing=0.3)
    return figure


def _frame(axes: Axes, curves: Sequence[Curve]) -> None:
    """An interval that reaches almost to 0 would stretch a logarithmic axis, so it may run off the frame."""
    axes.margins(x=0.02)
    shown = [
        value for curve in curves for value in (*curve.line[1], *(found.value for found in curve.estimates))
    ]
    if axes.get_yscale() == "log" and (positive := [value for value in shown if 0 < value < np.inf]):
        axes.set_ylim(bottom=max(axes.get_ylim()[0], min(positive) / 3, max(positive) * 1e-16))
