"""SymPy classes for the symbols, sums, optima and predicates that SymPy lacks."""

from typing import Any

import sympy


class Proportion(sympy.Symbol):
    """A symbol between 0 and 1. SymPy knows that it is positive, and a claim also that it is below 1."""

    def __new__(cls, name: str, **assumptions: Any) -> Any:
        return sympy.Symbol.__xnew__(cls, name, **{**assumptions, "positive": True})


class _EmptyIfReversed:
    """SymPy's own sum over a reversed range takes terms away. Its closed forms still suppose b >= a - 1."""

    def doit(self: Any, **hints: Any) -> Any:
        *inner, (index, lower, upper) = self.limits
        if (upper - lower).is_extended_negative:
            return self.combine()
        body = self.func(self.function, *inner) if inner else self.function
        if body.has(Sum, Product) and (upper - lower).is_Integer:
            return self.combine(
                *(body.subs(index, lower + i).doit(**hints) for i in range(upper - lower + 1))
            )
        return super().doit(**hints)  # type: ignore[misc]

    def _eval_evalf(self: Any, prec: int) -> Any:
        if self.free_symbols:
            return None
        ranges = [sympy.nsimplify(span, rational=True) for span in self.limits]  # evalf puts floats there
        value = self.func(self.function, *ranges).doit()
        return value.replace(Sum, sympy.Sum).replace(Product, sympy.Product)._evalf(prec)  # noqa: SLF001


class Sum(_EmptyIfReversed, sympy.Sum):
    """A sum that is 0 if its upper end is below its lower one."""

    combine = sympy.Add


class Product(_EmptyIfReversed, sympy.Product):
    """A product that is 1 if its upper end is below its lower one."""

    combine = sympy.Mul


class _Undecided(sympy.logic.boolalg.Boolean):
    """A statement that SymPy carries but never decides."""

    def __new__(cls, *args: Any) -> Any:
        return sympy.Basic.__new__(cls, *(sympy.sympify(arg, strict=True) for arg in args))


class Increasing(_Undecided):
    """Increasing(f, x): f strictly increases over the whole range that the conditions leave for x."""


class Decreasing(_Undecided):
    """Decreasing(f, x): f strictly decreases over the whole range that the conditions leave for x."""


class Convex(_Undecided):
    """Convex(f, x), not necessarily strictly."""


class Concave(_Undecided):
    """Concave(f, x), not necessarily strictly."""


class MaxAt(_Undecided):
    """MaxAt(f, (x, a, b), point): over a <= x <= b, f is largest at the point."""


class MinAt(_Undecided):
    """MinAt(f, (x, a, b), point): over a <= x <= b, f is smallest at the point."""


class BigO(_Undecided):
    """BigO(f, g, x, point): f/g stays bounded as x tends to the point."""


class _Optimum(sympy.Expr):
    is_commutative = True

    def __new__(cls, function: Any, span: Any) -> Any:
        return super().__new__(cls, sympy.sympify(function, strict=True), sympy.Tuple(*span))

    @property
    def free_symbols(self) -> set[Any]:
        function, (variable, *ends) = self.args
        return (function.free_symbols - {variable}).union(*(end.free_symbols for end in ends))

    def _eval_subs(self, old: Any, new: Any) -> Any:
        function, (variable, *ends) = self.args
        if variable in old.free_symbols | new.free_symbols:  # the bound variable neither changes nor captures
            apart = sympy.Dummy(variable.name, real=True)
            return self.func(function.xreplace({variable: apart}), (apart, *ends)).subs(old, new)
        return None


class Minimum(_Optimum):
    """Minimum(f, (x, a, b)): the infimum of f over a <= x <= b."""


class Maximum(_Optimum):
    """Maximum(f, (x, a, b)): the supremum of f over a <= x <= b."""


class Within(_Undecided):
    """Within(value, reference, tolerance): the relative error is at most the tolerance."""


class Asymptotic(_Undecided):
    """Asymptotic(f, g, x, point): f/g tends to 1."""


class integer(_Undecided):
    """integer(n)."""
