"""A manuscript's findings in a terminal, for its author: what is wrong first, and then what to look at."""

from collections.abc import Sequence

import click

from symcovert.checking.findings import Skipped
from symcovert.checking.result import Result, Verdict
from symcovert.checking.wording import at_point, body, claim_lines, counted
from symcovert.language.internals import Origin, internals
from symcovert.report.terminal import harmless, painted, place_of, print_table, say

_WIDEST_LINE = 100


def print_findings(
    results: Sequence[Result], skipped: Sequence[Skipped], *, everything: bool, explain: bool
) -> None:
    if everything or explain:
        print_table(results)
    for result in results if explain else ():
        if result.verdict in (Verdict.PROVED, Verdict.TESTED):
            _print_result(result, explain)
    for verdict in (Verdict.REFUTED, Verdict.UNKNOWN):
        for result in (result for result in results if result.verdict == verdict):
            _print_result(result, explain)
    doubts, unchecked = ([item for item in skipped if item.kind == kind] for kind in ("doubt", "result"))
    if doubts:
        _heading(f"{counted(len(doubts), 'doubt')}. Each fails as it is read, and may be no slip:")
    for item in doubts:
        _print_skipped(item, "doubt", with_line=True)
    if unchecked:
        _heading(f"{counted(len(unchecked), 'result')} of lemmas and theorems could not be checked:")
    for item in unchecked:
        _print_skipped(item, "not checked", with_line=False)
    rest = [item for item in skipped if item.kind in ("definition", "unchecked")] if everything else []
    if rest:
        say()
    for item in rest:
        say(f"{_place(item)}: skipped{_label(item)}: {item.reason}")


def _heading(text: str) -> None:
    click.secho(f"\n{text}", bold=True)


def _print_result(result: Result, explain: bool) -> None:
    """An editor that marks up a manuscript shows only the line that begins with the place."""
    evidence = internals(result)
    origin = evidence.claimed.origin
    assert origin
    values = ": left {}, right {}".format(*result.sides) if result.sides and all(result.sides) else ""
    values = f": the formula gives {origin.value}" if origin.value else values
    found = at_point(evidence.point) + values if evidence.point is not None else ""
    click.echo(f"\n{harmless(place_of(result.file, result.line, origin.cell))}: {painted(result)}", nl=False)
    say(f"{found} [{result.id}]")
    say(_quoted(origin))
    for repair in result.repairs:
        say(f"  It is {repair.verdict} {repair.change}.")
    statement, *conditions = claim_lines(result)
    if explain or result.verdict == Verdict.UNKNOWN:
        say(body(result, [statement, *conditions], proof=explain))
    else:
        lines = [f"read as {statement}", *conditions, result.reason, result.note and f"note: {result.note}"]
        say("\n".join(f"  {line}" for line in lines if line))


def _print_skipped(item: Skipped, word: str, with_line: bool) -> None:
    say(f"{_place(item)}: {word}{_label(item)}: {item.reason}")
    if with_line:
        say(_quoted(item.origin))
    if item.comment:
        say(f"  {'to settle it' if with_line else 'to check it'}, add: {item.comment}")


def _place(item: Skipped) -> str:
    return place_of(item.file, item.line, item.origin.cell)


def _label(item: Skipped) -> str:
    return f" [{item.label}]" if item.label else ""


def _quoted(origin: Origin) -> str:
    """The author's line, with a mark under the part in question. A long line is cut around that."""
    text = origin.text.replace("\t", " ")
    start, end = origin.span
    indent = len(text) - len(text.lstrip())
    first = max(indent, min(start - _WIDEST_LINE // 2, len(text) - _WIDEST_LINE))
    opening, closing = "..." if first > indent else "", "..." if len(text) > first + _WIDEST_LINE else ""
    margin = f"  {origin.line} | "
    line = f"{margin}{opening}{text[first : first + _WIDEST_LINE].rstrip()}{closing}"
    if start == end:
        return line
    return f"{line}\n{'| ':>{len(margin)}}{' ' * (len(opening) + start - first)}{'^' * (end - start)}"
