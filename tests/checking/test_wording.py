from symcovert import Claim, Result, Verdict
from symcovert.checking.result import Evidence
from symcovert.language.parser import parse_text
from symcovert.prover.outcome import Step


def test_a_proof_reads_from_premises_to_conclusion_in_the_authors_names():
    outline = [
        (0, "exp(a*b)/a > 0", "a quotient of positives", ""),
        (1, "exp(a*b) > 0", "the range of exp", "a table"),
        (2, "a > 0", "given", ""),
        (1, "a > 0", "given", ""),
    ]
    steps = tuple(Step("rule", parse_text(text), why, depth, source) for depth, text, why, source in outline)
    claim = Claim("c", "exp(s)/a > 0", "a > 0", where={"s": "a*b", "unused": "2*a"})
    assert Result(_internals=Evidence(claim), verdict=Verdict.PROVED, steps=steps).explain().splitlines() == [
        "proved [c]: exp(s)/a > 0",
        "  where s = a*b",
        "  given a > 0",
        "  in 3 steps, resting on a table",
        "",
        "  (1) a > 0",
        "        given",
        "  (2) exp(s) > 0",
        "        the range of exp [a table]; uses (1)",
        "  (3) exp(s)/a > 0",
        "        a quotient of positives; uses (2), (1)",
    ]
