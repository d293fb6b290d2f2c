"""What an author sees: slips, then doubts, then unchecked results, then counts."""

import json
import re
from pathlib import Path

import pytest

PAPER = r"""\begin{lemma} The delay is \[ D = \frac{1}{m-a}. \] \end{lemma}
Then \[ y = \sqrt{(1-a)^2} = 1-a. \]
Next \begin{align} z &= (a+b)^2 = (a+b)^2 \\
  &= a^2 - 2ab + b^2. \end{align}
Last \[ w = 2(a+b) = 2a + 2b = \unknown{<script>}. \] \input{gone} \input{gone}
"""


@pytest.fixture
def verify(project, run):
    def check(options="", text=PAPER):
        project({"paper.tex": text})
        return run(f"verify paper.tex {options}")

    return check


def test_findings_come_in_order_of_weight(verify):
    done = verify()
    places = re.findall(r"^paper.tex:(\d): (refuted|doubt|not checked|skipped)", done.stdout, re.M)
    assert places == [("4", "refuted"), ("2", "doubt"), ("1", "not checked")]
    assert done.stdout.endswith("1 restated, 1 refuted, 1 proved; 1 doubt, 3 definitions, 2 not checked\n")
    assert done.output.count("is not found") == 1
    assert done.exit_code == 1


def test_a_slip_is_marked_in_the_authors_line_with_its_mend(verify):
    line, mark, mend = verify().stdout.splitlines()[2:5]
    assert line == r"  4 | &= a^2 - 2ab + b^2. \end{align}"
    assert line[mark.index("^")] == "-"
    assert mend == "  It is proved with the sign before `2*a*b` changed."


def test_a_wrong_number_is_answered_with_the_right_one(verify):
    assert (
        "refuted: the formula gives 1.41421 [" in verify(text=r"So \[ s = \sqrt{2} \approx 1.73. \]").stdout
    )


def test_the_rest_is_listed_on_request(verify):
    assert r"paper.tex:5: skipped: unknown command \unknown" in verify("--all").stdout


def test_a_doubt_does_not_fail_the_run_and_its_comment_settles_it(verify):
    text = r"\[ z = a + a = 2a \]" + "\n" + PAPER.splitlines()[1]
    before = verify("--json", text)
    (comment,) = [each["comment"] for each in json.loads(before.stdout)["skipped"] if each["kind"] == "doubt"]
    after = json.loads(verify("--json", text.replace("\n", f"\n{comment}\n")).stdout)
    assert before.exit_code == 0
    assert [result["verdict"] for result in after["results"]] == ["proved", "proved"]


def test_the_fields_that_a_manuscript_adds(verify):
    document = json.loads(verify("--json").stdout)
    restated, refuted, _ = document["results"]
    assert list(refuted)[-3:] == ["cell", "source", "restates"]
    assert (restated["verdict"], restated["restates"], refuted["restates"]) == ("proved", True, False)
    assert refuted["source"] == {"line": 4, "text": PAPER.splitlines()[3], "columns": [10, 10]}
    fields = "file line label latex reason kind comment cell source"
    assert {" ".join(each) for each in document["skipped"]} == {fields}
    assert {each["kind"] for each in document["skipped"]} == {"result", "definition", "doubt", "unchecked"}


def test_the_report_sets_the_authors_rows_and_marks_each(verify):
    verify("--report report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    rows = re.findall(r'<div class="row (\w+)">', page)
    assert rows == ["open", "open", "plain", "bad", "good"]
    assert "<script" not in page


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (
            "% symcovert: let D = 2/a\n\\begin{lemma} \\[ D = \\frac{1}{a} + \\frac{1}{a} \\] \\end{lemma}",
            "proved",
        ),
        (
            "% symcovert: let D = 2/a\n\\begin{lemma} \\[ D = \\frac{1}{a} - \\frac{1}{a} \\] \\end{lemma}",
            "refuted",
        ),
        ("% symcovert: let X \\sim \\mathcal{U}(0, a)\n\\[ E[X] = a/2 \\]", "proved"),
        ("% symcovert: let x \\to 0\n\\[ \\ln(1+x) \\approx x \\]", "proved"),
        ("% symcovert: read y = a \\cdot a = a^2\n\\[ y = \\inner{a}{a} = a^2 \\]", "proved"),
    ],
)
def test_a_comment_makes_a_step_checkable(verify, text, verdict):
    assert json.loads(verify("--json", text.partition("\n")[2]).stdout)["results"] == []
    assert [each["verdict"] for each in json.loads(verify("--json", text).stdout)["results"]] == [verdict]


@pytest.mark.parametrize("order", ["let", "let 2 + 2", r"let D = \what", "read", "read {", "prove it"])
def test_a_comment_that_is_not_understood_is_an_error_at_its_line(verify, order):
    done = verify(text=f"\n% symcovert: {order}\n\\[ y = x \\]")
    assert done.exit_code == 2
    assert re.search(r"paper.tex:2: .*symcovert comment", done.output)
