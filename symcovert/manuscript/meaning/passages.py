"""The chains of one sentence, each in its place and with the words around it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import combinations

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr
from symcovert.manuscript.document.chains import Chain, names_a_value, split_chains
from symcovert.manuscript.document.sentences import INLINE, REFERENCE, Maths, Sentence
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, walk_atoms
from symcovert.manuscript.maths.fences import has_mark
from symcovert.manuscript.maths.notation import names_in
from symcovert.manuscript.meaning.cues import Cues, words_after
from symcovert.manuscript.meaning.scope import Formula, Premises
from symcovert.manuscript.tex.sources import Unreadable

_SHAPED = re.compile(
    rf"(?: in \(?{REFERENCE}\)?)?( is (?:strictly |monotonically )*(?:increasing|decreasing|convex|concave))"
    rf" in {INLINE}(?= ?[.,;:]|$)"
)
_JOINING = re.compile(rf"[\s,;{INLINE}]*(and|respectively)?[\s,{INLINE}]*")


@dataclass(eq=False)
class Statement:
    """A chain in its place, with what has been made of it so far."""

    chain: Chain
    maths: Maths
    cues: Cues
    values: list[Expr | InputError] = field(default_factory=list)  # one for each member
    own: Premises = field(default_factory=Premises)
    ordered: Premises = field(default_factory=Premises)  # from the comments on its display
    case: frozenset[str] = frozenset()  # the hypotheses that it stands under
    defines: Formula | None = None  # what its first link gives, if the name is new or is given anew
    settled: str = ""  # why it is no claim at all
    is_special: bool = False  # its left side is a known function, such as Q
    reuses_name: bool = False  # it gives another formula to a name that has just had one
    has_settings: bool = False  # its sentence gives values to symbols
    mentioned: frozenset[str] = frozenset()  # the names in the prose of its sentence
    may_be_new: bool = False  # it is taken to go on from the display before, though words stand between
    doubt: str = ""

    @property
    def signs(self) -> list[str]:
        return [relation.text for relation in self.chain.relations]

    def is_ordered(self, *words: str) -> bool:
        return any(order.text[1:].strip().lower() in words for order in self.maths.orders)

    def go_on_from(self, last: Statement) -> None:
        """Take the end of the chain before for a first member, if it has none."""
        chain, unequal = self.chain, {*last.signs} - {"="}
        if not chain.relations or chain.members[0] or names_a_value(chain.words) or not last.chain.relations:
            return
        if self.signs[0] == "=" and unequal & {*self.signs}:  # the = joins two inequalities
            return
        chain.members[0], chain.is_continued = last.chain.members[-1], True
        is_after_words = self.maths is not last.maths and names_a_value(self.cues.lead)
        self.may_be_new = is_after_words and not self.cues.goes_on

    def label_at(self, atom: Atom) -> str:
        """The label of the atom's row, or else of the chain, or else the display's only one."""
        labels = self.maths.labels
        rows = [*range(atom.row, self.chain.last_row + 1), *range(self.chain.first.row, atom.row)]
        opening = self.maths.token.source.text[self.maths.token.offset : self.maths.token.offset + 16]
        nested = len(labels) == 1 and ("equation" in opening or opening.startswith("$$"))
        return next(
            (labels[row] for row in rows if row in labels), next(iter(labels.values())) if nested else ""
        )


def cause_of(error: InputError) -> str:
    return error.cause if isinstance(error, Unreadable) else str(error)


def statements_in(sentence: Sentence) -> list[Statement]:
    """Each chain of each formula, with the words that lead to it."""
    found: list[Statement] = []
    start, lead = 0, ""
    for maths in sentence.formulas:
        if not maths.is_display and not has_mark(maths.atoms, tex.RELATIONS):
            found += _described_shape(maths, sentence)
            continue
        between = sentence.words[max(start, maths.at - 300) : maths.at]
        # In "where a = 1, b = 2 and c = 3" one word leads to all; in "for x > 0," a display is what follows.
        parallel = found and (
            found[-1].maths.is_display == maths.is_display or "and" in between or not maths.is_display
        )
        lead = lead if parallel and _JOINING.fullmatch(between) else between
        start, inside = maths.at + 1, ""
        before, after = (
            sentence.words[max(0, maths.at - 400) : maths.at],
            words_after(sentence.words, maths.at),
        )
        for chain in split_chains(maths.atoms):
            own = chain.words if not _JOINING.fullmatch(chain.words) else ""
            inside = (inside + own)[-200:]
            lead = own or lead
            remarks = " ".join([chain.remarks, *(c.words for c in chain.conditions), after])
            remarks = re.sub(r"^\W*(for|if|when)\b", "", remarks) if chain.conditions else remarks
            found.append(Statement(chain, maths, Cues(lead, before + inside, remarks), doubt=chain.doubt))
        found += _braced_names(maths, found[-1]) if found and maths.is_display else []
    return found


def _described_shape(maths: Maths, sentence: Sentence) -> list[Statement]:
    r"""`$f(x)$ is increasing in $x$` says what `x \mapsto f(x)` would with the same words."""
    match = _SHAPED.match(sentence.words, maths.at + 1)
    variable = match and next((each for each in sentence.formulas if each.at == match.end() - 1), None)
    if not (match and variable and variable.atoms and maths.atoms):
        return []
    chain = Chain([variable.atoms, maths.atoms], [Atom("mark", r"\mapsto", maths.atoms[0].token)])
    before = sentence.words[max(0, maths.at - 400) : maths.at]
    return [Statement(chain, maths, Cues(before, before, match[1]))]


def _braced_names(maths: Maths, beside: Statement) -> list[Statement]:
    r"""`\underbrace{a + b}_{I_1}` defines its label."""
    found = []
    for atom in walk_atoms(maths.atoms):
        scripts = {r"\underbrace": [atom.sub or []], r"\overbrace": atom.sups}.get(atom.mark, [])
        label = [part for script in scripts for part in script if part.mark not in (":=", "=:")]
        if len(label) == 1 and label[0].kind == "letter" and label[0].font != "rm":
            chain = Chain([label, atom.args[0]], [Atom("mark", ":=", atom.token, row=atom.row)])
            found.append(Statement(chain, replace(maths, is_display=False), beside.cues))
    return found


def sibling_pairs(sentence: Sentence) -> set[frozenset[str]]:
    """Pairs such as Omega_b and Omega_w that the prose of one sentence mentions."""
    names = sorted(inline_names(sentence))[:40]
    return {
        frozenset(pair)
        for pair in combinations(names, 2)
        if all("_" in name for name in pair) and len({name.partition("_")[0] for name in pair}) == 1
    }


def inline_names(sentence: Sentence) -> set[str]:
    marked = ("+", "-", "*", r"\star")
    return {
        name
        for maths in sentence.formulas
        if not maths.is_display
        and not any(a.mark in marked for atom in maths.atoms for sup in atom.sups for a in sup[-1:])
        for name in names_in(maths.atoms)
    }
