"""Checks claims on the spare cores while the caller is still reading the rest. No verdict depends on it."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

from symcovert.checking.pool import Job, Pool, cores_for
from symcovert.checking.schedule import first_job
from symcovert.language.claims import Claim


@contextmanager
def head_start(pool: Pool, timeout: float, jobs: int | None) -> Iterator[Callable[[Claim], None]]:
    """Gives a function to offer claims to. Those that were begun stay in the pool, for `check_in_order`."""
    spare = cores_for(jobs) - 1
    offered: deque[tuple[Claim, Job]] = deque()
    is_over = Event()

    def offer(claim: Claim) -> None:
        if spare and (job := first_job(claim, timeout)):
            offered.append((claim, job))
            pool.wake()

    def tend() -> None:
        while not is_over.is_set():
            if offered and len(pool) < spare:
                pool.start(*offered.popleft(), timeout)
            else:
                pool.tend()

    with ThreadPoolExecutor(1) as thread:  # so that each time limit holds, however busy the caller is
        tending = thread.submit(tend)
        try:
            yield offer
        finally:
            is_over.set()
            pool.wake()
        tending.result()
