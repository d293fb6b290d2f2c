"""What is to be shown, whether it came as text, SymPy, a claim, a derivation or a formula."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, sym, walk
from symcovert.language.internals import Claimed, Facade, Written, internals
from symcovert.language.latex.tidying import tidy_sympy
from symcovert.language.laws.stating import laws_within, needed_by, without_laws
from symcovert.language.parts import is_moved_derivative, settle, unfold
from symcovert.language.reading import is_sympy, read, read_named_parts
from symcovert.language.statements import RELATIONS
from symcovert.language.tokens import plain_name

if TYPE_CHECKING:
    from symcovert.language.claims import Claim


@dataclass(frozen=True, kw_only=True)
class Display:
    tree: Expr  # as written, with its named parts folded
    parts: Mapping[str, Expr] = field(default_factory=dict)
    name: str = ""
    arguments: tuple[str, ...] | None = None  # a formula's, which with its name make the left side
    notation: Mapping[str, str] = field(default_factory=dict)
    conditions: tuple[Expr, ...] = ()
    reasons: tuple[str, ...] = ()  # a derivation has one for each link of `tree`, perhaps empty
    false: bool = False  # whether it is a claim that is expected to be refuted


@lru_cache(maxsize=64)
def _names_by_definition(parts: tuple[tuple[str, Expr], ...]) -> dict[Expr, Expr]:
    return {unfold(part, dict(parts)): sym(name) for name, part in parts if part.args}


def fold(tree: Expr, parts: Mapping[str, Expr]) -> Expr:
    """Put each part's name wherever its definition is written out."""
    names = _names_by_definition(tuple(parts.items()))

    def folded(node: Expr) -> Expr:
        if is_moved_derivative(node):
            return node
        return (node.args and names.get(unfold(node, parts))) or node.with_args(map(folded, node.args))

    return folded(tree) if names else tree


def used_parts(display: Display) -> dict[str, Expr]:
    """In the order that they are first met."""
    used: dict[str, Expr] = {}
    pending = [display.tree, *display.conditions]
    for tree in pending:
        for node in walk(tree):
            if node.head == "sym" and node.value in display.parts and node.value not in used:
                used[node.value] = display.parts[node.value]
                pending.append(used[node.value])
    return used


def _of_claim(claim: Claim) -> Display:
    claimed = internals(claim)
    if claimed.fault:
        raise InputError(f"{claim.id}: {claimed.fault}")
    parts = {
        name: claimed.brief(part.with_args(fold(arg, claimed.parts) for arg in part.args))
        for name, part in claimed.parts.items()
    }
    conditions = tuple(claimed.brief(fold(c, claimed.parts)) for c in (*claimed.conditions, *claimed.laws))
    return Display(
        tree=claimed.brief(claimed.shown),
        parts=parts,
        name=claim.id,
        conditions=conditions,
        false=claim.expect == "refuted",
    )


def _of_links(name: str, claims: Sequence[Claim]) -> Display:
    links = list(map(_of_claim, claims))
    return Display(
        tree=Expr("and", tuple(link.tree for link in links)),
        parts=links[0].parts,
        name=name,
        conditions=tuple(dict.fromkeys(condition for link in links for condition in link.conditions)),
        reasons=tuple(claim.note for claim in claims),
    )


def _continues(chain: list[Claim], claim: Claim) -> bool:
    claimed = internals(claim)
    before, stem = internals(chain[-1]).shown, chain[0].id.removesuffix("/1")
    return (
        stem != chain[0].id
        and claim.id == f"{stem}/{len(chain) + 1}"
        and {before.head, claimed.shown.head} <= RELATIONS
        and before.args[1] == claimed.shown.args[0]
        and claimed.parts == internals(chain[0]).parts
    )


def chains(claims: Iterable[Claim]) -> list[list[Claim]]:
    """The claims, with the links of each derivation together again."""
    found: list[list[Claim]] = []
    for claim in claims:
        if found and _continues(found[-1], claim):
            found[-1].append(claim)
        else:
            found.append([claim])
    return found


def display_of_chain(chain: Sequence[Claim]) -> Display:
    return _of_links(chain[0].id.removesuffix("/1"), chain) if len(chain) > 1 else _of_claim(chain[0])


def display_of(source: Any, where: Mapping[str, Any] | None = None) -> Display:
    held: Any = internals(source) if isinstance(source, Facade) else None
    if isinstance(source, Display):
        return source
    if isinstance(held, Claimed) or hasattr(held, "claim"):  # a Claim or a Result
        return _of_claim(getattr(held, "claim", source))
    if hasattr(source, "links"):  # a Derivation
        return _of_links(source.id, source.links)
    if isinstance(held, Written):  # a Formula
        return Display(
            tree=held.brief(held.shown),
            parts={name: held.brief(part) for name, part in held.parts.items()},
            conditions=needed_by(held.brief(held.tree), held.laws),
            name=source.name,
            arguments=source.arguments,
            notation=_read_notation(source.notation),
        )
    parts, _ = read_named_parts(where)
    if not is_sympy(source):
        return Display(tree=read(source, parts).tree)
    from symcovert.language.sympy.reading import from_sympy

    tree = tidy_sympy(source, settle(from_sympy(source, to_print=True), parts))
    laws = laws_within(tree)
    return Display(tree=without_laws(tree, laws, {}), conditions=laws)


def renamed(display: Display, name: str) -> Display:
    """A formula keeps the notation that it was given."""
    own = {name: display.notation[display.name]} if display.name in display.notation else {}
    return replace(display, name=name, notation={**own, **display.notation})


def _read_notation(notation: Mapping[Any, str] | None) -> dict[str, str]:
    if notation is not None and not isinstance(notation, Mapping):
        raise InputError(f"notation= takes a dict from symbols to LaTeX, not {notation!r}")
    found = {}
    for key, text in (notation or {}).items():
        name = plain_name(str(getattr(key, "name", key)))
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
