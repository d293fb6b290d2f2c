"""How the time to read and to check a manuscript grows with its length.

usage: python tests/benchmarks/manuscript_scaling.py [FILE.tex]
"""

import re
import sys
import tempfile
import time
from pathlib import Path

import psutil

from symcovert.manuscript.api import check_manuscript
from symcovert.manuscript.meaning.reader import read_manuscript

SAMPLE = Path(__file__).parents[1] / "manuscript" / "jamming.tex"


def repeated(text, times):
    """The body `times` over. Each copy has its own subscripts, so that no result can be reused."""
    preamble, body = text.split(r"\end{document}")[0].split(r"\begin{document}")
    copies = (re.sub(r"\\(Omega|sigma)_([a-z])", rf"\\\1_{{\g<2>{copy}}}", body) for copy in range(times))
    copies = (re.sub(r"\\Omega(?![_a-z])", rf"\\Omega_{{{n}}}", copy) for n, copy in enumerate(copies))
    return rf"{preamble}\begin{{document}}{''.join(copies)}\end{{document}}"


def cpu_seconds():
    process = psutil.Process()
    return sum(sum(member.cpu_times()[:4]) for member in (process, *process.children(recursive=True)))


def main():
    text = Path(sys.argv[1] if sys.argv[1:] else SAMPLE).read_text(encoding="utf-8")
    text = re.sub(r"<<(.*?)\|\|\|.*?>>(?!>)", r"\1", text)
    with tempfile.TemporaryDirectory() as folder:
        path, costs = Path(folder) / "long.tex", []
        for times in (1, 10):
            path.write_text(repeated(text, times), encoding="utf-8")
            start = time.process_time()
            read_manuscript(path)
            reading, start = time.process_time() - start, cpu_seconds()
            links = len(check_manuscript(path).results)
            costs.append((reading, cpu_seconds() - start))
            print(
                f"{times:2} x: {links} links, read in {reading:.2f} s, checked in {costs[-1][1]:.1f} s of CPU"
            )
    reading, checking = (long / short for short, long in zip(*costs, strict=True))
    print(f"ten times the length: reading {reading:.1f} x, checking {checking:.1f} x")


if __name__ == "__main__":
    main()
