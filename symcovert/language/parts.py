"""Named parts and substitutions, in the order that keeps their meaning.

A name stands for its definition as if that were typed in its place, so a binder or a `Subs` around the name
acts on the symbols of the definition too. A `Subs` must therefore wait until the names are known. Until then
it is a node, whose arguments are the body and then each variable with its point. No tree that `settle` or
`unfold` returns holds one.
"""

from collections.abc import Mapping
from itertools import combinations

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, has_head, rewrite, substitute, walk
from symcovert.language.size_limits import check_size

Parts = Mapping[str, Expr]


def unfold(tree: Expr, parts: Parts) -> Expr:
    """Write out the named parts, and then carry out each substitution."""
    for _ in range(len(parts) + 1):
        if tree.free.isdisjoint(parts):
            return _substituted(tree, parts)
        tree = check_size(rewrite(tree, lambda node: _unfold_node(node, parts)))
    raise InputError(f"the definitions of {', '.join(sorted(tree.free & parts.keys()))} refer to themselves")


def settle(tree: Expr, parts: Parts) -> Expr:
    """Carry out each substitution, and keep the names of parts wherever that says the same."""
    if tree.free.isdisjoint(parts) or not has_head(tree, ["Subs"]):
        return _substituted(tree, parts)

    def settled(node: Expr) -> Expr:
        if node.head != "Subs":
            return node
        written_out, folded = unfold(node, parts), _carry_out(node, parts)
        same = unfold(folded, parts) == written_out and not any(map(is_moved_derivative, walk(folded)))
        return folded if same else written_out

    return check_size(rewrite(tree, settled))


def reached(tree: Expr, parts: Parts) -> frozenset[str]:
    """Its free symbols, and those of the named parts among them, and so on."""
    found, pending = set(tree.free), list(tree.free)
    for name in pending:
        pending += (new := (parts[name].free if name in parts else frozenset()) - found)
        found |= new
    return frozenset(found)


def parts_reached(tree: Expr, parts: Parts) -> dict[str, Expr]:
    names = reached(tree, parts)
    return {name: part for name, part in parts.items() if name in names}


def is_moved_derivative(node: Expr) -> bool:
    """Whether it is taken in x at another symbol y. It prints as one in y, which a part in x would belie."""
    return node.head == "Derivative" and node.args[2].head == "sym" and node.args[2] != node.args[1]


def _unfold_node(node: Expr, parts: Parts) -> Expr:
    if any(variable.head != "sym" for variable in _variables(node)):
        raise InputError(f"the variable of {node.head} is also the name of a part")
    return parts.get(node.value, node) if node.head == "sym" else node


def _variables(node: Expr) -> tuple[Expr, ...]:
    if node.head == "Subs":
        return node.args[1::2]
    return () if node.kind.variable is None else (node.variable,)


def _substituted(tree: Expr, parts: Parts) -> Expr:
    def substituted(node: Expr) -> Expr:
        if node.head != "Subs":
            return node
        _refuse_order_that_matters(node)
        return _carry_out(node, parts)

    return check_size(rewrite(tree, substituted)) if has_head(tree, ["Subs"]) else tree


def _refuse_order_that_matters(node: Expr) -> None:
    """SymPy counts the symbols of every point as free, but evaluates one substitution after another."""
    pairs = list(zip(node.args[1::2], node.args[2::2], strict=True))
    for (variable, point), (later, _) in combinations(pairs, 2):
        if variable.value in node.args[0].free and later.value in point.free:
            raise InputError(
                f"a Subs puts {point} for {variable} and also replaces {later}, at once or in turn: "
                "write one Subs inside the other, or use new symbols"
            )


def _carry_out(node: Expr, parts: Parts) -> Expr:
    body, *rest = node.args
    values = {variable.value: point for variable, point in zip(rest[::2], rest[1::2], strict=True)}
    return check_size(substitute(body, values, reserved=parts.keys()))
