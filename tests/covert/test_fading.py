import pytest
from scipy import stats

import symcovert as sc
from symcovert import formulas
from symcovert.checking.proof_files import load_proof_files

RAYLEIGH = "exp(-g/Omega)/Omega"
TWO_BRANCHES = "4*g/Omega^2*exp(-2*g/Omega)"
BOB = {"P": 2, "R": 1, "Omega_b": 3, "sigma_b2": 1}  # an outage is a gain below 1/2


def refuted(subject):
    return {result.id for result in subject.verify(timeout=60) if result.verdict == "refuted"}


def test_a_true_law_is_proved():
    results = sc.Fading(TWO_BRANCHES).verify(timeout=60)
    assert {result.id: result.verdict for result in results} == {"density": "proved", "mean": "proved"}


def test_a_wrong_mean_is_refuted():
    assert refuted(sc.Fading("Omega*exp(-g*Omega)")) == {"mean"}


def test_a_density_that_turns_negative_is_refuted():
    assert "density" in refuted(sc.Fading("(3 - 2*g/Omega)*exp(-g/Omega)/Omega"))


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ({"density": TWO_BRANCHES}, stats.gamma(2, scale=1.5).cdf(0.5)),
        ({"density": "1/(2*Omega)", "support": (0, "2*Omega")}, 1 / 12),
        ({"density": "1/Omega", "support": ("Omega/2", "3*Omega/2")}, 0),
        ({"density": "g^(Omega - 1)*exp(-g)/gamma(Omega)"}, stats.gamma(3).cdf(0.5)),
    ],
    ids=["scaled", "bounded", "below-the-support", "not-scaled"],
)
def test_the_outage_is_the_mass_below_the_least_gain(law, expected):
    assert float(sc.evaluate(sc.Fading(**law).outage(), at=BOB, digits=15)) == pytest.approx(expected)


def test_rayleigh_fading_gives_the_papers_average():
    willie = {"P": 1, "sigma_w2": 2, "Omega_w": 3, "N": 4}
    average = sc.evaluate(sc.Fading(RAYLEIGH).average(), at=willie, digits=15)
    assert float(average) == pytest.approx(formulas.xi_averaged(**willie))


def test_any_warden_can_be_averaged():
    average = sc.Fading(RAYLEIGH).average("exp(-g*P*g_w/sigma_w2)")
    assert sc.evaluate(average, at={"g": 2, "P": 1, "sigma_w2": 2, "Omega_w": 3}) == pytest.approx(1 / 4)


def test_a_model_checks_a_closed_form_against_the_integral():
    law, x = sc.Fading(TWO_BRANCHES), {"x": "2*(2^R - 1)*sigma_b2/(P*Omega_b)"}
    assert refuted(sc.Model(outage=law.outage("1 - (1 + x)*exp(-x)", where=x))) == set()
    assert refuted(sc.Model(outage=law.outage("1 - exp(-x)", where=x))) == {"outage/closed-form"}


def test_a_law_alone_settles_the_lemma():
    results = {
        result.id: result.verdict for result in sc.Model(outage=sc.Fading(TWO_BRANCHES)).verify(timeout=60)
    }
    assert results["lemma-3"] == results["theorem-1"] == results["outage/density"] == "proved"


def test_a_law_reduces_to_rayleigh():
    law = sc.Fading("(m/Omega)^m*g^(m - 1)*exp(-m*g/Omega)/gamma(m)", "m > 0")
    assert sc.check(law.reduces_to(at={"m": 1}), timeout=60).verdict == "proved"
    assert sc.check(law.reduces_to(at={"m": 2}), timeout=60).verdict == "refuted"


def test_a_shared_law_is_listed_once(tmp_path):
    (tmp_path / "mine.py").write_text(
        f"import symcovert as sc\nlaw = sc.Fading('{RAYLEIGH}')\n"
        "both = sc.Model(outage=law, detection_error=law)\n"
    )
    ids = [claim.id for claim in load_proof_files([tmp_path]).claims]
    assert ids[:4] == ["law/density", "law/mean", "both/outage/closed-form", "both/ranges"]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: sc.Fading("2*exp(-g/Omega)/Omega"), "does not integrate to 1: its integral over g is 2"),
        (lambda: sc.Fading("(m/Omega)^m*g^(m - 1)*exp(-m*g/Omega)", "m >= 1/2"), "does not integrate to 1"),
        (lambda: sc.Fading("exp(-x/Omega)/Omega"), "power gain g"),
        (lambda: sc.Fading("N/Omega*exp(-N*g/Omega)"), "named N"),
        (lambda: sc.Fading(RAYLEIGH, support=0), "support"),
        (lambda: sc.Fading(RAYLEIGH, "g < Omega"), "as support="),
        (lambda: sc.Fading(RAYLEIGH).outage("1 - exp(-R/Omega)"), "closed form uses Omega"),
        (lambda: sc.Fading(RAYLEIGH).average("exp(-P/sigma_w2)"), "g_w"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(sc.InputError, match=cause):
        make()
