"""Sorts the paths given to `symcovert verify` into programs and manuscripts."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from symcovert.checking.discovery import files_under
from symcovert.checking.proof_files import files_read
from symcovert.language.errors import InputError
from symcovert.language.files import is_tex_report
from symcovert.manuscript.tex.files import DISK, Archive, Files
from symcovert.manuscript.tex.sources import NOTES, read_source
from symcovert.report.outputs import holds_own_work


class Manuscript(NamedTuple):
    path: Path  # as it was named
    project: Path
    files: Files = DISK


class Inputs:
    def __init__(self, paths: Sequence[Path]):
        self.programs: list[Path] = []  # proof files, and folders that may hold some
        self.manuscripts: dict[Path, Manuscript] = {}  # by their real paths
        self.warnings: list[str] = []
        self.errors: list[str] = []
        self.needs_claims = False  # whether it is an error if the programs hold none
        for path in paths:
            if os.path.isdir(path):
                self._add_folder(path)
            elif path.suffix.lower() == ".zip":
                self._add_zip(path)
            elif path.suffix.lower() in (".tex", *NOTES):
                self._add([path], path.parent, DISK)
            else:
                self.programs.append(path)
                self.needs_claims = True

    def _add(self, paths: Sequence[Path], project: Path, files: Files) -> None:
        for path in paths:
            self.manuscripts.setdefault(files.real(path), Manuscript(path, project, files))

    def _add_roots(self, written: Sequence[Path], project: Path, files: Files) -> None:
        from symcovert.manuscript.roots import roots_among

        roots, strays = roots_among(written, files)
        self._add(roots, project, files)
        self.warnings += [f"{path} is not checked, since no manuscript inputs it" for path in strays]

    def _add_folder(self, folder: Path) -> None:
        """Markdown counts only where there is nothing else, since beside a paper it is a README."""
        written = [path for path in files_under(folder, ".tex") if not _is_output(path)]
        notes = [] if written else sorted(path for suffix in NOTES for path in files_under(folder, suffix))
        if notes and not any(files_read([folder])) and (notes := [*filter(_has_maths, notes)]):
            self._add(notes, folder, DISK)
            return
        if files_under(folder, ".py") or not written:
            self.programs.append(folder)
        self.needs_claims |= not written
        if written:
            self._add_roots(written, folder, DISK)

    def _add_zip(self, path: Path) -> None:
        """Its programs are not run."""
        try:
            archive = Archive(path)
        except InputError as error:
            self.errors.append(str(error))
            return
        if written := [each for each in archive.members(".tex") if not _is_report(each, archive)]:
            self._add_roots(written, path, archive)
        elif notes := archive.members(*NOTES):
            self._add(notes, path, archive)
        else:
            self.errors.append(f"{path} holds no manuscript: no .tex, .md or .ipynb file")

    def files(self) -> Iterator[Path]:
        """All that a run would read."""
        from symcovert.manuscript.roots import extent_of

        yield from files_read(self.programs)
        for path, project, files in self.manuscripts.values():
            yield from (
                extent_of(path).files if files is DISK and path.suffix.lower() == ".tex" else [path, project]
            )


def _has_maths(path: Path) -> bool:
    try:
        return any(opener in read_source(path).text for opener in ("$", r"\[", r"\begin", "```math"))
    except InputError:  # reported when it is checked, or else it is a large notebook
        return True


def _is_report(path: Path, archive: Archive) -> bool:
    try:
        return is_tex_report(read_source(path, archive).text)
    except InputError:
        return False


def _is_output(path: Path) -> bool:
    try:
        return not holds_own_work(path)
    except OSError:  # reported when it is checked
        return False
