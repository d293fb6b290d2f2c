"""Markdown to the tokens that the same text would have in LaTeX. Each keeps its place in the file."""

import re

from symcovert.manuscript.tex.sources import Source
from symcovert.manuscript.tex.tokens import Token, tokenize, tokens_at

_IN_PARAGRAPH = r"(?:\\[^\n]|[^$\n]|\n(?![ \t]*\n))"
_MARKERS = "Theorem|Lemma|Proposition|Corollary|Example|Exercise|Proof|Solution"
# A fence that holds prose, in bookdown and in MyST.
_DIRECTIVE = re.compile(
    rf"\{{(prf:)?((?P<marker>{_MARKERS})|definition|remark|note|tip|hint|warning|admonition)\b", re.IGNORECASE
)
_PART = re.compile(
    rf"""(?P<front>\A---[ \t]*\n(?s:.*?)\n(?:---|\.\.\.)[ \t]*$)
    |^[ \t>]*(?P<fence>`{{3,}}|~{{3,}})[ \t]*(?P<language>[^\n`]*)\n
        (?P<fenced>(?s:.*?))(?:^[ \t>]*(?P=fence)[`~]*[ \t]*$|\Z)
    |<!--\s*(?i:symcovert)\s*:(?P<order>(?s:.*?))(?:-->|\Z)
    |\$`(?P<ticked>[^`\n]+)`\$
    |(?P<hidden><!--(?s:.*?)(?:-->|\Z)|`[^`\n]*`|\]\([^()\s]*\)|</?[A-Za-z][^<>$\n]{{0,300}}>|\\[$*_\#])
    |\$\$(?P<display>(?s:.*?))(?:\$\$|\Z)
    |\\\\?\[(?P<bracketed>(?s:.){{1,20000}}?)\\\\?\]
    |\\\\?\((?P<rounded>[^\n]{{1,2000}}?)\\\\?\)
    |\$(?P<inline>{_IN_PARAGRAPH}{{1,2000}}+)\$(?!\d)
    |(?P<latex>\\begin\{{(?P<name>[A-Za-z]+\*?)\}}(?s:.*?)(?:\\end\{{(?P=name)\}}|\Z)
        |\\(?:eq)?ref\{{[^{{}}\n]*\}}|^\\(?:re)?newcommand[^\n]*)
    |^(?:\#{{1,6}}[ \t]+)?[*_]*
        (?P<marker>{_MARKERS})\b
        (?:[^*_$\n]{{0,80}}[*_]+|[ \d.]*$|[ \d]*[.:])
    |(?P<heading>^\#{{1,6}}(?=[ \t]))
    |(?P<item>^[ \t]*(?:[-*+]|\d+[.)])(?=[ \t]))
    |(?P<rule>^\|?[ \t:]*-{{2,}}[-|: \t]*$)
    |(?P<row>^\|)
    |(?P<space>[^\S\n]*\n(?:[^\S\n]*\n)*|[^\S\n]+)
    |(?P<other>(?s:.))""",
    re.VERBOSE | re.MULTILINE,
)
_LABEL = re.compile(r"\(\\#(eq:[\w/-]+)\)")  # as bookdown writes it
_MARKUP = "\\{}$#*_[]`>"


class _Converter:
    def __init__(self, source: Source):
        self.source = source
        self.tokens: list[Token] = []
        self.is_in_statement = self.is_in_table = False

    def convert(self) -> list[Token]:
        self._prose(0, len(self.source.text))
        return self.tokens

    def _prose(self, start: int, end: int) -> None:
        for match in _PART.finditer(self.source.text, start, end):
            self._part(match)
        self._add(r"\end{tabular}" * self.is_in_table + r"\par", max(end - 1, 0))
        self.is_in_table = False

    def _open(self, name: str, offset: int) -> None:
        self._add(r"\end{theorem}" * self.is_in_statement + rf"\begin{{{name.lower()}}}{{}}", offset)
        self.is_in_statement = True

    def _directive(self, match: re.Match[str], name: str | None) -> None:
        if name:
            self._open(name, match.start())
        self._prose(*match.span("fenced"))
        if name:
            self._add(r"\end{theorem}" * self.is_in_statement, match.end() - 1)
            self.is_in_statement = False

    def _add(self, text: str, offset: int) -> None:
        self.tokens += tokens_at(text, self.source, offset)

    def _part(self, match: re.Match[str]) -> None:
        kind, start = match.lastgroup, match.start()
        if kind in ("display", "bracketed") or (
            kind == "fenced" and match["language"].strip(" {}") == "math"
        ):
            self._maths(match, r"\[", r"\]")
        elif kind in ("inline", "ticked", "rounded"):
            self._maths(match, r"\(", r"\)")
        elif kind == "latex":
            self.tokens += self._latex(*match.span())
        elif kind == "order":
            self.tokens.append(Token("%" + " ".join(match["order"].split()), self.source, start))
        elif kind == "marker":
            self._open(match["marker"], start)
        elif kind == "fenced" and (directive := _DIRECTIVE.match(match["language"])):
            self._directive(match, directive["marker"])
        elif kind in ("heading", "item"):
            self.is_in_statement &= kind == "item"
            self._add(r"\item " if kind == "item" else r"\section{}", start)
        elif kind == "row":
            self._add(r"\\" if self.is_in_table else r"\begin{tabular}{}", start)
            self.is_in_table = True
        elif kind == "space":
            self._space(match)
        elif kind == "other" and match[0] not in _MARKUP:
            text = {"%": r"\%", "&": r"\&", "|": "&" if self.is_in_table else " "}.get(match[0], match[0])
            self.tokens.append(Token(text, self.source, start))

    def _space(self, match: re.Match[str]) -> None:
        ends_row = "\n" in match[0] and not self.source.text.startswith("|", match.end())
        if self.is_in_table and ends_row:
            self._add(r"\end{tabular}", match.start())
            self.is_in_table = False
        self.tokens.append(Token(r"\par" if match[0].count("\n") > 1 else " ", self.source, match.start()))

    def _latex(self, start: int, end: int) -> list[Token]:
        found: list[Token] = []
        for label in _LABEL.finditer(self.source.text, start, end):
            found += tokenize(self.source, start, label.start())
            found += tokens_at(rf"\label{{{label[1]}}}", self.source, label.start())
            start = label.end()
        return found + tokenize(self.source, start, end)

    def _maths(self, match: re.Match[str], opener: str, closer: str) -> None:
        start, end = match.span(match.lastgroup or 0)
        # Markdown's own marks are often escaped within a formula.
        plain = {r"\_": "_", r"\*": "*", r"\par": " "}
        body = [token._replace(text=plain.get(token.text, token.text)) for token in self._latex(start, end)]
        self.tokens += [Token(opener, self.source, match.start()), *body]
        self.tokens.append(Token(closer, self.source, match.end() - 1))


def markdown_tokens(source: Source) -> list[Token]:
    return _Converter(source).convert()
