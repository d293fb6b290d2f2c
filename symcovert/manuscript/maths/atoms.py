"""What a reader sees on the page: symbols and signs, each with its scripts and arguments."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from symcovert.manuscript.tex.tokens import Token

TOUCHING, BLANK, THIN, WIDE = range(4)  # the gap before an atom: none, blank in the source, \, and \quad


@dataclass(eq=False)
class Atom:
    """`kind` is letter, word, digit, text, fence, environment, fault, or mark for all else."""

    kind: str
    text: str
    token: Token
    gap: int = TOUCHING
    row: int = 0
    font: str = ""
    accents: tuple[str, ...] = ()
    args: tuple[list[Atom], ...] = ()  # a command's arguments, or the body of a fence or an environment
    sub: list[Atom] | None = None
    sups: list[list[Atom]] = field(default_factory=list)  # several in x'^2 and {x^*}^2
    closer: str = ""  # of a fence
    note: str = ""  # what is written over a relation

    @property
    def has_scripts(self) -> bool:
        return self.sub is not None or bool(self.sups)

    @property
    def mark(self) -> str:
        return self.text if self.kind == "mark" else ""

    @property
    def is_name(self) -> bool:
        return self.kind in ("letter", "word")


def walk_atoms(atoms: list[Atom]) -> Iterator[Atom]:
    for atom in atoms:
        yield atom
        for part in (*atom.args, atom.sub or [], *atom.sups):
            yield from walk_atoms(part)


def spelling(atoms: list[Atom]) -> str:
    """The bare characters and command names, for matching short labels."""
    return "".join(atom.text.lstrip("\\") for atom in walk_atoms(atoms))
