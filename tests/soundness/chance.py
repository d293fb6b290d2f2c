"""The fuzzer of probabilities, means, cases and optima: `python -m tests.soundness.chance --claims 5000`.

A random quantity is set against the value that the kernel finds for it, that value spoilt, a number, or
another quantity. The prover and the search each get every claim, and a simulation of its own judges what
they say. Every third search is without the kernel, so that the enclosures are tried too.
`--first N --claims 1` repeats claim N.
"""

import argparse
import re
import signal
import sys
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import islice
from random import Random

from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.language.expr import call, has_head, num, rewrite, walk
from symcovert.language.internals import internals
from symcovert.language.statements import ALLOWED_SIGNS, Goal
from symcovert.numerics.search.counterexamples import search
from symcovert.prover.api import closed_form, plain_goal, prove
from tests.soundness.chance_claims import CONDITIONS, random_quantities
from tests.soundness.fuzz import Judge, judged, tally
from tests.soundness.oracle import meets
from tests.soundness.simulator import RANDOM, estimate

EFFORT = 0.25
SIZES = (4_000, 60_000)  # of each replica; a complaint must stand in the larger too
VALUES = [
    Fraction(text)
    for text in ["0", "1", "1", "2", "3", "1/2", "1/3", "3/2", "7/2", "4/5", "1/5", "-1", "-1/2"]
]
MAY_DIVERGE = ("Expectation", "Variance", "Minimum", "Maximum")
SPOILT = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "Min": "Max", "Max": "Min"}


class Cut(BaseException):
    """A try has had its time."""


def random_goal(rng):
    left, other, laws = random_quantities(rng)
    kind = rng.choices(("value", "spoilt", "number", "pair"), (5, 3, 1, 1))[0]
    kind = "pair" if left.startswith("Limit") else kind
    relation = rng.choice(("<=", ">=", "<", "==") if kind != "value" else ("==",))
    text = f"{left} {relation} {other if kind == 'pair' else '1/2'}"
    names = set(re.findall(r"\w+", f"{text} {laws}"))
    given = [CONDITIONS[name] for name in CONDITIONS if name in names] + ["t > 0"] * (rng.random() < 0.5)
    claimed = internals(Claim("fuzz", text, [*given, laws]))
    goal = Goal(claimed.tree, tuple(c for c in claimed.conditions if c.free <= claimed.tree.free))
    if kind in ("number", "pair"):
        return goal
    side = goal.statement.args[0]
    value = plain_goal(Goal(call("defined", side), goal.given)).goal.statement.args[0]
    if has_head(value, RANDOM):
        return goal
    if kind == "spoilt":
        side, value = rng.choice([(side, spoil(rng, value)), (spoil(rng, side), value)])
    return Goal(call("==", side, value), goal.given)


def spoil(rng, tree):
    """One relation, extreme or number is changed. The claim may still be true."""
    spots = list(walk(tree))
    in_laws = {part for node in spots if node.kind.gives == "law" for part in walk(node)}
    usable = [n for n in spots if n.head in SPOILT or (n.head == "num" and n not in in_laws)]
    if not usable:
        return tree * 2
    old = rng.choice(usable)
    new = call(SPOILT[old.head], *old.args) if old.args else num(old.value + 1)
    return rewrite(tree, lambda node: new if node == old else node)


def signs_at(goal, point, size):
    """The signs that left minus right may have, with the estimates of the sides."""
    sides = [estimate(side, point, size) for side in goal.statement.args]
    if None in sides:
        return None, sides
    gap, radius = sides[0][0] - sides[1][0], sides[0][1] + sides[1][1]
    return ({-1, 0, 1} if abs(gap) <= radius else {1 if gap > 0 else -1}), sides


def judge_proof(goal, rng):
    """False, with the place, if simulation finds the goal false. None if it can be judged nowhere."""
    points = ({name: num(rng.choice(VALUES)) for name in goal.symbols} for _ in range(200))
    outcome = None
    for point in islice((p for p in points if meets(goal.given, p)), 3 if goal.symbols else 1):
        for size in SIZES:
            signs, sides = signs_at(goal, point, size)
            if signs is None or signs & ALLOWED_SIGNS[goal.statement.head]:
                outcome = outcome or (signs and True)
                break
        else:
            return False, (point, sides)
    return outcome, None


def judge_refutation(goal, against):
    """Whether simulation finds the sides that the counterexample shows, or None if it cannot tell."""
    point = {name: against.point.get(name, num(1)) for name in goal.symbols}
    if meets(goal.given, point) is False:
        return False
    for size in SIZES:
        _, sides = signs_at(goal, point, size)
        if None in sides:
            return None
        if against.why != "fails":
            # Heavy tails look finite, but an event that has a meaning has a probability.
            return None if has_head(goal.statement, MAY_DIVERGE) else False
        shown = [
            [float(part) for part in f"{side} +/- 0".split(" +/- ")[:2]]
            for side in (against.left, against.right)
        ]
        pairs = zip(sides, shown, strict=True)
        if all(abs(x - y) <= radius + 2 * width + 1e-3 * abs(y) for (x, radius), (y, width) in pairs):
            return True
    return False


def examine(goal, rng, with_kernel=True, seconds=0):
    """What became of a goal, and a complaint if a verdict is wrong. The judge is never cut short."""
    against = proved = None
    with cut_after(seconds):
        plain = plain_goal(goal).goal if with_kernel else goal
        against = search(plain, closed_form=closed_form if with_kernel else None).counterexample
    with cut_after(seconds):
        proved = prove(goal, effort=EFFORT / (5 if against else 1)).proved
    return judged(goal, rng, proved, against, Judge("simulation", judge_proof, judge_refutation))


def run(seed, numbers, seconds=0):
    """Yields the outcome of each claim, and any complaint. `seconds` is for each try at a verdict."""
    for number in numbers:
        rng, goal = Random(f"{seed}/{number}"), None
        try:
            while goal is None:
                with suppress(InputError), cut_after(seconds):
                    goal = random_goal(rng)
            outcome, complaint = examine(goal, rng, number % 3 > 0, seconds)
        except Exception as error:
            outcome, complaint = "CRASH", repr(error)
        yield outcome, complaint and f"claim {number}: {goal}\n    {complaint}"


@contextmanager
def cut_after(seconds):
    def cut(*_):
        raise Cut

    if not seconds:
        yield
        return
    signal.signal(signal.SIGVTALRM, cut)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.5)  # again and again: a finalizer may swallow one
    try:
        with suppress(Cut):
            yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--claims", type=int, default=1_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first claim")
    parser.add_argument(
        "--seconds", type=float, default=1, help="of processor time for each try; 0 for no limit"
    )
    options = parser.parse_args()
    return tally(
        run(options.seed, range(options.first, options.first + options.claims), options.seconds),
        options.claims,
    )


if __name__ == "__main__":
    sys.exit(main())
