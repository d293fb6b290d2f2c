"""Tactics for a whole goal: shapes, induction, and arguing from the opposite."""

from contextlib import suppress

from symcovert.language.expr import BINDERS, Expr, call, has_head, infinite_sign
from symcovert.language.statements import RELATIONS, Goal, negate
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.kernel import calculus, logic
from symcovert.prover.kernel.core import Context, Theorem, require
from symcovert.prover.kernel.goals import places
from symcovert.prover.tactics.certificates import from_theorem
from symcovert.prover.tactics.knowledge import size_of
from symcovert.prover.tactics.lemmas import use_lemmas
from symcovert.prover.tactics.search import form_of, prove, search_of
from symcovert.prover.tactics.slopes import anchors, region_for, rises


def shape_by_derivative(context: Context, statement: Expr, goal: Goal) -> Theorem:
    (expr, variable), points = goal.statement.args, places(goal)
    copies = frozenset(point.value for point in points[1:])
    region = region_for(context, variable.value, points[0], points[-1], copies)
    general = context.root.assuming(*region)
    if has_head(expr, BINDERS | {"Min", "Max", "Abs"}):
        expr = form_of(general, expr).expr
    if len(points) == 3:
        theorem = calculus.convexity(context, goal.statement.with_args((expr, variable)), points, region)
    else:
        relation = ">" if goal.statement.head == "Increasing" else "<"
        use_lemmas(general, call(relation, call("Derivative", expr, variable, variable), 0))
        theorem = rises(context, expr, variable.value, tuple(points), relation, region)
    return from_theorem(context, statement, theorem)


def by_induction(context: Context, statement: Expr) -> Theorem:
    names = [h.args[0].value for h in context.hypotheses if h.head == "integer" and h.args[0].head == "sym"]
    for name in (name for name in names if name in statement.free):
        starts = [
            end.value for end in anchors(context, name, 1) if not infinite_sign(end) and end.head == "num"
        ]
        with suppress(Refused), search_of(context).deeper(0.8):
            require(starts, "the index has no least value")
            region = tuple(h for h in context.hypotheses if name not in h.free)
            with search_of(context).allowing(depth=search_of(context).depth + 1):
                return logic.induction(context, statement, name, int(max(starts)), region)
    raise Refused("induction does not help")


def by_the_opposite(context: Context, statement: Expr) -> Theorem:
    """A plain goal under a hard hypothesis: were the goal false, the hypothesis would be."""
    require(statement.head in RELATIONS and statement.head != "==", "the opposite is no inequality")
    hardest = max((h for h in context.hypotheses if h.head in RELATIONS), key=size_of, default=None)
    require(hardest is not None and size_of(hardest) > 5, "no hypothesis is hard")
    assert hardest is not None
    opposite = negate(statement)
    without = context.root.assuming(*(h for h in context.hypotheses if h != hardest), opposite)
    use_lemmas(without, negate(hardest))
    clash, case = prove(without, negate(hardest)), context.assuming(opposite)
    search_of(context).remember(logic.absurd(case, statement, logic.hypothesis(case, hardest), clash))
    return logic.cases(
        context, statement, logic.comparable(context, *statement.args, (statement.head, opposite.head))
    )
