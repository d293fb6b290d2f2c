"""A slip in any formula of the paper must get one of the paper's claims refuted."""

import sys

import pytest

import symcovert as sc
from symcovert import formulas
from symcovert.checking.decide import decide
from symcovert.checking.importing import BUNDLED
from symcovert.checking.proof_files import load_proof_files
from symcovert.language.internals import internals
from symcovert.numerics.search.counterexamples import search

# For each formula: the text to replace, and what replaces it, for a factor, a sign and an exponent.
SLIPS = {
    "outage": [("(P*Omega_b)", "(2*P*Omega_b)"), ("2^R - 1", "2^R + 1"), ("2^R", "2^(2*R)")],
    "xi_surrogate": [("(2*sigma_w2)", "sigma_w2"), ("Q(", "Q(-"), ("sqrt(N)", "N")],
    "xi_averaged": [("^2/2", "^2"), ("1 - 2", "1 + 2"), ("^2/2", "^3/2")],
    "xi_exact": [("lowergamma", "2*lowergamma"), (" + lowergamma", " - lowergamma"), ("N*log", "N^2*log")],
    "xi_midpoint": [("sigma_w2/2", "sigma_w2/3"), (" + lowergamma", " - lowergamma"), ("N*(", "sqrt(N)*(")],
    "threshold_exact": [("*log", "*1.001*log"), ("g_w - sigma_w2", "g_w + sigma_w2"), ("P*", "P^2*")],
    "threshold_midpoint": [("/2", "/3"), ("+", "-"), ("g_w", "g_w^2")],
    "power_ceiling": [("2*sigma_w2", "sigma_w2"), ("1 - epsilon", "1 + epsilon"), ("sqrt(N)", "N")],
    "rate": [("P*", "2*P*"), ("1 - delta", "1 + delta"), ("sigma_b2", "sigma_b2^2")],
}


def forget_proofs():
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.startswith("symcovert.proofs.")}


def paper_claims():
    """The paper's claims, made afresh from whatever `formulas` now holds."""
    kept = forget_proofs()
    loaded = load_proof_files([BUNDLED / "paper"])
    forget_proofs()
    sys.modules.update(kept)
    assert loaded.faults == []
    return [claim for claim in loaded.claims if claim.expect == "proved"]


@pytest.fixture(scope="module")
def true_statements():
    return {claim.statement for claim in paper_claims()}


def test_every_formula_has_slips():
    assert list(SLIPS) == formulas.__all__


@pytest.mark.parametrize(("name", "old", "new"), [(name, *slip) for name in SLIPS for slip in SLIPS[name]])
def test_a_slip_is_refuted(monkeypatch, true_statements, name, old, new):
    formula = getattr(formulas, name)
    assert old in str(formula)
    monkeypatch.setattr(formulas, name, sc.Formula(name, str(formula).replace(old, new), formula.given))
    changed = [claim for claim in paper_claims() if claim.statement not in true_statements]
    # Only the quick search is run on the claims that survive, to save their proofs.
    changed.sort(key=lambda claim: len(claim.statement))
    suspect = next(
        claim for claim in changed if any(search(g).status == "refuted" for g in internals(claim).goals)
    )
    assert decide(sc.Claim("slip", suspect.statement, suspect.given, expect="refuted")).verdict == "refuted"
