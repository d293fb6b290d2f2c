"""The order in which claims are checked. It bears on the time that a run takes, and on no verdict."""

import heapq
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping
from graphlib import TopologicalSorter
from itertools import count

from symcovert.language.claims import Claim
from symcovert.language.expr import BINDERS, walk
from symcovert.language.internals import internals

_BINDER_WEIGHT = 40  # an integral or a mean takes about as long as so many plain nodes


class Turns:
    """The longest go first, so that no core works alone at the end.

    A worker then keeps to claims under the same conditions, such as the links of a chain, since it has their
    points and their shared sides at hand.
    """

    def __init__(self, uses: Mapping[Claim, tuple[Claim, ...]], taken: Iterable[Claim] = ()):
        self._order = TopologicalSorter(uses)
        self._order.prepare()
        self._lengths = _lengths(uses)
        self._arrivals = count()
        self._ready: set[Claim] = set()
        # Each of these holds every ready claim, and some that have been taken by way of the other.
        self._longest: list[tuple[int, int, Claim]] = []
        self._kin: dict[Hashable, deque[Claim]] = defaultdict(deque)
        self._admit()
        self._ready -= {*taken}

    def _admit(self) -> None:
        for claim in self._order.get_ready():
            self._ready.add(claim)
            heapq.heappush(self._longest, (-self._lengths[claim], next(self._arrivals), claim))
            self._kin[internals(claim).conditions].append(claim)

    def has_ready(self) -> bool:
        return bool(self._ready)

    def take(self, after: Claim | None) -> Claim:
        """`after` is what the free worker has just checked."""
        kin = self._kin[internals(after).conditions] if after else deque()
        while (claim := kin.popleft() if kin else heapq.heappop(self._longest)[2]) not in self._ready:
            pass
        self._ready.remove(claim)
        return claim

    def done(self, claim: Claim) -> None:
        self._order.done(claim)
        self._admit()


def _lengths(uses: Mapping[Claim, tuple[Claim, ...]]) -> dict[Claim, int]:
    """A guess at the time of each claim and of the longest line of claims that must wait for it."""
    lengths = dict.fromkeys(uses, 0)
    for claim in reversed([*TopologicalSorter(uses).static_order()]):
        nodes = (node for goal in internals(claim).goals for node in walk(goal.statement))
        lengths[claim] += sum(_BINDER_WEIGHT if node.head in BINDERS else 1 for node in nodes)
        for used in uses[claim]:
            lengths[used] = max(lengths[used], lengths[claim])
    return lengths
