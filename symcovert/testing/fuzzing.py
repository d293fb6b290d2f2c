"""Compares a numeric function with its reference at points that Hypothesis draws, and shrinks a failure."""

import math
import random
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from hypothesis import HealthCheck, Phase, find, settings
from hypothesis.errors import NoSuchExample, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from symcovert.codegen.accuracy import NEGLIGIBLE, TOLERANCE, condition_number, relative_error
from symcovert.codegen.points import FloatPoint
from symcovert.codegen.run.multiprecision import NoValue
from symcovert.language.errors import InputError
from symcovert.language.expr import has_head
from symcovert.language.internals import internals
from symcovert.numerics.fallbacks import watch_fallbacks
from symcovert.quantities.formula import Formula
from symcovert.testing.reference import Reference
from symcovert.testing.strategies import DECADES, points

EXAMPLES = 50
_MAX_SHRINKS = 150  # each may cost a quadrature


@dataclass(frozen=True)
class Trial:
    point: FloatPoint
    computed: float
    expected: float
    error: float
    raised: str = ""

    @property
    def where(self) -> str:
        return ", ".join(f"{name} = {x!r}" for name, x in self.point.items()) or "its only point"

    def __str__(self) -> str:
        found = f"raises {self.raised}" if self.raised else f"gives {self.computed!r}"
        size = f" (relative error {self.error:.1e})" if math.isfinite(self.error) else ""
        return f"at {self.where} it {found}, but the reference is {self.expected!r}{size}"


@dataclass
class Findings:
    compared: int = 0
    out_of_range: int = 0  # of those, how many have a value that no double can show
    skipped: int = 0  # points at which there is no reference, or none apart from the function
    reason: str = ""  # why one of them has none
    worst: Trial | None = None
    failure: Trial | None = None  # the simplest found

    fault: str = ""  # why the run did not finish

    @property
    def status(self) -> str:
        if self.failure:
            return "failed"
        telling = self.compared - self.out_of_range
        return "passed" if telling > self.skipped and 10 * telling >= self.compared else "unknown"

    def __str__(self) -> str:
        if self.failure or self.fault:
            return str(self.failure or self.fault)
        skipped = f"; {self.skipped} skipped: {self.reason}" if self.skipped else ""
        if self.worst is None or self.compared == self.out_of_range:
            return f"no point had a reference value that a double can show{skipped}"
        if self.status == "unknown":
            telling, drawn = self.compared - self.out_of_range, self.compared + self.skipped
            return f"only {telling} of {drawn} points had a reference value that a double can show{skipped}"
        return f"{self.compared} points, worst error {self.worst.error:.1e} at {self.worst.where}{skipped}"


class _Comparison:
    def __init__(self, function: Callable[..., Any], reference: Reference, examples: int, tolerance: float):
        self.function, self.reference, self.tolerance = function, reference, tolerance
        self.findings = Findings()
        self.failures: dict[tuple[float, ...], Trial | None] = {}
        self._allowance = examples

    def fails(self, point: FloatPoint) -> bool:
        key = tuple(point.values())
        if key not in self.failures and self._allowance:
            failure = self._judge(point)
            is_first = failure and not any(self.failures.values())
            self.failures[key], self._allowance = failure, _MAX_SHRINKS if is_first else self._allowance - 1
        return self.failures.get(key) is not None

    def _judge(self, point: FloatPoint) -> Trial | None:
        findings, computed, raised = self.findings, math.nan, ""
        try:
            with watch_fallbacks() as ours, np.errstate(all="ignore"):
                computed = float(self.function(**point))
        except Exception as error:
            raised = f"{type(error).__name__}: {error}"
        try:
            with watch_fallbacks() as theirs:
                expected = self._expected(point, computed)
            # Agreement between two runs of one method shows nothing. A disagreement still counts.
            if ours & theirs and relative_error(computed, expected) <= self.tolerance:
                method = "evaluate" if "evaluate" in ours & theirs else "mpmath"
                raise NoValue(f"the function and its reference both fell back on {method}")
        except NoValue as error:
            findings.skipped, findings.reason = findings.skipped + 1, str(error)
            return None
        trial = Trial(point, computed, expected, relative_error(computed, expected), raised)
        findings.compared += 1
        findings.out_of_range += bool(point) and not NEGLIGIBLE < abs(expected) < math.inf
        if findings.worst is None or trial.error > findings.worst.error:
            findings.worst = trial
        return None if self._is_excused(trial) else trial

    def _expected(self, point: FloatPoint, computed: float) -> float:
        """mpmath only samples, and can miss a peak or a faint feature. So a miss gets a second look."""
        expected = self.reference(point, computed)
        error = relative_error(computed, expected)
        if error > self.tolerance and has_head(self.reference.definition, ["Integral", "Sum"]):
            with suppress(NoValue):
                return self.reference.enclosed(point, computed)
        return self.reference(point, computed, bits=128) if self.tolerance < error < 1e-6 else expected

    def _is_excused(self, trial: Trial) -> bool:
        if trial.error <= self.tolerance or trial.error > 1e7 * self.tolerance:
            return trial.error <= self.tolerance
        condition = condition_number(
            lambda moved: self.reference(moved, trial.expected), trial.point, trial.expected
        )
        return trial.error <= self.tolerance * condition


def compare(
    function: Callable[..., Any],
    reference: Reference,
    strategy: SearchStrategy[FloatPoint],
    *,
    examples: int,
    seed: int,
    tolerance: float,
) -> Findings:
    """A point fails if its relative error exceeds the tolerance times max(1, condition number)."""
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples must be a whole number above 0, not {examples!r}")
    comparison = _Comparison(function, reference, examples, tolerance)
    options = settings(
        max_examples=5 * examples // 2 + 5,  # Hypothesis often comes back to a point
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list(HealthCheck),
    )
    with suppress(NoSuchExample, Unsatisfiable):
        simplest = find(strategy, comparison.fails, settings=options, random=random.Random(seed))
        comparison.findings.failure = comparison.failures[tuple(simplest.values())]
    return comparison.findings


def reference_of(formula: Formula) -> Reference:
    """Its definition, or else itself at high precision, which tests only the numerics."""
    held = internals(formula)
    return Reference(held.definition or held.tree, formula.name, held.conditions)


def reference_kind(formula: Formula) -> str:
    definition = internals(formula).definition
    if definition is None:
        return "itself"
    if definition.head == "==":
        return "root"
    kinds = {"Probability": "probability", "Expectation": "mean", "Variance": "mean", "Integral": "integral"}
    return next((kind for head, kind in kinds.items() if has_head(definition, [head])), "expression")


def fuzz(formula: Formula, *, examples: int = EXAMPLES, seed: int = 0, decades: int = DECADES) -> Findings:
    strategy = points(formula, decades=decades)
    return compare(
        formula, reference_of(formula), strategy, examples=examples, seed=seed, tolerance=TOLERANCE
    )


def formulas_among(objects: Mapping[str, Any]) -> dict[str, Formula]:
    """The Formulas of a proof file, and those of its Models. One that recurs is listed once."""
    found: dict[tuple[Any, ...], tuple[str, Formula]] = {}
    for name, item in objects.items():
        own: Iterable[Formula] = item._formulas_(name) if hasattr(type(item), "_formulas_") else ()
        for label, formula in [(name, item)] if isinstance(item, Formula) else [(f.name, f) for f in own]:
            found.setdefault(
                (
                    internals(formula).tree,
                    frozenset(internals(formula).conditions),
                    internals(formula).definition,
                ),
                (label, formula),
            )
    return dict(found.values())
