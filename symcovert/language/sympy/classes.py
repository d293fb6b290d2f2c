"""SymPy classes for the functions, sums and predicates that SymPy lacks."""

from typing import Any

import mpmath
import sympy

from symcovert.language.functions import FUNCTIONS


class _Recorded(sympy.Function):
    """Takes its derivative and its value from the function record of the same name."""

    nargs = 1

    def fdiff(self, argindex: int = 1) -> Any:
        from symcovert.language.sympy.writing import parse

        slope = parse(str(FUNCTIONS[type(self).__name__].derivatives[0]))
        return slope.doit().xreplace({sympy.Symbol("x", real=True): self.args[0]})

    def _eval_evalf(self, prec: int) -> Any:
        argument = self.args[0].evalf(prec // 3 + 20)
        if not argument.is_Number or not argument.is_finite or not self._accepts(argument):
            return None
        context = mpmath.mp.clone()
        context.prec = prec + 60
        value = FUNCTIONS[type(self).__name__].mpmath(context, context.mpf(argument._to_mpmath(context.prec)))
        return sympy.Float(value._mpf_, precision=prec)

    def _accepts(self, argument: Any) -> bool:
        return True

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None


class Q(_Recorded):
    """The Gaussian tail probability."""

    def _eval_rewrite_as_erfc(self, x: Any, **hints: Any) -> Any:
        return sympy.erfc(x / sympy.sqrt(2)) / 2


class Qinv(_Recorded):
    """The inverse of Q, on (0, 1)."""

    def _accepts(self, argument: Any) -> bool:
        return bool(0 < argument < 1)

    def _eval_is_real(self) -> bool | None:
        return None

    def _eval_rewrite_as_erfc(self, p: Any, **hints: Any) -> Any:
        return sympy.sqrt(2) * sympy.erfcinv(2 * p)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        plain = rf"Q^{{-1}}\left({printer._print(self.args[0])}\right)"
        return rf"\left[{plain}\right]^{{{exp}}}" if exp else plain


class erfcx(_Recorded):
    """The scaled complementary error function, exp(x^2) erfc(x)."""

    def _eval_rewrite_as_erfc(self, x: Any, **hints: Any) -> Any:
        return sympy.exp(x**2) * sympy.erfc(x)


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
        return value.replace(Sum, sympy.Sum).replace(Product, sympy.Product)._evalf(prec)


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
    """MaxAt(f, x, a, b, point): over a <= x <= b, f is largest at the point."""


class MinAt(_Undecided):
    """MinAt(f, x, a, b, point): over a <= x <= b, f is smallest at the point."""


class Within(_Undecided):
    """Within(value, reference, tolerance): the relative error is at most the tolerance."""


class Asymptotic(_Undecided):
    """Asymptotic(f, g, x, point): f/g tends to 1."""


class integer(_Undecided):
    """integer(n)."""
