"""The fuzzer of known answers: `python -m tests.soundness.known --claims 20000 --jobs 2`.

Each case is built to have its answer, so no numeric judge is needed, and none can share a blind spot with
symcovert. It exits 1 on a wrong verdict or value, a crash or a hang. A case that is `cut` reached the time
limit and shows nothing either way.
"""

import argparse
from collections import Counter
from functools import cache

from tests.soundness.known.cases import ClaimCase, ValueCase
from tests.soundness.known.families import FAMILIES, draw
from tests.soundness.known.trial import attempt
from tests.soundness.known.workers import outcomes

FAULTS = ("WRONG", "CRASH", "HANG")
COLUMNS = {
    "true claims": ("proved", "tested", "unknown", "refused", "cut"),
    "false claims": ("refuted", "tested", "unknown", "refused", "cut"),
    "values": ("right", "refused", "cut"),
    "faults": FAULTS,
}


@cache
def warm_up():
    """Loads what symcovert loads on first use, so that no import counts against a case or is cut short."""
    attempt(ClaimCase(r"\lim_{x \to \infty} Q(x) = 0", True, notation="latex"))
    attempt(ClaimCase("Eq(Integral(exp(-a*x), (x, 0, 1)), 2, evaluate=False)", False, notation="sympy"))
    attempt(ClaimCase("Sum(1/2^k, (k, 0, oo)) > 1", True))
    attempt(ClaimCase("exp(x) > x", True))
    attempt(ValueCase("Integral(exp(-x), (x, 0, oo))", "1", 15))


def group_of(case, outcome):
    if outcome in FAULTS:
        return "faults"
    return "values" if isinstance(case, ValueCase) else "true claims" if case.truth else "false claims"


def table(counts, seconds):
    """`counts` is by family, group and outcome, and `seconds` by family."""
    present = [name for name in FAMILIES if any(family == name for family, _, _ in counts)]

    def row(label, cell):
        groups = ("".join(f"{cell(group, word):>8}" for word in words) for group, words in COLUMNS.items())
        return f"{label:14}" + " |".join(groups)

    def totals(label, names):
        cases = sum(count for (family, _, _), count in counts.items() if family in names)
        mean = sum(seconds[name] for name in names) / cases
        cells = row(label, lambda group, word: sum(counts[name, group, word] for name in names) or ".")
        return f"{cells} |{mean:7.2f}"

    heading = " " * 14 + " |".join(f"{group:^{8 * len(words)}}" for group, words in COLUMNS.items())
    rows = [totals(name, [name]) for name in present]
    return "\n".join(
        [heading.rstrip(), row("", lambda _, word: word) + " | s each", *rows, totals("all", present)]
    )


def read_options(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.soundness.known", description=__doc__)
    parser.add_argument("--claims", type=int, default=1_000, help="how many cases, values among them")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--family", action="append", choices=FAMILIES, help="only this one; may be repeated")
    parser.add_argument("--seconds", type=float, default=1, help="processor time for one case")
    parser.add_argument("--expect", choices=["refuted", "proved"], default="refuted", help="as in Claim")
    parser.add_argument("--show", action="append", default=[], help="also print the cases with this outcome")
    options = parser.parse_args(arguments)
    if min(options.claims, options.jobs, options.seconds) <= 0:
        parser.error("--claims, --jobs and --seconds must be positive")
    return options


def main(arguments=None):
    options = read_options(arguments)
    names = tuple(options.family or FAMILIES)
    warm_up()
    numbers = range(options.first, options.first + options.claims)
    jobs = ((number, *draw(options.seed, number, names)) for number in numbers)
    counts, seconds = Counter(), Counter()
    for (number, family, case), outcome, details, spent in outcomes(
        lambda job: attempt(job[-1], options.expect), jobs, options.jobs, options.seconds
    ):
        counts[family, group_of(case, outcome), outcome] += 1
        seconds[family] += spent
        if outcome in (*FAULTS, *options.show):
            repeat = f"--seed {options.seed} --family {family} --first {number} --claims 1"
            repeat += f" --expect {options.expect} --seconds 60"
            lines = [str(case), details, f"python -m tests.soundness.known {repeat}"]
            print(f"{outcome} in {family}", *filter(None, lines), sep="\n    ", flush=True)
        if counts.total() % 1_000 == 0:
            print(f"{counts.total()} cases so far", flush=True)
    faults = sum(count for (_, group, _), count in counts.items() if group == "faults")
    print(table(counts, seconds))
    print(f"{counts.total()} cases, {faults} faults, {seconds.total():.0f} s of processor time")
    return int(faults > 0)
