r"""Plain names for decorated symbols: `\bar\gamma_{b}^{\star}` is gammabar_b_star."""

import re

from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling

# Superscripts that can only be labels.
MARKS = {
    r"\star": "star", "*": "ast", r"\prime": "prime", r"\dagger": "dagger", r"\dag": "dagger", "+": "plus",
    "-": "minus", r"\circ": "circ", r"\ddagger": "ddagger", r"\infty": "inf", r"\sharp": "sharp",
    r"\diamond": "diamond", r"\bullet": "bullet",
}  # fmt: skip
_IN_SCRIPTS = MARKS | {
    ",": "_", "|": "_given_", r"\mid": "_given_", "/": "over", ".": "p", "=": "eq", "<": "lt", ">": "gt",
    "<=": "le", ">=": "ge", "!=": "ne",
}  # fmt: skip


def stem_name(atom: Atom) -> str:
    """The name without its superscripts."""
    font = atom.font if atom.font not in ("rm", "it") else ""
    name = atom.text.lstrip("\\") + font + "".join(atom.accents)
    if atom.sub is None:
        return name
    label = script_label(atom.sub)
    return f"{name}_sub{label}" if label in MARKS.values() else f"{name}_{label}"


def is_hypothesis(name: str) -> bool:
    return bool(re.fullmatch(r"H(cal)?_\d", name))


def script_label(script: list[Atom]) -> str:
    parts = []
    for atom in script:
        if atom.is_name:
            part = stem_name(atom).replace("_", "")
        elif atom.kind == "fence":
            part = f"of{script_label(atom.args[0])}"
        else:
            part = _IN_SCRIPTS.get(atom.text) or re.sub(r"[^A-Za-z0-9]", "", atom.text) or "_"
            part += "over".join(map(script_label, atom.args))
        parts.append(part + "".join(f"up{script_label(sup)}" for sup in atom.sups))
    return "".join(parts)


def is_word(script: list[Atom]) -> bool:
    """Whether a script is upright text, or a word that is commonly a label."""
    if spelling(script) in tex.LABEL_WORDS | tex.ACRONYMS:
        return True
    plain = all(
        not atom.has_scripts and (atom.is_name or atom.kind in ("digit", "text") or atom.mark in (",", "-"))
        for atom in script
    )
    first = script[0]
    return plain and (first.kind == "text" or (first.is_name and first.font in ("rm", "cal", "scr", "bb")))
