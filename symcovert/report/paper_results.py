"""The numbers behind the paper's Table II and figures, all computed afresh."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symcovert import formulas
from symcovert.covert.model import design
from symcovert.covert.simulation import Estimate, simulate_radiometer
from symcovert.covert.symbols import BASELINE

_TABLE_WIDTHS = (
    *((u, u) for u in (0.0, 0.1, 0.2, 0.3, 0.4, 0.6)),
    (0.3, 0.0), (0.0, 0.3), (0.6, 0.0), (0.0, 0.6),
)  # fmt: skip
# The paper does not give its range of power. This one gives the errors that it reports.
POWERS = np.linspace(0, 0.4, 31)[1:]
THRESHOLDS = ("midpoint", "exact")


class Gap(NamedTuple):
    """The surrogate's absolute error, over the powers and both thresholds."""

    mean: float
    max: float


REPORTED_GAP = Gap(mean=4e-3, max=1.2e-2)


class Row(NamedTuple):
    u_b: float
    u_w: float
    P: float
    R: float
    loss: float

    def printed(self) -> tuple[str, ...]:
        """To the paper's digits, with the loss in per cent."""
        return (
            f"{self.u_b:.1f}",
            f"{self.u_w:.1f}",
            f"{self.P:.6f}",
            f"{self.R:.6f}",
            f"{100 * self.loss:.2f}",
        )


def table_rows() -> list[Row]:
    designs = {widths: design(u_b=widths[0], u_w=widths[1]) for widths in _TABLE_WIDTHS}
    return [Row(*widths, found.P, found.R, found.loss) for widths, found in designs.items()]


def table_csv(rows: list[Row]) -> str:
    return "".join(
        f"{','.join(cells)}\n"
        for cells in [("u_b", "u_w", "P", "R", "loss_percent"), *map(Row.printed, rows)]
    )


def table_latex(rows: list[Row]) -> str:
    r"""A float to \input. The first row, with no uncertainty, is the nominal design."""
    _, _, power, rate, _ = rows[0].printed()
    lines = (
        r"\begin{table}[t]",
        r"\centering",
        r"\caption{Robust power, rate and rate loss by uncertainty width. The nominal design has",
        rf"$P_{{\mathrm{{nom}}}}^\star = {power}$ and $R_{{\mathrm{{nom}}}}^\star = {rate}$.}}",
        r"\label{tab:robust-design}",
        r"\begin{tabular}{c c c c r}",
        r"\hline",
        r"$u_b$ & $u_w$ & $P^\star$ & $R_{\mathrm{rob}}^\star$ & $\Delta_R$ (\%) \\",
        r"\hline",
        *(rf"{' & '.join(row.printed())} \\" for row in rows),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    )
    return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class Validation:
    """Willie's total error at each of POWERS. `exact` and `simulated` have a row for each of THRESHOLDS."""

    surrogate: NDArray[np.float64]
    exact: NDArray[np.float64]
    simulated: Estimate

    def gap_to(self, reference: NDArray[np.float64]) -> Gap:
        errors = np.abs(reference - self.surrogate)
        return Gap(float(errors.mean()), float(errors.max()))

    @property
    def covered(self) -> int:
        """How many of the exact values lie within the simulation's intervals."""
        return int(np.count_nonzero((self.simulated.low <= self.exact) & (self.exact <= self.simulated.high)))

    def csv(self) -> str:
        columns = {"P": POWERS, "surrogate": self.surrogate}
        for row, threshold in enumerate(THRESHOLDS):
            columns[f"xi_{threshold}"] = self.exact[row]
            columns[f"{threshold}_simulated"] = self.simulated.error[row]
            columns[f"{threshold}_low"] = self.simulated.low[row]
            columns[f"{threshold}_high"] = self.simulated.high[row]
        rows = (
            ",".join(f"{value:.6f}" for value in values) for values in zip(*columns.values(), strict=True)
        )
        return "\n".join((",".join(columns), *rows)) + "\n"


def validate_surrogate(*, trials: int, seed: int, advance: Callable[[int], object]) -> Validation:
    link, length = {name: BASELINE[name] for name in ("sigma_w2", "g_w")}, int(BASELINE["N"])
    thresholds = [getattr(formulas, f"threshold_{name}")(P=POWERS, **link) for name in THRESHOLDS]
    return Validation(
        surrogate=formulas.xi_surrogate(P=POWERS, N=length, **link),
        exact=np.array([getattr(formulas, f"xi_{name}")(P=POWERS, N=length, **link) for name in THRESHOLDS]),
        simulated=simulate_radiometer(
            POWERS, thresholds, **link, N=length, trials=trials, seed=seed, advance=advance
        ),
    )
