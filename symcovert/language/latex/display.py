"""What is to be shown, whether it came as text, SymPy, a claim, a derivation or a formula."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from symcovert.language.claims import Claim, Derivation
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, rewrite, sym
from symcovert.language.latex.tidying import tidy_sympy
from symcovert.language.reading import read, read_named_parts, unfold


@dataclass(frozen=True, kw_only=True)
class Display:
    """Any object with a `_display_` method that returns one of these can be printed."""

    tree: Expr  # as written, with its named parts folded
    parts: Mapping[str, Expr] = field(default_factory=dict)
    name: str = ""
    arguments: tuple[str, ...] = ()  # with `name`, these make the left side of a definition
    left: str = ""  # the left side as LaTeX, in place of that
    notation: Mapping[str, str] = field(default_factory=dict)
    conditions: tuple[Expr, ...] = ()
    reasons: tuple[str, ...] = ()  # a derivation has one for each link of `tree`, perhaps empty


def fold(tree: Expr, parts: Mapping[str, Expr]) -> Expr:
    """Put each part's name wherever its definition is written out."""
    names = {unfold(part, parts): sym(name) for name, part in parts.items() if part.args}
    return (
        rewrite(tree, lambda node: names.get(unfold(node, parts), node) if node.args else node)
        if names
        else tree
    )


def _of_claim(claim: Claim) -> Display:
    if claim._fault:
        raise InputError(f"{claim.id}: {claim._fault}")
    conditions = tuple(fold(condition, claim._parts) for condition in claim._conditions)
    return Display(tree=claim._shown, parts=claim._parts, name=claim.id, conditions=conditions)


def _of_derivation(derivation: Derivation) -> Display:
    links = list(map(_of_claim, derivation.links))
    return Display(
        tree=Expr("and", tuple(link.tree for link in links)),
        parts=links[0].parts,
        name=derivation.id,
        conditions=tuple(dict.fromkeys(condition for link in links for condition in link.conditions)),
        reasons=tuple(link.note for link in derivation.links),
    )


def display_of(source: Any) -> Display:
    if isinstance(source, Display):
        return source
    if hasattr(type(source), "_display_"):
        return source._display_()
    if isinstance(source, Claim):
        return _of_claim(source)
    if isinstance(source, Derivation):
        return _of_derivation(source)
    tree = read(source).tree
    if "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Basic):
        tree = tidy_sympy(source, tree)
    return Display(tree=tree)


def _read_notation(notation: Mapping[Any, str] | None) -> dict[str, str]:
    if notation is not None and not isinstance(notation, Mapping):
        raise InputError(f"notation= takes a dict from symbols to LaTeX, not {notation!r}")
    found = {}
    for key, text in (notation or {}).items():
        name = str(getattr(key, "name", key))
        if not isinstance(text, str) or not text.strip():
            raise InputError(f"the notation for {name} must be LaTeX text, not {text!r}")
        plain = re.sub(r"\\[^\\]", "", text)
        while (shorter := re.sub(r"\{([^{}]*)\}", r"\1", plain)) != plain:
            plain = shorter
        if stray := re.search(
            r"[{}$%&#\\]|[_^]\s*$", plain if not text.rstrip().endswith("}") else plain + "x"
        ):
            raise InputError(f"the notation {text} for {name} has a stray {stray[0]!r}")
        found[name] = text.strip()
    return found


def with_options(
    display: Display, where: Mapping[str, Any] | None, notation: Mapping[Any, str] | None
) -> Display:
    """Add a user's named parts and notation."""
    added, _ = read_named_parts(where)
    parts = {**display.parts, **added}
    unfold(call("list", *map(sym, parts)), parts)  # refuses definitions that go round in a circle
    return replace(
        display,
        tree=fold(display.tree, added),
        parts=parts,
        notation={**display.notation, **_read_notation(notation)},
    )
