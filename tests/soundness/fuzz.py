"""The soundness fuzzer: `python -m tests.soundness.fuzz --claims 20000`, from the top of the checkout.

The prover and the search each get every claim, so that neither can hide the other's mistake. mpmath then
judges each proof at points of its own, and each refutation at the point given. Claim N of a seed is always
the same claim, so `--first N --claims 1` repeats it.
"""

import argparse
import sys
import time
from collections import Counter, namedtuple
from fractions import Fraction
from random import Random

from symcovert.language.errors import InputError
from symcovert.language.expr import call, has_head, num
from symcovert.language.goals import goals_of
from symcovert.language.statements import SHAPES
from symcovert.numerics.search.counterexamples import search
from symcovert.prover.api import prove
from tests.soundness.claims import random_claim
from tests.soundness.oracle import meets, truth_at

EFFORT = 0.25
Judge = namedtuple("Judge", "name proof refutation")
SPELT = "0 0 1 1 2 3 5 12 1/2 1/3 3/2 7/2 1/10 9/10 1/1000 -1 -1 -2 -3 -1/2 -1/10 -5/2"
VALUES = [Fraction(text) for text in SPELT.split()]


def points_for(goal, rng):
    """Lists of points: one for a relation, and two or three for a shape."""
    shape = goal.statement.head in SHAPES
    for _ in range(150):
        point = {name: num(rng.choice(VALUES)) for name in goal.symbols}
        points = [point]
        if shape:
            stops = rng.sample(sorted(set(VALUES)), 3 if goal.statement.head.startswith("Con") else 2)
            points = [{**point, goal.statement.args[1].value: num(stop)} for stop in sorted(stops)]
        if all(meets(goal.given, each) for each in points):
            yield points


def judge_proof(goal, rng):
    """False, with the place, if mpmath finds the goal false. True if it held somewhere, and else None."""
    answers = {}
    slow = has_head(goal.statement, ["Integral"])
    for points in points_for(goal, rng):
        if str(points) not in answers:
            answers[str(points)] = truth_at(goal.statement, points)
        if answers[str(points)] is False:  # a tiny term can be lost at both of two modest precisions
            answers[str(points)] = truth_at(goal.statement, points, 0 if slow else 300, careful=True)
        if answers[str(points)] is False:
            return False, points
        if len(answers) >= (2 if slow else 10) or not goal.symbols:
            break
    return (True if True in answers.values() else None), None


def judge_refutation(goal, against):
    """Whether mpmath agrees that the goal fails at this point, or None if it cannot tell."""
    points = [{**against.point, goal.statement.args[1].value: stop} for stop in against.stops] or [
        against.point
    ]
    inside = [meets(goal.given, point) for point in points]
    if False in inside:
        return False
    shown = max(len(side or "") for side in (against.left, against.right))
    if "to the digits shown" in against.reason:
        shown = 1_300
    holds = truth_at(goal.statement, points, extra_digits=max(0, shown - 7))
    if holds:
        holds = truth_at(goal.statement, points, extra_digits=max(0, shown - 7), careful=True)
    if holds is None and against.why == "fails" and goal.statement.head in ("<", ">", "!="):
        holds = False if truth_at(call("==", *goal.statement.args), points) else None  # a tie
    return None if holds is None or None in inside else not holds


def examine(goal, rng, thorough):
    """What became of a goal, and a complaint if a verdict is wrong."""
    proved = prove(goal, effort=EFFORT).proved
    against = search(goal, thorough=thorough).counterexample
    return judged(goal, rng, proved, against, Judge("mpmath", judge_proof, judge_refutation))


def judged(goal, rng, proved, against, judge):
    if proved and against:
        return "WRONG", f"both proved and refuted at {against.point} {against.stops}: {against.reason}"
    if not (proved or against):
        return "neither", None
    agreed, place = judge.proof(goal, rng) if proved else (judge.refutation(goal, against), against)
    verdict = "proved" if proved else "refuted"
    if agreed is False:
        return "WRONG", f"{verdict}, but {judge.name} disagrees: {place}"
    return f"{verdict}, {judge.name} {'agrees' if agreed else 'cannot tell'}", None


def run(seed, numbers, thorough=False):
    """Yields the outcome of each claim, and any complaint."""
    for number in numbers:
        rng = Random(f"{seed}/{number}")
        while True:
            try:
                goal = rng.choice(goals_of(*random_claim(rng))[-2:])
                break
            except InputError:
                continue
        try:
            outcome, complaint = examine(goal, rng, thorough)
        except Exception as error:
            outcome, complaint = "CRASH", repr(error)
        yield outcome, complaint and f"claim {number}: {goal}\n    {complaint}"


def tally(results, total):
    """Prints complaints and counts as they come, and gives the exit status."""
    counts = Counter()
    for outcome, complaint in results:
        counts[outcome] += 1
        if complaint:
            print(outcome, complaint, flush=True)
        if counts.total() % 250 == 0 or counts.total() == total:
            print(
                f"{counts.total()} claims, {time.process_time():.0f} s: {dict(sorted(counts.items()))}",
                flush=True,
            )
    return int(bool(counts["WRONG"] or counts["CRASH"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--claims", type=int, default=1_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first claim")
    parser.add_argument("--thorough", action="store_true", help="use the thorough search")
    options = parser.parse_args()
    numbers = range(options.first, options.first + options.claims)
    return tally(run(options.seed, numbers, options.thorough), options.claims)


if __name__ == "__main__":
    sys.exit(main())
