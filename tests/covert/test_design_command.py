import json

import pytest
from click.testing import CliRunner

from symcovert.cli import commands

TWO_MODELS = """
import symcovert as sc
near = sc.Model(detection_error="exp(-c*P/sigma_w2)", given="c > 0")
exact = sc.Model(detection_error=sc.formulas.xi_exact)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.py").write_text(TWO_MODELS)
    (tmp_path / "none.py").write_text("")
    return lambda line: CliRunner().invoke(commands, ["design", *line.split()])


def test_json(run):
    found = json.loads(run("--u-b 0.2 --u-w 0.2 --json").stdout)
    assert [round(found[key], 4) for key in ("P", "R", "loss")] == [0.2027, 0.0244, 0.357]


def test_the_summary_shows_both_designs(run):
    output = run("--omega-b-range 0.8 1.2 --u-w 0.2 --p-max 10dB").stdout
    assert all(text in output for text in ("0.202678", "0.253347", "0.024438", "35.70%", "0.8049643524"))


def test_a_warning_stays_out_of_the_json(run):
    result = run("--n 4 --sigma-w2 -3dB --json")
    assert "low SNR" in result.stderr and "low SNR" in json.loads(result.stdout)["warnings"][0]


def test_a_model_from_a_file_or_from_the_bundled_proofs(run):
    assert json.loads(run("two.py --model near --set c=2 --json").stdout)["P"] == pytest.approx(0.111571776)
    assert "0.2665495" in f"{json.loads(run('--model averaged --json').stdout)['P']:.7f}"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--u-b 1.5", "u_b"),
        ("--sigma-w2-range 2 1", "reversed"),
        ("--delta 2", "delta = 2"),
        ("--set N", "NAME=VALUE"),
        ("--n 4 --set N=5", "twice"),
        ("two.py --model far", "near, exact"),
        ("none.py", "no Model"),
        ("missing.py", "no such file"),
    ],
)
def test_bad_input_exits_with_2(run, line, cause):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr
