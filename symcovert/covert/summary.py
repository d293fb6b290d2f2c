"""A design in plain text."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symcovert.covert.design import Design

_BINDING = {
    "covertness": "covertness",
    "P_max": "the power budget P_max",
    "conditions": "the model's conditions on P",
    "outage": "the outage, which grows again at higher power",
}
_CHOICE = {
    "closed form": "a proved closed form",
    "root finding": "root finding on a function proved monotone",
    "search": "a search, since monotonicity is not proved",
}
_STATE = {
    "known": "no uncertainty",
    "lower end": "the lower end of [{:g}, {:g}], by {lemma}",
    "search": "found by a search of [{:g}, {:g}], since {lemma} is not proved",
}


def summary(design: Design) -> str:
    def power(value: float) -> str:
        return f"{_number(value)} ({10 * math.log10(value):.2f} dB)"

    def state(name: str, value: float, lemma: str) -> str:
        return f"{name} = {value:.6g}: " + _STATE[design.methods[name]].format(
            *design.intervals[name], lemma=lemma
        )

    ceiling = "none" if design.ceiling is None else f"{design.ceiling:.10g}"
    error = f"{design.detection_error:.10g}"
    if design.exact_error is not None:
        error += f" (the radiometer's exact error is {design.exact_error:.10g})"
    rows = {
        "": f"{'robust':<26}nominal",
        "power P": f"{power(design.P):<25} {power(design.P_nominal)}",
        "rate R": f"{_number(design.R):<25} {_number(design.R_nominal)}",
        "rate loss": f"{design.loss:.2%}",
        "P is limited by": _BINDING[design.binding],
        "covertness ceiling": ceiling,
        "worst case at Bob": state("Omega_b", design.worst_Omega_b, "lemma-3"),
        "  outage": f"{design.outage:.10g}",
        "worst case at Willie": state("sigma_w2", design.worst_sigma_w2, "lemma-1"),
        "  detection error": error,
        "P comes from": _CHOICE[design.methods["P"]],
        "R comes from": _CHOICE[design.methods["R"]],
        "parameters": ", ".join(f"{name} = {value:g}" for name, value in design.parameters.items()),
    }
    return "\n".join(f"{label:<22}{text}" for label, text in rows.items())


def _number(value: float) -> str:
    """Six decimals, as in the paper's table, where they show at least four digits."""
    return f"{value:.6f}" if 1e-3 <= value < 1e4 else f"{value:.5e}"
