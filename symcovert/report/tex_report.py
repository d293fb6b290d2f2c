"""The LaTeX appendix. Whatever the template prints is escaped, unless it is marked as LaTeX."""

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from symcovert.language.expr import Expr
from symcovert.language.latex.display import Display
from symcovert.language.latex.environments import environment
from symcovert.language.latex.layout import COLUMN, set_rows
from symcovert.language.latex.measure import is_tall, width
from symcovert.language.latex.prose import Sentence, breakable_text, sentence_latex

SIGNATURE = "% Written by symcovert"
_WIDEST_INLINE = 150  # points


class _Latex(str):
    pass


def _display(display: Display) -> _Latex:
    return _Latex(environment(display, COLUMN))


def _sentence(sentence: Sentence) -> _Latex:
    return _Latex(sentence_latex(sentence, {}))


def _step(statement: Expr) -> _Latex:
    """A short statement stays in its line of text."""
    first, *later = set_rows(Display(tree=statement), COLUMN)
    if later or is_tall(first) or width(first) > _WIDEST_INLINE:
        return _Latex(f"\n{environment(Display(tree=statement), COLUMN)}")
    return _Latex(f" ${first}$.")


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
    return templates.get_template("report.tex", globals={"signature": _Latex(SIGNATURE)})
