"""Splits a display into its chains of relations, whatever rows, columns and words lay them out."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import TOUCHING, WIDE, Atom, spelling, walk_atoms
from symcovert.manuscript.maths.fences import has_mark, split_at, without_layout

_JOINTS = tex.OPERATORS | tex.RELATIONS
_BREAKS = tex.IMPLICATIONS | {",", ";", ":", r"\forall", r"\because"}
_CONDITIONAL = re.compile(r"\b(for|if|when|whenever|provided|forall|as)\b")
_REASON = re.compile(r"\b(because|since|using)\b")
_UNCLEAR = "it is unclear whether a row continues the one before"


@dataclass(eq=False)
class Chain:
    """Members with a relation between each two. The first is empty if it continues an earlier display."""

    members: list[list[Atom]] = field(default_factory=lambda: [[]])
    relations: list[Atom] = field(default_factory=list)
    words: str = ""  # the words and arrows that lead to it within the display
    remarks: str = ""  # the words that follow it there
    opens_row: bool = True
    subjects: list[Atom] = field(default_factory=list)  # the `a` of `a, b > 0`
    listed: list[list[Atom]] = field(default_factory=list)  # what follows `k = 0` in `k = 0, 1, ...`
    conditions: list[Chain] = field(default_factory=list)
    case: list[Atom] = field(default_factory=list)  # the `H_0` of `H_0: y = w`
    doubt: str = ""
    is_continued: bool = False  # its first member is the last of the display before

    @property
    def atoms(self) -> list[Atom]:
        return [atom for member in self.members for atom in member]

    @property
    def first(self) -> Atom:
        return self.relations[0] if self.is_continued or not self.members[0] else self.members[0][0]

    @property
    def is_antecedent(self) -> bool:
        """Whether an arrow leads from it, and none to it."""
        return bool(arrow_in(self.remarks)) and not arrow_in(self.words)

    @property
    def last_row(self) -> int:
        return max(atom.row for atom in (*self.members[-1], *self.relations[-1:]))

    def extend(self, atoms: list[Atom]) -> None:
        for atom in atoms:
            if atom.mark in tex.RELATIONS:
                if self.relations and not self.members[-1] and self.relations[-1].text == atom.text:
                    continue  # typed at the end of one row and the start of the next
                self.relations.append(atom)
                self.members.append([])
            else:
                self.members[-1].append(atom)


@dataclass
class _Piece:
    atoms: list[Atom]
    before: str  # what parts it from the piece before: "" for a new row, " " for a wide gap, or words
    opens_row: bool
    aligned: bool = False  # whether its row aligns on a relation that follows its first atom
    carried: str = ""  # the words in `before` that end the row above
    is_remark: bool = False  # it comes after words that are set apart from their row, or bracketed


def split_chains(atoms: list[Atom]) -> list[Chain]:
    """The chains of a formula, with side conditions attached to those they qualify."""
    chains: list[Chain] = []
    main: Chain | None = None  # the one that a following row may continue
    in_reason = False
    for piece in _pieces(_with_digit_groups(_unwrapped(atoms))):
        if main and _continues(main, piece):
            main.extend(
                [Atom("mark", "\\\\", piece.atoms[0].token), *piece.atoms] if piece.opens_row else piece.atoms
            )
            continue
        if chains and re.search("[a-z]", piece.before):
            chains[-1].remarks += piece.before
        if not piece.atoms:
            continue
        chain = Chain(words=piece.before, opens_row=piece.opens_row)
        chain.extend(piece.atoms)
        chains.append(chain)
        # What stands in a later column is beside the chain, which the next row goes on with.
        is_sequel = chain.relations and piece.before.strip() and not _is_condition(chain)
        in_reason = (
            piece.is_remark or bool(_REASON.search(piece.before)) or (in_reason and not piece.opens_row)
        )
        if not main or not main.relations or ((piece.opens_row or is_sequel) and not in_reason):
            main = chain
    for chain in chains:
        chain.members = [without_layout(member) for member in chain.members]
    return _attach_conditions(_gather_lists(chains))


def _unwrapped(atoms: list[Atom]) -> list[Atom]:
    """An array that is the whole display, perhaps behind a brace, only arranges its rows."""
    atoms = _trimmed(atoms)
    inner = atoms[1:] if atoms and atoms[0].mark == r"\{" else atoms
    if len(inner) != 1 or inner[0].kind != "environment" or inner[0].text not in ("array", "cases", "dcases"):
        return inner
    return _unwrapped(inner[0].args[0])


def _with_digit_groups(atoms: list[Atom]) -> list[Atom]:
    """The comma of 12,000 parts no list."""
    shape = "".join(map(_shape, atoms))
    commas = {match.start() for match in re.finditer(r"(?<=[dD]),(?=d{3}(?!d))", shape)}
    return [
        replace(atom, text=tex.DIGIT_COMMA) if at in commas else _grouped_within(atom)
        for at, atom in enumerate(atoms)
    ]


def _grouped_within(atom: Atom) -> Atom:
    """Round and square brackets may hold a list, but a fraction does not."""
    holds_value = atom.text in (r"\frac", r"\sqrt", r"\binom", r"\lfloor", r"\lceil")
    if not (holds_value and any(part.mark == "," for part in walk_atoms([atom]))):
        return atom
    return replace(atom, args=tuple(map(_with_digit_groups, atom.args)))


def _shape(atom: Atom) -> str:
    if atom.kind == "digit":
        return "d" if atom.gap == TOUCHING else "D"
    return "," if atom.mark == "," else " "


def _trimmed(atoms: list[Atom]) -> list[Atom]:
    end = len(atoms)
    while end and atoms[end - 1].mark in tex.PUNCTUATION | tex.LAYOUT:
        end -= 1
    return atoms[:end]


def _pieces(atoms: list[Atom]) -> list[_Piece]:
    pieces: list[_Piece] = []
    carried = ""
    for row in split_at(atoms, ("\\\\",)):
        cells = split_at(row, "&")
        aligned = (
            len(cells) > 1 and bool(cells[0]) and has_mark([*cells[0][-1:], *cells[1][:1]], tex.RELATIONS)
        )
        piece, column = _Piece([], carried, True, aligned, carried), False
        is_remark = False
        for atom in row:
            words = (
                f" {atom.text.lower().lstrip(chr(92))} "
                if atom.kind == "text" or atom.mark in _BREAKS
                else ""
            )
            if (
                atom.mark == ","
                and has_mark(piece.atoms, (r"\mid", "|"))
                and not has_mark(piece.atoms, tex.RELATIONS)
            ):
                words = ""  # among the things conditioned on
            if atom.mark == "&":
                column = bool(piece.atoms)
                continue
            apart = (column or atom.gap == WIDE) and has_mark(piece.atoms, tex.RELATIONS)
            if words or (apart and not {atom.mark, piece.atoms[-1].mark} & (_JOINTS | {"."})):
                is_remark |= bool(piece.atoms) and atom.kind == "text" and _opens_remark(atom, apart)
                if piece.atoms:
                    pieces.append(piece)
                    piece = _Piece([], " ", False, is_remark=is_remark)
                piece.before += words
            if not words:
                piece.atoms.append(atom)
            column = False
        carried = piece.before if not piece.atoms else "." if piece.atoms[-1].mark == "." else ""
        pieces += [piece] if piece.atoms else []
    pieces += [_Piece([], carried, False)] if carried.strip() else []
    for piece in pieces:
        piece.atoms = _trimmed(piece.atoms)
        only = piece.atoms[0] if len(piece.atoms) == 1 else None
        if only and only.text == "(" and only.kind == "fence" and has_mark(only.args[0], tex.RELATIONS):
            piece.atoms = only.args[0]
    return pieces


def _opens_remark(words: Atom, is_apart: bool) -> bool:
    return words.text.lstrip()[:1] in "([" or (is_apart and names_a_value(words.text.lower()))


def _continues(main: Chain, piece: _Piece) -> bool:
    if not piece.atoms or piece.is_remark:
        return False
    start, relates = piece.atoms[0].mark, has_mark(piece.atoms, tex.RELATIONS)
    if relates and start not in tex.RELATIONS and arrow_in(piece.before):
        return False
    if start in tex.RELATIONS:
        if not piece.opens_row and re.search("[a-z]", piece.before):
            main.members[-1].append(Atom("text", piece.before.strip(), piece.atoms[0].token))
        if piece.opens_row and not main.opens_row and start != "=":
            main.doubt = _UNCLEAR
        words = piece.before.removeprefix(piece.carried)
        return not (piece.opens_row and main.relations and names_a_value(words) and "(" not in words)
    if re.search("[a-z]", piece.before) and (relates or not piece.opens_row or start not in tex.OPERATORS):
        is_within = not relates or (
            not main.relations and names_a_value(piece.before) and ":" not in piece.before
        )
        if is_within and not (piece.opens_row or _CONDITIONAL.search(piece.before) or "," in piece.before):
            main.members[-1].append(Atom("text", piece.before.strip(), piece.atoms[0].token))
            return True
        return False
    if not main.members[-1] or main.members[-1][-1].mark in tex.OPERATORS:
        return True
    if re.search("[,;:.]", piece.before):
        return start in tex.OPERATORS and not relates and piece.opens_row
    if start in tex.OPERATORS:
        if relates and main.relations and piece.aligned:
            return False
        main.doubt = main.doubt or _UNCLEAR * (start == "-" and relates and bool(main.relations))
        return True
    if relates and main.relations:
        return False
    main.doubt = _UNCLEAR
    return True


def _gather_lists(chains: list[Chain]) -> list[Chain]:
    """A piece with no relation is a further subject of the next piece, or a further value of the last."""
    kept: list[Chain] = []
    waiting: list[Chain] = []
    for chain in chains:
        if not chain.relations:
            waiting.append(chain)
            continue
        while (
            waiting
            and chain.words.strip() == ","
            and len(chain.members[0]) == 1
            and _is_subject(waiting[-1], kept)
        ):
            subject = waiting.pop()
            chain.subjects.insert(0, subject.members[0][0])
            chain.words, chain.opens_row = subject.words, subject.opens_row
            if waiting and chain.words.strip() != ",":
                break
        _add_list(waiting, kept)
        if waiting and chain.words.strip() == ":":
            chain.words, chain.opens_row, chain.case = " case ", True, waiting[-1].members[0]
        kept.append(chain)
        waiting = []
    _add_list(waiting, kept)
    return kept


def _is_subject(chain: Chain, kept: list[Chain]) -> bool:
    return len(chain.members[0]) == 1 and chain.members[0][0].is_name and not (kept and kept[-1].listed)


def _add_list(waiting: list[Chain], kept: list[Chain]) -> None:
    if waiting and kept and waiting[0].words.strip() == "," and not waiting[0].opens_row:
        kept[-1].listed = [chain.members[0] for chain in waiting]


def arrow_in(words: str) -> str:
    """What the arrow among the words before a chain says, if there is one: "Iff" or "Implies"."""
    arrows = {arrow[1:].lower() for arrow in tex.IMPLICATIONS}.intersection(words.split())
    if any("leftright" in arrow or arrow == "iff" for arrow in arrows):
        return "Iff"
    return "Implies" if arrows else ""


def names_a_value(words: str) -> bool:
    """Whether words before a relation may be its left side, and do more than join it to the last."""
    return bool({*re.findall("[a-z]+", words)} - tex.CONNECTIVES) and not arrow_in(words)


def _is_condition(chain: Chain) -> bool:
    if not chain.relations or not chain.members[0] or arrow_in(chain.words):
        return False
    if _CONDITIONAL.search(chain.words):
        return True
    signs = {relation.text for relation in chain.relations}
    if signs & {"=", ":=", r"\approx", r"\sim"}:
        is_number = all(atom.kind == "digit" or atom.mark in (".", "-") for atom in chain.members[-1])
        return not chain.opens_row and is_number and len(chain.members) == 2 and len(chain.members[0]) == 1
    simple = any(len(member) == 1 and member[0].is_name for member in chain.members)
    return not chain.opens_row and (simple or len(chain.atoms) <= 5)


def _are_constraints(first: Chain, second: Chain) -> bool:
    """As in `P \\le a, 2Pg \\le b`, where neither qualifies the other."""
    is_bound = all(sign.text in ("<", "<=", ">", ">=") for sign in first.relations)
    is_on_a_name = any(len(member) == 1 and member[0].is_name for member in first.members)
    has_sign = any(spelling(member).isdigit() for member in second.members)
    return (
        is_bound
        and is_on_a_name
        and len(first.atoms) <= 4
        and not (has_sign or _CONDITIONAL.search(second.words))
    )


def _attach_conditions(chains: list[Chain]) -> list[Chain]:
    kept: list[Chain] = []
    for chain in chains:
        if not (kept and _is_condition(chain)) or _are_constraints(kept[-1], chain):
            kept.append(chain)
            continue
        same_row = [other for other in kept if other.first.row <= chain.first.row <= other.last_row]
        for other in same_row or kept:
            other.conditions.append(chain)
        # What ends a display may speak of all of it.
        if chain is chains[-1]:
            for other in kept:
                other.conditions += [] if other.conditions else [chain]
    return kept
