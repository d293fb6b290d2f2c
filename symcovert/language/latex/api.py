"""The public `latex` function."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.latex.display import Display, display_of, renamed, with_options
from symcovert.language.latex.environments import environment, macros
from symcovert.language.latex.layout import COLUMN, aligned, one_line, set_rows
from symcovert.language.parts import unfold

FORMS = ("math", "bare", "equation", "macros")
_NARROWEST = 150


def _several(source: Any, where: Mapping[str, Any] | None, name: str = "") -> list[Display]:
    if isinstance(source, Mapping):
        return [display for key, item in source.items() for display in _several(item, where, str(key))]
    if isinstance(source, list | tuple):
        return [display for item in source for display in _several(item, where)]
    if hasattr(type(source), "_formulas_"):
        return _several(source._formulas_(name or type(source).__name__.lower()), where)
    display = display_of(source, where)
    return [renamed(display, name) if name else display]


def latex(
    source: Any,
    *,
    form: str | None = None,
    label: str | None = None,
    where: Mapping[str, Any] | None = None,
    notation: Mapping[Any, str] | None = None,
    width: float = COLUMN,
) -> str:
    r"""LaTeX for text, SymPy, a Formula, a Model, a Claim, a Derivation or a Result.

    form="math"      the body of an equation, with its conditions and named parts. This is the default.
    form="bare"      the expression alone, on one line, with its named parts written out.
    form="equation"  a whole environment: the default for a derivation, and when there is a `label`.
    form="macros"    a file to \input. `source` may then be a list, or a dict by name.

    `where` names parts to keep folded, `notation` gives symbols their LaTeX, and `width` is the
    column's, in points.
    """
    if form not in (None, *FORMS):
        raise InputError(f"form must be one of {', '.join(FORMS)}, not {form!r}")
    if label is not None and form not in (None, "equation"):
        raise InputError(f"a label needs a whole equation, not the form {form!r}")
    if not (isinstance(width, Real) and width >= _NARROWEST):
        raise InputError(f"the width must be at least {_NARROWEST} points, not {width!r}")
    if form == "macros":
        return macros((with_options(display, where, notation) for display in _several(source, where)), width)
    if hasattr(type(source), "_formulas_"):
        options: dict[str, Any] = {
            "form": form or "equation",
            "where": where,
            "notation": notation,
            "width": width,
        }
        return "\n".join(
            latex(part, label=label and f"{label}:{part.name}", **options) for part in _several(source, where)
        )
    display = with_options(display_of(source, where), where, notation)
    if form == "bare":
        return one_line(replace(display, tree=unfold(display.tree, display.parts), parts={}))
    if form == "equation" or label is not None or (form is None and display.reasons):
        return environment(display, width, label)
    return aligned(set_rows(display, width))
