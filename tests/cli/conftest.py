from pathlib import Path

import pytest
from click.testing import CliRunner

from symcovert.cli import commands


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Writes files into the current folder, which is a new one."""
    folder = tmp_path / "project"
    folder.mkdir()
    monkeypatch.chdir(folder)

    def write(files):
        for name, content in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())

    return write


@pytest.fixture
def run():
    return lambda line: CliRunner().invoke(commands, line, catch_exceptions=False)
