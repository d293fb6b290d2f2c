"""The value of a formula at a point, to as many digits as are asked for."""

import math
from collections.abc import Mapping
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, infinite_sign, substitute
from symcovert.language.reading import read, read_to_compute, read_value
from symcovert.numerics.estimates.guesses import GUIDE
from symcovert.numerics.fallbacks import note_fallback
from symcovert.numerics.rigorous.certified.certifier import GUARD_BITS, Certifier
from symcovert.numerics.rigorous.evaluator import Evaluator, nesting
from symcovert.numerics.rigorous.exact import fold
from symcovert.numerics.rigorous.values import (
    Number,
    OutOfReach,
    OutOfWork,
    Undecided,
    Undefined,
    accuracy,
    ball,
    precision,
    rational,
)

MAX_DIGITS = 10_000

_WORK = 2e7
_MAX_EXTRA_BITS = 40_000
_MAX_EXTRA_BITS_OF_TOTALS = 500  # with an integral or a series


def evaluate(expr: Any, at: Mapping[Any, Any] | None = None, digits: int = 30) -> Any:
    """An mpmath number, good to `digits` significant digits.

    `at` maps symbols, or their names, to exact values: integers, fractions, text or SymPy numbers. A float
    stands for the decimal that it prints as. The digits are those of a rigorous enclosure, never of an
    estimate. InputError is raised if there is no value, or if those digits cannot be had.
    """
    if isinstance(digits, bool) or not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}")
    tree = read_to_compute(expr).tree
    point = _read_point(at)
    if missing := sorted(tree.free - point.keys()):
        raise InputError(f"no value is given for {', '.join(missing)}: pass at={{{missing[0]!r}: ...}}")
    where = ", ".join(f"{name} = {point[name]}" for name in sorted(tree.free))
    where = f" at {where}" if where else ""
    note_fallback("evaluate")
    bits = math.ceil(digits * math.log2(10)) + 4
    try:
        return _to_mpmath(value_to(tree, point, bits), bits + 8)
    except Undefined as fault:
        raise InputError(f"{fault.sentence()}{where}") from None
    except (Undecided, OutOfWork):
        raise InputError(
            f"{tree} cannot be evaluated to {digits} digits{where}: it may be exactly zero, have no value, "
            "or need too much work"
        ) from None


def _read_point(at: Mapping[Any, Any] | None) -> dict[str, Expr]:
    if at is not None and not isinstance(at, Mapping):
        raise InputError(f"at= takes a dict from symbols to values, not {at!r}")
    point = {}
    for key, source in (at or {}).items():
        symbol, value = read(key).tree, read_value(source).tree
        if symbol.head != "sym":
            raise InputError(f"{key!r} cannot be given a value: it is not a symbol")
        if value.free or infinite_sign(value):
            raise InputError(f"the value of {symbol} must be a finite number, not {value}")
        point[symbol.value] = value
    return point


def value_to(tree: Expr, point: Mapping[str, Expr], bits: int) -> Number:
    """A value with `bits` right bits. Raises Undefined, Undecided or OutOfWork."""
    place = {name: rational(value.value) for name, value in point.items() if value.head == "num"}
    tree = substitute(tree, {name: value for name, value in point.items() if name not in place})
    certifier = Certifier(_WORK, GUIDE, _closed_form)
    most = _MAX_EXTRA_BITS_OF_TOTALS if nesting(tree) else _MAX_EXTRA_BITS
    extra, folded = GUARD_BITS + 4, False
    while extra < most:
        with precision(bits + extra):
            try:
                value = certifier.value(tree, place)
                if accuracy(value) >= bits - 2:
                    return value
                extra += bits - accuracy(value) + 16 if accuracy(value) > 4 else extra + 64
            except OutOfReach:
                if folded:
                    raise
                extra += 1_000
            except Undecided:
                extra += extra + 64
        if extra > 300 and not folded:  # perhaps a part of it is exactly zero
            tree, folded = fold(substitute(tree, point), Evaluator(1e6)), True
    raise OutOfReach


def _closed_form(node: Expr) -> Expr | None:
    from symcovert.prover.api import closed_form  # most values need no prover, which is slow to import

    return closed_form(node)


def _to_mpmath(value: Number, bits: int) -> Any:
    import mpmath

    with precision(bits):
        mantissa, exponent = (+ball(value).mid()).mid().man_exp()
    # Built from its parts, so that the caller's precision neither rounds it nor is changed.
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))
