"""The second pass over a sentence: each link of its displays becomes a claim, or is listed with a reason."""

import re
from collections.abc import Iterator
from dataclasses import replace

from symcovert.language.errors import InputError
from symcovert.language.expr import ZERO, Expr, call, has_head, substitute, walk
from symcovert.language.laws import POINT
from symcovert.manuscript.document.chains import branches
from symcovert.manuscript.findings import Skipped
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.notation import is_variable, variable_name
from symcovert.manuscript.meaning.doubts import Role, of_symbols, weigh
from symcovert.manuscript.meaning.heads import read_head
from symcovert.manuscript.meaning.links import Link, Tie, Wording
from symcovert.manuscript.meaning.passages import Statement, cause_of
from symcovert.manuscript.meaning.premises import (
    EQUALS,
    Context,
    is_closed_form,
    random_variable,
    take_side_condition,
)
from symcovert.manuscript.meaning.scope import Definition, Premises
from symcovert.manuscript.meaning.unfolding import Unfolder

Outcome = Link | Skipped
_SHAPE = re.compile(
    r"\W*is (?:(strictly) (?:monotonically )?(increasing|decreasing)|(?:strictly )?(convex|concave))"
    r"\b(?! (in|on|for|over|if|when))"
)


class Claimer:
    """The links of one displayed statement."""

    def __init__(self, statement: Statement, context: Context, ordered: Premises):
        self.statement, self.context, self.ordered = statement, context, ordered

    def outcomes(self) -> Iterator[Outcome]:
        statement, chain = self.statement, self.statement.chain
        if statement.signs == [r"\mapsto"]:
            yield self._shape()
        elif statement.settled and not statement.defines:
            yield statement.place(chain.first, statement.settled)
        else:
            yield from self._links()
            self._note_approximation()

    def _note_approximation(self) -> None:
        """Once a name is approximated, authors go on with either form."""
        chain = self.statement.chain
        sign = next(
            (sign for sign in chain.relations if sign.text in (r"\approx", r"\simeq", r"\cong")), None
        )
        head = sign and read_head(chain.members[0], self.context.notation)
        if sign and head and (definition := self.context.scope.definitions.get(head.name)):
            definition.doubt = f"line {sign.token.line} approximates {head.name}"

    def _links(self) -> Iterator[Outcome]:
        """Where a member cannot be read, the link spans it."""
        statement = self.statement
        anchor: Expr | None = None
        since, fault = "==", ""
        for index, value in enumerate(statement.values):
            sign = statement.chain.relations[max(0, index - 1)]
            tree = self._usable(value)
            since = _composed(since, sign.text) if index else since
            if index == 0:
                anchor = tree if isinstance(tree, Expr) and not statement.defines else None
                fault = cause_of(tree) if isinstance(tree, InputError) else ""
                continue
            if index == 1 and statement.defines:
                yield self._defining(sign, tree)
            elif index > 1 and sign.text in (":=", "=:") and self._names_result(index):
                yield statement.place(sign, "it defines a name")
            elif not since:
                yield statement.place(sign, _why_no_link(sign))
            elif isinstance(tree, InputError):
                yield from self._by_cases(anchor, since, index) or [statement.place(sign, cause_of(tree))]
            elif anchor is None:
                yield statement.place(sign, self._redefine(index) or fault)
            else:
                yield self._link(
                    call(since, anchor, tree), sign, index, is_first=anchor is statement.values[0]
                )
            if isinstance(tree, Expr):
                anchor, since = tree, "=="
            else:
                fault = cause_of(tree)

    def _usable(self, value: Expr | InputError) -> Expr | InputError:
        if isinstance(value, InputError):
            return value
        try:
            written = Unfolder(self.context.scope).unfold(value)
        except InputError as error:
            return error
        definition = self.context.scope.definitions.get(value.value) if value.head == "sym" else None
        if definition and written == value:
            return InputError(f"the definition of {value} (line {definition.token.line}) could not be read")
        return value

    def _defining(self, sign: Atom, tree: Expr | InputError) -> Outcome:
        """A density is also a claim, if the law of its variable was stated."""
        statement, head = self.statement, self.statement.head
        assert head
        random = self.context.scope.random.get(random_variable(statement))
        is_density = head.name.startswith("f_") and len(head.params) == 1
        if random and is_density and isinstance(tree, Expr) and random.law.density.head != "apply":
            stated = substitute(random.law.density, {POINT: head.params[0]})
            return self.checked(call("==", stated, tree), sign, "named", self._case_doubt())
        unread = f", in a way that is not read: {cause_of(tree)}" if isinstance(tree, InputError) else ""
        return statement.place(sign, statement.settled + unread)

    def _names_result(self, index: int) -> bool:
        """A definition sign within a chain names its neighbour, on whichever side the name stands."""
        value, name = self.statement.values[index - 1 : index + 1]
        if not (isinstance(name, Expr) and name.head == "sym"):
            name, value = value, name
        if not (isinstance(name, Expr) and name.head == "sym" and isinstance(value, Expr)):
            return False
        token = self.statement.chain.relations[index - 1].token
        self.context.scope.definitions[name.value] = Definition(
            name, (), [value], token, section=self.context.position.section
        )
        return True

    def _redefine(self, index: int) -> str:
        """From here on the name means this member."""
        statement, head = self.statement, self.statement.head
        if not head or not all(sign in EQUALS for sign in statement.signs[:index]):
            return ""
        if not statement.defines:
            self.context.scope.definitions[head.name] = self.context.definition(statement, head, index)
        return f"it is the first formula for {head.name} that can be read, so it is taken as its definition"

    def _link(self, typed: Expr, sign: Atom, index: int, is_first: bool) -> Outcome:
        statement, head = self.statement, self.statement.head
        definition = self.context.scope.definitions.get(head.name) if head else None
        if not is_first or statement.chain.is_continued:
            outcome = self.checked(typed, sign, "chained" if _is_derivation(statement) else "bare")
            if definition and typed.head == "==" and all(sign in EQUALS for sign in statement.signs[:index]):
                self._restate(definition, typed.args[1], sign)
            return outcome
        if (
            head
            and definition
            and typed.head == "=="
            and _same_function(head.params, definition, self.context)
        ):
            return self._about_name(typed, sign, index, definition)
        if head and head.special and not definition:
            self.context.notation.topics.add(head.special)
            exact = is_closed_form(statement.chain.members[index])
            return self.checked(typed, sign, "named", "" if exact else "it may be an approximation")
        is_value = typed.head == "==" and (typed.args[1].head == "sym" or not typed.args[1].free)
        if head and not (definition or head.params) and is_value and not has_head(typed, ("apply",)):
            return statement.place(sign, f"it gives {head.name} a value")
        steps = len(statement.signs) > 1 and set(statement.signs) <= EQUALS and not statement.cues.solves
        outcome = self.checked(typed, sign, "chained" if steps else "bare")
        if isinstance(outcome, Link) and typed.head == "==" and (outcome.doubt or outcome.may_be_solved):
            left, right = outcome.readings[0].sides
            # A sum of shares is part of the model, while a larger equation is solved and then left behind.
            lasts = all(node.head in ("==", "sym", "num", "add", "neg", "mul", "pow") for node in walk(typed))
            self.context.relations.tie(Tie(left | right, sign.token.line, outcome, lasts))
        return outcome

    def _about_name(self, typed: Expr, sign: Atom, index: int, definition: Definition) -> Outcome:
        """A later equation about a name. One that may mean something new also replaces the definition."""
        doubt = self._case_doubt() or self._place_doubt(definition)
        outcome = self.checked(typed, sign, "named", doubt)
        right = typed.args[1]
        if not isinstance(outcome, Link):
            return outcome
        reading, head = outcome.readings[0], self.statement.head
        assert head
        if definition.restated and head.params == definition.params:
            earlier, token = definition.restated
            try:
                outcome.from_previous = self._wording(call("==", earlier, right)).reading(
                    {}, self.statement.settings
                )
                outcome.from_previous.note = f"Follows from line {token.line}. {outcome.from_previous.note}"
            except InputError:
                pass
        anew = doubt or of_symbols(reading, self.context.relations) or self.statement.cues.approximates
        particular = is_variable(right) or not reading.sides[1] or self.statement.settings
        circular = head.name in self.context.symbols_of(right, frozenset({head.name}))
        if circular or (self.statement.cues.solves and (particular or right.head == "apply")):
            outcome.doubt = outcome.doubt or "it is taken for an equation being solved"
        elif (anew or reading.unfolder.guessed_law) and not particular and not _calls(right, head.name):
            self._redefine(index)
        elif not particular:
            definition.section = self.context.position.section
            self._restate(definition, right, sign)
        return outcome

    def _restate(self, definition: Definition, value: Expr, sign: Atom) -> None:
        head = self.statement.head
        if head and head.params == definition.params and not self.statement.settings:
            definition.restated = value, sign.token

    def _case_doubt(self) -> str:
        word = self.statement.cues.other_case
        return f"it may be about another case ('{word}')" if word else ""

    def _place_doubt(self, definition: Definition) -> str:
        position, line = self.context.position, definition.token.line
        own = self.statement.own.trees
        ranges = [
            {c for c in side if not (c.head in (">", ">=") and c.args[1] == ZERO)}
            for side in (own, definition.conditions)
        ]
        if definition.is_one_case or (ranges[1] and ranges[0] and ranges[0] != ranges[1]):
            return f"the equation on line {line} may be about another case"
        if definition.label in position.references or position.in_proof or self.statement.cues.restates:
            return ""
        if definition.section != position.section or (
            definition.theorem and position.theorem not in (0, definition.theorem)
        ):
            return f"the name may have another meaning than on line {line}"
        return ""

    def _by_cases(self, left: Expr | None, relation: str, index: int) -> list[Outcome]:
        """One link for each case of a formula by cases."""
        statement = self.statement
        found: list[Outcome] = []
        for atoms, conditions in (branches(statement.chain.members[index]) or []) if left else []:
            case = replace(
                statement, own=Premises(dict(statement.own.by_subject)), settings=dict(statement.settings)
            )
            for condition in (part for chain in conditions for part in (chain, *chain.conditions)):
                take_side_condition(condition, case, self.context)
            value = self._usable(self.context.value(atoms, statement.chain.first))
            if isinstance(value, InputError) or not conditions or case.doubt != statement.doubt:
                reason = (
                    cause_of(value)
                    if isinstance(value, InputError)
                    else "the condition of this case is not read"
                )
                found.append(statement.place((atoms or [statement.chain.first])[0], reason))
                continue
            assert left
            found.append(
                Claimer(case, self.context, self.ordered).checked(
                    call(relation, left, value), atoms[0], "chained"
                )
            )
        return found

    def _shape(self) -> Outcome:
        statement, sign = self.statement, self.statement.chain.relations[0]
        variable, function = statement.values
        match = _SHAPE.match(statement.cues.after)
        if not (
            match and isinstance(variable, Expr) and is_variable(variable) and isinstance(function, Expr)
        ):
            return statement.place(sign, "it names a function")
        return self.checked(call((match[2] or match[3]).capitalize(), function, variable), sign, "named")

    def _wording(self, typed: Expr) -> Wording:
        return Wording(typed, self.context.scope, [self.statement.own, self.ordered], self.statement.settings)

    def checked(self, typed: Expr, sign: Atom, role: Role, doubt: str = "") -> Outcome:
        statement, position = self.statement, self.context.position
        try:
            readings = self._wording(typed).readings()
        except InputError as error:
            return statement.place(sign, cause_of(error))
        left, right = readings[0].sides
        compares = typed.head != "==" and not (left & right) and not statement.is_ordered("claim")
        if (
            compares
            and role != "named"
            and ((left and right) or (role == "bare" and any(map(is_variable, typed.args))))
        ):
            return statement.place(sign, "it is taken for a constraint")
        link = Link(
            statement.place(sign),
            readings,
            doubt=statement.doubt or doubt,
            is_ordered=statement.is_ordered("claim"),
        )
        cues = replace(statement.cues, before=f"{statement.cues.before} {sign.note.lower()}")
        weigh(link, typed, role, cues, self.context.relations, bool(position.theorem))
        return link


def _composed(so_far: str, sign: str) -> str:
    """The relation that two in a row imply, or "" if none."""
    relation = "==" if sign in EQUALS else tex.COMPARISONS.get(sign, "")
    if not so_far or not relation or "==" in (so_far, relation):
        return so_far and relation and (relation if so_far == "==" else so_far)
    return min(so_far, relation, key=len) if so_far[0] == relation[0] != "!" else ""


def _why_no_link(sign: Atom) -> str:
    if sign.text in tex.APPROXIMATE:
        return "it is an approximation"
    if sign.text == r"\sim":
        return "it states a distribution or an asymptotic form"
    known = sign.text in EQUALS or sign.text in tex.COMPARISONS
    return "the step before it is not read" if known else f"the relation {sign.token.text} is not checked"


def _is_derivation(statement: Statement) -> bool:
    """A chain of inequalities alone, as in 0 <= P <= P_max, is more often a constraint."""
    return bool(set(statement.signs) & EQUALS) or len(statement.signs) > 2


def _same_function(params: tuple[Expr, ...], definition: Definition, context: Context) -> bool:
    """Whether the arguments are variables, and not particular points such as x_0."""
    if not params or not definition.params:
        return not params
    names = [variable_name(new) for new, old in zip(params, definition.params, strict=False) if new != old]
    return not any("_" in name or name in context.scope.definitions for name in names)


def _calls(tree: Expr, name: str) -> bool:
    return any(node.head == "apply" and node.value == name for node in walk(tree))
