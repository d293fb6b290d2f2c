"""What a document's own usage says of its symbols, and the nodes that leave a reading open."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from symcovert.language.expr import Expr, call, rewrite, substitute, sym
from symcovert.language.nodes import register_internal
from symcovert.manuscript.maths.atoms import Atom, walk_atoms
from symcovert.manuscript.maths.names import stem_name

# Within a manuscript, the parser leaves these nodes open for `meaning.unfolding` to settle.
register_internal("either", "readings...")  # `value` names the ambiguity, so that like cases go alike
register_internal("guess", "reading")  # `value` says why it may be wrong
register_internal("apply", "arguments...")  # `value` names one of the author's functions
register_internal("over_square", "body, square, ends...")  # `value` names a binder whose variable is a square
register_internal("mean", "body, variables...")
register_internal("chance", "smaller, larger")
register_internal("sup", "body, variable, lower, upper")
register_internal("inf", "body, variable, lower, upper")


@dataclass
class Notation:
    """A lone formula refuses what is ambiguous. A manuscript leaves it open."""

    in_manuscript: bool = False
    values: set[str] = field(default_factory=set)  # names that somewhere stand with no bracket after them
    called: set[str] = field(default_factory=set)  # as "f(" or "y[": each somewhere opens a list of arguments
    topics: set[str] = field(default_factory=set)  # the special functions that the prose names
    arrays: set[str] = field(default_factory=set)  # vectors and matrices that are not set in bold
    complex_names: set[str] = field(default_factory=set)
    functions: Container[str] = frozenset()  # names with a definition that takes arguments
    defined: Container[str] = frozenset()  # names with any definition

    def learn(self, atoms: list[Atom]) -> None:
        """Note how a formula uses its names. Scripts do not count, for they may be labels."""
        for atom, following in zip(atoms, [*atoms[1:], None], strict=False):
            if atom.is_name and atom.font != "bold":
                if following is None or following.kind != "fence" or following.text not in ("(", "[", r"\{"):
                    self.values.add(stem_name(atom))
                elif looks_like_arguments(following) and not _is_pair_function(atom, following):
                    self.called.add(stem_name(atom) + following.text)
            for part in atom.args:
                self.learn(part)
            if atom.kind != "letter" or atom.text == "e":
                for part in atom.sups:
                    self.learn(part)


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
