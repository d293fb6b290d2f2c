"""Lists of results and tables, as a notebook shows them."""

from collections.abc import Sequence
from html import escape

from symcovert.checking.result import Result
from symcovert.checking.wording import as_written, label, point_text
from symcovert.language.internals import internals


def table_html(rows: Sequence[Sequence[str]]) -> str:
    """The last cell of a short row reaches across the rest. Every cell stays text, also for MathJax."""
    width = max(map(len, rows))

    def cells(row: Sequence[str], tag: str) -> str:
        spans = [*[1] * (len(row) - 1), width - len(row) + 1]
        return "".join(
            f'<{tag} colspan="{span}" style="text-align: left">{escape(text)}</{tag}>'
            for text, span in zip(row, spans, strict=True)
        )

    lines = (f"<tr>{cells(row, 'th' if not at else 'td')}</tr>" for at, row in enumerate(rows))
    return '<table class="tex2jax_ignore mathjax_ignore">\n' + "\n".join(lines) + "\n</table>"


def _remark(result: Result) -> str:
    if result.error:
        return result.error
    place = f"at {point_text(point)}" if (point := internals(result).point) else ""
    repairs = (f"{repair.verdict} {repair.change}" for repair in result.repairs)
    expected = "expected to be refuted" if result.expected == "refuted" else ""
    assumed = (f"assuming {lemma}" for lemma in result.assumed)
    remarks = [place, expected, result.reason, *repairs, *assumed, *result.warnings]
    return "; ".join(filter(None, remarks)).replace("`", "")


class Results(list[Result]):
    """A list like any other, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        rows = [
            (label(r), r.id, "" if internals(r).claimed.fault else as_written(r), _remark(r)) for r in self
        ]
        return table_html([("verdict", "id", "claim", ""), *rows])
