"""Distributions as authors state them."""

from collections.abc import Sequence
from itertools import product

from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, ZERO, Expr, call, infinite_sign, rewrite, substitute
from symcovert.language.laws import LAWS, POINT, Law, distribution_of
from symcovert.language.laws.nodes import law_from
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.notation import Notation, open_node
from symcovert.manuscript.maths.parser import read_value

SPELLED = {spelling: law for law in LAWS.values() for spelling in law.spellings}
_BETA = "Density(gamma(a + b)/(gamma(a)*gamma(b))*x^(a - 1)*(1 - x)^(b - 1), (x, 0, 1))"
_LAPLACE = "Density(exp(-Abs(x - a)/b)/(2*b), (x, -oo, oo))"
_DENSITIES = {"beta": _BETA, "bet": _BETA, "laplace": _LAPLACE}


def read_law(atoms: list[Atom], notation: Notation) -> Expr | None:
    r"""What follows `\sim`. None if it is no law that is known."""
    if not atoms or (atoms[-1].kind == "fence" and atoms[-1].has_scripts):
        return None
    *family, last = atoms
    listed = last.args[0] if last.kind == "fence" else last.sub or []
    name = "".join(atom.text.lstrip("\\") for atom in family or [last]).lower()
    if name == "chi" and [*map(spelling, atoms[0].sups)] != ["2"]:
        return None
    try:
        return named_law(name, [read_value(part, last, notation) for part in split_at(listed, (",", ";"))])
    except InputError:
        return None


def named_law(name: str, args: Sequence[Expr], keyword: str = "") -> Expr | None:
    """A parameter that books read in several ways is read in each, unless a `keyword` has named it."""
    if name in _DENSITIES and len(args) == 2:
        return law_from(_DENSITIES[name], {"a": args[0], "b": args[1]})
    if (record := SPELLED.get(name)) is None:
        return None
    found = []
    for names in [names for names in record.readings if keyword in names] or record.readings:
        given = dict(zip(names, args, strict=False))
        if len(names) == len(args) and given.pop("0", ZERO) == ZERO:
            ways = [[value] if keyword else _scales(record, name, value) for name, value in given.items()]
            found += [Expr("law", values, (record.name, tuple(given))) for values in product(*ways)]
            if any(_is_reciprocal(given[name]) for name in given.keys() & record.reciprocals):
                break  # as in Exp(1/Omega), which nobody writes for a mean
    if len(found) > 1:
        return open_node("either", f"the last parameter of the {record.name.lower()} law", found)
    return found[0] if found else None


def _scales(record: Law, parameter: str, value: Expr) -> list[Expr]:
    """A spread may be given as a variance or as a deviation, unless it is written as a square."""
    is_square = value.head == "pow" and value.args[1].value == 2
    if parameter == "variance" and not (is_square or value == ONE or record.is_complex):
        return [value, value**2]
    if parameter == "sigma":
        return [value.args[0]] if is_square else [call("sqrt", value), value]
    return [2 * value**2, value] if record.name == "Rayleigh" else [value]


def _is_reciprocal(value: Expr) -> bool:
    return value == ONE or (value.head == "div" and value.args[0] == ONE)


def value_of_law(law: Expr, point: Expr, is_cumulative: bool = False) -> Expr | None:
    """Its density or its distribution function at a point within its support."""
    if law.head == "either":
        values = [value_of_law(each, point, is_cumulative) for each in law.args]
        return law.with_args(value for value in values if value) if all(values) else None
    distribution = distribution_of(law)
    tree = distribution.below if is_cumulative else distribution.density
    return tree and rewrite(substitute(tree, {POINT: point}), _as_deviation)


def support_of(law: Expr, point: Expr) -> tuple[Expr, ...]:
    distribution = distribution_of(law.args[0] if law.head == "either" else law)
    closed = "=" if distribution.is_discrete else ""
    bounds = call(f">{closed}", point, distribution.lower), call(f"<{closed}", point, distribution.upper)
    finite = tuple(bound for bound in bounds if not infinite_sign(bound.args[1]))
    return (*finite, call("integer", point)) if distribution.is_discrete else finite


def _as_deviation(node: Expr) -> Expr:
    """The root of a variance that is written as sigma^2 is sigma."""
    is_square = node.head == "sqrt" and node.args[0].head == "pow" and node.args[0].args[1].value == 2
    return node.args[0].args[0] if is_square else node
