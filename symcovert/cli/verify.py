"""`symcovert verify`."""

from __future__ import annotations

import gc
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symcovert.cli import BAD_INPUT, INTERRUPTED, support
from symcovert.language.errors import InputError

if TYPE_CHECKING:
    from symcovert.cli.verification import Verification


@click.command("verify")
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("-k", "texts", multiple=True, metavar="TEXT", help="Only claims whose id contains TEXT.")
@support.explain_option
@click.option("--all", "everything", is_flag=True, help="List every step of a manuscript, checked or not.")
@support.strict_option
@support.timeout_option
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Claims at once.  [default: one a core]")
@click.option("--report", metavar="FILE", help="Also write a report, as .html or .tex.")
@click.option("--watch", is_flag=True, help="Check again on each save, only what changed, until Ctrl-C.")
@support.force_option
@support.json_option
def command(
    paths: tuple[str, ...],
    texts: tuple[str, ...],
    explain: bool,
    everything: bool,
    strict: bool,
    timeout: float,
    jobs: int | None,
    report: str | None,
    watch: bool,
    force: bool,
    as_json: bool,
) -> None:
    """Check proof files (.py), manuscripts (.tex, .md, .ipynb), and folders or zips of them.

    With no PATH, check the bundled proofs. A proof file is a Python program, and is run. In a
    folder, only the .py files that use symcovert are run, and each root .tex file is checked.

    The exit status is 0 if all is as expected, 1 if a claim is refuted that should hold or holds that
    should be refuted, 2 for bad input, and 3 if a claim is unknown.
    """
    if watch and not paths:
        raise InputError("--watch needs a PATH to watch")
    from symcovert.checking.schedule import warm_up

    warm_up(jobs)
    from symcovert.cli.verification import Verification

    places = [Path(path) for path in paths]

    def verify() -> int:
        started, run = time.monotonic(), Verification(texts, timeout, jobs)
        run.check(places, report, force=force)
        _show(run, time.monotonic() - started, explain=explain, everything=everything, as_json=as_json)
        if run.interrupted:
            sys.exit(INTERRUPTED)
        return BAD_INPUT if run.errors else support.exit_status(run.results, strict=strict)

    if not watch:
        sys.exit(verify())
    from symcovert.checking.memory import Memory
    from symcovert.cli.watching import saves

    memory = Memory()
    gc.set_threshold(1_000_000)  # so that garbage is collected between answers, and seldom during one
    for _ in saves(places, Path(report) if report else None):
        click.clear()
        with memory.round():
            verify()
        click.echo(f"{time.strftime('%H:%M:%S')} Waiting for a save. Ctrl-C stops.", err=True)
        gc.collect()


def _show(run: Verification, seconds: float, *, explain: bool, everything: bool, as_json: bool) -> None:
    from symcovert.language.internals import internals
    from symcovert.report import terminal
    from symcovert.report.json import to_json
    from symcovert.report.manuscripts import print_findings

    if as_json:
        click.echo(to_json(run.results, run.skipped, run.errors))
    else:
        steps = [result for result in run.results if internals(result).claimed.origin]
        terminal.print_results([r for r in run.results if not internals(r).claimed.origin], explain=explain)
        # What -k picks is asked for, and so are the reasons if nothing could be checked.
        in_full = everything or bool(run.texts) or not steps
        print_findings(steps, run.skipped, everything=in_full, explain=explain)
        if run.results or run.skipped:
            terminal.say(f"\n{terminal.summary(run.results, run.skipped, seconds)}")
    for warning in dict.fromkeys(run.warnings):
        terminal.say(f"warning: {warning}", err=True)
    for error in dict.fromkeys(run.errors):
        terminal.say(f"error: {error}", err=True)
