"""What checking one claim gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, NoReturn

from symcovert.language.claims import Claim
from symcovert.language.expr import Expr
from symcovert.language.statements import Goal
from symcovert.prover.outcome import Step

UNNAMED = "claim"  # the id of a claim passed straight to `check`


class Verdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    TESTED = "tested"
    UNKNOWN = "unknown"


class Repair(NamedTuple):
    """A claim close to a refuted one, which has itself been proved or tested."""

    change: str  # in words, with formulas between backticks
    statement: str
    given: tuple[str, ...]
    verdict: Verdict


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The verdict on one claim, and its evidence. It has no truth value: compare `verdict`.

    Within the package, `_claim` and the other underscore fields hold the trees behind the text.
    """

    _claim: Claim
    verdict: Verdict
    reason: str = ""  # why it is refuted or unknown, or no more than tested; formulas are between backticks
    error: str | None = None  # the fault, if the claim is bad input; the verdict is then unknown
    seconds: float = 0.0
    assumed: tuple[str, ...] = ()  # what was taken on trust, here or in a claim that this one uses

    steps: tuple[Step, ...] = ()  # depth first; a claim of several parts has several steps at depth 0

    _point: Mapping[str, Expr] | None = None  # the counterexample
    _stops: tuple[Expr, ...] = ()  # for a shape, the values of its variable that are compared
    _why: str = ""  # what the claim does there: it "fails", or is "undefined" or "divergent"
    sides: tuple[str | None, str | None] | None = None  # the two values there, as decimals
    certified: bool = False
    repairs: tuple[Repair, ...] = ()

    points: int = 0  # at how many it held
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    margin: float | None = None  # the least relative gap of an inequality, or the precision of an equation
    _stuck: Expr | None = None

    _goal: Goal | None = None  # the part of the claim that is refuted, or is not proved

    @property
    def id(self) -> str:
        return self._claim.id

    @property
    def statement(self) -> str:
        return self._claim.statement

    @property
    def given(self) -> list[str]:
        return self._claim.given

    @property
    def note(self) -> str:
        return self._claim.note

    @property
    def file(self) -> str | None:
        return self._claim.file

    @property
    def line(self) -> int | None:
        return self._claim.line

    @property
    def expected(self) -> Verdict:
        return Verdict.REFUTED if self._claim.expect == "refuted" else Verdict.PROVED

    @property
    def _contrary(self) -> bool:
        """Whether it fails and should hold, or holds and should fail."""
        failed = self.verdict == Verdict.REFUTED
        return self.verdict != Verdict.UNKNOWN and failed != (self.expected == Verdict.REFUTED)

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """The point, as exact SymPy numbers by name."""
        if self._point is None:
            return None
        from symcovert.language.sympy.writing import to_sympy

        return {name: to_sympy(value).doit() for name, value in self._point.items()}

    @property
    def stuck(self) -> str | None:
        """The goal at which the search for a proof stopped."""
        return None if self._stuck is None else str(self._stuck)

    @property
    def facts(self) -> tuple[str, ...]:
        """The cited facts and the lemmas that the proof rests on."""
        return tuple(dict.fromkeys(step.source for step in self.steps if step.source))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the claim, or a lemma that it assumes, was probably not read as its author meant."""
        claims = (self._claim, *self._claim._assumed)
        return tuple(dict.fromkeys(warning for claim in claims for warning in claim._warnings))

    def explain(self) -> str:
        """The verdict with all its evidence, and the proof if there is one."""
        from symcovert.checking.wording import describe

        return describe(self, proof=True)

    def __repr__(self) -> str:
        from symcovert.checking.wording import describe

        return describe(self, proof=False)

    def _repr_latex_(self) -> str:
        from symcovert.language.latex import notebook_latex

        return notebook_latex(self._claim, verdict=str(self.verdict), at=self._point)

    def _repr_markdown_(self) -> str:
        from symcovert.checking.wording import body

        # Indented, the evidence is a code block, in which no text is taken for markup.
        return f"{self._repr_latex_()}\n\n{body(self, (), proof=False, indent='    ')}"

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"a Result has no truth value, for there are four verdicts (this one is {self.verdict}): "
            'write `result.verdict == "proved"`'
        )
