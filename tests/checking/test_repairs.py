import pytest

from symcovert import Claim
from symcovert.checking.decide import decide


@pytest.mark.parametrize(
    ("statement", "given", "change"),
    [
        ("Derivative(exp(-a*x), x) == a*exp(-a*x)", "", "sign of the right side"),
        ("Q(x) == erfc(x/sqrt(2))", "", "times `1/2`"),
        ("Derivative(Q(x), x) == -exp(-x^2/2)", "", "times `1/sqrt(2*pi)`"),
        ("Derivative(log2(1 + x), x) == 1/(1 + x)", "x > 0", "times `1/log(2)`"),
        ("Integral(exp(-x/w), (x, 0, oo)) == 1", "w > 0", "times `w`"),
        ("(a - b)^2 == a^2 + 2*a*b + b^2", "", "sign of `2*a*b`"),
        ("Derivative(log(1 + x), x) == 1/(1 - x)", "0 < x < 1", "sign of `x`"),
        ("Integral(exp(-x^2), (x, 0, oo)) == sqrt(pi)", "", "times `1/2`"),
        ("cos(x)^2 == -sin(x)^2", "", "`1` added"),
        ("Derivative(e^x, x) == e^x", "", "Euler's number"),
        ("x^2 > 0", "", "`>=` in place of `>`"),
        ("log(1 + x) >= x", "x > 0", "`<=` in place of `>=`"),
        ("Increasing(Q(x), x)", "", "`Decreasing` in place"),
        ("Q(x) <= exp(-x^2/2)/2", "", "condition `x >= 0`"),
        ("sqrt(x^2) == x", "", "condition `x >= 0`"),
        ("(1 + x)^m >= 1 + m*x", "x > 0, m > 0", "condition `m >= 1`"),
        ("Increasing(a*x - b*x, x)", "a > 0, b > 0", "condition `a > b`"),
        ("(a^2 - b^2)/(a - b) == a + b", "a > 0, b > 0", "condition `a != b`"),
    ],
)
def test_a_slip_gets_its_repair(statement, given, change):
    result = decide(Claim("c", statement, given))
    [repair] = result.repairs
    assert result.verdict == "refuted"
    assert change in repair.change
    assert decide(Claim("again", repair.statement, repair.given)).verdict in ("proved", "tested")


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("exp(x) == 1 + x", "x >= 0"),  # true only where x <= 0 leaves one point
        ("exp(x) == 2*exp(x) + 1e-30", ""),  # a factor that is right to 30 digits
        ("sin(x) > 1/3", ""),
        ("1 + 2*Sum(exp(-t*k^2), (k, 1, oo)) == sqrt(pi/t)", "0 < t <= 0.6"),  # ever closer, and never equal
    ],
)
def test_no_repair_is_offered_unchecked(statement, given):
    result = decide(Claim("c", statement, given))
    assert (result.verdict, result.repairs) == ("refuted", ())
