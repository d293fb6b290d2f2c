"""Sorts the paths given to `symcovert verify` into programs and manuscripts."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from symcovert.checking.discovery import files_under
from symcovert.checking.proof_files import files_read
from symcovert.report.outputs import holds_own_work


class Inputs:
    def __init__(self, paths: Sequence[Path]):
        self.programs: list[Path] = []  # proof files, and folders that may hold some
        # By its real path, each manuscript as it was named, and its project's folder.
        self.manuscripts: dict[str, tuple[Path, Path]] = {}
        self.warnings: list[str] = []
        self.needs_claims = False  # whether it is an error if the programs hold none
        for path in paths:
            if os.path.isdir(path):
                self._add_folder(path)
            elif path.suffix.lower() == ".tex":
                self.manuscripts.setdefault(os.path.realpath(path), (path, path.parent))
            else:
                self.programs.append(path)
                self.needs_claims = True

    def _add_folder(self, folder: Path) -> None:
        written = [path for path in files_under(folder, ".tex") if not _is_output(path)]
        if files_under(folder, ".py") or not written:
            self.programs.append(folder)
        self.needs_claims |= not written
        if not written:
            return
        from symcovert.manuscript.roots import roots_among

        roots, strays = roots_among(written)
        self.manuscripts |= {os.path.realpath(path): (path, folder) for path in roots}
        self.warnings += [f"{path} is not checked, since no manuscript inputs it" for path in strays]

    def files(self) -> Iterator[Path]:
        """All that a run would read."""
        from symcovert.manuscript.roots import extent_of

        yield from files_read(self.programs)
        for path, _ in self.manuscripts.values():
            yield from extent_of(path).files


def _is_output(path: Path) -> bool:
    try:
        return not holds_own_work(path)
    except OSError:  # reported when it is checked
        return False
