"""Writing a file so that a failure leaves the old one whole, and the mark of symcovert's own files."""

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from symcovert.language.errors import InputError

SIGNATURE = "Written by symcovert"


def is_tex_report(text: str) -> bool:
    return text.startswith(f"% {SIGNATURE}") and r"\def\symcovertend" in text[:1000]


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path now that would fail only after all the work."""
    folder = os.path.dirname(os.path.realpath(path) if os.path.islink(path) else path) or os.curdir
    if os.path.isdir(path):
        cause = "it is a folder"
    elif _is_stream(path):
        return
    elif not os.path.isdir(folder):
        cause = f"there is no folder {folder}"
    elif not os.access(folder, os.W_OK):
        cause = "its folder is read-only"
    else:
        return
    raise InputError(f"cannot write {os.fspath(path)}: {cause}")


def _is_stream(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)  # a device or a pipe cannot be replaced, and a folder says so
            return
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # a full disk may show only now
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
