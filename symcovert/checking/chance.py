"""What checking adds for laws and cases: a density is one, a simulation agrees, and which case fails."""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.checking.wording import at_point
from symcovert.language.cases import cases_of
from symcovert.language.expr import (
    ONE,
    Expr,
    call,
    fresh_name,
    has_head,
    infinite_sign,
    substitute,
    sym,
    walk,
)
from symcovert.language.internals import Claimed
from symcovert.language.statements import Goal
from symcovert.numerics.rigorous.evaluator import Evaluator, Point
from symcovert.numerics.rigorous.exact import fold_condition
from symcovert.numerics.rigorous.values import OutOfWork, Undecided, Undefined, precision
from symcovert.numerics.search.counterexamples import search
from symcovert.numerics.search.cross_check import disagreement
from symcovert.prover.api import plain_goal


def density_fault(claimed: Claimed) -> str | None:
    """Why a written density is none, where a counterexample shows it. A proof checks it anyway."""
    known = claimed.tree.free.union(*(condition.free for condition in claimed.conditions))
    stated = (part for tree in (claimed.tree, *claimed.conditions, *claimed.laws) for part in walk(tree))
    for law in dict.fromkeys(part for part in stated if part.head == "Density" and part.free <= known):
        density, x, lower, upper = law.args
        given = tuple(c for c in claimed.conditions if not has_head(c, ["Drawn"]))
        mass = Goal(call("==", call("Integral", *law.args), ONE), given)
        if against := search(mass).counterexample:
            point = {name: value for name, value in against.point.items() if name in law.free}
            size = (
                f"has the mass {against.left}"
                if against.why == "fails"
                else f"has no mass, since {against.reason},"
            )
            return f"{law} {size}{at_point(point)}, and a density must have the mass 1"
        inner = sym(fresh_name(x.value, known))
        inside = (
            call("<", *pair) for pair in ((lower, inner), (inner, upper)) if not any(map(infinite_sign, pair))
        )
        against = search(
            Goal(call(">=", substitute(density, {x.value: inner}), 0), (*given, *inside))
        ).counterexample
        if against and against.why == "fails":
            point = {name: value for name, value in against.point.items() if name in law.free | inner.free}
            return f"{law} is negative{at_point(point)}, and a density cannot be"
    return None


def simulated_conflict(goal: Goal) -> str | None:
    """A warning, if the value that was proved for a probability or a mean is not what simulation gives."""
    for equation in plain_goal(goal).equations:
        if equation.statement.args[0].head == "Drawn" and (point := disagreement(equation)) is not None:
            return (
                f"BUG IN SYMCOVERT: `{equation.statement}` has a proof, but a simulation disagrees"
                f"{at_point(point)}. Please report this claim."
            )
    return None


def cases_at(statement: Expr, point: Point) -> str:
    """A sentence that names the case of each Piecewise that applies at the point, or nothing."""
    found = list(dict.fromkeys(_cases_at(statement, point)))
    return f"That is in {', and in '.join(found)}." if found else ""


def _cases_at(node: Expr, point: Point) -> Iterator[str]:
    if node.head != "Piecewise":
        yield from (text for arg in node.unbound_args for text in _cases_at(arg, point))
        return
    cases = cases_of(node)
    for number, (value, condition) in enumerate(cases, start=1):
        applies = condition is None or _holds(substitute(condition, point))
        if applies:
            place = f"for `{condition}`" if condition else "otherwise"
            yield f"case {number} of {len(cases)}, `{value}` {place}"
            yield from _cases_at(value, point)
        if applies is not False:
            return


def _holds(condition: Expr) -> bool | None:
    with suppress(Undecided, Undefined, OutOfWork), precision(256):
        return None if condition.free else Evaluator(1e5).holds(fold_condition(condition, Evaluator(1e5)), {})
    return None
