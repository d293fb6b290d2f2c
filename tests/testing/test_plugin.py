import os
import subprocess
import sys
from pathlib import Path

import symcovert

PROOFS = """
import symcovert as sc

good = sc.Claim("good", "exp(x) > 0")
slip = sc.Claim("slip", "x^2 > x", "x > 0")
typo = sc.Claim("typo", "x >")
caveat = sc.Claim("caveat", "x > 1", expect="refuted")
steps = sc.Derivation("steps", ["x + x", "2*x"])
right = sc.Formula("right", "sqrt(x)", "x > 0", definition="right*Abs(right) == x")
wrong = sc.Formula("wrong", "x/3", "x > 0", definition="2*wrong == x")
"""


def run_pytest(folder, files, *options):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    root = str(Path(symcovert.__file__).parents[1])
    environment = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": root}
    command = [sys.executable, "-m", "pytest", "-p", "symcovert.testing.plugin", "-v", *options]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def test_a_named_proof_file_becomes_items(tmp_path):
    done = run_pytest(tmp_path, {"mine.py": PROOFS}, "mine.py", "--symcovert-timeout", "60")
    for outcome in ("good PASSED", "slip FAILED", "typo FAILED", "caveat PASSED", "steps/1 PASSED"):
        assert f"mine.py::{outcome}" in done.stdout
    assert "fuzz/right PASSED" in done.stdout
    assert "fuzz/wrong FAILED" in done.stdout
    assert "should be proved, but is refuted" in done.stdout
    assert "3 failed, 4 passed" in done.stdout


def test_folders_are_searched_only_when_asked(tmp_path):
    model = "import symcovert as sc\njammed = sc.Model(detection_error='exp(-P/sigma_w2)')\n"
    files = {"proofs/mine.py": model, "script.py": "raise SystemExit"}
    assert "no tests" in run_pytest(tmp_path, files, "--co").stdout
    listing = run_pytest(tmp_path, {}, "--co", "--symcovert").stdout
    assert "jammed/lemma-1" in listing
    assert "fuzz/jammed_detection_error" in listing
    settings = {"pytest.ini": "[pytest]\nsymcovert_files = proofs/*.py\n"}
    assert "jammed/lemma-1" in run_pytest(tmp_path, settings, "--co").stdout


def test_a_broken_proof_file_is_a_collection_error(tmp_path):
    done = run_pytest(tmp_path, {"mine.py": "import symcovert\n1/0\n"}, "mine.py")
    assert "mine.py:2: ZeroDivisionError" in done.stdout
    assert done.returncode == 2


def test_other_projects_load_nothing_but_the_plugin(tmp_path):
    test = """
import sys

def test_modules():
    watched = ("symcovert", "sympy", "numpy", "mpmath", "flint", "hypothesis")
    loaded = {name for name in sys.modules if name.startswith(watched)}
    assert loaded == {"symcovert", "symcovert.testing", "symcovert.testing.plugin"}
"""
    done = run_pytest(tmp_path, {"checks.py": test}, "checks.py")
    assert "1 passed" in done.stdout, done.stdout
