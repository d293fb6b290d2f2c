"""Hands claims to the workers, each after the claims it uses."""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from graphlib import TopologicalSorter

from symcovert.checking.pool import Pool, Run, core_count
from symcovert.checking.result import Evidence, Result, Verdict, credited_to
from symcovert.checking.task import Task
from symcovert.language.claims import Claim
from symcovert.language.internals import internals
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
            while ready and not internals(ready[0]).fault and len(pool) < (jobs or core_count()):
                claim = ready.popleft()
                pool.start(claim, _task(claim, results, timeout), timeout)
            if ready and internals(ready[0]).fault:
                claim = ready.popleft()
                result = Result(
                    _internals=Evidence(claim), verdict=Verdict.UNKNOWN, error=internals(claim).fault
                )
            else:
                result = _conclude(pool.wait(), results)
            results[internals(result).claim] = result
            order.done(internals(result).claim)
            yield result


def _uses_by_claim(claims: Sequence[Claim]) -> dict[Claim, tuple[Claim, ...]]:
    graph, pending = {}, deque(claims)
    while pending:
        if (claim := pending.popleft()) not in graph:
            graph[claim] = internals(claim).uses
            pending.extend(internals(claim).uses)
    return graph


def _task(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Callable[[], Iterator[object]]:
    claimed = internals(claim)
    lemmas = [
        Lemma(used.id, goal, assumed=bool(results[used].assumed))
        for used in claimed.uses
        for goal in internals(used).goals
    ]
    lemmas += [
        Lemma(_label(lemma), goal, assumed=True)
        for lemma in claimed.assumed
        for goal in internals(lemma).goals
    ]
    fallen = [
        f"{used.id}, which is {'bad input' if results[used].error else results[used].verdict}"
        for used in claimed.uses
        if results[used].verdict != Verdict.PROVED
    ]
    unprovable = f"It uses {', and '.join(fallen)}." if fallen else claimed.unprovable
    return partial(_inquire, Task.of(claim, lemmas, timeout, unprovable))


def _inquire(task: Task) -> Iterator[object]:
    # Only the worker pays for importing the prover and the numerics.
    from symcovert.checking.decide import Inquiry

    return Inquiry(task).run()


def _label(assumption: Claim) -> str:
    return assumption.statement if assumption.id == "assumed" else assumption.id


def _conclude(run: Run, results: Mapping[Claim, Result]) -> Result:
    """What the worker had established when it ended."""
    claim = run.key
    result = (
        run.value if run.value is not None else Result(_internals=Evidence(claim), verdict=Verdict.UNKNOWN)
    )
    reason = result.reason
    if run.fault and result.verdict in (Verdict.TESTED, Verdict.UNKNOWN):
        advice = " Try a longer timeout, or split the claim into steps." if "time limit" in run.fault else ""
        reason = f"The check stopped because {run.fault}.{advice} {reason}".strip()
    if run.crash and result.verdict in (Verdict.TESTED, Verdict.UNKNOWN):
        reason = f"A part of the check was lost because {run.crash}. {reason}".strip()
    inherited = (text for used in internals(claim).uses for text in results[used].assumed)
    own = (
        f"{lemma.statement} given {', '.join(lemma.given)}" if lemma.given else lemma.statement
        for lemma in internals(claim).assumed
    )
    assumed = tuple(dict.fromkeys([*own, *inherited]))
    return replace(credited_to(claim, result), reason=reason, seconds=run.seconds, assumed=assumed)
