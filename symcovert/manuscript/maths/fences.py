"""Pairs brackets and bars, so that what stands at the top level of a formula can be told."""

from collections.abc import Collection
from dataclasses import replace

from symcovert.language.size_limits import MAX_DEPTH
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import TOUCHING, Atom
from symcovert.manuscript.maths.functions import FUNCTION_WORDS
from symcovert.manuscript.maths.stacks import with_lone_bars

CLOSER_OF = {
    "(": ")", "[": "]", r"\{": r"\}", r"\lvert": r"\rvert", r"\lVert": r"\rVert", r"\lfloor": r"\rfloor",
    r"\lceil": r"\rceil", r"\langle": r"\rangle",
}  # fmt: skip
_BARS = {"|": r"\lvert", r"\|": r"\lVert"}
# In italics, a capital and one letter are as a rule two symbols, as in Ci.
_UNMISTAKABLE = {word for word in FUNCTION_WORDS if not (word.istitle() and len(word) == 2)}
_BARE_WORDS = sorted({*_UNMISTAKABLE, *tex.ACRONYMS, "Ei", "Pr", "Var", "Cov", "Re", "Im"}, key=len)[::-1]


def nest(atoms: list[Atom], depth: int = 0) -> list[Atom]:
    """The atoms with each pair of brackets made one fence. A bracket with no partner stays a mark."""
    levels: list[list[Atom]] = [[]]
    for atom in with_lone_bars(atoms):
        inner = depth + len(levels)
        if inner > MAX_DEPTH:
            raise atom.token.error(f"the formula is nested too deeply (the limit is {MAX_DEPTH} levels)")
        atom.args = tuple(nest(part, inner) for part in atom.args)
        atom.sub = None if atom.sub is None else nest(atom.sub, inner)
        atom.sups = [nest(part, inner) for part in atom.sups]
        if atom.mark in CLOSER_OF:
            levels.append([atom])
        elif len(levels) > 1 and _closes(levels[-1][0], atom):
            opener, *body = levels.pop()
            levels[-1].append(_fence(opener, _finish(body, inner), atom))
        else:
            levels[-1].append(atom)
    return _finish([atom for level in levels for atom in level], depth)


def is_evaluation_bar(atom: Atom) -> bool:
    return atom.mark in ("|", r"\rvert", r"\mid") and atom.sub is not None


def _closes(opener: Atom, atom: Atom) -> bool:
    """Intervals mix round and square brackets."""
    if is_evaluation_bar(atom):
        return False
    return atom.mark == CLOSER_OF[opener.text] or (opener.text in "([" and atom.mark in (")", "]"))


def _fence(opener: Atom, body: list[Atom], closer: Atom) -> Atom:
    if opener.has_scripts:
        return Atom("fault", "a script stands on an opening bracket", opener.token)
    text = _BARS.get(opener.text, opener.text)
    ending = CLOSER_OF[text] if opener.text in _BARS else closer.text
    if not any(atom.kind == "environment" for atom in body):
        body = without_layout(body)
    return replace(
        opener, kind="fence", text=text, closer=ending, args=(body,), sub=closer.sub, sups=closer.sups
    )


def _finish(atoms: list[Atom], depth: int) -> list[Atom]:
    """A bar closes if one is open and an operand stands before it. No pair spans a relation."""
    levels: list[list[Atom]] = [[]]
    for atom in _join_words(atoms):
        level = levels[-1]
        if atom.mark in tex.RELATIONS or atom.mark in (",", ";"):
            levels[0] += [*(earlier for opened in levels[1:] for earlier in opened), atom]
            del levels[1:]
        elif atom.mark not in _BARS or is_evaluation_bar(atom):
            level.append(atom)
        elif len(levels) > 1 and level[0].text == atom.text and len(level) > 1 and _ends_operand(level[-1]):
            levels.pop()
            levels[-1].append(_fence(level[0], level[1:], atom))
        elif depth + len(levels) > MAX_DEPTH:
            raise atom.token.error(f"the formula is nested too deeply (the limit is {MAX_DEPTH} levels)")
        else:
            levels.append([atom])
    return [atom for level in levels for atom in level]


def _ends_operand(atom: Atom) -> bool:
    return atom.mark not in tex.OPERATORS and atom.text.lstrip("\\") not in FUNCTION_WORDS


def _join_words(atoms: list[Atom]) -> list[Atom]:
    """TeX sees letters in `exp` and `SNR`, and the author means one word."""
    joined: list[Atom] = []
    index = 0
    while index < len(atoms):
        run = _letter_run(atoms, index)
        word = next((word for word in _BARE_WORDS if run.startswith(word)), "") if run[1:] else ""
        if word:
            last = atoms[index + len(word) - 1]
            joined.append(replace(atoms[index], kind="word", text=word, sub=last.sub, sups=last.sups))
        else:
            joined.append(atoms[index])
        index += len(word) or 1
    return joined


def _letter_run(atoms: list[Atom], start: int) -> str:
    run = ""
    for atom in atoms[start : start + 8]:
        if atom.kind != "letter" or atom.font or atom.accents or len(atom.text) > 1:
            break
        if run and atom.gap != TOUCHING:
            break
        run += atom.text
        if atom.has_scripts:
            break
    return run


def without_layout(atoms: list[Atom]) -> list[Atom]:
    """One row from many. An operator typed on both sides of a break counts once."""
    kept: list[Atom] = []
    broken = False
    for atom in atoms:
        if atom.mark in tex.LAYOUT:
            broken = broken or atom.mark != "&"
            continue
        if not (broken and kept and atom.mark == kept[-1].mark and atom.mark in ("+", r"\cdot", "=")):
            kept.append(atom)
        broken = False
    return kept


def split_at(atoms: list[Atom], marks: Collection[str]) -> list[list[Atom]]:
    parts: list[list[Atom]] = [[]]
    for atom in atoms:
        if atom.kind == "mark" and atom.text in marks:
            parts.append([])
        else:
            parts[-1].append(atom)
    return parts


def has_mark(atoms: list[Atom], marks: Collection[str]) -> bool:
    return any(atom.kind == "mark" and atom.text in marks for atom in atoms)
