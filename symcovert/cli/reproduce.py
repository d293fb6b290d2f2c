"""`symcovert reproduce`"""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symcovert.cli.support import force_option, json_option
from symcovert.language.errors import InputError

if TYPE_CHECKING:
    from symcovert.report.paper_results import Gap, Row, Validation

_TABLE_TEX, _TABLE_CSV, _VALIDATION_CSV = "table2.tex", "table2.csv", "fig6_validation.csv"
_FIGURE_KINDS = ("pdf", "png")


def _prepare(folder: Path, force: bool) -> None:
    from symcovert.cli.overwriting import check_output
    from symcovert.report.paper_figures import FIGURE_NAMES

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    figures = (f"{name}.{kind}" for name in FIGURE_NAMES for kind in _FIGURE_KINDS)
    for name in (_TABLE_TEX, _TABLE_CSV, *figures, _VALIDATION_CSV):
        check_output(folder / name, force=force)


def _simulate(trials: int, seed: int) -> Validation:
    from symcovert.report.paper_results import validate_surrogate
    from symcovert.report.terminal import progress_bar

    with progress_bar("Simulating the radiometer", trials) as advance:
        return validate_surrogate(trials=trials, seed=seed, advance=advance)


def _write(folder: Path, rows: list[Row], validation: Validation) -> list[str]:
    from symcovert.language.files import write_whole
    from symcovert.report.paper_figures import paper_figures
    from symcovert.report.paper_results import table_csv, table_latex
    from symcovert.report.plotting import house_style, to_bytes

    files: dict[str, str | bytes] = {_TABLE_TEX: table_latex(rows), _TABLE_CSV: table_csv(rows)}
    with house_style():
        for name, figure in paper_figures(validation):
            files |= {f"{name}.{kind}": to_bytes(figure, kind) for kind in _FIGURE_KINDS}
    files[_VALIDATION_CSV] = validation.csv()
    for name, content in files.items():
        write_whole(folder / name, content)
    return [str(folder / name) for name in files]


def _print(rows: list[Row], gaps: dict[str, Gap]) -> None:
    click.secho("Table II", bold=True)
    for cells in [("u_b", "u_w", "P*", "R*", "loss (%)"), *(row.printed() for row in rows)]:
        click.echo("{:>5}{:>5}{:>11}{:>11}{:>10}".format(*cells))
    click.secho(f"\n{'Error of the surrogate':30}{'mean':>9}{'max':>10}", bold=True)
    titles = ("against the simulation", "against the exact error", "as the paper reports it")
    for title, gap in zip(titles, gaps.values(), strict=True):
        click.echo(f"  {title:28}{gap.mean:9.3g}{gap.max:10.3g}")


@click.command("reproduce")
@click.option("--out", default="reproduced", show_default=True, metavar="DIR", help="The folder to write to.")
@click.option(
    "--trials",
    type=click.IntRange(min=1),
    default=400_000,
    show_default=True,
    help="Simulated blocks under each hypothesis.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, show_default=True, help="The simulation's seed."
)
@force_option
@json_option
def command(out: str, trials: int, seed: int, force: bool, as_json: bool) -> None:
    """Write the paper's Table II as LaTeX and CSV, and its six figures as PDF and PNG."""
    from symcovert.covert.simulation import CONFIDENCE
    from symcovert.report.paper_results import POWERS, REPORTED_GAP, table_rows

    folder = Path(out)
    _prepare(folder, force)
    rows, validation = table_rows(), _simulate(trials, seed)
    files = _write(folder, rows, validation)
    gaps = {
        "simulation": validation.gap_to(validation.simulated.error),
        "exact": validation.gap_to(validation.exact),
        "paper": REPORTED_GAP,
    }
    intervals = validation.exact.size
    if as_json:
        document = {
            "schema": 1,
            "table": [row._asdict() for row in rows],
            "surrogate_error": {name: gap._asdict() for name, gap in gaps.items()},
            "simulation": {
                "trials": trials,
                "seed": seed,
                "intervals": intervals,
                "covered": validation.covered,
            },
            "files": files,
        }
        click.echo(json.dumps(document, indent=2))
        return
    _print(rows, gaps)
    click.echo(
        f"\nSimulated {trials:,} blocks under each hypothesis (seed {seed}), "
        f"at {len(POWERS)} powers up to {POWERS[-1]:g}.\n"
        f"{validation.covered} of {intervals} exact values lie within "
        f"the {CONFIDENCE:.0%} simultaneous intervals.\n"
        f"Wrote {len(files)} files to {folder}"
    )
