"""Proof by cases."""

from contextlib import suppress

from symcovert.language.cases import conditions_within, tests_in, turns_of
from symcovert.language.expr import ZERO, Expr, call
from symcovert.language.statements import RELATIONS, negate
from symcovert.prover.algebra.forms import Form, Refused, require
from symcovert.prover.kernel import logic
from symcovert.prover.kernel.core import Context, Theorem, compared, difference
from symcovert.prover.tactics.search.knowledge import stated
from symcovert.prover.tactics.search.polynomials import atoms_within, polynomial_in, variable
from symcovert.prover.tactics.search.samples import points, possible
from symcovert.prover.tactics.search.state import form_of, holds, prove, search_of


def on_order(context: Context, statement: Expr, left: Expr, right: Expr) -> Theorem:
    """Cases on how two numbers compare, leaving out those that are ruled out."""
    ruled_out = [r for r in ("==", ">", "<") if holds(context, negate(call(r, left, right)))]
    relations = tuple(r for r in ("==", ">", "<") if r not in ruled_out)
    require(len(relations) > 1, "the order is known")
    search_of(context).hopeless.clear()
    return logic.cases(context, statement, logic.comparable(context, left, right, relations))


def as_sides(context: Context, gap: Expr) -> tuple[Expr, Expr]:
    """A symbol and its root where there is one, so that a tie can be substituted."""
    form = form_of(context, gap)
    for name in sorted(form.free, key=lambda name: [name in h.free for h in context.hypotheses]):
        with suppress(Refused):
            parts = polynomial_in(form, name)
            require(len(parts) == 2 and holds(context, compared(parts[1].expr, "!=")), "it is not linear")
            return variable(name).expr, (-parts[0] / parts[1]).expr
    return form.expr, ZERO


def on_kinks(context: Context, statement: Expr) -> Theorem:
    """Cases on the first condition of a Piecewise, or the first kink, that is not yet decided."""
    sources = [statement, *(known.form.expr for known in stated(context) if known.form.free & statement.free)]
    for source in sources:
        tests = {test for condition in conditions_within(source) for test in tests_in(condition)}
        for turn in (turn for turn in turns_of(source) if turn.head in RELATIONS):
            other = negate(turn) if turn in tests else call("<=", *turn.args)
            if not holds(context, turn) and not holds(context, other):
                with suppress(Refused):  # a condition may have a value only in some of the cases before it
                    form_of(context, difference(turn))
                    break
        else:
            continue
        search_of(context).hopeless.clear()
        (left, right), relations = turn.args, (turn.head, negate(turn).head)
        return logic.cases(context, statement, logic.comparable(context, left, right, relations))
    raise Refused("there is no kink")


def on_alternatives(context: Context, statement: Expr) -> Theorem:
    for hypothesis in context.hypotheses:
        if hypothesis.head == "or" and not any(holds(context, case) for case in hypothesis.args):
            return logic.cases(context, statement, logic.hypothesis(context, hypothesis))
    raise Refused("no hypothesis has alternatives")


def _is_plain(form: Form) -> bool:
    return len(form.key) < 60 and all(atom.head == "sym" or not atom.free for atom in atoms_within(form))


def on_doubts(context: Context, statement: Expr, doubts: list[tuple[Context, Expr]]) -> Theorem:
    """Cases on the side conditions that an earlier attempt could not decide."""
    search, visible = search_of(context), context.names | statement.free
    gaps = []
    for where, doubt in doubts:
        if doubt.head in RELATIONS and doubt.free and doubt.free <= visible and context.held <= where.held:
            with suppress(Refused):
                factors = form_of(context, difference(doubt)).powers
                gaps += [base.form for base, _ in factors if base.free and _is_plain(base.form)]
    gaps += [
        known.form
        for known in stated(context)
        if known.relation in ("<=", ">=") and known.form.free & statement.free
    ]
    open_gaps = [gap for gap in dict.fromkeys(gaps) if not holds(context, compared(gap.expr, "!="))]
    boundary_first = sorted(
        open_gaps[:12], key=lambda gap: not any(holds(context, compared(gap.expr, r)) for r in ("<=", ">="))
    )
    depth = search.depth - (len(context.hypotheses) >= 16)
    for gap in boundary_first[:3]:
        with suppress(Refused), search.deeper(0.7), search.allowing(depth=depth):
            return on_order(context, statement, *as_sides(context, gap.expr))
    raise Refused("no case split helps")


def by_contradiction(context: Context, statement: Expr) -> Theorem:
    """The hypotheses exclude each other."""
    require(not points(context), "there are points that meet the hypotheses")
    search, key = search_of(context), ("clash", context)
    if key not in search.notes:
        search.notes[key] = None
        search.notes[key] = _clash(context)
    require(search.notes[key], "the hypotheses are not shown to clash")
    return logic.absurd(context, statement, *search.notes[key])


def _clash(context: Context) -> tuple[Theorem, Theorem]:
    """A hypothesis and its opposite. That is proved without it, where samples can guide the search."""
    for hypothesis in reversed(context.hypotheses):
        others = context.root.assuming(*(h for h in context.hypotheses if h != hypothesis))
        with suppress(Refused):
            require(possible(others, negate(hypothesis)), "the others allow it")
            with search_of(context).allowing(depth=search_of(context).depth if points(others) else 0):
                return logic.hypothesis(context, hypothesis), prove(others, negate(hypothesis))
    for known in reversed(stated(context)):
        with suppress(Refused):
            return known.theorem, context.oracle.prove(context, negate(known.theorem.statement), quickly=True)
    raise Refused("the hypotheses are not shown to clash")
