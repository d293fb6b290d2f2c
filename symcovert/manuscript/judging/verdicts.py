"""Has the links of a manuscript checked, and keeps a refutation only where the evidence says it is a slip."""

from collections.abc import Callable
from dataclasses import replace

from symcovert.checking.api import results_of
from symcovert.checking.findings import Skipped
from symcovert.checking.pool import Pool
from symcovert.checking.result import Repair, Result, Verdict
from symcovert.language.claims import Claim
from symcovert.language.expr import has_head, walk
from symcovert.language.internals import internals
from symcovert.manuscript.judging.links import Link

_HOLDS = (Verdict.PROVED, Verdict.TESTED)


def settle(
    links: list[Link],
    timeout: float,
    jobs: int | None,
    on_result: Callable[[Result], object] | None,
    pool: Pool,
) -> dict[Link, Result | Skipped]:
    claims = {link.claim: link for link in links}

    def arrived(result: Result) -> None:
        if on_result and internals(result).claim in claims and result.verdict in _HOLDS:
            on_result(result)

    wanted = [*claims, *(link.mended for link in links if link.mended)]
    results: dict[Claim | None, Result] = dict(
        zip(wanted, results_of(wanted, timeout, jobs, arrived, pool), strict=True)
    )
    outcomes = {link: _outcome(link, results[link.claim], results.get(link.mended)) for link in links}
    for outcome in outcomes.values():
        if on_result and isinstance(outcome, Result) and outcome.verdict not in _HOLDS:
            on_result(outcome)
    return outcomes


def _outcome(link: Link, result: Result, mended: Result | None) -> Result | Skipped:
    if result.verdict in _HOLDS:
        return result
    if result.error:
        return replace(link.place, reason=f"as it is read, it cannot be checked: {result.error}")
    is_mended = mended is not None and mended.verdict in _HOLDS
    if result.verdict == Verdict.UNKNOWN:
        if not link.is_slip:
            return result
        mend = f", and to hold {link.change}" if is_mended else ""
        return replace(
            link.place, reason=f"it seems to fail{mend}, but that could not be certified", kind="doubt"
        )
    if link.excuse:
        return link.excuse
    if _fails_at_a_kink(result) and not link.is_slip:
        return replace(link.place, reason="the derivative does not exist where two cases meet", kind="doubt")
    if mended is not None and is_mended:
        return replace(
            result, repairs=(Repair(link.change, mended.statement, (*mended.given,), mended.verdict),)
        )
    if (
        link.rests_on_mend
        and mended is not None
        and mended.verdict == Verdict.REFUTED
        and not _fails_at_a_kink(mended)
    ):
        return replace(link.place, reason=f"it fails, and holds only in part {link.change}", kind="doubt")
    return result


def _fails_at_a_kink(result: Result) -> bool:
    """Authors give a density a value there, and mean nothing by it."""
    slopes = (node for node in walk(internals(result).claimed.tree) if node.head == "Derivative")
    return internals(result).why == "undefined" and any(has_head(slope, ["Piecewise"]) for slope in slopes)
