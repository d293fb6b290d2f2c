"""Checking one claim, or many over all cores, each under a hard time limit."""

from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any

from symcovert.checking.notebook import Results
from symcovert.checking.pool import Pool
from symcovert.checking.result import Result
from symcovert.checking.schedule import check_in_order
from symcovert.checking.wording import UNNAMED
from symcovert.language.claims import Claim, Derivation
from symcovert.language.errors import InputError
from symcovert.language.internals import internals

_LONGEST_TIMEOUT = 1_000_000


def check(
    statement: Any,
    given: Any = (),
    *,
    timeout: float = 10,
    where: Mapping[str, Any] | None = None,
    uses: Iterable[Any] = (),
    assume: Iterable[Any] = (),
) -> Result:
    """Prove or refute a statement under conditions, both in text or SymPy; or check a Claim.

    `timeout` is in seconds. The other options are those of Claim. Bad input raises InputError.
    """
    if isinstance(statement, Derivation):
        raise InputError("a Derivation has one result for each link: use check_claims([derivation])")
    claim = statement
    if not isinstance(statement, Claim):
        claim = Claim(UNNAMED, statement, given, where=where, uses=uses, assume=assume)
    elif any(option not in ((), [], None) for option in (given, where, uses, assume)):
        raise InputError("a Claim carries its own conditions and lemmas: pass them to Claim(...)")
    [result] = check_claims([claim], timeout=timeout)
    if result.error:
        raise InputError(result.error)
    return result


def check_claims(
    claims: Iterable[Claim | Derivation],
    *,
    timeout: float = 10,
    jobs: int | None = None,
    on_result: Callable[[Result], object] | None = None,
) -> list[Result]:
    """One result for each claim and each link of a derivation, in their order.

    The claims they use are checked too, but are listed only if they were passed. A bad claim does not stop
    the others: its result has `error` set. `jobs` is how many run at once, by default one for each core.
    `on_result` is called with each result as it arrives.
    """
    seconds, jobs = time_limit(timeout), job_count(jobs)
    with Pool() as pool:
        return results_of(_links(claims), seconds, jobs, on_result, pool)


def results_of(
    wanted: list[Claim],
    seconds: float,
    jobs: int | None,
    on_result: Callable[[Result], object] | None,
    pool: Pool,
) -> list[Result]:
    listed, results = set(wanted), {}
    for result in check_in_order(wanted, seconds, jobs, pool):
        results[internals(result).claim] = result
        if on_result and internals(result).claim in listed:
            on_result(result)
    return Results(results[claim] for claim in wanted)


def job_count(jobs: Any) -> int | None:
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"jobs must be a positive whole number, not {jobs!r}")
    return jobs


def time_limit(timeout: Any) -> float:
    if not isinstance(timeout, Real) or not float(timeout) > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
    return min(float(timeout), _LONGEST_TIMEOUT)


def _links(claims: Any) -> list[Claim]:
    found: list[Claim] = []
    for item in claims if isinstance(claims, Iterable) and not isinstance(claims, str) else [claims]:
        if not isinstance(item, Claim | Derivation):
            raise InputError(f"expected Claim and Derivation objects, but got {item!r}")
        found += item.links if isinstance(item, Derivation) else [item]
    return found
