"""Hands claims to the workers, each after the claims it uses."""

from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from symcovert.checking import memory
from symcovert.checking.pool import Job, Pool, Run, core_count, cores_for, start_workers
from symcovert.checking.result import Evidence, Result, Verdict, credited_to
from symcovert.checking.task import Task
from symcovert.checking.turns import Turns
from symcovert.language.claims import Claim
from symcovert.language.internals import internals
from symcovert.prover.outcome import Lemma


def warm_up(jobs: int | None) -> None:
    """Let the workers load the prover while the caller reads its input."""
    start_workers(cores_for(jobs), "symcovert.checking.decide")


def check_in_order(claims: Sequence[Claim], timeout: float, jobs: int | None, pool: Pool) -> Iterator[Result]:
    """The results of the claims and of all they use, as they arrive. The pool may have begun some."""
    uses = _uses_by_claim(claims)
    turns, last = Turns(uses, taken=pool.keys()), None
    results: dict[Claim, Result] = {}
    while len(results) < len(uses):
        if pool.ended or len(pool) >= (jobs or core_count()) or not turns.has_ready():
            if (run := pool.wait()).key not in uses:
                continue
            last, result = run.key, _conclude(run, results)
            if not run.crash and (not run.fault or run.is_over_a_limit):
                memory.keep(partial(_question, run.key, results, timeout), result)
        elif (known := _known(claim := turns.take(after=last), results, timeout)) is not None:
            result = known
        else:
            pool.start(claim, _task(claim, results, timeout), timeout)
            last = None
            continue
        results[internals(result).claim] = result
        turns.done(internals(result).claim)
        yield result


def first_job(claim: Claim, timeout: float) -> Job | None:
    """What checks it, unless it must wait for other claims or needs no checking."""
    is_ready = not internals(claim).uses and _known(claim, {}, timeout) is None
    return _task(claim, {}, timeout) if is_ready else None


def _known(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Result | None:
    if fault := internals(claim).fault:
        return Result(_internals=Evidence(claim), verdict=Verdict.UNKNOWN, error=fault)
    known = memory.recall(partial(_question, claim, results, timeout))
    return None if known is None else credited_to(claim, known)


def _uses_by_claim(claims: Sequence[Claim]) -> dict[Claim, tuple[Claim, ...]]:
    graph, pending = {}, deque(claims)
    while pending:
        if (claim := pending.popleft()) not in graph:
            graph[claim] = internals(claim).uses
            pending.extend(internals(claim).uses)
    return graph


def _task(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Job:
    return partial(_inquire, _posed(claim, results, timeout))


def _question(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Hashable:
    """All on which its result depends. Its name and its place are not among that."""
    task, claimed = _posed(claim, results, timeout), internals(claim)
    # As text too, since equal trees may spell their decimals differently.
    written = (
        claimed.tree,
        claimed.conditions,
        claimed.laws,
        repr((claimed.shown, claimed.parts, claimed.given)),
    )
    manner = claim.expect, claimed.wants_repairs, claimed.origin is None, _assumed(claim, results)
    return written, tuple(claimed.goals), manner, task.lemmas, task.unprovable, timeout


def _posed(claim: Claim, results: Mapping[Claim, Result], timeout: float) -> Task:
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
    return Task.of(claim, lemmas, timeout, unprovable)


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
    assumed = _assumed(claim, results)
    return replace(credited_to(claim, result), reason=reason, seconds=run.seconds, assumed=assumed)


def _assumed(claim: Claim, results: Mapping[Claim, Result]) -> tuple[str, ...]:
    inherited = (text for used in internals(claim).uses for text in results[used].assumed)
    own = (
        f"{lemma.statement} given {', '.join(lemma.given)}" if lemma.given else lemma.statement
        for lemma in internals(claim).assumed
    )
    return tuple(dict.fromkeys([*own, *inherited]))
