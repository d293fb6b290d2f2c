"""Verdicts and times of symcovert and of plain SymPy, on the same claims in one run.

    python tests/benchmarks/against_sympy.py [FILE.jsonl]...

A row has `claim`, `given` and `truth`. With no file it takes those in tests/corpus. Plain SymPy declares
the assumptions, evaluates, simplifies the difference or derivative, and asks for its sign. Each side runs
in a worker under the same limit, and the time to start a worker is left out.
"""

import json
import statistics
import sys
from collections import Counter
from functools import partial
from importlib import import_module
from pathlib import Path

import sympy

import symcovert
from symcovert.checking.pool import Pool
from symcovert.language.expr import rational_value
from symcovert.language.internals import internals
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.language.sympy.writing import to_sympy

SECONDS = 10
SHAPES = {"Increasing": (1, ">"), "Decreasing": (1, "<"), "Convex": (2, ">="), "Concave": (2, "<=")}
QUESTIONS = {
    "==": "zero",
    "!=": "nonzero",
    ">": "positive",
    ">=": "nonnegative",
    "<": "negative",
    "<=": "nonpositive",
}


def declared_symbols(conditions):
    """Signs and integers, which are all that SymPy's symbols can be told."""
    assumptions = {}
    for condition in conditions:
        subject, other = condition.args[0], condition.args[-1]
        signs = ALLOWED_SIGNS.get(condition.head, frozenset())
        if subject.head != "sym":
            subject, other, signs = other, subject, {-sign for sign in signs}
        if subject.head != "sym":
            continue
        known, bound = assumptions.setdefault(subject.value, {"real": True}), rational_value(other)
        if condition.head == "integer":
            known["integer"] = True
        elif bound is not None and signs and -1 not in signs and bound >= 0:
            known["positive" if bound > 0 or 0 not in signs else "nonnegative"] = True
        elif bound is not None and signs and 1 not in signs and bound <= 0:
            known["negative" if bound < 0 or 0 not in signs else "nonpositive"] = True
    return {sympy.Symbol(name, real=True): sympy.Symbol(name, **known) for name, known in assumptions.items()}


def ask_sympy(claim):
    symbols = declared_symbols(internals(claim).conditions)

    def plain(tree):
        expr = to_sympy(tree).xreplace(symbols)
        for function in (symcovert.Q, symcovert.Qinv, symcovert.erfcx):
            expr = expr.replace(function, lambda x, function=function: function(x).rewrite(sympy.erfc))
        return expr.doit()

    relation, (left, right) = internals(claim).tree.head, map(plain, internals(claim).tree.args)
    if relation in SHAPES:
        order, relation = SHAPES[relation]
        difference = sympy.diff(left, right, order)
    else:
        difference = left - right
    answer = getattr(sympy.simplify(difference), f"is_{QUESTIONS[relation]}")
    yield {True: "proved", False: "refuted", None: "unknown"}[answer]


def by_sympy(claim):
    # A worker finds the function by this file's name, which `__main__` is not.
    job = partial(import_module(Path(__file__).stem).ask_sympy, claim)
    with Pool() as pool:
        pool.start(claim, job, SECONDS)
        run = pool.wait()
    return run.value or "unknown", run.seconds


def by_symcovert(claim):
    result = symcovert.check(claim, timeout=SECONDS)
    return str(result.verdict), result.seconds


def compare(path):
    rows = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    true = sum(row["truth"] for row in rows)
    for name, judge in (("symcovert", by_symcovert), ("SymPy", by_sympy)):
        verdicts, times = zip(
            *(judge(symcovert.Claim("", r["claim"], r["given"])) for r in rows), strict=True
        )
        counts = Counter(zip((row["truth"] for row in rows), verdicts, strict=True))
        print(
            f"{path.name}, {name}: proved {counts[True, 'proved']}/{true}, tested {counts[True, 'tested']}, "
            f"refuted {counts[False, 'refuted']}/{len(rows) - true}, "
            f"wrong {counts[False, 'proved'] + counts[True, 'refuted']}, "
            f"median {statistics.median(times):.2f} s, total {sum(times):.0f} s"
        )


if __name__ == "__main__":
    for file in sys.argv[1:] or sorted((Path(__file__).parents[1] / "corpus").glob("*.jsonl")):
        compare(Path(file))
