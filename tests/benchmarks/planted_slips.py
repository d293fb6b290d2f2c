r"""Plants slips at random steps of manuscripts, one at a time, and counts those that are refuted.

usage: python tests/benchmarks/planted_slips.py COUNT SEED FILE...

The steps are found without the reader, so those that it cannot read count as missed. A step is a member of a
display that follows its second or a later `=`. A slip changes a sign, a digit, an exponent or a factor. It is
caught if a step is refuted that is not refuted in the file as it stands.
"""

import random
import re
import sys
from collections import Counter
from pathlib import Path

from symcovert.manuscript.api import check_manuscript
from symcovert.manuscript.tex.files import Files
from symcovert.manuscript.tex.sources import read_cells, read_source

DISPLAY = re.compile(
    r"\$\$.*?\$\$|\\\[.*?\\\]|\\begin\{(equation|align|eqnarray|multline|gather)\*?\}.*?\\end\{\1", re.DOTALL
)
MASKED = re.compile(
    r"%.*|\\(label|eqref|ref|text\w*|tag|begin|end)\{[^{}]*\}|\\\\\[[^\]]*\]|_(\{[^{}]*\}|\w)"
)
NEW_EQUATION = re.compile(
    r"\\\\(?!\s*&?\s*(\\overset\{[^=]*\{)?[=+\\-])|,|\\q?quad(?!\s*[+-])|\\(implies|iff|Rightarrow)"
)


def steps_in(text):
    """The span of each, in a text of the same length whose labels and subscripts are blank."""
    blank = MASKED.sub(lambda match: " " * len(match[0]), text)
    for display in DISPLAY.finditer(text):
        depth, signs, start = 0, 0, None
        for at in range(display.start(), display.end()):
            character = blank[at]
            is_sign = character == "=" and (depth == 0 or blank[at - 1 : at + 2] == "{=}")
            ends = depth == 0 and NEW_EQUATION.match(blank, at) and blank[at - 1] != "\\"
            if start and (is_sign or ends or at == display.end() - 1):
                yield blank, start, at
                start = None
            signs = 0 if ends else signs + is_sign
            start = at + 1 if is_sign and signs > 1 else start
            depth += (character in "({") - (character in ")}")


def slips_in(blank, start, end, draw):
    part = blank[start:end]
    options = {
        "sign": [(m.span(), "+" if m[0] == "-" else "-") for m in re.finditer("[+-]", part)],
        "digit": [
            (m.span(), str(int(m[0]) % 9 + 1)) for m in re.finditer(r"(?<![\^\d.])[1-9](?![\d.])", part)
        ],
        "exponent": [(m.span(), str(int(m[0]) + 1)) for m in re.finditer(r"(?<=\^)[2-8]", part)],
        "factor": [((m.end(), m.end()), "2 ") for m in re.finditer(r"^\}?\s*(?=[A-Za-z(\\])(?!\\\\)", part)],
    }
    kinds = [kind for kind, found in options.items() if found]
    if kinds:
        (first, last), new = draw.choice(options[kind := draw.choice(kinds)])
        yield kind, start + first, start + last, new


def as_text(path):
    """A notebook is planted as the Markdown of its cells."""
    if path.suffix == ".ipynb":
        return path.with_suffix(".md"), "\n\n".join(cell.text for cell in read_cells(path))
    return path, read_source(path).text


class WithText(Files):
    def __init__(self, path, text):
        self.path, self.text = path, text

    def content(self, path, limit):
        return self.text.encode() if path == self.path else super().content(path, limit)


def refuted(path, text, near=None):
    """Only the steps near a slip are checked, which spares time and can only lose a catch."""
    select = near and (lambda claim: abs(claim.line - near) <= 12)
    results = check_manuscript(path, files=WithText(path, text), select=select).results
    return {(result.line, result.statement) for result in results if result.verdict == "refuted"}


def planted(count, seed, paths):
    draw, texts = random.Random(seed), dict(map(as_text, paths))
    steps = [(path, step) for path, text in texts.items() for step in steps_in(text)]
    slips = [(path, *slip) for path, step in steps for slip in slips_in(*step, draw)]
    for path, kind, start, end, new in sorted(draw.sample(slips, min(count, len(slips)))):
        text = texts[path]
        yield path, kind, text.count("\n", 0, start) + 1, text, text[:start] + new + text[end:]


def main():
    tally = Counter()
    for path, kind, line, text, slipped in planted(int(sys.argv[1]), sys.argv[2], map(Path, sys.argv[3:])):
        found = refuted(path, slipped, line)
        is_caught = bool(found and {at for at, _ in found} - {at for at, _ in refuted(path, text, line)})
        tally[is_caught] += 1
        if not is_caught:
            print(f"missed {kind}, {path}:{line}: {slipped.splitlines()[line - 1].strip()[:150]}", flush=True)
    print(f"caught {tally[True]} of {tally.total()}")


if __name__ == "__main__":
    main()
