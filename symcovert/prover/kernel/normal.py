"""The normal form of one node, from those of its parts. Finding it proves that the node is defined."""

from contextlib import suppress
from fractions import Fraction

from symcovert.language.domains import condition_for
from symcovert.language.expr import BINDERS, E, Expr, call, fresh_name, infinite_sign, substitute, sym
from symcovert.language.functions import FUNCTIONS
from symcovert.prover.algebra.forms import ONE, Base, Form, Refused, base_expr, product, require, total
from symcovert.prover.kernel import powers
from symcovert.prover.kernel.questions import Questions
from symcovert.prover.kernel.reduction import reduce_call

Calls = dict[str, list[tuple[list[Form], Base]]]  # the atoms of each function, with their arguments


def node_form(step: Questions, expr: Expr, known: list[Calls]) -> Form:
    """`known` holds the calls met under these hypotheses, and then those met under fewer."""
    head = expr.head
    if head == "num":
        return Form(expr.value)
    if head in ("sym", "const"):
        require(not infinite_sign(expr), "infinity is not a real number")
        return Form(1, (), ONE) if expr == E else Base(expr).form
    if head in BINDERS:
        return _binder(step, expr)
    args = [step.form(arg) for arg in expr.args]
    _need_domain(step, expr, args)
    if head == "add":
        return total(args)
    if head == "mul":
        return product(args)
    if head == "neg":
        return -args[0]
    if head == "div":
        return args[0] / args[1]
    if head in ("pow", "sqrt"):
        return powers.power(step, args[0], args[1] if head == "pow" else Form(Fraction(1, 2)))
    if head == "exp":
        return powers.exponential(step, args[0])
    if head == "log":
        return powers.logarithm(step, args[0])
    if head == "Abs":
        return powers.magnitude(step, args[0], 1)
    require(head in FUNCTIONS, f"{head} is not an expression")
    reduced = reduce_call(step, head, args)
    return _atom(step, head, args, known) if reduced is None else reduced


def _need_domain(step: Questions, node: Expr, args: list[Form]) -> None:
    if node.head == "div":
        require(args[1], "division by zero")
        for base, power in args[1].powers:
            if power > 0 and base.head not in ("num", "const"):
                step.need(call("!=", base_expr(base), 0))
    elif (domain := condition_for(node, "domain")) is not None:
        if node.head == "pow":
            with suppress(Refused):
                step.need(call(">", node.args[0], 0), quickly=True)
                return
        step.need(domain)


def _atom(step: Questions, head: str, args: list[Form], known: list[Calls]) -> Form:
    for calls in known:
        for others, base in calls.get(head, ()):
            if all(map(_same, args, others)):
                return base.form
    node = call(head, *(arg.expr for arg in args))
    square = ONE - step.form(call("sin", *node.args)) ** 2 if head == "cos" else None
    base = Base(node, square=square)
    known[0].setdefault(head, []).append((args, base))
    return base.form


def _same(left: Form, right: Form) -> bool:
    """Roots and exponentials let one value have several forms, which only subtraction tells."""
    return left == right or (bool(left.free) and left.free == right.free and not left - right)


def _binder(step: Questions, node: Expr) -> Form:
    with suppress(Refused):
        return step.evaluate(node)
    step.need(call("defined", node))
    body, variable, *ends = node.args
    ends = [end if infinite_sign(end) else step.form(end).expr for end in ends]
    renamed = sym(fresh_name("k" if node.head in ("Sum", "Product") else "t", node.free))
    return Base(node.with_args((substitute(body, {variable.value: renamed}), renamed, *ends))).form
