"""Hands claims to the workers, each after the claims it uses."""

from collections import deque
from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from graphlib import TopologicalSorter

from symcovert.checking.pool import Pool, Run, core_count
from symcovert.checking.result import Result, Verdict
from symcovert.checking.task import Task
from symcovert.language.claims import Claim
from symcovert.prover.outcome import Lemma


def check_in_order(
    claims: Sequence[Claim], timeout: float, jobs: int | None
) -> Generator[Result, None, None]:
    """The results of the claims and of all they use, as they arrive."""
    order = TopologicalSorter(_uses_by_claim(claims))
    order.prepare()
    results: dict[Claim, Result] = {}
    ready: deque[Claim] = deque()
    with Pool() as pool:
        while order.is_active():
            ready.extend(order.get_ready())
            while ready and not ready[0]._fault and len(pool) < (jobs or core_count()):
                claim = ready.popleft()
                pool.start(claim, _task(claim, results, timeout), timeout)
            if ready and ready[0]._fault:
                claim = ready.popleft()
                result = Result(_claim=claim, verdict=Verdict.UNKNOWN, error=claim._fault)
            else:
                result = _conclude(pool.wait(), results)
            results[result._claim] = result
            order.done(result._claim)
            yield result


def _uses_by_claim(claims: Sequence[Claim]) -> dict[Claim, tuple[Claim, ...]]:
    graph, pending = {}, deque(claims)
    while pending:
        if (claim := pending.popleft()) not in graph:
            graph[claim] = claim._uses
            pending.extend(claim._uses)
    return graph


def _task(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Task:
    lemmas = [
        Lemma(used.id, goal, assumed=bool(results[used].assumed))
        for used in claim._uses
        for goal in used._goals
    ]
    lemmas += [Lemma(_label(lemma), goal, assumed=True) for lemma in claim._assumed for goal in lemma._goals]
    fallen = [
        f"{used.id}, which is {'bad input' if results[used].error else results[used].verdict}"
        for used in claim._uses
        if results[used].verdict != Verdict.PROVED
    ]
    return Task.of(claim, lemmas, timeout, f"It uses {', and '.join(fallen)}." if fallen else "")


def _label(assumption: Claim) -> str:
    return assumption.statement if assumption.id == "assumed" else assumption.id


def _conclude(run: Run, results: Mapping[Claim, Result]) -> Result:
    """What the worker had established when it ended."""
    claim = run.key
    result = run.value if run.value is not None else Result(_claim=claim, verdict=Verdict.UNKNOWN)
    reason = result.reason
    if run.fault and result.verdict in (Verdict.TESTED, Verdict.UNKNOWN):
        advice = " Try a longer timeout, or split the claim into steps." * ("time limit" in run.fault)
        reason = f"The check stopped because {run.fault}.{advice} {reason}".strip()
    if run.crash and result.verdict in (Verdict.TESTED, Verdict.UNKNOWN):
        reason = f"A part of the check was lost because {run.crash}. {reason}".strip()
    inherited = (text for used in claim._uses for text in results[used].assumed)
    own = (
        f"{lemma.statement} given {', '.join(lemma.given)}" if lemma.given else lemma.statement
        for lemma in claim._assumed
    )
    assumed = tuple(dict.fromkeys([*own, *inherited]))
    return replace(result, _claim=claim, reason=reason, seconds=run.seconds, assumed=assumed)
