"""One claim to one result, in this process and with no time limit."""

from collections.abc import Iterator

from symcovert.checking.pool import Handover
from symcovert.checking.result import Result, Verdict
from symcovert.checking.task import Task


def findings(task: Task) -> Iterator[Result | Handover]:
    yield Result(_claim=task.claim, verdict=Verdict.UNKNOWN, reason="No point could be evaluated.")
