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
from symcovert.manuscript.reader import read_manuscript

SAMPLE = Path(__file__).parents[1] / "manuscript" / "jamming.tex"


def copies_of(text):
    """The preamble, and ten bodies. Each has its own subscripts, so that no result can be reused."""
    preamble, body = text.split(r"\end{document}")[0].split(r"\begin{document}")
    bodies = (re.sub(r"\\(Omega|sigma)_([a-z])", rf"\\\1_{{\g<2>{n}}}", body) for n in range(10))
    return preamble, [re.sub(r"\\Omega(?![_a-z])", rf"\\Omega_{n}", copy) for n, copy in enumerate(bodies)]


def cpu_seconds():
    process = psutil.Process()
    return sum(sum(member.cpu_times()[:4]) for member in (process, *process.children(recursive=True)))


def cost(path, preamble, body):
    """Links, and the seconds of CPU to read and to check."""
    path.write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}", encoding="utf-8")
    start = time.process_time()
    read_manuscript(path)
    reading, start = time.process_time() - start, cpu_seconds()
    return len(check_manuscript(path).results), reading, cpu_seconds() - start


def main():
    text = Path(sys.argv[1] if sys.argv[1:] else SAMPLE).read_text(encoding="utf-8")
    text = re.sub(r"<<(.*?)\|\|\|.*?>>(?!>)", r"\1", text)
    preamble, bodies = copies_of(text)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.tex"
        cost(path, preamble, bodies[0].replace("Omega", "Theta"))  # starts the workers
        short = [cost(path, preamble, body.replace("Omega", "Lambda")) for body in bodies]
        long = cost(path, preamble, "".join(bodies))
    for index, name in enumerate(("links", "seconds to read", "seconds to check")):
        one = sum(row[index] for row in short) / len(short)
        print(f"{name}: {one:.2f} for one copy, {long[index]:.2f} for ten, {long[index] / one:.1f} times")


if __name__ == "__main__":
    main()
