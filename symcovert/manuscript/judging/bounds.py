"""Weighs an inequality or an approximation that holds under no reading."""

from symcovert.language.expr import BINDERS, Expr, has_head, walk
from symcovert.language.statements import RELATIONS, SHAPES
from symcovert.manuscript.judging.digits import as_decimal, literal_in, may_be_another_unit, tolerance
from symcovert.manuscript.judging.evidence import Evidence, doubt_of_range
from symcovert.manuscript.judging.links import Ruling, Unsettled
from symcovert.manuscript.judging.ranges import separating_condition
from symcovert.manuscript.judging.routes import InLimit, Within
from symcovert.manuscript.judging.trials import Trial
from symcovert.manuscript.meaning.steps import Reading

_ARITHMETIC = frozenset({*RELATIONS, "num", "add", "neg", "mul", "div"})
_CONSTRAINT = Unsettled("it is taken for a constraint", comment="claim")
_APPROXIMATION = Unsettled("it is an approximation in no stated limit", comment=r"let ... \to 0")


def weigh_inequality(evidence: Evidence) -> Ruling | Unsettled:
    """It is a slip if it holds nowhere, or if the text asserts it on a range that it states."""
    statement, step = evidence.statement, evidence.examination.step
    if not evidence.trials:
        is_between_strangers = not (evidence.examination.failed or evidence.examination.fault)
        return Unsettled(_CONSTRAINT.reason, "definition") if is_between_strangers else _CONSTRAINT
    trial, cues = evidence.trials[0], statement.cues
    reading = trial.reading
    if statement.is_ordered("claim"):
        return Ruling(reading, False)
    valued = [sample for sample in trial.survey if sample.sign is not None]
    is_shape = step.relation in SHAPES or bool(reading.draft.ranges)
    shares_symbols = not reading.draft.sides[1] - reading.draft.sides[0] or is_shape
    if cues.denies or not valued or not shares_symbols or reading.examples or (cues.solves and not is_shape):
        return _CONSTRAINT
    in_statement = step.position.theorem and not step.position.in_proof
    # A bare inequality that is false at a glance is as a rule the end of a proof by contradiction.
    is_worked_out = not trial.names and any(node.head not in _ARITHMETIC for node in walk(reading.statement))
    computes = evidence.role == "chained" or has_head(reading.statement, BINDERS) or is_worked_out
    is_asserted = is_shape or cues.is_bound or (evidence.role == "chained" and all(reading.draft.sides))
    if not (statement.maths.is_display or in_statement or is_shape or computes):
        return _CONSTRAINT
    if any(map(trial.holds_at, valued)):
        if not (is_asserted or (in_statement and statement.maths.is_display and all(reading.draft.sides))):
            return _CONSTRAINT
        if reading.guessed:
            condition = separating_condition(trial)
            return doubt_of_range(condition) if condition else _CONSTRAINT._replace(comment="given ...")
    elif not (computes or is_asserted) or (not trial.names and reading.draft.unfolder.used):
        return _CONSTRAINT
    if doubt := evidence.doubt(trial):
        return Unsettled(f"it fails, but {doubt}", "doubt", "claim")
    return Ruling(reading, False)


def weigh_approximation(evidence: Evidence) -> Ruling | Unsettled:
    """Numbers are held to their digits, and formulas to their leading order in the limit that is stated."""
    if found := evidence.rounded(is_approximate=True):
        return found
    regimes = evidence.examination.step.scope.regimes
    if held := evidence.in_a_limit(regimes):
        return Ruling(held, True, Unsettled("it is an approximation"))
    if not evidence.trials:
        return _APPROXIMATION
    trial = evidence.trials[0]
    if numeric := next((each for each in evidence.trials if not each.names), None):
        return _of_numbers(evidence, numeric)
    limits = [(name, point) for name, point in regimes[-6:] if name in trial.names]
    if len(limits) != 1 or trial.reading.draft.sides[1] - trial.reading.draft.sides[0]:
        return _APPROXIMATION
    failed = evidence.examination.trial_of(trial.reading.draft, InLimit(*limits[0]))
    mend = failed and failed.first and evidence.examination.mend([failed], [1], evidence.notation.origins)
    if not mend or mend.is_substitution or evidence.doubt(trial):
        return Unsettled(f"its sides do not agree as {limits[0][0]} tends to {limits[0][1]}", "doubt")
    return Ruling(mend.trial.reading, False, mend=mend, rests_on_mend=True)


def _of_numbers(evidence: Evidence, trial: Trial) -> Ruling | Unsettled:
    sample, margin = trial.first[-1], tolerance(trial, is_approximate=True)
    gap = abs(sample.left - sample.right)
    if (
        not margin
        or sample.sign is None
        or may_be_another_unit(sample.left, sample.right)
        and evidence.has_unit
    ):
        return _APPROXIMATION
    # Only arithmetic is approximated by its own digits. A probability may be, by another law.
    is_arithmetic = _is_arithmetic(trial.reading.statement.args[0]) and literal_in(trial.relation.args[1])
    if gap < 3 * margin or gap < abs(sample.left) * (0.01 if is_arithmetic else 0.25):
        close = Unsettled(f"its sides are {sample.left:.6g} and {sample.right:.6g}, which is close", "doubt")
        return close if is_arithmetic else _APPROXIMATION
    found = evidence.weigh_numbers(trial)
    if isinstance(found, Unsettled):
        return found
    return Ruling(Reading(trial.reading.draft, Within(as_decimal(margin))), False, value=f"{sample.left:.6g}")


def _is_arithmetic(side: Expr) -> bool:
    return not has_head(side, ["Drawn"])
