"""A fading law, given by the density of the channel's power gain."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from symcovert import formulas as paper
from symcovert.covert.points import Point, describe, ordinary_point, value_at
from symcovert.covert.reduction import Reduction, reduction
from symcovert.covert.symbols import DOMAINS, usual_domain
from symcovert.language.calls import CALLABLE_NAMES
from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.language.expr import (
    INFINITY,
    ONE,
    ZERO,
    Expr,
    call,
    chained,
    fresh_name,
    mul,
    rewrite,
    substitute,
    sym,
)
from symcovert.language.internals import internals
from symcovert.language.laws import LAWS, POINT, Distribution, distribution_of
from symcovert.language.laws.nodes import law_from, parameters_of, record_of
from symcovert.language.laws.stating import is_news
from symcovert.language.parser import parse_text
from symcovert.language.parts import unfold
from symcovert.language.reading import is_sympy, read_conditions, read_named_parts, read_value
from symcovert.quantities.claim_sets import ClaimSet
from symcovert.quantities.formula import (
    Experiment,
    Formula,
    Grounded,
    experiment_of,
    symbols_in_order,
    variant,
)

_GAIN, _MEAN = sym("g"), sym("Omega")
_LEAST_GAIN = parse_text("(2^R - 1)*sigma_b2/P")  # below it, log2(1 + SNR) is less than R
_IN_OUTAGE = parse_text("log2(1 + P*g_w/sigma_b2) < R")
_RAYLEIGH = substitute(LAWS["Exponential"].at(mean=_MEAN).density, {POINT: _GAIN})
_DIGITS, _TOLERANCE = 10, 1e-8


class Fading(ClaimSet):
    """The density of the power gain `g`, whose mean is `Omega`, with conditions on its other parameters.

    In its place may stand a law: that of the gain, or of the amplitude, as in "Nakagami(m=m, power=Omega)".
    `support` is the range of g, and `where` names parts of both. `verify()` checks that it is a
    `density` and has that `mean`. One that plainly does not integrate to 1 is refused at once.
    """

    def __init__(
        self,
        density: Any,
        given: Any = (),
        *,
        support: tuple[Any, Any] = (0, "oo"),
        where: Mapping[str, Any] | None = None,
    ):
        self._named_law = named = _named_law(density)
        if named is not None:
            if tuple(support) != (0, "oo"):
                raise InputError(f"the law {named} has its own support")
            gain = _gain_under(named)
            density, support = substitute(gain.density, {POINT: _GAIN}), (gain.lower, gain.upper)
            stated = read_conditions(given)
            given = [
                *stated,
                *(c for c in gain.conditions if c.free and is_news(c, [*stated, call(">", _MEAN, 0)])),
            ]
        law = Formula("density", density, given, where=where, notation="f")
        self._f = internals(law).tree
        if not isinstance(support, tuple | list) or len(support) != 2:
            raise InputError(
                f'support= takes the two ends of the range, as in (0, "2*Omega"), not {support!r}'
            )
        parts, _ = read_named_parts(where)
        self._low, self._high = (unfold(read_value(end, parts).tree, parts) for end in support)
        flat = "g" not in law.arguments
        if "Omega" not in self._integral(self._f).free or flat and self._high == INFINITY:
            raise InputError(
                "a density is written in the power gain g and its mean Omega, "
                f"but its symbols are ({', '.join(law.arguments)})"
            )
        if taken := [name for name in law.arguments if name in DOMAINS]:
            raise InputError(
                f"a density cannot have a parameter named {taken[0]}: the model uses that symbol"
            )
        for condition in internals(law).conditions:
            if "g" in condition.free and set(condition.args) != {_GAIN, ZERO}:
                raise InputError(f"give the range of g as support=(low, high), not as {condition}")
        self._conditions = read_conditions(
            ["Omega > 0", *(c for c in internals(law).conditions if "g" not in c.free)]
        )
        inside = read_conditions([call(">", _GAIN, self._low), call("<", _GAIN, self._high)])
        self.density = variant(law, law.name, (*inside, *self._conditions))
        self._example = ordinary_point(self._integral(self._f).free, self._conditions)
        self._refuse_wrong_mass()
        is_density = call("and", call(">=", self._f, 0), call("==", self._integral(self._f), 1))
        has_mean = call("==", self._integral(_GAIN * self._f), _MEAN)
        super().__init__(
            [
                Claim(
                    "density",
                    is_density,
                    internals(self.density).conditions,
                    note="It is a probability density.",
                ),
                Claim("mean", has_mean, self._conditions, note="The mean of the gain is `Omega`."),
            ]
        )

    def _integral(self, integrand: Expr) -> Expr:
        return call("Integral", integrand, _GAIN, self._low, self._high)

    def _refuse_wrong_mass(self) -> None:
        if self._example is None:
            return
        try:
            mass = value_at(self._integral(self._f), self._example, _DIGITS)
        except InputError:
            return  # the claim `density` says what is wrong, if anything is
        if abs(mass - 1) > _TOLERANCE:
            raise InputError(
                f"the density does not integrate to 1: its integral over g is {float(mass):.8g} "
                f"at {describe(self._example)}"
            )

    def outage(self, closed_form: Any = None, *, where: Mapping[str, Any] | None = None) -> Formula:
        """Bob's outage probability under this law, with mean gain Omega_b.

        It is an integral of the density, or else the closed form, which is then claimed to equal that.
        """
        integral = self._mass_below(_LEAST_GAIN, mean=sym("Omega_b"))
        if closed_form is None and self._seems_to_scale():
            # With the mean in the bound alone, the integral's trend in it is plain.
            unit = self._mass_below(_LEAST_GAIN / sym("Omega_b"), mean=ONE)
            closed_form = rewrite(unit, _without_ones)
        formula = self._formula("outage", integral, closed_form, where, paper.outage.notation["outage"], ())
        return self._drawing(formula, call("Probability", _IN_OUTAGE), "Omega_b")

    def _drawing(self, formula: Formula, form: Expr, mean: str) -> Formula:
        """The formula, with its experiment: the probability or mean `form`, over a gain g_w of this law."""
        law = self._named_law or call("Density", self._f, _GAIN, self._low, self._high)
        drawn, record = sym(fresh_name("g", form.free | law.free)), record_of(law)
        gain = call("Abs", drawn) ** 2 if record and record.squared else drawn
        stated = call("~", drawn, substitute(law, {"Omega": sym(mean)}))
        internals(formula).experiment = Experiment(chained(substitute(form, {"g_w": gain}), [stated]))
        return formula

    def _mass_below(self, bound: Expr, mean: Expr) -> Expr:
        density, low, high = (substitute(x, {"Omega": mean}) for x in (self._f, self._low, self._high))
        bound = bound if high == INFINITY else call("Min", bound, high)
        bound = bound if low == ZERO else call("Max", bound, low)
        return call("Integral", density, _GAIN, low, bound)

    def _seems_to_scale(self) -> bool:
        """Whether g/Omega has a law that is free of Omega. It is only a guess, which a claim then checks."""
        if self._example is None or sum("Omega" in c.free for c in self._conditions) > 1:
            return False
        mean = self._example["Omega"]
        unit: Point = {**self._example, "Omega": Fraction(1)}
        density = self._f
        with suppress(InputError):
            ends = [end for end in (self._low, self._high) if end not in (ZERO, INFINITY)]
            pairs = [(value_at(end / _MEAN, self._example), value_at(end, unit)) for end in ends]
            pairs += [
                (
                    value_at(density * _MEAN, {**self._example, "g": g * mean}),
                    value_at(density, {**unit, "g": g}),
                )
                for g in (Fraction(1, 9), Fraction(8, 9), Fraction(13, 4))
            ]
            return all(abs(left - right) <= _TOLERANCE * abs(right) for left, right in pairs)
        return False

    def average(
        self, detection_error: Any = None, closed_form: Any = None, *, where: Mapping[str, Any] | None = None
    ) -> Formula:
        """Willie's error, by default the paper's surrogate, averaged over g_w with mean Omega_w.

        It is an integral, or else the closed form, which is then claimed to equal that.
        """
        error = Formula(
            "error", paper.xi_surrogate if detection_error is None else detection_error, where=where
        )
        if "g_w" not in error.arguments:
            raise InputError(
                f"the error to average must depend on the gain g_w, but it is {internals(error).tree}"
            )
        gain = sym(fresh_name("g", {*error.arguments, *(self._f.free - {"g"})}))
        density, low, high = (
            substitute(x, {"g": gain, "Omega": sym("Omega_w")}) for x in (self._f, self._low, self._high)
        )
        integral = call(
            "Integral", substitute(internals(error).tree, {"g_w": gain}) * density, gain, low, high
        )
        given = tuple(c for c in internals(error).conditions if "g_w" not in c.free)
        formula = self._formula("xi_average", integral, closed_form, where, r"\bar{\xi}", given)
        inner = experiment_of(detection_error) if isinstance(detection_error, Formula) else None
        averaged = inner.tree if inner and not inner.is_approximate else internals(error).tree
        return self._drawing(formula, call("Expectation", averaged), "Omega_w")

    def _formula(
        self, name: str, integral: Expr, closed_form: Any, where: Any, notation: str, given: tuple[Expr, ...]
    ) -> Formula:
        mean = sym("Omega_b" if name == "outage" else "Omega_w")
        own = (substitute(condition, {"Omega": mean}) for condition in self._conditions)
        conditions = read_conditions([*usual_domain(symbols_in_order(integral)), *own, *given])
        expression = integral if closed_form is None else closed_form
        formula = Grounded(name, expression, conditions, where=where, notation=notation)
        held = internals(formula)
        if strangers := sorted(held.tree.free - integral.free):
            raise InputError(
                f"the closed form uses {', '.join(strangers)}, "
                f"but the integral's symbols are ({', '.join(symbols_in_order(integral))})"
            )
        claims = []
        if closed_form is not None:
            held.definition = integral if integral.free == held.tree.free else None
            statement = call("==", integral, held.tree)
            claims = [Claim("closed-form", statement, held.conditions, note="It follows from the density.")]
        held.evidence = ClaimSet(claims, {"": self})
        return formula

    def reduces_to(
        self,
        other: Fading | None = None,
        *,
        at: Mapping[str, Any] | None = None,
        limit: Mapping[str, Any] | None = None,
    ) -> Reduction:
        """The statement that this density becomes another, by default Rayleigh's. See `Model.reduces_to`."""
        other = Fading(_RAYLEIGH) if other is None else other
        if not isinstance(other, Fading):
            raise InputError(f"a fading law reduces to another Fading, not to {other!r}")
        return reduction([(self.density, other.density)], at, limit)

    def _formulas_(self, name: str) -> list[Formula]:
        return [variant(self.density, f"{name}_density", internals(self.density).conditions)]

    def __repr__(self) -> str:
        return f"Fading({str(internals(self.density).shown)!r}, given={[str(c) for c in self._conditions]})"

    def _repr_latex_(self) -> str:
        return self.density._repr_latex_()


def _named_law(source: Any) -> Expr | None:
    """The law, if the source is one: text such as "Nakagami(m=m, power=Omega)", or a random symbol."""
    if is_sympy(source):
        from symcovert.language.sympy.reading import law_of

        return law_of(source)
    opening = re.match(r"\s*(\w+\s*~\s*)?(\w+)\s*\(", source) if isinstance(source, str) else None
    is_function = opening and opening[2] in CALLABLE_NAMES and "=" not in source  # as Gamma(m) is
    if not opening or not (opening[1] or (opening[2] in LAWS and not is_function)):
        return None
    stated = parse_text(source if opening[1] else f"g ~ {source}")
    if stated.head != "~" or stated.args[1].head == "Copies":
        raise InputError(f"a fading law is that of one variable, which {stated} is not")
    return stated.args[1]


def _gain_under(law: Expr) -> Distribution:
    """The power gain is the square of an amplitude, and the squared modulus of a complex coefficient."""
    record, distribution = record_of(law), distribution_of(law)
    if distribution.is_discrete or distribution.lower == -INFINITY:
        raise InputError(f"a power gain is positive and has a density, so its law cannot be {law}")
    return (
        distribution_of(law_from(record.squared, parameters_of(law)))
        if record and record.squared
        else distribution
    )


def _without_ones(node: Expr) -> Expr:
    if node.head == "mul":
        return mul(*(factor for factor in node.args if factor != ONE))
    if node.head == "div" and node.args[1] == ONE or node.head == "pow" and ONE in node.args:
        return node.args[0]
    return node
