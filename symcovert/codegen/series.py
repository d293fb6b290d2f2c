"""Gives a sum a series for the range in which its terms cancel.

It applies where the sum depends on its symbols only through one repeated part, such as an SNR.
"""

from collections.abc import Iterator
from fractions import Fraction

from symcovert.codegen.algebra import factors, over, power, product, times
from symcovert.codegen.kernels import spell_out
from symcovert.codegen.normal import Scope
from symcovert.codegen.taylor import NoSeries, Series, expand, mp
from symcovert.language.expr import BINDERS, Expr, call, fresh_name, has_head, num, rewrite, sym, walk

_LENGTH = 28
_TOLERATED_LOSS = 8  # where the terms are at most this many times their sum, they are used as they are
_MAX_CANDIDATES = 4


def with_series(total: Expr, otherwise: Expr, scope: Scope) -> Expr:
    """`otherwise`, which computes `total`, with a branch for each end at which `total` cancels."""
    if not total.free or has_head(total, [*BINDERS, "where", "polyval"]):
        return otherwise
    name = fresh_name("u", total.free)
    for core, alone in _in_one_symbol(total, name, scope):
        # A square root of the part gives half powers, and its reciprocal a series for large values.
        degrees = ((1, 2), (-1, -2)) if scope.facts.positive(core) else ((1,),)
        for choices in degrees:
            for degree in choices:
                try:
                    otherwise = _branch(alone, name, degree, power(core, Fraction(1, degree)), otherwise)
                    break
                except NoSeries:
                    continue
        break
    return otherwise


def _in_one_symbol(total: Expr, name: str, scope: Scope) -> Iterator[tuple[Expr, Expr]]:
    """Parts of the sum, each with the sum in terms of it alone."""
    inner = (arg for node in walk(total) if node.head not in ("mul", "pow") for arg in node.args)
    bare = {product(1, {b: e for b, e in factors(arg)[1].items() if b.free}) for arg in inner if arg.free}
    cores = sorted(bare, key=lambda core: (len(list(walk(core))), str(core)))
    for core in [core for core in cores if core.free == total.free][:_MAX_CANDIDATES]:
        base, exponent = min(factors(core)[1].items(), key=lambda item: abs(abs(item[1]) - 1))
        is_positive = scope.facts.positive(core)
        if abs(exponent) != 1 and not all(map(scope.facts.positive, factors(core)[1])):
            continue
        solved = power(over(sym(name), over(core, product(1, {base: exponent}))), 1 / exponent)
        replaced = rewrite(total, lambda node, old=base, new=solved: new if node == old else node)  # type: ignore[misc]
        alone = scope.assuming([call(">", sym(name), 0)] * is_positive).normal(replaced)
        if alone.free == {name} and alone.head == "add":
            yield core, spell_out(alone)


def _branch(total: Expr, name: str, degree: int, small: Expr, otherwise: Expr) -> Expr:
    """Expands in t = `small`, where the symbol is t^degree."""
    symbols = {name: Series(degree, (1, *[0] * (_LENGTH - 1)))}
    parts = [expand(term, symbols, _LENGTH) for term in total.args]
    series = sum(parts[1:], parts[0])
    lost = series.start - min(part.start for part in parts)
    if not lost or len(series.c) < _LENGTH // 2:
        return otherwise
    sizes = [abs(c / series.c[0]) for c in series.c]
    leading = sum(abs(part[series.start - lost]) for part in parts) / abs(series.c[0])
    radius = Fraction(2) ** int(mp.ceil(mp.log(leading / _TOLERATED_LOSS, 2) / lost))
    while not (count := _terms_needed(sizes, float(radius))):
        radius /= 2
    stride = 2 if not any(series.c[1:count:2]) else 1
    coefficients = tuple(float(c) for c in reversed(series.c[:count:stride]))
    if not all(c == 0 or 1e-290 < abs(c) < 1e290 for c in coefficients):
        return otherwise
    polynomial = Expr("polyval", (power(small, stride),), coefficients)
    near = call("<", call("Abs", small), num(radius))
    return call("where", near, times(power(small, series.start), polynomial), otherwise)


def _terms_needed(sizes: list[float], radius: float) -> int:
    """How many terms give full precision, or 0 if the first term does not dominate out to the radius."""
    terms = [size * mp.mpf(radius) ** k for k, size in enumerate(sizes)]
    count = 1 + max(k for k, term in enumerate(terms) if term > 1e-17)
    slope = sum(k * term for k, term in enumerate(terms))
    return count if count <= len(terms) - 4 and slope <= 0.6 else 0
