import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest
import sympy

from symcovert import Claim, Derivation, InputError
from symcovert.checking.api import check_claims
from symcovert.checking.findings import Skipped
from symcovert.checking.importing import BUNDLED
from symcovert.checking.proof_files import load_proof_files
from symcovert.checking.result import Evidence, Result, Verdict
from symcovert.language.claims import keep_faults
from symcovert.language.expr import call
from symcovert.language.internals import Origin
from symcovert.language.parser import parse_text
from symcovert.prover.outcome import Step
from symcovert.report.documents import write_report
from tests.latex.typesetting import compile_tex, in_ieee_columns, needs_tex, overfull

AWKWARD = r"<b>&amp;5%_\input{x}"
WIDE = " + ".join(f"a_{k}*x^{k}" for k in range(2, 30))
SKIPPED = [Skipped("paper.tex", 7, "eq:a_b", "", f"cannot read {AWKWARD}", Origin(""))]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture(scope="module")
def results():
    name = sympy.Symbol(AWKWARD, real=True)
    with keep_faults():
        claims = [
            Claim(
                "tail", "Q(x) <= exp(-x^2)/2", "x >= 0", expect="refuted", note="It needs `x^2/2`, σ ≤ é 中"
            ),
            Claim(AWKWARD, sympy.Lt(name, 1, evaluate=False), note=AWKWARD),
            Claim("unread", "x + <"),
            Claim("chance", "Expectation(Abs(h)^2, Abs(h) > 1) == 2", "h ~ ComplexNormal(variance=1)"),
            *Derivation("chain", ["(x + 1)^2", ("x^2 + 2*x + 1", "expand"), ">= 2*x"]).links,
        ]
    steps = (
        Step("sum", parse_text(f"{WIDE} + r/s > 0"), f"each of `{WIDE}` and {AWKWARD}", source="DLMF 7.2"),
        Step("convergence", call("defined", parse_text("Sum(1/k^2, (k, 1, oo))")), "", depth=1),
        Step("given", parse_text("x > 0"), "", depth=1),
    )
    wide = Claim("wide/" + "very-long-id" * 9, f"{WIDE} + eta > 0", where={"eta": "r/s"})
    return [
        *check_claims(claims, timeout=60),
        Result(_internals=Evidence(wide), verdict=Verdict.PROVED, steps=steps, assumed=("a lemma",)),
        Result(
            _internals=Evidence(Claim("held", "x > 0")),
            verdict=Verdict.TESTED,
            points=9,
            ranges={"x": (1e-9, 4e3)},
        ),
    ]


def written(folder, name, results):
    write_report(folder / name, results, SKIPPED, title=AWKWARD)
    return (folder / name).read_text(encoding="utf-8")


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append((self.tags[-1][0] if self.tags else "", data.strip()))


@pytest.fixture(scope="module")
def page_source(results, tmp_path_factory):
    return written(tmp_path_factory.mktemp("page"), "report.html", results)


def test_the_page_fetches_nothing_and_its_links_lead_somewhere(page_source):
    page = Page(page_source)
    ids = {f"#{attrs['id']}" for _, attrs in page.tags if "id" in attrs}
    assert not {"script", "link", "iframe"} & {tag for tag, _ in page.tags}
    assert all(attrs["href"] in ids for tag, attrs in page.tags if tag == "a")
    assert all(url.startswith("data:") for url in re.findall(r'(?:src=|url\()"([^"]*)', page_source))


def test_awkward_text_stays_text_on_the_page(page_source):
    assert {tag for tag, text in Page(page_source).texts if text == AWKWARD} >= {
        "title",
        "h1",
        "h2",
        "p",
        "mtext",
    }
    assert "<b>&amp;5" not in page_source


def test_the_summary_comes_first_and_leads_with_what_is_wrong(page_source):
    summary = re.sub(r"<[^>]+>", "", page_source.partition("<main>")[0].partition("<body>")[2])
    order = [
        "1 refuted\n",
        "1 bad input",
        "1 proved under assumptions",
        "1 refuted as expected",
        "1 not checked",
    ]
    assert sorted(order, key=summary.index) == order


def test_each_counterexample_has_a_plot(page_source):
    assert sum(tag == "img" for tag, _ in Page(page_source).tags) == 2


def test_no_latex_is_left_unconverted(page_source):
    formulas = re.findall(r"<math.*?</math>", page_source)
    assert {text for formula in formulas for _, text in Page(formula).texts if "\\" in text} == {AWKWARD}


_PROBE = """<script>addEventListener("load", async () => {
  await document.fonts.ready;
  const box = selector => document.querySelector(selector).getBoundingClientRect();
  const proof = document.querySelector(".proof").parentElement, folded = proof.offsetHeight;
  proof.querySelector("summary").click();
  document.title = Object.entries({
    font: [...document.fonts].some(font => font.status == "loaded"),
    fraction: box("mfrac > :first-child").bottom <= box("mfrac > :last-child").top,
    unfolds: proof.offsetHeight > folded + 50,
    plots: [...document.images].every(image => image.naturalWidth > 100),
    fits: document.documentElement.scrollWidth <= innerWidth,
  }).map(([name, passed]) => `${name}=${passed}`).join(" ");
})</script>"""


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
@pytest.mark.parametrize("window", ["1100,900", "500,900"])
def test_chromium_typesets_and_unfolds_it(page_source, tmp_path, window):
    probed = page_source.replace("default-src 'none';", "default-src 'none'; script-src 'unsafe-inline';")
    (tmp_path / "page.html").write_text(probed + _PROBE, encoding="utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        f"--disable-component-update --disable-sync --window-size={window} "
        "--virtual-time-budget=5000 --dump-dom"
    ).split() + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, *flags, f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "page.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180).stdout
    assert re.findall("<title>(.*)</title>", dom) == [
        "font=true fraction=true unfolds=true plots=true fits=true"
    ]


@needs_tex
def test_the_appendix_compiles_alone_and_keeps_awkward_text(results, tmp_path):
    assert not overfull(compile_tex(tmp_path, written(tmp_path, "appendix.tex", results)))
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.run(["pdftotext", "main.pdf", "-"], cwd=tmp_path, capture_output=True).stdout
    assert text.count(b"<b>&amp;5%") >= 4 and b"DLMF 7.2" in text


@needs_tex
def test_the_appendix_can_be_input_in_a_paper(results, tmp_path):
    written(tmp_path, "appendix.tex", results)
    log = compile_tex(tmp_path, in_ieee_columns(r"Before. \input{appendix} After. \typeout{went on}"))
    assert "went on" in log and not overfull(log)


def test_a_proof_uses_the_authors_named_parts(results, tmp_path):
    proof = written(tmp_path, "appendix.tex", results).rpartition("Proof.")[2]
    assert r"\eta > 0" in proof and r"\frac{r}{s}" not in proof


@needs_tex
def test_the_provers_own_steps_fit_the_column(tmp_path):
    claims = load_proof_files([BUNDLED / "paper"]).claims
    results = check_claims(
        [claim for claim in claims if claim.id.startswith(("lemma", "outage"))], timeout=120
    )
    assert sum(len(result.steps) for result in results) > 20
    assert not overfull(compile_tex(tmp_path, written(tmp_path, "appendix.tex", results)))


def test_a_manuscript_is_never_overwritten_but_an_old_report_is(results, tmp_path):
    (tmp_path / "paper.tex").write_text(r"\documentclass{article}")
    with pytest.raises(InputError, match="not a symcovert report"):
        write_report(tmp_path / "paper.tex", results)
    assert written(tmp_path, "a.tex", results[:1]) != written(tmp_path, "a.tex", results)


@pytest.mark.parametrize(("name", "cause"), [("a.pdf", "must end in"), ("no/a.html", "no folder")])
def test_a_bad_path_is_named(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_report(tmp_path / name, [])
