"""Finds what a command names. A formula answers to its own name, and to that of its variable."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from symcovert.cli.support import load_and_warn
from symcovert.language.errors import InputError

_IN_FILE = re.compile(r"(.*\.py)(?::(.*))?", re.IGNORECASE)


def split_target(target: str) -> tuple[str, str] | None:
    """FILE.py or FILE.py:NAME, as the file and the name."""
    match = _IN_FILE.fullmatch(target)
    return match and (match[1], match[2] or "")


def files_named(targets: Iterable[str]) -> Iterable[Path]:
    from symcovert.checking.proof_files import files_read

    return files_read(split[0] for target in targets if (split := split_target(target)))


def refuse_stray_option(target: str) -> None:
    """A command that takes a formula lets unknown options through, since one may begin with a minus sign."""
    if re.fullmatch(r"--[a-z][a-z-]+(=.*)?", target):
        raise InputError(f"no such option: {target.partition('=')[0]}")


def by_name(objects: Mapping[str, Any], *, models: bool = False) -> dict[str, Any]:
    """The formulas among the objects of proof files, and perhaps the models. A variable comes first."""
    from symcovert.covert.model import Model
    from symcovert.quantities.formula import Formula

    kinds = (Formula, Model) if models else (Formula,)
    found = {name: item for name, item in objects.items() if isinstance(item, kinds)}
    for name, item in objects.items():
        own = item._formulas_(name) if hasattr(type(item), "_formulas_") else [item]  # noqa: SLF001
        for formula in (each for each in own if isinstance(each, Formula)):
            found.setdefault(formula.name, formula)
    return found


def in_file(path: str, name: str, *, models: bool = False) -> tuple[str, Any]:
    """What has that name in a proof file. With no name, the one thing that the file itself defines."""
    loaded = load_and_warn([path])
    if loaded.faults:
        raise InputError("\n".join(loaded.faults))
    found = by_name(loaded.objects, models=models)
    if not found:
        raise InputError(f"{path} holds no Formula or Model")
    if name in found:
        return name, found[name]
    if not name:
        from symcovert.testing.fuzzing import formulas_among

        own = {label: item for label, item in loaded.objects.items() if found.get(label) is item}
        candidates = own if models and len(own) == 1 else formulas_among(loaded.objects)
        if len(candidates) == 1:
            return next(iter(candidates.items()))
    raise InputError(f"write {path}:NAME, where NAME is one of {', '.join(found)}")


def has_text(texts: Iterable[str], *names: str) -> bool:
    """For -k."""
    return not texts or any(text.lower() in name.lower() for text in texts for name in names)
