"""Reads conditions: inequalities, membership of a set, lists of integers, and the author's comments."""

import re
from itertools import pairwise

from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, Expr, call, infinite_sign, rational_value, substitute, sym
from symcovert.language.reading import read_conditions
from symcovert.language.statements import conjuncts
from symcovert.manuscript.document.chains import Chain, split_chains
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling
from symcovert.manuscript.maths.fences import nest, split_at
from symcovert.manuscript.maths.notation import Notation, is_variable, variable_name
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.maths.typesetting import AtomReader
from symcovert.manuscript.tex.expansion import Expander
from symcovert.manuscript.tex.sources import Source, Unreadable
from symcovert.manuscript.tex.tokens import Token

_ORDERS = {sign: meaning for sign, meaning in tex.COMPARISONS.items() if sign != "="}


def says_real(symbol: Expr) -> Expr:
    """A condition that excludes nothing, and so only lifts the default of being positive."""
    return call(">", symbol, -INFINITY)


def read_condition(chain: Chain, notation: Notation) -> list[Expr]:
    """The conditions that a chain states. InputError if it states something else."""
    signs = [relation.text for relation in chain.relations]
    if not signs or not chain.members[0]:
        raise InputError("it is not a condition")
    subjects = [
        read_value(member, chain.first, notation)
        for member in (chain.members[0], *([a] for a in chain.subjects))
    ]
    if signs == [r"\in"]:
        return [
            c for subject in subjects for c in _membership(subject, chain.members[1], chain.first, notation)
        ]
    if signs == ["="] and chain.listed:
        return _counting(subjects[0], [chain.members[1], *chain.listed], chain.first, notation)
    if not all(sign in _ORDERS for sign in signs):
        raise InputError("it is not a condition")
    rest = [read_value(member, chain.first, notation) for member in chain.members[1:]]
    return [
        call(_ORDERS[sign], *pair)
        for subject in subjects
        for sign, pair in zip(signs, pairwise([subject, *rest]), strict=True)
        if not any(map(infinite_sign, pair)) or pair[0] == -INFINITY
    ]


def _membership(subject: Expr, atoms: list[Atom], owner: Atom, notation: Notation) -> list[Expr]:
    first = atoms[0] if len(atoms) == 1 else None
    if first and first.kind == "fence" and not first.has_scripts:
        parts = split_at(first.args[0], ",")
        if first.text == r"\{":
            return _counting(subject, parts, owner, notation)
        if len(parts) == 2:
            lower, upper = (read_value(part, owner, notation) for part in parts)
            above = call(">=" if first.text == "[" else ">", subject, lower)
            below = call("<=" if first.closer == "]" else "<", subject, upper)
            return [says_real(subject) if infinite_sign(lower) else above] + (
                [below] if not infinite_sign(upper) else []
            )
    if first and first.text in ("R", "N", "Z") and first.font:
        script = spelling([*(first.sub or []), *(atom for sup in first.sups for atom in sup)])
        whole = [call("integer", subject)] if first.text != "R" else []
        if script in (">=0", "0", "0+"):
            return [*whole, call(">=", subject, 0)]
        if script in ("+", "++", ">0", "*", ">=1") or (first.text, script) == ("N", ""):
            return [*whole, call(">", subject, 0)]
        if not script:
            return [*whole, says_real(subject)]
    raise InputError("this set is not read")


def _counting(subject: Expr, items: list[list[Atom]], owner: Atom, notation: Notation) -> list[Expr]:
    values = [read_value(item, owner, notation) for item in items if spelling(item) != "dots"]
    numbers = [rational_value(value) for value in values]
    if not numbers or numbers[0] is None or numbers[0].denominator != 1:
        raise InputError("this list is not read")
    if len(values) == len(items):
        return (
            [call("or", *(call("==", subject, v) for v in values))]
            if values[1:]
            else [call("==", subject, values[0])]
        )
    if len(values) > 1 and numbers[1] not in (None, numbers[0] + 1) and spelling(items[1]) != "dots":
        raise InputError("this list is not read")
    endless = spelling(items[-1]) in ("dots", "infty")
    return [call("integer", subject), call(">=", subject, values[0])] + (
        [call("<=", subject, values[-1])] if not endless else []
    )


def subject_of(condition: Expr) -> str:
    """The symbol that a condition bounds, if there is one."""
    if condition.head == "or":
        return subject_of(condition.args[0])
    sides = (side.args[0] if side.head == "Abs" else side for side in condition.args)
    return next((variable_name(side) for side in sides if is_variable(side)), "")


def lifts_default(condition: Expr) -> bool:
    """Whether the condition settles its subject's sign, or says that it may be negative."""
    if len(condition.free) != 1 or condition.head in ("integer", "!=") or not subject_of(condition):
        return False
    if condition.head in ("or", "==") or any(side.head == "Abs" for side in condition.args):
        return True
    small, large = condition.args if condition.head[0] == "<" else reversed(condition.args)
    if any(side.head == "pow" and side.free for side in condition.args):
        return False
    return bool(large.free) or (
        small.head == "sym" and (rational_value(large) or 0) <= 0 and large.head in ("num", "neg")
    )


def ordered_conditions(order: Token, text: str, expander: Expander, notation: Notation) -> list[Expr]:
    """The conditions in a `% symcovert:` comment, in LaTeX or in the text syntax."""
    try:
        if not text.strip():
            raise InputError("it names no condition")
        if re.search(r"[\\{$]", text):
            chains = split_chains(nest(AtomReader(expander.expand(Source(text))).atoms))
            return [
                c for chain in chains for part in (chain, *chain.conditions) for c in _stated(part, notation)
            ]
        real = [says_real(sym(name)) for name in re.findall(r"\breal\((\w+)\)", text)]
        stated = read_conditions(re.sub(r"\breal\(\w+\)\s*(,|and\b)?", "", text).strip(" ,"))
    except InputError as error:
        cause = error.cause if isinstance(error, Unreadable) else str(error)
        raise order.error(f"the symcovert comment is not understood: {cause}") from None
    # Results show a variance as one symbol, so an author may well copy that name.
    squares = {
        n: sym(n[:-1]) ** 2
        for c in stated
        for n in c.free
        if re.fullmatch(r"sigma\w*2", n) and n not in notation.values
    }
    return real + [part for condition in stated for part in conjuncts(substitute(condition, squares))]


def _stated(chain: Chain, notation: Notation) -> list[Expr]:
    if [relation.text for relation in chain.relations] == ["="] and not chain.listed:
        return [call("==", *(read_value(member, chain.first, notation) for member in chain.members))]
    return read_condition(chain, notation)
