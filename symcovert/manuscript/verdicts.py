"""Checks a manuscript's links, and keeps a refutation only if nothing innocent explains it."""

from collections.abc import Callable
from dataclasses import replace

from symcovert.checking.api import check_claims
from symcovert.checking.result import Result, Verdict
from symcovert.language.claims import Claim, keep_faults
from symcovert.language.expr import walk
from symcovert.language.functions import FUNCTIONS
from symcovert.language.internals import internals
from symcovert.manuscript.findings import Skipped
from symcovert.manuscript.meaning.links import Link, Reading
from symcovert.manuscript.survey import doubt_from_survey, plainly_fails

_GUESSED = {name for name, record in FUNCTIONS.items() if record.letter and not record.letter.sure}
_HOLDS = (Verdict.PROVED, Verdict.TESTED)


class Judge:
    def __init__(self, timeout: float, jobs: int | None, on_result: Callable[[Result], object] | None):
        self.timeout, self.jobs, self.on_result = timeout, jobs, on_result
        self.borne_out: set[str] = set()  # readings of a letter as a function, under which a link was proved
        self.reported: set[Link] = set()
        self.outcomes: dict[Link, Result | Skipped] = {}

    def settle(self, links: list[Link]) -> dict[Link, Result | Skipped]:
        self.reported = set(links)
        # Whether an earlier equation ties symbols together depends on its own verdict.
        ties = [tie.link for link in links for tie in link.ties if tie.link and tie.link not in self.reported]
        links = list(dict.fromkeys([*ties, *links]))
        for link in links:
            readings = filter(None, (*link.readings, link.from_previous))
            if link.doubt and not link.is_ordered and all(map(plainly_fails, readings)):
                self.outcomes[link] = _excused(link, link.doubt)
        links = [link for link in links if link not in self.outcomes]
        with keep_faults():
            first = {link.claim(link.readings[0]): link for link in links}
        results: dict[Link, Result] = {}

        def arrived(result: Result) -> None:
            link = first[internals(result).claim]
            results[link] = result
            if result.verdict in _HOLDS and not _other_readings(link, result):
                self._keep(link, result)

        check_claims(first, timeout=self.timeout, jobs=self.jobs, on_result=arrived)
        pending = [link for link in links if link not in self.outcomes]
        with keep_faults():
            others = {
                link: [link.claim(reading) for reading in _other_readings(link, results[link])]
                for link in pending
            }
        again: dict[Claim, Result] = {
            internals(result).claim: result
            for result in check_claims(
                [c for claims in others.values() for c in claims], timeout=self.timeout, jobs=self.jobs
            )
        }
        for link in pending:
            self._keep(link, self._decide(link, results[link], [again[claim] for claim in others[link]]))
        return self.outcomes

    def _keep(self, link: Link, outcome: Result | Skipped) -> None:
        self.outcomes[link] = outcome
        if isinstance(outcome, Result) and outcome.verdict == Verdict.PROVED and _evaluates(link):
            self.borne_out.update(link.guesses)
        if self.on_result and link in self.reported and isinstance(outcome, Result):
            self.on_result(outcome)

    def _decide(self, link: Link, result: Result, others: list[Result]) -> Result | Skipped:
        for verdict in _HOLDS:
            for candidate in (result, *others):
                if candidate.verdict == verdict:
                    return candidate
        if result.error:
            return replace(link.place, reason=f"as it is read, it cannot be checked: {result.error}")
        if result.verdict == Verdict.UNKNOWN:
            doubt = link.doubt or next(iter(link.guesses), "")
            return replace(link.place, reason=doubt) if doubt and not link.is_ordered else result
        doubt = "" if link.is_ordered else self._doubt(link, result, others)
        return _excused(link, doubt) if doubt else result

    def _doubt(self, link: Link, result: Result, others: list[Result]) -> str:
        if link.doubt:
            return link.doubt
        if guess := next((guess for guess in link.guesses if guess not in self.borne_out), ""):
            return guess
        for tie in link.ties:
            if tie.link is not link and not isinstance(tie.link and self.outcomes.get(tie.link), Result):
                return f"the equation on line {tie.line} may relate its symbols"
        if any(
            other.verdict == Verdict.UNKNOWN and not other.error for other in others[: len(link.readings) - 1]
        ):
            return "another reading of it could not be decided"
        has_values = all(side and side.lstrip("-")[:1].isdigit() for side in result.sides or [None])
        doubts = (doubt_from_survey(reading, has_values, link.may_be_solved) for reading in link.readings)
        return next(filter(None, doubts), "")


def _evaluates(link: Link) -> bool:
    """Whether the function stands on one side of an equation only, so that no other would do."""
    statement = link.readings[0].statement
    left, right = ({part.head for part in walk(side)} for side in (statement.args[0], statement.args[-1]))
    return statement.head == "==" and bool((left ^ right) & _GUESSED) and len(link.guesses) == 1


def _excused(link: Link, doubt: str) -> Skipped:
    return replace(link.place, reason=f"it does not hold throughout, but {doubt}")


def _other_readings(link: Link, result: Result) -> list[Reading]:
    """What is left to try. A step from the line before is often easier to prove than the whole way."""
    if result.verdict == Verdict.PROVED:
        return []
    previous = [link.from_previous] if link.from_previous else []
    return previous if result.verdict == Verdict.TESTED else link.readings[1:] + previous
