"""Decides the conditions of a body, and names the first that it cannot."""

from collections.abc import Iterator
from contextlib import suppress

from symcovert.language.cases import KINKS, cases_of
from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, call, mul
from symcovert.language.statements import RELATIONS, negate
from symcovert.prover.algebra.forms import Form, Refused, expand, require, total
from symcovert.prover.kernel.core import Context, difference
from symcovert.prover.tactics.search.samples import possible
from symcovert.prover.tactics.search.state import form_of, known_sign, search_of
from symcovert.prover.tactics.signs.isolation import isolations

_WORK = 500  # for one condition


class Open(Exception):
    """This relation is neither proved nor disproved."""

    def __init__(self, test: Expr):
        super().__init__()
        self.test = test


def first_proved(context: Context, *statements: Expr, work: int = _WORK) -> Expr | None:
    search = search_of(context)
    likely = [statement for statement in statements if possible(context, statement)]
    for quickly in (True, False):
        for statement in likely:
            with suppress(Refused), search.allowing(work, depth=2, apart=True):
                search.prove(context, statement, quickly=quickly)
                if not quickly:
                    search.forget_failures(context)
                return statement
    return None


def truth(context: Context, test: Expr) -> bool | None:
    found = first_proved(context, test, negate(test))
    return None if found is None else found == test


def decided(context: Context, test: Expr) -> bool:
    if (answer := truth(context, test)) is None:
        raise Open(test)
    return answer


def meets(context: Context, condition: Expr) -> bool:
    if condition.head == "not":
        return not meets(context, condition.args[0])
    if condition.head not in ("and", "or"):
        return decided(context, settled(context, condition))
    decisive, doubts = condition.head == "or", []
    for part in condition.args:
        try:
            if meets(context, part) == decisive:
                return decisive
        except Open as doubt:
            doubts.append(doubt)
    if doubts:
        raise min(doubts, key=lambda doubt: len(doubt.test.free))
    return not decisive


def settled(context: Context, expr: Expr, name: str | None = None) -> Expr:
    """The one formula that it has in the context. Given a `name`, only what depends on that is changed."""
    if expr.head in BINDERS or (name and name not in expr.free):
        return expr
    if expr.head == "Piecewise":
        for value, condition in cases_of(expr):
            if condition is None or meets(context, condition):
                return settled(context, value, name)
        raise Refused("no case applies")
    expr = expr.with_args(settled(context, arg, name) for arg in expr.args)
    if expr.head == "mul" and ONE in expr.args:
        return mul(*(factor for factor in expr.args if factor != ONE))
    if expr.head not in KINKS:
        return expr
    first, second = expr.args if expr.head != "Abs" else (expr.args[0], -expr.args[0])
    level = ZERO if expr.head == "Abs" else second
    if (order := first_proved(context, call(">=", first, level), call("<=", first, level))) is None:
        raise Open(call(">=", first, level))
    return first if (order.head == ">=") == (expr.head != "Min") else second


def open_factors(context: Context, form: Form) -> list[Form]:
    """Those whose sign is not known, the simplest first."""
    factors = (base.form for base, _ in form.powers if base.free and not known_sign(context, base.form))
    return sorted(factors, key=lambda factor: len(factor.key))


def _as_relation(form: Form, relation: str) -> Expr:
    above = total(term for term in expand(form) if term.coefficient > 0)
    return call(relation, above.expr, (above - form).expr)


def _plainer(context: Context, gap: Form, relation: str, rounds: int = 3) -> Iterator[Expr]:
    """Relations that say the same as `gap` against 0, or a part of it. The plainest comes first."""
    factors = open_factors(context, gap)
    if len(factors) == 1 and (side := known_sign(context, gap / factors[0])):
        for found in isolations(context, factors[0] * side) if rounds else ():
            with suppress(Refused):
                if found.left.head != "exp" and (turn := known_sign(context, found.factor)):
                    yield from _plainer(context, found.inner(context) * turn, relation, rounds - 1)
        yield _as_relation(factors[0] * side, relation)
    for factor in factors:
        yield from (_as_relation(factor, way) for way in (">", "<"))


def case_for(context: Context, test: Expr) -> Expr:
    """A condition whose two cases bring an open test nearer to being decided."""
    if test.head in RELATIONS and not (test.head in ("==", "!=") and test.args[0].head == "sym"):
        for condition in _plainer(context, form_of(context, difference(test)), test.head):
            if truth(context, condition) is None:
                return condition
    require(test not in context.held and negate(test) not in context.held, "that case has been taken")
    return test
