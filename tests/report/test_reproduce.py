import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from matplotlib.image import imread

from symcovert.cli import commands
from symcovert.report.outputs import holds_own_work
from tests.latex.typesetting import compile_tex, in_ieee_columns, needs_tex, overfull

# As printed in A. Arghavani, "Conflict-Aware Robust Design for Covert Wireless Communications".
TABLE_II = """u_b,u_w,P,R,loss_percent
0.0,0.0,0.253347,0.038005,0.00
0.1,0.1,0.228012,0.030860,18.80
0.2,0.2,0.202678,0.024438,35.70
0.3,0.3,0.177343,0.018747,50.67
0.4,0.4,0.152008,0.013797,63.70
0.6,0.6,0.101339,0.006148,83.82
0.3,0.0,0.253347,0.026708,29.72
0.0,0.3,0.177343,0.026708,29.72
0.6,0.0,0.253347,0.015322,59.68
0.0,0.6,0.101339,0.015322,59.68
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reproduce") / "new" / "folder"
    result = CliRunner().invoke(commands, ["reproduce", "--out", str(folder), "--trials", "30000", "--json"])
    assert result.exit_code == 0, result.output
    return folder, json.loads(result.stdout)


def test_the_table_is_the_papers(run):
    assert (run[0] / "table2.csv").read_text() == TABLE_II
    assert r"0.6 & 0.6 & 0.101339 & 0.006148 & 83.82 \\" in (run[0] / "table2.tex").read_text()


def test_the_surrogates_error_is_what_the_paper_reports(run):
    errors = run[1]["surrogate_error"]
    assert errors["exact"] == {
        "mean": pytest.approx(4.2e-3, abs=1e-4),
        "max": pytest.approx(1.15e-2, abs=2e-4),
    }
    assert errors["simulation"] == pytest.approx(errors["exact"], abs=0.01)
    assert errors["simulation"] != errors["exact"]


def test_the_simulation_agrees_with_both_exact_errors(run):
    rows = list(csv.DictReader((run[0] / "fig6_validation.csv").read_text().splitlines()))
    assert len(rows) == 30 and run[1]["simulation"]["covered"] == 60
    for name in ("midpoint", "exact"):
        assert all(float(r[f"{name}_low"]) < float(r[f"xi_{name}"]) < float(r[f"{name}_high"]) for r in rows)


def test_six_figures_are_a_column_wide_with_fonts_that_ieee_takes(run):
    figures = sorted(run[0].glob("fig*.pdf"))
    assert [path.name[3] for path in figures] == list("123456")
    for path in figures:
        assert b"/Type3" not in path.read_bytes() and b"CreationDate" not in path.read_bytes()
        assert imread(path.with_suffix(".png")).shape[1] / 600 == pytest.approx(3.5, abs=0.02)


@needs_tex
def test_the_table_and_figures_go_into_a_paper_unscaled(run):
    figures = "".join(rf"\noindent\includegraphics{{{path.name}}}\par" for path in run[0].glob("fig*.pdf"))
    assert not overfull(compile_tex(run[0], in_ieee_columns(rf"\input{{table2}}{figures}")))


def test_bad_input_exits_with_2(tmp_path):
    (tmp_path / "file").touch()
    for arguments, cause in ((["--out", str(tmp_path / "file")], "folder"), (["--trials", "0"], "--trials")):
        result = CliRunner().invoke(commands, ["reproduce", *arguments])
        assert result.exit_code == 2 and cause in result.stderr


def test_each_file_is_known_as_symcoverts_own(run):
    assert [holds_own_work(Path(name)) for name in run[1]["files"]] == [False] * 15
