"""No command loses a user's file, and every command can write its own output again."""

import errno
import os
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from symcovert import latex
from symcovert.checking.proof_files import load_proof_files
from symcovert.codegen.api import source
from symcovert.language.latex.display import chains, display_of_chain
from symcovert.report.outputs import holds_own_work

# As release 0.1.0 wrote them, less the page's embedded font and plot, and the PNG's pixels.
OLD = {path.stem: path.read_bytes() for path in Path(__file__).with_name("written_by_0_1_0").iterdir()}
PROOFS = """
from pathlib import Path
from symcovert import Claim, Formula
Path("ran").touch()
f = Formula("f", "x^2")
Claim("square", "x^2 >= 0")
"""
PAPER = "\\documentclass{article}\n\\begin{document}\n%s\n\\[ (x+1)^2 = x^2+2x+1 \\]\n\\end{document}\n"
THEIRS = {
    "paper.tex": PAPER % "",
    "utf16.tex": (PAPER % "").encode("utf-16"),
    "latin1.tex": "Voilà la démonstration".encode("latin-1"),
    "chinese.tex": "隐蔽通信",
    "section.tex": "\\section{Model}",
    "abstract.tex": "We study covert links.\n",
    "notation.tex": "\\newcommand{\\snr}{\\gamma}\n",
    "packages.tex": "\\RequirePackage{amsmath}\n",
    "typed.tex": "\\begin{equation}\n  a = b\n\\end{equation}\n",
    "remarks.tex": "% ask about the bound\n% and the table\n",
    "prose_after.tex": OLD["equation.tex"] + b"where the noise is white.\n",
    "prose_between.tex": OLD["equation.tex"] + b"and so\n" + OLD["equation.tex"],
    "macros_pasted.tex": OLD["macros.tex"] + (PAPER % "").encode(),
    "macros_added.tex": OLD["macros.tex"] + b"\\newcommand{\\snr}{\\gamma}\n",
    "report_pasted.tex": (PAPER % "").encode() + OLD["report.tex"],
    "index.html": "<!DOCTYPE html>\n<p>Checked with symcovert 0.1.0</p>\n",
    "line.html": "<h1>Home</h1>",
    "simulation.py": "import numpy as np\n\nprint(np.pi)\n",
    "line.py": "x = 1\n",
    "function_pasted.py": OLD["outage.py"] + b"\n\nprint(outage(1, 1, 1, 1))\n",
    "function_added.py": OLD["outage.py"] + b"\n\ndef mine(x):\n    return x\n",
    "mine.m": "function y = mine(x)\n% doubles\ny = 2*x;\nend\n",
    "function_pasted.m": b"disp(outage(1, 1, 1, 1))\n" + OLD["outage.m"],
    "function_added.m": OLD["outage.m"] + b"\nfunction y = mine(x)\ny = x;\nend\n",
    "notes.md": "# Notes\n",
    "data.csv": "1,2\n3,4\n",
    "paper.pdf": b"%PDF-1.5\n\xe2\xe3\n",
    "data.bin": b"\x80\x81",
}


@pytest.mark.parametrize("name", THEIRS)
def test_a_users_file_is_replaced_only_by_force(project, run, name):
    project({name: THEIRS[name], "proofs.py": PROOFS})
    before = Path(name).read_bytes()
    lines = [f"latex proofs.py --out {name}", f"emit proofs.py --name g --out {name}"]
    if name.endswith((".tex", ".html")):
        lines.append(f"verify proofs.py --report {name}")
    for line in lines:
        done = run(line)
        assert done.exit_code == 2 and "not symcovert's output" in done.stderr and "--force" in done.stderr
    assert Path(name).read_bytes() == before and not Path("ran").exists()
    assert run(f"latex x --bare --out {name} --force").exit_code == 0
    assert Path(name).read_text() == "x\n"


@pytest.mark.parametrize(
    "line",
    [
        "latex proofs.py --out a.tex",
        "latex proofs.py --bare --out a.tex",
        "latex proofs.py --macros --out a.tex",
        "latex outage --label eq:a --out a.html",
        "emit proofs.py --out a.py",
        "emit proofs.py --out a.m",
        "verify . --report a.tex",
        "verify . --report a.html",
    ],
)
def test_a_script_can_run_again(project, run, line):
    target = Path(line.split()[-1])
    for start, flag in (("", ""), (" \r\n", ""), ("My own words.", " --force"), (None, "")):
        project({"proofs.py": PROOFS} | ({} if start is None else {target: start}))
        done = run(line + flag)
        assert done.exit_code == 0, done.output
        assert "x" in target.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", OLD)
def test_what_release_0_1_0_wrote_is_known(project, name):
    copies = [OLD[name]]
    if not name.endswith((".pdf", ".png")):
        text = OLD[name].decode()
        copies += [
            *(text.replace("\n", end) for end in ("\r\n", "\r")),
            text.encode("utf-8-sig"),
            text.encode("utf-16"),
            text.strip(),
        ]
    for copy in copies:
        project({name: copy})
        assert not holds_own_work(Path(name))


def test_all_the_bundled_latex_is_known(project):
    displays = [display_of_chain(chain) for chain in chains(load_proof_files().claims)]
    assert len(displays) > 50
    for display in displays:
        for options in ({"form": "bare"}, {"form": "equation"}, {"label": "a"}, {"form": "macros"}):
            project({"a.tex": latex(display, **options)})
            assert not holds_own_work(Path("a.tex")), Path("a.tex").read_text()


@pytest.mark.parametrize(("name", "language"), [("f.py", "python"), ("f.m", "matlab")])
@pytest.mark.parametrize("formula", ["Integral(exp(-t^3), (t, 0, 1))*Q(x)", "log(1 + x) - x"])
def test_code_with_helpers_is_known(project, name, language, formula):
    project({name: source(formula, to=language)})
    assert not holds_own_work(Path(name))


@pytest.mark.parametrize(
    "line",
    [
        "latex proofs.py --out proofs.py",
        "latex . --out proofs.py",
        "latex proofs.py --out sub/../proofs.py",
        "latex proofs.py --out soft.tex",
        "latex proofs.py --out hard.tex",
        "emit proofs.py:f --out proofs.py",
        "emit proofs.py:f --out outage.py",
        "verify proofs.py --report soft.tex",
        "verify paper.tex --report paper.tex",
        "verify paper.tex --report sub/macros.tex",
        "verify . --report sub/macros.tex",
        "verify report.tex --report report.tex",
    ],
)
def test_an_input_is_kept_even_if_symcovert_wrote_it(project, run, line):
    project({"proofs.py": f"import outage\n{PROOFS}", "paper.tex": PAPER % r"\input{sub/macros}"})
    project({"sub/macros.tex": OLD["macros.tex"], **{n: OLD[n] for n in ("outage.py", "report.tex")}})
    os.symlink("proofs.py", "soft.tex")
    os.link("proofs.py", "hard.tex")
    target = Path(line.split()[-1])
    before = target.read_bytes()
    done = run(line)
    assert done.exit_code == 2 and "is an input of this command" in done.stderr
    assert target.read_bytes() == before and not Path("ran").exists()


def test_a_paper_may_input_its_own_report(project, run):
    project({"paper.tex": PAPER % r"\input{appendix}", "appendix.tex": OLD["report.tex"]})
    done = run("verify paper.tex --report appendix.tex")
    assert done.exit_code == 0 and "1 claim in" in done.stdout and "skipped" not in done.stdout
    assert "checked 1 claim." in Path("appendix.tex").read_text()


def test_a_proof_file_that_changes_the_folder_does_not_move_the_output(project, run):
    project({"proofs.py": f"{PROOFS}import os; os.chdir('paper')", "paper/a.tex": PAPER})
    assert run("latex proofs.py --out a.tex").exit_code == 0
    assert Path("paper/a.tex").read_text() == PAPER and "x^2" in Path("a.tex").read_text()


def test_a_file_that_appears_during_the_check_is_kept(project, run):
    project({"proofs.py": f"{PROOFS}Path('a.html').write_text('<p>Mine</p>')"})
    done = run("verify proofs.py --report a.html")
    assert done.exit_code == 2 and "1 proved" in done.stdout
    assert Path("a.html").read_text() == "<p>Mine</p>"


@pytest.mark.parametrize("name", ["table2.tex", "table2.csv", "fig2_rate.pdf", "fig6_validation.png"])
def test_reproduce_refuses_before_it_simulates(project, run, name):
    project({f"out/{name}": "My own table.\n"})
    if name.startswith("fig"):
        Figure().savefig(f"out/{name}")
    done = run("reproduce --out out --trials 1000000000")
    assert done.exit_code == 2 and name in done.stderr
    assert os.listdir("out") == [name]


@pytest.mark.parametrize(("name", "cause"), [("sub", "it is a folder"), ("no/a.tex", "no folder no")])
def test_a_hopeless_path_is_refused_at_once(project, run, name, cause):
    project({"proofs.py": PROOFS, "sub/a": ""})
    assert cause in run(f"latex proofs.py --force --out {name}").stderr
    assert not Path("ran").exists()


def test_a_failed_write_leaves_the_old_file_whole(project, run, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    project({"a.tex": OLD["macros.tex"]})
    monkeypatch.setattr(os, "fsync", full)
    assert "cannot write a.tex: No space left" in run("latex x --out a.tex").stderr
    assert Path("a.tex").read_bytes() == OLD["macros.tex"] and os.listdir() == ["a.tex"]
