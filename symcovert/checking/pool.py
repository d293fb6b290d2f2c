"""Runs jobs in worker processes, which are killed at a limit of time or memory and otherwise kept.

The workers are fresh interpreters, not `multiprocessing` children: those either fork or import the
caller's main script again.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

from symcovert.checking.worker import GREETING

MEMORY_LIMIT = 2 * 2**30
# A worker is replaced between jobs once it is this large or has done so many, since its caches only fill.
_RETIRING_MEMORY, _RETIRING_JOBS = 300 * 2**20, 500
_START_SECONDS = 120.0
_POLL_SECONDS = 0.05
_DYING_SECONDS = 2.0  # between the end of a worker's messages and its exit
_LAST_BYTES, _LAST_LINES = 600, 3  # how much is shown of what a dead worker wrote to standard error
# A worker imports the very copy of symcovert that the caller has, and all else along the caller's path.
_BOOT = """
import sys
sys.path.insert(0, sys.argv[1]); import symcovert
sys.path[:] = sys.argv[3:]
from symcovert.checking.worker import serve
serve(sys.argv[2])
"""

Job = Callable[[], Iterable[Any]]
_Inbox = SimpleQueue["tuple[_Worker, str, Any] | None"]


class Handover:
    """A job yields this before a stage that may hang.

    If the run is `seconds` old before the job yields again, the worker is killed, and `job`, if there is
    one, gets the time that is left.
    """

    def __init__(self, seconds: float, job: Job | None = None):
        self.seconds = seconds
        self.payload = job and pickle.dumps(job)  # so that the parent need not import what the job does


@dataclass
class Run:
    """One job, from its start to its end."""

    key: Any
    limit: float
    value: Any = None  # the last thing it yielded
    fault: str | None = None  # why it did not finish
    is_over_a_limit: bool = False  # of time or memory. Any other fault may not recur
    crash: str | None = None  # how an earlier worker died, if another took the job over
    started: float | None = None
    ended: float | None = None
    handover: Handover | None = None

    @property
    def seconds(self) -> float:
        return 0.0 if self.started is None else (self.ended or time.monotonic()) - self.started


class _Worker:
    def __init__(self, module: str = "symcovert") -> None:
        home = str(Path(__file__).absolute().parents[2])
        # The script's own folder goes last, or a user's signal.py there would hide the standard one.
        path = [str(entry) for entry in [*sys.path[1:], *sys.path[:1]] if entry]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT, home, module, *path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONHASHSEED": "0"},  # the same input must give the same verdict
        )
        self.pid = self.process.pid
        self.called = time.monotonic()
        self.running, self.jobs = False, 0
        self.inbox: _Inbox = SimpleQueue()
        self.listener = threading.Thread(target=self._listen, daemon=True)
        self._stderr_reader = threading.Thread(target=self._read_stderr, daemon=True)
        self._stderr_tail = b""
        self._garbled = ""  # why a message could not be read, if one could not

    def give(self, payload: bytes, seconds: float, inbox: _Inbox) -> None:
        self.inbox, self.called, self.running = inbox, time.monotonic(), False
        self._stderr_tail = b""
        self.jobs += 1
        if self.listener.ident is None:
            self._stderr_reader.start()
            self.listener.start()
        pipe = cast(IO[bytes], self.process.stdin)
        with suppress(OSError):  # a dead worker shows by the end of its listener
            pipe.write(pickle.dumps((payload, seconds)))
            pipe.flush()

    def _listen(self) -> None:
        with cast(IO[bytes], self.process.stdout) as pipe:
            try:
                while (line := pipe.readline()) and not line.endswith(GREETING):
                    pass
                while True:
                    kind, value = pickle.load(pipe)
                    self.inbox.put((self, kind, value))
            except Exception as error:
                self._garbled = f"{type(error).__name__}: {error}"

    def _read_stderr(self) -> None:
        with suppress(OSError), cast(IO[bytes], self.process.stderr) as pipe:
            while chunk := os.read(pipe.fileno(), 2**16):
                self._stderr_tail = (self._stderr_tail + chunk)[-_LAST_BYTES:]

    def last_words(self) -> str:
        lines = filter(None, map(str.strip, self._stderr_tail.decode(errors="replace").splitlines()))
        shown = " | ".join(list(lines)[-_LAST_LINES:])
        return f' after it wrote "{shown}"' if shown else ""

    def cause_of_death(self) -> str:
        """Why its messages have ended."""
        try:
            status = self.process.wait(_DYING_SECONDS)
        except subprocess.TimeoutExpired:
            return f"a message from its worker process could not be read ({self._garbled})"
        self._stderr_reader.join(_DYING_SECONDS)
        return f"its worker process died {_ending(status)}{self.last_words()}"

    def memory(self) -> int:
        import psutil

        try:
            return psutil.Process(self.pid).memory_info().rss
        except psutil.Error:
            return 0

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            cast(IO[bytes], self.process.stdin).close()


def _ending(status: int) -> str:
    if status >= 0:
        return f"with exit status {status}"
    names = {known.value: known.name for known in signal.Signals}
    return f"of signal {names.get(-status, -status)}"


_idle: deque[_Worker] = deque()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _take_worker() -> _Worker:
    with suppress(IndexError):
        while (worker := _idle.pop()).process.poll() is not None:
            worker.kill()
        return worker
    return _Worker()


def start_workers(count: int, module: str) -> None:
    """Have so many wait for a job. The new ones import the module meanwhile."""
    _idle.extend(_Worker(module) for _ in range(count - len(_idle)))


@atexit.register
def stop_idle_workers() -> None:
    with suppress(IndexError):
        while True:
            _idle.pop().kill()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cores_for(jobs: int | None) -> int:
    return min(jobs or core_count(), core_count())


class Pool:
    """The jobs of one caller. Leaving the `with` block kills whatever still runs."""

    def __init__(self) -> None:
        self._runs: dict[_Worker, Run] = {}
        self._inbox: _Inbox = SimpleQueue()
        self.ended: deque[Run] = deque()  # and not yet waited for

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *exception: object) -> None:
        for worker in self._runs:
            worker.kill()

    def __len__(self) -> int:
        return len(self._runs)

    def keys(self) -> list[Any]:
        """Of the runs that `wait` has yet to give."""
        return [run.key for run in (*self.ended, *self._runs.values())]

    def start(self, key: Any, job: Job, seconds: float) -> None:
        """`job` is a picklable generator function. Its clock starts once its modules are imported."""
        self._assign(Run(key, seconds), pickle.dumps(job))

    def _assign(self, run: Run, payload: bytes) -> None:
        worker = _take_worker()
        self._runs[worker] = run
        worker.give(payload, max(run.limit - run.seconds, 0), self._inbox)

    def wait(self) -> Run:
        """The next run to end."""
        while not self.ended:
            self.tend()
        return self.ended.popleft()

    def tend(self) -> None:
        """Wait a moment for a message, and enforce the limits."""
        ended = None
        with suppress(Empty):
            if message := self._inbox.get(timeout=_POLL_SECONDS):
                ended = self._receive(*message)
        if ended := ended or self._enforce_limits():
            ended.ended = time.monotonic()
            self.ended.append(ended)

    def wake(self) -> None:
        """Cut `tend` short. Another thread may call this."""
        self._inbox.put(None)

    def _receive(self, worker: _Worker, kind: str, value: Any) -> Run | None:
        if (run := self._runs.get(worker)) is None:
            return None
        if kind == "started":
            worker.pid, worker.running = value, True  # on Windows, the process we started is a launcher
            run.started = run.started or time.monotonic()
        elif kind == "yielded" and isinstance(value, Handover):
            run.handover = value
        elif kind == "yielded":
            run.value, run.handover = value, None
        else:
            run.fault = value and f"it hit a bug in symcovert ({value})"
            is_old = worker.jobs >= _RETIRING_JOBS or worker.memory() > _RETIRING_MEMORY
            if value or is_old or len(_idle) >= core_count():
                worker.kill()
            else:
                _idle.append(worker)
            return self._runs.pop(worker)
        return None

    def _enforce_limits(self) -> Run | None:
        for worker, run in list(self._runs.items()):
            if run.seconds > min(run.limit, run.handover.seconds if run.handover else run.limit):
                fault = f"the time limit of {run.limit:g} s ran out"
            elif not worker.listener.is_alive():
                fault = worker.cause_of_death()
            elif not worker.running and time.monotonic() > worker.called + _START_SECONDS:
                fault = f"its worker process did not start{worker.last_words()}"
            elif worker.running and worker.memory() > MEMORY_LIMIT:
                fault = f"the memory limit of {MEMORY_LIMIT // 2**20} MB ran out"
            else:
                continue
            # Messages that are waiting may say that it finished while the caller was busy.
            if self._inbox.empty() and (ended := self._stop(worker, fault)):
                return ended
        return None

    def _stop(self, worker: _Worker, fault: str) -> Run | None:
        died = not worker.listener.is_alive()
        worker.kill()
        run = self._runs.pop(worker)
        handover, run.handover = run.handover, None
        if handover and handover.payload and run.seconds < run.limit:
            run.crash = fault if died else run.crash
            self._assign(run, handover.payload)
            return None
        run.fault, run.is_over_a_limit = fault, worker.running and not died
        return run
