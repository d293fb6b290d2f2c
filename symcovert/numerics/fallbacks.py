"""Records the last resorts that a value rested on. Two values from the same one do not test each other."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_WATCHED: ContextVar[set[object] | None] = ContextVar("fallbacks", default=None)


@contextmanager
def watch_fallbacks() -> Iterator[set[object]]:
    """Yields a set, which fills with the methods that are noted within the block."""
    used: set[object] = set()
    token = _WATCHED.set(used)
    try:
        yield used
    finally:
        _WATCHED.reset(token)


def note_fallback(method: object) -> None:
    if (used := _WATCHED.get()) is not None:
        used.add(method)
