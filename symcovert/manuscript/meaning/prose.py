"""Takes what the prose says of symbols: their ranges, distributions, and the functions they name."""

import re

from symcovert.language.errors import InputError
from symcovert.language.expr import EULER_GAMMA, ONE, Expr, call, sym
from symcovert.language.laws import LAWS
from symcovert.manuscript.document.chains import Chain
from symcovert.manuscript.document.sentences import INLINE, Item, Maths, Sentence
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, walk_atoms
from symcovert.manuscript.maths.fences import has_mark, split_at
from symcovert.manuscript.maths.functions import TOPICS
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import Notation, is_variable, variable_name
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.meaning.conditions import says_real
from symcovert.manuscript.meaning.laws import SPELLED, stated_distribution
from symcovert.manuscript.meaning.scope import Definition, RandomVariable, Scope

_IS = r",? (?:is|be|are|being|denotes?|follows?|has|as)\b"
_EXPONENTIAL = re.compile(
    rf"(?:[^{INLINE}.]{{0,40}}?{_IS}|{_IS})[^{INLINE}.]{{0,30}}exponential\w*[^{INLINE}.]{{0,40}}?"
    rf"(?P<unit>unit )?(?P<kind>mean|rate|parameter|average)[^{INLINE}.,]{{0,12}}(?P<value>{INLINE})?"
)
_KIND = re.compile(rf"{_IS} (?:an? |any |the )?((?:[\w-]+ ){{0,2}}?)(integers?|reals?|negative|complex)\b")
_ARRAY = re.compile(rf"{_IS} (?:an? |the )?(?:(?!of )[\w{INLINE}-]+ ){{0,3}}(matrix|matrices|vectors?)\b")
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


def stated_law(chain: Chain, notation: Notation) -> RandomVariable | None:
    r"""The law in `X \sim family(...)`."""
    *family, fence = chain.members[1] or [chain.first]
    if fence.kind != "fence" or fence.has_scripts:
        return None
    variable = read_value(chain.members[0], chain.first, notation)
    args = [read_value(part, fence, notation) for part in split_at(fence.args[0], ",")]
    law = SPELLED.get("".join(atom.text.lstrip("\\") for atom in family).lower())
    if not law or not (variable.head == "sym" if law.is_complex else is_variable(variable)):
        return None
    distribution = stated_distribution(law, args)
    variable = sym(f"abs_{variable.value}") ** 2 if law.is_complex else variable
    return RandomVariable(variable, distribution) if distribution else None


def read_description(sentence: Sentence, index: int, scope: Scope, notation: Notation) -> list[Expr]:
    """Note what the words next to a symbol call it. Returns the conditions that this amounts to."""
    maths = sentence.formulas[index]
    after = sentence.words[maths.at + 1 : maths.at + 160]
    subjects = _subjects(maths, notation)
    if not subjects:
        return []
    before = sentence.words[max(0, maths.at - 40) : maths.at]
    if (
        _ARRAY.match(after)
        or re.search(r"\b(matrix|matrices|vectors?) $", before)
        or _in_array_space(maths.atoms)
    ):
        notation.arrays |= set(map(variable_name, subjects))
    if re.match(rf"(?:{_IS})? ?(the )?euler\S*( mascheroni)? constant", after):
        scope.definitions[variable_name(subjects[0])] = Definition(
            subjects[0], (), [EULER_GAMMA], maths.token
        )
    if match := _EXPONENTIAL.match(after):
        _note_exponential(subjects[0], match, sentence.formulas[index + 1 : index + 2], scope, notation)
    match = _KIND.match(after) or _KIND_BEFORE.search(before)
    if not match or has_mark(maths.atoms, ("=", ":=")):
        return []
    adjectives, noun = match.groups()
    if noun == "complex":
        notation.complex_names |= set(map(variable_name, subjects))
        return []
    found = [call("integer", subject) for subject in subjects if noun.startswith("integer")]
    if noun == "negative":
        return [
            call(">=" if "non" in adjectives or "not" in adjectives else "<", subject, 0)
            for subject in subjects
        ]
    if "negative" in adjectives:
        return found + [call(">=" if "non" in adjectives else "<", subject, 0) for subject in subjects]
    if "positive" in adjectives:
        return found + [call(">", subject, 0) for subject in subjects]
    return found or ([] if has_mark(maths.atoms, tex.RELATIONS) else list(map(says_real, subjects)))


def _in_array_space(atoms: list[Atom]) -> bool:
    space = atoms[-1]
    is_power = bool(space.sups) and space.sups[0][0].kind in ("letter", "digit")
    return has_mark(atoms[-2:-1], (r"\in",)) and space.text in ("R", "C") and is_power


def _subjects(maths: Maths, notation: Notation) -> list[Expr]:
    if maths.is_display or not maths.atoms:
        return []
    try:
        parts = split_at(split_at(maths.atoms, tex.RELATIONS)[0], ",")
        found = [read_value(part, maths.atoms[0], notation) for part in parts if len(part) == 1]
    except InputError:
        return []
    return found if len(found) == len(parts) and all(map(is_variable, found)) else []


def _note_exponential(
    subject: Expr, match: re.Match[str], following: list[Maths], scope: Scope, notation: Notation
) -> None:
    if match["unit"]:
        value = ONE
    elif match["value"] and following and following[0].atoms:
        try:
            value = read_value(
                split_at(following[0].atoms, tex.RELATIONS)[0], following[0].atoms[0], notation
            )
        except InputError:
            return
    else:
        return
    named = "mean" if match["kind"] == "average" else match["kind"]
    if distribution := stated_distribution(LAWS["Exponential"], [value], named):
        scope.random[variable_name(subject)] = RandomVariable(subject, distribution)
