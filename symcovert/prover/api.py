"""The prover's entry points."""

import gc
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from symcovert.language.expr import (
    BINDERS,
    MEANS_AND_OPTIMA,
    Expr,
    call,
    has_head,
    infinite_sign,
    size_of,
    walk,
)
from symcovert.language.statements import SHAPES, Goal
from symcovert.numerics.rigorous.values import precision
from symcovert.prover.algebra.forms import Refused, require
from symcovert.prover.explain import explain
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel.core import Context, Inference, Theorem, between
from symcovert.prover.kernel.goals import consequences, obligations
from symcovert.prover.kernel.limits import one_sided
from symcovert.prover.kernel.logic import FALSE
from symcovert.prover.kernel.meijer import family_of
from symcovert.prover.outcome import Attempt, Lemma, Step
from symcovert.prover.plain_goals import Replacer, is_plain
from symcovert.prover.tactics import strategies
from symcovert.prover.tactics.cases.comparing import by_each_value, by_the_best_value
from symcovert.prover.tactics.chance.comparing import by_what_is_averaged
from symcovert.prover.tactics.integrals.joining import by_integrands
from symcovert.prover.tactics.integrals.one_move import by_one_move
from symcovert.prover.tactics.search.advice import Advisor
from symcovert.prover.tactics.search.lemmas import use_lemmas
from symcovert.prover.tactics.search.state import OutOfWork, search_of
from symcovert.prover.tactics.signs.splitting import by_contradiction
from symcovert.prover.tactics.solver import Solver
from symcovert.prover.tactics.widening import widest

_WORK = 12_500
_SECOND_TRY = 1.25  # work is shared out in fractions, so another allowance takes other paths
_FEEDING = 3  # shares of shares can starve a deep line while most of the work is unspent
_WORK_TO_REPLACE = 20_000
_DEPTH = 7
_PLAIN_SIZE = 5  # a statement this small is tried before any lemma
_SAMPLE_BITS = 128
_STACK_FRAMES = 6000
_GENERAL = ("hyper", "meijerg", "hyperu", "betainc", "whitw", "laguerre", "assoc_laguerre")

Plan = Callable[[Context, Expr], Theorem]


@contextmanager
def _room_to_search(context: Context) -> Iterator[None]:
    """Nearly all that a search makes lives until it ends, so collecting garbage meanwhile only costs time."""
    with precision(_SAMPLE_BITS):
        frames, collecting = sys.getrecursionlimit(), gc.isenabled()
        sys.setrecursionlimit(max(frames, _STACK_FRAMES))
        gc.disable()
        try:
            with suppress(Refused, OutOfWork, RecursionError):
                yield
        finally:
            search_of(context).release()
            sys.setrecursionlimit(frames)
            if collecting:
                gc.enable()


def _solver(
    work: float,
    about: Iterable[Expr],
    lemmas: Iterable[Fact] = (),
    advisor: Advisor | None = None,
    wide: bool | None = None,
) -> Solver:
    """Unless `wide` says, it is wide just if the goal has a general function."""
    solver = Solver(int(work), lemmas)
    solver.advisor, solver.ceiling = advisor, 2 * work
    solver.depth, solver.splitting_depth = _DEPTH, _DEPTH - 2
    heads = {part.head for tree in about for part in walk(tree)}
    solver.mentioned = heads | set(map(family_of, heads))
    solver.is_wide = not solver.mentioned.isdisjoint(_GENERAL) if wide is None else wide
    return solver


class Plain(NamedTuple):
    goal: Goal
    equations: tuple[Goal, ...] = ()  # each part that was replaced, with its value
    steps: tuple[Step, ...] = ()  # of their proofs


@lru_cache(maxsize=64)
def plain_goal(goal: Goal) -> Plain:
    """A goal that says the same, with as few probabilities, means and optima left as can be."""
    if not is_plain(goal):
        replacer = Replacer(_solver(_WORK_TO_REPLACE, (goal.statement, *goal.given)).root)
        with _room_to_search(replacer.root):
            plain, equations = replacer.goal(goal), []
            steps: list[Step] = []
            for part, value, theorem in replacer.replaced:
                equations.append(Goal(call("==", part, value), theorem.context.hypotheses))
                steps += _under(
                    Step("algebra", equations[-1].statement, "collecting the terms"),
                    explain(theorem.statement, [theorem]),
                )
            return Plain(plain, tuple(equations), tuple(steps))
    return Plain(goal)


@lru_cache(maxsize=64)
def plain_value(tree: Expr, conditions: tuple[Expr, ...]) -> Expr:
    """An expression that is the same under the conditions, and easier to compute."""
    if has_head(tree, {*MEANS_AND_OPTIMA, "Piecewise"}):
        replacer = Replacer(_solver(_WORK_TO_REPLACE, (tree, *conditions)).root, totals=True)
        with _room_to_search(replacer.root):
            return replacer.goal(Goal(tree, conditions)).statement
    return tree


def value_of(tree: Expr, conditions: tuple[Expr, ...], advisor: Advisor | None = None) -> Expr | None:
    """The normal form, with whatever can be worked out. That of a limit may be oo or -oo."""
    value = _value_of(tree, conditions, advisor, None)
    if not advisor and (value is None or has_head(value, BINDERS)):
        wider = _value_of(tree, conditions, None, True)
        return value if wider is None or has_head(wider, BINDERS) else wider
    return value


def _value_of(
    tree: Expr, conditions: tuple[Expr, ...], advisor: Advisor | None, wide: bool | None
) -> Expr | None:
    context = _solver(_WORK_TO_REPLACE, (tree, *conditions), (), advisor, wide).root.assuming(*conditions)
    with _room_to_search(context):
        if tree.head == "Limit":
            with suppress(Refused):
                limit = one_sided(context, tree.args[0], tree.args[1].value, tree.args[2], 1)
                if infinite_sign(value := limit.statement.args[1]):
                    return value
        return Inference(context).form(plain_value(tree, conditions)).expr
    return None


def prove(
    goal: Goal, lemmas: Sequence[Lemma] = (), effort: float = 1.0, advisor: Advisor | None = None
) -> Attempt:
    """Search for a proof. It is bounded by work, which `effort` scales. Only an `advisor` heeds the clock."""
    plain, _, steps = plain_goal(goal)
    lemmas = [replace(lemma, goal=plain_goal(lemma.goal).goal) for lemma in lemmas]
    attempt = _prove(plain, lemmas, effort, advisor=advisor)
    if not attempt.proved and effort >= 1 and not advisor and (proof := _on_a_wider_range(plain, lemmas)):
        attempt = proof
    if plain == goal:
        return attempt
    if not attempt.proved:
        # What an inequality between means rests on may show only before they are worked out.
        comparable = goal.statement.head[0] in "<>" and has_head(goal.statement, ["Drawn"])
        second = _prove(goal, (), effort, by_what_is_averaged) if comparable else attempt
        return second if second.proved else attempt
    rest = () if plain.statement == call("==", *plain.statement.args[:1] * 2) else attempt.steps
    return Attempt(
        True, _under(Step("rewrite", goal.statement, "putting in the values found"), (*steps, *rest))
    )


def _on_a_wider_range(goal: Goal, lemmas: Sequence[Lemma]) -> Attempt | None:
    if has_head(goal.statement, BINDERS - {"Derivative"}) or not (wider := widest(goal)):
        return None
    if not (general := _prove(wider, lemmas, 1)).proved:
        return None
    if not _prove(goal, [*lemmas, Lemma("the wider range", wider)], 1).proved:
        return None
    conditions = ", ".join(f"`{each}`" for each in wider.given)
    reason = f"it holds wherever {conditions}" if conditions else "it holds everywhere"
    return Attempt(
        True,
        (Step("instance", goal.statement, reason), *(replace(s, depth=s.depth + 1) for s in general.steps)),
    )


def _under(top: Step, premises: Sequence[Step]) -> tuple[Step, ...]:
    if [step.statement for step in premises if not step.depth] == [top.statement]:
        return tuple(premises)
    return (top, *(replace(step, depth=step.depth + 1) for step in premises))


def _prove(
    goal: Goal,
    lemmas: Sequence[Lemma],
    effort: float,
    only: Plan | None = None,
    advisor: Advisor | None = None,
    wide: bool | None = None,
    ceiling: float = math.inf,
) -> Attempt:
    facts = [
        Fact("assumed" if lemma.assumed else "proved earlier", lemma.label, part.statement, part.given)
        for lemma in lemmas
        for part in consequences(lemma.goal)
    ]
    solver = _solver(_WORK * effort, (goal.statement, *goal.given), facts, advisor, wide)
    solver.may_induct, solver.ceiling = only is None, min(ceiling, solver.ceiling)
    with _room_to_search(solver.root):
        theorems = []
        for duty in obligations(goal):
            context = solver.root.assuming(*duty.given)
            theorems.append(
                only(context, duty.statement) if only else _attempt(solver, context, duty.statement, goal)
            )
            _accept(theorems[-1], duty, facts)
        return Attempt(True, explain(goal.statement, theorems))
    is_spent = solver.wants_width or solver.spent > _WORK * effort / 2
    has_hope = (is_spent or solver.was_starved) and solver.spent <= solver.ceiling
    if has_hope and wide is None and effort >= 1 and not advisor:
        wide = solver.is_wide != solver.wants_width
        more, ceiling = (_SECOND_TRY, math.inf) if is_spent else (_FEEDING, 3 * solver.spent)
        if (second := _prove(goal, lemmas, effort * more, only, wide=wide, ceiling=ceiling)).proved:
            return second
    stuck = [statement for context, statement in solver.stuck if statement.free <= set(goal.symbols)]
    return Attempt(False, stuck=stuck[-1] if stuck else goal.statement, wants_advice=solver.wants_advice)


def _accept(theorem: Theorem, duty: Goal, lemmas: Sequence[Fact] = ()) -> None:
    """The search is not trusted to have kept to the goal's own conditions and lemmas."""
    context = Context(theorem.context.oracle, lemmas=lemmas).assuming(*duty.given)
    require(Inference(context).use(theorem) == duty.statement, "it proves something else")


def _attempt(solver: Solver, context: Context, statement: Expr, goal: Goal) -> Theorem:
    plans: list[tuple[Plan, float]] = [(by_one_move, 0.5), (by_integrands, 0.6), (by_each_value, 0.7)]
    if not solver.lemmas:  # where there are lemmas, they are the shorter way
        plans.append((by_the_best_value, 0.5))
    if has_head(statement, ["Drawn"]):
        plans.append((by_what_is_averaged, 0.7))
    if goal.statement.head in SHAPES and statement.head != "defined":
        plans.append((partial(strategies.shape_by_derivative, goal=goal), 0.7))
    plans += [
        (strategies.without_slack, 0.4),
        (strategies.off_the_boundary, 0.6),
        (strategies.induction_on_binders, 0.7),
        (solver.prove, 0.65 if any(h.head == "integer" for h in context.hypotheses) else 0.85),
    ]
    if solver.lemmas:
        plans.append((by_the_best_value, 0.5))
    plans += [(strategies.by_induction, 0.9), (strategies.by_the_opposite, 1.0)]
    if statement.head == "defined" or size_of(statement) <= _PLAIN_SIZE:
        with suppress(Refused):
            return solver.prove(context, statement, quickly=True)
    use_lemmas(context, statement)
    for plan, share in plans:
        with suppress(Refused), solver.allowing(int((solver.limit - solver.spent) * share)):
            return plan(context, statement)
    raise Refused("no plan succeeds")


def contradictory(conditions: Sequence[Expr]) -> bool:
    """Whether the conditions are proved to exclude each other."""
    solver = Solver(_WORK // 5)
    solver.depth = 2
    with _room_to_search(solver.root):
        _accept(by_contradiction(solver.root.assuming(*conditions), FALSE), Goal(FALSE, tuple(conditions)))
        return True
    return False


@lru_cache(maxsize=256)
def closed_form(node: Expr) -> Expr | None:
    """What the kernel proves that a binder with no symbols equals. For a limit that may be oo or -oo.

    The answer may hold another binder. None means that nothing simpler was found.
    """
    solver = _solver(_WORK / (1 if node.head in MEANS_AND_OPTIMA else 3), [node])
    step = Inference(solver.root)
    body, variable, *ends = node.args
    with _room_to_search(solver.root):
        if node.head == "Limit":
            with suppress(Refused):
                return step.use(one_sided(solver.root, body, variable.value, ends[0], 1)).args[1]
        with suppress(Refused):
            return step.evaluate(node).expr
        if node.head == "Integral" and has_head(body, BINDERS):
            if not any(map(infinite_sign, ends)):
                step.need(call("<", *ends))
            simpler = step.within(*between(ends[0], variable, ends[1])).form(body).expr
            if not has_head(simpler, BINDERS):
                return node.with_args((simpler, variable, *ends))
    return None
