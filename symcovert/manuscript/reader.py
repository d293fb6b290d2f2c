"""Reads a manuscript from start to end, into links to check and steps that are skipped."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from symcovert.checking.findings import Shown
from symcovert.language.claims import Claim, keep_faults
from symcovert.language.errors import InputError
from symcovert.language.internals import internals
from symcovert.manuscript.document.sentences import Boundary, Item, Maths, Sentence, Table, cut_sentences
from symcovert.manuscript.judging.links import Link, Outcome, Places, Ruling, Unsettled, outcome_of
from symcovert.manuscript.judging.statements import StatementJudge
from symcovert.manuscript.judging.tables import TableJudge
from symcovert.manuscript.judging.theorems import compared_with_proof
from symcovert.manuscript.judging.trials import Calculator
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.meaning.comments import obey
from symcovert.manuscript.meaning.cues import EQUATES
from symcovert.manuscript.meaning.passages import Statement, inline_names, sibling_pairs, statements_in
from symcovert.manuscript.meaning.premises import Context, is_explicit, take_premises
from symcovert.manuscript.meaning.problems import Problems
from symcovert.manuscript.meaning.prose import hypothesis_of, learn_notation, read_description
from symcovert.manuscript.meaning.quantities import as_quantity, key_of
from symcovert.manuscript.meaning.scope import Premises, Theorem
from symcovert.manuscript.tex.expansion import Expander, document_body
from symcovert.manuscript.tex.files import DISK, Files
from symcovert.manuscript.tex.markdown import markdown_tokens
from symcovert.manuscript.tex.sources import NOTEBOOK, NOTES, read_cells, read_source
from symcovert.manuscript.tex.tokens import text_of

_SHARE_TO_WORK_OUT = 0.25
_MAX_NESTING = 20

_Offer = Callable[[Claim], None]


class Read(NamedTuple):
    outcomes: list[Outcome]  # in the order of the text
    warnings: list[str]
    formulas: list[Shown]


class Reader:
    def __init__(self, items: list[Item], expander: Expander, seconds: float, offer: _Offer | None):
        self.items, self.expander, self._offer = items, expander, offer
        self.context = Context(learn_notation(items))
        self.calculator, self.places = Calculator(seconds * _SHARE_TO_WORK_OUT), Places()
        self.outcomes: list[Outcome] = []
        self._open: list[tuple[str, Theorem]] = []  # the theorems and proofs around, by kind
        self._theorems = 0
        self._problems = Problems()
        self._last_theorem = Theorem()
        self._by_label: dict[str, Theorem] = {}
        self._previous: Statement | None = None
        self._last_display: Statement | None = None
        self._places: dict[Statement, list[int]] = {}  # where the outcomes of each statement are

    def read(self) -> list[Outcome]:
        for item in self.items:
            earlier = len(self.outcomes)
            if isinstance(item, Sentence):
                self._sentence(item)
            elif isinstance(item, Boundary):
                self._boundary(item)
            elif isinstance(item, Table):
                self._table(item)
            else:
                obey(item, None, self.context.scope.ordered[-1], self.context, self.expander)
            for outcome in self.outcomes[earlier:]:
                if self._offer and isinstance(outcome, Link):
                    self._offer(outcome.claim)
        _number(self.outcomes)
        return self.outcomes

    def _boundary(self, boundary: Boundary) -> None:
        context, scope, kind = self.context, self.context.scope, boundary.kind
        if kind == "label":
            if self._open and self._open[-1][0] == "theorem":
                self._by_label |= dict.fromkeys(boundary.labels, self._open[-1][1])
            return
        if kind == "section":
            while self._open:
                self._close()
            self._last_theorem = Theorem()
        if len(self._open) >= _MAX_NESTING or (
            kind == "end" and self._open and self._open[-1][0] != "section"
        ):
            self._close()
        if kind == "theorem":
            self._theorems += 1
            self._open.append((kind, Theorem(self._theorems, boundary.name)))
            scope.enter_statement(self._open[-1][1].premises)
        elif kind == "proof" or boundary.is_proof:
            cited = [self._by_label[label] for label in sorted(boundary.labels) if label in self._by_label]
            around = [theorem for each, theorem in self._open if each == "theorem"]
            theorem = [*cited, *around[-1:], self._last_theorem][0]
            scope.enter_proof(Premises(dict(theorem.premises.by_subject)))
            self._open.append((kind, theorem))
        self._last_display = self._last_display if kind == "paragraph" else None
        if boundary.is_outer:
            scope.forget_sentences(self._problems.next_item(context.position.sentence))
        self._problems = Problems() if kind == "section" else self._problems
        position, scope.paragraph = context.position, Premises()
        scope.regimes = scope.regimes if kind in ("paragraph", "item") and self._open else []
        context.position = position._replace(
            item=position.item + (kind == "item"),
            section=position.section + (kind == "section"),
            theorem=self._open[-1][1].number if self._open else 0,
            in_proof=bool(self._open) and self._open[-1][0] != "theorem",
            references=position.references if kind in ("paragraph", "item") and self._open else frozenset(),
        )

    def _close(self) -> None:
        kind, theorem = self._open.pop()
        if kind == "theorem":
            self.context.scope.leave_statement()
            self._last_theorem = theorem
        else:
            self._compare_with_proof(theorem)
            self.context.scope.leave_proof()

    def _compare_with_proof(self, theorem: Theorem) -> None:
        for formula, found in compared_with_proof(theorem, self.context, self.calculator):
            assert isinstance(formula.statement, Statement)
            if not (places := self._places.get(formula.statement)):
                continue
            known = self.outcomes[places[-1]]
            outcome = outcome_of(
                found, replace(known.place if isinstance(known, Link) else known, kind="unchecked")
            )
            is_slip = isinstance(outcome, Link) and outcome.is_slip
            if not isinstance(known, Link) or (is_slip and not known.is_slip):
                self.outcomes[places[-1]] = outcome

    def _sentence(self, sentence: Sentence) -> None:
        context, scope = self.context, self.context.scope
        context.position = context.position._replace(
            sentence=context.position.sentence + 1,
            references=context.position.references | sentence.references,
        )
        names = inline_names(sentence)
        scope.apart |= sibling_pairs(sentence)
        scope.equated |= names if EQUATES.search(sentence.words) else set()
        for index in range(len(sentence.formulas)):
            context.assume_from_here(read_description(sentence, index, context), briefly=False)
        ordered = {maths: Premises() for maths in sentence.formulas if maths.is_display}
        self._problems.displays += len(ordered)
        unchecked = {maths: self._why_unchecked(maths, premises) for maths, premises in ordered.items()}
        statements = [each for each in statements_in(sentence) if not unchecked.get(each.maths)]
        by_maths: dict[Maths, list[Statement]] = {maths: [] for maths in sentence.formulas}
        for statement in statements:
            statement.ordered, statement.mentioned = (
                ordered.get(statement.maths, Premises()),
                frozenset(names),
            )
            by_maths.get(statement.maths, []).append(statement)
        for maths in ordered:
            self._continue_chains(by_maths[maths])
        if statements:
            take_premises(statements, context, hypothesis_of(sentence))
        for maths, own in by_maths.items():
            count = len(self.outcomes)
            for statement in own:
                self._statement(statement)
            if maths.is_display and len(self.outcomes) == count:
                label = next(iter(maths.labels.values()), "")
                place = self.places.place(
                    maths, maths.token, label, unchecked[maths] or "it states no relation"
                )
                self.outcomes.append(place)

    def _why_unchecked(self, maths: Maths, premises: Premises) -> str:
        verbs = [obey(order, maths, premises, self.context, self.expander) for order in maths.orders]
        return "a symcovert comment skips it" if "skip" in verbs else maths.fault

    def _continue_chains(self, statements: list[Statement]) -> None:
        """Those of one display. One that opens with a relation goes on from the one before."""
        for statement in statements:
            if self._last_display:
                statement.go_on_from(self._last_display)
            self._last_display = statement
        self._last_display = self._last_display if statements else None

    def _statement(self, statement: Statement) -> None:
        try:
            judged = StatementJudge(statement, self._previous, self.context, self.calculator).outcomes()
        except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError) as error:
            reason = f"reading it hit a bug in symcovert ({type(error).__name__}: {error})"
            judged = [(statement.chain.first, Unsettled(reason))]
        self._previous = statement if statement.chain.relations and not statement.settled else self._previous
        is_result = self._note_result(statement)
        for sign, found in judged:
            if (
                is_result
                and isinstance(found, Unsettled)
                and found.kind != "doubt"
                and sign is judged[-1][0]
                and (found.kind != "definition" or sign.text == "=")
            ):
                found = _as_result(found, statement)
            self._keep(statement, sign, found)

    def _note_result(self, statement: Statement) -> bool:
        """Whether a theorem asserts it. If it gives a formula, its proof will be compared with that."""
        kind, theorem = self._open[-1] if self._open else ("", Theorem())
        is_premise = (
            statement.settled
            or is_explicit(statement)
            or statement.cues.names
            or statement.cues.assumes_display
        )
        if kind != "theorem" or is_premise or not statement.maths.is_display:
            return False
        if head := as_quantity(statement.values[0]):
            formulas = self.context.scope.formulas.get(key_of(head), ())
            theorem.results += [
                each for each in formulas[:1] if each.statement is statement and not each.doubt
            ]
        return theorem.is_proved

    def _keep(self, statement: Statement, sign: Atom, found: Ruling | Unsettled) -> None:
        """Of the formulas in the prose, only what is checked or doubted is listed."""
        is_display = statement.maths.is_display
        if is_display or isinstance(found, Ruling) or found.kind == "doubt":
            outcome = outcome_of(
                found, self.places.place(statement.maths, sign.token, statement.label_at(sign))
            )
            origin = internals(outcome.claim).origin if isinstance(outcome, Link) else None
            if is_display or not (origin and origin.restates):
                self._places.setdefault(statement, []).append(len(self.outcomes))
                self.outcomes.append(outcome)

    def _table(self, table: Table) -> None:
        for cell, found in TableJudge(table, self.context, self.calculator).outcomes():
            first = next(token for token in cell.tokens if token.text.isdigit())
            maths = Maths(
                first, False, 0, [token for token in cell.tokens if token.text not in ("$", r"\hline")]
            )
            self.outcomes.append(outcome_of(found, self.places.place(maths, first, width=len(maths.source))))


def _as_result(found: Unsettled, statement: Statement) -> Unsettled:
    if found.kind != "definition":
        return found._replace(kind="result", comment=found.comment or "read ...")
    first, sign = statement.chain.first.token, statement.chain.relations[0].token
    tokens = statement.maths.tokens
    typed = text_of(tokens[tokens.index(first) : tokens.index(sign)]) if {first, sign} <= {*tokens} else ""
    name = typed.strip("& ") if typed.count("{") == typed.count("}") else ""
    return Unsettled("nothing else in the text says what it is", "result", f"let {name or '...'} = ...")


def _number(outcomes: list[Outcome]) -> None:
    seen: Counter[str] = Counter()
    for link in (outcome for outcome in outcomes if isinstance(outcome, Link)):
        cell = f"cell-{link.place.origin.cell}-" if link.place.origin.cell else ""
        name = link.place.label or f"{cell}line-{link.place.line}"
        seen[name] += 1
        link.claim.id = name if seen[name] == 1 else f"{name}/{seen[name]}"


def _items_of(path: Path, expander: Expander) -> list[Item]:
    suffix = path.suffix.lower()
    if suffix not in NOTES:
        return cut_sentences(document_body(expander.expand_file(path)))
    expander.folder = None  # Markdown inputs no files
    sources = read_cells(path, expander.files) if suffix == NOTEBOOK else [read_source(path, expander.files)]
    return cut_sentences([token for source in sources for token in expander.expand(source, markdown_tokens)])


def read_manuscript(
    path: Path,
    project: Path | None = None,
    files: Files = DISK,
    seconds: float = 10,
    offer: _Offer | None = None,
) -> Read:
    """`seconds` is the limit for one claim. A mean that is worked out on the way gets a share of it.

    `offer` is told of claims as they are read. A few of them are replaced later.
    """
    expander = Expander(path.parent, project, files)
    try:
        with keep_faults():
            reader = Reader(_items_of(path, expander), expander, seconds, offer)
            return Read(reader.read(), expander.warnings, reader.places.formulas)
    except RecursionError:
        raise InputError(f"{path}: the manuscript is nested too deeply") from None
