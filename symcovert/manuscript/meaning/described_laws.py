"""Reads a law or the moments of a variable from words, as in "X is exponential with mean m"."""

import re

from symcovert.language.expr import ONE, ZERO, Expr, num
from symcovert.manuscript.document.sentences import DISPLAY, INLINE, Maths, Sentence
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.means import mean_of
from symcovert.manuscript.maths.names import is_hypothesis, stem_name
from symcovert.manuscript.meaning.laws import SPELLED, named_law
from symcovert.manuscript.meaning.premises import Context
from symcovert.manuscript.meaning.quantities import key_of, likeliest
from symcovert.manuscript.meaning.random_variables import take_law
from symcovert.manuscript.meaning.scope import Formula

_PLAIN = f"[^{INLINE}{DISPLAY}.;]"
# The other subjects of the sentence, a verb, and what is said up to the first value.
_SAID = re.compile(
    rf"(?P<others>(?:,?(?: and)? {INLINE})*){_PLAIN}{{0,30}}?\b(?:is|be|are|being|follows?|ha(?:s|ve)|with)\b"
    rf"(?P<words>{_PLAIN}*(?:{INLINE}(?:,? (?:and|to)\b{_PLAIN}{{0,24}}{INLINE})?)?)"
)
_NAMED = re.compile(rf"\b({'|'.join(name for name in SPELLED if len(name) > 4)})(?:ly)?\b")
_VALUE = re.compile(
    rf"\b(?P<word>zero|unit)[ -](?P<of>mean|variance)"
    rf"|\b(?P<key>mean|average|variance|deviation|rate|parameters?|shape|scale|on|over|in|between|and|to)\b"
    rf"(?: (?!and|mean|variance|rate|scale|dev)[a-z]+){{0,2}}? (?P<value>{INLINE}|zero|one|\d+\b(?![./]\d))"
)
_KEYWORDS = {"average": "mean"}


def read_described_law(subjects: list[Expr], sentence: Sentence, index: int, context: Context) -> None:
    maths = sentence.formulas[index]
    if not (said := _SAID.match(sentence.words, maths.at + 1, maths.at + 240)):
        return
    words, named = said["words"], _NAMED.search(said["words"])
    if not re.search(r"distribut|random|variance|\bmean\b", words) and not named:
        return
    by_place = {each.at: each for each in sentence.formulas}
    values: dict[str, list[Expr]] = {}
    for match in _VALUE.finditer(sentence.words, *said.span("words")):
        word = match["word"] or match["value"]
        found = _values_in(by_place[match.start("value")], context) if word == INLINE else [_number(word)]
        if not {*found}.isdisjoint(subjects):  # "the mean of X" has begun another clause
            break
        key = match["of"] or match["key"]
        values.setdefault(_KEYWORDS.get(key, key), []).extend(found)
    if deviation := values.pop("deviation", None):
        values["variance"] = [deviation[0] ** 2]
    if "standard" in words and not values:
        values = {"mean": [ZERO], "variance": [ONE]}
    is_shared = not re.search(r"respectively|means|discrete|log-?normal|conditi", sentence.words)
    law = _law(named[1], values, "complex" in words or "circular" in words) if named and is_shared else None
    lone = [each.atoms[0] for each in sentence.formulas[:index] if len(each.atoms) == 1]
    case = frozenset([*filter(is_hypothesis, map(stem_name, lone))][-1:])
    is_random = named or "random" in words or "distribut" in words
    for subject in subjects:
        if is_random and (law or not _has_law_here(subject, named and named[1], context)):
            take_law(subject, law, maths.token, case, context.scope, context.position)
        for key, form in (("mean", "Expectation"), ("variance", "Variance")) if is_shared and not law else ():
            for value in values.get(key, [])[:1]:
                moment = Formula(mean_of(subject, form), value, maths.token, context.position, case=case)
                context.scope.add_formula(moment)


def _has_law_here(subject: Expr, family: str | None, context: Context) -> bool:
    """Whether words that give no parameters only recall a law."""
    laws = context.scope.laws.get(key_of(subject), ())
    law = likeliest(laws[0].law) if laws and laws[0].law else None
    if family and law and law.head == "law" and law.value[0] != SPELLED[family].name:
        return False
    return any(context.position.is_beside(random.position) or context.position.in_proof for random in laws)


def _number(word: str) -> Expr:
    return ZERO if word == "zero" else ONE if word in ("one", "unit") else num(int(word[:9]))


def _values_in(maths: Maths, context: Context) -> list[Expr]:
    """One value, or the two ends of an interval."""
    atoms = split_at(maths.atoms, tex.RELATIONS)[0]
    is_interval = len(atoms) == 1 and atoms[0].kind == "fence" and len(split_at(atoms[0].args[0], ",")) == 2
    parts = split_at(atoms[0].args[0] if is_interval else atoms, ",")
    values = [context.value(part, maths.atoms[0]) for part in parts if part]
    found = [value for value in values if isinstance(value, Expr)]
    return found if len(found) == len(values) <= 2 else []


def _law(name: str, values: dict[str, list[Expr]], is_complex: bool) -> Expr | None:
    record, listed = SPELLED[name], [value for group in values.values() for value in group]
    if record.name == "Normal":
        pair = [*values.get("mean", []), *values.get("variance", [])]
        return named_law("cn" if is_complex else name, pair, "variance")
    values = dict([*values.items()][: len(record.params)])  # what follows is said of something else
    keywords = [key for key in values if key in (*record.params, *record.reciprocals)]
    if values.keys() & {"mean", "variance"} - set(keywords) or (
        keywords[1:] and keywords[0] != record.params[0]
    ):
        return None
    return named_law(name, listed[: len(record.params)], keywords[-1] if keywords else "")
