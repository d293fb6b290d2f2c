"""What the words around a formula say of it. The words are English, in lower case."""

import re
from dataclasses import dataclass

from symcovert.manuscript.document.sentences import DISPLAY, INLINE

_YIELDS = "then|get|obtain|have|gives?|yields?|becomes?|find|follows|so that|leads?|see"
_NAMES = re.compile(
    r"\b(let|letting|define|defining|denote|denoting|introduce|introducing|choose|choosing|put|take|set)\b"
    rf"(?!.*\b({_YIELDS})\b)"
    r"|\b(where|with|here|in which|defined (as|by))\W*$"
)
_SUPPOSES = re.compile(
    r"\b(if|when|whenever|at|for|case|setting|taking|substituting|putting|choosing|suppose|provided|unless|"
    r"until|either|or|assuming|under)( (that|all|any|each|every|fixed|a|of|where|we set))*\W*$"
)
_ASSUMES = re.compile(r"\b(assum\w+|suppos\w+|if|when|whenever|provided|for|given|let|under|case)\b[^,;]*$")
_OTHER_CASE = re.compile(
    rf"\b(if|when|whenever|suppose)\b(?! (that )?{INLINE})"
    r"|\b(cases?|under(?! the same)|otherwise|instead|similarly|likewise|analogous\w*|whereas|schemes?|"
    r"scenarios?|regimes?|special\w*|reduces?|without|absence|presence|replac\w+|modif\w+|updat\w+|new|"
    r"other|another|second|either|or|contrast|conversely|alternative\w*|redefin\w+|normali[sz]\w+|"
    r"in db|decibels?|nats?|optimal|optimum)\b"
    r"|\b(for|with|in) (the |an? )?(\w+[ -]){1,3}(fading|channels?|links?|receivers?|users?|combin\w+|"
    r"relay\w*|detect\w+|model|protocol|mode|hop|modulation)\b"
    r"|^\W*(for|at|with) (?!(all|any|each|every|fixed|this|these|such|brevity|convenience|simplicity)\b)[a-z]"
)
_APPROXIMATES = re.compile(
    r"approximat|asymptot|\b(high|low|large|small|leading)\b|neglect|ignor|taylor|up to"
)
_SOLVES = re.compile(
    r"\b(solv\w+|equat(e|es|ing)|satisf\w+|such that|conditions?|constraints?|requir\w+|must|impos\w+|"
    r"subject to|s\.t|equal to|assum\w+|suppos\w+)\b"
    rf"|\b(if|when|whenever|provided)\b(?! (that )?{INLINE})"
)
_IDENTITY = re.compile(r"\b(identity|identities|for (all|any|every|each)|forall|expand\w*|factori[sz]\w+)\b")
_BOUND = re.compile(r"\b(bound\w*|inequality|for (all|any|every|each)|forall|always|the fact that)\b")
_DENIES = re.compile(
    r"\?|contradict|\b(wrong\w*|incorrect\w*|false(?! alarm)|erroneous\w*|mistake\w*|"
    r"not (hold|true)|naive\w*|tempt\w+)\b"
)
EQUATES = re.compile(r"\b(same|identical\w*|equal(?!-)|symmetric|i\.i\.d|unit|unity|normali[sz]\w+|common)\b")


@dataclass(frozen=True)
class Cues:
    lead: str  # the words since the last relation in the sentence
    before: str  # all of the sentence before the formula
    after: str  # the words after it, up to the next display

    @property
    def names(self) -> bool:
        """It introduces a name."""
        return bool(_NAMES.search(self.lead))

    @property
    def supposes(self) -> bool:
        """It holds only for the moment, as in "for N = 1"."""
        return bool(_SUPPOSES.search(self.lead))

    @property
    def assumes(self) -> bool:
        return bool(_ASSUMES.search(self.lead))

    @property
    def assumes_display(self) -> bool:
        """A display needs firmer words than a formula in the prose."""
        return self.assumes and (self.supposes or bool(re.search("assum|suppos", self.lead)))

    @property
    def other_case(self) -> str:
        trailing = re.match(
            rf"\W*(for|if|when|under|in the case)\b(?! (all |any |every )?{INLINE})", self.after
        )
        return _found(_OTHER_CASE, self.before) or (trailing[1] if trailing else "")

    @property
    def approximates(self) -> str:
        return _found(_APPROXIMATES, f"{self.before} {self.after}")

    @property
    def denies(self) -> str:
        return _found(_DENIES, f"{self.before} {self.after}")

    @property
    def solves(self) -> str:
        return _found(_SOLVES, f"{self.before} {self.after}")

    @property
    def goes_on(self) -> bool:
        """It is what the last formula comes to, as after "and so we get"."""
        return bool(re.search(rf"\b({_YIELDS})\b", self.lead))

    @property
    def is_identity(self) -> bool:
        return bool(_IDENTITY.search(f"{self.before} {self.after[:30]}"))

    @property
    def is_bound(self) -> bool:
        return bool(_BOUND.search(f"{self.before} {self.after[:30]}"))


def words_after(words: str, at: int) -> str:
    return words[at + 1 : at + 300].partition(DISPLAY)[0]


def _found(pattern: re.Pattern[str], words: str) -> str:
    match = pattern.search(words)
    return match[0].strip() if match else ""
