"""Reports: a page of HTML, or a LaTeX appendix."""

import os
from collections.abc import Sequence
from pathlib import Path

from symcovert import __version__
from symcovert.checking.findings import Shown, Skipped, skipped_counts
from symcovert.checking.result import Result
from symcovert.checking.wording import counted, label
from symcovert.language.errors import InputError
from symcovert.language.files import check_writable, write_whole
from symcovert.report import html_report, tex_report
from symcovert.report.marked_displays import marked_displays
from symcovert.report.outline import MEANINGS, entries_of, place, tally
from symcovert.report.outputs import holds_own_work

_TEMPLATES = {".html": html_report.template, ".htm": html_report.template, ".tex": tex_report.template}


def check_report_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path now that would fail only after all the checking."""
    if Path(path).suffix.lower() not in _TEMPLATES:
        raise InputError(f"cannot write a report to {path}: its name must end in .html or .tex")
    check_writable(path)


def write_report(
    path: str | os.PathLike[str],
    results: Sequence[Result],
    skipped: Sequence[Skipped] = (),
    title: str = "Verification report",
    *,
    force: bool = False,
    formulas: Sequence[Shown] = (),
) -> None:
    """The path's ending, .html or .tex, picks the kind. Only with `force` does it replace a manuscript."""
    check_report_path(path)
    target = Path(path)
    if not force and target.suffix.lower() == ".tex" and target.is_file() and holds_own_work(target):
        raise InputError(f"{path} is not a symcovert report, and would be lost: choose another name")
    entries = entries_of(results)
    text = _TEMPLATES[target.suffix.lower()]().render(
        title=title,
        version=__version__,
        entries=entries,
        tally=tally(entries),
        meanings={name: text for name, text in MEANINGS.items() if name in map(label, results)},
        skipped=[(place(item.file, item.line, item.origin.cell), item) for item in skipped],
        skipped_counts=skipped_counts(skipped),
        displays=marked_displays(formulas, entries, skipped),
        counted=counted,
    )
    write_whole(path, text)
