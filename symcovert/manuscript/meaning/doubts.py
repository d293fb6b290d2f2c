"""Why a link that fails may be no slip. These reasons are known before it is checked."""

from dataclasses import dataclass, field
from typing import Literal

from symcovert.language.expr import BINDERS, ZERO, Expr, has_head, walk
from symcovert.language.statements import SHAPES
from symcovert.manuscript.maths.calls import UNNAMED_FUNCTION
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
    link.guesses = [doubt for doubt in reading.unfolder.doubts if doubt.endswith(UNNAMED_FUNCTION)]
    link.doubt = (
        link.doubt
        or next((doubt for doubt in reading.unfolder.doubts if doubt not in link.guesses), "")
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
        is_particular = left.free and not right.free and not has_head(right, BINDERS)
        return "it gives the name a particular value" if is_particular else ""
    return _of_equation(link, typed, role, cues) if statement.free else ""


def _of_equation(link: Link, typed: Expr, role: Role, cues: Cues) -> str:
    """Tell an identity from an equation to solve, or leave that to a survey of its values."""
    statement = link.readings[0].statement
    has_constant_side = not all(side.free for side in statement.args)
    if role == "chained" and not has_constant_side:
        link.may_be_solved = cues.imposes
        return ""
    evaluates = has_head(typed, BINDERS | {"mean", "chance", "apply", "over_square"})
    is_solving = bool(cues.solves if evaluates or role == "chained" else cues.was_solving)
    if cues.is_identity:
        is_solved = is_solving and has_constant_side
    else:
        is_solved = is_solving or ZERO in statement.args or (has_constant_side and not evaluates)
    computes = has_head(statement, BINDERS - {"Derivative"}) or statement.args[0].head == "Derivative"
    link.may_be_solved = has_constant_side or not (cues.is_identity or computes)
    return "it is taken for an equation being solved" if is_solved else ""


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
    unreal = (moduli & relations.complex_names) | (reading.statement.free & {"i", "j"})
    counts = {condition.args[0].value for condition in reading.conditions if condition.head == "integer"}
    return f"{_listed(unreal - counts)} may be complex" if unreal - counts else ""


def _listed(names: frozenset[str] | set[str]) -> str:
    return ", ".join(sorted(names))
