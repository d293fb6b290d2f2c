import pytest
import sympy

import symcovert as sc
from symcovert import formulas
from symcovert.checking.proof_files import load_proof_files

IDS = ["ranges", "lemma-1", "lemma-2", "lemma-3", "theorem-1"]
LEAST_GAIN = "(2^R - 1)*sigma_b2/P"


def verdicts(model):
    return {result.id: result.verdict for result in model.verify(timeout=60)}


def test_the_papers_model_is_the_default():
    assert verdicts(sc.Model()) == dict.fromkeys(IDS, "proved")


@pytest.mark.parametrize(
    "parts",
    [
        {"outage": f"1 - exp(-(gamma(1 + 1/k)*{LEAST_GAIN}/Omega_b)^k)", "given": "k > 0"},
        {"outage": f"(1 - exp(-{LEAST_GAIN}/Omega_b))^L", "given": "integer(L), L >= 1"},
        {"outage": f"1 - (1 + {LEAST_GAIN}/((a - 1)*Omega_b))^(-a)", "given": "a > 1"},
        {"detection_error": "2*Q(sqrt(M*N)*P*g_w/(2*(sigma_w2 + I)))", "given": "M >= 1, I >= 0"},
        {"detection_error": "1 - s*(1 + s)^(-1 - 1/s)", "where": {"s": "P*g_w/sigma_w2"}},
    ],
    ids=["weibull", "selection", "lomax", "antennas-and-interference", "one-sample"],
)
def test_the_theorem_survives(parts):
    assert verdicts(sc.Model(**parts)) == dict.fromkeys(IDS, "proved")


@pytest.mark.parametrize(
    ("parts", "refuted"),
    [
        ({"detection_error": "4*Q(sqrt(N)*P*g_w/(2*sigma_w2))"}, {"ranges"}),
        ({"detection_error": "2*Q(sqrt(N)*P*g_w*sigma_w2)"}, {"lemma-1", "theorem-1"}),
        ({"detection_error": "2*Q(P*g_w/(sigma_w2 + P^2))"}, {"lemma-2"}),
        (
            {"outage": f"1 - exp(-{LEAST_GAIN}*(1/Omega_b + c*Omega_b))", "given": "c > 0"},
            {"lemma-3", "theorem-1"},
        ),
    ],
)
def test_exactly_what_fails_is_refuted(parts, refuted):
    assert {id for id, verdict in verdicts(sc.Model(**parts)).items() if verdict == "refuted"} == refuted


def test_the_theorem_rests_on_its_lemmas():
    theorem = sc.Model().verify(timeout=60)[-1]
    assert {"lemma-1", "lemma-3"} <= set(theorem.facts)


def test_a_part_may_be_sympy():
    power, noise, weight = sympy.Symbol("P"), sympy.Symbol("sigma_w2"), sympy.Symbol("c", positive=True)
    model = sc.Model(detection_error=sympy.exp(-weight * power / noise))
    assert set(model.detection_error.given) == {"P > 0", "sigma_w2 > 0", "c > 0"}


def test_the_block_length_is_whole_unless_a_formula_says_otherwise():
    assert "integer(N)" in sc.Model(detection_error="exp(-N*P/sigma_w2)").claims["lemma-1"].given
    assert "integer(N)" not in sc.Model(detection_error=formulas.xi_exact).claims["lemma-1"].given


def test_a_lemma_has_the_conditions_that_bear_on_it_and_no_others():
    model = sc.Model(detection_error="exp(-c*P/sigma_w2)", given="c > 0, P < g, g < 1")
    assert {"P < g", "g < 1"} <= set(model.claims["lemma-3"].given)
    assert "c > 0" not in model.claims["lemma-3"].given


def test_a_users_symbols_do_not_clash_with_the_analysis():
    model = sc.Model(detection_error="exp(-xi*P/(sigma_w2 + sigma_w2_minus))", given="xi, sigma_w2_minus > 0")
    assert "refuted" not in verdicts(model).values()
    assert "(sigma_w2, sigma_w2_minus1, sigma_w2_plus)" in model.claims["theorem-1"].statement


def test_in_a_proof_file_the_ids_carry_the_name(tmp_path):
    (tmp_path / "mine.py").write_text("import symcovert as sc\n\nmine = sc.Model()\n")
    loaded = load_proof_files([tmp_path])
    assert [(claim.id, claim.line) for claim in loaded.claims] == [(f"mine/{id}", 3) for id in IDS]
    assert list(verdicts(loaded.objects["mine"])) == IDS


@pytest.mark.parametrize(
    ("where", "holds"),
    [({"at": {"k": 1}}, True), ({"limit": {"k": 1}}, True), ({"at": {"k": 2}}, False)],
)
def test_reduction(where, holds):
    weibull = sc.Model(outage=f"1 - exp(-({LEAST_GAIN}/Omega_b)^k)", given="k > 0")
    verdict = sc.check(weibull.reduces_to(**where), timeout=60).verdict
    assert verdict in (("proved", "tested") if holds else ("refuted",))


def test_a_limit_at_an_upper_bound_comes_from_below():
    model = sc.Model(outage=f"1 - exp(-{LEAST_GAIN}/Omega_b*(1 + sqrt(1 - r)))", given="0 < r < 1")
    assert sc.check(model.reduces_to(limit={"r": 1}), timeout=60).verdict in ("proved", "tested")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: sc.Model(outage="1 - exp(-R/(P*Omega))"), "outage must depend on .* Omega_b"),
        (lambda: sc.Model(detection_error="1 - P*g_w/J"), "detection_error must depend on .* sigma_w2"),
        (lambda: sc.Model(outage="1 - exp(-R/Omega_b"), "in outage: expected"),
        (lambda: sc.Model(given="m"), "not a condition"),
        (lambda: sc.Model(expect={"lemma-4": "refuted"}), "lemma-4"),
        (lambda: sc.Model(baseline={"m": 2}), "baseline= names m"),
        (lambda: sc.Model(given="P < 0").verify(timeout=60), "contradict"),
        (lambda: sc.Model().reduces_to(), "say where"),
        (lambda: sc.Model().reduces_to(at={"m": 1}), "no parameter m"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(sc.InputError, match=cause):
        make()
