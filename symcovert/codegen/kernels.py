"""The double-precision functions that emitted code calls, and how far each may be trusted.

Errors count roundings: 1 is a relative error of 2^-53. The test suite measures every budget against Arb.
Beside the functions of the language, a rewritten tree may hold the kernels defined here, and two more heads:

    where      a comparison, the value where it holds, and the value elsewhere
    polyval    one argument; `value` holds the coefficients, highest power first
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import special

from symcovert.codegen import helpers
from symcovert.language.expr import Expr, rewrite, substitute
from symcovert.language.functions import FUNCTIONS
from symcovert.language.nodes import KINDS, register_internal
from symcovert.language.parser import parse_text

ROUNDING = 2.0**-53
SMALLEST = 5e-324
LARGEST = np.finfo(float).max
NAMESPACE = {"np": np, "special": special, **vars(helpers)}


@dataclass(frozen=True)
class Kernel:
    """`budget` and `gains` are called with the value, then the arguments."""

    numpy: str
    matlab: str
    params: tuple[str, ...] = ("x",)
    definition: str = ""  # in the language, if the language lacks this function
    budget: float | Callable[..., Any] = np.inf  # its own error, for exact arguments
    gains: Sequence[Callable[..., Any]] = ()  # if it is monotone: bounds on its condition numbers
    floor: float = 1e-307  # below this size, its value may be flushed to zero

    @cached_property
    def compute(self) -> Callable[..., Any]:
        # The template is ours: no text of a user's reaches it.
        return eval(f"lambda {', '.join(self.params)}: {self.numpy.format(*self.params)}", NAMESPACE)

    def own_error(self, value: Any, *args: Any) -> Any:
        return self.budget(value, *args) if callable(self.budget) else self.budget


_MILD = [lambda *_: 1.0] * 2


def _positive_part(x: Any) -> Any:
    """max(x, 0). This and the next two give one number where that costs the bound little."""
    top = x.max()
    return max(top, 0.0) if top <= 4 else np.maximum(x, 0.0)


def _size(x: Any, small: float = 4) -> Any:
    top = max(x.max(), -x.min())
    return top if top <= small else abs(x)


def _negative_part(x: Any) -> Any:
    least = x.min()
    return max(-least, 0.0) if least >= -4 else np.maximum(-x, 0.0)


def _gamma_tail_budget(value: Any, s: Any, x: Any) -> Any:
    """Away from the mode, SciPy takes exp(s log x - x - log gamma(s)). Near it, a better form."""
    logarithms = abs(special.xlogy(s, x)) + x + abs(special.gammaln(s))
    # Past its asymptotic window, it cuts a slow series short.
    near_mode = np.where((s > 1e5) & (s - x > 4 * np.sqrt(s)), 1e16, 12 * abs(s - x))
    exponent = np.where(abs(s - x) > 0.39 * s, 3 * logarithms, near_mode)
    # An error in the exponent does not show in a value of 0, and hardly in one near 1.
    exponent = np.where((value == 0) | (value == 1), 0, exponent) * np.minimum(1, 2 * (1 - value))
    # Its series for log gamma(1 + s) is cut short near s = 1/2.
    return np.where(s < 1, 260, 140) + exponent + np.where((abs(s - 0.5) < 0.11) & (x < 1.2), 1000, 0)


def _bessel_budget(value: Any, n: Any, x: Any) -> Any:
    growth = 4 * abs(np.log(np.fmax(abs(value), SMALLEST)))
    # SciPy's series and recurrences for fractional orders lose three digits in this range.
    fractional = np.where((abs(x) > 0.4) & (abs(x) < 26), 3000, 100)
    # A negative order that is no integer adds a second solution, which may cancel the first.
    return 32 + 16 * abs(n) + growth + np.where(n == np.floor(n), 0, np.where(n < 0, np.inf, fractional))


def _scaled_expint_budget(value: Any, n: Any, x: Any) -> Any:
    fraction = n - np.ceil(n - 1)
    started = np.where(fraction == 1, 0, 150 + 4 * abs(n * np.log(x))) / np.where(n > 1, fraction, 1)
    return 16 + np.where(
        x >= 1 + np.maximum(-2 * n, 0), 0, started + 8 * np.maximum(-n, 0) * np.log1p(abs(n))
    )


def _marcum_budget(value: Any, m: Any, a: Any, b: Any) -> Any:
    scale = a * a / 2 + m + np.where(value < 0.5, b * b / 2, 0)
    summed = 150 + 4 * scale * np.log(2 + scale) + 4 * abs(np.log(np.fmax(value, SMALLEST)))
    return np.where(abs(a - b) > 40 + 3 * np.sqrt(m), 1, summed)


def _recorded(name: str, budget: Any = np.inf, gains: Any = (), **fields: Any) -> dict[str, Kernel]:
    record = FUNCTIONS[name]
    kernel = Kernel(record.numpy, record.matlab, record.params, budget=budget, gains=gains)
    return {name: replace(kernel, **fields)}


def _elementary(name: str, budget: float, gains: Any = ()) -> dict[str, Kernel]:
    return _recorded(name, budget, gains, floor=SMALLEST)


KERNELS: dict[str, Kernel] = {
    "pow": Kernel(
        "({0})**({1})",
        "({0}).^({1})",
        ("x", "y"),
        budget=3,
        gains=[lambda v, x, y: _size(y), lambda v, x, y: abs(np.log(abs(v)))],
        floor=SMALLEST,
    ),
    **_elementary("exp", 4, [lambda v, x: _size(x)]),
    **_elementary("log", 4, [lambda v, x: 1 / abs(v)]),
    **_elementary("sqrt", 1, [lambda v, x: 0.5]),
    **_elementary("sin", 4),
    **_elementary("cos", 4),
    **_elementary("tan", 8),
    **_elementary("asin", 8),
    **_elementary("acos", 8),
    **_elementary("atan", 8, _MILD),
    **_elementary("sinh", 8, [lambda v, x: 1 + _size(x)]),
    **_elementary("cosh", 8, [lambda v, x: _size(x)]),
    **_elementary("tanh", 8, _MILD),
    **_elementary("asinh", 8, _MILD),
    **_elementary("acosh", 8),
    **_elementary("atanh", 8),
    **_elementary("logb", 9),
    **_elementary("Abs", 0, _MILD),
    **_elementary("Min", 0, _MILD),
    **_elementary("Max", 0, _MILD),
    **_elementary("floor", 0),
    **_elementary("ceiling", 0),
    "expm1": Kernel(
        "np.expm1({0})",
        "expm1({0})",
        definition="exp(x) - 1",
        budget=4,
        gains=[lambda v, x: 1 + _positive_part(x)],
        floor=SMALLEST,
    ),
    "log1p": Kernel(
        "np.log1p({0})",
        "log1p({0})",
        definition="log(1 + x)",
        budget=4,
        gains=[lambda v, x: 2.0 if x.min() >= -0.5 else 1 / np.minimum(1 + x, 1)],
        floor=SMALLEST,
    ),
    **_recorded("Q", lambda v, x: 16 + 4 * _positive_part(x) ** 2, [lambda v, x: 2 + _positive_part(x) ** 2]),
    **_recorded(
        "erfc", lambda v, x: 16 + 2 * _positive_part(x) ** 2, [lambda v, x: 2 + 2 * _positive_part(x) ** 2]
    ),
    **_recorded("erf", 8, _MILD),
    **_recorded(
        "erfcx", lambda v, x: 12 + 2 * _negative_part(x) ** 2, [lambda v, x: 1 + 3 * _negative_part(x) ** 2]
    ),
    **_recorded("erfinv", 12, [lambda v, x: 1 / (1 - _size(x, 0.9))]),
    **_recorded("erfcinv", 16),
    **_recorded("Qinv", 12),
    "logQ": Kernel(
        "special.log_ndtr(-({0}))",
        "log_q({0})",
        definition="log(Q(x))",
        budget=lambda v, x: 16 + 4 * _negative_part(x) ** 2,
        gains=[lambda v, x: 2 + 2 * _negative_part(x) ** 2],
    ),
    **_recorded("gamma", 24),
    **_recorded("factorial", lambda v, x: 24 + 2 * abs(x + 1) * np.log(2 + abs(x)) * (x != np.floor(x))),
    **_recorded("binomial"),
    "loggamma": Kernel(
        "special.gammaln({0})",
        "log_gamma({0})",
        definition="log(gamma(x))",
        budget=lambda v, x: 8 + np.where(v == 0, 0, 8 / abs(v)),
    ),
    **_recorded("digamma", lambda v, x: np.where(x > 0, 16 + 4 / abs(v), np.inf)),
    **_recorded("polygamma", lambda v, n, x: np.where(n > 0, 40 + 4 * n, np.inf)),
    **_recorded("lowergamma"),
    **_recorded("uppergamma"),
    "gammaP": Kernel(
        "special.gammainc({0}, {1})",
        "gamma_tail({0}, {1}, 'lower')",
        ("s", "x"),
        definition="lowergamma(s, x)/gamma(s)",
        budget=_gamma_tail_budget,
    ),
    "gammaQ": Kernel(
        "special.gammaincc({0}, {1})",
        "gamma_tail({0}, {1}, 'upper')",
        ("s", "x"),
        definition="uppergamma(s, x)/gamma(s)",
        budget=_gamma_tail_budget,
    ),
    **_recorded("expint", lambda v, n, x: 6 + _scaled_expint_budget(v, n, x)),
    "expint_scaled": Kernel(
        "_expint_scaled({0}, {1})",
        "expint_scaled({0}, {1})",
        ("n", "x"),
        definition="exp(x)*expint(n, x)",
        budget=_scaled_expint_budget,
    ),
    **_recorded("Ei", lambda v, x: 40 + 4 * abs(x) + np.where(x > 0, 8 / abs(v), 0)),
    **_recorded(
        "besselj",
        # Past its turning point it oscillates, and the error is relative to the envelope.
        lambda v, n, x: (
            (_bessel_budget(v, n, x) + 4 * abs(x) + 3 * n * n)
            * np.where(abs(x) > abs(n), np.maximum(1, 1 / (abs(v) * np.sqrt(1 + abs(x)))), 1)
        ),
        floor=1e-285,
    ),
    **_recorded("besseli", _bessel_budget, floor=1e-285),
    **_recorded("besselk", lambda v, n, x: _bessel_budget(v, abs(n), x), floor=1e-300),
    "besseli_scaled": Kernel(
        "special.ive({0}, {1})",
        "bessel(@besseli, {0}, {1}, 1)",
        ("n", "x"),
        definition="exp(-Abs(x))*besseli(n, x)",
        budget=_bessel_budget,
        floor=1e-285,
    ),
    "besselk_scaled": Kernel(
        "special.kve({0}, {1})",
        "bessel_k({0}, {1}, 1)",
        ("n", "x"),
        definition="exp(x)*besselk(n, x)",
        budget=lambda v, n, x: _bessel_budget(v, abs(n), x),
    ),
    **_recorded("marcumq", _marcum_budget, floor=1e-303),
    "marcump": Kernel(
        "_marcum({0}, {1}, {2}, False)",
        "marcum({0}, {1}, {2}, 'lower')",
        ("m", "a", "b"),
        definition="1 - marcumq(m, a, b)",
        budget=_marcum_budget,
        floor=1e-303,
    ),
    **_recorded("LambertW", lambda v, x: 8 + 8 / abs(1 + v) ** 2),
    **_recorded("LambertWm1", lambda v, x: 8 + 8 / abs(1 + v) ** 2),
}
# These have no budget, so only standalone code uses them.
for _name in FUNCTIONS:
    if _name.startswith("hyp"):
        KERNELS |= _recorded(_name)
for _name in KERNELS.keys() - KINDS.keys():
    register_internal(_name, ", ".join(KERNELS[_name].params))
register_internal("where", "condition, then, otherwise")
for _name in ("polyval", "cell", "log_as_is", "stirling_rest"):
    register_internal(_name, "x")
register_internal("real_power", "x, y")


@lru_cache(maxsize=256)
def _polynomial(coefficients: tuple[Any, ...]) -> Kernel:
    """A series is used only where its first term dominates, so Horner's rule loses next to nothing."""
    listed = ", ".join(repr(float(c)) for c in coefficients)
    return Kernel(f"np.polyval([{listed}], {{0}})", f"polyval([{listed}], {{0}})", budget=6, gains=_MILD)


def kernel_for(node: Expr) -> Kernel | None:
    return _polynomial(node.value) if node.head == "polyval" else KERNELS.get(node.head)


def spell_out(tree: Expr, keep: Container[str] = ()) -> Expr:
    """The tree in the language alone, with each kernel replaced by its definition."""

    def spell(node: Expr) -> Expr:
        kernel = KERNELS.get(node.head)
        if kernel is None or not kernel.definition or node.head in keep:
            return node
        return substitute(parse_text(kernel.definition), dict(zip(kernel.params, node.args, strict=True)))

    return rewrite(tree, spell)
