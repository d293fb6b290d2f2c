"""Results in a terminal: progress, a table to read at a glance, and the details that need attention."""

import shutil
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import groupby

import click

from symcovert.checking.findings import Skipped, skipped_counts
from symcovert.checking.proof_files import shown_path
from symcovert.checking.result import Result, Verdict, is_contrary
from symcovert.checking.wording import (
    as_written,
    body,
    claim_lines,
    counted,
    describe,
    is_restatement,
    label,
    point_text,
)
from symcovert.language.internals import internals

_WIDEST_ID = 44


def say(text: str = "", *, err: bool = False) -> None:
    click.echo(harmless(text), err=err)


def harmless(text: str) -> str:
    """Without control characters, by which an id or a note could repaint the screen."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def place_of(file: str | None, line: int | None, cell: int | None = None) -> str:
    return f"{shown_path(file or '')}:{f'cell {cell}:' if cell else ''}{line}"


def painted(result: Result, width: int = 0) -> str:
    colour = "green" if result.verdict == result.expected else "red" if is_contrary(result) else "yellow"
    return click.style(label(result).ljust(width), fg="red" if result.error else colour, bold=True)


@contextmanager
def progress(total: int | None) -> Iterator[Callable[[Result], None]]:
    """Gives a function to call with each result. It draws only on a terminal, and leaves nothing there."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda result: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    latest = TextColumn("{task.description}", markup=False)
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), latest
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        yield lambda result: bar.update(task, advance=1, description=harmless(result.id))


@contextmanager
def progress_bar(title: str, total: float) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with each amount of work done. It shows in a terminal or a notebook."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    is_shown = console.is_terminal or (console.is_jupyter and find_spec("ipywidgets") is not None)
    with Progress(console=console, transient=True, disable=not is_shown) as bar:
        task = bar.add_task(title, total=total)
        yield lambda done: bar.advance(task, done)


def print_result(result: Result, *, explain: bool) -> None:
    """One claim, checked on its own."""
    click.echo(painted(result), nl=False)
    say(describe(result, proof=explain).removeprefix(label(result)))


def print_results(results: Sequence[Result], *, explain: bool) -> None:
    print_table(results)
    for result in results:
        in_full = explain or result.verdict != result.expected
        if in_full or result.assumed or result.warnings or result.verdict == Verdict.REFUTED:
            place = f"{place_of(result.file, result.line)}: " if result.file else ""
            rest = f"{_against_expectation(result)} [{result.id}]"
            click.echo(f"\n{harmless(place)}{painted(result)}{harmless(rest)}")
            say(body(result, list(claim_lines(result)) if in_full else [], proof=explain))


def _against_expectation(result: Result) -> str:
    if result.expected != Verdict.REFUTED or result.verdict == Verdict.UNKNOWN:
        return ""
    return ", but should be refuted" if is_contrary(result) else " as expected"


def print_table(results: Sequence[Result]) -> None:
    id_width = min(max((len(result.id) for result in results), default=0), _WIDEST_ID)
    verdict_width = max((len(label(result)) for result in results), default=0)
    room = max(shutil.get_terminal_size((120, 24)).columns - id_width - verdict_width - 7, 30)
    for file, group in groupby(results, key=lambda result: result.file):
        if file:
            click.secho(harmless(shown_path(file)), bold=True)
        for result in group:
            gist = _gist(result)
            gist = gist if len(gist) <= room else f"{gist[: room - 3]}..."
            click.echo(f"  {painted(result, verdict_width)}  {harmless(f'{result.id:{id_width}}  {gist}')}")


def _gist(result: Result) -> str:
    if result.error:
        return result.error.splitlines()[0]
    if result.verdict == Verdict.REFUTED and internals(result).point:
        place = f"at {point_text(internals(result).point)}"
        return f"as expected, {place}" if result.expected == Verdict.REFUTED else place
    if result.verdict == Verdict.REFUTED == result.expected:
        return f"as expected: {as_written(result)}"
    return ("ASSUMING lemmas: " if result.assumed else "") + as_written(result)


def summary(results: Sequence[Result], skipped: Sequence[Skipped], seconds: float) -> str:
    counts = Counter(map(_category, results))
    tally = ", ".join(f"{count} {name}" for name, count in counts.most_common())
    warned = sum(bool(result.warnings) for result in results)
    parts = [tally, f"{warned} with warnings" if warned else "", ", ".join(skipped_counts(skipped))]
    return f"{counted(len(results), 'claim')} in {seconds:.1f} s: {'; '.join(filter(None, parts))}"


def _category(result: Result) -> str:
    if is_restatement(result):
        return "restated"
    if result.expected == Verdict.REFUTED and is_contrary(result):
        return f"{result.verdict} but should be refuted"
    if result.verdict == result.expected == Verdict.REFUTED:
        return "refuted as expected"
    is_assuming = result.verdict == Verdict.PROVED and result.assumed
    return label(result) + (" from assumed lemmas" if is_assuming else "")
