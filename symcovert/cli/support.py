"""Options and exit statuses that the commands share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from symcovert.checking.result import is_contrary
from symcovert.cli import BAD_INPUT
from symcovert.language.errors import InputError
from symcovert.language.tokens import plain_name

if TYPE_CHECKING:
    from symcovert.checking.proof_files import Loaded
    from symcovert.checking.result import Result

AS_EXPECTED, CONTRARY, UNDECIDED = 0, 1, 3

# With these settings, a formula may begin with a minus sign.
TAKES_FORMULA = {"ignore_unknown_options": True, "help_option_names": ["--help"]}

given_option = click.option(
    "--given", multiple=True, metavar="COND", help="A condition, such as 'x > 0'. May be repeated."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
force_option = click.option(
    "--force", is_flag=True, help="Replace a file even if it is an input, or is not symcovert's output."
)
explain_option = click.option("--explain", is_flag=True, help="Show the proofs, step by step.")
strict_option = click.option("--strict", is_flag=True, help="Exit with status 3 if a claim is only tested.")
timeout_option = click.option(
    "--timeout", type=float, default=10, show_default=True, metavar="SECONDS", help="The limit for one claim."
)


def load_and_warn(paths: Sequence[str]) -> Loaded:
    from symcovert.checking.proof_files import load_proof_files
    from symcovert.report.terminal import say

    loaded = load_proof_files(paths)
    for warning in loaded.warnings:
        say(f"warning: {warning}", err=True)
    return loaded


def read_settings(settings: Sequence[str]) -> dict[str, str]:
    found = {}
    for setting in settings:
        typed, equals, value = setting.partition("=")
        name = plain_name(typed.strip())
        if not equals or not name:
            raise InputError(f"write --set NAME=VALUE, not --set {setting!r}")
        if name in found:
            raise InputError(f"{name} is given twice")
        found[name] = value
    return found


def exit_status(results: Sequence[Result], *, strict: bool) -> int:
    if any(result.error for result in results):
        return BAD_INPUT
    if any(is_contrary(result) for result in results):
        return CONTRARY
    undecided = ("unknown", "tested") if strict else ("unknown",)
    return UNDECIDED if not results or any(r.verdict in undecided for r in results) else AS_EXPECTED
