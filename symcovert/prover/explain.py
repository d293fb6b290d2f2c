"""Turns a theorem into the steps that a reader needs, leaving out what is plain or already said."""

from collections.abc import Iterator
from typing import Any

from symcovert.language.expr import Expr, walk
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel.core import Context, Theorem
from symcovert.prover.kernel.normal import Entry
from symcovert.prover.outcome import Step

_PLAIN_RULES = frozenset({"given", "defined", "both", "either", "order", "integer", "algebra"})
_PLAIN_SIZE = 14


def _support(premises: tuple[Any, ...], seen: set[int]) -> Iterator[Theorem | Fact]:
    """The theorems and facts behind premises, looking through normal forms."""
    for premise in premises:
        if id(premise) not in seen:
            seen.add(id(premise))
            yield from _support(premise.premises, seen) if isinstance(premise, Entry) else (premise,)


class _Writer:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.said: set[tuple[Context, Expr] | Fact] = set()
        self.seen: set[int] = set()
        self._routine: dict[Theorem, bool] = {}

    def routine(self, theorem: Theorem) -> bool:
        """Whether it follows from the conditions by small algebra alone."""
        if theorem not in self._routine:
            small = theorem.rule != "algebra" or sum(1 for _ in walk(theorem.statement)) <= _PLAIN_SIZE
            own = theorem.rule in _PLAIN_RULES or (theorem.rule == "enclosure" and not theorem.statement.free)
            direct = (premise for premise in theorem.premises if isinstance(premise, Theorem))
            self._routine[theorem] = small and own and all(map(self.routine, direct))
        return self._routine[theorem]

    def write(self, theorem: Theorem, depth: int, above: Context) -> None:
        key = (theorem.context, theorem.statement)
        if key in self.said and theorem.rule != "cases":
            return
        self.said.add(key)
        shown = depth == 0 or not (self.routine(theorem) or theorem.rule in ("both", "either", "defined"))
        if shown:
            reason = theorem.conclusion.reason
            words = reason if isinstance(reason, str) else reason()
            if new := [h for h in theorem.context.hypotheses if h not in above.held]:
                words = f"for {', '.join(f'`{h}`' for h in new)}: {words}"
            self.steps.append(Step(theorem.rule, theorem.statement, words, depth, theorem.conclusion.source))
        self.write_premises(theorem, depth + shown, theorem.context if shown else above)

    def write_premises(self, theorem: Theorem, depth: int, above: Context) -> None:
        direct_first = tuple(sorted(theorem.premises, key=lambda premise: isinstance(premise, Entry)))
        for premise in list(_support(direct_first, self.seen)):
            if isinstance(premise, Theorem):
                self.write(premise, depth, above)
            elif premise.source and premise not in self.said:
                self.said.add(premise)
                self.steps.append(Step("fact", premise.statement, premise.name, depth, premise.source))


def explain(statement: Expr, theorems: list[Theorem]) -> tuple[Step, ...]:
    """A shape is its own first step, above the comparison of points that proves it."""
    writer, (main, *others) = _Writer(), theorems
    if main.statement == statement:
        writer.write(main, 0, main.context)
    else:
        writer.steps.append(
            Step("definition", statement, "comparing its values at points in increasing order")
        )
        writer.write(main, 1, others[0].context)
    return tuple(writer.steps)
