"""A form seen as a sum: its constant term, its coefficients, and its terms written out."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from symcovert.language.expr import Expr
from symcovert.prover.algebra.forms import Base, Form, Rational, build, by_calls, expand, signed_sum, total


def constant_term(form: Form) -> Rational:
    return sum(term.rational or 0 for term in expand(form))


def rational_part(form: Form) -> Rational:
    """A number to take from a fraction so that a/(a - b) and b/(a - b) leave the same rest."""
    bottom = build(1, {base: -power for base, power in form.powers if power < 0})
    if not any(base.terms for base, _ in bottom.powers):
        return constant_term(form)
    first = expand(bottom)[0]
    like = sum(term.coefficient for term in expand(form * bottom) if term.monomial == first.monomial)
    return Fraction(like) / first.coefficient


@lru_cache(maxsize=1 << 12)
def collect(form: Form, base: Base) -> Mapping[Rational, Form]:
    """The coefficient of each power of a base. The base may still occur inside the others."""
    groups: dict[Rational, list[Form]] = {}
    for term in expand(form):
        powers = dict(term.powers)
        groups.setdefault(powers.pop(base, 0), []).append(build(term.coefficient, powers, term.exponent))
    return {power: total(group) for power, group in groups.items()}


def spread(form: Form) -> Expr:
    """The form as a sum, with a term for each call."""
    return signed_sum(by_calls(expand(form)))
