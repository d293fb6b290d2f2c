"""Designs in plain text, and for a notebook."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from symcovert.checking.notebook import table_html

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
_LEMMAS = {("outage", "Omega_b"): "lemma-3", ("detection_error", "sigma_w2"): "lemma-1"}


def _worst_case(design: Design, part: str, name: str, value: float) -> str:
    (low, high), method, lemma = design.intervals[name], design.methods[name], _LEMMAS.get((part, name))
    if method == "known":
        how = "no uncertainty"
    elif method == "search":
        how = f"found by a search of [{low:g}, {high:g}], since {lemma or 'a trend'} is not proved"
    else:
        end = "lower" if value == low else "upper"
        how = f"the {end} end of [{low:g}, {high:g}], by {lemma or 'its trend'}"
    return f"{name} = {value:.6g}: {how}"


def _rows(design: Design) -> list[tuple[str, ...]]:
    def power(value: float) -> str:
        return f"{_number(value)} ({10 * math.log10(value):.2f} dB)"

    def worst(part: str, label: str) -> Iterator[tuple[str, str]]:
        for at, (name, value) in enumerate(design.worst_cases.get(part, {}).items()):
            yield "" if at else label, _worst_case(design, part, name, value)

    ceiling = "none" if design.ceiling is None else f"{design.ceiling:.10g}"
    error = f"{design.detection_error:.10g}"
    if design.exact_error is not None:
        error += f" (the radiometer's exact error is {design.exact_error:.10g})"
    return [
        ("", "robust", "nominal"),
        ("power P", power(design.P), power(design.P_nominal)),
        ("rate R", _number(design.R), _number(design.R_nominal)),
        ("rate loss", f"{design.loss:.2%}"),
        ("P is limited by", _BINDING[design.binding]),
        ("covertness ceiling", ceiling),
        *worst("outage", "worst case at Bob"),
        ("  outage", f"{design.outage:.10g}"),
        *worst("detection_error", "worst case at Willie"),
        ("  detection error", error),
        ("P comes from", _CHOICE[design.methods["P"]]),
        ("R comes from", _CHOICE[design.methods["R"]]),
        ("parameters", ", ".join(f"{name} = {value:g}" for name, value in design.parameters.items())),
    ]


def summary(design: Design) -> str:
    return "\n".join(
        f"{label:<22}{first:<25} {second[0]}" if second else f"{label:<22}{first}"
        for label, first, *second in _rows(design)
    )


def summary_html(design: Design) -> str:
    return table_html([*_rows(design), *(("warning", text) for text in design.warnings)])


def sweep_rows(
    names: Sequence[str], points: Iterable[Sequence[Any]], designs: Iterable[Design]
) -> list[tuple[str, ...]]:
    rows = [(*names, "P", "R", "loss", "limited by")]
    for point, design in zip(points, designs, strict=True):
        typed = (f"{value:.6g}" if isinstance(value, float) else str(value) for value in point)
        rows.append((*typed, _number(design.P), _number(design.R), f"{design.loss:.2%}", design.binding))
    return rows


def table_text(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _number(value: float) -> str:
    """Six decimals, as in the paper's table, where they show at least four digits."""
    return f"{value:.6f}" if 1e-3 <= value < 1e4 else f"{value:.5e}"
