"""An estimate must cover the true value with its error estimate, or see the divergence."""

from pathlib import Path

import pytest

from symcovert.language.parser import parse_text
from symcovert.numerics.estimates.estimator import Estimator
from symcovert.numerics.rigorous.values import Undefined, ball, precision
from tests.soundness.claims import read_claims

CASES = read_claims(Path(__file__).with_name("estimates.txt"))


def estimate(text, bits=60):
    with precision(bits):
        return ball(Estimator(1e7).value(parse_text(text), {}))


@pytest.mark.parametrize(("text", "closed_form"), [case for case in CASES if case[1] != "none"])
def test_value(text, closed_form):
    found, wanted = estimate(text), estimate(closed_form, 200)
    assert found.overlaps(wanted)
    assert found.rad() < (abs(wanted) + wanted.is_zero()) * 1e-5


@pytest.mark.parametrize("text", [text for text, closed_form in CASES if closed_form == "none"])
def test_no_value(text):
    with pytest.raises(Undefined):
        estimate(text)
