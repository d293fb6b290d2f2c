"""Looks for a reading under which a step holds: with its names left free first, and then written out."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, has_head, sym, walk
from symcovert.language.statements import RELATIONS
from symcovert.manuscript.judging.edits import Edit, edits_of
from symcovert.manuscript.judging.ranges import needs_survey, separating_condition
from symcovert.manuscript.judging.trials import Calculator, Trial
from symcovert.manuscript.maths.notation import Origins, is_variable
from symcovert.manuscript.meaning.steps import BY_EXAMPLE, Choices, Draft, Reading, Route, Step
from symcovert.manuscript.meaning.unfolding import BY_LAWS, IN_FULL, SECTION, SETTINGS, STAYS
from symcovert.manuscript.meaning.unknowns import Example

_MOST_DRAFTS = 40
_MOST_EDITS = 900
_MOST_UNMATCHED = 3  # symbols on one side only, in a reading that could still hold
_MOST_NAMES = 10
_POINTS_FOR_INTEGERS = 10
_WORK_TO_READ, _WORK_TO_MEND = 1.2e6, 2e6
_WORK_FOR_A_NODE = 60  # that is written out


class Mend(NamedTuple):
    trial: Trial  # of the reading that fails
    edit: Edit
    side: int
    reading: Reading  # with the edit made
    is_substitution: bool  # it only equates a symbol with another, or with 1, as the author may have meant to


class Examination:
    def __init__(self, step: Step, calculator: Calculator):
        self.step, self.calculator = step, calculator
        self.held: Reading | None = None
        self.failed: list[Trial] = []
        self.untried: list[Reading] = []  # those that no point could be evaluated for
        self.fault = ""  # why a reading could not be made
        self.is_complete = True  # whether every promising reading was tried
        self._seen: set[tuple[object, ...]] = set()
        self.renew()

    def renew(self) -> None:
        self.calculator.allow(_WORK_TO_READ)

    @property
    def roots(self) -> list[Choices]:
        """The values that its own sentence gives may make a step hold, and it fails only under them."""
        return [{}, {SETTINGS: self.step.position.sentence}] if self.step.has_settings else [{}]

    def in_full(self) -> Draft:
        """With every name written out that is more than a number."""
        return self.step.draft({**self.roots[-1], IN_FULL: 0, BY_LAWS: 0})

    def search(self) -> "Examination":
        order = count()
        queue = [((0, 0), next(order), choices) for choices in self.roots]
        full, section = self.in_full(), self.step.position.section
        if any(each.token and each.position.section != section for each in full.unfolder.used.values()):
            queue.append(((0, 3), next(order), {**full.choices, SECTION: section}))
        queue += [((0, 3 + level), next(order), {**full.choices, IN_FULL: level}) for level in (0, 1)]
        visited: set[frozenset[tuple[str, int]]] = set()
        while queue and not self.held:
            (distance, depth), _, choices = heappop(queue)
            if (key := frozenset(choices.items())) in visited:
                continue
            if len(visited) == _MOST_DRAFTS or self.calculator.work <= 0:
                self.is_complete = distance > 0
                break
            visited.add(key)
            draft = self.step.draft(choices)
            self.calculator.work -= _WORK_FOR_A_NODE * draft.unfolder.spent
            self.fault = draft.fault or self.fault
            if draft.relation and _is_worth_trying(draft) and not (self.failed and _is_remote(draft)):
                self.attempt(draft)
            for priority, more in _further(draft, depth):
                heappush(queue, (priority, next(order), {**choices, **more}))
        self.failed.sort(key=_nearness)
        self._keep_names()
        return self

    def _keep_names(self) -> None:
        """A name is written out only if the step needs it."""
        if self.held and IN_FULL in self.held.draft.choices:
            for key in list(self.held.draft.unfolder.used)[:_MOST_NAMES]:
                draft = self.step.draft({**self.held.draft.choices, key: STAYS})
                if draft.relation and len(draft.one_sided) <= len(self.held.draft.one_sided):
                    self.attempt(draft)

    def trial_of(self, draft: Draft, route: Route | None) -> Trial | None:
        try:
            return Trial(Reading(draft, route), self.calculator)
        except InputError:
            return None

    def attempt(self, draft: Draft, route: Route | None = None) -> Trial | None:
        """Try one more reading. Returns its trial, if it fails."""
        if _is_degenerate(draft) or (trial := self.trial_of(draft, route)) is None:
            return None
        reading = trial.reading
        may_fail = draft.choices.keys() >= self.roots[-1].keys()
        if (key := (may_fail, reading.statement, *reading.conditions, *reading.closed)) in self._seen:
            return None
        self._seen.add(key)
        if not trial.first:
            self.untried += [reading] if not route and next(trial.points(3), None) is not None else []
        elif (
            self._holds(trial)
            if trial.reading.guessed or trial.relation.head != "=="
            else trial.seems_to_hold
        ):
            if _vanishes_by_a_value(trial):
                return None
            if not (route and needs_survey(trial) and self._is_idle(trial)):
                self.held = reading
                return None
            return trial
        elif may_fail:
            self.failed += [trial] if not route else []
            return trial
        return None

    def _holds(self, trial: Trial) -> bool:
        if not (trial.seems_to_hold and needs_survey(trial)):
            return trial.seems_to_hold
        if not all(trial.holds_at(sample) or sample.sign is None for sample in trial.survey):
            return False
        if condition := separating_condition(trial):  # that a sum or an integral converges
            trial.reading.assume(condition)
        return True

    def mend(self, trials: Iterable[Trial], sides: Iterable[int], origins: Origins) -> Mend | None:
        """The first small edit that makes one of these readings hold, and is no substitution if one is."""
        self.calculator.allow(_WORK_TO_MEND)
        fallback, sides = None, list(sides)
        for trial in trials:
            for found in (found for side in sides for found in self._mends(trial, side, origins)):
                if not found.is_substitution:
                    return found
                fallback = fallback or found
        return fallback

    def _mends(self, trial: Trial, side: int, origins: Origins) -> Iterator[Mend]:
        draft, route = trial.reading.draft, trial.reading.route
        members = [_settled(member, draft.choices) for member in self.step.members]
        typed = [node for member in members[::-1] for node in walk(member) if node.head == "sym"]
        names = list(dict.fromkeys([*typed, *map(sym, sorted(trial.reading.statement.free))]))[:_MOST_NAMES]
        assert draft.relation
        # To put in all that the other side is would mend anything.
        stand_ins = {*self.step.scope.stand_ins.values()}
        names = [
            name
            for name in names
            if name not in (*draft.relation.args, *members) and name.value not in stand_ins
        ]
        unknown = draft.unknowns.functions.keys() | {node.value for node in draft.unknowns.symbols.values()}
        spent = draft.unfolder.spent
        for edit in islice(edits_of(members[side], names, origins), _MOST_EDITS):
            if self.calculator.work <= 0:
                return
            self.calculator.work -= 400 + _WORK_FOR_A_NODE * (draft.unfolder.spent - spent)
            spent = draft.unfolder.spent
            # f(-x) = f(x) may be a property of f, and so may its range, or the symmetry of a law.
            if edit.calls & unknown or (trial.reading.examples and (edit.may_be_symmetry or edit.calls)):
                continue
            try:
                relation = draft.rewritten((edit.tree, members[1]) if side == 0 else (members[0], edit.tree))
                statement = route.applied(relation)[0] if route else relation
                if statement.free <= trial.names and trial.admits(statement):
                    reading = Reading(draft, route, relation)
                    if self._holds(mended := Trial(reading, self.calculator)) and self._is_telling(mended):
                        lost = trial.reading.statement.free - statement.free
                        lost |= _cancelled(edit, mended) if not route else set()
                        yield Mend(trial, edit, side, reading, bool(lost or draft.symbols - relation.free))
            except InputError:
                continue

    def _is_telling(self, trial: Trial) -> bool:
        """Among hundreds of edits, one may hold at a few small integers by chance."""
        counts = any(condition.head == "integer" for condition in trial.conditions)
        further = trial.samples(_POINTS_FOR_INTEGERS) if counts else ()
        return all(trial.holds_at(each) or each.sign is None for each in further) and not self._is_idle(trial)

    def _is_idle(self, trial: Trial) -> bool:
        """Whether both sides are 0, or 1, as two densities are beyond their range. That shows nothing."""
        values = {(sample.left, sample.right) for sample in (*trial.first, *trial.samples(4))}
        return values <= {(0, 0), (1, 1)} and bool(
            trial.reading.statement.args[1].free or needs_survey(trial)
        )


def _cancelled(edit: Edit, mended: Trial) -> set[str]:
    """The symbols of one side that an edit makes idle, by dividing by one or putting it for another."""
    names = (
        edit.new.free if edit.old in edit.new.args or edit.old.head == edit.new.head == "sym" else frozenset()
    )
    return {name for name in names & mended.reading.draft.one_sided if not mended.depends_on(name)}


def _is_worth_trying(draft: Draft) -> bool:
    """An inequality between unrelated symbols is a constraint, whatever the default ranges make of it."""
    assert draft.relation
    if draft.relation.head == "==" or draft.relation.head not in RELATIONS or draft.ranges:
        return True
    left, right = draft.sides
    return bool(left & right) or not ((left and right) or any(map(is_variable, draft.relation.args)))


def _is_degenerate(draft: Draft) -> bool:
    """Whether it puts in a 0 or a 1 from an example long past, under which a wrong step holds as well."""
    left, right = (member.free for member in draft.step.members)
    return any(
        key in left & right and formula.body in (ZERO, ONE) and draft.step.finds_stale(key, formula)
        for key, formula in draft.unfolder.used.items()
    )


def _vanishes_by_a_value(trial: Trial) -> bool:
    """Whether both sides are 0 only because an earlier sentence sets a symbol of both to 0."""
    draft = trial.reading.draft
    left, right = (member.free for member in draft.step.members)
    zeros = (
        key
        for key, each in draft.unfolder.used.items()
        if each.body == ZERO and each.position != draft.step.position
    )
    return not (left & right).isdisjoint(zeros) and not any(each.left or each.right for each in trial.first)


def _is_remote(draft: Draft) -> bool:
    """Whether it could hold only if much cancelled, or is too costly to try on so slight a chance."""
    assert draft.relation
    left, right = draft.sides
    if draft.unknowns.example is not None and not draft.can_refute:
        return True
    has_stranger = not draft.one_sided.isdisjoint(draft.unknowns.symbols)
    is_unlikely = has_stranger or (left - right and right - left and len(draft.one_sided) > 2)
    return len(draft.one_sided) > _MOST_UNMATCHED or bool(is_unlikely and has_head(draft.relation, BINDERS))


def _further(draft: Draft, depth: int) -> Iterator[tuple[tuple[int, int], Choices]]:
    """Each next choice, with how many symbols it may leave on one side only, and how far-fetched it is."""
    distance = len(draft.one_sided) if draft.relation else 1
    for ambiguity, readings in draft.ambiguities.items():
        if ambiguity not in draft.choices:
            yield from (((distance, depth), {ambiguity: number}) for number in range(1, readings))
    for key, formulas in draft.untaken.items():
        is_shared = key in draft.sides[0] & draft.sides[1]
        for number in range(formulas):
            yield (distance + is_shared - (distance > 0), depth + 1 + number), {key: number}
    if draft.is_tangled and BY_EXAMPLE not in draft.choices:
        after_laws = 3 * (BY_LAWS in draft.untaken)  # under its stated law a step can be proved
        yield (max(distance - 3, 0), depth + 2 + after_laws), {BY_EXAMPLE: Example.DEPENDENT}
    elif draft.choices.get(BY_EXAMPLE) == Example.DEPENDENT and draft.unknowns.variables:
        examples = list(Example)[1:] if draft.unknowns.has_events else [Example.INDEPENDENT]
        yield from (((distance, depth), {BY_EXAMPLE: example}) for example in examples)
    elif draft.choices.get(BY_EXAMPLE) == Example.DEPENDENT and "the set" in draft.unknowns.functions:
        yield (distance, depth), {BY_EXAMPLE: Example.SYMMETRIC}  # as the whole line is


def _nearness(trial: Trial) -> tuple[int, ...]:
    draft = trial.reading.draft
    uses_values = not trial.names and bool(draft.unfolder.used)
    is_far_fetched = any(formula.is_aside for formula in draft.unfolder.used.values())
    return (
        len(draft.one_sided) + uses_values,
        is_far_fetched,
        len(draft.unfolder.used),
        sum(choice for key, choice in draft.choices.items() if key != SECTION),
    )


def _settled(tree: Expr, choices: Choices) -> Expr:
    """With each ambiguity read as chosen. The parts that are left keep their identity."""
    if tree.head == "either":
        return _settled(tree.args[min(choices.get(tree.value, 0), len(tree.args) - 1)], choices)
    return tree.with_args(_settled(arg, choices) for arg in tree.args) if tree.args else tree
