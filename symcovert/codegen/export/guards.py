"""Makes standalone code give nan wherever it would otherwise give a number that means nothing."""

from collections.abc import Iterable

from symcovert.codegen.kernels import CASE, KERNELS, NAN
from symcovert.codegen.rewrite.algebra import expanded, factors, over, plus, scaled, times
from symcovert.codegen.rewrite.layout import lay_out
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.rewrite.rewriter import stabilise
from symcovert.codegen.run.plain import COARSE_SURVEY, SURVEY
from symcovert.language.domains import instantiate
from symcovert.language.expr import BINDERS, MEANS_AND_OPTIMA, ZERO, Expr, call, has_head, rewrite, walk
from symcovert.language.functions import VARIANTS
from symcovert.language.functions.record import SMALLEST
from symcovert.language.statements import NEGATION, negate

_BEYOND = {"<": ">", "<=": ">", ">": "<", ">=": "<"}


def standalone_form(tree: Expr, stable: Expr, assumed: tuple[Expr, ...], turns_complex: bool) -> Expr:
    """The rewritten form, laid out and guarded. Rewriting may have cancelled the part that is undefined."""
    scope = Scope().assuming(assumed)
    form = _cut_at_kinks(lay_out(rewrite(stable, _with_whole_gammas)), scope)
    return guarded(_unless_broken(scope.open_conditions(tree), form, assumed), scope, turns_complex)


def failure(condition: Expr, assumed: tuple[Expr, ...] = (), holds: bool = True) -> Expr | None:
    """A test that the condition fails, if there is one. An open end passes, and so does nan."""
    head, args = condition.head, condition.args
    if head == "not":
        return failure(args[0], assumed, not holds)
    if head in ("and", "or"):
        parts = [failure(arg, assumed, holds) for arg in args]
        known = [part for part in parts if part is not None]
        if (head == "and") == holds:
            return call("or", *known) if known else None
        return call("and", *known) if len(known) == len(parts) else None
    sides = [lay_out(stabilise(arg, assumed)) for arg in args]
    if head == "integer":
        return call(">", sides[0], call("floor", sides[0])) if holds else None
    relation = head if holds else NEGATION[head]
    return call(_BEYOND[relation], *sides) if relation in _BEYOND else None


def _unless_broken(needs: Iterable[Expr], form: Expr, assumed: tuple[Expr, ...] = ()) -> Expr:
    tests = [test for need in needs if (test := failure(need, assumed)) is not None]
    return _nan_if(list(dict.fromkeys(tests)), form)


def _nan_if(tests: list[Expr], value: Expr) -> Expr:
    return call("where", call("or", *tests) if len(tests) > 1 else tests[0], NAN, value) if tests else value


def _with_whole_gammas(node: Expr) -> Expr:
    """gamma(s) may overflow, or its share underflow, where their product does neither."""
    powers = factors(node)[1]
    for share, exponent in powers.items():
        if share.head in ("gammaP", "gammaQ") and exponent == 1:
            whole = instantiate(VARIANTS[share.head].definition, share).args[0]
            for gamma in (call("gamma", share.args[0]), call("exp", call("loggamma", share.args[0]))):
                if powers.get(gamma) == 1:
                    return times(over(node, times(share, gamma)), whole)
    return node


def _cut_at_kinks(node: Expr, scope: Scope) -> Expr:
    """An integral that does not settle is tried again in two pieces, if it has one kink at a known place."""
    if node.head not in BINDERS:
        return node.with_args(_cut_at_kinks(arg, scope) for arg in node.args)
    if node.head != "Integral" or has_head(node.args[0], BINDERS):
        return node
    body, variable, a, b = node.args
    kinks = set()
    for part in walk(body):
        if part.head in ("Abs", "Min", "Max") and variable.value in part.free:
            gap = scope.inside(node).normal(
                part.args[0] if part.head == "Abs" else part.args[0] - part.args[1]
            )
            level = plus(*(term for term in expanded(gap) if variable.value not in term.free))
            slope = plus(*(over(term, variable) for term in expanded(gap) if variable.value in term.free))
            if slope != ZERO and variable.value not in slope.free:
                kinks.add(lay_out(over(scaled(level, -1), slope)))
    if len(kinks) != 1:
        return node
    cut = call("Max", call("Min", a, b), call("Min", call("Max", a, b), kinks.pop()))
    pieces = node.with_args((body, variable, a, cut)) + node.with_args((body, variable, cut, b))
    return call("where", call("==", node, node), node, pieces)


def guarded(node: Expr, scope: Scope, turns_complex: bool, nested: bool = False) -> Expr:
    """A binder's needs go into its body, and its `value` becomes the size of the survey that samples it."""
    if node.head in MEANS_AND_OPTIMA:
        return node
    if node.head == "where" and node.value == CASE and node.args[1].head == "Derivative":
        node = node.with_args((node.args[0], NAN, node.args[2]))  # where the cases of its function meet
    if node.head in BINDERS:
        body, variable, *ends = node.args
        inner = (part for part in walk(body) if part.head in BINDERS and variable.value in part.free)
        is_coarse = nested or any(inner)
        body = guarded(_unless_broken(node.value or (), body), scope.inside(node), turns_complex, is_coarse)
        ends = [guarded(end, scope, turns_complex, nested) for end in ends]
        return Expr(node.head, (body, variable, *ends), COARSE_SURVEY if is_coarse else SURVEY)
    args = [guarded(arg, scope, turns_complex, nested) for arg in node.args]
    if node.head == "where" and args[1] not in (NAN, *args[0].args) and _may_fail(node.args[0]):
        # A comparison with nan is false, which must not choose the other branch.
        args[2] = call("where", negate(args[0]), args[2], NAN)
    if turns_complex and node.head == "logb":
        return guarded(call("log", node.args[0]) / call("log", node.args[1]), scope, turns_complex)
    if turns_complex and node.head in KERNELS:  # MATLAB would then compare and order the whole array by size
        sides = zip("<>", KERNELS[node.head].matlab_range, strict=True)
        beyond = [(way, end) for way, end in sides if end is not None]
        possible = [
            (way, end) for way, end in beyond if scope.decide(call(way, node.args[0], end)) is not False
        ]
        args[0] = _nan_if([call(way, args[0], end) for way, end in possible], args[0])
    return _power(node, args, scope, turns_complex) if node.head == "pow" else node.with_args(args)


def _power(node: Expr, args: list[Expr], scope: Scope, turns_complex: bool) -> Expr:
    base, exponent = node.args
    is_real = (
        not turns_complex or scope.decide(call(">=", base, 0)) or scope.decide(call("integer", exponent))
    )
    power = call("pow" if is_real else "real_power", *args)
    # nan^0 and 1^nan are both 1.
    swallows = all(arg.free or has_head(arg, BINDERS) for arg in args)
    return _nan_if([call("!=", arg, arg) for arg in args if swallows], power)


def _may_fail(condition: Expr) -> bool:
    """Whether it rests on a sum, an integral or a special function, any of which may give up."""
    heads = {node.head for node in walk(condition)}
    return any(head in BINDERS or (head in KERNELS and KERNELS[head].floor > SMALLEST) for head in heads)
