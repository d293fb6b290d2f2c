"""Waits until an input of `symcovert verify` is saved.

It polls, since notifications miss saves on network drives and in mounted containers.
"""

import os
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from symcovert.checking.discovery import files_under
from symcovert.cli.inputs import Inputs
from symcovert.language.errors import InputError
from symcovert.manuscript.tex.size_limits import MAX_FILE_BYTES
from symcovert.manuscript.tex.sources import NOTES

_POLL_SECONDS = 0.03
_IDLE_SHARE = 20  # the pause is at least so many times the look, however large a folder is
_SUFFIXES = (".py", ".tex", ".sty", *NOTES)

_Stamp = tuple[int, int, int] | None


def saves(paths: Sequence[Path], output: Path | None = None) -> Iterator[None]:
    """Yields at once, and then after each save, even one made while the caller was busy."""
    watch = _Watch(paths, output)
    before = watch.stamps()
    while True:
        started, texts = time.time_ns(), watch.texts(before)
        yield
        watch = _Watch(paths, output)  # the save may have added an \input or an import
        now = watch.stamps()
        older = {path: stamp for path, stamp in now.items() if not stamp or stamp[0] < started}
        before = {**older, **{path: before[path] for path in now.keys() & before.keys()}}
        # A proof file may write its macros anew on each run, and that must not start the next.
        before |= {path: now[path] for path, _ in texts.items() & watch.texts(now).items()}
        while now == before:
            now = watch.later()
        while now != before:  # an editor may save in several steps
            before, now = now, watch.later()


class _Watch:
    def __init__(self, paths: Sequence[Path], output: Path | None):
        self._folders = [path for path in paths if os.path.isdir(path)]
        self._read = {Path(os.path.abspath(path)) for path in paths}
        with suppress(InputError):
            self._read.update(Path(os.path.abspath(path)) for path in Inputs(paths).files())
        self._read = {path for path in self._read if not os.path.isdir(path)}
        self._output = output and Path(os.path.abspath(output))
        self._pause = _POLL_SECONDS

    def later(self) -> dict[Path, _Stamp]:
        time.sleep(self._pause)
        started = time.monotonic()
        stamps = self.stamps()
        self._pause = max(_POLL_SECONDS, _IDLE_SHARE * (time.monotonic() - started))
        return stamps

    def stamps(self) -> dict[Path, _Stamp]:
        """Of a file that is not read, only its coming counts: it may be one that was missing."""
        within = (
            Path(os.path.abspath(path)) for top in self._folders for path in files_under(top, _SUFFIXES)
        )
        found: dict[Path, _Stamp] = dict.fromkeys(self._neighbours())
        found |= {path: _stamp(path) for path in {*self._read, *within}}
        return {path: stamp for path, stamp in found.items() if path != self._output}

    def texts(self, stamps: dict[Path, _Stamp]) -> dict[Path, int]:
        """A checksum of each .tex file among them, if a program is run that could write one."""
        if not any(path.suffix == ".py" for path in self._read):
            return {}
        found = {}
        for path, stamp in stamps.items():
            if stamp and path.suffix.lower() == ".tex" and stamp[1] <= MAX_FILE_BYTES:
                with suppress(OSError):
                    found[path] = zlib.crc32(path.read_bytes())
        return found

    def _neighbours(self) -> Iterator[Path]:
        for folder in {path.parent for path in self._read}:
            with suppress(OSError):
                names = (name for name in os.listdir(folder) if name[0] != ".")
                yield from (folder / name for name in names if name.lower().endswith(_SUFFIXES))


def _stamp(path: Path) -> _Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
