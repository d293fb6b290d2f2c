"""One claim, as it is sent to a worker."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symcovert.checking.pool import Handover
from symcovert.checking.result import Result
from symcovert.language.claims import Claim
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
        vars(plain).update(vars(claim), _uses=(), _assumed=())
        return cls(plain, tuple(lemmas), seconds, unprovable)

    def __call__(self) -> Iterator[Result | Handover]:
        # Only the worker pays for importing the prover and the numerics.
        from symcovert.checking.decide import Inquiry

        return Inquiry(self).run()
