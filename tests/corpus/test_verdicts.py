"""Steps and theorems from the paper and the field, slips made from them, and cases that libraries get wrong.

The rows are model-labelled. Those outside fresh.jsonl were also checked numerically: each names its source,
and a false one has a witness point.
"""

import json
from collections import Counter
from pathlib import Path

import pytest

from symcovert.checking.decide import decide
from symcovert.language.claims import Claim


@pytest.mark.parametrize(
    ("name", "proved", "held", "refuted"),
    [
        ("paper", 1, 1, 1),
        ("field", 0.96, 0.98, 1),
        ("traps", 0.8, 0.85, 1),
        ("theorems", 0.94, 0.97, 1),
        ("fresh", 0.96, 1, 0.9),
    ],
)
def test_no_verdict_is_wrong_and_the_shares_hold(name, proved, held, refuted):
    rows = map(json.loads, Path(__file__).with_name(f"{name}.jsonl").read_text(encoding="utf-8").splitlines())
    verdicts = {True: Counter(), False: Counter()}
    for row in rows:
        verdict = decide(Claim(row["id"], row["claim"], row["given"])).verdict
        assert verdict != ("refuted" if row["truth"] else "proved"), row["id"]
        verdicts[row["truth"]][verdict] += 1
    true, false = verdicts[True], verdicts[False]
    assert true["proved"] >= proved * true.total()
    assert true["proved"] + true["tested"] >= held * true.total()
    assert false["refuted"] >= refuted * false.total()
