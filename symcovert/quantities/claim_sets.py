"""Claims that belong together, such as those of a model or of a fading law."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import copy

from symcovert.checking.notebook import Results
from symcovert.checking.result import Result, credited_to
from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.language.internals import internals


class ClaimSet:
    """Its own claims, and those of the sets it rests on under their prefixes."""

    def __init__(self, own: Iterable[Claim], sources: Mapping[str, ClaimSet] | None = None):
        self._own = {claim.id: claim for claim in own}
        self._sources = dict(sources or {})
        self._named = False

    @property
    def claims(self) -> dict[str, Claim]:
        """Each claim by its id, for `uses=` and for LaTeX."""
        inherited = {
            f"{prefix}/{id}".lstrip("/"): claim
            for prefix, source in self._sources.items()
            for id, claim in source.claims.items()
        }
        return inherited | self._own

    def verify(self, *, timeout: float = 10) -> list[Result]:
        """One result for each claim. `timeout` is in seconds, for each."""
        from symcovert.checking.api import check_claims

        claims = self.claims
        results = check_claims(claims.values(), timeout=timeout)
        for id, result in zip(claims, results, strict=True):
            if result.error:
                raise InputError(f"{id}: {result.error}")
        return Results(_under_id(result, id) for id, result in zip(claims, results, strict=True))

    def _claims_(self, name: str) -> list[Claim]:
        # The claims are renamed, not copied, because other claims may hold them in `uses`.
        # The first name stays: a law that two models share is checked once.
        if not self._named:
            self._named = True
            for prefix, source in self._sources.items():
                source._claims_(f"{name}/{prefix}".rstrip("/"))
            for id, claim in self._own.items():
                claim.id = f"{name}/{id}"
        return list(self.claims.values())


def _under_id(result: Result, id: str) -> Result:
    claim = copy(internals(result).claim)
    claim.id = id
    return credited_to(claim, result)
