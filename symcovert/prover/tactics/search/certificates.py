"""Ways to write a goal so that its sign shows, which the kernel's rule of arithmetic then checks."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from symcovert.language.expr import Expr, call, num
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.prover.algebra.forms import ONE, Form, Refused, absolute, base_expr, raised, require
from symcovert.prover.kernel.core import Context, Theorem, compared, difference
from symcovert.prover.kernel.order import arithmetic
from symcovert.prover.tactics.search.samples import likely_signs, plausible
from symcovert.prover.tactics.search.state import form_of, prove, prove_form


def plus(*terms: Expr) -> Expr:
    """A sum that keeps each term whole, so that what is known of the term can be looked up."""
    return Expr("add", terms) if len(terms) > 1 else terms[0] if terms else num(0)


def times(*factors: Expr) -> Expr:
    kept = tuple(factor for factor in factors if factor != num(1))
    return Expr("mul", kept) if len(kept) > 1 else kept[0] if kept else num(1)


def conclude(
    context: Context,
    form: Form,
    relation: str,
    witness: Expr,
    theorems: Sequence[Theorem],
    words: Callable[[], str] | None = None,
) -> Theorem:
    return arithmetic(context, compared(form.expr, relation), witness, theorems, words)


def from_theorem(context: Context, statement: Expr, theorem: Theorem) -> Theorem:
    """The statement, from a relation that is the same but for its arrangement and a constant factor."""
    if theorem.statement == statement:
        return theorem
    known = difference(theorem.statement)
    ours, theirs = form_of(context, difference(statement)), form_of(context, known)
    ratio = (ours / theirs).rational if theirs else 1
    if ratio is None:
        ratio = -1 if not ours + theirs else 1
    return arithmetic(
        context, statement, known if ratio == 1 else -known if ratio == -1 else ratio * known, [theorem]
    )


def by_factors(context: Context, form: Form, relation: str) -> Theorem:
    """For >, >= and !=: a sign for each factor that needs one."""
    coefficient, theorems = form.coefficient, []
    top: list[Expr] = []
    bottom: list[Expr] = []
    for base, power in form.powers:
        written = base_expr(base)
        strict = relation != ">=" and power > 0
        if power % 2 == 1 and relation != "!=":
            side, theorem = one_sign(context, base.form, strict)
            written, coefficient = theorem.statement.args[0], coefficient * side
            theorems.append(theorem)
        elif strict and written.head != "num":
            theorems.append(prove(context, compared(written, "!=")))
        (top if power > 0 else bottom).append(raised(written, absolute(power)))
    require(coefficient > 0 or relation == "!=", "the signs do not multiply out")
    top += [Form(1, (), form.exponent).expr] if form.exponent else []
    witness = times(num(coefficient), *top)
    if form.exponent:
        theorems += positive_exponential(context, form.exponent)
    return conclude(context, form, relation, witness / times(*bottom) if bottom else witness, theorems)


def positive_exponential(context: Context, exponent: Form) -> list[Theorem]:
    written = Form(1, (), exponent).expr
    if written.head == "exp":
        return []
    return [arithmetic(context, compared(written, ">"), call("exp", exponent.expr), [])]


def one_sign(context: Context, form: Form, strict: bool) -> tuple[int, Theorem]:
    """A direction, and the theorem that the form times it is positive."""
    for side in likely_signs(context, form):
        with suppress(Refused):
            return side, prove_form(context, form * side, ">" if strict else ">=")
    raise Refused("it has no one sign")


def sum_of_products(
    context: Context, form: Form, relation: str, terms: Sequence[Sequence[tuple[Form, int]]]
) -> Theorem:
    """The form is a sum of products of powers, whose factors are each not negative."""
    terms = [
        [(f, power) for f, power in term if power and f != ONE] for term in terms if all(f for f, _ in term)
    ]
    factors = list(dict.fromkeys(f for term in terms for f, _ in term if f.rational is None))
    odd = {f for term in terms for f, power in term if power % 2}
    require(
        all(f.coefficient > 0 for term in terms for f, power in term if power % 2 and f.rational),
        "a term is negative",
    )
    require(all(plausible(context, f, ">=") for f in factors if f in odd), "a factor changes sign")
    theorems = {f: prove_form(context, f, ">=") for f in factors if f in odd}
    if 0 not in ALLOWED_SIGNS[relation]:
        for term in sorted(terms, key=len):
            with suppress(Refused):
                needed = [(f, power) for f, power in term if power > 0 and f.rational is None]
                theorems |= {f: prove_form(context, f, ">" if f in odd else "!=") for f, _ in needed}
                break
        else:
            raise Refused("no term is surely positive")
    witness = plus(*(times(*(raised(f.expr, power) for f, power in term)) for term in terms))
    return conclude(context, form, relation, witness, list(theorems.values()))


def as_written(context: Context, statement: Expr) -> Theorem:
    """The sign of a tree whose terms all pull one way, which multiplying out would hide."""
    theorems: list[Theorem] = []

    def visit(expr: Expr) -> None:
        own = likely_signs(context, form_of(context, expr))
        if expr.head in ("mul", "div", "neg", "sqrt") or (expr.head == "pow" and not expr.args[1].free):
            parts = expr.args[:1] if expr.head == "pow" else expr.args
        else:
            agree = expr.head == "add" and all(
                likely_signs(context, form_of(context, a)) == own for a in expr.args
            )
            parts = expr.args if agree else ()
        for part in parts:
            visit(part)
        if not parts and expr.head not in ("num", "const", "exp"):
            require(expr != difference(statement), "its terms pull both ways")
            for relation in (r + suffix for side in own for suffix in ("", "=") for r in "> <"[1 - side]):
                with suppress(Refused):
                    theorems.append(context.oracle.prove(context, compared(expr, relation), quickly=True))
                    break

    visit(difference(statement))
    return arithmetic(context, statement, difference(statement), theorems)
