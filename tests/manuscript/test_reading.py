"""How a manuscript's links are read. Nothing here is checked."""

import pytest

from symcovert import InputError
from symcovert.manuscript.judging.links import Link
from symcovert.manuscript.reader import read_manuscript


@pytest.fixture
def read(tmp_path):
    def outcomes(text):
        path = tmp_path / "paper.tex"
        path.write_text(text, encoding="utf-8")
        return read_manuscript(path)[0]

    return outcomes


@pytest.fixture
def claims(read):
    return lambda text: [item.claim for item in read(text) if isinstance(item, Link)]


@pytest.mark.parametrize(
    "display",
    [
        r"\[ y = x + x = 2x \]",
        r"$$ y = x + x = 2x \eqno(1) $$",
        r"\begin{equation*} y = x + x \stackrel{(a)}{=} 2x. \end{equation*}",
        r"\begin{displaymath} y := x + x = 2x, \end{displaymath}",
        r"\begin{align} y &= x + x \tag{1} \\[2pt] &= 2x && \text{by the above} \end{align}",
        r"\begin{align} y =& x \\ &+ x \nonumber \\ \intertext{and so} =& 2x \end{align}",
        r"\begin{align} y &= x + \\ &+ x = \\ &= 2x \end{align}",
        r"\begin{alignat}{2} y &= x + x &\quad z &= 3x \\ y &= 2x \end{alignat}",
        r"\begin{eqnarray} \lefteqn{y = x + x} \\ &=& 2x \end{eqnarray}",
        r"\begin{IEEEeqnarray}{rCl} y &=& x + x \IEEEnonumber \\ &=& 2x \end{IEEEeqnarray}",
        r"\begin{gather} y = x + x \\ y = 2x \end{gather}",
        r"\begin{multline} y = x \\ + x = 2x \end{multline}",
        r"\begin{flalign} & y \overset{\text{def}}{=} x + x = 2x & \end{flalign}",
        r"\begin{subequations}\begin{equation}\begin{split} y &= x+x \\ &= 2x \end{split}\end{equation}"
        r"\end{subequations}",
        r"\begin{equation}\begin{array}{rl} y &= x + x \\ &= 2x \end{array}\end{equation}",
        r"\[ \left\{\begin{aligned} y &= x + x = 2x \\ z &= 3x \end{aligned}\right. \]",
        r"\[ y \buildrel \Delta \over = x + x \mathop = \limits^{\left( a \right)} 2x \]",
        r"\[ x + x \triangleq y, \quad\text{so}\quad y = 2x \]",
        r"\[ y = x + x \;\Rightarrow\; y = 2x \]",
        r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be y = x + x = 2x \ee",
        r"\newcommand{\eq}[1]{\begin{align}#1\end{align}} \eq{y = x + x = 2x}",
        r"\def\ba#1\ea{\begin{align}#1\end{align}} \ba y = x + x = 2x \ea",
        r"\newenvironment{eq}{\begin{equation}}{\end{equation}} \begin{eq} y = x + x = 2x \end{eq}",
        r"\newif\iflong\longfalse \iflong \[ y = 3x \] \else \[ y = x + x = 2x \] \fi",
        "\\[ y = x % + 1\n + x = 2x \\]",
        r"\begin{figure*} \begin{equation} y = x + x = 2x \end{equation} \end{figure*}",
        r"\begin{equation} \resizebox{\hsize}{!}{$y = x + x = 2x$} \end{equation}",
    ],
)
def test_every_layout_gives_the_same_link(claims, display):
    assert [claim.statement for claim in claims(display)] == ["x + x == 2*x"]


def test_links_have_their_line_and_label(claims):
    text = "\\begin{align}\ny &= x + x \\nonumber \\\\\n&= 2x \\\\\n&\\le 3x \\label{eq:y}\n"
    text += "\\end{align}\n\\[ y = 4x/2 \\]"
    assert [(claim.id, claim.line) for claim in claims(text)] == [("eq:y", 3), ("eq:y/2", 4), ("line-6", 6)]


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (r"\[ y = x = x \]", {"x > 0"}),
        (r"Let $x \in (0,1]$. \[ y = x = x \]", {"x > 0", "x <= 1"}),
        (r"Let $x \in \mathbb{R}$. \[ y = x = x \]", set()),
        (r"Here $x$ is real. \[ y = x = x \]", set()),
        (r"\[ y = x = x, \quad x < 0 \]", {"x < 0"}),
        (r"\[ y = x = x \] for $x \ge 2$.", {"x >= 2"}),
        (r"\[ y = x = x, \qquad \forall x \ge 0 \]", {"x >= 0"}),
        (r"\[ y = n = n, \quad n = 0, 1, \dots \]", {"integer(n)", "n >= 0"}),
        (r"Let $n$ be a positive integer. \[ y = n = n \]", {"integer(n)", "n > 0"}),
        (r"Assume $a, b > 1$. \[ y = ab = ab \]", {"a > 1", "b > 1"}),
        (r"\[ y = \ln(1-p) = \ln(1-p) \]", {"p > 0", "1 - p > 0"}),
        ("If $x < 0$, stop.\n\nNext \\[ y = x = x \\]", {"x > 0"}),
        (r"\begin{lemma} Let $x>3$. \end{lemma} \begin{proof} \[ y = x = x \] \end{proof}", {"x > 3"}),
        (r"\begin{lemma} Let $x>3$. \end{lemma} Next \[ y = x = x \]", {"x > 0"}),
        (
            r"\begin{lemma}\label{a} Let $x>3$. \end{lemma} \begin{lemma} Let $x>4$. \end{lemma}"
            r"\begin{proof}[Proof of Lemma~\ref{a}] \[ y = x = x \] \end{proof}",
            {"x > 3"},
        ),
        ("Let $x>5$.\n% symcovert: given -1 < x < 1\n\\[ y = x = x \\]", {"x > -1", "x < 1"}),
        ("\\[ y = \\rho = \\rho % symcovert: given \\rho \\in [0, 1]\n\\]", {"rho >= 0", "rho <= 1"}),
        ("\\[ y = \\rho = \\rho \\] % symcovert: given real(rho)\n", set()),
        (
            "% symcovert: given sigma2 > 1\n\\[ y = \\sigma^2 + 1 = \\sigma^2 + 1 \\]",
            {"sigma2 > 0", "sigma2 > 1"},
        ),
        ("% symcovert: given x > 2\n\\[ z = 2x \\] Next \\[ y = x = x \\]", {"x > 0"}),
        ("% symcovert: assume x > 2\n\\[ z = 2x \\] Next \\[ y = x = x \\]", {"x > 2"}),
    ],
)
def test_conditions(claims, text, given):
    assert set(claims(text)[-1].given) == given


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (r"Let $f(x) = x^2$. \[ y = f(a+1) = a \]", "(a + 1)^2 == a"),
        (r"Let $P$ be a power. \[ y = P(a+1) = Pa \]", "P*(a + 1) == P*a"),
        (r"\[ P_e^{A} = 2x \] \[ y = P_e^{A} = x \]", "2*x == x"),
        (r"\[ \sigma^2 = 2k \] \[ y = \sigma^4 = k \]", "(2*k)^2 == k"),
        (r"Let $f(\sigma^2) = \sigma^4$. \[ y = f(a) = a \]", "a^2 == a"),
        (r"Let $g = |h|^2$. \[ y = 2|h|^2 = g \]", "2*g == g"),
        (r"Let $b = \frac{u}{v}$. \[ y = b + b = 2b \]", "b + b == 2*b"),
        (
            r"Let $X \sim \mathcal{U}(0,a)$. \[ \mathbb{E}[X] = a \]",
            "Expectation(X) == a",
        ),
        (r"\[ f_X(x) = 2x, \quad 0<x<1 \] So \[ E\{X\} = 1 \]", "Expectation(X) == 1"),
        (r"Let $h \sim \mathcal{CN}(0,m)$. \[ \Pr(|h|^2 < t) = t/m \]", "Probability(abs_h2 < t) == t/m"),
        (
            r"\[ y = c = 0.9 \] where $c$ is Euler's constant.",
            "EulerGamma == 0.9",
        ),
        (r"\[ a_k = 2^k \] \[ y = \sum_{k=0}^{n} a_k = n \]", "Sum(2^k, (k, 0, n)) == n"),
    ],
)
def test_the_documents_own_definitions_decide(claims, text, statement):
    assert claims(text)[-1].statement == statement


def test_a_result_names_the_definitions_and_defaults_it_rests_on(claims):
    [claim] = claims("\\[ a = 1 + x \\]\n\\[ y = 2a = 2 + 2x \\]")
    assert claim.note == "Uses `a` from line 1. Not stated, and assumed: `x > 0`."


def test_comments_skip_a_display_or_make_it_a_definition(read, claims):
    [skipped] = read("% symcovert: skip\n\\[ y = x = 2x \\]")
    assert (skipped.line, skipped.reason) == (2, "a symcovert comment skips it")
    text = "\\[ y = 2x \\]\n% symcovert: definition\n\\[ y = 3x \\]\n\\[ y = 4x \\]"
    assert [claim.statement for claim in claims(text)] == ["3*x == 4*x"]


@pytest.mark.parametrize("comment", ["skp", "given", "given x >", r"given \foo > 0", "given x + 1"])
def test_a_bad_comment_is_refused_with_its_line(read, comment):
    with pytest.raises(InputError, match=r"paper\.tex:2: .*symcovert comment"):
        read(f"Text.\n% symcovert: {comment}\n\\[ y = x \\]")


@pytest.mark.parametrize(
    ("display", "reason"),
    [
        (r"\[ y \approx x \]", "approximation"),
        (r"\[ 2y = \foo{x} \]", r"unknown command \foo"),
        (r"\[ 2y = (x \]", "no partner"),
        (r"\[ 2y = {x \]", "never closed"),
        (r"\begin{align} 2y = x", "never closed"),
        (r"\[ \mathbf{y} = 2x \]", "vector or matrix"),
        (r"For $A \in \mathbb{C}^{n \times n}$, \[ AB = BA \]", "vector or matrix"),
        (r"\[ 2y = \ifft(x) \]", "unknown command"),
        (r"\[ x + y \]", "no relation"),
        (r"\[ y = 2x \]", "defines y"),
    ],
)
def test_whatever_is_not_checked_has_a_reason(read, display, reason):
    [skipped] = read(display)
    assert reason in skipped.reason
