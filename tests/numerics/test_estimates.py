"""Each method alone must cover the true value with its error estimate, or see the divergence."""

from pathlib import Path

import pytest

from symcovert.language.parser import parse_text
from symcovert.numerics.estimator import FIRST, SECOND, Estimator
from symcovert.numerics.values import Undefined, ball, precision
from tests.soundness.claims import read_claims

CASES = read_claims(Path(__file__).with_name("estimates.txt"))
each_method = pytest.mark.parametrize("method", [FIRST, SECOND], ids=["first", "second"])


def estimate(text, method, bits=60):
    with precision(bits):
        return ball(Estimator(1e7, method).value(parse_text(text), {}))


@each_method
@pytest.mark.parametrize(("text", "closed_form"), [case for case in CASES if case[1] != "none"])
def test_value(text, closed_form, method):
    found, wanted = estimate(text, method), estimate(closed_form, FIRST, 200)
    assert found.overlaps(wanted)
    assert found.rad() < (abs(wanted) + wanted.is_zero()) * 1e-5


@each_method
@pytest.mark.parametrize("text", [text for text, closed_form in CASES if closed_form == "none"])
def test_no_value(text, method):
    with pytest.raises(Undefined):
        estimate(text, method)
