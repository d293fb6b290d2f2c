"""Looks at a step over its whole range, to tell a slip from a range that was guessed wrongly."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations

from symcovert.language.expr import ONE, ZERO, Expr, call, has_head, rational_value, substitute, sym, walk
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.manuscript.judging.trials import Sample, Trial
from symcovert.manuscript.meaning.signs import is_positive

_MOST_PARTS = 40
# Without these a formula is analytic, so an equation that holds on some range holds on all.
_PIECEWISE = frozenset({
    "Abs", "Min", "Max", "floor", "ceiling", "asin", "acos", "atan", "acosh", "LambertW", "LambertWm1",
    "Limit", "Piecewise", "Probability", "Minimum", "Maximum",
})  # fmt: skip


def needs_survey(trial: Trial) -> bool:
    """Whether it may fail, or diverge, elsewhere than at its first points."""
    relation = trial.reading.statement
    if relation.head != "==" or any(sample.sign is None for sample in trial.first):
        return bool(trial.names)
    roots = (
        node.args[0]
        for node in walk(relation)
        if node.head == "sqrt" or (node.head == "pow" and (rational_value(node.args[1]) or 1) % 1)
    )
    return bool(trial.names) and (
        has_head(relation, _PIECEWISE) or any(not is_positive(base, trial.names) for base in roots)
    )


def separating_condition(trial: Trial) -> Expr | None:
    """A plain condition on guessed symbols that leaves out each point where it fails or has no value."""
    good = [sample for sample in trial.survey if trial.holds_at(sample)]
    bad = [sample for sample in trial.survey if not trial.holds_at(sample)]
    for condition in _plain_conditions(trial) if bad else ():
        if (
            not any(_meets(each, condition) for each in bad)
            and sum(_meets(each, condition) for each in good) > 2
        ):
            return condition
    return None


def _plain_conditions(trial: Trial) -> Iterator[Expr]:
    guessed = sorted(trial.reading.guessed)
    yield from (call(sign, sym(name), ONE) for sign in "<>" for name in guessed)
    pairs = permutations(sorted(trial.names)[:8], 2)
    yield from (call("<", sym(low), sym(high)) for low, high in pairs if {low, high} & {*guessed})


def _meets(sample: Sample, condition: Expr) -> bool:
    left, right = (sample.point[side.value] if side.free else side.value for side in condition.args)
    return (left > right) - (left < right) in ALLOWED_SIGNS[condition.head]


def unstated_kind(trial: Trial) -> Expr | None:
    """That a symbol is negative, or an integer, if the step then holds and the text has not ruled it out."""
    for name in sorted(trial.names)[:8]:
        positive, whole = call(">", sym(name), ZERO), call("integer", sym(name))
        others = tuple(each for each in trial.conditions if each != positive)
        tries = [(whole, (*trial.conditions, whole))] if whole not in trial.conditions else []
        if name in trial.reading.guessed and not trial.reading.statement.head.startswith(("<", ">")):
            tries.append((negative := call("<", sym(name), ZERO), (*others, negative)))
        for condition, conditions in tries:
            if _holds_throughout(trial, conditions, name):
                return condition
    return None


def unstated_indicator(trial: Trial) -> str:
    """A capital that may be 0 or 1 only, if the step holds at both and has it on either side."""
    for name in sorted(trial.reading.guessed & trial.relation.args[0].free & trial.relation.args[1].free)[:8]:
        if name[0].isupper() and not (name[1:2].isalpha() or is_trivial(trial.first[-1])):
            ends = [trial.moved(name, Fraction(end)) for end in (0, 1)]
            if all(sample and trial.holds_at(sample) and sample.left for sample in ends):
                return name
    return ""


def has_no_solution(trial: Trial) -> bool:
    """Whether its sides keep their order for positive symbols, and for negative ones that may be meant."""
    if len(trial.survey) < 6 or len({sample.sign for sample in trial.survey}) > 1:
        return False
    for name in sorted(trial.reading.guessed)[:4]:
        others = tuple(each for each in trial.conditions if each != call(">", sym(name), ZERO))
        negative = trial.samples(12, (*others, call("<", sym(name), ZERO)))
        if len({sample.sign for sample in negative} - {None}) > 1:
            return False
    return True


def unstated_name(trial: Trial) -> tuple[Expr, Expr] | None:
    """A symbol and a part of the step that it may be the name of, if the step holds once that is put in."""
    statement = trial.reading.statement
    if has_head(statement, ["Drawn"]):  # a mean that is only simulated agrees with too much
        return None
    parts = [
        part for part in dict.fromkeys(walk(statement)) if part.args and part.free and part.free < trial.names
    ]
    for part in sorted(parts, key=lambda part: len(str(part)))[:_MOST_PARTS]:
        for name in sorted(statement.free - part.free):
            if part.kind.gives == "value" and trial.admits(substitute(statement, {name: part})):
                return sym(name), part
    return None


def holds_elsewhere(trial: Trial) -> bool:
    """Whether it diverges only under a relation between its symbols, which may belong to another case."""
    own = tuple(each for each in trial.conditions if len(each.free) < 2)
    is_undefined = all(sample.sign is None for sample in trial.first)
    return is_undefined and own != trial.conditions and any(map(trial.holds_at, trial.samples(8, own)))


def _holds_throughout(trial: Trial, conditions: tuple[Expr, ...], name: str) -> bool:
    values: set[Fraction] = set()
    for sample in trial.samples(6, conditions):
        if sample.sign is not None and not trial.holds_at(sample):
            return False
        values |= {sample.point[name]} if sample.sign is not None and not is_trivial(sample) else set()
    return len(values) > 1


def is_trivial(sample: Sample) -> bool:
    """Two probabilities agree at 0 and at 1 whatever slip they hold."""
    return sample.left == sample.right and sample.left in (0, 1)
