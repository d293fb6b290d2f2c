"""Formulas as MathML, which browsers typeset with no script."""

import html
import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from symcovert.language.expr import walk
from symcovert.language.latex.display import Display
from symcovert.language.latex.escaping import escape_in_math
from symcovert.language.latex.layout import set_rows, split_row
from symcovert.language.latex.names import symbol_latex

_PAGE = 470.0  # points of TeX's, at the page's size of type
_THIN = "0.17em"
_STAND_IN = re.compile(r"verbatim(\d+)")
_SCRIPTED = frozenset({"msub", "msup", "msubsup", "munder", "munderover"})
_SIGNS = frozenset("+−")
_ALPHABETS = {"script": "SCRIPT", "double-struck": "DOUBLE-STRUCK", "bold": "BOLD"}
_PLAIN_TAGS = frozenset(
    {"math", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot", "mover", "mtable", "mtr", "mtd"}
    | _SCRIPTED
)
_PLAIN_ATTRIBUTES = frozenset(
    {"mathvariant", "stretchy", "fence", "form", "accent", "lspace", "rspace", "width", "linethickness"}
)


def _is_word(node: Element) -> bool:
    if node.tag in ("msub", "msup", "munder"):
        return _is_word(node[0])
    return node.tag == "mo" and (node.text or "").isalpha()


def _styled(letter: str, alphabet: str) -> str:
    """Browsers know the letters of each alphabet, but not the attribute that asks for them."""
    name = unicodedata.name(letter, "").replace("LATIN ", "").replace("LETTER ", "")
    for prefix in ("MATHEMATICAL ", ""):
        with suppress(KeyError):
            return unicodedata.lookup(f"{prefix}{alphabet} {name}")
    return letter


def _polish(node: Element, names: tuple[str, ...], in_script: bool = False) -> None:
    """Bring latex2mathml's output to what TeX would set, in the MathML that every browser knows."""
    text = node.text = html.unescape(node.text or "")
    for at, child in enumerate(node):
        _polish(child, names, in_script or (at > 0 and node.tag in _SCRIPTED))
    if node.tag == "mtext" and (match := _STAND_IN.fullmatch(text)) and int(match[1]) < len(names):
        node.text = names[int(match[1])]
    elif node.tag == "mi" and ((len(text) > 1 and text.isalpha()) or text in ("⟺", "⟹")):
        node.tag = "mo"
    elif node.tag == "mi" and text == "~":
        node.tag, node.text = "mo", "∼"
    elif alphabet := _ALPHABETS.get(node.get("mathvariant", "")):
        node.text = "".join(_styled(letter, alphabet) for letter in text)
    elif node.get("columnalign") == "left":
        node.set("style", "text-align: left; text-align: -webkit-left")
    elif node.tag == "mi" and "Α" <= text <= "Ω":
        node.set("mathvariant", "normal")
    elif node.tag == "mspace" and node.get("width", "").startswith("negative"):
        node.set("width", "0")
    elif node.tag == "msub" and node[0].text in ("lim", "max", "min", "inf", "sup"):
        node.tag = "munder"
    elif node.tag == "mover" and node[1].tag == "mo":
        node.set("accent", "true")
    if node.tag == "mo" and (in_script or text.isalpha() or text in tuple("/|⌊⌋⌈⌉")):
        node.attrib |= {"lspace": "0", "rspace": "0", "stretchy": node.get("stretchy", "false")}
    if node.tag == "mrow":
        _space_operators(node)


def _space_operators(row: Element) -> None:
    for at, node in reversed(list(enumerate(row))):
        before = row[at - 1] if at else None
        after_operator = before is None or (before.tag == "mo" and before.text not in (*")]}|!⌋⌉",))
        if node.tag == "mo" and node.text in _SIGNS and after_operator:
            node.attrib |= {"lspace": "0", "rspace": "0"}
        if not _is_word(node):
            continue
        if at + 1 < len(row) and (row[at + 1].tag in ("mn", "mi", "mfrac") or node.tag == "munder"):
            row.insert(at + 1, Element("mspace", width=_THIN))
        if not after_operator:
            row.insert(at, Element("mspace", width=_THIN))


@lru_cache(maxsize=4096)
def _convert(latex: str, names: tuple[str, ...], full_size: bool) -> Markup:
    # An empty operand before the sign that continues a row keeps it from being spaced as a prefix.
    latex = re.sub(r"^\\quad ", r"\\quad {}", latex)
    latex = re.sub(r"\\mathrm\{([A-Za-z0-9]+)\}", r"\\text{\1}", latex)
    root = convert_to_element(latex, display="block" if full_size else "inline")
    _polish(root, names)
    root.attrib = {"displaystyle": "true"} if full_size else {}
    return Markup(tostring(root, encoding="unicode", short_empty_elements=False))


def as_typed(latex: str) -> Markup:
    """An author's own LaTeX may be anything. Only plain MathML is kept, and else it is shown as text."""
    tidy = re.sub(r"\\(left|right|middle)(?![a-z])\.?", "", latex) if _is_unbalanced(latex) else latex
    tidy = re.sub(r"\\(ensuremath|displaystyle|limits|mathop|!)(?![a-z])|\$", " ", tidy)
    try:
        root = convert_to_element(tidy, display="block")
        _polish(root, ())
    except Exception:  # the converter raises a dozen kinds
        return Markup("<code>{}</code>").format(latex)
    for node in root.iter():
        node.tag = node.tag if node.tag in _PLAIN_TAGS else "mrow"
        node.attrib = {name: value for name, value in node.attrib.items() if name in _PLAIN_ATTRIBUTES}
    root.attrib = {"displaystyle": "true"}
    return Markup(tostring(root, encoding="unicode", short_empty_elements=False))


def _is_unbalanced(latex: str) -> bool:
    return len(re.findall(r"\\left(?![a-z])", latex)) != len(re.findall(r"\\right(?![a-z])", latex))


def _rows(display: Display) -> tuple[list[str], tuple[str, ...]]:
    """A name that is not mathematics bypasses LaTeX, so that it reaches the page exactly as it was typed."""
    trees = (display.tree, *display.conditions, *display.parts.values())
    symbols = {node.value for tree in trees for node in walk(tree) if node.head == "sym"}
    names = tuple(sorted(name for name in symbols if symbol_latex(name) == escape_in_math(name)))
    stand_ins = {name: rf"\text{{verbatim{at}}}" for at, name in enumerate(names)}
    return set_rows(replace(display, notation={**stand_ins, **display.notation}), _PAGE), names


def _grid(rows: list[str], names: tuple[str, ...]) -> Markup:
    cells = [
        Markup("<span>{}</span>").format(_convert(cell, names, True) if cell else "")
        for row in rows
        for cell in split_row(row)
    ]
    return Markup('<span class="formula">{}</span>').format(Markup().join(cells))


def block(display: Display) -> Markup:
    return _grid(*_rows(display))


def inline(display: Display) -> Markup:
    """Several fractions would be too small to read at the size of a line of text."""
    rows, names = _rows(display)
    return _grid(rows, names) if len(rows) > 1 else _convert(rows[0], names, rows[0].count(r"\frac") > 1)
