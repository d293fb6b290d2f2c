"""The HTML report: one file, with no script, that fetches nothing."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from symcovert.checking.result import Result
from symcovert.language.internals import internals
from symcovert.language.latex.display import Display
from symcovert.language.latex.prose import Sentence, marked_reasons


def _data_url(kind: str, content: bytes) -> Markup:
    return Markup(f"data:{kind};base64,{b64encode(content).decode()}")


def _plot(result: Result) -> dict[str, object] | None:
    if internals(result).point is None:
        return None
    from symcovert.report.counterexample_plot import plot_counterexample  # Matplotlib is slow to import

    plot = plot_counterexample(result)
    return None if plot is None else {"url": _data_url("image/svg+xml", plot.svg), "caption": plot.caption}


def template() -> Template:
    from symcovert.report.mathml import as_typed, block, inline

    def sentence(pieces: Sentence, notation: Mapping[str, str]) -> Markup:
        return Markup().join(
            piece if isinstance(piece, str) else inline(Display(tree=piece, notation=notation))
            for piece in pieces
        )

    templates = Environment(
        loader=PackageLoader("symcovert.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"display": block, "sentence": sentence, "plot": _plot, "reasons": marked_reasons}
    templates.filters["typed"] = as_typed
    font = files("symcovert.report").joinpath("templates", "math.woff").read_bytes()
    return templates.get_template("report.html", globals={"font": _data_url("font/woff", font)})
