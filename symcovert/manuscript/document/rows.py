"""The rows of a display, less what only lays them out, for a report to set one by one."""

from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.tex.tokens import Stream, Token, text_of

_UNSET = frozenset({r"\nonumber", r"\notag", r"\par"})


def rows_of(tokens: list[Token]) -> list[list[Token]]:
    stream, depth = Stream(tokens), 0
    rows: list[list[Token]] = [[]]
    while stream:
        token = stream.pop()
        if token.text in (r"\begin", r"\end", r"\label", r"\tag"):
            stream.take("*")
            name = stream.until("}") if stream.take("{") else []
            if token.text[1] in "be" and text_of(name).rstrip("*") not in tex.ROW_ENVIRONMENTS:
                depth += 1 if token.text == r"\begin" else -1
                rows[-1] += [token, token._replace(text="{"), *name, token._replace(text="}")]
        elif token.text == "\\\\" and depth <= 0:
            rows.append([])
        elif token.text not in _UNSET and (depth > 0 or token.text != "&"):
            depth += (token.text == "{") - (token.text == "}")
            rows[-1].append(token)
    return [row for row in rows if text_of(row)] or [[]]
