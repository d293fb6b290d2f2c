"""What a command runs and checks when it is given a folder."""

import json
import os
from pathlib import Path

import pytest

from symcovert.checking.proof_files import load_proof_files

RAN = "\nopen('ran', 'w').close()\n"
PROOFS = "from symcovert import Claim, Formula\nf = Formula('f', 'x^2')\nClaim('square', 'x^2 >= 0')\n"
TRUE, FALSE = r"\[ (x+1)^2 = x^2+2x+1 \]", r"\[ (x+1)^2 = x^2+1 \]"


def document(body):
    return f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


def checked(done):
    return sorted(os.path.relpath(result["file"]) for result in json.loads(done.stdout)["results"])


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("verify .", "1 proved"),
        ("latex .", "x^2"),
        ("fuzz . -k none", "no Formula"),
        ("design .", "no Model"),
    ],
)
def test_no_command_runs_a_simulation(project, run, line, shown):
    project({"proofs.py": PROOFS, "simulation.py": f"import numpy{RAN}"})
    assert shown in run(line).output
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("code", "is_run"),
    [
        ("import os, symcovert.formulas as f", True),
        ("def later():\n    from symcovert import check", True),
        ("import importlib; importlib.import_module('symcovert')", True),
        ("from _shared import Claim", True),
        ("from ._shared import Claim", True),
        ("from . import _shared", True),
        ("import _far", True),
        ("from _package import inner", True),
        ("import _package.inner", True),
        ("import sys; sys.path.append('all/lib'); import _elsewhere", True),
        ("import _on_the_path", True),
        ("# unlike symcovert\nnote = 'import symcovert'", False),
        ("def later():\n    import symcovert_extras", False),
        ("import _package", False),
        ("import _loop", False),
        ("import json", False),
    ],
)
def test_a_file_is_run_if_its_imports_lead_to_symcovert(project, monkeypatch, code, is_run):
    uses = "from symcovert import Claim"
    project({"all/sub/file.py": RAN + code, "all/sub/_shared.py": uses, "all/_far.py": "import _shared"})
    project({"all/_package/__init__.py": "", "all/_package/inner.py": "from .core import Claim"})
    project({"all/_package/core.py": uses, "all/lib/_elsewhere.py": uses, "all/lib/a.py": ""})
    project({"all/_loop.py": "import file", "all/sub/json.py": uses, "path/_on_the_path.py": uses})
    monkeypatch.syspath_prepend("path")
    assert load_proof_files(["all"]).faults == []
    assert Path("ran").exists() == is_run


def test_a_file_that_is_named_is_run(project):
    project({"simulation.py": RAN})
    load_proof_files(["simulation.py"])
    assert Path("ran").exists()


@pytest.mark.parametrize(
    ("content", "is_reported"),
    [
        ("import symcovert\nx = (", True),
        ("form symcovert import Claim", True),
        ("from proofs import (\n    f,\n)\nx = (", True),
        ("from proofs import f  # µ\nx = 'µ'".encode("cp1252"), True),
        ("import symcovert".encode("utf-16-le"), True),
        ("import numpy\nprint 'old'", False),
        ("x = " + "-" * 10**5 + "1", False),
        (b"\x80\0\x81", False),
    ],
    ids=range(8),
)
def test_a_broken_file_is_reported_if_it_may_be_a_proof_file(project, content, is_reported):
    project({"proofs.py": PROOFS, "broken.py": content})
    loaded = load_proof_files(["."])
    assert [fault.startswith("broken.py") for fault in loaded.faults] == [True] * is_reported
    assert len(loaded.claims) == 1


@pytest.mark.parametrize("command", ["verify", "latex"])
def test_an_import_that_cannot_be_followed_is_a_warning(project, run, command):
    project({"proofs.py": PROOFS, "far.py": f"{RAN}import sys\nsys.path.append('/x')\nimport lemmas"})
    done = run(f"{command} .")
    assert done.exit_code == 0 and "warning: far.py is not run" in done.stderr
    assert not Path("ran").exists()


def test_the_manuscript_beside_the_proofs_is_checked_once(project, run):
    project({"proofs.py": PROOFS, "main.tex": document(r"\input{a}\subfile{b}"), "a.tex": FALSE})
    project({"b.tex": document(TRUE), "talk/slides.tex": document(TRUE), "_draft.tex": document(FALSE)})
    done = run("verify . main.tex --json")
    assert checked(done) == ["a.tex", "b.tex", "proofs.py", os.path.join("talk", "slides.tex")]
    assert (done.exit_code, done.stderr) == (1, "")


@pytest.mark.parametrize(
    "files",
    [
        {"letter.tex": document("Dear editor")},
        {"empty.tex": "", "notation.tex": r"\newcommand{\snr}{\gamma}"},
        {"definitions.tex": document(r"\[ y = 2x \]")},
        {"drawing.tex": document(r"\def\a{\a}\a")},
    ],
)
def test_a_manuscript_with_nothing_to_check_fails_no_folder(project, run, files):
    project(files)
    assert run("verify .").exit_code == 3
    project({"proofs.py": PROOFS})
    assert run("verify . --strict").exit_code == 0


@pytest.mark.parametrize("files", [{}, {"simulation.py": RAN}, {"plots.py": "import symcovert"}])
@pytest.mark.parametrize(
    "text", [document(TRUE), TRUE, rf"So\\{TRUE}", r"\def\e#1{\begin{#1}x+x=2x\end{#1}}\e{align}"]
)
def test_a_folder_needs_no_proof_file(project, run, files, text):
    project({"main.tex": text, **files})
    done = run("verify . --json")
    assert (done.exit_code, checked(done)) == (0, ["main.tex"])


def test_a_folder_of_other_programs_is_an_error(project, run):
    project({"simulation.py": RAN})
    done = run("verify .")
    assert done.exit_code == 2 and "no claims in ." in done.stderr


def test_symcoverts_own_output_is_no_manuscript(project, run):
    project({"proofs.py": f"{PROOFS}Claim('slip', '(x+1)^2 == x^2+1', expect='refuted')"})
    for line in ("verify . --report a.tex", "latex . --out b.tex", "latex . --macros --out c.tex"):
        assert run(line).exit_code == 0
    done = run("verify . --json")
    assert (done.exit_code, checked(done), done.stderr) == (0, ["proofs.py"] * 2, "")


def test_a_wrapper_around_a_document_is_a_document(project, run):
    project({"arxiv.tex": r"\def\long{}\input{main}", "main.tex": document(TRUE), "b.tex": document(TRUE)})
    assert checked(run("verify . --json")) == ["b.tex", "main.tex"]


def test_a_part_that_was_cut_is_a_warning(project, run):
    project({"main.tex": document(f"{TRUE}\n%\\input{{old/cut}}"), "old/cut.tex": FALSE})
    done = run("verify .")
    assert done.exit_code == 0 and "cut.tex is not checked" in done.stderr


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.tex": document(r"\input{b}"), "b.tex": r"\input{a}"}, "loops"),
        ({"a.tex": document(rf"\iffalse {TRUE}")}, r"has no \fi"),
        ({"a.tex": "%PDF-1.5\n\0"}, "not a text file"),
    ],
)
def test_a_broken_manuscript_is_reported(project, run, files, cause):
    project({"proofs.py": PROOFS, **files})
    done = run("verify .")
    assert done.exit_code == 2 and cause in done.stderr and "1 proved" in done.stdout


@pytest.mark.parametrize(
    "command",
    [r"\input{../common}", r"\include{link}", r"\import{../}{common}", r"\usepackage{../common}"],
)
def test_leaving_the_projects_folder_is_a_warning(project, run, command):
    project({"paper/main.tex": document(command + TRUE), "common.tex": "Words.", "common.sty": ""})
    os.symlink(Path("common.tex").absolute(), "paper/link.tex")
    for path in ("paper", "paper/main.tex"):
        done = run(f"verify {path}")
        assert done.exit_code == 0 and "main.tex:3: " in done.stderr
        assert done.stderr.count("outside the project's folder") == 1
    assert run("verify .").stderr == ""
