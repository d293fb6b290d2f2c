"""How many hard formulas stay accurate: with emit, as standalone Python, and with plain lambdify.

usage: python tests/benchmarks/emit_accuracy.py [FILE.jsonl]
A formula is accurate if its relative error against mpmath is at most 1e-13 times max(1, condition number) at
each of 40 log-uniform points. It exits with status 1 unless emit is accurate on all.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
from emit_speed import plain

import symcovert as sc
from symcovert.codegen.accuracy import NEGLIGIBLE, TOLERANCE, condition_number, relative_error
from symcovert.codegen.api import source
from symcovert.language.parser import parse_text
from symcovert.testing.reference import Reference

POINTS = 40
FORMULAS = Path(__file__).parents[1] / "codegen" / "hard_formulas.jsonl"


def standalone(formula):
    namespace = {}
    exec(source(formula), namespace)
    return namespace[formula.name]


def targets(row):
    """Each point, its true value, and the error allowed there."""
    rng, reference = np.random.default_rng(2), Reference(parse_text(row["formula"]))
    for _ in range(POINTS):
        point = {name: float(10 ** rng.uniform(*np.log10(ends))) for name, ends in row["ranges"].items()}
        if NEGLIGIBLE < abs(truth := reference(point)) < np.inf:
            yield point, truth, TOLERANCE * max(1, condition_number(reference, point, truth))


def is_accurate(make, formula, judged):
    try:
        function = make(formula)
        values = [float(function(*map(np.float64, point.values()))) for point, _, _ in judged]
    except Exception:  # lambdify has no SciPy form of some functions
        return False
    return all(
        relative_error(x, truth) <= allowed for x, (_, truth, allowed) in zip(values, judged, strict=True)
    )


def main(path):
    warnings.simplefilter("ignore")
    makers = {"emit": sc.emit, "standalone": standalone, "lambdify": plain}
    rows = list(map(json.loads, Path(path).read_text().splitlines()))
    scores = dict.fromkeys(makers, 0)
    for row in rows:
        given = [f"{name} > 0" for name in row["ranges"]] + row.get("given", [])
        formula, judged = sc.Formula("f", row["formula"], given, arguments=row["ranges"]), list(targets(row))
        accurate = [name for name, make in makers.items() if is_accurate(make, formula, judged)]
        scores |= {name: scores[name] + 1 for name in accurate}
        print(f"{row['id']:26}{' '.join(accurate)}", flush=True)
    print(", ".join(f"{name} {score}/{len(rows)}" for name, score in scores.items()))
    return int(scores["emit"] < len(rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1] if sys.argv[1:] else FORMULAS))
