"""Brings a definite integral to a closed form."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

from symcovert.language.expr import PI, ZERO, Expr, call, infinite_sign, substitute, sym, walk
from symcovert.prover.algebra.forms import Form, Refused
from symcovert.prover.algebra.sums import expand
from symcovert.prover.kernel import integrals
from symcovert.prover.kernel.calculus import end_value
from symcovert.prover.kernel.core import Context, Inference, Theorem, between, require
from symcovert.prover.kernel.regularity import slope
from symcovert.prover.tactics.antiderivatives import Primitives
from symcovert.prover.tactics.polynomials import (
    atoms_within,
    derivative_of,
    factors_in,
    separate,
    solve_for,
    terms_in,
    variable,
)
from symcovert.prover.tactics.rewriting import simplified
from symcovert.prover.tactics.samples import likely_signs
from symcovert.prover.tactics.search import form_of, holds, search_of
from symcovert.prover.tactics.tables import from_table, inside_of
from symcovert.prover.tactics.values import PLACEHOLDER, closed_by, kind_of, outline, unless_hopeless


def integrate(context: Context, node: Expr) -> Theorem:
    lower, upper = node.args[2:]
    finite = not infinite_sign(lower) and not infinite_sign(upper)
    if (
        infinite_sign(lower) > 0
        or infinite_sign(upper) < 0
        or (finite and holds(context, call("<=", upper, lower)))
    ):
        return closed_by([_reversed], context, node)
    require(not finite or holds(context, call("<=", lower, upper)), "the order of the ends is not known")
    methods = (
        _at_kinks,
        _by_antiderivative,
        from_table,
        _term_by_term,
        _by_parts,
        _in_two_ranges,
        _by_substitution,
        _by_quadrants,
    )
    return closed_by(methods, context, node)


def _over(node: Expr, body: Form, name: str) -> Expr:
    return call("Integral", body.expr, sym(name), *node.args[2:])


def _reversed(context: Context, node: Expr) -> Theorem:
    body, x, lower, upper = node.args
    if infinite_sign(lower) or infinite_sign(upper) or form_of(context, upper - lower):
        integrate(context, node.with_args((body, x, upper, lower)))
    return integrals.reverse_range(context, node)


def _split(context: Context, node: Expr, point: Expr) -> Theorem:
    body, x, lower, upper = node.args
    for ends in ((lower, point), (point, upper)):
        integrate(context, node.with_args((body, x, *ends)))
    return integrals.split_range(context, node, point)


def _strictly_within(context: Context, node: Expr, point: Expr) -> bool:
    return all(holds(context, condition) for condition in between(node.args[2], point, node.args[3]))


def _at_kinks(context: Context, node: Expr) -> Theorem:
    inside, body, name = inside_of(context, node)
    for kink in (
        part for part in walk(body.expr) if part.head in ("Abs", "Min", "Max") and name in part.free
    ):
        gap = form_of(inside, kink.args[0] - (*kink.args, ZERO)[1])
        zeros = (ZERO, PI, 2 * PI, 3 * PI) if gap.expr.head == "sin" else (PI / 2, 3 * PI / 2)
        gap, zeros = (
            (form_of(inside, gap.expr.args[0]), zeros) if gap.expr.head in ("sin", "cos") else (gap, (ZERO,))
        )
        for zero in zeros:
            with suppress(Refused):
                point = form_of(context, solve_for(inside, gap, name, zero)).expr
                within = all(holds(context, c) for c in between(node.args[2], point, node.args[3], "<="))
                require(
                    within and all(infinite_sign(e) or form_of(context, e - point) for e in node.args[2:]),
                    "outside",
                )
                return _split(context, node, point)
    raise Refused("there is no kink within the range")


def _primitives(inside: Context, name: str) -> Primitives:
    return search_of(inside).noted(("primitives", inside, name), lambda: Primitives(inside, name))


def _reduce(context: Context, node: Expr, name: str, primitive: Form, rest: dict[Form, Form]) -> Theorem:
    for shape in rest:
        integrate(context, _over(node, shape, name))
    return integrals.by_parts(
        context, node, primitive.expr, [(size.expr, shape.expr) for shape, size in rest.items()]
    )


def _by_antiderivative(context: Context, node: Expr) -> Theorem:
    inside, body, name = inside_of(context, node)
    return _reduce(context, node, name, _primitives(inside, name).of(simplified(inside, body)), {})


def _term_by_term(context: Context, node: Expr) -> Theorem:
    inside, body, name = inside_of(context, node)
    primitive, rest = _primitives(inside, name).in_part(body)
    terms = terms_in(body, name)
    if primitive or len(rest) > 1:
        with suppress(Refused):
            return _reduce(context, node, name, primitive, rest)
    require(len(terms) > 1 and (primitive or terms != rest), "there is nothing more to part")
    return _reduce(context, node, name, Form(0), terms)


@unless_hopeless
def _by_parts(context: Context, node: Expr) -> Theorem:
    inside, body, name = inside_of(context, node)
    size, shape = separate(body, name)
    for factor, other in _parts(inside, shape, name):
        for offset in _offsets(context, node, other, name):
            with suppress(Refused):
                primitive = factor * (other - offset) * size
                for end, side in zip(node.args[2:], (1, -1), strict=True):
                    require(
                        not infinite_sign(end_value(Inference(context), primitive.expr, name, end, side)), ""
                    )
                rest_size, rest = separate(body - derivative_of(inside, primitive, name), name)
                require(rest != shape, "it has come round again")
                return _reduce(context, node, name, primitive, {rest: rest_size})
    raise Refused("parts do not help")


def _parts(inside: Context, shape: Form, name: str) -> Iterator[tuple[Form, Form]]:
    yield from _primitives(inside, name).parts(shape)
    # A pole of high order is lowered by integrating it.
    for base, power in shape.powers:
        if isinstance(power, int) and power < -1:
            with suppress(Refused):
                yield shape / base.form**power, _primitives(inside, name).of(base.form**power)


def _offsets(context: Context, node: Expr, primitive: Form, name: str) -> Iterator[Form]:
    """Constants of integration: none, or one that makes the primitive vanish at an end."""
    yield Form(0)
    for end, side in zip(node.args[2:], (1, -1), strict=True):
        with suppress(Refused):
            if value := form_of(context, end_value(Inference(context), primitive.expr, name, end, side)):
                yield value


def _new_variables(context: Context, node: Expr, u: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Pairs: the new variable in terms of the old, and the old in terms of the new."""
    inside, body, name = inside_of(context, node)
    x, (lower, upper) = sym(name), node.args[2:]
    moving = separate(body, name)[1]
    atoms = [atom.form.expr for atom in dict.fromkeys(atoms_within(moving)) if name in atom.free]
    if angles := [
        part.args[0] for part in walk(moving.expr) if part.head in ("sin", "cos") and name in part.free
    ]:
        if all(angle == x for angle in angles):
            if not infinite_sign(lower) and holds(context, call(">=", lower, PI)):
                yield x - lower, u + lower
                return
            yield call("cos", x) / call("sin", x), PI / 2 - call("atan", u)
            yield call("sin", x), call("asin", u)
            yield call("sin", x) ** 2, call("asin", call("sqrt", u))
            yield call("cos", x), call("acos", u)
            yield call("tan", x / 2), 2 * call("atan", u)
            yield call("tan", x), call("atan", u)
    factors, exponent = factors_in(inside, moving, name)
    inner = [form_of(inside, atom.args[-1]) for atom in atoms if atom.args and atom.head != "Integral"]
    inner += [atom.form for atom in atoms_within(exponent) if atom.head == "log"]
    sums = [factor for factor in factors if len(expand(factor)) > 1]
    inner += [
        Form(1, (), -t.exponent)
        for f in sums + inner
        for t in expand(f)
        if t.exponent and name in t.exponent.free
    ]
    powers = [t for f in [exponent, *sums, *inner] for t in terms_in(f, name) if t.powers and not t.exponent]
    inner = [*sorted(powers, key=lambda t: -abs(t.powers[0][1]))[:1], *powers, *inner]
    inner += [Form(1, tuple((b, p % 1 or 1) for b, p in moving.powers if b.form == f)) for f in sums]
    inner += [variable(name) ** 2] if not exponent and not angles else []
    for candidate in dict.fromkeys(
        candidate for candidate in inner if candidate.free and candidate != variable(name)
    ):
        with suppress(Refused):
            yield candidate.expr, solve_for(inside, candidate, name, u)
    if not infinite_sign(lower) and form_of(context, lower):
        yield x - lower, u + lower
    if not infinite_sign(upper):
        yield upper - x, upper - u
    elif infinite_sign(lower):
        yield call("exp", x), call("log", u)


def substituted(context: Context, node: Expr, forward: Expr, backward: Expr, u: Expr) -> tuple[Expr, bool]:
    """The integral in the new variable, and whether that rises with the old."""
    inside, body, name = inside_of(context, node)
    directions = likely_signs(inside, form_of(inside, slope(forward, name)))
    require(len(directions) == 1, "the substitution is not monotone")
    ends = [
        end_value(Inference(context), forward, name, end, s)
        for end, s in zip(node.args[2:], (1, -1), strict=True)
    ]
    ends = [end if infinite_sign(end) else form_of(context, end).expr for end in ends][:: directions[0]]
    within = context.assuming(*between(ends[0], u, ends[1]))
    integrand = substitute(body.expr, {name: backward}) * slope(backward, u.value) * directions[0]
    return call("Integral", simplified(within, form_of(within, integrand)).expr, u, *ends), directions[0] > 0


@unless_hopeless
def _by_substitution(context: Context, node: Expr) -> Theorem:
    """A substitution that makes the integrand plainer is followed up. Another must finish the job."""
    search = search_of(context)
    u = context.fresh("u", node, node.args[1], integrals.opened(context, node)[1])
    options: dict[Hashable, tuple[int, Expr, Expr, bool]] = {}
    for forward, backward in _new_variables(context, node, u):
        with suppress(Refused):
            new, rising = substituted(context, node, forward, backward, u)
            options.setdefault(kind_of(context, new), (_awkwardness(context, new), new, backward, rising))
    own = _awkwardness(context, node)
    options.pop(kind_of(context, node), None)
    ranked = sorted(options.values(), key=lambda option: option[0])
    for thorough in (False, True):
        for _, new, backward, rising in [option for option in ranked if option[0] < own + 5 * (not thorough)][
            :3
        ]:
            with suppress(Refused), search.allowing((search.local_limit - search.spent) * 2 // 3):
                integrate(context, new) if thorough else closed_by(_DIRECT, context, new)
                backward = form_of(inside_of(context, new)[0], backward).expr
                return integrals.change_variable(context, node, new, backward, rising)
    raise Refused("no substitution helps")


def _awkwardness(context: Context, node: Expr) -> int:
    """Mostly, how deep the variable lies within calls, roots and exponents."""

    def cost(part: Expr, depth: int) -> int:
        if part.head == "sym":
            return depth * (part == PLACEHOLDER)
        heavy = {
            "sin": 3,
            "cos": 3,
            "add": 1,
            "mul": 0,
            "div": 0,
            "neg": 0,
            "pow": min(depth, 1),
            "sqrt": min(depth, 1),
        }
        return sum(cost(arg, depth + heavy.get(part.head, 1)) for arg in part.args)

    shape = outline(context, node)
    lower, upper = shape.args[2:]
    return cost(shape.args[0], 0) + 2 * (lower != ZERO) + (not infinite_sign(upper) and upper.head != "num")


def _in_two_ranges(context: Context, node: Expr) -> Theorem:
    """The whole line is two half lines, and a tail is a half line less its start."""
    body, x, lower, upper = node.args
    require(infinite_sign(upper), "the range is bounded")
    if not infinite_sign(lower):
        require(form_of(context, lower), "it is a half line")
        closed_by([from_table], context, node.with_args((body, x, ZERO, lower)))
    return _split(context, node, ZERO)


def _by_quadrants(context: Context, node: Expr) -> Theorem:
    _, body, name = inside_of(context, node)
    periodic = any(atom.head in ("sin", "cos") and name in atom.free for atom in atoms_within(body))
    for point in (ZERO, PI, PI / 2) if periodic and not infinite_sign(node.args[3]) else (ZERO,):
        if _strictly_within(context, node, point):
            return _split(context, node, point)
    raise Refused("no point parts it")


_DIRECT = (from_table, _by_antiderivative, _in_two_ranges)
