"""What Jupyter shows. It keeps to the LaTeX that MathJax and KaTeX both know."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, lift, sym
from symcovert.language.latex.display import Display, display_of
from symcovert.language.latex.escaping import escape_in_math
from symcovert.language.latex.layout import aligned, one_line, set_rows
from symcovert.language.latex.prose import Sentence, marked_reasons

_CELL = 480.0  # points


def _sentence(sentence: Sentence, display: Display) -> str:
    return "".join(
        escape_in_math(piece)
        if isinstance(piece, str)
        else one_line(Display(tree=piece, notation=display.notation))
        for piece in sentence
    )


def notebook_latex(source: Any, *, verdict: str = "", at: Mapping[str, Expr | Fraction] | None = None) -> str:
    """For `_repr_latex_`. A result adds its `verdict`, and the point `at` which its claim fails."""
    try:
        display = display_of(source)
    except InputError as error:
        return f"${escape_in_math(str(error))}$"
    lines = [aligned(set_rows(display, _CELL))]
    lines += [_sentence([f"{mark} ", *reason], display) for mark, reason in marked_reasons(display)]
    if verdict:
        point = [
            one_line(Display(tree=call("==", sym(name), lift(value)), notation=display.notation))
            for name, value in (at or {}).items()
        ]
        lines.insert(0, rf"\textbf{{{verdict}}}" + (r"\text{ at }" if point else "") + r",\; ".join(point))
    body = aligned([f"&{line}" for line in lines]) if len(lines) > 1 else lines[0]
    return f"$\\displaystyle {body}$".replace("\n", " ")
