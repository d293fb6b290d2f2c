r"""Which of a project's files are manuscripts, and not parts that another one reads with `\input`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from symcovert.language.errors import InputError
from symcovert.manuscript.maths.vocabulary import DISPLAYS
from symcovert.manuscript.tex.expansion import Expander
from symcovert.manuscript.tex.files import DISK, Files
from symcovert.manuscript.tex.tokens import text_of

_COMMENT = re.compile(r"(?<!\\)%.*")
_DOCUMENT = re.compile(r"\\documentclass|\\begin\s*\{document\}")
_DISPLAY = re.compile(rf"(?<!\\)(\\\\)*\\\[|\$\$|\\begin\s*\{{({'|'.join(map(re.escape, DISPLAYS))})\*?\}}")
_INPUT = re.compile(r"\\(input|include|subfile|(sub)?import)\b")


@dataclass(frozen=True)
class Extent:
    """A .tex file, with all that it reads."""

    files: frozenset[Path]
    is_document: bool
    is_idle: bool  # it is known to hold no display


def extent_of(path: Path, files: Files = DISK) -> Extent:
    """As far as it can be read. Its faults are reported when it is checked."""
    expander = Expander(path.parent, files=files)
    try:
        expanded = text_of(expander.expand_file(path))
    except (InputError, RecursionError):
        expanded = None
    typed = _COMMENT.sub("", "\n".join(source.text for source in expander.sources.values()))
    if expanded is None:
        is_idle = bool(expander.sources) and not (_DISPLAY.search(typed) or _INPUT.search(typed))
    else:
        is_idle = not _DISPLAY.search(expanded)
    return Extent(frozenset({files.real(path), *expander.sources}), bool(_DOCUMENT.search(typed)), is_idle)


def roots_among(paths: Sequence[Path], files: Files = DISK) -> tuple[list[Path], list[Path]]:
    """The files to check, and the stray parts that hold displays which no manuscript reads.

    A part beside a document, such as a section that was cut, lacks that document's macros and
    definitions. With no document in its folder or above, it stands for itself.
    """
    real = {path: files.real(path) for path in paths}
    extents = {path: extent_of(path, files) for path in paths}

    def is_part_of(path: Path, other: Path) -> bool:
        # Files that read each other both stay, so that their loop is reported.
        return real[path] in extents[other].files and real[other] not in extents[path].files

    unread = [path for path in paths if not any(is_part_of(path, other) for other in paths)]
    live = [path for path in unread if not extents[path].is_idle]
    homes = {path.parent for path in live if extents[path].is_document}
    strays = [path for path in live if not extents[path].is_document and homes.intersection(path.parents)]
    return [path for path in live if path not in strays], strays
