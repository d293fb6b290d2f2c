"""`symcovert emit`"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import click

from symcovert.cli import targets
from symcovert.cli.support import TAKES_FORMULA, force_option, given_option, json_option
from symcovert.language.errors import InputError


def _find(target: str) -> tuple[str, Any]:
    """A name for the function, and its formula."""
    from symcovert import formulas

    if target in formulas.__all__:
        return target, getattr(formulas, target)
    if split := targets.split_target(target):
        return targets.in_file(*split)
    targets.refuse_stray_option(target)
    if re.fullmatch(r"[A-Za-z]\w{2,}", target):
        raise InputError(f"no formula is called {target}: the names are {', '.join(formulas.__all__)}")
    return "f", target


@click.command("emit", context_settings=TAKES_FORMULA)
@click.argument("target", metavar="NAME | EXPR | FILE.py:NAME")
@click.option(
    "--to",
    "language",
    type=click.Choice(["python", "matlab"], case_sensitive=False),
    help="[default: python, or matlab if --out ends in .m]",
)
@given_option
@click.option("--name", metavar="NAME", help="The function's.  [default: the formula's, or the file's]")
@click.option("--arguments", metavar="'X Y ...'", help="Their order.")
@click.option("--out", metavar="FILE", help="Write to this file.")
@force_option
@json_option
def command(
    target: str,
    language: str | None,
    given: tuple[str, ...],
    name: str | None,
    arguments: str | None,
    out: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Print a formula as a standalone function, rewritten so that it stays accurate.

    The Python needs only NumPy and SciPy. The MATLAB needs no toolbox, and runs in GNU Octave.
    """
    from symcovert.cli.overwriting import check_output
    from symcovert.codegen.api import source
    from symcovert.language.files import write_whole

    if out:
        check_output(out, force=force, inputs=lambda: targets.files_named([target]))
    own_name, formula = _find(target)
    language = language or ("matlab" if out and out.endswith(".m") else "python")
    # MATLAB knows a function by the name of its file.
    named_by_file = out and (language == "matlab" or (formula is target and Path(out).stem.isidentifier()))
    name = name or (Path(out).stem if out and named_by_file else own_name)
    order = None if arguments is None else arguments.replace(",", " ").split()
    text = source(formula, given, to=language, name=name, arguments=order)
    if out:
        write_whole(out, text)
    if as_json:
        click.echo(json.dumps({"schema": 1, "name": name, "language": language, "source": text}, indent=2))
    elif not out:
        click.echo(text, nl=False)
