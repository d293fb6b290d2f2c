"""Both sides of a refuted claim, drawn around the point where it fails."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from symcovert.checking.result import Result
from symcovert.language.expr import Expr, substitute, sym
from symcovert.language.internals import internals
from symcovert.language.latex.names import symbol_latex
from symcovert.language.latex.prose import Sentence
from symcovert.language.statements import SHAPES
from symcovert.report.outline import assignments
from symcovert.report.plotting import BLUE, ORANGE, house_style, to_bytes
from symcovert.report.slices import Slice, best_slice, value_of

_RED = "#b01c1c"
_MARK: dict[str, Any] = {"color": _RED, "marker": "o", "linestyle": "none", "markersize": 5, "zorder": 5}


class Plot(NamedTuple):
    svg: bytes
    caption: Sentence


def _spans_decades(values: Any) -> bool:
    """Whether a linear axis would flatten most of the curve."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return bool(sizes.size and sizes.max() > 300 * np.quantile(sizes, 0.4))


def _scale(axes: Axes, values: Any) -> None:
    if _spans_decades(values) and np.nanmin(values) >= 0:
        axes.set_yscale("log", nonpositive="mask")
    elif _spans_decades(values):
        axes.set_yscale("symlog", linthresh=10 ** (np.ceil(np.log10(np.nanmax(np.abs(values)))) - 5))


def _frame(axes: Axes, line: Slice, spots: Any, allowed: Any, fails: Any) -> None:
    if line.logarithmic:
        axes.set_xscale("log")
    elif line.whole:
        axes.locator_params(axis="x", integer=True)
    letter = symbol_latex(line.name)
    typeset = re.fullmatch(r"\w+", line.name, re.ASCII) and "text" not in letter
    axes.set_xlabel(f"${letter}$" if typeset else line.name, parse_math=bool(typeset))
    edges = np.concatenate([spots[:1], (spots[1:] + spots[:-1]) / 2, spots[-1:]])
    for where, colour, label in (
        (~allowed, "#e6e6e6", "outside the conditions"),
        (fails, "#fde3e3", "fails"),
    ):
        if where.any():
            band: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "linewidth": 0, "zorder": 0}
            axes.fill_between(
                np.repeat(edges, 2)[1:-1], 0, 1, np.repeat(where, 2), color=colour, label=label, **band
            )
    axes.axvline(line.centre, color=_RED, linewidth=0.8, linestyle=":")
    if len(spots) > 1:
        axes.set_xlim(spots[0], spots[-1])


def _along(line: Slice, stops: list[float]) -> Figure | None:
    spots = np.array(sorted(line.samples), dtype=float)
    left, right, difference, allowed, fails = map(
        np.array, zip(*map(line.samples.get, sorted(line.samples)), strict=True)
    )
    if allowed.sum() >= 10:  # then what the conditions exclude must not set the scale
        left, right, difference = (np.where(allowed, curve, np.nan) for curve in (left, right, difference))
    if np.isnan(left).all() and np.isnan(right).all():
        return None
    statement, there = line.goal.statement, line.samples[line.centre]
    shape = statement.head in SHAPES
    figure = Figure(figsize=(8.4, 2.7))
    panels = figure.subplots(1, 1 if np.isnan(difference).all() else 2, sharex=True, squeeze=False)[0]
    dots = {"marker": "."} if len(spots) < 40 else {}
    panels[0].plot(spots, left, color=BLUE, label="the function" if shape else "left side", **dots)
    if shape:
        marked = stops or [line.centre]
        heights = [value_of(statement.args[0], {line.name: Fraction(repr(spot))}) for spot in marked]
        panels[0].plot(marked, heights, label="counterexample", **_MARK)
        panels[0].plot(marked[::2], heights[::2], color=_RED, linewidth=0.8)  # the chord, for three stops
    else:
        panels[0].plot(spots, right, "--", color=ORANGE, label="right side", **dots)
        panels[0].plot([line.centre] * 2, [there.left, there.right], label="counterexample", **_MARK)
    _scale(panels[0], np.concatenate([left, right]))
    for axes in panels[1:]:
        relative = _spans_decades(difference) and _spans_decades(np.concatenate([left, right]))
        gaps = difference / np.maximum(np.abs(left), np.abs(right)) if relative else difference
        axes.plot(spots, gaps, color="black", **dots)
        axes.plot(line.centre, gaps[np.searchsorted(spots, line.centre)], **_MARK)
        axes.set_ylabel("(left − right) / larger side" if relative else "left − right")
    for axes in panels:
        # An equation fails nearly everywhere, so shading would say nothing.
        _frame(axes, line, spots, allowed, fails & allowed & (statement.head != "=="))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    return figure


def _two_numbers(closed: Expr) -> Figure | None:
    values = [value_of(side, {}) for side in closed.args]
    if closed.head in SHAPES or np.isnan(values).all():
        return None
    figure = Figure(figsize=(8.4, 1.1))
    axes = figure.add_subplot(ylim=(1.7, -0.7), yticks=(0, 1), yticklabels=("left side", "right side"))
    axes.scatter(values, (0, 1), color=(BLUE, ORANGE), zorder=3)
    axes.margins(x=0.4)
    return figure


def plot_counterexample(result: Result) -> Plot | None:
    """None if neither side has a value anywhere near."""
    evidence = internals(result)
    goal, point = evidence.plain or evidence.claimed.goals[0], evidence.point or {}
    stops = [value_of(stop, {}) for stop in evidence.stops]
    line = best_slice(goal, point, stops)
    with house_style(), np.errstate(all="ignore"):
        figure = _along(line, stops) if line else _two_numbers(substitute(goal.statement, point))
        if figure is None:
            return None
        svg = to_bytes(figure, "svg")
    if line is None:
        return Plot(svg, ["The values of the two sides."])
    fixed = assignments({name: value for name, value in point.items() if name != line.name})
    subject = "The function" if goal.statement.head in SHAPES else "Both sides"
    return Plot(svg, [f"{subject} as ", sym(line.name), " varies", ", with " if fixed else "", *fixed, "."])
