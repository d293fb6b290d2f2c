"""Remembers which integrals and sums have been brought to a closed form."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress

from symcovert.language.expr import BINDERS, Expr, call, infinite_sign, substitute, sym
from symcovert.prover.algebra.forms import Base, Form, Refused, base_expr, require
from symcovert.prover.kernel.core import Context, Theorem
from symcovert.prover.tactics.closed_forms.bodies import inside_of
from symcovert.prover.tactics.search.polynomials import separate, terms_in
from symcovert.prover.tactics.search.state import form_of, search_of

_MAX_STACKED = 9
PLACEHOLDER = sym("_")
Method = Callable[[Context, Expr], Theorem]


def recalled(context: Context, node: Expr) -> Theorem | None:
    found = (search_of(context).notes.get(("closed", ancestor, node)) for ancestor in context.lineage)
    return next(filter(None, found), None)


def keep(context: Context, theorem: Theorem) -> Theorem:
    """Its right side is to stand for its left, here and under any further hypotheses."""
    search_of(context).notes["closed", context, theorem.statement.args[0]] = theorem
    return theorem


def outline(context: Context, node: Expr) -> Expr:
    """An integral or a sum, but for its constant factor and the name of its variable."""

    def find() -> Expr:
        _, body, name = inside_of(context, node)
        moving = substitute(separate(body, name)[1].expr, {name: PLACEHOLDER})
        ends = (end if infinite_sign(end) else form_of(context, end).expr for end in node.args[2:])
        return call(node.head, moving, PLACEHOLDER, *ends)

    return search_of(context).noted(("outline", context, node), find)


def _skeleton(context: Context, form: Form, name: str) -> Hashable:
    """How a form depends on the variable, whatever its parameters are."""
    if name not in form.free:
        return form.rational if form.rational is not None else "constant"

    def of_base(base: Base) -> Hashable:
        if base.terms or base.head in ("sym", *BINDERS):
            return _skeleton(context, base.form, name) if base.terms else base.head
        return base.head, *(_skeleton(context, form_of(context, arg), name) for arg in base_expr(base).args)

    return frozenset(
        (
            frozenset((of_base(b), p) for b, p in shape.powers),
            shape.exponent and _skeleton(context, shape.exponent, name),
        )
        for shape in terms_in(form, name)
    )


def kind_of(context: Context, node: Expr) -> Hashable:
    inside, body, name = inside_of(context, node)
    ends = (
        infinite_sign(end) or ("moving" if end.free else "") or form_of(context, end) for end in node.args[2:]
    )
    return node.head, _skeleton(inside, body, name), *ends


def unless_hopeless(method: Method) -> Method:
    """A costly method is not tried again on the kind of integral or sum on which it has failed."""

    def attempt(context: Context, node: Expr) -> Theorem:
        search, kind = search_of(context), (method, kind_of(context, node))
        require(kind not in search.hopeless, "it has failed on this kind")
        search.hopeless.add(kind)
        theorem = method(context, node)
        search.hopeless.discard(kind)
        return theorem

    return attempt


def closed_by(methods: Sequence[Method], context: Context, node: Expr) -> Theorem:
    """A theorem `node == closed form`, from the first method that gives one."""
    if theorem := recalled(context, node):
        return theorem
    search = search_of(context)
    stack: list[Expr] = search.noted("evaluating", list)
    shape = node
    with suppress(Refused):
        shape = outline(context, node)
    failed: set[Method] = search.noted(("failed", context, shape), set)
    require(shape not in stack and len(stack) < _MAX_STACKED, "it is being sought")
    stack.append(shape)
    try:
        for method in (method for method in methods if method not in failed):
            try:
                return keep(context, method(context, node))
            except Refused:
                if search.spent <= search.local_limit or len(stack) == 1:
                    failed.add(method)
    finally:
        stack.pop()
    raise Refused("no closed form is found")
