r"""Symbols' names as LaTeX: sigma_w2 is \sigma_w^2, and P_cov_star is P_{\mathrm{cov}}^\star."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from symcovert.language.latex.escaping import GREEK, escape_in_math

_LETTERS = {
    **{name: f"\\{name}" for name in (*GREEK, "ell")},
    "eps": r"\epsilon", "lam": r"\lambda", "lamda": r"\lambda",
}  # fmt: skip
_MARKS = {"minus": "-", "plus": "+", "star": r"\star", "prime": r"\prime", "dagger": r"\dagger"}
_ACCENTS = ("bar", "hat", "tilde")
_FONTS = ("mathrm", "mathit", "mathcal", "mathsf", "mathbf", "text")
_HARMLESS = frozenset({*GREEK, *_ACCENTS, *_FONTS, "ell", "star", "ast", "prime", "dagger", "max", "min"})
_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*")
_ATOM = rf"(?:[A-Za-z]|\\[A-Za-z]++|\\(?:{'|'.join(_ACCENTS + _FONTS)})\{{(?:[A-Za-z0-9]+|\\[A-Za-z]+)\}})"
_SCRIPT = rf"(?:{_ATOM}|[0-9*+-]|\{{(?:{_ATOM}|[0-9,*+() -])+\}})"
_TYPED = re.compile(rf"{_ATOM}(?:(?:_{_SCRIPT})?'?|(?:_{_SCRIPT})?\^{_SCRIPT}|\^{_SCRIPT}_{_SCRIPT})")
# Standing alone, these would be read as constants.
_NOT_CONSTANTS = {"e": r"\mathit{e}", "pi": r"\mathit{\pi}"}


def script(mark: str, text: str) -> str:
    """A subscript or superscript, in braces only if it needs them."""
    lone = (
        re.fullmatch(r"[A-Za-z0-9+-]|\\(star|prime|dagger|infty)", text)
        or text[1:] in GREEK
        and text[0] == "\\"
    )
    return f"{mark}{text}" if lone else f"{mark}{{{text}}}"


def is_one_letter(text: str) -> bool:
    """Whether a symbol's LaTeX can take an exponent with no brackets."""
    hollow = text
    while (shorter := re.sub(r"\{[^{}]*\}", "@", hollow)) != hollow:
        hollow = shorter
    return bool(re.fullmatch(r"(\\[A-Za-z]+@?|[A-Za-z])(_(\\[A-Za-z]+@?|.))?", hollow))


def reads_as_power(symbol: str, mark: str) -> bool:
    """Not if the mark would be taken for a label or a transpose, or the whole for a binomial coefficient."""
    like_a_label = re.match(r"\^([TH]|\{\\(mathrm|text))", mark)
    return is_one_letter(symbol) and not like_a_label and not re.match(r"C_.*\^\D", symbol + mark)


def _label(word: str) -> str:
    if word in ("max", "min"):
        return f"\\{word}"
    if word in _LETTERS:
        return _LETTERS[word]
    upright = sum(map(str.isalpha, word)) > 2 or word.isalpha() and (word.isupper() or word in ("th", "ex"))
    return rf"\mathrm{{{word}}}" if upright and len(word) > 1 else word


def _by_rule(name: str) -> str:
    stem, *words = name.split("_")
    if numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)", stem):
        stem, words = numbered[1], [numbered[2], *words]
    for ending in (*_ACCENTS, "star", "max", "min"):
        root = stem.removesuffix(ending)
        if root != stem and (len(root) == 1 or root in _LETTERS):
            stem, words = root, [*words, ending]
    raised = [_MARKS[word] for word in words if word in _MARKS]
    lowered = [word for word in words if word not in _MARKS and word not in _ACCENTS]
    if stem == "sigma" and (variance := re.search(r"(?<=[A-Za-z])2(?=_|$)", name)):
        # A variance is one quantity, written as a square.
        root = _by_rule(name[: variance.start()] + name[variance.end() :])
        base, _, marks = root.partition("^")
        return base + script("^", f"2,{marks.strip('{}')}" if marks else "2")
    text = _LETTERS.get(stem) or (stem if len(stem) == 1 else rf"\mathrm{{{stem}}}")
    for accent in (word for word in words if word in _ACCENTS):
        text = f"\\{accent}{{{text}}}"
    if lowered:
        text += script("_", ",".join(map(_label, lowered)))
    return text + script("^", ",".join(raised)) if raised else text


def _is_typed_in_latex(name: str) -> bool:
    r"""Whether it is a letter with scripts, such as \sigma_w^2, made of harmless commands only."""
    commands = re.findall(r"\\([A-Za-z]+)(\{?)", name)
    return (
        len(name) <= 60
        and all(word in _HARMLESS and bool(brace) == (word in _ACCENTS + _FONTS) for word, brace in commands)
        and not re.search(r"\\text\{\\|[_^]\\(max|min|bar|hat|tilde|text)", name)  # TeX needs more there
        and bool(_TYPED.fullmatch(name))
    )


@lru_cache(maxsize=4096)
def symbol_latex(name: str) -> str:
    if name in _NOT_CONSTANTS:
        return _NOT_CONSTANTS[name]
    if _PLAIN.fullmatch(name):
        return _by_rule(name)
    return name if _is_typed_in_latex(name) else escape_in_math(name)


def spell_names(names: Iterable[str], notation: Mapping[str, str]) -> dict[str, str]:
    """The LaTeX of each name. Two names never look alike: the later one is then spelled out."""
    wanted = set(names)
    spelled = {name: notation[name] for name in wanted if name in notation}
    taken = set(spelled.values())
    for name in sorted(wanted - spelled.keys(), key=lambda name: (len(name), name)):
        text = symbol_latex(name)
        root = re.sub(r"\^2$", "", text)
        spelled[name] = escape_in_math(name) if text in taken or root in taken else text
        taken.add(spelled[name])
    return spelled
