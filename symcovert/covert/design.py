"""The robust design: the highest rate that is reliable and covert over the whole uncertainty set."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from symcovert import formulas as paper
from symcovert.checking.notebook import table_html
from symcovert.covert.constraint import Constraint, lowest
from symcovert.covert.established import Established
from symcovert.covert.points import Point, describe
from symcovert.covert.scenario import Scenario, is_many, read_scenario
from symcovert.covert.summary import summary, summary_html, sweep_rows, table_text
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, substitute, sym, walk
from symcovert.language.internals import internals
from symcovert.quantities.formula import Formula

if TYPE_CHECKING:
    from symcovert.covert.model import Model

LOW_SNR = 0.1  # the most that counts as P g_w << sigma_w2
_BOBS = {"R", "Omega_b"}
_MAX_DESIGNS = 100_000
_MAX_RATE = 1024.0
_CEILING_REACH = 1e12  # a ceiling is sought up to this many times P_max


@dataclass(frozen=True, kw_only=True)
class Design:
    """The robust operating point, the nominal one, and how they were found."""

    P: float
    R: float
    loss: float  # the share of the nominal rate that robustness costs
    P_nominal: float
    R_nominal: float
    binding: str  # what limits the power: "covertness", "P_max", "conditions" or "outage"
    ceiling: float | None  # the power that covertness allows, whatever P_max; None if it sets no limit
    worst_Omega_b: float
    worst_sigma_w2: float
    outage: float  # in the worst case
    detection_error: float  # in the worst case
    exact_error: float | None  # the radiometer's true error there, if the model has the paper's surrogate
    methods: dict[str, str]  # for P, R and each parameter that has an interval
    warnings: tuple[str, ...]
    parameters: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    # For "outage" and for "detection_error", the worst value of each uncertain parameter that bears on it.
    worst_cases: dict[str, dict[str, float]] = field(default_factory=dict)

    def __str__(self) -> str:
        return summary(self)

    def _repr_html_(self) -> str:
        return summary_html(self)


class Designs(Sequence[Any]):
    """The designs for arrays of parameters. It is indexed as they are, and a field of it is an array."""

    def __init__(self, designs: Any, swept: tuple[str, ...], labels: list[tuple[Any, ...]]):
        self._designs, self._swept, self._labels = designs, swept, labels

    def __len__(self) -> int:
        return len(self._designs)

    def __getitem__(self, index: Any) -> Any:
        return self._designs[index]

    def __getattr__(self, name: str) -> Any:
        import numpy as np

        if name not in Design.__dataclass_fields__:
            raise AttributeError(f"a design has no field {name}")
        values = [getattr(design, name) for design in self._designs.flat]
        is_number = all(isinstance(value, float | None) for value in values)
        found = np.empty(len(values), dtype=float if is_number else object)
        for at, value in enumerate(values):
            found[at] = np.nan if value is None else value
        return found.reshape(self._designs.shape)

    def __repr__(self) -> str:
        return table_text(sweep_rows(self._swept, self._labels, self._designs.flat))

    def _repr_html_(self) -> str:
        return table_html(sweep_rows(self._swept, self._labels, self._designs.flat))


_established = lru_cache(maxsize=32)(Established)


def design_for(model: Model, options: dict[str, Any]) -> Any:
    """A Design, or Designs if any option is an array. Of many warnings, the first is raised."""
    arrays = {name: value for name, value in options.items() if _is_array(name, value)}
    found = _designs_over(model, options, arrays) if arrays else _design_at(model, options)
    cautions = found.warnings.flat if isinstance(found, Designs) else [found.warnings]
    for caution in next(filter(None, cautions), ()):
        warnings.warn(caution, stacklevel=3)
    return found


def _is_array(name: str, value: Any) -> bool:
    return is_many(value) and not name.endswith("_range")


def _designs_over(model: Model, options: dict[str, Any], arrays: dict[str, Any]) -> Designs:
    import numpy as np

    try:
        together = np.broadcast(*(np.array(value, dtype=object) for value in arrays.values()))
    except ValueError:
        raise InputError(f"the shapes of {', '.join(arrays)} do not broadcast") from None
    if not 0 < together.size <= _MAX_DESIGNS:
        raise InputError(f"the arrays ask for {together.size} designs (the limits are 1 and {_MAX_DESIGNS})")
    designs, labels = np.empty(together.shape, dtype=object), list(together)
    for at, values in enumerate(labels):
        here = dict(zip(arrays, values, strict=True))
        try:
            designs.flat[at] = _design_at(model, options | here)
        except InputError as error:
            place = ", ".join(f"{name} = {value}" for name, value in here.items())
            raise InputError(f"at {place}: {error}") from None
    return Designs(designs, tuple(arrays), labels)


def _design_at(model: Model, options: dict[str, Any]) -> Design:
    for tree in (
        internals(model.outage).tree,
        internals(model.detection_error).tree,
        *internals(model).conditions,
    ):
        if "sigma_w2" in tree.free and (names := sorted(tree.free & _BOBS)):
            raise InputError(f"a design treats Bob and Willie apart, but {tree} ties {names[0]} to sigma_w2")
    if "R" not in model.outage.arguments:
        raise InputError("the outage does not depend on the rate R, so there is no rate to choose")
    scenario = read_scenario(model, options)
    robust = _Problem(model, scenario)
    best = robust.solve()
    nominal = best if scenario == scenario.nominal else _Problem(model, scenario.nominal).solve()
    bob, willie = robust.reliability(best.P), robust.covertness
    gain, noise = bob.worst_state(best.R), willie.worst_state(best.P)
    has_surrogate = internals(model.detection_error).tree == internals(paper.xi_surrogate).tree
    return Design(
        P=best.P,
        R=best.R,
        loss=(nominal.R - best.R) / nominal.R,
        P_nominal=nominal.P,
        R_nominal=nominal.R,
        binding=best.binding,
        ceiling=best.ceiling,
        worst_Omega_b=float(bob.named(gain)["Omega_b"]),
        worst_sigma_w2=float(willie.named(noise)["sigma_w2"]),
        outage=bob.value(best.R, gain),
        detection_error=willie.value(best.P, noise),
        exact_error=willie.compute(internals(paper.xi_exact).tree, best.P, [noise])[0]
        if has_surrogate
        else None,
        methods=robust.methods | _state_methods(scenario, bob, willie),
        warnings=_low_snr_warnings(model, willie.point(best.P, noise)),
        parameters={name: float(value) for name, value in scenario.values.items()},
        intervals={name: (float(low), float(high)) for name, (low, high) in scenario.intervals.items()},
        worst_cases={
            part: {name: float(value) for name, value in constraint.named(state).items()}
            for part, constraint, state in (("outage", bob, gain), ("detection_error", willie, noise))
        },
    )


class _Optimum(NamedTuple):
    P: float
    R: float
    ceiling: float | None
    binding: str


class _Problem:
    def __init__(self, model: Model, scenario: Scenario):
        self.model, self.scenario, self.known = model, scenario, _established(model)
        self.methods: dict[str, str] = {}
        conditions = tuple(c for c in internals(model).conditions if c.free.isdisjoint(_BOBS))
        slack = internals(model.detection_error).tree - 1 + sym("epsilon")
        self.covertness = self._constraint(model.detection_error, conditions, slack, "P", self.known.lemma(2))
        conditions = tuple(c for c in internals(model).conditions if c.free & _BOBS)
        slack = sym("delta") - internals(model.outage).tree
        tightens = self.known.has_shape(model.outage, "Increasing", "R")
        self._reliability = self._constraint(model.outage, conditions, slack, "R", tightens)

    def _constraint(
        self, part: Formula, conditions: tuple[Expr, ...], slack: Expr, chosen: str, tightens: bool
    ) -> Constraint:
        bearing = slack.free.union(*(c.free for c in conditions if c.free & {"P", chosen}))
        box = {name: ends for name, ends in self.scenario.intervals.items() if name in bearing}
        ends = {
            name: 0 if low == high else self.known.worst_end(part, name, more_is_better=chosen == "P")
            for name, (low, high) in box.items()
        }
        proved = {name: end for name, end in ends.items() if end is not None}
        return Constraint(part, conditions, slack, chosen, box, self.scenario.values, proved, tightens)

    def reliability(self, power: float) -> Constraint:
        return replace(self._reliability, values={**self.scenario.values, "P": Fraction(power)})

    def solve(self) -> _Optimum:
        budget = float(self.scenario.intervals.get("P_max", [self.scenario.values["P_max"]])[0])
        ceiling = self._ceiling(budget)
        power = budget if ceiling is None else min(ceiling, budget)
        binding = "P_max" if power == budget else "covertness"
        if power < budget and not all(
            self.covertness.admits(power * (1 + 1e-9), s) for s in self.covertness.corners
        ):
            binding = "conditions"
        rate = self._rate(power)
        if not (rate and self.known.has_shape(self.model.outage, "Decreasing", "P")) and (
            lower := self._better_power(power, rate)
        ):
            power, rate, binding = lower, self._rate(lower), "outage"
            self.methods["P"] = "search"
        if not rate:
            raise InputError(
                f"no rate is feasible: at P = {power:.6g} or below, every rate tried has an outage above "
                f"delta = {float(self.scenario.values['delta']):g}, or breaks the model's conditions"
            )
        return _Optimum(power, rate, ceiling, binding)

    def _ceiling(self, budget: float) -> float | None:
        willie = self.covertness
        if (ceiling := self._closed_form(willie, self.known.ceiling)) is not None:
            return ceiling
        top = willie.first_violation(budget, 10, budget * _CEILING_REACH)
        if top is None:
            return None
        ceiling = willie.largest(top)
        if ceiling is None:
            raise InputError(f"no power is feasible: {self._why_not_covert(budget)}")
        return max(ceiling, budget) if top > budget else ceiling

    def _why_not_covert(self, budget: float) -> str:
        willie = self.covertness
        for power in (budget * 1e-9, budget * 1e-3, budget):
            if all(willie.admits(power, state) for state in willie.corners):
                noise = willie.worst_state(power)
                return (
                    f"Willie's error stays below 1 - epsilon = {float(1 - willie.values['epsilon']):g} "
                    f"at every power tried. It is {willie.value(power, noise):.6g} at "
                    f"{describe({'P': Fraction(power), **willie.named(noise)})}"
                )
        conditions = ", ".join(str(c) for c in willie.conditions if "P" in c.free)
        return f"no power tried up to P_max is covert and meets the model's conditions ({conditions})"

    def _rate(self, power: float) -> float | None:
        bob = self.reliability(power)
        if (rate := self._closed_form(bob, self.known.rate)) is not None:
            return rate
        top = bob.first_violation(1.0, 2, _MAX_RATE)
        if top is None:
            raise InputError(f"the rate has no limit: the outage is at most delta even at R = {_MAX_RATE:g}")
        return bob.largest(top if bob.tightens_with_choice else 8 * top)

    def _closed_form(self, constraint: Constraint, solution: Expr | None) -> float | None:
        """The solution's value, if it is proved to be the constraint's boundary. It notes the method."""
        monotone = constraint.tightens_with_choice
        self.methods[constraint.chosen] = "root finding" if monotone else "search"
        if solution is None or not monotone or not constraint.is_worst_case_proved:
            return None
        [value] = constraint.compute(solution, 0.0, [constraint.worst_state(0.0)])
        if not math.isfinite(value) or not all(
            constraint.admits(value, state) for state in constraint.corners
        ):
            return None
        self.methods[constraint.chosen] = "closed form"
        return value

    def _better_power(self, power: float, rate: float | None) -> float | None:
        """A lower covert power that gives a higher rate, as when distortion grows faster than the signal."""
        grid = [power / 10 ** (k / 4) for k in range(24, -1, -1)]
        near = [*grid[:-1], power * 0.999]
        if rate and not any(self.reliability(trial).worst_margin(rate * (1 + 1e-9)) > 0 for trial in near):
            return None

        def shortfall(trial: Fraction) -> float:
            covert = self.covertness.worst_margin(float(trial)) >= 0
            return -(self._rate(float(trial)) or 0.0) if covert else 0.0

        best = lowest(lambda trials: list(map(shortfall, trials)), [Fraction(trial) for trial in grid])
        return float(best) if -shortfall(best) > (rate or 0) and best < power else None


def _state_methods(scenario: Scenario, *constraints: Constraint) -> dict[str, str]:
    methods = {}
    for name, (low, high) in scenario.intervals.items():
        ends = {each.worst_ends.get(name) for each in constraints if name in each.box} or {0}
        proved = "both ends" if len(ends) > 1 else "upper end" if ends == {1} else "lower end"
        methods[name] = "known" if low == high else "search" if None in ends else proved
    return methods


def _low_snr_warnings(model: Model, point: Point) -> tuple[str, ...]:
    """For a model that rests on the surrogate, as it is or averaged over fading."""
    error, tail = model.detection_error, internals(paper.xi_surrogate).tree.args[-1]
    nodes = {
        node for tree in (internals(error).tree, internals(error).definition) if tree for node in walk(tree)
    }
    if nodes.isdisjoint({tail, substitute(tail, {"g_w": sym("g")})}):
        return ()
    gain = "g_w" if "g_w" in error.arguments else "Omega_w"
    snr = float(point["P"] * point.get(gain, 0) / point["sigma_w2"])
    if snr <= LOW_SNR:
        return ()
    return (
        f"the surrogate assumes a low SNR at Willie, but P*{gain}/sigma_w2 is {snr:.3g}, above {LOW_SNR}. "
        "Check the design with Model(detection_error=formulas.xi_exact)",
    )
