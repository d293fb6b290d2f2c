"""Reads the operators that bind a variable: integrals, sums, derivatives, limits and means."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symcovert.language.expr import INFINITY, Expr, call, fresh_name, infinite_sign, substitute, sym
from symcovert.language.limits import MAX_DERIVATIVE_ORDER
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import THIN, Atom, spelling
from symcovert.manuscript.maths.calls import bracket_after, is_function_word
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import bind, is_variable, open_node, variable_name

if TYPE_CHECKING:
    from symcovert.manuscript.maths.parser import Parser


def read_operator(parser: Parser, atom: Atom) -> Expr | None:
    """What the operator `atom` begins, or None if it is no operator."""
    word = atom.text.lstrip("\\") if atom.kind in ("mark", "word") else ""
    if atom.mark == r"\int":
        return _integral(parser, atom)
    if atom.mark in (r"\sum", r"\prod"):
        return _series(parser, atom)
    if atom.mark == r"\frac":
        return _derivative(parser, atom)
    if word == "lim":
        return _limit(parser, atom)
    if word in ("sup", "inf", "max", "min") and atom.sub:
        return _extremum(parser, atom)
    return _probabilistic(parser, atom)


def _variable(parser: Parser, atoms: list[Atom], owner: Atom) -> Expr:
    if len(atoms) == 1 and atoms[0].is_name and not atoms[0].sups:
        return sym(stem_name(atoms[0]))
    variable = parser.read(atoms, owner)
    if not is_variable(variable):
        raise owner.token.error(f"the variable of {owner.token.text} must be a symbol")
    return variable


def _plain(body: Expr, variable: Expr) -> tuple[Expr, Expr]:
    """The body over a plain symbol, if its variable is a square."""
    if variable.head == "sym":
        return body, variable
    plain = sym(fresh_name(f"{variable_name(variable)}2", body.free))
    return bind(body, {variable: plain}), plain


def _binder(parser: Parser, head: str, body: Expr, variable: Expr, *rest: Expr) -> Expr:
    if variable.head == "pow" and parser.notation.in_manuscript:
        # The body may hold names whose definitions mention the variable, so it is replaced later.
        return open_node("over_square", head, [body, variable, *rest])
    return over_square(head, body, variable, *rest)


def over_square(head: str, body: Expr, variable: Expr, *rest: Expr) -> Expr:
    return call(head, *_plain(body, variable), *rest)


def _is_d(atom: Atom) -> bool:
    return (
        atom.is_name
        and atom.text == "d"
        and atom.font in ("", "rm")
        and atom.sub is None
        and not atom.accents
    )


def _split_differentials(atoms: list[Atom]) -> list[Atom]:
    r"""In `\mathrm{dx}` the two letters arrive as one word."""
    split: list[Atom] = []
    for atom in atoms:
        if atom.kind == "word" and len(atom.text) == 2 and atom.text[0] == "d" and atom.text != "dB":
            split.append(replace(atom, kind="letter", text="d", sub=None, sups=[]))
            atom = replace(atom, kind="letter", text=atom.text[1], font="", gap=0)
        split.append(atom)
    return split


def _differential_at(atoms: list[Atom], index: int) -> bool:
    """A `d` may also be a distance, so an italic one counts only where it ends the integrand."""
    if index + 1 >= len(atoms) or not _is_d(atoms[index]) or atoms[index].sups:
        return False
    name, rest = atoms[index + 1], atoms[index + 2 :]
    if not name.is_name or is_function_word(name) or (name.text == "e" and name.sups):
        return False
    if atoms[index].font or not rest or (index == 0 and not name.sups):
        return True
    if rest[0].mark in tex.SIGNS | {"/", r"\cdot"}:
        later = next((i for i, atom in enumerate(rest) if atom.mark == r"\int"), len(rest))
        return atoms[index].gap >= THIN or not any(_is_d(atom) for atom in rest[:later])
    return _is_d(rest[0]) or atoms[index].gap >= THIN or not any(_is_d(atom) for atom in rest)


def _find_differential(atoms: list[Atom]) -> int | None:
    """Where this integral's differential is, past those of the integrals within it."""
    upright = any(_is_d(atom) and atom.font for atom in atoms)
    inner = 0
    for index, atom in enumerate(atoms):
        in_fraction = atom.mark == r"\frac" and _ends_in_differential(
            _split_differentials(atom.args[0]), atom
        )
        if atom.mark == r"\int":
            inner += 1
        elif (in_fraction and not _later_differential(atoms, index, inner)) or (
            _differential_at(atoms, index) and (atom.font or not upright)
        ):
            if not inner:
                return index
            inner -= 1
    return None


def _later_differential(atoms: list[Atom], index: int, inner: int) -> bool:
    rest = split_at(atoms[index + 1 :], (r"\int",))[0]
    return sum(_is_d(a) and b.is_name for a, b in zip(rest, rest[1:], strict=False)) > inner


def _ends_in_differential(top: list[Atom], fraction: Atom) -> bool:
    return (
        len(top) > 1 and _differential_at(top, len(top) - 2) and not _is_d([*fraction.args[1], fraction][0])
    )


def _integral(parser: Parser, atom: Atom) -> Expr:
    if atom.sub is None or len(atom.sups) != 1:
        raise atom.token.error("an integral needs both its limits")
    rest = _split_differentials(parser.atoms[parser.index :])
    if (at := _find_differential(rest)) is None:
        raise atom.token.error("this integral has no differential")
    one = Atom("digit", "1", atom.token)
    if rest[at].mark == r"\frac":
        *top, _, name = _split_differentials(rest[at].args[0])
        if has_mark(top[1:], tex.SIGNS):
            raise atom.token.error("the sum before the differential needs brackets")
        integrand, after = (
            [*rest[:at], replace(rest[at], args=(top or [one], rest[at].args[1]))],
            rest[at + 1 :],
        )
    else:
        integrand, name, after = rest[:at], rest[at + 1], rest[at + 2 :]
    variable = _variable(parser, [name], atom)
    if integrand and integrand[-1].mark == r"\cdot":
        integrand = integrand[:-1]
    # Factors after the differential belong to the integrand if they mention its variable.
    tail = split_at(after, tex.SIGNS)[0]
    if (
        tail
        and not _is_d(tail[0])
        and (not integrand or rest[at].mark == r"\frac" or not has_mark(tail, (r"\int",)))
    ):
        if (
            not integrand
            or variable.free & parser.read([one, *tail] if tail[0].mark in tex.OPERATORS else tail, atom).free
        ):
            if integrand and rest[at].mark != r"\frac":
                raise name.token.error("the variable of integration appears after its differential")
            integrand, after = (
                [*(integrand or [one] * (tail[0].mark in tex.OPERATORS)), *tail],
                after[len(tail) :],
            )
    parser.atoms[parser.index :] = after
    parser.atoms.insert(parser.index, name)
    parser.index += 1
    lower = split_at(atom.sub, "=")[-1]
    body = parser.read(integrand or [one], atom)
    return _binder(
        parser, "Integral", body, variable, parser.read(lower, atom), parser.read(atom.sups[0], atom)
    )


def _series(parser: Parser, atom: Atom) -> Expr:
    script = atom.sub or []
    if has_mark(script, (",", "\\\\", r"\substack", "!=")):
        raise atom.token.error(f"{atom.text} with more than one condition is not read")
    start, between, onward = split_at(script, "="), split_at(script, ("<=",)), split_at(script, (">=",))
    if len(start) == 2 and len(atom.sups) == 1:
        name, lower, upper = start[0], parser.read(start[1], atom), parser.read(atom.sups[0], atom)
    elif len(between) == 3 and not atom.sups:
        name, lower, upper = between[1], parser.read(between[0], atom), parser.read(between[2], atom)
    elif len(onward) == 2 and not atom.sups:
        name, lower, upper = onward[0], parser.read(onward[1], atom), INFINITY
    else:
        raise atom.token.error(f"{atom.text} needs its limits, as in {atom.text}_{{k=0}}^{{n}}")
    if len(name) != 1 or not name[0].is_name or name[0].sups:
        raise atom.token.error(f"the index of {atom.text} must be a symbol")
    index = stem_name(name[0])
    outside, parser.indices = parser.indices, (*parser.indices, index)
    body = parser.term()
    parser.indices = outside
    head = "Sum" if atom.mark == r"\sum" else "Product"
    whole = call(head, body, sym(index), lower, upper)
    if (following := parser.peek()) and following.mark in tex.SIGNS and index not in outside:
        _refuse_stray_index(parser, index, following)
    if head == "Product" and body.head == "mul" and body.args[-1].head == "Product":
        inner = body.args[-1]
        if inner.args[1].value == index or index not in inner.free:  # two products side by side
            return call(head, _without_last(body), sym(index), lower, upper) * inner
    if head == "Product" and body.head == "mul" and index not in body.args[-1].free and index in body.free:
        narrow = call(head, _without_last(body), sym(index), lower, upper) * body.args[-1]
        return parser.either(
            atom, r"a last factor of \prod that lacks its index", "add brackets", whole, narrow
        )
    return whole


def _without_last(product: Expr) -> Expr:
    return product.args[0] if len(product.args) == 2 else product.with_args(product.args[:-1])


def _refuse_stray_index(parser: Parser, index: str, sign: Atom) -> None:
    later = split_at(parser.atoms[parser.index :], (r"\sum", r"\prod"))[0]
    if any(atom.is_name and stem_name(atom) == index for atom in later):
        raise sign.token.error(f"the index {index} appears after its sum has ended: add brackets")


def _derivative(parser: Parser, atom: Atom) -> Expr | None:
    top, bottom = (_split_differentials(part) for part in atom.args)
    partial = has_mark(top[:1], (r"\partial",))
    if not (top and len(bottom) > 1 and (partial or (_is_d(top[0]) and _is_d(bottom[0])))):
        return None
    groups: list[list[Atom]] = []
    for part in bottom:
        if part.mark == r"\partial" or (_is_d(part) and not (groups and not groups[-1])):
            groups.append([])
            if part.sups:
                groups[-1].append(part)
        elif groups:
            groups[-1].append(part)
    if not groups or not all(
        len(group) == 1 and group[0].kind in ("letter", "word", "fence") for group in groups
    ):
        if partial or top[0].font:
            raise atom.token.error("the variable of this derivative is not read")
        return None
    order = "".join(map(spelling, top[0].sups)) or "1"
    if not order.isdigit() or not 0 < int(order[:3]) <= MAX_DERIVATIVE_ORDER:
        if partial or top[0].font or bottom[-1].sups:
            raise atom.token.error(f"the order of a derivative must be a number up to {MAX_DERIVATIVE_ORDER}")
        return None
    variables = _derivative_variables(parser, [group[0] for group in groups], int(order), atom)
    body = parser.read(top[1:], atom) if top[1:] else _operand_of_derivative(parser, atom, variables)
    if not parser.notation.in_manuscript and not all(variable.free <= body.free for variable in variables):
        raise atom.token.error(f"how {body} depends on {', '.join(map(str, variables))} is not known")
    for variable in variables:
        body = _binder(parser, "Derivative", body, variable, variable)
    if atom.has_scripts:
        raise atom.token.error("a power on a derivative needs brackets")
    return _at_point(parser, body)


def _derivative_variables(parser: Parser, names: list[Atom], order: int, owner: Atom) -> list[Expr]:
    if len(names) == order:
        return [_variable(parser, [name], owner) for name in names]
    variables = []
    for name in names:
        count = spelling(name.sups[-1]) if name.sups else "1"
        if len(count) == 1 and count.isdigit():
            variables += [_variable(parser, [replace(name, sups=name.sups[:-1])], owner)] * int(count)
    if len(variables) != order:
        raise owner.token.error("the orders above and below this derivative differ")
    return variables


def _operand_of_derivative(parser: Parser, atom: Atom, variables: list[Expr]) -> Expr:
    """The rest of the term; but a bracket straight after the operator may hold all of it."""
    fence, following = bracket_after(parser), parser.peek(1)
    if not (fence and following and following.mark not in tex.SIGNS | {"|", r"\rvert"}):
        return parser.term()
    start = parser.index
    parser.factor()
    end = parser.index
    parser.index = start
    whole = parser.term()
    if (
        parser.read([Atom("digit", "1", atom.token), *parser.atoms[end : parser.index]], atom).free
        & variables[0].free
    ):
        raise atom.token.error("it is unclear how far this derivative reaches: add brackets")
    return whole


def _at_point(parser: Parser, value: Expr) -> Expr:
    bar = parser.peek()
    if not (bar and bar.mark in ("|", r"\rvert") and bar.sub and not bar.sups):
        return value
    sides = split_at(parser.pop().sub or [], "=")
    if len(sides) != 2 or _variable(parser, sides[0], bar) != value.args[2]:
        raise bar.token.error("write the point of a derivative as |_{x = a}")
    return value.with_args((*value.args[:2], parser.read(sides[1], bar)))


def _limit(parser: Parser, atom: Atom) -> Expr:
    sides = split_at(atom.sub or [], (r"\to", r"\downarrow", r"\uparrow", r"\searrow", r"\nearrow"))
    if len(sides) != 2 or not sides[1]:
        raise atom.token.error(r"write a limit as \lim_{x \to a}")
    variable, target, side = _variable(parser, sides[0], atom), sides[1], ""
    if len(target) > 1 and target[-1].mark in tex.SIGNS:
        target, side = target[:-1], target[-1].mark
    elif target[-1].sups and spelling(target[-1].sups[-1]) in tex.SIGNS:
        side = spelling(target[-1].sups[-1])
        target = [*target[:-1], replace(target[-1], sups=target[-1].sups[:-1])]
    point, body = parser.read(target, atom), parser.term()
    if (following := parser.peek()) and following.mark in tex.SIGNS:
        later = split_at(parser.atoms[parser.index :], (r"\lim",))[0]
        if (
            variable.free
            & parser.read(
                [*later, Atom("digit", "1", atom.token)] if later[-1].mark in tex.OPERATORS else later, atom
            ).free
        ):
            body = body + parser.sum()
    if (side == "-" or has_mark(atom.sub or [], (r"\uparrow", r"\nearrow"))) and not infinite_sign(point):
        body, variable = _plain(body, variable)
        return call("Limit", substitute(body, {variable.value: -variable}), variable, -point)
    return _binder(parser, "Limit", body, variable, point)


def _extremum(parser: Parser, atom: Atom) -> Expr:
    word = atom.text.lstrip("\\")
    member, between = split_at(atom.sub or [], (r"\in",)), split_at(atom.sub or [], ("<=",))
    ends: list[list[Atom]] = []
    if len(member) == 2 and len(member[1]) == 1 and (member[1][0].text, member[1][0].closer) == ("[", "]"):
        name, ends = member[0], split_at(member[1][0].args[0], ",")
    elif len(between) == 3:
        name, ends = between[1], between[::2]
    if len(ends) != 2 or not parser.notation.in_manuscript:
        raise atom.token.error(f"{word} over a variable is not read")
    variable, limits = _variable(parser, name, atom), [parser.read(end, atom) for end in ends]
    return open_node("sup" if word in ("sup", "max") else "inf", word, [parser.term(), variable, *limits])


def _probabilistic(parser: Parser, atom: Atom) -> Expr | None:
    fence, word = bracket_after(parser), atom.text.lstrip("\\")
    if fence is None or atom.accents or atom.sups:
        return None
    body = fence.args[0]
    is_chance = word in ("Pr", "Prob") or (
        word == "P" and (atom.font == "bb" or has_mark(body, tex.RELATIONS))
    )
    is_value = atom.sub and stem_name(atom) in parser.notation.values
    is_mean = word == "E" and (
        atom.font in ("bb", "bold", "cal")
        or (fence.text != "(" and not is_value and not spelling(atom.sub or []).isdigit())
    )
    if not (is_chance or is_mean):
        return None
    if has_mark(body, ("|", r"\mid", ";")) or not parser.notation.in_manuscript:
        kind = "probability" if is_chance else "mean"
        raise atom.token.error(f"the distribution behind this {kind} is not known")
    parser.pop()
    if is_mean:
        over = [_variable(parser, part, atom) for part in split_at(atom.sub, ",")] if atom.sub else []
        return parser.raised(open_node("mean", "", [parser.read(body, fence), *over]), fence)
    sides = split_at(body, ("<", "<=", ">", ">="))
    if len(sides) != 2 or has_mark(body, ","):
        raise atom.token.error("the probability of this event is not read")
    small, large = sides if has_mark(body, ("<", "<=")) else reversed(sides)
    return parser.raised(
        open_node("chance", "", [parser.read(small, fence), parser.read(large, fence)]), fence
    )
