"""Judges a step that is no identity against the relations that it may follow from."""

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr
from symcovert.language.statements import MIRRORED
from symcovert.manuscript.document.chains import arrow_in
from symcovert.manuscript.judging.edits import Edit, change_in_words
from symcovert.manuscript.judging.evidence import Evidence
from symcovert.manuscript.judging.examination import Examination, Mend
from symcovert.manuscript.judging.links import Ruling, Unsettled
from symcovert.manuscript.judging.routes import Into, Joined, SameWay, Under, routes_between
from symcovert.manuscript.judging.sources import Source, drafts_of
from symcovert.manuscript.judging.trials import Trial
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.quantities import are_siblings
from symcovert.manuscript.meaning.steps import Reading

_MOST_TO_MEND = 3


class Solving:
    def __init__(self, examination: Examination, statement: Statement, sign: Atom, sources: list[Source]):
        self.examination, self.statement, self.sign, self.sources = examination, statement, sign, sources
        self.failed: dict[Trial, Source] = {}
        self.connective = arrow_in(statement.chain.words) or "Iff"

    def follows(self) -> Ruling | Unsettled | None:
        """What to check, if its boundary is that of a source."""
        examination = self.examination
        for source in self.sources:
            given = frozenset().union(*(relation.tree.free for relation in source.relations))
            drafts = sorted(drafts_of(examination), key=lambda draft: len(draft.symbols - given))
            for draft in drafts:
                assert draft.relation
                trials = []
                for route in routes_between(source.relations, draft.relation):
                    trials.append(examination.attempt(draft, route))
                    if held := examination.held:
                        examination.held = None
                        return self._ruling(held, source)
                first = next(filter(None, trials), None)
                if (
                    first
                    and draft is drafts[0]
                    and (draft.symbols <= given or _swapped(draft.symbols, given))
                ):
                    self.failed[first] = source
        return None

    def _ruling(self, reading: Reading, source: Source) -> Ruling | Unsettled | None:
        excuse = Unsettled(f"it follows from {_cited(reading)} only on a part of its range")
        if self.examination.step.relation == "==":
            return Ruling(reading, True, excuse)
        ways = Trial(Reading(reading.draft, SameWay(source.relations)), self.examination.calculator)
        signs = {sample.sign for sample in ways.survey} - {None, 0}
        joined = Reading(reading.draft, Joined(source.relations, self.connective))
        if signs == {1}:
            return Ruling(joined, True, excuse)
        tags = {self.sign.note, *(r.note for r in _signs_of(source))}
        if signs != {-1} or len(tags) > 1 or not self._is_derived(source) or _is_copy(reading, source):
            return None
        if self._is_second_bound(source):
            return None
        old = reading.draft.relation
        assert old
        new = Expr(MIRRORED[old.head], old.args)
        edit = Edit(new, old, new, self.sign, frozenset())
        mend = Mend(ways, edit, 1, Reading(reading.draft, joined.route, new), False)
        return Ruling(joined, False, mend=mend, rests_on_mend=True)

    def _is_derived(self, source: Source) -> bool:
        earlier = source.relations[0].statement
        is_next_row = isinstance(earlier, Statement) and earlier.maths is self.statement.maths
        is_solved = source.is_near and (is_next_row or self.statement.cues.solves)
        return source.is_invoked or bool(is_solved)

    def slip(self, evidence: Evidence) -> Ruling | Unsettled | None:
        """What to check, if it is one small edit from following, or is said to follow and does not."""
        near = [trial for trial, source in self.failed.items() if self._may_come_from(source)]
        sides = [side for side in (1, 0) if self.examination.step.members[side].head != "sym"]
        near = [trial for trial in near if not evidence.standing.doubt(trial)]
        mend = self.examination.mend(near[:_MOST_TO_MEND], sides, evidence.notation.origins) if near else None
        if mend and (not mend.is_substitution or _swapped(mend.edit.old.free, mend.edit.new.free)):
            source, cues = self.failed[mend.trial], self.statement.cues
            may_be_another = _is_copy(mend.reading, source) and not source.is_invoked
            may_be_another |= self._is_second_bound(source)
            may_be_another |= mend.is_substitution and not (source.is_of_result or self._is_solved(source))
            may_be_another |= mend.trial.seems_to_hold  # as two densities are equal where both are 0
            may_be_another |= not self._is_as_strict(source) and mend.edit.may_be_neglect
            if self.statement.doubt or may_be_another or (mend.edit.may_be_neglect and cues.approximates):
                words = f"it would follow from {_cited(mend.reading)} {change_in_words(mend.edit)}"
                return Unsettled(words, "doubt", mend=mend)
            return self._refutation(mend.trial.reading, source, mend)
        for trial in near:
            source, names = self.failed[trial], trial.reading.draft.symbols
            if trial.seems_to_hold or not self._is_as_strict(source):
                continue
            if source.is_invoked and names and names == source.relations[0].tree.free:
                is_equivalent = arrow_in(self.statement.chain.words) == "Iff"
                is_equivalent |= self._is_solved(source) and bool(self.statement.cues.solves)
                if is_equivalent and not (self.statement.doubt or self.statement.cues.approximates):
                    return self._refutation(trial.reading, source, None)
                return Unsettled(f"it does not follow from {_cited(trial.reading)} alone", "doubt")
        return None

    def _may_come_from(self, source: Source) -> bool:
        """Equations in the prose stand near one another by chance, unless one is solved for its symbol."""
        gives_symbol = self.examination.step.members[0].head == "sym" and not self.statement.has_settings
        return source.is_invoked or (source.is_near and (self.statement.maths.is_display or gives_symbol))

    def _is_second_bound(self, source: Source) -> bool:
        """Whether it bounds what its source bounds, and so need not have been solved from it."""
        step, earlier = self.examination.step, source.relations[0].statement
        is_alike = isinstance(earlier, Statement) and earlier.values[0] == step.members[0]
        return is_alike and step.relation != "==" and not (source.is_invoked or source.is_of_result)

    def _is_solved(self, source: Source) -> bool:
        """Whether it gives one symbol of a relation that the text cites for it."""
        unknown = self.examination.step.members[0]
        is_of_source = unknown.head == "sym" and unknown.value in source.relations[0].tree.free
        return source.is_invoked and is_of_source and not self.statement.cues.other_case

    def _is_as_strict(self, source: Source) -> bool:
        """If not, it may count integers: k > n then says the same as k - 1 >= n."""
        return len(source.relations[0].tree.head) == len(self.examination.step.relation)

    def _refutation(self, reading: Reading, source: Source, mend: Mend | None) -> Ruling | None:
        if self.examination.step.relation == "==":
            return Ruling(reading, False, mend=mend, rests_on_mend=bool(mend))
        route = Joined(source.relations, self.connective)
        try:
            if mend:
                mend = mend._replace(reading=Reading(reading.draft, route, mend.reading.relation))
            return Ruling(Reading(reading.draft, route), False, mend=mend, rests_on_mend=bool(mend))
        except InputError:
            return None


def _swapped(names: frozenset[str], others: frozenset[str]) -> bool:
    """Whether they differ only as sigma_b does from sigma_w, or a lower end from an upper one."""
    own, lacking = names - others, others - names
    return len(own) == 1 and any(are_siblings(min(own), each) for each in lacking)


def _cited(reading: Reading) -> str:
    assert isinstance(reading.route, Under | Into)
    return reading.route.cited


def _signs_of(source: Source) -> list[Atom]:
    earlier = source.relations[0].statement
    return earlier.chain.relations[-1:] if isinstance(earlier, Statement) else []


def _is_copy(reading: Reading, source: Source) -> bool:
    """A relation that is stated again with a difference may well be another one."""
    return reading.relation.args == source.relations[0].tree.args and not source.relations[0].words
