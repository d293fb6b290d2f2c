"""Whether what the text said of a name earlier can be held against a step."""

from dataclasses import dataclass

from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, has_head, walk
from symcovert.manuscript.judging.trials import Trial
from symcovert.manuscript.maths.notation import STARRED, Notation
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.quantities import as_quantity, family_of, key_of, likeliest, outside_means
from symcovert.manuscript.meaning.scope import Formula
from symcovert.manuscript.meaning.steps import Reading, Step

EVALUATING = frozenset({*BINDERS, "mean", "optimum", "over_square", "antiderivative", "Subs"})


@dataclass
class Standing:
    step: Step
    statement: Statement
    notation: Notation
    spanning: Reading | None  # under which the rows around the step agree, which bears out its formulas

    def doubt(self, trial: Trial) -> str:
        """Why a name in this reading may stand for something else."""
        reading, step = trial.reading, self.step
        sets = {name for member in step.members for name in outside_means(member)} & self.notation.sets
        if sets and all(map(_may_be_of_sets, step.members)):
            return f"{', '.join(sorted(sets))} may be a set"
        if self.statement.may_be_new and step.members[0] is self.statement.values[0]:
            return "it may not go on from the display before"
        if STARRED in reading.draft.unfolder.doubts:
            return STARRED
        if any(map(_is_conjugate, step.members)):
            return "its products may not commute"
        head = as_quantity(step.members[0]) if step.relation == "==" else None
        borne_out = self.spanning.draft.unfolder if self.spanning else None
        for key, formula in (reading.draft.unknowns.moments | reading.draft.unfolder.used).items():
            if borne_out and borne_out.used.get(key) is formula and not self._has_other_case(formula):
                continue
            if formula.doubt:
                return formula.doubt
            is_restated = head is not None and (formula.head == head or key == family_of(key_of(head)))
            if not self.applies(formula, is_restated, key):
                return f"the equation on line {formula.line} may be about something else"
        for name, random in reading.draft.unfolder.laws.items():
            if not (borne_out or step.scope.law_stands(name, random, step.position)):
                return f"{name} may have another law than on line {random.token.line}"
        return ""

    def _has_other_case(self, formula: Formula) -> bool:
        """Whether a range has since been supposed for one of its symbols, or its variable has a new law."""
        scope = self.step.scope
        since = [scope.supposed.get(name, 0) for name in (formula.body or ZERO).free]
        if formula.head.head == "mean" and not formula.position.theorem:
            since += [
                law.position.sentence for name in formula.head.free for law in scope.laws.get(name, ())[:1]
            ]
        return any(formula.position.sentence < each < self.step.position.sentence for each in since)

    def applies(self, formula: Formula, is_restated: bool, key: str) -> bool:
        """Whether an earlier formula can be held against this step."""
        step, statement = self.step, self.statement
        position = step.position
        if formula.token is None or formula.label in position.references or formula.is_supposed:
            return True
        is_later = formula.position == position and formula.token.offset > statement.chain.first.token.offset
        if is_later and formula.is_passing:  # it is what the sentence concludes
            return False
        others = [each for each in step.scope.formulas.get(key, ()) if each.statement is not statement]
        own = {*statement.own.trees}
        if not is_restated and _is_other_branch(formula, others, own):
            return False
        if not is_restated:
            return step.scope.still_stands(key, formula, position, statement)
        others = [each for each in others if each is formula or not (own and {*each.conditions} - own)]
        is_latest = all(each.statement is formula.statement or each.is_aside for each in others[:1])
        is_beside = position.is_beside(formula.position)
        if self._has_other_case(formula):
            return False
        is_same_row = isinstance(formula.statement, Statement) and formula.statement.maths is statement.maths
        if is_same_row and "and" in statement.chain.words.split():
            return False  # they are two equations of a system
        is_stated_result = formula.position.theorem and not formula.position.in_proof and not formula.is_anew
        if position.in_proof and is_stated_result and not formula.is_confirmed:
            return False  # it is compared with the end of the proof
        if statement.cues.other_case or statement.cues.names or formula.is_one_case or not is_latest:
            return False
        if isinstance(formula.statement, Statement) and formula.statement.reuses_name:
            return False
        if own and formula.conditions and {*formula.conditions} != own:
            return formula.body is not None and formula.body.head == "Piecewise"
        if formula.position.item != position.item and not position.in_proof:
            return False
        is_close = position.is_near(formula.position)
        evaluates = has_head(formula.body or ZERO, EVALUATING) and formula.position.theorem in (
            0,
            position.theorem,
        )
        return statement.maths.is_display and (is_close or evaluates or (position.in_proof and is_beside))


def _is_other_branch(formula: Formula, others: list[Formula], own: set[Expr]) -> bool:
    """Whether it is one of several formulas, each on its own range, and the step states another range."""
    ranges = {each.conditions for each in others if each.conditions}
    return len(ranges) > 1 and bool(own) and not {*formula.conditions} <= own


def _is_conjugate(member: Expr) -> bool:
    """As g h g^-1 is, which nobody writes of numbers."""
    return any(
        node.head == "mul" and len(node.args) > 2 and node.args[-1] == node.args[0] ** -ONE
        for node in walk(member)
    )


def _may_be_of_sets(member: Expr) -> bool:
    return all(
        node.head in ("sym", "add", "neg", "mul") or node in (ZERO, ONE) for node in walk(likeliest(member))
    )
