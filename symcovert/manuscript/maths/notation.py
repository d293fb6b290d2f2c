"""What a document's own usage says of its symbols, and the nodes that leave a reading open."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from symcovert.language.expr import Expr, call, rewrite, substitute, sym
from symcovert.language.nodes import register_internal
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling, walk_atoms
from symcovert.manuscript.maths.names import stem_name

# Within a manuscript, the parser leaves these nodes open for `meaning.unfolding` to settle.
register_internal("either", "readings...")  # `value` names the ambiguity, so that like cases go alike
register_internal("guess", "reading")  # `value` says why it may be wrong
# `value` names one of the author's functions. That of indexed data, such as x_k or x[k], ends in "_".
register_internal("apply", "arguments...")
register_internal("over_square", "body, square, ends...")  # `value` names a binder whose variable is a square
register_internal("set_end", "side")  # `value` names a set that is not given
register_internal("antiderivative", "body, variable")
register_internal("mean", "body, variables, givens")  # `value` is Expectation, Variance or Probability
register_internal("optimum", "body, variable, lower, upper")  # `value` is Minimum, Maximum, MinAt or MaxAt

STARRED = "* may be a convolution, or another operation"


class Origins:
    """Where each part of a tree was typed. Equal parts are told apart by their identity."""

    def __init__(self) -> None:
        self._atoms: dict[tuple[int, bool], tuple[Expr, Atom]] = {}

    def note(self, part: Expr, atom: Atom, is_sign: bool = False) -> Expr:
        self._atoms.setdefault((id(part), is_sign), (part, atom))
        return part

    def of(self, part: Expr, is_sign: bool = False) -> Atom | None:
        """Its first atom, or the sign before it."""
        found = self._atoms.get((id(part), is_sign))
        return found[1] if found else None


@dataclass
class Notation:
    """A lone formula refuses what is ambiguous. A manuscript leaves it open."""

    in_manuscript: bool = False
    values: set[str] = field(default_factory=set)  # names that somewhere stand with no bracket after them
    called: set[str] = field(default_factory=set)  # as "f(" or "y[": each somewhere opens a list of arguments
    topics: set[str] = field(default_factory=set)  # the special functions that the prose names
    arrays: set[str] = field(default_factory=set)  # vectors and matrices that are not set in bold
    complex_names: set[str] = field(default_factory=set)
    sets: set[str] = field(default_factory=set)  # names that somewhere stand as events, or beside a \cup
    numbered: set[str] = field(default_factory=set)  # names whose digits above are labels, as b_k^1 shows
    functions: set[str] = field(default_factory=set)  # names with a definition that takes arguments
    defined: set[str] = field(default_factory=set)  # names with any definition
    variables: list[str] = field(default_factory=list)  # of the latest integrals, the last one first
    origins: Origins = field(default_factory=Origins)

    def learn(self, atoms: list[Atom], is_whole: bool = True) -> None:
        """Note how a formula uses its names. Scripts do not count, for they may be labels."""
        for atom, following in zip(atoms, [*atoms[1:], None], strict=False):
            if atom.is_name and atom.font != "bold":
                if following is None or following.kind != "fence" or following.text not in ("(", "[", r"\{"):
                    self.values.add(stem_name(atom))
                elif looks_like_arguments(following) and not _is_pair_function(atom, following):
                    self.called.add(stem_name(atom) + following.text)
            if following and following.kind == "fence" and _is_probability_of_set(atom, following):
                self.sets |= {stem_name(each) for each in following.args[0] if each.is_name}
            if following and {atom.mark, following.mark} & tex.OF_SETS:
                self.sets |= {stem_name(each) for each in (atom, following) if each.is_name}
            if (
                atom.is_name
                and [*map(spelling, atom.sups)] == ["1"]
                and (atom.sub or (is_whole and len(atoms) == 1))
            ):
                self.numbered.add(stem_name(atom))
            if (
                atom is atoms[0]
                and [*map(spelling, atom.sups)] == ["0"]
                and re.match("=[^1]", spelling(atoms[1:3]))
            ):
                self.numbered.add(stem_name(atom))
            for part in atom.args:
                self.learn(part, is_whole=False)
            if atom.kind != "letter" or atom.text == "e":
                for part in atom.sups:
                    self.learn(part, is_whole=False)


def _is_probability_of_set(atom: Atom, fence: Atom) -> bool:
    is_probability = atom.text in (r"\Pr", "Pr") or (atom.text, atom.font) == ("P", "bb")
    return is_probability and not any(part.mark in tex.RELATIONS for part in walk_atoms([fence]))


def _is_pair_function(atom: Atom, fence: Atom) -> bool:
    """The incomplete gamma and beta functions share their letters with everyday symbols."""
    return atom.text in (r"\gamma", "B") and [part.mark for part in fence.args[0]].count(",") == 1


def looks_like_arguments(fence: Atom) -> bool:
    """Nobody brackets a lone symbol or a list in order to multiply by it."""
    body = fence.args[0]
    lone = all(atom.kind == "digit" for atom in body) or (len(body) == 1 and body[0].is_name)
    return (lone and not fence.sups) or any(atom.mark in (",", ";", "|", r"\mid") for atom in body)


def names_in(atoms: list[Atom]) -> set[str]:
    """The names in a formula that may not be readable, without their superscripts."""
    in_subscripts = {
        id(inner) for atom in walk_atoms(atoms) if atom.is_name for inner in walk_atoms(atom.sub or [])
    }
    return {stem_name(atom) for atom in walk_atoms(atoms) if atom.is_name and id(atom) not in in_subscripts}


def open_node(head: str, value: str, args: Iterable[Expr]) -> Expr:
    return Expr(head, tuple(args), value)


def is_variable(expr: Expr) -> bool:
    """A symbol, or the square of one, as in a derivative with respect to sigma^2."""
    return expr.head == "sym" or (
        expr.head == "pow" and expr.args[0].head == "sym" and expr.args[1].value == 2
    )


def variable_name(variable: Expr) -> str:
    return next(iter(variable.free))


def bind(expr: Expr, values: dict[Expr, Expr]) -> Expr:
    """Give variables their values all at once. A value for sigma^2 also settles sigma and sigma^4."""
    roots = {variable_name(v): sym(f"#{variable_name(v)}") for v in values if v.head == "pow"}

    def square_out(node: Expr) -> Expr:
        if node.head == "pow" and node.args[0].head == "sqrt" and node.args[0].args[0] in roots.values():
            square, exponent = node.args[0].args[0], node.args[1]
            if exponent.head == "num" and exponent.value % 2 == 0:
                return square if exponent.value == 2 else square ** (exponent.value / 2)
        return node

    if roots:
        expr = rewrite(
            substitute(expr, {name: call("sqrt", root) for name, root in roots.items()}), square_out
        )
    return substitute(
        expr, {("#" if v.head == "pow" else "") + variable_name(v): value for v, value in values.items()}
    )
