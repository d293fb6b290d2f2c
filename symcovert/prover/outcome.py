"""What goes into the prover, and what comes out."""

from dataclasses import dataclass

from symcovert.language.expr import Expr
from symcovert.language.statements import Goal


@dataclass(frozen=True)
class Lemma:
    """A goal that the proof may use: proved earlier, or assumed by the user."""

    label: str
    goal: Goal
    assumed: bool = False


@dataclass(frozen=True)
class Step:
    """One line of a proof. The deeper steps that follow it are its premises."""

    rule: str  # a short name, such as "antiderivative"
    statement: Expr  # what this step establishes
    reason: str  # a phrase in plain words; formulas in it are in the text syntax, between backticks
    depth: int = 0
    source: str = ""  # the citation of a fact, or the label of a lemma
    rests_on: tuple[str, ...] = ()  # the sources of its side conditions, which have no step of their own


@dataclass(frozen=True)
class Attempt:
    """The steps of a proof that the kernel accepted, or else the goal on which the search got stuck."""

    proved: bool
    steps: tuple[Step, ...] = ()
    stuck: Expr | None = None
    wants_advice: bool = False  # whether a guess of SymPy's might have helped
