"""Reports: a page of HTML, or a LaTeX appendix."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from symcovert import __version__
from symcovert.checking.result import Result
from symcovert.checking.wording import counted, label
from symcovert.language.errors import InputError
from symcovert.language.files import write_whole
from symcovert.report import html_report, tex_report
from symcovert.report.outline import MEANINGS, entries_of, place, tally

_TEMPLATES = {".html": html_report.template, ".htm": html_report.template, ".tex": tex_report.template}


def check_report_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path now that would fail only after all the checking."""
    target = Path(path)
    if target.suffix.lower() not in _TEMPLATES:
        raise InputError(f"cannot write a report to {path}: its name must end in .html or .tex")
    if os.path.isdir(target):
        raise InputError(f"cannot write a report to {path}: it is a folder")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write a report to {path}: there is no folder {target.parent}")
    if target.suffix.lower() == ".tex" and _holds_other_work(target):
        raise InputError(f"{path} is not a symcovert report, and would be lost: choose another name")


def _holds_other_work(target: Path) -> bool:
    """`--report paper.tex` is an easy slip, and must not cost anyone their manuscript."""
    if not (os.path.isfile(target) and os.access(target, os.R_OK)):
        return False
    with target.open("rb") as file:
        start = file.read(200)
    return bool(start.strip()) and not start.startswith(tex_report.SIGNATURE.encode())


def write_report(
    path: str | os.PathLike[str],
    results: Sequence[Result],
    skipped: Sequence[Any] = (),
    title: str = "Verification report",
) -> None:
    """The path's ending, .html or .tex, picks the kind."""
    check_report_path(path)
    entries = entries_of(results)
    text = _TEMPLATES[Path(path).suffix.lower()]().render(
        title=title,
        version=__version__,
        entries=entries,
        tally=tally(entries),
        meanings={name: text for name, text in MEANINGS.items() if name in map(label, results)},
        skipped=[(place(item.file, item.line), item.label, item.reason) for item in skipped],
        counted=counted,
    )
    write_whole(path, text)
