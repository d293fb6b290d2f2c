"""The state of one search: what is proved, what has failed, and how much work is left.

Tactics raise Refused to give up. `depth` counts how many costly tactics may still be stacked; at depth 0
only quick algebra runs.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

from symcovert.language.expr import Expr
from symcovert.prover.algebra.forms import Form, Refused
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel.core import Context, Inference, Theorem, compared, normalise
from symcovert.prover.tactics.search.advice import Advisor

_QUICK_WORK = 250
_MAX_NESTING = 70

_Found = TypeVar("_Found")


class OutOfWork(Exception):
    """The whole search has spent its allowance."""


class Search:
    def __init__(self, work: int, lemmas: Iterable[Fact] = ()):
        self.lemmas = tuple(lemmas)
        self.root = Context(self, lemmas=self.lemmas)
        self.spent, self.limit, self.local_limit = 0, work, work
        self.ceiling = math.inf  # an end that the shares know nothing of. Seeking samples lowers it.
        self.was_starved = False  # whether a line of costly tactics has run out of its share
        self.depth, self.splitting_depth = 0, 0
        self.may_induct = False  # whether work is to be kept back for induction
        self.doubts: list[tuple[Context, Expr]] = []  # side conditions that failed, where cases might help
        self.stuck: list[tuple[Context, Expr]] = []
        self.mentioned: set[str] = set()  # the functions in the goal, and their families
        self.is_wide = self.wants_width = False  # see `closed_forms.reach`
        self.advisor: Advisor | None = None  # the last source of guesses, if there is time for it
        self.wants_advice = False  # whether it would have been asked
        self.hopeless: set[Hashable] = set()  # until a case split brings new hypotheses
        self.notes: dict[Hashable, Any] = {}
        self._proved: dict[tuple[Context, Expr], Theorem] = {}
        self._failed: dict[Context, dict[Expr, int]] = {}
        self._open: dict[tuple[Context, Expr, bool], int] = {}
        self._oldest_cycle = _MAX_NESTING

    def attack(self, context: Context, statement: Expr) -> Theorem:
        raise NotImplementedError

    def evaluate(self, context: Context, binder: Expr) -> Theorem:
        raise NotImplementedError

    @classmethod
    def new_root(cls) -> Context:
        """The context with no hypotheses, in a search of its own."""
        return cls(20_000).root

    def recall(self, context: Context, statement: Expr) -> Theorem | None:
        for ancestor in context.lineage:
            if theorem := self._proved.get((ancestor, statement)):
                return theorem
        return None

    def prove(self, context: Context, statement: Expr, *, quickly: bool = False) -> Theorem:
        if theorem := self.recall(context, statement):
            return theorem
        if not quickly:
            return self._search(context, statement)
        with self.allowing(_QUICK_WORK, depth=0, apart=True):
            try:
                return self._search(context, statement)
            except Refused:
                self.doubts.append((context, statement))
                if self.spent > self.local_limit:
                    self._failed.setdefault(context, {}).setdefault(statement, 0)
                raise

    def _search(self, context: Context, statement: Expr) -> Theorem:
        key, nesting = (context, statement, self.depth > 0), len(self._open)
        if self._failed.get(context, {}).get(statement, -1) >= self.depth:
            raise Refused("it has failed before")
        if key in self._open or nesting >= _MAX_NESTING:
            self._oldest_cycle = min(self._oldest_cycle, self._open.get(key, 0))
            raise Refused("it is its own premise")
        self.charge()
        self._open[key], before, self._oldest_cycle = nesting, self._oldest_cycle, _MAX_NESTING
        try:
            return self.remember(self.attack(context, statement))
        except Refused:
            # A failure that came from a cycle or a spent allowance may not recur elsewhere.
            if self._oldest_cycle >= nesting and self.spent <= self.local_limit:
                self._failed.setdefault(context, {})[statement] = self.depth
            raise
        finally:
            del self._open[key]
            self._oldest_cycle = min(before, self._oldest_cycle)

    def is_outermost(self, context: Context) -> bool:
        """Whether the statement being sought is the only open one in its context."""
        return sum(where is context for where, _, _ in self._open) == 1

    def remember(self, theorem: Theorem) -> Theorem:
        self._proved[theorem.context, theorem.statement] = theorem
        return theorem

    def forget_failures(self, context: Context) -> None:
        self._failed.pop(context, None)

    def release(self) -> None:
        """Cut the cycles of a finished search, which frees it far sooner than the garbage collector would."""
        self.root.release()
        for table in (self.notes, self._proved, self._failed):
            table.clear()

    def charge(self, work: int = 1) -> None:
        self.spent += work
        if self.spent > self.limit or self.spent > self.ceiling:
            raise OutOfWork
        if self.spent > self.local_limit:
            self.was_starved |= self.depth > 0
            raise Refused("this line of search is too long")

    @contextmanager
    def allowing(
        self, work: int | None = None, *, depth: int | None = None, apart: bool = False
    ) -> Iterator[None]:
        """Bound the work and depth within. Work done `apart` is not bounded by the enclosing allowance."""
        before = self.local_limit, self.depth
        if work is not None:
            self.local_limit = self.spent + work if apart else min(self.local_limit, self.spent + work)
        self.depth = self.depth if depth is None else depth
        try:
            yield
        finally:
            self.local_limit, self.depth = before

    @contextmanager
    def capped(self, share: float) -> Iterator[None]:
        """A share of all the work that is left, which even work done apart cannot pass."""
        whole = self.limit
        self.limit = self.spent + int((whole - self.spent) * share)
        try:
            with self.allowing(self.limit - self.spent, apart=True):
                yield
        except OutOfWork:
            raise Refused("this line of search is too long") from None
        finally:
            self.limit = whole

    @contextmanager
    def deeper(self, share: float = 1.0) -> Iterator[None]:
        """One level down, with a share of the work that is left."""
        if self.depth < 1:
            raise Refused("the search is too deep")
        with self.allowing(int((self.local_limit - self.spent) * share), depth=self.depth - 1):
            yield

    @contextmanager
    def noting(self, key: Hashable) -> Iterator[None]:
        """The note is true within, so that a method can tell that it is already at work."""
        self.notes[key] = True
        try:
            yield
        finally:
            self.notes[key] = False

    def noted(self, key: Hashable, compute: Callable[[], _Found]) -> _Found:
        if key not in self.notes:
            self.notes[key] = compute()
        return cast(_Found, self.notes[key])


def search_of(context: Context) -> Search:
    return cast(Search, context.oracle)


def advisor_of(context: Context) -> Advisor:
    search = search_of(context)
    search.wants_advice = True
    if search.advisor is None:
        raise Refused("no advice may be asked")
    if search.advisor.is_of_no_use:
        raise OutOfWork
    return search.advisor


def form_of(context: Context, expr: Expr) -> Form:
    return normalise(context, expr).form


def prove(context: Context, statement: Expr) -> Theorem:
    return context.oracle.prove(context, statement)


def prove_form(context: Context, form: Form, relation: str) -> Theorem:
    return prove(context, compared(form.expr, relation))


def holds(context: Context, statement: Expr) -> bool:
    return Inference(context).have(statement)


def known_sign(context: Context, form: Form) -> int:
    return Inference(context).sign(form)


def first(attempts: Iterable[Callable[..., _Found]], *args: Any) -> _Found:
    """The result of the first attempt that does not give up."""
    for attempt in attempts:
        with suppress(Refused):
            return attempt(*args)
    raise Refused("no tactic applies")
