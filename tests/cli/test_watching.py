"""Which changes on disk count as a save."""

import os
from pathlib import Path

import pytest

from symcovert.cli import watching

FILES = {
    "paper.tex": r"\begin{document} \input{parts/one} \input{missing} \end{document}",
    "parts/one.tex": "one",
    "other.tex": "other",
    "macros.py": "import symcovert",
}


class Idle(Exception):
    pass


@pytest.fixture
def wakes(project, monkeypatch):
    def sleep(seconds):
        if not pauses:
            raise Idle
        pauses.pop(0)()

    def wakes(path, change, *, while_busy=False):
        project(FILES)
        saves = watching.saves([Path(path)], Path("report.tex"))
        next(saves)
        pauses[:] = [lambda: None] * 3
        pauses.insert(0, change) if not while_busy else change()
        try:
            next(saves)
        except Idle:
            return False
        return True

    pauses = []
    monkeypatch.setattr(watching.time, "sleep", sleep)
    return wakes


def write(name):
    return lambda: Path(name).write_text("changed")


@pytest.mark.parametrize("name", ["paper.tex", "parts/one.tex", "missing.tex"])
def test_a_save_of_what_is_read_or_missed(wakes, name):
    assert wakes("paper.tex", write(name))


@pytest.mark.parametrize("name", ["other.tex", "paper.aux", ".paper.tex.swp", "report.tex"])
def test_other_files_are_no_save(wakes, name):
    assert not wakes("paper.tex", write(name))


def test_a_save_during_a_check_is_not_lost(wakes):
    assert wakes("paper.tex", write("parts/one.tex"), while_busy=True)


@pytest.mark.parametrize(("text", "counts"), [("one", False), ("two", True)])
def test_what_a_proof_file_writes_again_is_no_save(wakes, text, counts):
    def rewrite():
        Path("parts/one.tex").write_text(text)
        os.utime("parts/one.tex", (2**31, 2**31))

    assert wakes(".", rewrite, while_busy=True) is counts


def test_a_file_that_is_removed(wakes):
    assert wakes("paper.tex", lambda: os.remove("paper.tex"))


@pytest.mark.parametrize(
    ("name", "counts"), [("other.tex", True), ("parts/new.py", True), ("report.tex", False)]
)
def test_in_a_folder(wakes, name, counts):
    assert wakes(".", write(name)) is counts


def test_there_must_be_something_to_watch(run):
    result = run("verify --watch")
    assert (result.exit_code, result.stderr) == (2, "error: --watch needs a PATH to watch\n")
