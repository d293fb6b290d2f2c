"""What a report says, apart from how HTML or LaTeX sets it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from symcovert.checking.proof_files import shown_path
from symcovert.checking.result import Result, Verdict, is_contrary
from symcovert.checking.wording import counted, is_restatement, label, shown_proof
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, sym
from symcovert.language.internals import internals
from symcovert.language.latex.display import Display, chains, display_of, display_of_chain, fold, used_parts
from symcovert.language.latex.layout import full_notation
from symcovert.language.latex.prose import Sentence, split_prose
from symcovert.language.parser import parse_text
from symcovert.language.statements import RELATIONS

MEANINGS = {
    "proved": "a chain of named rules reaches it, and a numeric check found nothing against it",
    "refuted": "it fails, or has no value, at an exact point that meets its conditions",
    "tested": "it has no proof, but held at every point tried",
    "unknown": "too few points could be evaluated, or time ran out",
    "bad input": "it could not be read, or its conditions exclude each other",
}


class Line(NamedTuple):
    """A step of a proof."""

    number: int
    statement: Display
    reason: Sentence
    premises: tuple[int, ...]


@dataclass(frozen=True)
class Entry:
    """One result, ready to be set."""

    result: Result
    number: int
    opens: Display | None  # the whole derivation, if this is its first link

    @property
    def status(self) -> str:
        if self.result.expected == Verdict.REFUTED and not self.result.error:
            met = self.result.verdict == Verdict.REFUTED
            return "refuted as expected" if met else f"{self.result.verdict}, but should be refuted"
        if is_restatement(self.result):
            return "restated"
        is_assuming = self.result.verdict == Verdict.PROVED and self.result.assumed
        return label(self.result) + (" under assumptions" if is_assuming else "")

    @property
    def tone(self) -> str:
        if self.result.error or is_contrary(self.result):
            return "bad"
        return "good" if self.result.verdict == self.result.expected and not self.result.assumed else "open"

    @property
    def place(self) -> str:
        origin = internals(self.result).claimed.origin
        return place(self.result.file, self.result.line, origin and origin.cell)

    @cached_property
    def display(self) -> Display | None:
        return None if internals(self.result).claimed.fault else display_of(self.result)

    @cached_property
    def _parts(self) -> dict[str, Expr]:
        """Only those whose definitions the reader is shown."""
        return used_parts(self.display) if self.display else {}

    @cached_property
    def notation(self) -> dict[str, str]:
        return full_notation(self.display) if self.display else {}

    def prose(self, text: str) -> Sentence:
        pieces = split_prose(text, self._parts)
        return [self._brief(piece) if isinstance(piece, Expr) else piece for piece in pieces]

    def folded(self, tree: Expr) -> Expr:
        return self._brief(fold(tree, self._parts))

    def _brief(self, tree: Expr) -> Expr:
        return internals(self.result).claimed.brief(tree)

    def evidence(self) -> Iterator[Sentence]:
        result, trees = self.result, internals(self.result)
        if result.error:
            yield [result.error]
            return
        if trees.goal and len(trees.claimed.goals) > 1:
            premises = [self.folded(c) for c in trees.goal.given if c not in trees.claimed.conditions]
            when = [" when ", *_listed(premises)] if premises else []
            yield ["The part in question is ", self.folded(trees.goal.statement), *when, "."]
        if trees.point is not None:
            yield from self._refutation()
        elif result.verdict == Verdict.TESTED:
            yield self._coverage()
        if result.reason:
            yield self.prose(_as_sentence(result.reason))
        if trees.stuck is not None:
            yield ["The search for a proof stopped at ", self.folded(trees.stuck), "."]
        for lemma in result.assumed:
            yield ["Assumed without proof: ", *self.prose(lemma), "."]
        for repair in result.repairs:
            yield self.prose(f"An amended claim is {repair.verdict}, {repair.change}.")
        if result.facts:
            yield [f"It rests on: {'; '.join(result.facts)}."]

    def _refutation(self) -> Iterator[Sentence]:
        result, trees = self.result, internals(self.result)
        point = assignments(trees.point or {})
        fault = "fails" if trees.why == "fails" else f"is {trees.why}"
        yield [f"It {fault}", *([" at ", *point] if point else []), " (certified)."]
        # For a shape, the reason gives the values with the points that they belong to.
        if result.sides and (trees.goal is None or trees.goal.statement.head in RELATIONS):
            left, right = (["is ", _number(side)] if side else ["has no value"] for side in result.sides)
            yield ["The left side ", *left, " and the right side ", *right, "."]

    def _coverage(self) -> Sentence:
        result, trees = self.result, internals(self.result)
        ranges = []
        for name, ends in result.ranges.items():
            low, high = (_number(f"{end:.3g}") for end in ends)
            if isinstance(low, Expr) and isinstance(high, Expr):
                ranges.append(call("and", call("<=", low, sym(name)), call("<=", sym(name), high)))
        over = [", over ", *_listed(ranges)] if ranges else []
        sentence: Sentence = [f"It held at {counted(result.points, 'point')}", *over, "."]
        if trees.goal and trees.goal.statement.head == "==":
            agreed = [" The sides agreed to a relative ", _number(f"{result.margin or 0:.1g}"), "."]
            sentence += agreed if result.margin else []
        elif result.margin is not None:
            sentence += [" The tightest relative margin is ", _number(f"{result.margin:.3g}"), "."]
        return sentence

    @cached_property
    def proof(self) -> list[Line]:
        return [
            Line(number, Display(tree=statement, notation=self.notation), self.prose(reason), premises)
            for number, statement, reason, premises in shown_proof(self.result)
        ]


def _as_sentence(text: str) -> str:
    """Only a word gets a capital: a symbol's case is part of its name."""
    first = text.partition(" ")[0].rstrip(",:")
    capital = first.isalpha() and (len(first) > 1 or text.startswith("a "))
    return (text[0].upper() if capital else text[0]) + text[1:].rstrip(".") + "."


def _number(text: str) -> str | Expr:
    try:
        tree = parse_text(text)
    except InputError:
        return text
    return text if tree.free else tree


def _listed(formulas: Sequence[Expr]) -> Sentence:
    pieces: Sentence = [piece for formula in formulas for piece in (", ", formula)]
    return pieces[1:]


def assignments(point: Mapping[str, Expr]) -> Sentence:
    return _listed([call("==", sym(name), value) for name, value in point.items()])


def place(file: str | Path | None, line: int | None, cell: int | None = None) -> str:
    """A report is passed on, so it names no folder outside the current one."""
    if not file:
        return ""
    path = Path(shown_path(file))
    return f"{path.name if path.is_absolute() else path.as_posix()}:{f'cell {cell}:' if cell else ''}{line}"


def entries_of(results: Sequence[Result]) -> list[Entry]:
    sound = (internals(result).claim for result in results if not internals(result).claimed.fault)
    derivations = {chain[0]: display_of_chain(chain) for chain in chains(sound) if len(chain) > 1}
    return [
        Entry(result, at, derivations.get(internals(result).claim))
        for at, result in enumerate(results, start=1)
    ]


def tally(entries: Sequence[Entry]) -> list[tuple[str, str, int]]:
    """Each status, with its tone and its count. What needs attention comes first."""
    counts = Counter((entry.status, entry.tone) for entry in entries)
    ranked = sorted(counts.most_common(), key=lambda item: ("bad", "open", "good").index(item[0][1]))
    return [(status, tone, count) for (status, tone), count in ranked]
