"""A plot in words: what was drawn, and where theory and simulation disagree."""

import math
from collections.abc import Iterator, Sequence

from symcovert.checking.wording import counted
from symcovert.report.curves.rows import CONFIDENCE, Curve, experiment_behind, varied
from symcovert.report.curves.sweep import Sweep


def remarks(sweep: Sweep, curves: Sequence[Curve], trials: int, seed: int) -> Iterator[str]:
    total = sum(len(curve.places) for curve in curves)
    names = ", ".join(dict.fromkeys(curve.name for curve in curves))
    yield f"{names} over {sweep.names[0]}: {counted(len(curves), 'curve')}, {counted(total, 'point')}"
    if defaults := {name: value for curve in curves for name, value in curve.defaults.items()}:
        yield f"From the baseline: {', '.join(f'{name} = {value:g}' for name, value in defaults.items())}."
    if not curves[0].estimates:
        return
    yield f"Simulated {trials:,} trials a point (seed {seed}), with {CONFIDENCE:.1%} simultaneous intervals."
    if unsure := sum(math.isnan(found.low) for curve in curves for found in curve.estimates):
        yield f"At {counted(unsure, 'point')}, too few trials bear on the result to give an interval."
    if disagreeing := [curve for curve in curves if curve.outside]:
        yield from (disagreement(sweep, curve, varied(curves)) for curve in disagreeing)
    elif unsure < total:
        yield f"Theory and simulation agree at every {'other ' if unsure else ''}point."


def disagreement(sweep: Sweep, curve: Curve, family: Sequence[str]) -> str:
    def place(at: int) -> str:
        return f"{float(sweep.on_axis(curve.places[at])):.4g} {sweep.unit}".strip()

    def excess(at: int) -> float:
        found = curve.estimates[at]
        return abs(curve.values[at] - found.value) / (found.high - found.low or 1e-300)

    outside, worst = curve.outside, max(curve.outside, key=excess)
    is_run = len(outside) == outside[-1] - outside[0] + 1 > 2
    where = (
        f"from {place(outside[0])} to {place(outside[-1])}"
        if is_run
        else f"= {', '.join(map(place, outside))}"
    )
    which = ", ".join(f"{name} = {curve.settings[name].typed}" for name in family)
    value, low, high = curve.estimates[worst]
    return (
        f"{curve.name}{which and f' ({which})'} DISAGREES with its simulation at {len(outside)} of "
        f"{len(curve.places)} points: {sweep.names[0]} {where}. At {place(worst)} it is "
        f"{curve.values[worst]:.5g}, and the simulation gives {value:.5g} ({low:.5g} to {high:.5g})."
        + (" It only approximates what is simulated." if experiment_behind(curve).is_approximate else "")
    )
