"""Markdown files, and the Markdown cells of notebooks."""

import json

import pytest

from symcovert import InputError
from symcovert.manuscript.judging.links import Link
from symcovert.manuscript.reader import read_manuscript
from symcovert.manuscript.tex import sources

STEP = "y = x + x = 2x"


@pytest.fixture
def links(tmp_path):
    def read(text, name="notes.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return [each for each in read_manuscript(tmp_path / name).outcomes if isinstance(each, Link)]

    return read


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": kind, "source": source} for kind, source in cells]})


@pytest.mark.parametrize(
    "maths",
    [
        f"$${STEP}$$",
        f"Then ${STEP}$.",
        f"Then $`{STEP}`$.",
        rf"\[ {STEP} \]",
        rf"\\[ {STEP} \\]",
        rf"Then \( {STEP} \).",
        rf"\begin{{align}} {STEP} \end{{align}}",
        rf"$$\begin{{aligned}} {STEP} \end{{aligned}}$$",
        f"> $${STEP}$$",
    ],
)
def test_each_way_to_write_a_formula_is_read_at_its_line(links, maths):
    (link,) = links(f"# Title\n\nIt is 5% of *all*, & costs \\$3.\n\n{maths}\n")
    assert (link.place.line, link.claim.statement) == (5, "x + x == 2*x")


@pytest.mark.parametrize("directive", ['{example coin, name="A coin"}', "{prf:theorem} Sums", "{note}"])
def test_a_fence_may_hold_prose(links, directive):
    text = f"```{directive}\nSo\n$${STEP} (\\#eq:sum)$$\n```\n\n"
    text += "```{r}\n$$ y = x = 3x $$\n```\n$$z = u + u = 2u$$"
    assert [(link.place.line, link.place.label) for link in links(text, "book.Rmd")] == [
        (3, "eq:sum"),
        (9, ""),
    ]


def test_a_fence_that_names_a_language_closes_nothing(links):
    (link,) = links(f"```{{example}}\n```{{r}}\nx$y\n```\n\n$${STEP}$$\n")
    assert link.place.line == 6


def test_a_fenced_block_is_read_only_if_it_is_maths(links):
    (link,) = links(f"```python\n$$ y = x = 3x $$\n```\n\n```math\n{STEP}\n```\n")
    assert link.place.line == 6


@pytest.mark.parametrize(
    "text",
    ["`$${}$$`", "<!-- $${}$$ -->", "---\ntitle: $${}$$\n---\n", "~~~\n$${}$$\n~~~", "It is $5, {} or $6."],
)
def test_code_comments_and_prices_are_no_formulas(links, text):
    assert links(text.format(STEP)) == []


def test_a_space_that_does_not_break_parts_words(links):
    text = "Let $g$ be exponential with mean $m$. $$ \\Pr(g > t) = e^{-t/m} $$"
    assert len(links(text.replace(" ", "\N{NO-BREAK SPACE}"))) == 1


def test_a_comment_gives_orders(links):
    (link,) = links("<!-- symcovert: given 0 < a < 1 -->\n$$ y = |1 - a| = 1 - a $$")
    assert "a < 1" in link.claim.given


def test_a_theorem_is_compared_with_its_proof(links):
    text = "**Theorem:** It is\n\n$$ m = 3a $$\n\n**Proof:** We have\n\n$$ m = a + a = 2a $$"
    assert [link.place.line for link in links(text) if link.is_slip and not link.excuse] == [3]


def test_cells_share_their_definitions_and_code_is_left_alone(links):
    text = notebook(
        ("markdown", ["Let\n", "$$ s = 2x $$"]),
        ("code", ["raise SystemExit('$$ y = x = 3x $$')"]),
        ("markdown", "Then\n\n$$ y = s + x = 3x $$"),
    )
    (link,) = links(text, "notes.ipynb")
    assert (link.claim.id, link.claim.statement) == ("cell-3-line-3", "2*x + x == 3*x")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"cells":\n[', r"notes\.ipynb:2: this is not a notebook"),
        ('{"worksheets": []}', "format 4"),
        ('{"cells": [{"cell_type": "markdown", "source": [1]}]}', "format 4"),
        ("[" * 100_000, "format 4"),
    ],
    ids=["cut short", "old", "no text", "nested"],
)
def test_what_is_no_notebook_is_refused(links, text, cause):
    with pytest.raises(InputError, match=cause):
        links(text, "notes.ipynb")


def test_a_notebook_past_its_limit_is_refused(links, monkeypatch):
    monkeypatch.setattr(sources, "MAX_NOTEBOOK_BYTES", 20)
    with pytest.raises(InputError, match="too large"):
        links(notebook(("markdown", STEP)), "notes.ipynb")


def test_notes_input_no_files(links, tmp_path):
    (tmp_path / "other.tex").write_text(rf"\[ {STEP} \]")
    assert links(r"\begin{proof} \input{other} \end{proof}") == []
