"""Cuts a manuscript into sentences with their formulas, and the boundaries between its parts."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.fences import nest
from symcovert.manuscript.maths.typesetting import AtomReader
from symcovert.manuscript.tex.sources import Unreadable
from symcovert.manuscript.tex.tokens import Stream, Token, text_of

INLINE, DISPLAY, REFERENCE = "§", "¶", "®"  # what stands for each among a sentence's words

_SECTIONS = tex.commands("part chapter section subsection subsubsection")
_REFERENCES = tex.commands("ref eqref cref Cref autoref labelcref")
_NOT_PROSE = tex.commands(
    """cite citep citet includegraphics title author thanks bibliography bibliographystyle
    vspace hspace color textcolor todo sout index"""
)
_NOTES = tex.commands("caption footnote sidenote marginpar")  # each is read after the sentence around it
_ASIDES = re.compile("algorithm(ic)?|tikzpicture|abstract|thebibliography|(IEEE)?keywords|lstlisting")
_TABLES = re.compile("(long)?(tabular|tblr)[xy]?|longtable")
_LISTS = frozenset({"enumerate", "itemize", "description"})
_PROOFS = re.compile(r".*proof.*|pf|sol\w*|hint|answer", re.IGNORECASE)
_ONLY_IN_MATHS = tex.commands("frac dfrac tfrac int sum prod sqrt lim left binom")
_LONGEST_GUESS = 4_000  # tokens of an unknown environment that may be a display
_THEOREMS = re.compile(
    r"(my)?(theo|thm|lem|prop|cor|rem|claim|fact|exam|conj|obs|exer|prob)\w*", re.IGNORECASE
)
_UNOPENED = "it stands in a macro or an environment that is not known"
_CONTINUES = re.compile(rf"(here|where|in which|in (eq\S* ?)?\(?{REFERENCE}\)?,? ?{INLINE})")


@dataclass(eq=False)
class Maths:
    """A display, or a formula in the prose."""

    token: Token
    is_display: bool
    at: int  # its place among the sentence's words
    tokens: list[Token]
    atoms: list[Atom] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    orders: list[Token] = field(default_factory=list)  # the `% symcovert:` comments meant for it
    fault: str = ""

    @property
    def source(self) -> str:
        return text_of(self.tokens[:400])


@dataclass
class Sentence:
    words: str = ""  # in lower case
    formulas: list[Maths] = field(default_factory=list)
    references: set[str] = field(default_factory=set)


class Boundary(NamedTuple):
    """`kind` is paragraph, item, section, theorem, proof, end, or label; `labels` are those it names."""

    kind: str
    labels: frozenset[str] = frozenset()
    is_proof: bool = False  # a section such as "Proof of Lemma 2"
    name: str = ""  # of the environment
    is_outer: bool = False  # an item of a list that stands in no other


class Cell(NamedTuple):
    tokens: list[Token]
    formulas: list[Maths]


class Table(NamedTuple):
    token: Token
    rows: list[list[Cell]]


Item = (
    Sentence | Boundary | Table | Token
)  # a token is a `% symcovert:` comment that stands for no one display


class _Cutter:
    def __init__(self, tokens: list[Token], is_note: bool = False):
        """In a note or a cell, a table is read as prose."""
        self.stream, self.is_note = Stream(tokens), is_note
        self.items: list[Item] = []
        self.sentence = Sentence()
        self.words: list[str] = []
        self.pause = ""  # what came last that may end the sentence: ".", a display, or a blank line
        self.orders: list[Token] = []
        self.last_display: tuple[Maths, Token] | None = None
        self.asides = self.lists = 0  # how many of each are open
        self.later: list[Item] = []  # notes and tables, which wait for the end of the sentence

    def cut(self) -> list[Item]:
        while self.stream.pending:
            token = self.stream.pending.pop()
            if token.text[0] == "\\":
                self._command(token)
            elif token.text[0] == "%":
                self._order(token)
            elif token.text == "$":
                self._dollar(token)
            elif token.text not in "{}" and not self.asides:
                self._character(token.text)
        self._finish()
        if self.orders:
            raise self.orders[0].error("no display follows this symcovert comment")
        return self.items

    def _character(self, text: str) -> None:
        if text.isupper() and self.pause:
            self._finish()
        if text in " ~":
            if self.words[-1:] != [" "]:
                self.words.append(" ")
            return
        self.words.append(text.lower()[0] if text not in (INLINE, DISPLAY, REFERENCE) else "?")
        self.pause = "." if text in ".?!" else ""

    def _finish(self) -> None:
        sentence, words = self.sentence, "".join(self.words)
        last = next((item for item in self.items[:-3:-1] if item != Boundary("paragraph")), None)
        if isinstance(last, Sentence) and DISPLAY in last.words[-40:] and _CONTINUES.match(words.lstrip()):
            for maths in sentence.formulas:
                maths.at += len(last.words)
            last.words += words
            last.formulas += sentence.formulas
            last.references |= sentence.references
        elif words.strip():
            sentence.words = words
            self.items.append(sentence)
        # A caption may give values to its table, from above or below.
        self.items += sorted(self.later, key=lambda item: isinstance(item, Table))
        self.later = []
        if self.pause == r"\par":
            self.items.append(Boundary("paragraph"))
        self.sentence, self.words, self.pause = Sentence(), [], ""

    def _boundary(self, boundary: Boundary) -> None:
        self._finish()
        self.items.append(boundary)

    def _order(self, token: Token) -> None:
        if re.match(r"%assume\b", token.text):
            self.items.append(token)
        elif self.last_display and self.last_display[1].place == token.place:
            self.last_display[0].orders.append(token)
        else:
            self.orders.append(token)

    def _command(self, token: Token) -> None:
        stream, text = self.stream, token.text
        if text in (r"\[", r"\("):
            self._maths(token, text == r"\[", r"\]" if text == r"\[" else r"\)")
        elif text in (r"\begin", r"\end"):
            self._environment(token, stream.word())
        elif text == r"\ensuremath":
            self._add(token, False, stream.argument())
        elif text in _SECTIONS or (text == r"\paragraph" and self._opens_problem()):
            stream.take("*")
            title = (stream.optional() or []) + stream.argument()
            self._boundary(Boundary("section", _labels_in(title), "proof" in text_of(title).lower()))
        elif text in _REFERENCES:
            self.sentence.references.update(label.strip() for label in stream.word().split(","))
            self.words.append(REFERENCE)
            self.pause = ""
        elif text == r"\label":
            self.items.append(Boundary("label", frozenset({stream.word()})))
        elif text in _NOT_PROSE or text in _NOTES:
            stream.take("*")
            stream.optional()
            note = stream.argument()
            self.later += _sentences_in(note) if text in _NOTES and not self.asides else []
        elif text in _ONLY_IN_MATHS and not self.asides:
            self._stray(token)
        elif text == r"\item":
            self._boundary(Boundary("item", is_outer=self.lists == 1))
        elif text == r"\par":
            self.words.append(" ")
            self.pause = text
        elif not text[1:].isalpha():
            self._character(" ")

    def _opens_problem(self) -> bool:
        return bool(re.match(r"\W*(Exer|Exam|Prob|Quest)", text_of(self.stream.pending[:-12:-1])))

    def _environment(self, token: Token, name: str) -> None:
        kind, opens = name.rstrip("*"), token.text == r"\begin"
        if opens and (kind in tex.DISPLAYS or kind == "math"):
            if kind in ("empheq", "dmath", "IEEEeqnarray"):
                self.stream.optional()
            head = [part for _ in range(tex.DISPLAYS.get(kind, 0)) for part in self.stream.argument()]
            if "numcases" in kind:  # its argument is the left side
                self.stream.push([*head, token._replace(text=r"\{")])
            self._maths(token, kind != "math", name)
        elif _ASIDES.fullmatch(kind):
            self.asides = max(0, self.asides + (1 if opens else -1))
        elif kind in _LISTS:
            self.lists = max(0, self.lists + (1 if opens else -1))
        elif _PROOFS.fullmatch(kind) or _THEOREMS.fullmatch(kind):
            title = (self.stream.optional() or []) if opens else []
            part = "proof" if _PROOFS.fullmatch(kind) else "theorem"
            self._boundary(Boundary(part if opens else "end", _labels_in(title), name=kind.lower()))
        elif opens and _TABLES.fullmatch(kind) and not self.is_note:
            self._table(token, name)
        elif opens and not self.asides and self._holds_bare_maths(name):
            self._maths(token, True, name)

    def _holds_bare_maths(self, name: str) -> bool:
        """Whether an environment that nothing here defines is a display, by what stands in it."""
        ahead = text_of(self.stream.pending[: -_LONGEST_GUESS - 1 : -1])
        body, ending, _ = ahead.partition(rf"\end{{{name}}}")
        opens_maths = re.search(r"\$|(?<!\\)\\[\[(]|\\(begin\{(?!cases|split|aligned)|item|ensuremath)", body)
        is_maths = re.search(r"&\s*=|=.*(\\(frac|int|sum|sqrt|left)|\^)|(\\(frac|int|sum)|\^).*=", body)
        return bool(ending and is_maths and not opens_maths)

    def _stray(self, token: Token) -> None:
        """Mathematics outside any formula stands in a display that some unknown macro opens."""
        if not (self.sentence.formulas and self.sentence.formulas[-1].fault == _UNOPENED):
            self._add(token, True, [token, *self.stream.pending[:-40:-1]], _UNOPENED)

    def _table(self, token: Token, name: str) -> None:
        self.stream.optional()
        for _ in range(2 if name[-1] in "xy*" else 1):
            self.stream.argument()
        body, rows = Stream(self.stream.body(token, name)), []
        while body:
            line, row = Stream(body.until("\\\\")), []
            while line:
                tokens = line.until("&")
                sentences = _sentences_in(tokens)
                row.append(Cell(tokens, [maths for sentence in sentences for maths in sentence.formulas]))
                self.later += [s for s in sentences if DISPLAY in s.words]
            rows.append(row)
        self.later.append(Table(token, rows))

    def _dollar(self, token: Token) -> None:
        is_display = bool(self.stream) and self.stream.pending[-1].text == "$"
        if is_display:
            self.stream.pop()
        self._maths(token, is_display, "$")

    def _maths(self, opener: Token, is_display: bool, closer: str) -> None:
        """`closer` is a token, or the name of an environment."""
        stream, depth = self.stream, 0
        body: list[Token] = []
        while stream:
            token = stream.pop()
            if token.text == closer and (depth <= 0 or closer != "$"):
                if closer == "$" and is_display:
                    stream.take("$")
                break
            if token.text == r"\end" and stream.opens_with(f"{{{closer}}}"):
                stream.argument()
                break
            if token.text in _SECTIONS or (token.text == r"\par" and not is_display):
                stream.push([token])
                self._add(opener, is_display, body, "it is never closed")
                return
            depth += (token.text == "{") - (token.text == "}")
            body.append(token)
        else:
            self._add(opener, is_display, body, "it is never closed")
            return
        maths = self._add(opener, is_display, body)
        if is_display:
            self.last_display = maths, token

    def _add(self, opener: Token, is_display: bool, body: list[Token], fault: str = "") -> Maths:
        if is_display and self.pause and "".join(self.words).rstrip()[-1:] in (".", DISPLAY):
            abbreviated = re.search(r"(i\.e|e\.g|viz|eq)\. ?$", "".join(self.words[-6:]))
            if not abbreviated and self.pause != DISPLAY:
                self._finish()
        maths = Maths(opener, is_display, len(self.words), body, fault=fault)
        try:
            reader = AtomReader([] if fault else body)
            maths.atoms, maths.labels = nest(reader.atoms), reader.labels
        except Unreadable as error:
            maths.fault = error.cause
            maths.labels = dict(enumerate(re.findall(r"\\label\{([^{}]*)\}", text_of(body))))
        except RecursionError:
            maths.fault = "the formula is nested too deeply"
        if is_display:
            maths.orders, self.orders = self.orders, []
            for token in body:
                if token.text[0] == "%":
                    (self.items if token.text.startswith("%assume") else maths.orders).append(token)
        if is_display or not self.asides:
            self.sentence.formulas.append(maths)
            self.words.append(DISPLAY if is_display else INLINE)
            last = next((atom.mark for atom in reversed(maths.atoms) if atom.mark not in tex.LAYOUT), "")
            self.pause = "." if last == "." else DISPLAY if is_display else ""
        return maths


def _labels_in(tokens: list[Token]) -> frozenset[str]:
    return frozenset(re.findall(r"ref\{([^{}]*)\}", text_of(tokens)))


def cut_sentences(tokens: list[Token]) -> list[Item]:
    return [*_Cutter(tokens).cut(), Boundary("section")]


def _sentences_in(tokens: list[Token]) -> list[Sentence]:
    unordered = [token for token in tokens if token.text[0] != "%"]
    return [item for item in _Cutter(unordered, is_note=True).cut() if isinstance(item, Sentence)]
