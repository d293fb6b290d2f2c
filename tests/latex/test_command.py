import json

import pytest
from click.testing import CliRunner

import symcovert as sc
from symcovert.cli import commands
from tests.latex.typesetting import compile_tex, in_ieee_columns, needs_tex, overfull

PROOF_FILE = """
from symcovert import Claim, Derivation, Formula, Model

snr = Formula("snr", "P*g/sigma2", notation=r"\\gamma")
linear = Model(detection_error="sigma_w2/(sigma_w2 + P*g_w)")
bound = Claim("bound", "Q(x) <= 1/2", "x >= 0")
square = Derivation("square", ["(x + 1)^2", ("x^2 + 2*x + 1", "expand"), ">= 2*x"])
"""


def run(*arguments):
    return CliRunner().invoke(commands, ["latex", *map(str, arguments)])


@pytest.fixture
def proof_file(tmp_path):
    (tmp_path / "mine.py").write_text(PROOF_FILE)
    return tmp_path / "mine.py"


def test_with_nothing_named_it_prints_every_formula():
    assert [item["name"] for item in json.loads(run("--json").stdout)["formulas"]] == sc.formulas.__all__


def test_an_expression_may_open_with_a_minus():
    assert run("-x^2", "--bare", "--notation", r"x=\chi").stdout == "-\\chi^2\n"


def test_each_of_several_gets_its_own_label():
    assert r"\label{eq:rate}" in run("outage", "rate", "--label", "eq").stdout
    assert r"\label{eq}" in run("rate", "--label", "eq").stdout


def test_a_proof_file_gives_its_formulas_models_claims_and_derivations(proof_file):
    printed = {
        item["name"]: item["latex"] for item in json.loads(run(proof_file, "--json").stdout)["formulas"]
    }
    assert {"snr", "linear_outage", "linear_detection_error", "bound", "square"} <= printed.keys()
    assert any(name.startswith("linear/lemma-1") for name in printed)
    assert r"\gamma(P, g, \sigma^2) = " in printed["snr"]
    assert printed["square"].startswith(r"\begin{align*}") and "(a)~expand" in printed["square"]
    assert "square" not in run(proof_file, "-k", "bound").stdout


def test_a_bad_claim_does_not_stop_the_rest_but_keeps_the_old_macros(proof_file, tmp_path):
    proof_file.write_text(f"{PROOF_FILE}\nbroken = Claim('broken', 'x +')")
    shown = run(proof_file)
    assert shown.exit_code == 2 and "% bound" in shown.stdout and "broken" in shown.stderr
    (tmp_path / "macros.tex").write_text("old")
    assert run(proof_file, "--macros", "--out", tmp_path / "macros.tex").exit_code == 2
    assert (tmp_path / "macros.tex").read_text() == "old"


def test_a_misspelled_name_gets_a_hint():
    assert "Did you mean xi_averaged?" in run("xi_average").stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["x +"], "column 4"),
        (["missing.py"], "no such file"),
        (["x", "--bare", "--macros"], "choose one"),
        (["x", "--notation", "x"], "NAME=VALUE"),
        (["x", "--marcos"], "no such option"),
        (["x", "--width", "3"], "at least"),
        (["-k", "nothing"], "nothing has"),
    ],
)
def test_bad_input_exits_with_2(arguments, cause):
    result = run(*arguments)
    assert result.exit_code == 2 and cause in result.stderr


@needs_tex
def test_all_that_the_bundled_proofs_hold_fits_the_column(tmp_path):
    from symcovert.checking.importing import BUNDLED

    result = run(BUNDLED, "--label", "eq")
    assert result.exit_code == 0, result.stderr
    assert not overfull(compile_tex(tmp_path, in_ieee_columns(result.stdout)))
