"""The integrals with hidden peaks that no quadrature can judge, whose truth is on record instead."""

import re
from pathlib import Path

from tests.soundness.claims import read_claims
from tests.soundness.known.cases import OPPOSITE, ClaimCase, through_condition, through_subs, through_where
from tests.soundness.known.notation import put

HIDDEN_PEAKS = read_claims(Path(__file__).parents[2] / "numerics" / "hidden_peaks.txt")
PARTS = re.compile(r"Integral\((.*),\(x,([^,]*),([^,]*)\)\) (\S+) (.*)")


def hidden_peaks(rng):
    """One of them or its denial, after a change of variable that keeps the value and moves the peak."""
    statement, given = rng.choice(HIDDEN_PEAKS)
    body, low, high, relation, bound = PARTS.fullmatch(statement).groups()
    scale, shift = rng.choice(["1", "3", "1/7", "1000"]), rng.choice([0, 0, 2, -50])
    low, high = (end if "oo" in end else f"{scale}*({end}) + {shift}" for end in (low, high))
    body = f"({put(body, x=f'(x - {shift})/({scale})')})/({scale})"
    truth = rng.random() < 0.6
    relation = relation if truth else OPPOSITE[relation]
    case = ClaimCase(f"Integral({body}, (x, {low}, {high})) {relation} {bound}", truth, given)
    if rng.random() < 0.7:
        return case
    return rng.choice([through_where, through_subs, through_condition])(rng, case)
