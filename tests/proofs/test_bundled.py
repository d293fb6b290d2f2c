import re
import subprocess
import sys

import pytest

import symcovert as sc
from symcovert.checking.api import check_claims
from symcovert.checking.importing import BUNDLED
from symcovert.checking.proof_files import load_proof_files

PAPER = [
    "outage", "radiometer-moments", "midpoint-threshold", "lemma-1", "lemma-2", "power-ceiling",
    "proposition-1", "lemma-3", "theorem-1", "corollary-1", "proposition-2", "exact-threshold",
    "rate-loss", "symmetry", "table-2",
]  # fmt: skip
CAVEATS = ["caveat-equivalence", "caveat-symmetry"]


@pytest.fixture(scope="module")
def results():
    loaded = load_proof_files()
    assert loaded.faults == []
    found = {result.id: result for result in check_claims(loaded.claims, timeout=120)}
    assert len(found) == len(loaded.claims)
    return found


@pytest.mark.parametrize("id", PAPER + CAVEATS)
def test_the_paper(results, id):
    verdicts = {result.verdict for result in results.values() if result.id.partition("/")[0] == id}
    assert verdicts == {"refuted" if id in CAVEATS else "proved"}


def test_every_verdict_is_as_expected(results):
    assert [id for id, result in results.items() if result.verdict != result.expected] == []
    assert {id for id, result in results.items() if result.verdict != "proved"} == {
        *CAVEATS,
        "fixed_threshold/lemma-1",
        "fixed_threshold/theorem-1",
        "pinsker/ranges",
    }


@pytest.mark.parametrize("model", ["exact_radiometer", "averaged", "nakagami", "nakagami_willie", "rician"])
def test_the_theorem_survives(results, model):
    assert {results[f"{model}/{id}"].verdict for id in ("lemma-1", "lemma-2", "lemma-3", "theorem-1")} == {
        "proved"
    }


def test_the_theorem_comes_from_the_lemmas(results):
    assert {"lemma-1", "lemma-3"} <= set(results["theorem-1"].facts)


def test_the_papers_lemmas_are_those_of_the_default_model(results):
    for id, claim in sc.Model().claims.items():
        assert id == "ranges" or claim.statement == results[id].statement


def test_the_proofs_use_the_public_api_alone():
    sources = "".join(path.read_text(encoding="utf-8") for path in BUNDLED.rglob("*.py"))
    imported = set(re.findall(r"^(?:from|import) ([\w.]+)", sources, re.MULTILINE))
    assert {name for name in imported if not name.startswith("symcovert.proofs.")} == {
        "symcovert",
        "symcovert.formulas",
        "sympy",
    }
    assert not re.search(r"\w\._", sources)


def test_checking_text_does_not_import_sympy():
    code = "import sys, symcovert; symcovert.check('x^2 >= 0'); sys.modules['sympy']"
    done = subprocess.run([sys.executable, "-c", code], cwd=BUNDLED.parent, capture_output=True, text=True)
    assert "KeyError: 'sympy'" in done.stderr
