"""Signs by algebra: term by term, from a known sign, or by expanding about the bounds of one unknown."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import product as pairs

from symcovert.language.expr import BINDERS, INFINITY
from symcovert.language.statements import ALLOWED_SIGNS
from symcovert.prover.algebra.forms import Form, Refused, absolute, by_calls, expand, require, total
from symcovert.prover.kernel import order
from symcovert.prover.kernel.core import Context, Theorem, compared, difference
from symcovert.prover.tactics.search.certificates import (
    conclude,
    from_theorem,
    one_sign,
    plus,
    sum_of_products,
    times,
)
from symcovert.prover.tactics.search.knowledge import bounds_on, noted_signs, relevant, roots_in, stated
from symcovert.prover.tactics.search.polynomials import bases_in, coefficients, evaluate, transcendental_parts
from symcovert.prover.tactics.search.state import form_of, prove_form, search_of


def term_by_term(context: Context, form: Form, relation: str) -> Theorem:
    terms = expand(form)
    require(len(terms) > 1, "it is not a sum")
    with suppress(Refused):
        return sum_of_products(context, form, relation, [[(term, 1)] for term in terms])
    groups = by_calls(terms)
    require(len(groups) < len(terms), "no terms share their calls")
    return sum_of_products(context, form, relation, [[(group, 1)] for group in groups])


def from_known(context: Context, form: Form, relation: str, *, roundabout: bool = False) -> Theorem:
    """A known form is this one times a factor whose sign can be found."""
    needed = [b for b, power in form.powers if (power > 0 if relation in ("==", "!=") else power % 2 == 1)]
    require(needed, "no factor is in doubt")
    matches = [
        k
        for k in relevant(context, form) + noted_signs(context)
        if all(dict(k.form.powers).get(base, 0) for base in needed)
    ]
    for known in sorted(matches, key=lambda known: len(known.form.powers)):
        with suppress(Refused):
            signs = ALLOWED_SIGNS[known.relation]
            require(0 in ALLOWED_SIGNS[relation] or 0 not in signs, "it is not strict")
            require(relation == "!=" or signs != {-1, 1}, "it has no sign")
            require(relation != "==" or signs == {0}, "it is not an equation")
            cofactor, written = known.form / form, difference(known.theorem.statement)
            if cofactor.rational is not None:
                return from_theorem(context, compared(form.expr, relation), known.theorem)
            require(roundabout or any(base.head != "sym" for base in needed), "a symbol's bounds come first")
            side, theorem = one_sign(context, cofactor, strict=True)
            witness = (written if side > 0 else -written) / theorem.statement.args[0]
            return conclude(context, form, relation, witness, [known.theorem, theorem])
    raise Refused("nothing known has this factor")


def by_chaining(context: Context, form: Form, relation: str) -> Theorem:
    """Take away a known inequality that has one of the form's calls or exponentials, as in a <= b <= c."""
    hard = {term.monomial: term for term in expand(form) if transcendental_parts(term)}
    for known in reversed(stated(context)) if hard else ():
        for term in expand(known.form) if known.relation not in ("==", "!=") else ():
            if term.monomial in hard:
                multiple = known.form * (hard[term.monomial] / term)
                agrees = (multiple.coefficient * known.form.coefficient > 0) == (known.relation[0] == ">")
                if agrees and len(expand(rest := form - multiple)) <= len(expand(form)):
                    with suppress(Refused):
                        return sum_of_products(context, form, relation, [[(multiple, 1)], [(rest, 1)]])
                break
    raise Refused("nothing known leads to it")


def unknowns_of(context: Context, form: Form) -> list[Form]:
    """What to eliminate: calls and exponentials, then symbols, the last introduced first."""
    rank = {name: i for i, h in reversed(list(enumerate(context.hypotheses))) for name in h.free}
    bases = [base for base in bases_in(form) if base.free and base.atom is not None and base.order != 1]
    bases.sort(key=lambda base: (base.head == "sym", -max(rank.get(name, -1) for name in base.free)))
    exponents = dict.fromkeys(term.exponent for term in expand(form) if term.exponent and term.exponent.free)
    smallest = {
        exponent.monomial: exponent for exponent in sorted(exponents, key=lambda e: -absolute(e.coefficient))
    }
    return [Form(1, (), exponent) for exponent in smallest.values()] + [base.form for base in bases]


def _shifted(polynomial: list[Form], origin: Form, side: int) -> list[Form]:
    """Coefficients in powers of side * (unknown - origin)."""
    return [
        total(
            part * origin ** (n - k) * (math.comb(n, k) * side**k)
            for n, part in enumerate(polynomial)
            if n >= k
        )
        for k in range(len(polynomial))
    ]


def _expansions(
    polynomial: list[Form], unknown: Form, bounds: list[tuple[Form, int]]
) -> Iterator[list[list[tuple[Form, int]]]]:
    for bound, side in bounds:
        gap = (unknown - bound) * side
        yield [[(part, 1), (gap, k)] for k, part in enumerate(_shifted(polynomial, bound, side))]
    degree = len(polynomial) - 1
    for (low, below), (high, above) in pairs(bounds, bounds):
        if below > above and (width := high - low):
            parts = _shifted(polynomial, low, 1)
            yield [
                [
                    (total(parts[j] * width**j * math.comb(degree - j, k - j) for j in range(k + 1)), 1),
                    (unknown - low, k),
                    (high - unknown, degree - k),
                    (width, -degree),
                ]
                for k in range(degree + 1)
            ]


def by_bounds(context: Context, form: Form, relation: str) -> Theorem:
    """Taylor's expansion about one bound, or Bernstein's between two."""
    knowledge, parts = relevant(context, form), transcendental_parts(form)
    # A bound on a symbol that brings in a new call leads away from the goal.
    own = [
        k for k in stated(context) if form.powers[0][0].head == "sym" or transcendental_parts(k.form) <= parts
    ]
    for unknown in unknowns_of(context, form):
        with suppress(Refused):
            polynomial = coefficients(form, unknown)
            require(1 < len(polynomial) <= 12, "the degree does not suit")
            bounds = [
                (bound, side)
                for bound, side in bounds_on(
                    context, unknown, knowledge if transcendental_parts(unknown) else own
                )
                if (unknown - bound) * side != form
            ]
            for terms in _expansions(polynomial, unknown, bounds[:6]):
                search_of(context).charge()
                with suppress(Refused):
                    return sum_of_products(context, form, relation, terms)
    raise Refused("no bound settles it")


def _pivot(context: Context, equation: Form) -> tuple[Form, Form, Theorem] | None:
    """The one unknown that an equation removes, and its value. With two, each would bring the other back."""
    for base, _ in equation.powers:
        candidates = sorted(unknowns_of(context, base.form), key=lambda unknown: unknown.expr.head != "Sum")
        for unknown in sorted(candidates, key=lambda unknown: unknown.expr.head not in BINDERS):
            for root in roots_in(base.form, unknown):
                with suppress(Refused):
                    theorem = from_known(context, unknown - root, "==", roundabout=True)
                    return unknown, root, theorem
    return None


def by_equations(context: Context, form: Form, relation: str) -> Theorem:
    """Use a known equation to remove one unknown."""
    for known in relevant(context, form):
        if known.relation == "==" and known.form:
            key = ("pivot", context, known.form)
            if pivot := search_of(context).noted(key, partial(_pivot, context, known.form)):
                unknown, root, vanishing = pivot
                with suppress(Refused):
                    rest = evaluate(coefficients(form, unknown), root)
                    require(rest != form, "the goal is free of it")
                    multiple = (form - rest) / (unknown - root)
                    witness = plus(times(multiple.expr, vanishing.statement.args[0]), rest.expr)
                    return conclude(
                        context, form, relation, witness, [vanishing, prove_form(context, rest, relation)]
                    )
    raise Refused("no equation helps")


def complete_square(context: Context, form: Form, relation: str) -> Theorem:
    for unknown in unknowns_of(context, form):
        with suppress(Refused):
            polynomial = coefficients(form, unknown)
            require(len(polynomial) == 3 and polynomial[1], "it is not a quadratic")
            c, b, a = polynomial
            form_of(context, 1 / a.expr)
            terms = [[(a, 1), (unknown + b / (a * 2), 2)], [(c - b * b / (a * 4), 1)]]
            return sum_of_products(context, form, relation, terms)
    raise Refused("no square helps")


def without_roots(context: Context, form: Form, relation: str) -> Theorem:
    bases = bases_in(form)
    require(
        len(bases) == 1 and form.base is not bases[0] and bases[0].atom is not None, "it has several unknowns"
    )
    unknown = bases[0].form
    require(all(part.rational is not None for part in coefficients(form, unknown)), "it is not a polynomial")
    bounds = [(b.rational, side) for b, side in bounds_on(context, unknown, relevant(context, form))]
    lows, highs = ([b for b, side in bounds if side == wanted and b is not None] for wanted in (1, -1))
    lower, upper = Form(max(lows)).expr if lows else -INFINITY, Form(min(highs)).expr if highs else INFINITY
    theorem = order.sturm(context, form.expr, unknown.expr, lower, upper)
    return from_theorem(context, compared(form.expr, relation), theorem)
