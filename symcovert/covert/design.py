"""The robust design: the highest rate that is reliable and covert over the whole uncertainty set."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from symcovert import formulas as paper
from symcovert.covert.constraint import Constraint, lowest
from symcovert.covert.established import Established
from symcovert.covert.points import Point, describe
from symcovert.covert.scenario import Scenario, read_scenario
from symcovert.covert.summary import summary
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, substitute, sym, walk
from symcovert.language.internals import internals

if TYPE_CHECKING:
    from symcovert.covert.model import Model

LOW_SNR = 0.1  # the most that counts as P g_w << sigma_w2
_BOBS = {"R", "Omega_b"}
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
    methods: dict[str, str]  # for P, R, Omega_b and sigma_w2
    warnings: tuple[str, ...]
    parameters: dict[str, float]
    intervals: dict[str, tuple[float, float]]

    def __str__(self) -> str:
        return summary(self)


_established = lru_cache(maxsize=32)(Established)


def design_for(model: Model, options: dict[str, Any]) -> Design:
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
    cautions = _low_snr_warnings(model, willie.point(best.P, noise))
    for caution in cautions:
        warnings.warn(caution, stacklevel=3)
    return Design(
        P=best.P,
        R=best.R,
        loss=(nominal.R - best.R) / nominal.R,
        P_nominal=nominal.P,
        R_nominal=nominal.R,
        binding=best.binding,
        ceiling=best.ceiling,
        worst_Omega_b=float(gain),
        worst_sigma_w2=float(noise),
        outage=bob.value(best.R, gain),
        detection_error=willie.value(best.P, noise),
        exact_error=willie.compute(internals(paper.xi_exact).tree, best.P, [noise])[0]
        if has_surrogate
        else None,
        methods={**robust.methods, "Omega_b": _state_method(bob), "sigma_w2": _state_method(willie)},
        warnings=cautions,
        parameters={name: float(value) for name, value in scenario.values.items()},
        intervals={name: (float(low), float(high)) for name, (low, high) in scenario.intervals.items()},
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
        low, high = scenario.intervals["sigma_w2"]
        self.covertness = Constraint(
            formula=model.detection_error,
            conditions=tuple(c for c in internals(model).conditions if c.free.isdisjoint(_BOBS)),
            slack=internals(model.detection_error).tree - 1 + sym("epsilon"),
            chosen="P",
            uncertain="sigma_w2",
            interval=(low, high),
            values=scenario.values,
            worst_at_lower_end=low == high or self.known.lemma(1),
            tightens_with_choice=self.known.lemma(2),
        )

    def reliability(self, power: float) -> Constraint:
        low, high = self.scenario.intervals["Omega_b"]
        return Constraint(
            formula=self.model.outage,
            conditions=tuple(c for c in internals(self.model).conditions if c.free & _BOBS),
            slack=sym("delta") - internals(self.model.outage).tree,
            chosen="R",
            uncertain="Omega_b",
            interval=(low, high),
            values={**self.scenario.values, "P": Fraction(power)},
            worst_at_lower_end=low == high or self.known.lemma(3),
            tightens_with_choice=self.known.outage_is("Increasing", "R"),
        )

    def solve(self) -> _Optimum:
        budget = float(self.scenario.values["P_max"])
        ceiling = self._ceiling(budget)
        power = budget if ceiling is None else min(ceiling, budget)
        binding = "P_max" if power == budget else "covertness"
        if power < budget and not all(
            self.covertness.admits(power * (1 + 1e-9), s) for s in self.covertness.interval
        ):
            binding = "conditions"
        rate = self._rate(power)
        if not (rate and self.known.outage_is("Decreasing", "P")) and (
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
            if all(willie.admits(power, state) for state in willie.interval):
                noise = willie.worst_state(power)
                return (
                    f"Willie's error stays below 1 - epsilon = {float(1 - willie.values['epsilon']):g} "
                    f"at every power tried. It is {willie.value(power, noise):.6g} at "
                    f"{describe({'P': Fraction(power), 'sigma_w2': noise})}"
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
        if solution is None or not monotone or not constraint.worst_at_lower_end:
            return None
        [value] = constraint.compute(solution, 0.0, constraint.interval[:1])
        if not math.isfinite(value) or not all(
            constraint.admits(value, state) for state in constraint.interval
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


def _state_method(constraint: Constraint) -> str:
    low, high = constraint.interval
    return "known" if low == high else "lower end" if constraint.worst_at_lower_end else "search"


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
