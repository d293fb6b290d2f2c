"""What checking one claim gives."""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, NoReturn

from symcovert.checking.wording import body, describe
from symcovert.language.claims import Claim
from symcovert.language.expr import Expr
from symcovert.language.internals import Claimed, Facade, internals
from symcovert.language.statements import Goal
from symcovert.prover.outcome import Step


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


class Evidence(NamedTuple):
    """The trees behind a result's text."""

    claim: Claim
    goal: Goal | None = None  # the part of the claim that is refuted, or is not proved
    point: Mapping[str, Expr] | None = None  # the counterexample
    stops: tuple[Expr, ...] = ()  # for a shape, the values of its variable that are compared
    why: str = ""  # what the claim does there: it "fails", or is "undefined" or "divergent"
    stuck: Expr | None = None
    plain: Goal | None = None  # the refuted goal, with its probabilities, means and optima worked out

    @property
    def claimed(self) -> Claimed:
        return internals(self.claim)


class _Packed:
    """A tuple of steps, kept compressed. Proofs are most of what a long run holds, and few are ever read."""

    def __get__(self, result: Result | None, owner: type) -> tuple[Step, ...]:
        packed = vars(result)["_steps"] if result is not None else b""
        return pickle.loads(zlib.decompress(packed)) if packed else ()

    def __set__(self, result: Result, steps: tuple[Step, ...]) -> None:
        vars(result)["_steps"] = zlib.compress(pickle.dumps(steps), 1) if steps else b""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Facade[Evidence]):
    """The verdict on one claim, and its evidence. It has no truth value: compare `verdict`."""

    _internals: Evidence
    verdict: Verdict
    reason: str = ""  # why it is refuted or unknown, or no more than tested; formulas are between backticks
    error: str | None = None  # the fault, if the claim is bad input; the verdict is then unknown
    seconds: float = 0.0
    assumed: tuple[str, ...] = ()  # what was taken on trust, here or in a claim that this one uses

    steps: _Packed = _Packed()  # depth first; a claim of several parts has several steps at depth 0

    sides: tuple[str | None, str | None] | None = None  # the two values there, as decimals
    certified: bool = False
    repairs: tuple[Repair, ...] = ()

    points: int = 0  # at how many it held
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    margin: float | None = None  # the least relative gap of an inequality, or the precision of an equation

    @property
    def id(self) -> str:
        return self._internals.claim.id

    @property
    def statement(self) -> str:
        return self._internals.claim.statement

    @property
    def given(self) -> list[str]:
        return self._internals.claim.given

    @property
    def note(self) -> str:
        return self._internals.claim.note

    @property
    def file(self) -> str | None:
        return self._internals.claim.file

    @property
    def line(self) -> int | None:
        return self._internals.claim.line

    @property
    def expected(self) -> Verdict:
        return Verdict.REFUTED if self._internals.claim.expect == "refuted" else Verdict.PROVED

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """The point, as exact SymPy numbers by name."""
        if self._internals.point is None:
            return None
        from symcovert.language.sympy.writing import to_sympy

        return {name: to_sympy(value).doit() for name, value in self._internals.point.items()}

    @property
    def stuck(self) -> str | None:
        """The goal at which the search for a proof stopped."""
        return None if self._internals.stuck is None else str(self._internals.stuck)

    @property
    def facts(self) -> tuple[str, ...]:
        """The cited facts and the lemmas that the proof rests on."""
        sources = (source for step in self.steps for source in (step.source, *step.rests_on))
        return tuple(filter(None, dict.fromkeys(sources)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the claim, or a lemma that it assumes, was probably not read as its author meant."""
        claims = (self._internals.claim, *self._internals.claimed.assumed)
        return tuple(dict.fromkeys(warning for claim in claims for warning in internals(claim).warnings))

    def explain(self) -> str:
        """The verdict with all its evidence, and the proof if there is one."""
        return describe(self, proof=True)

    def __repr__(self) -> str:
        return describe(self, proof=False)

    def _repr_latex_(self) -> str:
        from symcovert.language.latex import notebook_latex

        return notebook_latex(self._internals.claim, verdict=str(self.verdict), at=self._internals.point)

    def _repr_markdown_(self) -> str:
        # Indented, the evidence is a code block, in which no text is taken for markup.
        return f"{self._repr_latex_()}\n\n{body(self, (), proof=False, indent='    ')}"

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"a Result has no truth value, for there are four verdicts (this one is {self.verdict}): "
            'write `result.verdict == "proved"`'
        )


def is_contrary(result: Result) -> bool:
    """Whether it fails and should hold, or holds and should fail."""
    failed = result.verdict == Verdict.REFUTED
    return result.verdict != Verdict.UNKNOWN and failed != (result.expected == Verdict.REFUTED)


def credited_to(claim: Claim, result: Result) -> Result:
    credited = copy(result)  # `replace` would unpack its proof, and pack it again
    vars(credited)["_internals"] = internals(result)._replace(claim=claim)
    return credited
