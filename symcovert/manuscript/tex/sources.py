"""The text of a file or a formula, and places in it."""

import codecs
import json
import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path

from symcovert.language.errors import InputError, error_at
from symcovert.manuscript.tex.files import DISK, Files
from symcovert.manuscript.tex.size_limits import MAX_FILE_BYTES, MAX_NOTEBOOK_BYTES

NOTEBOOK = ".ipynb"
NOTES = (".md", ".markdown", ".rmd", ".qmd", NOTEBOOK)  # the files that are read as Markdown

# The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source:
    """Text with its file's name, or with no name if it was passed as a string. Cells count from 1."""

    def __init__(self, text: str, name: str = "", cell: int | None = None):
        self.text = re.sub(r"\r{0,2}\n|\r|\u2028", "\n", text).rstrip("\x1a\0")
        self.name, self.cell = name, cell

    @cached_property
    def _line_ends(self) -> list[int]:
        return [match.end() for match in re.finditer("\n", self.text)]

    def line_at(self, offset: int) -> int:
        return bisect_right(self._line_ends, offset) + 1

    def place_at(self, offset: int) -> str:
        return f"{self.name}:{f'cell {self.cell}:' if self.cell else ''}{self.line_at(offset)}"

    def line_around(self, offset: int) -> tuple[str, int]:
        """The line, and the offset within it."""
        start, end = self.text.rfind("\n", 0, offset) + 1, self.text.find("\n", offset)
        return self.text[start : end if end >= 0 else None], offset - start


class Unreadable(InputError):
    """A fault at a place. A manuscript's reader lists `cause` and moves on to the next formula."""

    def __init__(self, cause: str, source: Source, offset: int):
        located = f"{source.place_at(offset)}: {cause}"
        super().__init__(located if source.name else str(error_at(source.text, offset, cause)))
        self.cause = cause

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)


def read_source(path: Path, files: Files = DISK) -> Source:
    text = _decode(files.content(path, MAX_FILE_BYTES))
    source = Source(text, str(path))
    if "\0" in source.text or text.startswith("%PDF-"):
        raise InputError(f"{path}: this is not a text file")
    return source


def read_cells(path: Path, files: Files = DISK) -> list[Source]:
    """The Markdown cells of a notebook. Its code is neither read nor run."""
    text = _decode(files.content(path, MAX_NOTEBOOK_BYTES))
    try:
        cells = list(enumerate(json.loads(text)["cells"], start=1))
        return [
            Source(_encodable("".join(cell["source"])), str(path), number)
            for number, cell in cells
            if cell["cell_type"] == "markdown"
        ]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: this is not a notebook: {error.msg}") from None
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{path}: this is not a notebook of format 4, with a list of cells") from None


def _encodable(text: str) -> str:
    """JSON can hold half of a character, which could not be printed."""
    return text.encode(errors="replace").decode()


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    # LaTeX is mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte.
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if data[start::2].count(0) > len(data) / 4:
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Stray bytes are taken as Windows-1252, which covers Latin-1, and valid UTF-8 around them is kept.
        text = data.decode("utf-8-sig", errors="surrogateescape")
        return re.sub("[\udc80-\udcff]", _stray_byte, text)


def _stray_byte(match: re.Match[str]) -> str:
    return bytes([ord(match[0]) - 0xDC00]).decode("cp1252", errors="replace")
