"""Finds proof files, runs them, and collects what they define at module level."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

from symcovert.checking.discovery import ImportGraph, files_under
from symcovert.checking.importing import BUNDLED, Importer
from symcovert.language.claims import Claim, Derivation, keep_faults
from symcovert.language.errors import InputError
from symcovert.language.internals import internals


@dataclass
class Loaded:
    claims: list[Claim] = field(
        default_factory=list
    )  # a Derivation gives its links; some may have a `_fault`
    objects: dict[str, Any] = field(default_factory=dict)  # the other public names, such as Formulas
    faults: list[str] = field(default_factory=list)  # a message for each file that is missing or broken
    warnings: list[str] = field(default_factory=list)


def load_proof_files(paths: Iterable[str | os.PathLike[str]] = ()) -> Loaded:
    """Load files and folders, or with no paths the bundled proofs. It raises nothing: see `faults`.

    A proof file is a Python program, and loading it runs it. Claims, Derivations and objects with a
    `_claims_(name)` method are collected, also from lists, tuples and dicts. What one file imports from
    another is listed once, under the file that made it. In a folder, only the files that use symcovert
    are run.
    """
    loaded, importer = Loaded(), Importer()
    files = _find([Path(path) for path in paths] or [BUNDLED], loaded)
    # What a file prints must not mix with the command's own output, which may be JSON.
    with keep_faults() as written, redirect_stdout(sys.stderr):
        for path, root in files.items():
            try:
                with chdir(os.curdir):  # a file that changes the folder must not move the command's output
                    importer.run(path, root)
            except (Exception, SystemExit) as error:
                loaded.faults.append(_describe(error, path))
        seen: set[int] = set()
        owned = {
            path: list(_new_objects(module, seen))
            for path, module in importer.finished.items()
            if path in files
        }
        for path in files:
            for name, item in owned.get(path, ()):
                try:
                    _collect(name, item, loaded)
                except Exception as error:
                    loaded.faults.append(_describe(error, path))
    loaded.claims = list(dict.fromkeys(loaded.claims))
    _add_nameless(written, [path for path in files if path in importer.finished], loaded.claims)
    loaded.faults = list(dict.fromkeys(loaded.faults))
    return loaded


def _find(paths: list[Path], loaded: Loaded) -> dict[Path, Path]:
    """Each file, with the folder that it was found under."""
    files: dict[Path, Path] = {}
    for path in paths:
        if os.path.isdir(path):
            files.update(dict.fromkeys(_proof_files_under(path, loaded), path))
        elif not os.path.exists(path):
            loaded.faults.append(f"{path}: no such file or folder")
        elif path.suffix.lower() != ".py":
            loaded.faults.append(f"{path}: a proof file is a Python file, whose name ends in .py")
        else:
            files.setdefault(path.resolve(), path.parent)
    return files


def _proof_files_under(folder: Path, loaded: Loaded) -> Iterator[Path]:
    programs, graph = files_under(folder, ".py"), ImportGraph(folder)
    if not programs:
        loaded.faults.append(f"{folder}: this folder holds no proof files (.py)")
    for path in programs:
        reach = graph.reach(path)
        if reach.uses_symcovert:
            yield Path(os.path.realpath(path))
        elif reach.unfound:
            loaded.warnings.append(
                f"{path} is not run: it changes sys.path, and only running it would show whether "
                f"{reach.unfound[0]} uses symcovert. If it is a proof file, name it"
            )


def files_read(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Path]:
    """The programs that these files and folders hold, and those that they import. None is run."""
    for path in map(Path, paths):
        is_folder = os.path.isdir(path)
        graph = ImportGraph(path if is_folder else path.parent)
        for file in files_under(path, ".py") if is_folder else [path]:
            yield from graph.reach(file).files


def _new_objects(module: ModuleType, seen: set[int]) -> Iterator[tuple[str, Any]]:
    pending = [(name, item) for name, item in vars(module).items() if not name.startswith("__")][::-1]
    while pending:
        name, item = pending.pop()
        if id(item) in seen or isinstance(item, ModuleType | type):
            continue
        seen.add(id(item))
        if isinstance(item, list | tuple):
            pending += [(f"{name}_{number}", entry) for number, entry in enumerate(item, start=1)][::-1]
        elif isinstance(item, dict):
            # The formulas in a dict are the named parts of other things, and are not listed themselves.
            pending += [(f"{name}_{key}", entry) for key, entry in item.items() if _may_hold_claims(entry)][
                ::-1
            ]
        else:
            yield name, item


def _may_hold_claims(item: Any) -> bool:
    return isinstance(item, Claim | Derivation | list | tuple | dict) or hasattr(type(item), "_claims_")


def _collect(name: str, item: Any, loaded: Loaded) -> None:
    if isinstance(item, Claim | Derivation):
        loaded.claims += item.links if isinstance(item, Derivation) else [item]
        return
    if hasattr(type(item), "_claims_"):
        loaded.claims += item._claims_(name)
    if not name.startswith("_"):
        loaded.objects[name] = item


def _add_nameless(written: list[Claim], files: list[Path], claims: list[Claim]) -> None:
    """A claim that has no name, or whose name was used again, must not pass unchecked."""
    settled = {*claims, *(lemma for claim in written for lemma in internals(claim).assumed)}
    for claim in written:
        if claim not in settled and Path(claim.file or "") in files:
            neighbours = [index for index, other in enumerate(claims) if other.file == claim.file]
            later = (index for index in neighbours if (claims[index].line or 0) > (claim.line or 0))
            claims.insert(next(later, neighbours[-1] + 1 if neighbours else len(claims)), claim)


def shown_path(path: str | Path) -> str:
    """A path as a user would type it from the current folder. A bundled file is shown from `proofs` on."""
    here, file = Path.cwd().resolve(), Path(path)
    if file.is_relative_to(BUNDLED) and not here.is_relative_to(BUNDLED):
        return str(file.relative_to(BUNDLED.parent))
    return str(file.relative_to(here) if file.is_relative_to(here) else path)


def _describe(error: BaseException, path: Path) -> str:
    """The cause, at the last line of the user's own code that led to it."""
    if isinstance(error, SyntaxError):
        cause = error.msg
        if "codec can't decode" in cause or "Non-UTF-8" in cause or "null bytes" in cause:
            cause = "the file is not UTF-8 text: save it as UTF-8"
        return f"{shown_path(error.filename or path)}{f':{error.lineno}' if error.lineno else ''}: {cause}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).parent == path.parent]
    place = f"{shown_path(own[-1].filename)}:{own[-1].lineno}" if own else shown_path(path)
    if isinstance(error, SystemExit):
        return f"{place}: the file calls exit() while it loads"
    if isinstance(error, OSError) and not own:
        return f"{place}: cannot read it: {error.strerror}"
    return (
        f"{place}: {error}" if isinstance(error, InputError) else f"{place}: {type(error).__name__}: {error}"
    )
