"""Tells what symcovert wrote, in this release or an earlier one, from a user's own work.

Equations, tables and figures carry no signature, so they are known by their shape. A signature alone is
not enough either: an emitted function that was pasted into a simulation brings its signature along.
"""

import ast
import re
import struct
import warnings
from collections import Counter
from pathlib import Path

from symcovert.language.files import SIGNATURE, is_tex_report

_MAX_READ = 16_000_000  # bytes; only a report is ever longer, and its start shows what it is
_PROGRAMS = frozenset({".py", ".pyw", ".m", ".jl", ".r", ".c", ".cpp", ".js", ".sh"})
_FIGURE_NAME = re.compile(r"fig\d_\w+\.(pdf|png)")
_FIGURE_PIXELS = 2092  # one IEEE column at 600 dpi

_PLOT = re.compile(
    rb"\A(?:\x89PNG.{,200}Software\0%b|%%PDF-.*/Creator \(%b\)|<\?xml .{,2000}<dc:title>%b<)"
    % ((SIGNATURE.encode(),) * 3),
    re.DOTALL,
)
_PAGE = re.compile(r'^<p class="quiet">symcovert \S+ checked ', re.MULTILINE)
_TABLES = re.compile(
    r"\\begin\{table\}\[t\]\n\\centering\n\\caption\{Robust power, rate and rate loss by uncertainty width\."
    r"(?:(?!\\end\{table\}).*\n)+\\end\{table\}"
    r"|(?:u_b,u_w,P,R,loss_percent|P,surrogate,xi_midpoint,[\w,]+)(?:\n[-\d.,]+)+"
    r"|[\w,]+,value(?:,simulated,low,high)?(?:\n[-+\w.]+(?:,[-+\w.]+)+)+"
)
_ENVIRONMENT = re.compile(
    r"\\begin\{(?P<name>(?:equation|align)(?P<unnumbered>\*)?)\}\n"
    r"(?:(?!\\end\{(?P=name)\}|\\label\{).+\n)+"
    r"(?(unnumbered)|\\label\{[\w:./+-]+\}\n)"
    r"\\end\{(?P=name)\}(?:\nSteps: .*)?"
)
_MACRO = re.compile(r"%.*\n\\newcommand\{\\sc")
_STRUCTURE = re.compile(
    r"\\(documentclass|usepackage|begin\{document\}|(sub)*section|chapter|paragraph|input|include)(?![A-Za-z])"
)
_NOT_MATHS = re.compile(
    r"\\(begin|(re)?newcommand|providecommand|def|let|(Declare|Require|Provides)\w+|\w+@\w+|title|author|item|cite)(?![A-Za-z])"
    r"""|(?<!\\)[$#%]|\\\[|"|<[!/A-Za-z]"""
    r"|(?<![\\\w])[A-Za-z]{2,}[,.:;]? [A-Za-z]{2,}|[^\W\x00-\x7f]{2}"  # words
)
_WORDS_OF_MATHS = re.compile(r"\\(text|mathrm|operatorname|mbox)\{[^{}]*\}|\\(begin|end)\{cases\}")


def holds_own_work(path: Path) -> bool:
    """Whether replacing this plain file would lose something that symcovert did not write."""
    with path.open("rb") as file:
        data = file.read(_MAX_READ)
    if _FIGURE_NAME.fullmatch(path.name) and _is_figure(data) or _PLOT.search(data):
        return False
    # An editor, a shell or git may have saved it again in its own way.
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    text = re.sub(r"\r{0,2}\n|\r", "\n", data.decode(encoding, errors="replace"))
    text = "\n".join(line.rstrip() for line in text.strip().split("\n"))
    if not text or _is_report(text) or _is_macros(text) or _is_python(text) or _is_matlab(text):
        return False
    if path.suffix.lower() in _PROGRAMS and "\\" not in text:
        return True  # there, `y = f(x)` is code
    return not (_TABLES.fullmatch(text) or _is_formulas(text))


def _is_figure(data: bytes) -> bool:
    """Matplotlib's, and one column wide."""
    if data.startswith(b"%PDF-"):
        return b"/Creator (Matplotlib" in data and b"/MediaBox [ 0 0 251.05" in data
    return b"Software\0Matplotlib" in data[:200] and data[16:20] == struct.pack(">I", _FIGURE_PIXELS)


def _is_report(text: str) -> bool:
    return is_tex_report(text) or (text.startswith("<!DOCTYPE html>") and bool(_PAGE.search(text)))


def _is_macros(text: str) -> bool:
    first, *blocks = text.split("\n\n")
    return (
        bool(re.fullmatch(f"% {SIGNATURE}.*", first))
        and all(_MACRO.match(block) and block.endswith("}") for block in blocks)
        and not re.search(r"\\newcommand(?!\{\\sc)", text)
        and not _STRUCTURE.search(text)
    )


def _is_formulas(text: str) -> bool:
    """One formula, or several that each follow a comment with its name. A lone comment is a placeholder."""
    blocks = text.split("\n\n")
    if len(blocks) == 1:
        return bool(re.fullmatch(r"%.*", text)) or _is_formula(text)
    return all(block.startswith("% ") and _is_formula(block.partition("\n")[2]) for block in blocks)


def _is_formula(text: str) -> bool:
    if "\n" in text:
        return bool(_ENVIRONMENT.fullmatch(text))
    is_text = bool(text) and text.isprintable() and "\ufffd" not in text
    return is_text and not _STRUCTURE.search(text) and not _NOT_MATHS.search(_WORDS_OF_MATHS.sub("{}", text))


def _is_python(text: str) -> bool:
    """Imports, a signed function, and only the definitions that it needs."""
    if SIGNATURE not in text:
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(text).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    names, is_signed = [], False
    for statement in body:
        match statement:
            case ast.FunctionDef() if not is_signed and SIGNATURE in (ast.get_docstring(statement) or ""):
                is_signed = True
            case ast.FunctionDef(name) | ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
                names.append(name)
            case ast.Import() | ast.ImportFrom():
                pass
            case _:
                return False
    return is_signed and _all_used(names, text)


def _is_matlab(text: str) -> bool:
    """A signed function, and only the local functions that it needs."""
    header = re.match(r"function .*\n(%.*\n)+", text)
    if not (header and SIGNATURE in header[0]):
        return False
    return _all_used(re.findall(r"^function (?:[^=\n]*=)? *(\w+)", text, re.MULTILINE)[1:], text)


def _all_used(names: list[str], text: str) -> bool:
    counts = Counter(re.findall(r"\w+", text))
    return all(counts[name] > 1 for name in names)
