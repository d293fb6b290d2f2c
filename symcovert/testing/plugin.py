"""The pytest plugin: a proof file's claims and formulas become test items.

pytest loads this in every project where symcovert is installed. So it imports nothing of the library, and
opens no file, until a proof file is asked for.
"""

from __future__ import annotations

import re
from fnmatch import fnmatch
from pathlib import Path

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("symcovert")
    group.addoption("--symcovert", action="store_true", help="Collect the proof files in folders too.")
    group.addoption("--symcovert-strict", action="store_true", help="Fail a claim that is only tested.")
    group.addoption(
        "--symcovert-timeout", type=float, default=10, metavar="SECONDS", help="The limit for one claim."
    )
    parser.addini("symcovert_files", type="args", help="Patterns of proof files, such as proofs/*.py.")


def _proof_text(path: Path, parent: pytest.Collector) -> bytes:
    """The file's text if it is to be collected as a proof file."""
    config = parent.config
    if path.suffix != ".py" or path.name.startswith("_") or path.name in ("conftest.py", "setup.py"):
        return b""
    listed = any(fnmatch(path.as_posix(), f"*/{pattern}") for pattern in config.getini("symcovert_files"))
    if not listed and not config.getoption("symcovert") and not parent.session.isinitpath(path):
        return b""
    if not listed and any(fnmatch(path.name, pattern) for pattern in config.getini("python_files")):
        return b""
    text = path.read_bytes()
    return text if listed or re.search(rb"^\W*(from|import) +symcovert\b", text, re.MULTILINE) else b""


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not _proof_text(file_path, parent):
        return None
    from symcovert.testing.items import ProofFile

    return ProofFile.from_parent(parent, path=file_path)


class _WithoutTests(pytest.Module):
    def collect(self) -> list[pytest.Item]:
        return []


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makemodule(module_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    """pytest imports any file named on its command line, and there one bad claim would stop the rest."""
    text = _proof_text(module_path, parent)
    if not text or re.search(rb"^(def test|class Test)", text, re.MULTILINE):
        return None
    return _WithoutTests.from_parent(parent, path=module_path)
