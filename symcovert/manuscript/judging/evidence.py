"""Weighs an equation that holds under no reading: is it a slip, a doubt, or no claim at all?

A slip needs evidence. One small edit makes it an identity; or the rows around it agree; or it is a link of
a chain whose sides have the same symbols, and nothing in it is guessed.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Literal

from symcovert.checking.findings import Kind
from symcovert.language.expr import BINDERS, INFINITY, PI, ZERO, E, Expr, has_head, mul, size_of, sym, walk
from symcovert.language.latex import latex
from symcovert.language.laws.nodes import record_of
from symcovert.manuscript.judging.digits import as_decimal, literal_in, may_be_another_unit, tolerance
from symcovert.manuscript.judging.edits import change_in_words
from symcovert.manuscript.judging.examination import Examination, Mend
from symcovert.manuscript.judging.links import Ruling, Unsettled
from symcovert.manuscript.judging.ranges import (
    has_no_solution,
    holds_elsewhere,
    is_trivial,
    needs_survey,
    separating_condition,
    unstated_indicator,
    unstated_kind,
    unstated_name,
)
from symcovert.manuscript.judging.routes import InLimit, Within
from symcovert.manuscript.judging.standing import EVALUATING, Standing
from symcovert.manuscript.judging.trials import Trial
from symcovert.manuscript.maths.notation import Notation, is_variable
from symcovert.manuscript.meaning.cues import EQUATES
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.quantities import as_quantity, key_of
from symcovert.manuscript.meaning.steps import BY_EXAMPLE, Reading
from symcovert.manuscript.meaning.unfolding import VARYING

# A further link of a chain; a first link whose left side is a quantity; or any other first link.
Role = Literal["chained", "named", "bare"]
_MOST_TO_MEND = 3
_FEWEST_PARTS = 9
_GOES_ON = re.compile(r"[ ,]*($|\.|(and|or|but|so|while|whereas|which|where|since)\b)")


@dataclass
class Evidence:
    examination: Examination
    statement: Statement
    role: Role
    notation: Notation
    sides: tuple[int, ...] = (1, 0)  # where a slip may stand
    spanning: Reading | None = None  # under which the rows before and after it agree
    is_result: bool = False  # it compares a theorem with the end of its proof
    follows_relation: bool = False  # an equation in its symbols stands just before it
    is_last: bool = True  # of its chain

    @cached_property
    def trials(self) -> list[Trial]:
        """Those that could refute it."""
        return [t for t in self.examination.failed if t.reading.draft.can_refute and not _is_far_fetched(t)]

    @property
    def standing(self) -> Standing:
        return Standing(self.examination.step, self.statement, self.notation, self.spanning)

    @property
    def has_agreeing_neighbours(self) -> bool:
        return self.spanning is not None

    @property
    def has_unit(self) -> bool:
        """Whether a word follows its result that may be one."""
        return self.is_last and not _GOES_ON.match(self.statement.cues.after)

    def rounded(self, is_approximate: bool = False) -> Ruling | Unsettled | None:
        """What it amounts to, if it holds to its digits."""
        for trial in self.examination.failed:
            sample = trial.first[-1]
            margin = tolerance(trial, is_approximate) if sample.sign is not None else 0
            if margin and abs(sample.left - sample.right) < margin * (1 - 1e-9):
                if trial.names:
                    return Unsettled("its sides agree only to the decimals that it gives")
                reading = Reading(trial.reading.draft, Within(as_decimal(margin)))
                return Ruling(reading, True, Unsettled("its sides agree only roughly"))
        return None

    def in_a_limit(self, regimes: list[tuple[str, Expr]]) -> Reading | None:
        for trial in self.examination.failed[:2]:
            for name, point in regimes[-6:]:
                self.examination.attempt(trial.reading.draft, InLimit(name, point))
                if held := self.examination.held:
                    self.examination.held = None
                    return held
        return None

    def weigh(self) -> Ruling | Unsettled:
        if not self.trials:
            return self._slip_among_unknowns() or self._untried()
        if self.statement.is_ordered("claim"):
            return self._slip(self._mend, rests_on_mend=False)
        if word := self.statement.cues.denies:
            return Unsettled(f"the text does not assert it ('{word}')")
        heads = [head and key_of(head) for head in map(as_quantity, self.examination.step.members)]
        is_given = all(heads) and (self.statement.cues.assumes or heads[0] == heads[1])  # as f(1) = f(2) is
        is_given |= self.statement.cues.supposes and self.role != "chained"
        if (is_given and not self.statement.maths.is_display) or (
            self.role == "bare" and self.statement.chain.is_antecedent
        ):
            return Unsettled("it is taken as a condition", "definition")
        if held := self.in_a_limit(self.examination.step.scope.regimes):
            return Ruling(held, True, Unsettled("it is an approximation"))
        best = self.trials[0]
        numeric = next((trial for trial in self.trials if _is_numeric(trial)), None)
        if best is numeric:
            return self.weigh_numbers(best)
        if (mend := self._mend) and self._is_evidence(mend):
            if self.role != "chained" and not self.is_result and _is_slight(mend.trial):
                reason = f"it holds {change_in_words(mend.edit)}, but it is so short that this may be chance"
                return self._excused(mend.trial, mend) or Unsettled(reason, "doubt", "claim", mend)
            return self._excused(mend.trial, mend) or self._slip(mend, not self._is_plainly_false(mend.trial))
        if unrelated := self._unrelated(best):
            return self.weigh_numbers(numeric) if numeric else unrelated
        if self.role == "named" and not self._evaluates(best):
            return self._restatement(best)
        return self._excused(best, None) or self._without_edit(best)

    @cached_property
    def _mend(self) -> Mend | None:
        near = [trial for trial in self.trials if len(trial.reading.draft.one_sided) <= self._slack(trial)]
        near = [trial for trial in near if not _is_numeric(trial)]
        return self.examination.mend(near[:_MOST_TO_MEND], self.sides, self.notation.origins)

    def _is_plainly_false(self, trial: Trial) -> bool:
        """Whether it would be a slip even if its edit failed somewhere, as where a series diverges."""
        draft = trial.reading.draft
        is_plain = self.role == "chained" and not (draft.one_sided or draft.unknowns.example is not None)
        return is_plain and not any(map(trial.holds_at, trial.survey)) and not self._unsure(trial)

    def _slack(self, trial: Trial) -> int:
        """How many symbols may stand on one side only, if it is to be one edit from an identity."""
        idle = sum(not trial.depends_on(name) for name in sorted(trial.reading.draft.one_sided)[:6])
        return idle + (2 if self.role == "chained" else 1)

    def _slip(self, mend: Mend | None, rests_on_mend: bool) -> Ruling:
        trial = mend.trial if mend else self.trials[0]
        return Ruling(trial.reading, False, mend=mend, rests_on_mend=rests_on_mend)

    def _slip_among_unknowns(self) -> Ruling | Unsettled | None:
        """Unknowns that depend on one another cannot refute, unless one edit makes the row plain algebra."""
        drafts = ((trial, trial.reading.draft) for trial in self.examination.failed)
        plain = [trial for trial, draft in drafts if not (draft.one_sided or BY_EXAMPLE in draft.choices)]
        if self.role != "chained" or not plain or _is_far_fetched(plain[0]) or self.statement.cues.denies:
            return None
        mend = self.examination.mend(plain[:1], self.sides, self.notation.origins)
        if not mend or mend.is_substitution or (mend.edit.moves_name and not self.has_agreeing_neighbours):
            return None
        return self._excused(mend.trial, mend) or self._slip(mend, rests_on_mend=True)

    def _untried(self) -> Ruling | Unsettled:
        examination = self.examination
        closed = [
            each for each in examination.untried if not each.draft.one_sided and not each.draft.is_tangled
        ]
        if examination.untried and self.statement.is_ordered("claim"):
            return Ruling(examination.untried[-1], None)
        if closed and not examination.failed and self.role != "named":
            return Ruling(
                closed[0], None, Unsettled("it fails as it is read, for no reason that was found", "doubt")
            )
        if examination.failed:
            return self._unrelated(examination.failed[0]) or Unsettled(
                "it rests on what the text leaves open"
            )
        return Unsettled(examination.fault or "no point was found at which it could be evaluated")

    def _is_evidence(self, mend: Mend) -> bool:
        if self.has_agreeing_neighbours:
            return True
        trial, scope = mend.trial, self.examination.step.scope
        if mend.edit.moves_name and trial.reading.draft.has_unknowns:
            return False  # it would as well mend a property of what the text leaves open
        one_sided = [name for name in sorted(trial.reading.draft.one_sided) if trial.depends_on(name)]
        is_equated = bool(EQUATES.search(self.statement.cues.before) or scope.equated & {*one_sided})
        if mend.is_substitution:
            are_apart = frozenset(mend.edit.old.free | mend.edit.new.free) in scope.apart
            has_values = any(each.is_value for each in trial.reading.draft.unfolder.used.values())
            return are_apart and self.statement.maths.is_display and not (is_equated or has_values)
        puts_in_a_name = not mend.edit.new.free <= mend.edit.old.free
        if one_sided and puts_in_a_name and (is_equated or self._holds_at_one(trial, one_sided[0])):
            is_anchored = not all(each.is_value for each in trial.reading.draft.unfolder.used.values())
            is_derived = (is_anchored and self.role == "chained") or self._is_by_near_laws(trial)
            return is_derived and not is_equated
        typed = self.examination.step.members[1 - mend.side]
        return self.role == "chained" or self.is_result or mend.edit.tree != typed

    def _is_by_near_laws(self, trial: Trial) -> bool:
        """Whether it gives a formula for a mean whose law has just been stated."""
        draft, position = trial.reading.draft, self.examination.step.position
        laws = [random.position for random in draft.unfolder.laws.values()]
        return (
            len(laws) == 1
            and all(draft.sides)
            and position.is_near(laws[0])
            and position.item == laws[0].item
        )

    def _holds_at_one(self, trial: Trial, name: str) -> bool:
        """A symbol that only one side has may be 1, by a normalisation that the text leaves unsaid."""
        sample = trial.moved(name, Fraction(1))
        return bool(sample and trial.holds_at(sample))

    def _excused(self, trial: Trial, mend: Mend | None) -> Unsettled | None:
        """An excuse counts only if the step holds under it."""
        is_guessed = not mend and trial.reading.guessed and needs_survey(trial)
        if condition := (is_guessed and separating_condition(trial)) or unstated_kind(trial):
            return doubt_of_range(condition)
        if holds_elsewhere(trial):
            return Unsettled(
                "it has a value only outside the range that was stated last", "doubt", "given ..."
            )
        if is_guessed and sum(trial.holds_at(each) and not is_trivial(each) for each in trial.survey) > 1:
            return Unsettled("it holds on a part of a range that is only guessed", "doubt", "given ...")
        if (not mend or mend.edit.may_be_neglect) and self.statement.cues.approximates:
            regimes = [(name, point) for name in sorted(trial.names)[:3] for point in (ZERO, INFINITY)]
            if held := self.in_a_limit(regimes):
                return Unsettled(f"it holds only as an approximation. {held.route and held.route.note}")
        if doubt := self.doubt(trial):
            found = f"it holds {change_in_words(mend.edit)}" if mend else "it fails"
            return Unsettled(f"{found}, but {doubt}", "doubt", "claim", mend)
        return None

    def doubt(self, trial: Trial) -> str:
        """Why this reading may not be what the author means."""
        reading = trial.reading
        counts = {condition.args[0].value for condition in reading.conditions if condition.head == "integer"}
        counts -= {name for node in walk(reading.statement) if node.head == "exp" for name in node.free}
        unreal = reading.statement.free & ({"i", "j"} | self.notation.complex_names) - counts
        if unreal and (unreal & {"i", "j"} or has_head(reading.statement, ["Abs"])):
            return f"{', '.join(sorted(unreal))} may be complex"
        if operator := _misread_operator(reading.statement):
            return operator
        if self.statement.doubt or self.has_agreeing_neighbours:
            return self.statement.doubt or self.standing.doubt(trial)
        if not self.statement.maths.is_display and not re.search("[a-z]{2}", self.statement.cues.before):
            return "it stands alone, as one of several answers would"
        if VARYING in reading.draft.unfolder.doubts:
            return VARYING
        return self.standing.doubt(trial)

    def _evaluates(self, trial: Trial) -> bool:
        """Whether its left side is worked out, and not just named again."""
        head = as_quantity(self.examination.step.members[0])
        formula = head and trial.reading.draft.unfolder.used.get(key_of(head))
        return not formula or formula.head != head or has_head(formula.body or ZERO, EVALUATING)

    def _restatement(self, trial: Trial) -> Unsettled:
        head = as_quantity(self.examination.step.members[0])
        assert head
        formula = trial.reading.draft.unfolder.used[key_of(head)]
        if formula.token and self.standing.applies(formula, is_restated=True, key=key_of(head)):
            return Unsettled(f"it differs from the formula on line {formula.line}", "doubt", "definition")
        return Unsettled(f"it gives {key_of(head)} anew", "definition")

    def _unrelated(self, trial: Trial) -> Unsettled | None:
        draft = trial.reading.draft
        names = [name for name in sorted(draft.one_sided) if trial.depends_on(name)]
        if not names:
            return None
        if not all(draft.sides):
            return Unsettled("it is taken for an equation that is imposed")
        new = [name for name in names if name in draft.sides[1]] or names
        unknown = [draft.unknowns.symbols[name] for name in names if name in draft.unknowns.symbols]
        if means := [node for node in unknown if node.head == "mean"]:
            variable = min(means[0].args[0].free or {"X"}, key=lambda name: (not name[0].isupper(), name))
            return Unsettled("a law behind it is not known", comment=rf"let {latex(sym(variable))} \sim ...")
        comment = "let ... = ..." if unknown else f"let {latex(sym(new[0]))} = ..."
        return Unsettled(f"how {', '.join(new)} relates to the other symbols is not known", comment=comment)

    def _without_edit(self, trial: Trial) -> Ruling | Unsettled:
        statement, draft = self.statement, trial.reading.draft
        computes = has_head(self.examination.step.members[0], EVALUATING - {"mean"}) or self.role == "named"
        computes |= self.examination.step.members[1].head == "Piecewise"
        is_asserted = self.role == "chained" or statement.cues.is_identity or self.is_result or computes
        is_lone = self.role == "bare" and statement.maths.is_display and not self.follows_relation
        is_lone &= not statement.chain.is_continued
        is_asserted = is_asserted or (is_lone and self._is_plain_algebra(trial) and has_no_solution(trial))
        if not self.has_agreeing_neighbours and (
            not is_asserted or (statement.cues.solves and not self._is_by_near_laws(trial))
        ):
            kind: Kind = "doubt" if self.role == "chained" else "unchecked"
            return Unsettled("it is taken for an equation to solve", kind, "claim")
        # The rows around it may agree by the formulas of a function that an example has replaced.
        if BY_EXAMPLE in draft.choices and (
            not self.has_agreeing_neighbours or draft.untaken.keys() & draft.unknowns.functions.keys()
        ):
            return Unsettled(
                f"it does not hold for every choice of {trial.reading.examples}", comment="let ..."
            )
        if indicator := unstated_indicator(trial):
            return Unsettled(f"it holds only if `{indicator}` is 0 or 1", "doubt", "skip")
        if naming := unstated_name(trial):
            name, value = map(latex, naming)
            reason = f"it holds only if `{naming[0]} == {naming[1]}`, which is not stated"
            return Unsettled(reason, "doubt", f"let {name} = {value}")
        if doubt := self._unsure(trial):
            return Unsettled(f"it fails, but {doubt}", "doubt", "claim")
        return self._slip(None, rests_on_mend=False)

    def _is_plain_algebra(self, trial: Trial) -> bool:
        draft = trial.reading.draft
        return all(draft.sides) and not (draft.unknowns.symbols or any(map(is_variable, trial.relation.args)))

    def _unsure(self, trial: Trial, is_mended: bool = False) -> str:
        draft, step = trial.reading.draft, self.examination.step
        if draft.unfolder.doubts:
            return draft.unfolder.doubts[0]
        if any(each.startswith("whether") for each in draft.ambiguities):
            return "it is unclear which of its names are functions"
        if self.has_agreeing_neighbours:
            return ""
        if all(sample.sign is None for sample in trial.first):
            return "only by having no value on a range that may be guessed wrongly"
        if has_head(trial.relation, ("floor", "ceiling")) and self.statement.cues.solves:
            return "it may rest on what the words say of its numbers"
        if word := self.statement.cues.approximates:
            return f"the text may mean an approximation ('{word}')"
        if not self.examination.is_complete or self.examination.untried:
            return "not every reading of it could be tried"
        for name in sorted(trial.names):
            for formula in step.scope.formulas.get(name, ())[:2]:
                if formula.body is None and formula.mentions & trial.names - {name}:
                    return f"the definition of {name} on line {formula.line} could not be read"
        if (draft.unfolder.used or draft.unfolder.laws) and not (
            self.role == "chained" or self.is_result or is_mended or self._is_by_near_laws(trial)
        ):
            return "no small edit mends it, so the text may mean something else"
        if any(_may_need_support(trial, random.law) for random in draft.unfolder.laws.values()):
            return "it may hold within the range of its law"
        if any("signs" in each for each in draft.ambiguities) and not is_mended:
            return "its two signs may pair the other way"
        for name, random in draft.unfolder.laws.items():
            is_of_theorem = 0 != random.position.theorem == step.position.theorem
            if not (is_of_theorem or step.position.is_in_example_of(random.position)):
                return f"{name} may have another law than on line {random.token.line}"
        far = [each for each in draft.unfolder.used.values() if not step.position.is_with(each.position)]
        return f"the equation on line {far[0].line} may be about something else" if far else ""

    def weigh_numbers(self, trial: Trial) -> Ruling | Unsettled:
        """Any number is a small edit from another, so only the place of the values counts."""
        sample, used = trial.first[-1], trial.reading.draft.unfolder.used
        head = as_quantity(self.examination.step.members[0])
        is_given_again = any(
            each.head == head and each.is_value and not self._evaluates(trial) for each in used.values()
        )
        is_given_again &= not (literal_in(trial.relation.args[1]) and tolerance(trial))  # unless as decimals
        if all(map(literal_in, trial.relation.args)) or sample.sign is None or is_given_again:
            return Unsettled("it gives a value", "definition") if used else Unsettled("it converts a unit")
        if re.fullmatch(r"\d \+ \d == \d", str(trial.relation)) and self.role == "bare":
            return Unsettled("it is taken for a rule of another arithmetic", "definition")
        left, right = trial.relation.args
        may_be_call = left.head == "mul" and self.role == "bare" and literal_in(right)
        name = left.args[0] if may_be_call and literal_in(mul(*left.args[1:])) else left
        if name in (E, PI):
            return Unsettled("it gives a value", "definition")  # to an e or a pi(x) of the author's own
        if self.has_unit and may_be_another_unit(sample.left, sample.right):
            return Unsettled("its result may be in another unit")
        if (used or self.role == "bare") and self.statement.cues.solves and self.role != "chained":
            return Unsettled("it is taken for an equation to solve", comment="claim")
        gap = abs(sample.left - sample.right) / max(abs(sample.left), abs(sample.right))
        margin = tolerance(trial)
        if margin and (gap < 0.005 or (gap < 0.5 and abs(sample.left - sample.right) < 2 * margin)):
            return Unsettled(
                f"its sides are {sample.left:.6g} and {sample.right:.6g}, which is close", "doubt"
            )
        mend = self.examination.mend([trial], self.sides, self.notation.origins)
        if doubt := self.doubt(trial) or self._unsure(trial, is_mended=bool(mend) or bool(margin)):
            return Unsettled(
                f"its sides are {sample.left:.6g} and {sample.right:.6g}, but {doubt}", "doubt", "claim"
            )
        return Ruling(trial.reading, False, mend=mend)


def _is_slight(trial: Trial) -> bool:
    """Whether it has so few parts that some edit would mend it, whatever it meant."""
    statement = trial.reading.statement
    givers = (formula.statement for formula in trial.reading.draft.unfolder.used.values())
    if any(isinstance(giver, Statement) and giver.is_ordered("definition", "define") for giver in givers):
        return False  # the author has said what it means
    return not has_head(statement, BINDERS) and size_of(statement) < _FEWEST_PARTS


def _misread_operator(statement: Expr) -> str:
    """Says which symbol stands only where a transpose would, or the sign of a mean."""
    nodes = list(walk(statement))
    transposes = sum(node.head == "pow" and node.args[1] == sym("T") for node in nodes)
    if 1 < transposes == nodes.count(sym("T")) and not has_head(statement, ["Sum", "Product"]):
        bases = (node.args[0] for node in nodes if node.head == "pow" and node.args[1] == sym("T"))
        if any(name[0].isupper() for base in bases for name in base.free):
            return "T may mark a transpose"
    pairs = [pair for node in nodes if node.head == "mul" for pair in pairwise(node.args)]
    means = sum(first == sym("E") and str(second).isupper() for first, second in pairs)
    return "E may mark a mean" if 1 < means == nodes.count(sym("E")) else ""


def _may_need_support(trial: Trial, law: Expr | None) -> bool:
    """Whether a symbol with no stated range may be meant to lie between the symbolic ends of a law."""
    if not law or not law.free or not (record := record_of(law)):
        return False
    return bool({*record.support} & {*record.params} and trial.reading.guessed - law.free)


def _is_numeric(trial: Trial) -> bool:
    return not trial.names and not trial.reading.examples


def doubt_of_range(condition: Expr) -> Unsettled:
    return Unsettled(f"it holds only if `{condition}`, which is not stated", "doubt", f"given {condition}")


def _is_far_fetched(trial: Trial) -> bool:
    """Some readings may make a step hold, but cannot make it fail."""
    draft = trial.reading.draft
    is_unusual = any(choice for name, choice in draft.choices.items() if name.startswith("whether"))
    return is_unusual or any(
        draft.step.finds_stale(key, formula) for key, formula in draft.unfolder.used.items()
    )
