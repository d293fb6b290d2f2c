"""Reads a manuscript from start to end, into links to check and displays that are skipped."""

import re
from collections import Counter
from pathlib import Path

from symcovert.language.errors import InputError
from symcovert.manuscript.document.sentences import Boundary, Maths, Sentence, cut_sentences
from symcovert.manuscript.findings import Skipped
from symcovert.manuscript.meaning.claims import Claimer, Outcome
from symcovert.manuscript.meaning.conditions import ordered_conditions
from symcovert.manuscript.meaning.cues import EQUATES
from symcovert.manuscript.meaning.doubts import Relations
from symcovert.manuscript.meaning.links import Link
from symcovert.manuscript.meaning.passages import (
    Statement,
    excerpt,
    inline_names,
    sibling_pairs,
    statements_in,
)
from symcovert.manuscript.meaning.premises import Context, take_premises
from symcovert.manuscript.meaning.prose import learn_notation, read_description
from symcovert.manuscript.meaning.scope import Premises, Scope
from symcovert.manuscript.tex.expansion import Expander, document_body
from symcovert.manuscript.tex.tokens import Token

_ORDER = re.compile(
    r"%(?P<verb>skip|definition|define|claim|given|assume)\b[\s:]*(?P<rest>.*)", re.IGNORECASE
)
_MAX_NESTING = 20


class Reader:
    def __init__(self, path: Path, project: Path | None):
        self.expander = Expander(path.parent, project)
        self.items = cut_sentences(document_body(self.expander.expand_file(path)))
        notation, self.scope = learn_notation(self.items), Scope()
        notation.functions, notation.defined = self.scope.functions, self.scope.definitions
        self.context = Context(notation, self.scope, Relations(complex_names=notation.complex_names))
        self.outcomes: list[Outcome] = []
        self._open: list[str] = []  # the theorems and proofs around, by kind
        self._theorems = 0
        self._last_theorem = Premises()
        self._by_label: dict[str, Premises] = {}
        self._paragraph = ""
        self._last_member: Statement | None = None

    def read(self) -> list[Outcome]:
        for item in self.items:
            if isinstance(item, Sentence):
                self._sentence(item)
            elif isinstance(item, Boundary):
                self._boundary(item)
            else:
                self._obey(item, self.scope.ordered[-1])
        _number(self.outcomes)
        return self.outcomes

    def _boundary(self, boundary: Boundary) -> None:
        position, scope, kind = self.context.position, self.scope, boundary.kind
        if kind == "label":
            if self._open[-1:] == ["theorem"]:
                self._by_label |= dict.fromkeys(boundary.labels, scope.local[-1])
            return
        scope.paragraph, self._paragraph = Premises(), ""
        if kind != "paragraph" or not self._open:
            position.references = set()
        if kind == "section":
            position.section += 1
            self.context.relations.section_ties.clear()
            while self._open:
                self._close()
            self._last_theorem = Premises()
        if len(self._open) >= _MAX_NESTING or (kind == "end" and self._open[-1:] in (["theorem"], ["proof"])):
            self._close()
        if kind == "theorem":
            self._theorems += 1
            scope.enter_statement(Premises())
            self._open.append(kind)
        elif kind == "proof" or boundary.is_proof:
            cited = [self._by_label[label] for label in sorted(boundary.labels) if label in self._by_label]
            scope.enter_proof(Premises(dict((cited[0] if cited else self._last_theorem).by_subject)))
            self._open.append(kind)
        position.theorem = self._theorems if self._open[-1:] == ["theorem"] else 0
        position.in_proof = bool(self._open) and not position.theorem

    def _close(self) -> None:
        if self._open.pop() == "theorem":
            self._last_theorem = self.scope.leave_statement()
        else:
            self.scope.leave_proof()

    def _obey(self, order: Token, premises: Premises) -> str:
        """Take a comment's conditions into `premises`, and return its verb."""
        if not (match := _ORDER.fullmatch(order.text)):
            raise order.error("a symcovert comment begins with given, assume, definition, claim or skip")
        verb = match["verb"].lower()
        if verb in ("given", "assume"):
            self.context.position.sentence += verb == "assume"
            trees = ordered_conditions(order, match["rest"], self.expander, self.context.notation)
            self.context.assume(trees, premises)
        return verb

    def _sentence(self, sentence: Sentence) -> None:
        context = self.context
        context.position.sentence += 1
        context.position.references |= sentence.references
        context.relations.apart |= sibling_pairs(sentence)
        if EQUATES.search(sentence.words):
            context.relations.equated |= inline_names(sentence)
        for index in range(len(sentence.formulas)):
            context.assume_from_here(
                read_description(sentence, index, self.scope, context.notation), briefly=False
            )
        ordered = {maths: Premises() for maths in sentence.formulas if maths.is_display}
        unchecked = {maths: self._why_unchecked(maths, premises) for maths, premises in ordered.items()}
        statements = [s for s in statements_in(sentence, self._paragraph) if not unchecked.get(s.maths)]
        by_display: dict[Maths, list[Statement]] = {maths: [] for maths in ordered}
        for statement in statements:
            self._continue_chain(statement)
            by_display.get(statement.maths, []).append(statement)
        if statements:
            take_premises(statements, context)
        for maths, own in by_display.items():
            found = dict.fromkeys(o for s in own for o in Claimer(s, context, ordered[maths]).outcomes())
            self.outcomes += found or [_skipped(maths, unchecked[maths] or "it states no relation")]
            self._last_member = own[-1] if own else None
        self._paragraph = (self._paragraph + sentence.words)[-600:]

    def _why_unchecked(self, maths: Maths, premises: Premises) -> str:
        verbs = [self._obey(order, premises) for order in maths.orders]
        return "a symcovert comment skips it" if "skip" in verbs else maths.fault

    def _continue_chain(self, statement: Statement) -> None:
        """A display that opens with a relation goes on from the one before."""
        chain, last = statement.chain, self._last_member
        if statement.maths.is_display:
            if chain.relations and not chain.members[0] and last and last.chain.relations:
                chain.members[0] = last.chain.members[-1]
                chain.is_continued = True
            self._last_member = statement


def _skipped(maths: Maths, reason: str) -> Skipped:
    label = next(iter(maths.labels.values()), "")
    return Skipped(maths.token.source.name, maths.token.line, label, excerpt(maths), reason)


def _number(outcomes: list[Outcome]) -> None:
    links = [outcome for outcome in outcomes if isinstance(outcome, Link)]
    seen: Counter[str] = Counter()
    for link in links:
        name = link.place.label or f"line-{link.place.line}"
        seen[name] += 1
        link.id = name if seen[name] == 1 else f"{name}/{seen[name]}"


def read_manuscript(path: Path, project: Path | None = None) -> tuple[list[Outcome], list[str]]:
    """The links and skipped displays in their order, and the warnings."""
    try:
        reader = Reader(path, project)
        return reader.read(), reader.expander.warnings
    except RecursionError:
        raise InputError(f"{path}: the manuscript is nested too deeply") from None
