"""Steps of each kind that authors write. Each is right as it stands, and refuted with its slip planted."""

import re
from pathlib import Path

import pytest

SLIP = re.compile(r"<<(.*?)\|\|\|(.*?)>>(?!>)", re.DOTALL)
_, *PARTS = re.split(r"^%% (.*)\n", Path(__file__).with_name("kinds_of_step.tex").read_text(), flags=re.M)
CASES = dict(zip(PARTS[::2], PARTS[1::2], strict=True))


def planted(text, side):
    return SLIP.sub(lambda match: match[side], text)


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_it_holds_as_it_stands(check_text, text):
    found = check_text(planted(text, 1))
    assert found.results and {result.verdict for result in found.results} <= {"proved", "tested"}
    assert [item for item in found.skipped if item.kind == "doubt"] == []


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_its_slip_is_refuted_once(check_text, text):
    found = check_text(planted(text, 2))
    assert [result.verdict for result in found.results].count("refuted") == 1, found.skipped
