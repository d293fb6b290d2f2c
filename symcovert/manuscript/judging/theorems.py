"""Compares each result of a theorem with what the end of its proof says of the same quantity."""

from collections.abc import Iterator
from dataclasses import replace

from symcovert.manuscript.judging.evidence import Evidence
from symcovert.manuscript.judging.examination import Examination
from symcovert.manuscript.judging.links import Ruling, Unsettled
from symcovert.manuscript.judging.statements import StatementJudge
from symcovert.manuscript.judging.trials import Calculator
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.premises import Context
from symcovert.manuscript.meaning.quantities import key_of
from symcovert.manuscript.meaning.scope import Formula, Theorem


def compared_with_proof(
    theorem: Theorem, context: Context, calculator: Calculator
) -> Iterator[tuple[Formula, Ruling | Unsettled]]:
    """Each finding comes with the formula that it is about: the result, or the last line of the proof."""
    for result in theorem.results:
        proved = (
            each for each in context.scope.formulas.get(key_of(result.head), ()) if each.position.in_proof
        )
        last = next((each for each in proved if each.head == result.head and not each.is_aside), None)
        if not (last and last.body and result.body and isinstance(last.statement, Statement)) or last.doubt:
            continue
        if (
            result.is_value and last.is_value and not theorem.is_proved
        ):  # an exercise may show another example
            continue
        step = StatementJudge(last.statement, None, context, calculator).step("==", last.body, result.body)
        step = replace(step, kept=frozenset({key_of(result.head)}))
        examination = Examination(step, calculator).search()
        if examination.held:
            excuse = Unsettled("it agrees with its proof only on a part of its range", "doubt", "given ...")
            examination.held.remark = f"Compares it with the end of its proof, on line {last.line}"
            yield result, Ruling(examination.held, True, excuse)
            continue
        sides = (1,) if last.is_confirmed else (0,) if result.is_confirmed else (0, 1)
        evidence = Evidence(examination, last.statement, "bare", context.notation, sides, is_result=True)
        found = evidence.rounded() or evidence.weigh()
        if isinstance(found, Ruling):
            found.reading.remark = (
                f"Compares line {result.line} with the end of its proof, on line {last.line}"
            )
        if isinstance(found, Ruling) or found.kind == "doubt":
            yield (last if found.mend and found.mend.side == 0 else result), found
