"""Gives a sum a series for the range in which its terms cancel.

It applies where the sum depends on its symbols only through one repeated part, such as an SNR.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from symcovert.codegen.kernels import CASE, spell_out
from symcovert.codegen.rewrite.algebra import factors, over, power, product, summands, times
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.rewrite.taylor import ASYMPTOTIC, NoSeries, Series, expand, mp
from symcovert.language.expr import BINDERS, Expr, call, fresh_name, has_head, num, rewrite, sym, walk

_LENGTH = 28
_TOLERATED_LOSS = 16  # where the terms are at most this many times their sum, they are used as they are
_MAX_CANDIDATES = 4


class _Branch(NamedTuple):
    """For |t| < radius, the sum is t^start times a polynomial in t^stride."""

    degree: int
    radius: Fraction
    start: int
    stride: int
    coefficients: tuple[float, ...]


def with_series(written: Expr, rewritten: Expr, scope: Scope) -> Expr:
    """The rewritten form of a sum, with a branch for each end at which the sum cancels."""
    if not written.free or has_head(written, BINDERS):
        return rewritten
    name = fresh_name("u", written.free)
    # One form may show the repeated part, and the other be the one that has a series.
    forms = dict.fromkeys(scope.normal(rewrite(form, _without_branches)) for form in (rewritten, written))
    views = [view for form in forms for view in islice(_in_one_symbol(form, name, scope), 1)]
    for end in (1, -1):
        for core, alone in views:
            # The part's square root gives half powers, and its reciprocal a series for large values.
            degrees = (end, 2 * end) if scope.facts.positive(core) else ((1,) if end == 1 else ())
            found = (_near_zero(alone, name, degree) for degree in degrees)
            if branch := next(filter(None, found), None):
                small = power(core, Fraction(1, branch.degree))
                polynomial = Expr("polyval", (power(small, branch.stride),), branch.coefficients)
                near = call("<", scope.magnitude(small), num(branch.radius))
                rewritten = call("where", near, times(power(small, branch.start), polynomial), rewritten)
                break
    return rewritten


def _without_branches(node: Expr) -> Expr:
    return node.args[2] if node.head == "where" and node.value != CASE else node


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
        inside = scope.assuming([call(">", sym(name), 0)] if is_positive else [])
        alone = inside.normal(replaced)
        if alone.free == {name}:
            yield core, spell_out(inside.normal(spell_out(alone, keep=ASYMPTOTIC)), keep=ASYMPTOTIC)


def _expanded(total: Expr, name: str, degree: int, length: int) -> tuple[Series, int, float]:
    """The series, how many orders cancel, and how large the terms that cancel are."""
    symbols = {name: Series(degree, (1, *[0] * (length - 1)))}
    parts = [expand(term, symbols, length) for term in summands(total)]
    series, first = sum(parts[1:], parts[0]), min(part.start for part in parts)
    return series, series.start - first, sum(abs(part[first]) for part in parts if part.c)


def _near_zero(total: Expr, name: str, degree: int) -> _Branch | None:
    """Expands in t, where the symbol is t^degree."""
    try:
        # A short series is much cheaper, and tells whether anything cancels.
        if total.free != {name} or not _expanded(total, name, degree, 7)[1]:
            return None
        series, lost, leading = _expanded(total, name, degree, _LENGTH)
    except NoSeries:
        return None
    if not lost or len(series.c) < _LENGTH // 2:
        return None
    sizes = [abs(c / series.c[0]) for c in series.c]
    radius = Fraction(2) ** int(mp.ceil(mp.log(leading / abs(series.c[0]) / _TOLERATED_LOSS, 2) / lost))
    while not (count := _terms_needed(sizes, radius)):
        radius /= 2
    # Rounding leaves dust where a coefficient is 0.
    kept = [
        c if size * float(radius) ** k > 1e-30 else 0
        for k, (c, size) in enumerate(zip(series.c[:count], sizes, strict=False))
    ]
    stride = 1 if any(kept[1::2]) else 2
    kept = kept[::stride]
    if not all(c == 0 or 1e-290 < abs(c) < 1e290 for c in kept):
        return None
    return _Branch(degree, radius, series.start, stride, tuple(map(float, reversed(kept))))


def _terms_needed(sizes: list[float], radius: Fraction) -> int:
    """How many terms give full precision, or 0 if the first term does not dominate out to the radius."""
    terms = [size * (mp.mpf(radius.numerator) / radius.denominator) ** k for k, size in enumerate(sizes)]
    count = 1 + max(k for k, term in enumerate(terms) if term > 1e-17)
    slope = sum(k * term for k, term in enumerate(terms))
    return count if count <= len(terms) - 4 and slope <= 0.6 else 0
