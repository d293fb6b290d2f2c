"""Rigorous integrals of bounded functions over finite ranges, by Arb's integrator.

The integrator needs a bound on the integrand over a complex neighbourhood in which it is analytic, and
cannot tell a branch cut by itself. So only the functions listed here are continued off the real line, and
only where the test beside each keeps clear of its cuts.
"""

import math
from collections.abc import Callable

from flint import acb, arb, ctx

from symcovert.language.expr import Expr, infinite_sign
from symcovert.language.functions import FUNCTIONS
from symcovert.numerics.boxes import Span, Spans
from symcovert.numerics.evaluator import Evaluator, Place
from symcovert.numerics.values import Number, OutOfReach, Undecided, Undefined, accuracy, ball, is_integer

_MAX_EVALUATIONS = 6_000

_CLEAR_OF_CUTS: dict[str, Callable[..., bool]] = {
    **dict.fromkeys(
        ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "Q", "erf", "erfc", "erfcx", "gamma", "digamma"),
        lambda z: True,
    ),
    **dict.fromkeys(
        ("log", "sqrt", "factorial", "LambertW", "Ei", "lowergamma", "uppergamma", "expint", "besselk"),
        lambda *args: args[-1].real > 0,
    ),
    **dict.fromkeys(("asin", "acos", "atanh"), lambda z: abs(z.real) < 1),
    **dict.fromkeys(("atan", "asinh"), lambda z: abs(z.imag) < 1 or abs(z.real) > 0),
    **dict.fromkeys(("besselj", "besseli"), lambda *args: args[0].real.is_integer() or args[1].real > 0),
    "acosh": lambda z: z.real > 1,
}


class Certifier(Evaluator):
    """A rigorous evaluator that also tries integrals."""

    def integral(self, node: Expr, at: Place) -> Number:
        body, variable, *ends = node.args
        if any(map(infinite_sign, ends)):
            raise OutOfReach
        lower, upper = (ball(self.value(end, at)) for end in ends)
        integrand = _Integrand(self, body, variable.value, at, Span.around([lower, upper]))
        tolerance = arb(2) ** -ctx.prec
        value = arb.nan()
        # The absolute tolerance follows the size of the result, or a tiny integral would get no digits.
        for _ in range(4):
            result = acb.integral(integrand, lower, upper, abs_tol=tolerance, eval_limit=_MAX_EVALUATIONS)
            self.spend(0)
            value = result.real
            if not value.is_finite():
                raise OutOfReach
            if accuracy(value) > ctx.prec // 2 or value.rad() > tolerance * 2**24 or value.is_zero():
                break
            tolerance = value.abs_upper() * arb(2) ** -ctx.prec
        return value


class _Integrand:
    def __init__(self, evaluator: Evaluator, body: Expr, name: str, at: Place, path: Span):
        self.evaluator, self.body, self.name, self.at, self.path = evaluator, body, name, at, path
        self.at_point = evaluator.along(body, name, at)
        self.fixed: dict[Expr, Number] = {}

    def __call__(self, z: Number, analytic: bool) -> Number:
        """No exception may pass through Arb's C code, so every failure becomes nan."""
        try:
            return self._continued(self.body, z) if analytic else acb(self._real(z.real))
        except Exception:
            return acb("nan")

    def _real(self, x: Number) -> Number:
        try:
            return ball(self.at_point(x))
        except (Undecided, Undefined):
            box = {name: Span.around([value]) for name, value in self.at.items()}
            box[self.name] = Span(max(x.lower(), self.path.low), min(x.upper(), self.path.high))
            return ball(Spans(self.evaluator, box).of(self.body).number())

    def _continued(self, node: Expr, z: Number) -> Number:
        if self.name not in node.free:
            if node not in self.fixed:
                self.fixed[node] = acb(ball(self.evaluator.value(node, self.at)))
            return self.fixed[node]
        if node.head == "sym":
            return z
        if node.head not in FUNCTIONS and node.head not in ("add", "mul", "neg", "div", "pow"):
            raise OutOfReach
        self.evaluator.spend(6 * FUNCTIONS[node.head].cost if node.head in FUNCTIONS else 3)
        value = self._combine(node, [self._continued(arg, z) for arg in node.args])
        if not value.is_finite():
            raise OutOfReach
        return value

    def _combine(self, node: Expr, args: list[Number]) -> Number:
        head = node.head
        if head in ("add", "mul"):
            return sum(args) if head == "add" else math.prod(args)
        if head == "neg":
            return -args[0]
        if head == "div":
            return args[0] / args[1]
        if head == "Abs":
            return args[0].real_abs(analytic=True)
        if head in ("Min", "Max"):
            return (args[0].real_min if head == "Min" else args[0].real_max)(args[1], analytic=True)
        if head == "pow":
            whole = self.name not in node.args[1].free and is_integer(args[1].real)
            if whole or args[0].real > 0:
                return args[0] ** args[1]
        elif head == "logb" and args[0].real > 0 and args[1].real > 0:
            return args[0].log() / args[1].log()
        elif head in _CLEAR_OF_CUTS and _CLEAR_OF_CUTS[head](*args):
            orders = zip(node.args[:-1], args, strict=False)
            if all(self.name not in part.free and abs(order) < 50 for part, order in orders):
                return acb(FUNCTIONS[head].arb(*args))
        raise OutOfReach
