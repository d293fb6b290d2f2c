"""Reading LaTeX: one formula, or a whole manuscript."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symcovert.language.errors import InputError
from symcovert.manuscript.maths.formulas import read_formula
from symcovert.manuscript.tex.files import DISK, Files

if TYPE_CHECKING:
    from symcovert.checking.findings import Findings
    from symcovert.checking.result import Result
    from symcovert.language.claims import Claim


def parse_latex(text: str, preamble: str = "") -> Any:
    """Read a LaTeX formula into SymPy, with the macros that `preamble` defines.

    All of the text is used. What is unknown or ambiguous raises InputError, which names the place.
    """
    from symcovert.language.sympy.writing import to_sympy

    if not (isinstance(text, str) and isinstance(preamble, str)):
        raise InputError("parse_latex takes text, for the formula and for the preamble")
    try:
        return to_sympy(read_formula(text, preamble))
    except InputError as error:
        raise InputError(str(error)) from None  # without the parser's frames, which tell a user nothing


def check_manuscript(
    path: str | os.PathLike[str],
    *,
    timeout: float = 10,
    jobs: int | None = None,
    select: Callable[[Claim], bool] | None = None,
    on_result: Callable[[Result], object] | None = None,
    project: Path | None = None,
    files: Files = DISK,
) -> Findings:
    """Check each step of a .tex file and the files it inputs, of a Markdown file, or of a notebook.

    If `select` rejects some links, only the others are listed. A file outside the `project` folder, by
    default the manuscript's own, gets a warning. The other options are those of `check_claims`.
    """
    from symcovert.checking.api import job_count, time_limit
    from symcovert.checking.findings import Findings, Skipped
    from symcovert.checking.head_start import head_start
    from symcovert.checking.pool import Pool
    from symcovert.checking.result import Result
    from symcovert.manuscript.judging.links import Link
    from symcovert.manuscript.judging.verdicts import settle
    from symcovert.manuscript.reader import read_manuscript

    timeout, jobs = time_limit(timeout), job_count(jobs)
    with Pool() as pool:
        with head_start(pool, timeout, 1 if select else jobs) as offer:  # ids are given only at the end
            found, warnings, formulas = read_manuscript(Path(path), project, files, timeout, offer)
        links = [item for item in found if isinstance(item, Link)]
        chosen = [link for link in links if not select or select(link.claim)]
        settled = settle(chosen, timeout, jobs, on_result, pool)
    found = found if len(chosen) == len(links) else [*chosen]
    outcomes = [settled[item] if isinstance(item, Link) else item for item in found]
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    return Findings(results, [each for each in outcomes if isinstance(each, Skipped)], warnings, formulas)
