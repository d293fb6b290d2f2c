"""Measures where standalone code, which stays in doubles, falls short of `emit`, and puts that in words."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from symcovert.codegen.accuracy import TOLERANCE, condition_number, relative_error
from symcovert.codegen.export.guards import standalone_form
from symcovert.codegen.points import FloatPoint, sample_points
from symcovert.codegen.run.function import Emitted
from symcovert.codegen.run.plain import Plain
from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, Expr, has_head
from symcovert.language.internals import internals

_DECADES = 10
_SECONDS = 15  # a formula that is slow at extreme points is compared at fewer, and the header gives the count
_INEXCUSABLE = 1e-6  # no condition number that can be measured is large enough


def shortfalls(function: Emitted) -> str:
    plan = internals(function)
    form = standalone_form(
        plan.tree,
        plan.stable,
        plan.domain.assumed,
        turns_complex=False,
    )
    count = 60 if has_head(form, BINDERS) else 400
    judged: list[FloatPoint] = []
    missed: dict[int, float] = {}
    refused = 0
    deadline = time.process_time() + _SECONDS
    for point in sample_points(plan.domain.assumed, function.arguments, count, _DECADES):
        if time.process_time() > deadline:
            break
        with suppress(InputError):
            truth, value = function(**point), _in_doubles(form, point)
            if math.isnan(value):
                refused += 1
            elif (error := _miss(function, point, value, truth)) is not None:
                missed[len(judged)] = error
            judged.append(point)
    promise = f"{TOLERANCE:g} x max(1, condition number)"
    opening = (
        "this code stays in doubles, where symcovert.emit can raise the precision. "
        f"The two were compared at {len(judged)} points, over {_DECADES} decades either side of 1."
    )
    if not judged:
        return "this code stays in doubles. No point was found at which to compare it with symcovert.emit."
    if refused:
        opening += f" It gave NaN at {refused} of them."
    if refused == len(judged):
        return opening
    if not missed:
        verdict = f"Its relative error was within {promise} at all {'the others' if refused else 'of them'}."
    else:
        worst = max(missed, key=missed.__getitem__)
        size = f"is {missed[worst]:.0e}" if missed[worst] < 1 else "leaves no correct digit"
        verdict = (
            f"Its relative error exceeded {promise} at {len(missed)} of them"
            f"{_region([judged[row] for row in missed], judged)}. "
            f"The worst {size}, at {_text(judged[worst])}."
        )
    ends = ", ".join(_bad_ends(function, form, judged))
    return f"{opening} {verdict}" + (f" It does not give the limit at {ends}." if ends else "")


def _in_doubles(form: Expr, point: FloatPoint) -> float:
    with np.errstate(all="ignore"):
        return float(Plain.at({name: np.float64(x) for name, x in point.items()}).value(form))


def _miss(function: Emitted, point: FloatPoint, value: float, truth: float) -> float | None:
    """The relative error, if it is more than `emit` promises."""
    error = relative_error(value, truth)
    if error <= TOLERANCE or error > _INEXCUSABLE:
        return error if error > TOLERANCE else None
    return error if error > TOLERANCE * condition_number(lambda x: function(**x), point, truth) else None


def _region(missed: list[FloatPoint], judged: list[FloatPoint]) -> str:
    """The bounds on single arguments that all the misses share, where those say something."""
    bounds = []
    for name in judged[0]:
        low, high = min(point[name] for point in missed), max(point[name] for point in missed)
        for relation, end, beyond in ((">=", low, -1), ("<=", high, 1)):
            share = sum((point[name] - end) * beyond > 0 for point in judged) / len(judged)
            if share > 0.15 and (1 - share) ** len(missed) < 0.002:
                bounds.append(f"{name} {relation} {end:.3g}")
    return f", all with {' and '.join(bounds)}" if bounds else ""


def _text(point: FloatPoint) -> str:
    return ", ".join(f"{name} = {x:.6g}" for name, x in point.items())


def _bad_ends(function: Emitted, form: Expr, judged: list[FloatPoint]) -> Iterator[str]:
    ordinary = min(
        judged, key=lambda point: sum(abs(math.frexp(x)[1]) + 50 * (not x) for x in point.values())
    )
    for name in () if has_head(form, BINDERS) else function.arguments:
        for end in (0.0, 1.0, math.inf):
            with suppress(InputError):
                point = {**ordinary, name: end}
                if not math.isclose(_in_doubles(form, point), function(**point), rel_tol=1e-9):
                    yield f"{name} = {end:g}"
