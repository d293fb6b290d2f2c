"""The LaTeX appendix. Whatever the template prints is escaped, unless it is marked as LaTeX."""

from collections.abc import Mapping

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from symcovert.language.files import SIGNATURE
from symcovert.language.latex.display import Display
from symcovert.language.latex.environments import MAX_UNBROKEN_ROWS, environment
from symcovert.language.latex.layout import COLUMN, aligned, set_rows
from symcovert.language.latex.prose import Sentence, breakable_text, sentence_latex


class _Latex(str):
    pass


def _display(display: Display) -> _Latex:
    return _Latex(environment(display, COLUMN))


def _sentence(sentence: Sentence, notation: Mapping[str, str]) -> _Latex:
    return _Latex(sentence_latex(sentence, notation))


def _step(statement: Display) -> _Latex:
    """Beside its number, which takes the room that an equation's would."""
    rows = set_rows(statement, COLUMN)
    if len(rows) > MAX_UNBROKEN_ROWS:
        return _display(statement)
    return _Latex(rf"$\displaystyle {aligned(rows, '[t]')}$")


def template() -> Template:
    templates = Environment(
        "<%",
        "%>",
        "<<",
        ">>",
        "<#",
        "#>",
        loader=PackageLoader("symcovert.report"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: value if isinstance(value, _Latex) else breakable_text(str(value)),
    )
    templates.filters |= {"display": _display, "sentence": _sentence, "step": _step}
    return templates.get_template("report.tex", globals={"signature": _Latex(f"% {SIGNATURE}")})
