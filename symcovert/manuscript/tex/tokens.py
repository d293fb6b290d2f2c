"""Text to tokens. Comments and verbatim text go, and Unicode symbols become their commands."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from symcovert.language.tokens import plain_name
from symcovert.manuscript.tex.sources import Source, Unreadable

_TOKEN = re.compile(
    r"""(?P<run>[!-$&-\[\]-~]+(?:[ ][!-$&-\[\]-~]+)*)
    |(?P<directive>%+[ \t]*(?i:symcovert)[ \t]*:(?P<order>[^\n]*)(?:\n[ \t]*(?![ \t]*\n))?)
    |(?P<comment>%[^\n]*(?:\n[ \t]*(?![ \t]*\n))?)
    |(?P<verbatim>\\begin\{(?P<kind>[vV]erbatim\*?|lstlisting|minted|comment|alltt|filecontents\*?)\}
        (?s:.*?)(?:\\end\{(?P=kind)\}|\Z)
      |\\(?:verb\*?|lstinline)(?P<edge>[^A-Za-z\s{\[])[^\n]{0,500}?(?P=edge)
      |\\(?:url|href|lstinline)\{[^{}\n]*\})
    |(?P<space>[\s]+)
    |(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+|[₀-₉]+)
    |(?P<plain>\\(?:[A-Za-z]+|(?s:.))|\\)
    |(?P<other>(?s:.))""",
    re.VERBOSE,
)
_SYMBOLS = {
    "≤": r"\le", "⩽": r"\le", "≥": r"\ge", "⩾": r"\ge", "≠": r"\ne", "≈": r"\approx", "≃": r"\simeq",
    "∼": r"\sim", "∝": r"\propto", "≡": r"\equiv", "≜": r"\triangleq", "≔": r"\coloneqq", "≪": r"\ll",
    "≫": r"\gg", "−": "-", "–": "-", "‐": "-", "‑": "-", "×": r"\times", "·": r"\cdot", "⋅": r"\cdot",
    "∗": "*", "⋆": r"\star", "÷": r"\div", "±": r"\pm", "∞": r"\infty", "∂": r"\partial", "∫": r"\int",
    "∑": r"\sum", "∏": r"\prod", "√": r"\sqrt", "∈": r"\in", "∀": r"\forall", "→": r"\to", "↦": r"\mapsto",
    "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "′": "'", "’": "'", "…": r"\dots", "⋯": r"\dots",
    "∣": r"\mid", "‖": r"\|", "†": r"\dagger", "ℓ": r"\ell", "⌊": r"\lfloor", "⌋": r"\rfloor",
    "⌈": r"\lceil", "⌉": r"\rceil", "ϑ": r"\vartheta", "ϱ": r"\varrho", "∆": r"\Delta", "½": r"\frac12",
    "\u0304": r"\combiningbar", "\u0302": r"\combininghat", "\u0303": r"\combiningtilde",
    "\ufeff": "", "\u200b": "", "\xad": "",
}  # fmt: skip
# People type either glyph for the plain letter, so they differ only where a text has both.
_VARIANTS = {"ε": ("ϵ", r"\varepsilon"), "φ": ("ϕ", r"\varphi")}
_FONTS = {"BOLD": r"\mathbf", "DOUBLE-STRUCK": r"\mathbb", "SCRIPT": r"\mathcal", "FRAKTUR": r"\mathfrak"}


class Token(NamedTuple):
    r"""A command, one character, " ", `\par`, or "%" followed by the order in a `% symcovert:` comment."""

    text: str
    source: Source
    offset: int
    frozen: bool = False  # it keeps the meaning it had before the author redefined it

    @property
    def line(self) -> int:
        return self.source.line_at(self.offset)

    @property
    def place(self) -> str:
        return self.source.place_at(self.offset)

    def error(self, cause: str) -> Unreadable:
        return Unreadable(cause, self.source, self.offset)


def tokenize(source: Source, start: int = 0, end: int | None = None) -> list[Token]:
    tokens: list[Token] = []
    symbols = _symbols_for(source)
    for match in _TOKEN.finditer(source.text, start, len(source.text) if end is None else end):
        kind, text, offset = match.lastgroup, match[0], match.start()
        if kind == "run":  # most of a text: each character is a token, and no space is doubled
            tokens += [Token(character, source, at) for at, character in enumerate(text, offset)]
        elif kind == "plain":
            tokens.append(Token("\\ " if text[1:].isspace() else text, source, offset))
        elif kind == "space":
            after_comment = text[0] == "\n" and source.text[offset - 1 : offset] == "\n"
            tokens.append(Token(r"\par" if after_comment or text.count("\n") > 1 else " ", source, offset))
        elif kind == "directive":
            tokens.append(Token("%" + match["order"].strip(), source, offset))
        elif kind in ("raised", "other"):
            spelled = _script(text) if kind == "raised" else symbols.get(text, _spell(text))
            tokens += [Token(part, source, offset) for part in re.findall(r"\\[A-Za-z]+|\\?.", spelled)]
    return tokens


@lru_cache(maxsize=1)
def _symbols_for(source: Source) -> dict[str, str]:
    return _SYMBOLS | {glyph: name for glyph, (other, name) in _VARIANTS.items() if other in source.text}


def tokens_at(text: str, source: Source, offset: int) -> list[Token]:
    """LaTeX that stands for something else at this place."""
    return [Token(token.text, source, offset) for token in tokenize(Source(text))]


def _script(text: str) -> str:
    digits = unicodedata.normalize("NFKC", text).replace("−", "-")
    return ("_" if "₀" <= text[0] <= "₉" else "^") + f"{{{digits}}}"


def _spell(character: str) -> str:
    """A Greek or mathematical letter as LaTeX. Anything else stays."""
    base = unicodedata.normalize("NFKC", character)
    name = unicodedata.name(character, "")
    if len(base) > 1 or not base.isalpha() or "MODIFIER" in name or "SUBSCRIPT" in name:
        return character
    if re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER \w+", unicodedata.name(base, "")):
        base = "\\" + plain_name(base)
    elif not name.startswith(("MATHEMATICAL", "DOUBLE-STRUCK", "SCRIPT", "PLANCK")):
        return character
    font = next((command for word, command in _FONTS.items() if word in name), "")
    return f"{font}{{{base}}}" if font else base


def text_of(tokens: Iterable[Token]) -> str:
    """The tokens as they would be typed."""
    typed = "".join(f"{t.text}\0" if t.text[1:].isalpha() else t.text for t in tokens if t.text[0] != "%")
    return " ".join(re.sub("\0(?=[A-Za-z])", " ", typed).replace("\0", "").split())


class Stream:
    """Tokens to take from the front, with TeX's ways of reading an argument."""

    def __init__(self, tokens: list[Token]):
        self.pending = tokens[::-1]

    def __bool__(self) -> bool:
        return bool(self.pending)

    def pop(self) -> Token:
        return self.pending.pop()

    def push(self, tokens: list[Token]) -> None:
        self.pending += reversed(tokens)

    def peek(self) -> str:
        """The next token that is not a space, or "" at the end."""
        return next((token.text for token in reversed(self.pending) if token.text != " "), "")

    def take(self, text: str) -> Token | None:
        if self.peek() != text:
            return None
        while (token := self.pop()).text != text:
            pass
        return token

    def until(self, closer: str, opener: Token | None = None) -> list[Token]:
        """The tokens before the next `closer` outside braces, which is dropped. An `opener` demands one."""
        found: list[Token] = []
        depth = 0
        while self.pending:
            token = self.pending.pop()
            if token.text == closer and depth <= 0:
                return found
            depth += (token.text == "{") - (token.text == "}")
            found.append(token)
        if opener:
            raise opener.error(f"this {opener.text} is never closed")
        return found

    def argument(self) -> list[Token]:
        """One token, or a group without its braces."""
        while self.pending and self.pending[-1].text == " ":
            self.pending.pop()
        if self.peek() in ("", "}"):
            return []
        return self.until("}", opener) if (opener := self.take("{")) else [self.pop()]

    def optional(self) -> list[Token] | None:
        return self.until("]", opener) if (opener := self.take("[")) else None

    def body(self, opener: Token, name: str) -> list[Token]:
        r"""The tokens before the `\end` of an environment that has begun, which is dropped."""
        found: list[Token] = []
        depth = 0
        while self.pending:
            token = self.pop()
            if token.text in (r"\begin", r"\end") and self.opens_with(f"{{{name}}}"):
                depth += 1 if token.text == r"\begin" else -1
                if depth < 0:
                    self.argument()
                    return found
            found.append(token)
        raise opener.error(f"this {name} environment is never closed")

    def opens_with(self, text: str) -> bool:
        return "".join(token.text for token in self.pending[: -len(text) - 2 : -1]).lstrip().startswith(text)

    def word(self) -> str:
        return text_of(self.argument())
