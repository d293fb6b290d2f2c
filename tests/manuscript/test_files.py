"""Files as people save them, files that input others, and the limits on both."""

import pytest

from symcovert import InputError, parse_latex
from symcovert.manuscript.judging.links import Link
from symcovert.manuscript.judging.statements import StatementJudge
from symcovert.manuscript.reader import read_manuscript
from symcovert.manuscript.tex import size_limits

TEXT = "% Müller's notes\n\\begin{document}\nVoilà:\n\\[ y = \\mu \\times 2\n= 2\\mu \\]\n"
TEXT += "\\end{document}\n\\[ z \\]"


def statements(path):
    _, *outcomes = read_manuscript(path)[0]
    return [(link.place.file, link.place.line, link.claim.statement) for link in outcomes]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
@pytest.mark.parametrize(
    "text", [TEXT, TEXT.replace("\\mu", "µ").replace("\\times", "×")], ids=["tex", "unicode"]
)
def test_every_way_of_saving_gives_the_same_link(tmp_path, text, encoding, ending):
    path = tmp_path / "my paper.tex"
    path.write_bytes(text.replace("\n", ending).encode(encoding))
    assert statements(path) == [(str(path), 5, "mu*2 == 2*mu")]


def test_inputs_are_followed_and_results_name_their_own_file(tmp_path):
    (tmp_path / "my parts").mkdir()
    (tmp_path / "notation.sty").write_text(r"\newcommand{\snr}{\rho}")
    (tmp_path / "model.tex").write_text(r"\[ y = 2\snr \]")
    (tmp_path / "my parts" / "proof.tex").write_text("\n\\[ y = \\snr + \\snr \\]")
    main = r"\usepackage{amsmath,notation}\def\dir{my parts}\begin{document}\input model \include{\dir/proof}"
    (tmp_path / "main.tex").write_text(main)
    link = read_manuscript(tmp_path / "main.tex")[0][-1]
    assert (link.place.file, link.place.line) == (str(tmp_path / "my parts" / "proof.tex"), 2)
    assert link.claim.statement == "2*rho == rho + rho"


def test_a_starred_import_is_followed(tmp_path):
    (tmp_path / "one").mkdir()
    (tmp_path / "one" / "index.tex").write_text(r"\[ y = x + x = 2x \]")
    (tmp_path / "main.tex").write_text(r"\subimport*{one/}{index}")
    assert statements(tmp_path / "main.tex") == [(str(tmp_path / "one" / "index.tex"), 1, "x + x == 2*x")]


def test_a_bug_at_one_display_does_not_stop_the_others(tmp_path, monkeypatch):
    outcomes = StatementJudge.outcomes
    monkeypatch.setattr(
        StatementJudge, "outcomes", lambda judge: outcomes(judge) if judge.statement.signs[1:] else {}["lost"]
    )
    (tmp_path / "main.tex").write_text(r"\[ z = 1 \] \[ y = x + x = 2x \]")
    first, *_, last = read_manuscript(tmp_path / "main.tex").outcomes
    assert "a bug in symcovert (KeyError" in first.reason and last.claim.statement == "x + x == 2*x"


def test_a_missing_input_is_a_warning(tmp_path):
    path = tmp_path / "main.tex"
    path.write_text("\n\\input{gone}\\[ y = 2x \\]")
    outcomes, warnings, _ = read_manuscript(path)
    assert len(outcomes) == 1
    assert warnings == [f"{path}:2: \\input{{gone}} is not found, so it is not checked"]


@pytest.mark.parametrize("opening", [r"\caption{", r"\iffalse", r"\newcommand{\a}{"])
def test_what_would_swallow_the_rest_of_the_file_is_refused(tmp_path, opening):
    (tmp_path / "main.tex").write_text(f"\n{opening} text\n\\[ y = 2x \\]")
    with pytest.raises(InputError, match=r"main\.tex:2: this"):
        read_manuscript(tmp_path / "main.tex")


def doubling(steps):
    names = ["\\m" + "a" * step for step in range(steps + 1)]
    lines = [rf"\def{big}{{{small}{small}}}" for small, big in zip(names, names[1:], strict=False)]
    return rf"\def\m{{x}}{''.join(lines)}", names[-1]


@pytest.mark.parametrize(
    ("preamble", "use"),
    [
        (r"\def\a{\a}", r"\a"),
        (r"\def\a{x\b}\def\b{\a y}", r"\a"),
        (r"\def\a#1{\a{#1#1}}", r"\a x"),
        (r"\newenvironment{e}{\begin{e}}{}", r"\begin{e}"),
        doubling(40),
    ],
)
def test_a_macro_that_loops_or_explodes_is_refused(tmp_path, preamble, use):
    with pytest.raises(InputError, match="loops"):
        parse_latex(use, preamble=preamble)
    path = tmp_path / "main.tex"
    path.write_text(f"{preamble}\n{use}")
    with pytest.raises(InputError, match=r"main\.tex:2: the macro .* loops"):
        read_manuscript(path)


def test_many_large_expansions_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_MACRO_OUTPUT", 10_000)
    preamble, use = doubling(8)
    (tmp_path / "main.tex").write_text(preamble + use * 100)
    with pytest.raises(InputError, match="expand to too much"):
        read_manuscript(tmp_path / "main.tex")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda n: rf"\input{{{(n + 1) % 3}}}", "loops"),
        (lambda n: rf"\input{{{n + 1}}}", "nested too deeply"),
        (lambda n: rf"\input{{{n + 1}}}" * 3 * (n < 15), "too many files"),
    ],
)
def test_inputs_that_loop_or_explode_are_refused(tmp_path, monkeypatch, text, cause):
    monkeypatch.setattr(size_limits, "MAX_FILES", 100)
    for number in range(30):
        (tmp_path / f"{number}.tex").write_text(text(number))
    with pytest.raises(InputError, match=cause):
        read_manuscript(tmp_path / "0.tex")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.5\n", "not a text file"),
        (b"ab\0cdefgh", "not a text file"),
        (b" " * 8_000_001, "too large"),
        (b"x" * 3_000_001, "too long"),
    ],
    ids=["pdf", "binary", "large", "long"],
)
def test_what_is_no_manuscript_is_refused(tmp_path, content, cause):
    (tmp_path / "main.tex").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_manuscript(tmp_path / "main.tex")


TOO_MUCH = {
    "brackets": "(" * 5000 + "x" + ")" * 5000,
    "braces": "{" * 5000 + "x" + "}" * 5000,
    "scripts": "x^{" * 3000 + "x" + "}" * 3000,
    "roots": r"\sqrt" * 3000 + " x",
    "logarithms": r"\ln" * 3000 + " x",
    "bars": "|" * 5000 + "x" + "|" * 5000,
    "quotients": "x/" * 5000 + "x",
    "integrals": r"\int_0^1" * 500 + "x" + " dx" * 500,
    "length": "x+" * 20_000 + "x",
    "digits": "9" * 5000,
    "tower": "9^{9^{9^9}}",
    "factorial": "(10^{12})!",
}


@pytest.mark.parametrize("formula", TOO_MUCH.values(), ids=TOO_MUCH)
def test_a_formula_past_a_limit_is_refused_and_spoils_no_other(tmp_path, formula):
    with pytest.raises(InputError, match="the limit is"):
        parse_latex(formula)
    (tmp_path / "main.tex").write_text(rf"\[ 2z = {formula} \] \[ y = x = x \]")
    first, *_, last = read_manuscript(tmp_path / "main.tex")[0]
    assert "the limit is" in first.reason
    assert isinstance(last, Link)


def test_definitions_that_double_are_not_written_out_for_ever(tmp_path):
    steps = "".join(rf"\[ a_{{{n + 1}}} = a_{{{n}}} + a_{{{n}}} \] Next " for n in range(30))
    (tmp_path / "main.tex").write_text(steps + r"\[ 2a_{30} = a_0 \]")
    assert read_manuscript(tmp_path / "main.tex")[0][-1].kind == "unchecked"


def test_a_subfile_that_is_read_alone_has_the_macros_of_its_main_file(tmp_path):
    (tmp_path / "parts").mkdir()
    part = tmp_path / "parts" / "one.tex"
    part.write_text(r"\documentclass[../main]{subfiles}\begin{document}\[ y = \two = 2x \]\end{document}")
    main = r"\def\two{x+x}\begin{document}\[ z = 0 \]\subfile{parts/one}\end{document}"
    (tmp_path / "main.tex").write_text(main)
    assert statements(part) == [(str(part), 1, "x + x == 2*x")]
    assert len(read_manuscript(tmp_path / "main.tex").outcomes) == 3
