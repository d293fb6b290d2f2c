"""The paper's six figures, one IEEE column wide. No curve is told from another by its colour alone."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from symcovert import formulas
from symcovert.covert.design import Design
from symcovert.covert.model import design
from symcovert.covert.simulation import CONFIDENCE
from symcovert.covert.symbols import BASELINE
from symcovert.report.paper_results import POWERS, THRESHOLDS, Validation
from symcovert.report.plotting import BLUE, COLUMN, GREY, ORANGE

FIGURE_NAMES = (
    "fig1_feasible_region",
    "fig2_rate",
    "fig3_rate_loss",
    "fig4_rate_heatmap",
    "fig5_power_ceiling",
    "fig6_validation",
)
_WIDTHS = np.linspace(0, 0.6, 25)
_REGION_WIDTH = 0.2
_NOMINAL: dict[str, Any] = {"color": ORANGE, "linestyle": "--"}
_ROBUST: dict[str, Any] = {"color": BLUE, "marker": "o", "markevery": 4, "clip_on": False}
_POWER, _WIDTH, _BITS = "Transmit power $P$", "Uncertainty width $u$", "(bits/channel use)"


def _axes(across: str, up: str, height: float = 2.5) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(COLUMN, height))
    return figure, figure.add_subplot(xlabel=across, ylabel=up)


def _rate(power: Any, u_b: Any) -> Any:
    weakest = BASELINE["Omega_b"] * (1 - u_b)
    return formulas.rate(P=power, Omega_b=weakest, sigma_b2=BASELINE["sigma_b2"], delta=BASELINE["delta"])


def _feasible_region() -> Figure:
    figure, axes = _axes(_POWER, f"Rate $R$ {_BITS}")
    for name, u, marker, look in (
        ("Nominal", 0.0, "s", {"facecolor": "#fdf0e1", "edgecolor": ORANGE, "linestyle": "--"}),
        ("Robust", _REGION_WIDTH, "o", {"facecolor": "#c5d4ea", "edgecolor": BLUE, "hatch": "////"}),
    ):
        best = design(u_b=u, u_w=u)
        powers = np.linspace(1e-6 * best.P, best.P, 100)
        label = f"{name} region" + (f", $u_b = u_w = {u}$" if u else "")
        axes.fill_between(powers, _rate(powers, u), label=label, linewidth=1.1, **look)  # type: ignore[arg-type]
        axes.plot(best.P, best.R, marker, color=look["edgecolor"], markersize=5.5, label=f"{name} optimum")
    axes.set(xlim=(0, 0.28), ylim=(0, 0.045))
    axes.legend(loc="upper left")
    return figure


def _sweep(up: str, robust: Sequence[float], nominal: float | None = None) -> Figure:
    figure, axes = _axes(_WIDTH, up)
    if nominal is not None:
        axes.axhline(nominal, label="Nominal", **_NOMINAL)
    axes.plot(_WIDTHS, robust, label="Robust", **_ROBUST)
    axes.set(xlim=(0, _WIDTHS[-1]), ylim=(0, 1.12 * max(robust)))
    if nominal is not None:
        axes.legend(loc="lower left")
    return figure


def _heatmap(designs: Sequence[Design]) -> Figure:
    figure, axes = _axes("Bob-side width $u_b$", "Willie-side width $u_w$", height=2.75)
    # The best power depends on Willie's width alone.
    rates = _rate(np.array([[best.P] for best in designs]), _WIDTHS)
    shading = axes.pcolormesh(_WIDTHS, _WIDTHS, rates, cmap="cividis", shading="gouraud", rasterized=True)
    levels = np.arange(0.01, rates.max(), 0.005)
    inks = ["white" if level < rates.max() * 0.6 else "black" for level in levels]
    contours = axes.contour(_WIDTHS, _WIDTHS, rates, levels, colors=inks, linewidths=0.6)
    diagonal = np.interp(levels, rates.diagonal()[::-1], _WIDTHS[::-1])
    axes.clabel(contours, fontsize=7, fmt="%.3f", manual=[(u, u) for u in diagonal if u > 0.05])
    axes.grid(visible=False)
    figure.colorbar(shading, label=rf"$R^\star_{{\mathrm{{rob}}}}$ {_BITS}")
    return figure


def _validation(validation: Validation) -> Figure:
    """The curves nearly coincide, so a second panel shows what parts them."""
    figure = Figure(figsize=(COLUMN, 3.7))
    whole, excess = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    simulated = validation.simulated
    marks = ({"fmt": "s", "color": ORANGE, "markerfacecolor": "white"}, {"fmt": "x", "color": BLUE})
    for axes, base in ((whole, 0 * POWERS), (excess, validation.surrogate)):
        axes.plot(POWERS, validation.surrogate - base, color="black", linewidth=1, label="Surrogate")
        exact = validation.exact[THRESHOLDS.index("exact")]
        axes.plot(POWERS, exact - base, "--", color=GREY, linewidth=1, label="Exact error (gamma laws)")
        for row, (threshold, mark) in enumerate(zip(THRESHOLDS, marks, strict=True)):
            error = simulated.error[row]
            axes.errorbar(
                POWERS,
                error - base,
                yerr=(error - simulated.low[row], simulated.high[row] - error) if axes is excess else None,
                errorevery=(row, 2),
                label=f"Monte Carlo, {threshold} threshold",
                markersize=3.8 - row,
                markeredgewidth=0.7,
                elinewidth=0.6,
                capsize=1.2,
                **mark,
            )
    whole.set(ylabel=r"Total detection error $\xi$", ylim=(0.6, 1.01))
    whole.legend(loc="lower left", borderpad=0.3, labelspacing=0.3, frameon=False)
    excess.set(xlabel=_POWER, ylabel=r"$\xi$ less the surrogate", xlim=(0, POWERS[-1] + POWERS[0]))
    excess.margins(y=0.15)
    note = f"Bars: {CONFIDENCE:.0%} simultaneous intervals"
    excess.text(0.03, 0.94, note, transform=excess.transAxes, verticalalignment="top", fontsize=8)
    figure.align_ylabels()
    return figure


def paper_figures(validation: Validation) -> Iterator[tuple[str, Figure]]:
    """Each figure with its file's name. Call it within `house_style`."""
    designs = [design(u_b=u, u_w=u) for u in _WIDTHS.tolist()]
    nominal = designs[0]
    figures = (
        _feasible_region(),
        _sweep(rf"Optimal rate $R^\star$ {_BITS}", [best.R for best in designs], nominal.R),
        _sweep(r"Relative rate loss $\Delta_R$ (%)", [100 * best.loss for best in designs]),
        _heatmap(designs),
        _sweep(r"Power ceiling $P^\star$", [best.P for best in designs], nominal.P),
        _validation(validation),
    )
    return zip(FIGURE_NAMES, figures, strict=True)
