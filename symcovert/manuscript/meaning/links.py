"""One link of a chain, made into claims: one for each way it can be read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice, product

from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, ZERO, Expr, call, has_head, sym, walk
from symcovert.language.statements import SHAPES
from symcovert.manuscript.findings import Skipped
from symcovert.manuscript.maths.notation import bind, variable_name
from symcovert.manuscript.meaning.conditions import lifts_default, subject_of
from symcovert.manuscript.meaning.scope import Definition, Premises, Scope
from symcovert.manuscript.meaning.signs import conditions_to_be_defined, is_evident, is_positive
from symcovert.manuscript.meaning.unfolding import Unfolder

_MAX_READINGS = 12
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


@dataclass
class Reading:
    """A statement with all its names written out, and what it rests on."""

    statement: Expr
    conditions: list[Expr]
    guessed: set[str]  # the symbols whose range is not stated nearby
    sides: tuple[frozenset[str], frozenset[str]]  # the symbols of each side
    unfolder: Unfolder
    note: str


@dataclass(eq=False)
class Link:
    """`doubt` is why a failure would be no sure slip. A link that holds is reported whatever it says."""

    place: Skipped  # how it is listed, if it is not reported
    readings: list[Reading]  # the likeliest first
    from_previous: Reading | None = None  # against the latest equation for the name, not the first
    doubt: str = ""
    guesses: list[str] = field(default_factory=list)  # doubts that another link, if proved, lays to rest
    may_be_solved: bool = False  # it may be an equation to solve, unless it has no solution
    is_ordered: bool = False  # the author says that it is a claim
    ties: list[Tie] = field(default_factory=list)
    id: str = ""

    def claim(self, reading: Reading) -> Claim:
        claim = Claim(self.id, reading.statement, reading.conditions, note=reading.note)
        claim.file, claim.line = self.place.file, self.place.line
        return claim


@dataclass(frozen=True)
class Tie:
    """An equation that may bind these symbols to one another, unless `link` shows it to be an identity."""

    names: frozenset[str]
    line: int
    link: Link | None = None
    lasts: bool = True  # beyond its section


@dataclass
class Wording:
    """A relation as typed, in its context."""

    tree: Expr
    scope: Scope
    premises: list[Premises]
    settings: Mapping[Expr, Expr]  # the values that its sentence gives to symbols

    def readings(self) -> list[Reading]:
        """Every way to settle its ambiguities, and then with values that were given earlier."""
        first = self.reading({}, self.settings)
        kinds = first.unfolder.ambiguities
        ways = [
            dict(zip(kinds, way, strict=True))
            for way in islice(product(*map(range, kinds.values())), _MAX_READINGS)
        ]
        if len(ways) == _MAX_READINGS:
            first.unfolder.doubts.append("it can be read in too many ways")
        names = sorted(first.sides[0] | first.sides[1] | first.unfolder.used.keys())
        given = [self.scope.values[name] for name in names if name in self.scope.values]
        given = [value for value in given if value != self.tree.args][:4]  # not the one that it sets itself
        extras = [dict([value]) for value in given] + ([dict(given)] if len(given) > 1 else [])
        found = [first]
        for way, extra in [*((way, {}) for way in ways[1:]), *(({}, extra) for extra in extras)]:
            try:
                found.append(self.reading(way, {**extra, **self.settings}))
            except InputError:
                continue
        return found

    def reading(self, choices: Mapping[str, int], settings: Mapping[Expr, Expr]) -> Reading:
        whole = self._unfolded(choices, settings, {})
        folded: dict[str, frozenset[str]] = {}
        best = whole
        for name in sorted(self.tree.free & whole.unfolder.used.keys()):
            if own := self._own_symbols(name, whole):
                trial = self._unfolded(choices, settings, {**folded, name: own})
                others = trial.statement.free.union(*(condition.free for condition in trial.conditions))
                if not others & own.union(*folded.values()) and not own & frozenset().union(*folded.values()):
                    folded[name], best = own, trial
        best.sides, best.guessed = whole.sides, best.guessed - folded.keys()
        return _with_variances(best)

    def _own_symbols(self, name: str, whole: Reading) -> frozenset[str]:
        """The symbols of a name that takes every positive value as they vary, so that it can stay a name."""
        value = Unfolder(self.scope).unfold(sym(name))
        monomial = all(
            node.head in ("sym", "num", "mul", "div", "sqrt")
            or (node.head == "pow" and node.args[1].head == "num")
            for node in walk(value)
        )
        symbols = [node for node in walk(value) if node.head == "sym"]
        plain = all(c.head == ">" and c.args[1] == ZERO for c in whole.conditions if c.free & value.free)
        covered = all(call(">", symbol, ZERO) in whole.conditions for symbol in symbols)
        fits = (
            monomial
            and plain
            and covered
            and len(symbols) == len(value.free) > 1
            and is_positive(value, value.free)
        )
        return value.free if fits and sym(name) not in self.tree.args else frozenset()

    def _unfolded(
        self, choices: Mapping[str, int], settings: Mapping[Expr, Expr], folded: Mapping[str, frozenset[str]]
    ) -> Reading:
        unfolder = Unfolder(self.scope, choices, folded)
        held = frozenset(map(variable_name, settings))
        values = {variable: Unfolder(self.scope).unfold(value, held) for variable, value in settings.items()}

        def written(tree: Expr, reader: Unfolder) -> Expr:
            return bind(reader.unfold(tree, held), values)

        shape = self.tree.head in SHAPES
        raw = unfolder.unfold(self.tree, held | (self.tree.args[1].free if shape else frozenset()))
        relation = bind(raw, values)
        statement, ranges = _without_extremum(relation)
        names = set(statement.free.union(*(c.free for c in ranges)))
        stated: list[tuple[Expr, bool]] = [(condition, True) for condition in ranges]
        found = [
            (c.tree, near)
            for c, near in self.scope.conditions_on(names | unfolder.used.keys(), self.premises)
        ]
        covered = {subject_of(tree) for tree, near in found if near}
        found += [(need, False) for need in unfolder.needs if subject_of(need) not in covered - {""}]
        for tree, near in found:
            try:
                condition = written(tree, Unfolder(self.scope, choices, folded))
            except InputError:
                continue
            if condition.free and condition.free <= names and not has_head(condition, ("sup", "inf")):
                stated.append((condition, near))
        conditions, guessed, defaults = _completed(statement, names, stated)
        used = {variable: value for variable, value in values.items() if variable.free & raw.free}
        note = _note(unfolder, defaults, used)
        return Reading(
            statement, conditions, guessed, (relation.args[0].free, relation.args[1].free), unfolder, note
        )


def _without_extremum(relation: Expr) -> tuple[Expr, list[Expr]]:
    """`sup f = f(a)` says that f is nowhere above f(a), if a is an end of the range."""
    if not has_head(relation, ("sup", "inf")):
        return relation, []
    extremum, value = sorted(relation.args, key=lambda side: side.head not in ("sup", "inf"))
    if relation.head == "==" and extremum.head in ("sup", "inf") and not has_head(value, ("sup", "inf")):
        body, variable, lower, upper = extremum.args
        attained = value in [bind(body, {variable: end}) for end in (lower, upper)]
        if attained and not has_head(body, ("sup", "inf")) and not variable.free & (lower.free | upper.free):
            inside = [call("<=", lower, variable), call("<=", variable, upper)]
            return call("<=" if extremum.head == "sup" else ">=", body, value), inside
    raise InputError("a supremum or infimum is checked only against its value at an end of the range")


def _completed(
    statement: Expr, names: set[str], stated: list[tuple[Expr, bool]]
) -> tuple[list[Expr], set[str], list[Expr]]:
    """All the conditions; the symbols whose range is a guess; and the conditions that nobody stated."""
    lifted = {subject_of(condition) for condition, _ in stated if lifts_default(condition)}
    signs = [call(">", sym(name), ZERO) for name in sorted(names - lifted)]
    conditions = [_subject_first(c) for c, _ in stated if -INFINITY not in c.args]
    positive = (names - lifted) | {subject_of(c) for c in conditions if _says_positive(c)}
    conditions = [
        c for c in conditions if not is_evident(c, positive) or (lifts_default(c) and subject_of(c) in lifted)
    ]
    needed = [
        c for c in map(_subject_first, conditions_to_be_defined(statement, positive)) if c not in conditions
    ]
    near = {
        name
        for condition, is_near in stated
        if is_near and condition.head != "integer"
        for name in condition.free
    }
    guessed = {name for name in names - near if not _is_variance(name, statement)}
    return (
        list(dict.fromkeys([*signs, *conditions, *needed])),
        guessed,
        list(dict.fromkeys([*signs, *needed])),
    )


def _subject_first(condition: Expr) -> Expr:
    """One spelling for a < b and b > a, so that neither is listed twice."""
    if condition.head not in _MIRRORED:
        return condition
    left, right = condition.args
    turn = not left.free or (bool(right.free) and condition.head[0] == ">")
    return call(_MIRRORED[condition.head], right, left) if turn else condition


def _says_positive(condition: Expr) -> bool:
    if condition.head not in ("<", "<=", ">", ">="):
        return False
    small, large = condition.args if condition.head[0] == "<" else reversed(condition.args)
    return large.head == "sym" and small.head == "num" and (small.value > 0 or len(condition.head) == 1)


def _is_variance(name: str, tree: Expr) -> bool:
    """Whether it is a sigma that appears only in even powers."""
    square = sym("#")
    halved = bind(tree, {sym(name) ** 2: square})
    return name.startswith(("sigma", "abs_")) and call("sqrt", square) not in walk(halved)


def _with_variances(reading: Reading) -> Reading:
    """Show sigma_w^2 as the one quantity sigma_w2, which is how its author thinks of it."""
    statement, conditions = reading.statement, reading.conditions
    for name in sorted(statement.free.union(*(condition.free for condition in conditions))):
        symbol, unit = sym(name), sym(_variance_name(name))
        others = [c for c in conditions if c != call(">", symbol, ZERO)]
        if unit.value in statement.free or len(others) == len(conditions):
            continue
        if all(_is_variance(name, tree) for tree in (statement, *others)):
            statement = bind(statement, {symbol**2: unit})
            conditions = [
                bind(c, {symbol**2: unit}) if c in others else call(">", unit, ZERO) for c in conditions
            ]
            reading.note = reading.note.replace(f"`{name} > 0`", f"`{unit} > 0`")
    if statement.head in SHAPES and statement.args[1].head != "sym":
        raise InputError(f"it is not a function of {statement.args[1]} alone")
    reading.statement, reading.conditions = statement, list(dict.fromkeys(conditions))
    return reading


def _variance_name(name: str) -> str:
    stem, underscore, mark = name.rpartition("_")
    return f"{stem}2_{mark}" if underscore and mark in ("minus", "plus", "star") else f"{name}2"


def _note(unfolder: Unfolder, defaults: list[Expr], settings: Mapping[Expr, Expr]) -> str:
    parts = []
    if unfolder.used:
        parts.append(
            "Uses " + ", ".join(_cited(name, definition) for name, definition in unfolder.used.items())
        )
    if settings:
        parts.append("Takes " + ", ".join(f"`{variable} == {value}`" for variable, value in settings.items()))
    for ambiguity in unfolder.ambiguities:
        parts.append(f"{ambiguity[0].upper()}{ambiguity[1:]} is ambiguous, and is read as shown")
    parts += [f"Unsure: {doubt}" for doubt in dict.fromkeys(unfolder.doubts)]
    if defaults:
        parts.append("Not stated, and assumed: " + ", ".join(f"`{condition}`" for condition in defaults))
    return " ".join(f"{part}." for part in parts)


def _cited(name: str, definition: Definition) -> str:
    return f"`{name}` from line {definition.token.line}"
