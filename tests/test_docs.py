"""Runs the examples on every page, each page in a folder and a namespace of its own.

    pycon      a doctest
    python     executed
    console    each `$ symcovert ...` is run, and each line shown under it must be in its output, where
               `...` matches anything; `> FILE` redirects it, and `$ echo $?` shows its exit status

A block of any kind whose first line is `# file: NAME` or `% file: NAME` is written to that file instead.
"""

import ast
import doctest
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"[#%] file: (\S+)")
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)")


def run_page(text, name):
    namespace = {"__name__": "__page__"}
    for block in BLOCK.finditer(text):
        kind, body = block.groups()
        line = text.count("\n", 0, block.start()) + 1
        if target := FILE_NAME.match(body):
            Path(target[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(target[1]).write_text(body, encoding="utf-8")
        elif kind == "python":
            exec(compile("\n" * line + body, name, "exec"), namespace)
        elif kind == "pycon":
            run_doctest(body, namespace, name, line)
        elif kind == "console":
            run_console(body)


def run_doctest(body, namespace, name, line):
    test = doctest.DocTestParser().get_doctest(body, namespace, name, name, line)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    complaints = []
    outcome = runner.run(test, out=complaints.append, clear_globs=False)
    namespace.update(test.globs)
    assert not outcome.failed, "".join(complaints)


def run_console(body):
    status = None
    for entry in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
        typed = re.match(r"(?:.*\\\n)*.*", entry)[0]
        command, shown = typed.replace("\\\n", " "), entry[len(typed) + 1 :].splitlines()
        if command == "echo $?":
            assert shown[:1] == [str(status)]
        elif command.startswith("symcovert"):
            status = run_command(command, shown)


def run_command(command, shown):
    words, target = shlex.split(command, comments=True), None
    if words[-2:-1] == [">"]:
        *words, _, target = words
    done = subprocess.run(
        [sys.executable, "-m", *words],
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", "COLUMNS": "110"},
    )
    if target:
        Path(target).write_text(done.stdout, encoding="utf-8")
    output = done.stdout + done.stderr
    assert "Traceback" not in output, output
    if not re.search("error|bad input", "".join(shown), re.IGNORECASE):
        assert done.returncode != 2, f"{command}\n{output}"
    lines = "\n".join(" ".join(line.split()) for line in output.splitlines())
    for line in shown:
        pattern = ".*".join(re.escape(" ".join(piece.split())) for piece in line.split("..."))
        assert re.search(pattern, lines), f"{command}\ndid not print\n{line}\nbut\n{output}"
    return done.returncode


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    run_page(page.read_text(encoding="utf-8"), page.name)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [link for link in LINK.findall(prose) if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "block",
    [
        "```pycon\n>>> 1 + 1\n3\n```",
        "```python\nassert 1 + 1 == 3\n```",
        "```console\n$ symcovert --version\nsymcovert ... beta\n```",
        "```console\n$ symcovert \\\n  --version\n$ echo $?\n1\n```",
        "```console\n$ symcovert --no-such-flag\n```",
    ],
)
def test_a_wrong_example_fails(block):
    with pytest.raises(AssertionError):
        run_page(block, "page")


def test_the_notebook_gives_the_outputs_that_it_shows(capsys):
    cells = json.loads((ROOT / "docs" / "notebook.ipynb").read_text(encoding="utf-8"))["cells"]
    namespace = {"__name__": "__notebook__"}
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        *body, last = ast.parse("".join(cell["source"])).body
        is_shown = isinstance(last, ast.Expr)
        exec(compile(ast.Module(body if is_shown else [*body, last], []), "notebook", "exec"), namespace)
        value = eval(compile(ast.Expression(last.value), "notebook", "eval"), namespace) if is_shown else None
        shown = {kind: "".join(text) for out in cell["outputs"] for kind, text in out.get("data", {}).items()}
        assert capsys.readouterr().out == "".join("".join(out.get("text", "")) for out in cell["outputs"])
        if "text/html" in shown:
            assert value._repr_html_() == shown["text/html"]
        else:
            assert shown.get("text/plain") == (None if value is None else repr(value))
        assert "image/png" not in shown or value._repr_png_().startswith(b"\x89PNG")
