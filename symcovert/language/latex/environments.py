"""A display as a LaTeX environment, or as a macro."""

import re
from collections.abc import Iterable

from symcovert.language.errors import InputError
from symcovert.language.latex.display import Display
from symcovert.language.latex.layout import aligned, set_rows
from symcovert.language.latex.prose import marked_reasons, sentence_latex

_DIGITS = ("Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
MAX_UNBROKEN_ROWS = 6  # with more, a display must be free to cross from one column to the next


def reasons_sentence(display: Display) -> str:
    marked = [f"{mark}~{sentence_latex(why, display.notation)}" for mark, why in marked_reasons(display)]
    return f"Steps: {'; '.join(marked)}." if marked else ""


def environment(display: Display, column: float, label: str | None = None) -> str:
    """With a label it has one number. A derivation is an align, followed by its reasons."""
    if label is not None and not (isinstance(label, str) and re.fullmatch(r"[\w:./+-]+", label, re.ASCII)):
        raise InputError(f"the label {label!r} may hold only letters, digits and _ : . / + -")
    rows = set_rows(display, column)
    if display.reasons or len(rows) > MAX_UNBROKEN_ROWS:
        name, body = "align", ((r" \nonumber" if label else "") + " \\\\\n").join(rows)
    else:
        name, body = "equation", aligned(rows)
    name, labelled = (name, rf"\label{{{label}}}") if label else (f"{name}*", "")
    lines = (rf"\begin{{{name}}}", body, labelled, rf"\end{{{name}}}", reasons_sentence(display))
    return "\n".join(filter(None, lines))


def heading(display: Display) -> str:
    """A comment that says what follows."""
    name = re.sub(r"[^ -~]|\^(?=\^)", "?", display.name or str(display.tree))  # TeX reads ^^M as a line's end
    return f"% {name}" + " (false: kept as a claim to be refuted)" * display.false


def macro_name(name: str) -> str:
    r"""TeX allows only letters: lemma-1/sign becomes \scLemmaOneSign."""
    words = re.findall(r"[A-Za-z]+|[0-9]", name)
    return "\\sc" + "".join(
        _DIGITS[int(w)] if w.isdigit() else w[0].upper() + w[1:] for w in words or ["formula"]
    )


def macros(displays: Iterable[Display], column: float) -> str:
    r"""A file to \input. Each macro is the body of an equation."""
    lines = ["% Written by symcovert. To change a formula, change its source and write this file again."]
    owners: dict[str, str] = {}
    for display in displays:
        bodies = {"": aligned(set_rows(display, column)), "Steps": reasons_sentence(display)}
        lines += ["", heading(display)]
        for suffix, body in bodies.items():
            if not body:
                continue
            macro = macro_name(display.name) + suffix
            if macro in owners:
                raise InputError(f"{owners[macro]!r} and {display.name!r} would both be {macro}: rename one")
            owners[macro] = display.name
            lines.append(rf"\newcommand{{{macro}}}{{{body}}}")
    return "\n".join(lines) + "\n"
