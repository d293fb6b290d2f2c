"""Text to tokens, with the Unicode that people paste turned into plain syntax."""

import re
import unicodedata
from typing import NamedTuple

from symcovert.language.errors import InputError, error_at
from symcovert.language.other_systems import hint_in
from symcovert.language.size_limits import MAX_LENGTH

_OPERATORS = {
    "**": "^", "=": "==", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "~=": "!=", "−": "-",
    "–": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "&": "and", "&&": "and", "∧": "and",
    "∨": "or", ";": ",", "<=>": "iff", "⇔": "iff", "⟺": "iff", "=>": "implies", "⇒": "implies",
    "∈": "in", "∼": "~", ".*": "*", "./": "/", ".^": "^",
}  # fmt: skip
_WORDS = frozenset({"and", "or", "not", "iff", "implies", "in"})
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LETTER = "A-Za-zµΑ-Ωα-ωϑϕϵ"
_NAME = rf"[{_LETTER}][{_LETTER}0-9_₀-₉]*"
# 2E1(x) is twice the exponential integral, and not 20*x.
_CALL_OF_E1 = rf"E1\s*(?:(?:\^|\*\*)[0-9]+|[{_SUPERSCRIPTS}]+)?\("
_TOKEN = re.compile(
    rf"""(?P<space>[\s\ufeff\u200b]+)
    |(?P<number>(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:(?!{_CALL_OF_E1})[eE][-+]?[0-9]+)?)
    |(?P<name>∞|{_NAME})
    |(?P<raised>⁻?[{_SUPERSCRIPTS[:-1]}]+)
    |(?P<operator>\.[*/^]|<=>|=>|\*\*|&&|[<>=!~]=|[-+*/^()\[\],;<>=!|&~∼≤⩽≥⩾≠−–×·⋅∗÷∧∨⇔⟺⇒√∈])""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the operator itself
    text: str
    position: int


def plain_name(name: str) -> str:
    """A name with its Greek letters spelled out: σ_w becomes sigma_w."""
    letters = []
    for letter in unicodedata.normalize("NFKC", name):
        words = unicodedata.name(letter, "").split()
        if words[:1] == ["GREEK"]:
            spelled = words[-1].lower().replace("lamda", "lambda")
            letter = spelled.capitalize() if "CAPITAL" in words else spelled
        letters.append(letter)
    return "".join(letters)


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula has {len(text)} characters (the limit is {MAX_LENGTH})")
    tokens, position = [], 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            hint = hint_in(text[:position]) if text[position] in "{'\"@" else ""
            cause = f"unexpected {text[position]!r}. {hint}" if hint else _unexpected(text[position])
            raise error_at(text, position, cause)
        word = match.group()
        if match.lastgroup == "name":
            name = "oo" if word == "∞" else plain_name(word)
            tokens.append(Token(name if name in _WORDS else "name", name, position))
        elif match.lastgroup == "raised":
            digits = unicodedata.normalize("NFKC", word.lstrip("⁻"))
            tokens.append(Token("^", word, position))
            tokens.extend([Token("-", word, position)] * word.startswith("⁻"))
            tokens.append(Token("number", digits, position))
        elif match.lastgroup == "number":
            tokens.append(Token("number", word, position))
        elif match.lastgroup == "operator":
            tokens.append(Token(_OPERATORS.get(word, word), word, position))
        position = match.end()
    _refuse_swallowed_names(text, tokens)
    return [*tokens, Token("end", "", len(text))]


def _refuse_swallowed_names(text: str, tokens: list[Token]) -> None:
    """2E3 is 2000, but beside a symbol E3 it may well be a product."""
    names = {token.text for token in tokens if token.kind == "name"}
    for number in (token for token in tokens if token.kind == "number"):
        digits = re.split("[eE]", number.text)[0]
        tail = re.match(_NAME, text[number.position + len(digits) :]) if digits != number.text else None
        if tail and len(tail[0]) > 1 and plain_name(tail[0]) in names:
            cause = (
                f"{digits}{tail[0]} could be read two ways: write {digits}*{tail[0]}, or the number in full"
            )
            raise error_at(text, number.position, cause)


def _unexpected(character: str) -> str:
    if character in "\\{}":
        return f"unexpected {character!r}: this is the text syntax, and LaTeX goes through parse_latex"
    if character == "≈":
        return "an approximation needs a tolerance: write Within(value, reference, 0.01)"
    return f"unexpected character {character!r}"
