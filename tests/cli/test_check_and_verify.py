import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from symcovert.cli import commands

TRUE, FALSE = "(x + 1)^2 == x^2 + 2x + 1", "(x + 1)^2 == x^2 + 1"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return CliRunner().invoke(commands, words, catch_exceptions=False)


def verify(body, *words):
    Path("mine.py").write_text(f"from symcovert import Claim, Derivation\n{body}", encoding="utf-8")
    return run("verify", "mine.py", *words)


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        ([TRUE], 0, "proved: (x + 1)^2 == x^2 + 2*x + 1"),
        ([TRUE, "--explain", "--strict"], 0, "(1) "),
        (["-x < 0", "--given", "x > 1", "--given", "-x > -5"], 0, "given x > 1, -x > -5"),
        ([TRUE, "--assume", "exp(x) > x"], 0, "ASSUMING exp(x) > x"),
        (["0 < x <= x^2", "--given", "x > 1"], 0, "proved: 0 < x <= x^2"),
        ([FALSE], 1, "fails at x = "),
        (["x/x == 1"], 1, "undefined at x = 0"),
        (["x >= * 2"], 2, "(column 6)"),
        (["erff(x) < 1"], 2, "Did you mean erf"),
        (["True"], 2, "bare True"),
        (["x > 2", "--given", "x < 0 < 1 < x"], 2, "contradict each other"),
        (["9**9**9**9 > 1"], 2, "too large"),
        ([TRUE, "--timeout", "-1"], 2, "timeout must be"),
    ],
)
def test_check(words, status, shown):
    done = run("check", *words)
    assert done.exit_code == status
    assert shown in done.output


def test_check_prints_json_alone():
    [result] = json.loads(run("check", FALSE, "--given", "x > 3", "--json").stdout)["results"]
    assert (result["verdict"], result["given"], result["file"]) == ("refuted", ["x > 3"], None)
    assert float(result["counterexample"]["x"]) > 3


def test_a_wrong_link_is_named():
    done = verify('average = Derivation("average", ["(x + x)/2", "x", "x/2", "0.5x"])')
    assert done.exit_code == 1
    assert "mine.py:2: refuted [average/2]" in done.output
    assert "2 proved, 1 refuted" in done.output


LEANING = f'Claim("b", "{TRUE}", uses=[Claim("a", "{FALSE}", expect="refuted")])'


@pytest.mark.parametrize(
    ("body", "words", "status", "shown"),
    [
        (f'Claim("a", "{FALSE}", expect="refuted")', [], 0, "1 refuted as expected"),
        (f'Claim("a", "{FALSE}", expect="refuted", note="A common slip.")', [], 0, "note: A common slip."),
        (f'Claim("a", "{TRUE}", assume=["exp(x) > x"])', [], 0, "ASSUMING exp(x) > x"),
        (f'Claim("a", "{TRUE}", expect="refuted")', [], 1, "proved, but should be refuted"),
        (LEANING, [], 0, "It uses a, which is refuted."),
        (LEANING, ["--strict"], 3, "1 tested"),
        (LEANING, ["-k", "B", "--jobs", "1"], 0, "1 claim in"),
        (f'Claim("lemma", "{TRUE}")', ["-k", "lema"], 2, "Did you mean lemma?"),
        (f'Claim("a", "x +")\nClaim("b", "{FALSE}")', [], 2, "1 bad input, 1 refuted"),
        (f'Claim("a", "{TRUE}")', ["absent.py"], 2, "1 proved"),
        (f'Claim("a", "{TRUE}")', ["--explain"], 0, "(1) "),
        (f'Claim("a", "{TRUE}")', ["--report", "absent/report.html"], 2, "no folder absent"),
        ("", [], 2, "no claims in mine.py"),
        ("def", [], 2, "mine.py:2: invalid syntax"),
    ],
)
def test_verify(body, words, status, shown):
    done = verify(body, *words)
    assert done.exit_code == status
    assert shown in done.output


def test_an_unknown_gives_status_3():
    assert verify('Claim("a", "Sum(besselk(k/7, 2), (k, 1, 10^9)) > 0")', "--timeout", "1e-4").exit_code == 3


def test_a_report_is_written():
    assert verify(f'Claim("my-lemma", "{TRUE}")', "--report", "report.html").exit_code == 0
    assert "my-lemma" in Path("report.html").read_text(encoding="utf-8")


def test_a_manuscript_and_a_proof_file_together():
    Path("paper.tex").write_text("\\begin{equation}\\label{square}(x+1)^2 = x^2+1\\end{equation}\n")
    done = verify(f'Claim("a", "{TRUE}")', "paper.tex")
    assert done.exit_code == 1
    assert "paper.tex:1: refuted at x = 1: left 4, right 2 [square]" in done.output
    assert "1 proved, 1 refuted" in done.output


def test_an_id_cannot_repaint_the_terminal():
    assert "\r" not in verify(f'Claim("a\\r  proved", "{FALSE}", note="\\r")').stdout_bytes.decode().replace(
        "\r\n", ""
    )
