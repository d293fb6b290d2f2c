"""The prover's entry points."""

from collections.abc import Sequence

from symcovert.language.expr import Expr
from symcovert.language.statements import Goal
from symcovert.prover.outcome import Attempt, Lemma


def prove(goal: Goal, lemmas: Sequence[Lemma] = (), effort: float = 1.0) -> Attempt:
    """Search for a proof. The search is bounded by work, which `effort` scales, and not by the clock."""
    return Attempt(proved=False, stuck=goal.statement)


def contradictory(conditions: Sequence[Expr]) -> bool:
    """Whether the conditions are proved to exclude each other."""
    return False
