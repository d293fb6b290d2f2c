from pathlib import Path

import pytest

MINE = """
import symcovert as sc
variable = sc.Formula("own_name", "exp(-x)", "x > 0")
other = sc.Formula("another", "exp(-2*x)", "x > 0")
"""


@pytest.mark.parametrize("name", ["variable", "own_name"])
@pytest.mark.parametrize(
    "line",
    [
        "emit mine.py:{}",
        "latex mine.py:{}",
        "latex mine.py -k {}",
        "fuzz mine.py:{} --examples 2",
        "fuzz mine.py -k {} --examples 2",
        "plot mine.py:{} --over x=1:2 --csv out.csv",
    ],
)
def test_a_formula_answers_to_both_its_names(project, run, line, name):
    project({"mine.py": MINE})
    done = run(line.format(name))
    assert done.exit_code == 0 and "other" not in done.output, done.output


def test_a_formula_that_recurs_needs_no_name(project, run):
    project({"mine.py": MINE.replace("-2*x", "-x")})
    assert "def variable(x)" in run("emit mine.py").stdout


def test_a_wrong_name_lists_the_right_ones(project, run):
    project({"mine.py": MINE})
    done = run("emit mine.py:nothing")
    assert done.exit_code == 2 and "variable, other, own_name, another" in done.output


def test_bundled_files_have_short_paths(project, run):
    assert run("verify -k lemma-3/derivative").stdout.splitlines()[0] == str(
        Path("proofs/paper/part5_worst_cases.py")
    )
