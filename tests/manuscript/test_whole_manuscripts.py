"""Manuscripts in two styles: each is right as it stands, and each planted slip is found in its display."""

import re
from pathlib import Path

import pytest

SLIP = re.compile(r"<<(?!right)(.*?)\|\|\|(.*?)>>(?!>)")
TEXTS = {name: (Path(__file__).parent / f"{name}.tex").read_text() for name in ("jamming", "lecture")}
SLIPS = [(name, match) for name, text in TEXTS.items() for match in SLIP.finditer(text)]


def planted(text, at=None):
    return SLIP.sub(lambda match: match[2 if match.start() == at else 1], text)


@pytest.mark.parametrize(("name", "links"), [("jamming", 7), ("lecture", 6)])
def test_a_right_manuscript_holds(check_text, name, links):
    results = check_text(planted(TEXTS[name])).results
    assert [result.verdict in ("proved", "tested") for result in results] == [True] * links


@pytest.mark.parametrize(("name", "slip"), SLIPS, ids=[f"{name}-{slip[2]}" for name, slip in SLIPS])
def test_a_planted_slip_is_refuted_where_it_stands(check_text, name, slip):
    line = TEXTS[name].count("\n", 0, slip.start()) + 1
    results = check_text(
        planted(TEXTS[name], slip.start()), select=lambda c: line - 2 <= c.line <= line
    ).results
    assert "refuted" in [result.verdict for result in results]
