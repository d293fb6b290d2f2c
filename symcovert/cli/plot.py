"""`symcovert plot`"""

import json
import math
import os
import warnings
from typing import Any

import click

from symcovert.cli import support, targets
from symcovert.language.errors import InputError


def _find(target: str) -> Any:
    from symcovert import design, formulas

    targets.refuse_stray_option(target)
    if target in (*formulas.__all__, "design"):
        return design if target == "design" else getattr(formulas, target)
    if split := targets.split_target(target):
        return targets.in_file(*split, models=True)[1]
    if not target.isidentifier() or len(target) < 3:
        return target
    bundled = targets.by_name(support.load_and_warn([]).objects, models=True)
    if target not in bundled:
        raise InputError(
            f"nothing is called {target}: write FILE.py:NAME, design or one of {', '.join(formulas.__all__)}"
        )
    return bundled[target]


def _in_json(row: dict[str, Any]) -> dict[str, Any]:
    return {key: None if isinstance(x, float) and not math.isfinite(x) else x for key, x in row.items()}


@click.command("plot", context_settings=support.TAKES_FORMULA)
@click.argument("names", nargs=-1, required=True, metavar="NAME | EXPR | FILE.py:NAME ...")
@click.option("--over", required=True, metavar="NAME=LOW:HIGH", help="What to sweep, such as P=0dB:20dB.")
@click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="A list, as in R=1,2, is a family."
)
@support.given_option
@click.option(
    "--show", metavar="FIELD", help="Of a design, such as P or loss; or a model's part.  [default: R]"
)
@click.option(
    "--simulate", is_flag=True, help="Add markers from the experiment that each formula stands for."
)
@click.option("--trials", type=int, default=200_000, show_default=True, help="At each point.")
@click.option("--seed", type=int, default=0, show_default=True, help="The simulation's seed.")
@click.option("--points", type=int, default=21, show_default=True, help="Markers, and rows of the CSV.")
@click.option("--scale", type=click.Choice(["log", "linear"]), help="Of the vertical axis.")
@click.option("--out", metavar="FILE", help="The figure, as .png, .pdf or .svg.")
@click.option("--csv", metavar="FILE", help="The numbers.")
@support.force_option
@support.json_option
def command(
    names: tuple[str, ...], over: str, settings: tuple[str, ...], force: bool, as_json: bool, **options: Any
) -> None:
    """Draw formulas or designs, with theory as lines and Monte Carlo as markers.

    \b
        symcovert plot outage --over P=0dB:20dB --set R=1,2 --simulate --out outage.pdf
        symcovert plot design --over u_w=0:0.6 --show loss --out loss.pdf
    """
    from symcovert.cli.overwriting import check_output
    from symcovert.report.curves.api import plot
    from symcovert.report.terminal import say

    files = [options[name] for name in ("out", "csv") if options[name]]
    if not files and not as_json:
        raise InputError(
            "say where to write: --out FILE.pdf for the figure, or --csv FILE.csv for the numbers"
        )
    if len(set(map(os.path.realpath, files))) < len(files):
        raise InputError("--out and --csv name the same file")
    for path in files:
        check_output(path, force=force, inputs=lambda: targets.files_named(names))
    with warnings.catch_warnings(record=True) as cautions:
        warnings.simplefilter("always", UserWarning)
        found = plot(list(map(_find, names)), over, support.read_settings(settings), **options)
    if as_json:
        rows, disagreements = (list(map(_in_json, each)) for each in (found.rows, found.disagreements))
        click.echo(
            json.dumps({"schema": 1, "rows": rows, "disagreements": disagreements, "files": files}, indent=2)
        )
    else:
        say(f"{found}\nWrote {' and '.join(files)}")
    for text in dict.fromkeys(str(caution.message) for caution in cautions):
        if text not in str(found):
            say(f"warning: {text}", err=True)
