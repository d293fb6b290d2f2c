"""A link of a derivation reads as the one step that its author took."""

import pytest

import symcovert as sc
from symcovert.checking.wording import shown_proof
from symcovert.proofs.paper.part4_averaging import laplace_integral
from symcovert.report.outline import entries_of

REASONS = [
    "the integrand is the same",
    "the integrand is the same",
    "by Tonelli's theorem",
    "the integrand is the same",
    "by linearity",
    "the integrand is the same",
    "by the strictly monotone substitution `t = u - beta`",
    "by the definitions of `beta` and `eta`",
    "by the definitions of `eta` and `xi_bar`",
]


@pytest.fixture(scope="module")
def links():
    return sc.check_claims([laplace_integral])


def test_each_link_has_its_one_reason(links):
    for result, reason in zip(links, REASONS, strict=True):
        *premises, last = shown_proof(result)
        assert last.reason.startswith(reason) and len(premises) <= 1, result.explain()


def test_no_link_shows_the_answer_early_or_drops_the_authors_names(links):
    for result in links[:7]:
        proof = " ".join(f"{line.statement} {line.reason}" for line in shown_proof(result))
        assert "sigma_w2" not in proof and "Q(eta)" not in proof, proof


def test_a_report_shows_the_same_lines(links):
    for entry in entries_of(links):
        assert [line.statement.tree for line in entry.proof] == [
            line.statement for line in shown_proof(entry.result)
        ]


def test_a_series_is_cited_and_never_shown_as_an_equation():
    result = sc.check("Limit(x*exp(x^2/2)*Q(x), x, oo) == 1/sqrt(2*pi)")
    assert "DLMF 7.12.1" in result.facts and "[DLMF 7.12.1]" in result.explain()
    assert not any(str(step.statement).startswith("Q(x) ==") for step in result.steps)


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (
            "Integral(log(1 + x)*exp(-x/a)/a, (x, 0, oo)) == Integral(exp(-x/a)/(1 + x), (x, 0, oo))",
            "by parts",
        ),
        (
            "Integral(exp(-a*x)/(1 + x^3), (x, 0, oo)) == Integral(a^2*exp(-t)/(a^3 + t^3), (t, 0, oo))",
            "by the strictly",
        ),
        ("Integral(2*x*exp(-a*x^2), (x, 0, oo)) == Integral(exp(-a*u), (u, 0, oo))", "by the strictly"),
    ],
)
def test_other_moves(claim, reason):
    assert [line.reason[: len(reason)] for line in shown_proof(sc.check(claim, "a > 0"))] == [reason]


def test_the_same_integrand_is_not_enough_if_it_diverges():
    assert sc.check("2*Integral(1/x, (x, 0, 1)) == Integral(2/t, (t, 0, 1))").verdict == "refuted"
