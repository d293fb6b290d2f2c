"""One claim, as it is sent to a worker."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from symcovert.language.claims import Claim
from symcovert.language.internals import internals
from symcovert.prover.outcome import Lemma


@dataclass(frozen=True)
class Task:
    claim: Claim
    lemmas: tuple[Lemma, ...] = ()
    seconds: float = float("inf")
    unprovable: str = ""  # why no proof may be tried, if none may
    effort: float = 1.0  # of the prover

    @classmethod
    def of(cls, claim: Claim, lemmas: Sequence[Lemma], seconds: float, unprovable: str) -> Task:
        # The worker gets a plain Claim, without the chain of all that it uses.
        plain = Claim.__new__(Claim)
        vars(plain).update(vars(claim), _internals=replace(internals(claim), uses=(), assumed=()))
        return cls(plain, tuple(lemmas), seconds, unprovable)
