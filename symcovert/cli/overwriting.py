"""What a command makes sure of before it starts on work that ends in a file."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from symcovert.language.errors import InputError
from symcovert.language.files import check_writable
from symcovert.report.outputs import holds_own_work

_REMEDY = "write somewhere else, or pass --force to replace it"


def check_output(path: str | Path, *, force: bool, inputs: Callable[[], Iterable[Path]] = tuple) -> None:
    """Refuse a path that cannot be written, or, unless forced, one whose content would be a loss.

    `inputs` lists the files that the command reads. It is called only if there is a file to lose.
    """
    check_writable(path)
    if force or not os.path.isfile(path) or not os.path.getsize(path):
        return
    if any(os.path.exists(source) and os.path.samefile(source, path) for source in inputs()):
        raise InputError(f"{path} is an input of this command, and would be lost: {_REMEDY}")
    try:
        is_foreign = holds_own_work(Path(path))
    except OSError as error:
        raise InputError(f"cannot read {path} to see what it holds ({error.strerror}): {_REMEDY}") from None
    if is_foreign:
        raise InputError(f"{path} holds work that is not symcovert's output, and would be lost: {_REMEDY}")
