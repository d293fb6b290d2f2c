"""Why a link that fails may be no slip. These reasons are known before it is checked."""

from dataclasses import dataclass, field
from typing import Literal

from symcovert.language.expr import BINDERS, Expr, has_head, infinite_sign, walk
from symcovert.language.statements import SHAPES
from symcovert.manuscript.meaning.cues import Cues
from symcovert.manuscript.meaning.links import Link, Reading, Tie

_MAX_TIES = 50  # for one symbol, so that reading stays linear

# A later equation about a name; a further link of a chain; or a relation between two other formulas.
Role = Literal["named", "chained", "bare"]


@dataclass
class Relations:
    """What the text has said so far of how its symbols relate."""

    ties: dict[str, list[Tie]] = field(default_factory=dict)  # under the first of their names
    section_ties: dict[str, list[Tie]] = field(default_factory=dict)
    equated: set[str] = field(default_factory=set)  # spoken of as equal to something, or as normalised
    apart: set[frozenset[str]] = field(default_factory=set)  # pairs that one sentence introduces as two
    complex_names: set[str] = field(default_factory=set)

    def tie(self, tie: Tie) -> None:
        if tie.names:
            table = self.ties if tie.lasts else self.section_ties
            table[min(tie.names)] = [*table.get(min(tie.names), [])[-_MAX_TIES:], tie]

    def ties_among(self, names: frozenset[str]) -> list[Tie]:
        found = (
            tie
            for table in (self.ties, self.section_ties)
            for name in sorted(names)
            for tie in table.get(name, [])
        )
        return [tie for tie in found if tie.names <= names]


def weigh(link: Link, typed: Expr, role: Role, cues: Cues, relations: Relations, in_theorem: bool) -> None:
    """Give the link its doubt, if it has none yet."""
    reading = link.readings[0]
    link.ties = relations.ties_among(reading.sides[0] | reading.sides[1])
    link.doubt = (
        link.doubt
        or next(iter(reading.unfolder.doubts), "")
        or _of_wording(cues)
        or _of_role(link, typed, role, cues, in_theorem)
        or of_symbols(reading, relations, is_anchored=role == "named" or bool(reading.unfolder.used))
        or _of_hidden_ties(reading, relations)
    )


def _of_wording(cues: Cues) -> str:
    if word := cues.approximates:
        return f"the text calls it an approximation ('{word}')"
    if word := cues.denies:
        return f"the text does not assert it ('{word}')"
    return ""


def _of_role(link: Link, typed: Expr, role: Role, cues: Cues, in_theorem: bool) -> str:
    statement = link.readings[0].statement
    if statement.head in SHAPES or has_head(typed, ("sup", "inf")):
        return ""
    if typed.head != "==":
        asserted = role == "chained" or ((cues.is_bound or in_theorem) and not cues.solves)
        return "" if asserted else "it is taken for a constraint"
    left, right = statement.args
    if role == "named":
        return (
            "it gives the name a particular value"
            if left.free and not right.free and not has_head(right, BINDERS)
            else ""
        )
    evaluates = any(
        has_head(side, BINDERS | {"mean", "chance", "apply", "over_square"}) for side in typed.args
    )
    constant = bool(left.free) != bool(right.free)
    if role == "chained" and not constant:
        return ""
    if not statement.free:
        return ""
    word = cues.solves if evaluates or role == "chained" else cues.was_solving
    is_zero = any(side.value == 0 for side in statement.args)
    if (word and not (cues.is_identity and not constant)) or (is_zero and not cues.is_identity):
        return "it is taken for an equation being solved"
    if constant and not evaluates and not cues.is_identity and not any(map(infinite_sign, statement.args)):
        return "it is taken for an equation being solved"
    computes = any(
        side.head in BINDERS or has_head(side, ("Integral", "Sum", "Limit")) for side in statement.args
    )
    link.may_be_solved = constant or not (cues.is_identity or computes)
    return ""


def of_symbols(reading: Reading, relations: Relations, is_anchored: bool = True) -> str:
    """A symbol that only one side has may stand for others, or have a value that the text leaves unsaid.

    A link is anchored if it rests on the author's definitions, which show what the free parameters are.
    """
    left, right = reading.sides
    if reading.statement.head in SHAPES:
        return ""
    new, gone = right - left, left - right
    if new and not (left and is_anchored and _are_siblings(new, left, relations)):
        return f"how {_listed(new)} relates to the other symbols is not known"
    unsure = gone if reading.unfolder.guessed_law or not is_anchored else gone & relations.equated
    if unsure and right and (reading.statement.head == "==" or reading.unfolder.guessed_law):
        return f"how {_listed(unsure)} relates to the other symbols is not known"
    return ""


def _are_siblings(new: frozenset[str], old: frozenset[str], relations: Relations) -> bool:
    """Whether the text has introduced the one new symbol as distinct from an old one of the same letter."""
    name, *more = new
    siblings = {other for other in old if frozenset({name, other}) in relations.apart}
    return not more and bool(siblings) and not (siblings | new) & relations.equated


def _of_hidden_ties(reading: Reading, relations: Relations) -> str:
    names = reading.sides[0] | reading.sides[1]
    for name, definition in reading.unfolder.used.items():
        if name in names and not definition.params and definition.mentions & names - {name}:
            return f"the definition of {name} (line {definition.token.line}) could not be read"
    moduli = frozenset().union(*(node.free for node in walk(reading.statement) if node.head == "Abs"))
    if (
        unreal := (moduli & relations.complex_names)
        or names & {"i", "j"}
        and _has_imaginary(reading.statement)
    ):
        return f"{_listed(unreal)} may be complex"
    return ""


def _has_imaginary(statement: Expr) -> frozenset[str]:
    counted = {node.args[0].value for node in walk(statement) if node.head in ("factorial", "gamma")}
    return statement.free & {"i", "j"} - counted


def _listed(names: frozenset[str] | set[str]) -> str:
    return ", ".join(sorted(names))
