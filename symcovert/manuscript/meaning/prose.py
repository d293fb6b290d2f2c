"""Takes what the prose says of symbols: their ranges, their kinds, and the functions they name."""

import re

from symcovert.language.errors import InputError
from symcovert.language.expr import EULER_GAMMA, INFINITY, ZERO, Expr, call
from symcovert.manuscript.document.sentences import INLINE, Item, Maths, Sentence
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling, walk_atoms
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.functions import TOPICS
from symcovert.manuscript.maths.names import is_hypothesis, stem_name
from symcovert.manuscript.maths.notation import Notation, is_variable, open_node
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.meaning.conditions import says_real
from symcovert.manuscript.meaning.described_laws import read_described_law
from symcovert.manuscript.meaning.laws import SPELLED
from symcovert.manuscript.meaning.premises import Context
from symcovert.manuscript.meaning.quantities import as_quantity, key_of
from symcovert.manuscript.meaning.scope import Formula

_IS = r",? (?:is|be|are|being|denotes?|follows?|has|as)\b"
_KIND = re.compile(rf"{_IS} (?:an? |any |the )?((?:[\w-]+ ){{0,2}}?)(integers?|reals?|negative|complex)\b")
_ARRAY = re.compile(rf"{_IS} (?:an? |the )?(?:(?!of )[\w{INLINE}-]+ ){{0,3}}(matrix|matrices|vectors?)\b")
_SCALAR = re.compile(rf"{_IS} an? (?:[\w-]+ )?(random variable|scalar|real number)")
_ALSO_OF_VECTORS = ("Normal", "ComplexNormal")
_INTRODUCES = re.compile(r"\b(consider|random variables?) $")
_KIND_BEFORE = re.compile(r"\b((?:[\w-]+ )?)(integers?|real)(?: numbers?)? $")


def learn_notation(items: list[Item]) -> Notation:
    """What the whole manuscript shows of its notation, before any formula is read."""
    notation = Notation(in_manuscript=True)
    for sentence in (item for item in items if isinstance(item, Sentence)):
        notation.topics |= {topic for topic, pattern in TOPICS.items() if pattern.search(sentence.words)}
        for maths in sentence.formulas:
            if sentence.words[maths.at + 1 : maths.at + 10].strip("- ").startswith("function"):
                notation.topics |= {"Q"} if maths.source == "Q" else set()
            else:
                notation.learn(maths.atoms)
            notation.complex_names |= _complex_names(maths.atoms)
    return notation


def _complex_names(atoms: list[Atom]) -> set[str]:
    names = set()
    for subject, sign, family in zip(atoms, atoms[1:], atoms[2:], strict=False):
        is_complex = (sign.mark, family.text) in ((r"\sim", "CN"), (r"\sim", "C"), (r"\in", "C"))
        if subject.is_name and is_complex and not has_mark(atoms, (r"\mid", "|")):
            names.add(stem_name(subject))
    for atom in walk_atoms(atoms):  # channel coefficients go by these letters
        if (
            atom.text == r"\lvert"
            and atom.sups
            and atom.args
            and [part.text for part in atom.args[0]] in (["h"], ["g"])
        ):
            names.add(stem_name(atom.args[0][0]))
    return names


def read_description(sentence: Sentence, index: int, context: Context) -> list[Expr]:
    """Note what the words next to a symbol call it. Returns the conditions that this amounts to."""
    maths, notation, scope = sentence.formulas[index], context.notation, context.scope
    notation.arrays -= _named_a_scalar(maths, sentence)
    if not (subjects := _subjects(maths, notation)):
        return []
    before, after = (
        sentence.words[max(0, maths.at - 40) : maths.at],
        sentence.words[maths.at + 1 : maths.at + 200],
    )
    if (
        _ARRAY.match(after)
        or re.search(r"\b(matrix|matrices|vectors?) $", before)
        or _in_array_space(maths.atoms)
    ):
        notation.arrays |= set(map(key_of, subjects))
    if _INTRODUCES.search(before) or re.match(r" (be|denotes?|is an?)\b", after):
        for subject in subjects:
            scope.forget(key_of(subject), context.position)
    if re.match(rf"(?:{_IS})? ?(the )?euler\S*( mascheroni)? constant", after):
        scope.add_formula(Formula(subjects[0], EULER_GAMMA, maths.token, context.position, is_anew=True))
    if size := re.search(r"\b(small|low|large|high) $", before):
        scope.regimes.append((key_of(subjects[0]), ZERO if size[1] in ("small", "low") else INFINITY))
    read_described_law(subjects, sentence, index, context)
    match = _KIND.match(after) or _KIND_BEFORE.search(before)
    if not match or has_mark(maths.atoms, ("=", ":=")):
        return []
    if match[2] == "complex":
        notation.complex_names |= set(map(key_of, subjects))
        return []
    return _of_kind([each for each in subjects if is_variable(each)], match[1], match[2], maths)


def _named_a_scalar(maths: Maths, sentence: Sentence) -> set[str]:
    """A letter that was a vector may be introduced again, as a random variable or with a scalar's law."""
    subject, *law = split_at(maths.atoms, (r"\sim",))
    is_said = not law and _SCALAR.match(sentence.words, maths.at + 1)
    family = "".join(atom.text.lstrip("\\") for part in law for atom in part[:-1]).lower()
    has_law = family in SPELLED and SPELLED[family].name not in _ALSO_OF_VECTORS
    names = [atom for atom in subject if atom.mark != ","]
    return {*map(stem_name, names)} if (is_said or has_law) and all(a.is_name for a in names) else set()


def _of_kind(subjects: list[Expr], adjectives: str, noun: str, maths: Maths) -> list[Expr]:
    found = [call("integer", subject) for subject in subjects if noun.startswith("integer")]
    if "negative" in adjectives + noun:
        sign = ">=" if "non" in adjectives or "not" in adjectives else "<"
        return found + [call(sign, subject, 0) for subject in subjects]
    if "positive" in adjectives:
        return found + [call(">", subject, 0) for subject in subjects]
    return found or ([] if has_mark(maths.atoms, tex.RELATIONS) else list(map(says_real, subjects)))


def hypothesis_of(sentence: Sentence) -> frozenset[str]:
    """The one that its prose names, as in "under H_0"."""
    lone = [maths.atoms[0] for maths in sentence.formulas if not maths.is_display and len(maths.atoms) == 1]
    names = frozenset(filter(is_hypothesis, map(stem_name, lone)))
    return names if len(names) == 1 else frozenset()


def _subjects(maths: Maths, notation: Notation) -> list[Expr]:
    r"""The names that a formula in the prose opens with. `X_1, \dots, X_n` names a whole family."""
    if maths.is_display or not maths.atoms:
        return []
    atoms = split_at(maths.atoms, tex.RELATIONS)[0]
    atoms = (
        atoms[0].args[0] if len(atoms) == 1 and (atoms[0].kind, atoms[0].text) == ("fence", r"\{") else atoms
    )
    parts = [part for part in split_at(atoms, ",") if spelling(part) != "dots"]
    try:
        found = [as_quantity(read_value(part, maths.atoms[0], notation)) for part in parts if len(part) <= 2]
    except InputError:
        return []
    subjects = [each for each in found if each and each.head != "mean"]
    if len(subjects) < len(parts) or not subjects:
        return []
    family = key_of(subjects[0]).rpartition("_")[0]
    return [open_node("apply", f"{family}_", [])] if family and has_mark(atoms, (r"\dots",)) else subjects


def _in_array_space(atoms: list[Atom]) -> bool:
    space = atoms[-1]
    is_power = bool(space.sups) and space.sups[0][0].kind in ("letter", "digit")
    return has_mark(atoms[-2:-1], (r"\in",)) and space.text in ("R", "C") and is_power
