"""The values on each curve, from a formula or a design, and beside them those of its simulation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from symcovert import formulas
from symcovert.covert.model import Model
from symcovert.covert.scenario import is_whole
from symcovert.covert.symbols import BASELINE
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, has_head, substitute
from symcovert.language.internals import internals
from symcovert.numerics.estimates.monte_carlo import Estimate, Simulation
from symcovert.quantities.formula import Experiment, Formula, experiment_of
from symcovert.report.curves.sweep import Setting, Sweep

CONFIDENCE = 0.999  # that all the intervals of a plot hold at once
DESIGN_FIELDS = (
    "R",
    "P",
    "loss",
    "R_nominal",
    "P_nominal",
    "ceiling",
    "outage",
    "detection_error",
    "exact_error",
)
_LINE_POINTS = 201
_ROUNDING = 1e-9


@dataclass
class Curve:
    name: str  # of the formula, or of the field of a design
    notation: Mapping[str, str]
    settings: Mapping[str, Setting]
    places: list[float]
    values: list[float]
    line: tuple[Sequence[float], Sequence[float]]  # at more places, where that is cheap
    formula: Formula | None = None
    defaults: Mapping[str, float] = field(default_factory=dict)  # what was not set, and came from a baseline
    estimates: list[Estimate] = field(default_factory=list)

    @property
    def outside(self) -> list[int]:
        """The points whose value lies beyond their interval."""
        pairs = enumerate(zip(self.values, self.estimates, strict=False))
        return [at for at, (x, found) in pairs if max(found.low - x, x - found.high) > _ROUNDING * abs(x)]


def varied(curves: Sequence[Curve]) -> list[str]:
    """The symbols that tell the curves of a family apart."""
    return [name for name in curves[0].settings if len({curve.settings[name].typed for curve in curves}) > 1]


def _places(sweep: Sweep, conditions: Sequence[Any]) -> Sweep:
    if sweep.is_listed or not any(is_whole(name, conditions) for name in sweep.names):
        return sweep
    return sweep._replace(values=sorted({float(round(value)) for value in sweep.values}), is_listed=True)


def formula_curve(formula: Formula, sweep: Sweep, settings: Mapping[str, Setting]) -> Curve:
    held = internals(formula)
    sweep = _places(sweep, held.conditions)
    is_papers = any(held.tree == internals(getattr(formulas, name)).tree for name in formulas.__all__)
    baseline: Mapping[str, Any] = held.defaults or (BASELINE if is_papers else {})
    fixed = {name: settings[name].value for name in formula.arguments if name in settings}
    unset = [name for name in formula.arguments if name not in fixed and name not in sweep.names]
    if missing := [name for name in unset if name not in baseline]:
        raise InputError(
            f"{formula!r} needs a value for {', '.join(missing)}: pass at={{{missing[0]!r}: ...}}, "
            f"or on the command line --set {missing[0]}=..."
        )
    defaults = {name: float(baseline[name]) for name in unset}

    def computed(places: Sequence[float]) -> list[float]:
        moving = {name: np.array(places) for name in sweep.names if name in formula.arguments}
        return np.broadcast_to(formula(**fixed, **defaults, **moving), len(places)).tolist()

    values = computed(sweep.values)
    is_cheap = not has_head(held.tree, BINDERS) and len(values) < _LINE_POINTS
    fine = sweep.refined(_LINE_POINTS) if is_cheap else sweep.values
    line = fine, computed(fine) if is_cheap else values
    return Curve(formula.name, formula.notation, settings, sweep.values, values, line, formula, defaults)


def design_curve(model: Model, shown: str, sweep: Sweep, settings: Mapping[str, Setting]) -> Curve:
    places = _places(sweep, internals(model).conditions).values
    fixed = {name: setting.value for name, setting in settings.items()}
    values = getattr(model.design(**fixed, **dict.fromkeys(sweep.names, places)), shown).tolist()
    return Curve(
        shown,
        {"R": r"R^\star", "P": r"P^\star", "loss": r"\Delta_R"},
        settings,
        places,
        values,
        (places, values),
    )


def experiment_behind(curve: Curve) -> Experiment:
    if curve.formula is None:
        raise InputError("a design is no random experiment: to simulate a model's parts, sweep or set P")
    if (experiment := experiment_of(curve.formula)) is None:
        raise InputError(
            f"{curve.name} stands for no random experiment that is known, so it cannot be simulated: "
            'give it one, as in definition="Probability(...)", with the laws in given='
        )
    return experiment


def simulate(
    curves: list[Curve], names: Sequence[str], trials: int, seed: int, advance: Callable[[float], object]
) -> None:
    """Fills in the estimates. Each point has draws of its own."""
    experiments = list(map(experiment_behind, curves))
    count = sum(len(curve.places) for curve in curves)
    for number, (curve, experiment) in enumerate(zip(curves, experiments, strict=True)):
        fixed = {**curve.defaults, **{name: setting.value for name, setting in curve.settings.items()}}
        for at, place in enumerate(curve.places):
            point = {name: Fraction(repr(x)) for name, x in (fixed | dict.fromkeys(names, place)).items()}
            run = Simulation(
                trials, (seed, number, at), (1 - CONFIDENCE) / count, lambda done: advance(done / count)
            )
            try:
                curve.estimates.append(run.estimate(substitute(experiment.tree, point)))
            except InputError as error:
                raise InputError(f"{curve.name} at {names[0]} = {place:.6g}: {error}") from None
