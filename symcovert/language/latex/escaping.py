"""Users' text, made safe for pdflatex: whatever it holds, it prints as text and is never run."""

import re
import unicodedata

from symcovert.language.tokens import plain_name

_SMALL_GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi "
    "rho varrho sigma varsigma tau upsilon phi varphi chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = frozenset(f"{_SMALL_GREEK} {_CAPITAL_GREEK}".split())

_IN_TEXT = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "`": r"\`{}", "[": "{[}", "]": "{]}",
    "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}", "§": r"\S{}",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}",
}  # fmt: skip
_IN_MATH = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\backslash", "<": "<", ">": ">", "|": r"\vert", "~": r"\sim", "^": r"\wedge", '"': "''", "`": "'",
    "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "≪": r"\ll", "≫": r"\gg", "−": "-", "±": r"\pm",
    "×": r"\times", "·": r"\cdot", "∞": r"\infty", "→": r"\to", "∈": r"\in", "√": r"\surd", "∂": r"\partial",
    "⁻": "{}^-", "⁺": "{}^+", "°": r"{}^\circ", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow",
    **{raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _as_math(character: str) -> str | None:
    if not character.isascii() and plain_name(character) in GREEK:
        return f"\\{plain_name(character)}"
    return _IN_MATH.get(character)


def _as_text(character: str) -> str:
    if character in _IN_TEXT:
        return _IN_TEXT[character]
    if character.isspace():
        return " "
    if character.isascii() and character.isprintable():
        return character
    if math := _as_math(character):
        return rf"\ensuremath{{{math}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"(U+{ord(character):04X})"  # pdflatex has no glyph for it


def escape_text(text: str) -> str:
    return "".join(map(_as_text, unicodedata.normalize("NFC", text)))


def escape_in_math(text: str) -> str:
    r"""Special characters stand outside \text, where TeX, MathJax and KaTeX all read them alike."""
    pieces = []
    for plain, special in re.findall(r"([A-Za-z0-9 .,:;!?'()\[\]/*+=@-]+)|(.)", text, re.DOTALL):
        math = special and _as_math(special)
        pieces.append(f"{{{math}}}" if math else rf"\text{{{plain or _as_text(special)}}}")
    return "".join(pieces) or r"\text{}"
