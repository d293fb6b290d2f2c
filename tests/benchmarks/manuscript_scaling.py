"""The time of `symcovert verify` on a manuscript, against `import sympy` and against its length.

usage: python tests/benchmarks/manuscript_scaling.py [FILE...]

Each FILE is timed too.
"""

import re
import subprocess
import sys
import tempfile
import time
from itertools import accumulate
from pathlib import Path

from speed import seconds

SAMPLES = Path(__file__).parents[1] / "manuscript"
DISPLAY = re.compile(r"(?<!\\)\\\[|\\begin\{(equation|align)")


def sample(name):
    text = (SAMPLES / f"{name}.tex").read_text(encoding="utf-8")
    return re.sub(r"<<(.*?)\|\|\|.*?>>(?!>)", r"\1", text, flags=re.DOTALL)


def copies(count):
    """Of a paper of ten displays. Each has its own subscripts, so that no result can be reused."""
    preamble, body = sample("jamming").split(r"\end{document}")[0].split(r"\begin{document}")
    named = re.compile(r"\\(Omega|tau|Pj)(?![a-z_])")
    own = r"\\newcommand{\\Pj}{P_{\\mathrm{j%d}}}"
    bodies = (
        re.sub("^", own % n, named.sub(lambda m, n=n: m[0] + f"_{{{n}}}" * (m[1] != "Pj"), body))
        for n in range(count)
    )
    return preamble + r"\begin{document}" + "".join(bodies).replace("newcommand", "renewcommand")


def of_every_kind(displays):
    """A section for each kind of step that the tests know, and then as much of a paper as is needed."""
    kinds = re.sub(r"^%% (.*)", r"\\section{\1}", sample("kinds_of_step"), flags=re.M)
    preamble, papers = copies(displays // 10).split(r"\begin{document}")
    sections = re.split(r"(?=\\section)", kinds + papers)
    counts = accumulate(len(DISPLAY.findall(section)) for section in sections)
    last = next(at for at, count in enumerate(counts) if count >= displays)
    return preamble + r"\begin{document}" + "".join(sections[: last + 1])


def timed(path):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "symcovert", "verify", path], capture_output=True, text=True)
    return time.perf_counter() - start, (done.stdout or done.stderr).splitlines()[-1]


def main():
    unit = seconds("-c", "import sympy")
    print(f"import sympy: {unit:.2f} s")
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        texts = {"every-kind": of_every_kind(100), "10-copies": copies(10), "100-copies": copies(100)}
        for name, text in texts.items():
            (Path(folder) / f"{name}.tex").write_text(text, encoding="utf-8")
        for path in [*(Path(folder) / f"{name}.tex" for name in texts), *map(Path, sys.argv[1:])]:
            times[path.stem], summary = timed(path)
            displays = len(DISPLAY.findall(path.read_text(encoding="utf-8", errors="replace")))
            print(f"{path.stem}, {displays} displays: {times[path.stem] / unit:.1f} imports. {summary}")
    print(f"ten times the text: {times['100-copies'] / times['10-copies']:.1f} times as long")


if __name__ == "__main__":
    main()
