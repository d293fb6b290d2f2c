"""Writes out the names that one reading chooses to, and settles the nodes that the parser left open."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from symcovert.language.cases import either
from symcovert.language.errors import InputError
from symcovert.language.expr import (
    BINDERS,
    ONE,
    ZERO,
    Expr,
    call,
    fresh_name,
    infinite_sign,
    substitute,
    sym,
    walk,
)
from symcovert.language.size_limits import MAX_DEPTH, check_size
from symcovert.manuscript.maths.binders import over_square, plain_variable
from symcovert.manuscript.maths.notation import bind, open_node, variable_name
from symcovert.manuscript.meaning.chance import by_laws, hypotheses_of, is_random
from symcovert.manuscript.meaning.options import Option, options_for
from symcovert.manuscript.meaning.quantities import key_of, keys_in
from symcovert.manuscript.meaning.scope import Formula, RandomVariable, Scope
from symcovert.manuscript.meaning.signs import is_positive

Names = frozenset[str]
Options = dict[tuple[Expr, Names], list[Option]]
# A choice is kept under the key of a quantity, the name of an ambiguity, or one of these.
BY_LAWS = "#laws"  # means are taken under the laws that are stated
IN_FULL = "#all"  # every name takes its latest formula; with the choice 1, also a mere value
SECTION = "#section"  # but only those of the section of this number
SETTINGS = "#settings"  # the values that the sentence of this number supposes
STAYS = -1  # the choice of no formula
VARYING = "an integrand may depend on its variable in a way that is not written"
_BEYOND = "what a function is beyond its range"
_MAX_STEPS = 4_000
_NONE: Names = frozenset()


@dataclass
class Unfolder:
    """One reading of some trees. Afterwards its other fields say what the reading rested on."""

    scope: Scope
    choices: Mapping[str, int] = field(default_factory=dict)
    case: Names = _NONE
    excluded: object = None
    fixed: Names = _NONE  # the symbols that no mean averages over
    kept: Names = _NONE
    options: Options = field(default_factory=dict)  # the readings of one step share them
    spent: int = 0  # nodes, in all
    untaken: dict[str, int] = field(default_factory=dict)  # how many formulas each name that stays has
    ambiguities: dict[str, int] = field(default_factory=dict)  # how many readings each has
    used: dict[str, Formula] = field(default_factory=dict)
    laws: dict[str, RandomVariable] = field(default_factory=dict)
    needs: list[Expr] = field(default_factory=list)  # conditions that came with them
    doubts: list[str] = field(default_factory=list)
    _open: list[str] = field(default_factory=list)
    _ranges: list[tuple[str, tuple[Expr, ...]]] = field(default_factory=list)
    _means: int = 0  # how many that are taken under their laws stand around
    _steps: int = 0
    _done: dict[tuple[Expr, Names], Expr] = field(default_factory=dict)

    def unfold(self, tree: Expr, bound: Names = _NONE) -> Expr:
        self._steps = 0
        try:
            return check_size(self.node(tree, bound))
        except RecursionError:
            raise InputError("its definitions are nested too deeply") from None

    def node(self, node: Expr, bound: Names) -> Expr:
        if not node.args and node.head not in ("sym", "apply"):
            return node
        self._steps, self.spent = self._steps + 1, self.spent + 1
        if self._steps > _MAX_STEPS:
            raise InputError(f"with its names written out it is too large (the limit is {_MAX_STEPS} parts)")
        if self._open or self._means or node.head == "sym":
            return self._written(node, bound)
        if (node, bound) not in self._done:
            self._done[node, bound] = self._written(node, bound)
        return self._done[node, bound]

    def choose(self, ambiguity: str, count: int) -> int:
        self.ambiguities[ambiguity] = max(count, self.ambiguities.get(ambiguity, 0))
        return min(self.choices.get(ambiguity, 0), count - 1)

    def _written(self, node: Expr, bound: Names) -> Expr:
        head = node.head
        if head == "sym" or (head == "pow" and node.args[0].head == "sym"):
            return self._name(node, bound)
        if head == "either":
            return self.node(node.args[self.choose(node.value, len(node.args))], bound)
        if head == "guess":
            self.doubts.append(node.value)
            return self.node(node.args[0], bound)
        if head in ("apply", "mean"):
            return self._quantity(node, bound)
        if head in BINDERS or head in ("over_square", "optimum"):
            return self._binder(node, bound)
        if head in ("Subs", "antiderivative"):
            return self._at_point(node, bound)
        return node.with_args(self.node(arg, bound) for arg in node.args)

    def _chosen(self, node: Expr) -> Option | None:
        key = key_of(node)
        if key in self._open or key in self.kept:
            return None
        if (options := self.options.get((node, self.case))) is None:
            options = self.options[node, self.case] = options_for(node, self.scope, self.case, self.excluded)
        if not options:
            return None
        if key in self.choices:
            return None if self.choices[key] == STAYS else options[min(self.choices[key], len(options) - 1)]
        if (
            options[0].formula.is_supposed
            and self.choices.get(SETTINGS) == options[0].formula.position.sentence
        ):
            return options[0]
        usual = next((option for option in options if self._is_usual(option.formula)), None)
        if usual and usual.formula.body and not (self._means and is_random(key, self.scope, self.case)):
            is_wanted = self.choices.get(IN_FULL, -1) >= usual.formula.is_value
            if is_wanted or (self._means and self._is_drawn(usual.formula)):
                return usual
        self.untaken[key] = max(len(options), self.untaken.get(key, 0))
        return None

    def _is_usual(self, formula: Formula) -> bool:
        section = formula.position.section
        return not formula.is_aside and (
            formula.token is None or self.choices.get(SECTION, section) == section
        )

    def _is_drawn(self, formula: Formula, depth: int = 0) -> bool:
        """Whether it is made of random variables, so that a mean of it must write it out."""
        for key in sorted(keys_in(formula.body or ZERO)):
            inner = self.scope.formulas.get(key, ())[: depth < 4]
            if is_random(key, self.scope, self.case) or any(self._is_drawn(f, depth + 1) for f in inner):
                return True
        return False

    def _name(self, node: Expr, bound: Names) -> Expr:
        """A symbol, or a power of one."""
        symbol = node if node.head == "sym" else node.args[0]
        node = node if node is symbol else node.with_args((symbol, self.node(node.args[1], bound)))
        if symbol.value in bound or not (option := self._chosen(symbol)):
            return node
        head = option.formula.head
        return bind(node, {head if head.head == "pow" else symbol: self._body(symbol.value, option, bound)})

    def _quantity(self, node: Expr, bound: Names) -> Expr:
        is_mean = node.head == "mean"
        if is_mean and BY_LAWS in self.choices and key_of(node) not in self.choices:
            if drawn := self._by_laws(node, bound):
                return drawn
        elif is_mean and self.scope.laws:
            self.untaken[BY_LAWS] = 1
        if option := self._chosen(node):
            return self._body(key_of(node), option, bound)
        if is_mean:
            return node.with_args((self.node(node.args[0], bound | node.args[1].free), *node.args[1:]))
        return node.with_args(self.node(arg, bound) for arg in node.args)

    def _by_laws(self, node: Expr, bound: Names) -> Expr | None:
        outer = self.case
        self.case, self._means = hypotheses_of(node) or outer, self._means + 1
        try:
            return by_laws(self, node, bound)
        finally:
            self.case, self._means = outer, self._means - 1

    def _body(self, key: str, option: Option, bound: Names) -> Expr:
        formula, start = option.formula, len(self.needs)
        assert formula.body
        if len(self._open) > MAX_DEPTH:
            raise InputError(f"the definition of {key} is nested too deeply")
        given = {param: self.node(value, bound) for param, value in option.values.items()}
        inner = bound | frozenset(map(variable_name, [*given, *formula.params[: option.order]]))
        outer_ranges, self._ranges = self._ranges, []
        self._open.append(key)
        try:
            body = self.node(formula.body, inner)
            conditions = [*self.needs[start:], *(self.node(each, inner) for each in formula.conditions)]
        finally:
            self._ranges = outer_ranges
            self._open.pop()
        del self.needs[start:]
        self.used.setdefault(key, formula)
        self.doubts += [formula.doubt] if formula.doubt else []
        mentioned = body.free.union(*(condition.free for condition in conditions))
        for param, value in given.items():
            if value != param and body.free and not param.free <= mentioned:
                raise InputError(f"how {key} depends on {param} is not known")
        for _ in range(option.order):
            body = over_square("Derivative", body, formula.params[0], formula.params[0])
        return self._within(check_size(bind(body, given)), [bind(each, given) for each in conditions])

    def _within(self, value: Expr, conditions: Iterable[Expr]) -> Expr:
        """A formula's conditions pass to the step. Beyond them an integrand is 0, as a density is."""
        beyond = []
        for condition in conditions:
            ranges = [ends for name, ends in self._ranges if name in condition.free]
            if not ranges:
                self.needs.append(condition)
            elif condition.head != "integer" and not _covers(condition, ranges[-1]):
                beyond.append(condition)
        if not beyond or self.choose(_BEYOND, 2):
            return value
        return either(value, call("and", *beyond) if beyond[1:] else beyond[0], ZERO)

    def _binder(self, node: Expr, bound: Names) -> Expr:
        body, variable, *ends = node.args
        head = node.head if node.head in BINDERS else node.value
        name, ends = variable_name(variable), [self.node(end, bound) for end in ends]
        self._ranges += [(name, tuple(ends))] if head != "Derivative" else []
        try:
            body = self.node(body, bound | {name})
        finally:
            del self._ranges[len(self._ranges) - (head != "Derivative") :]
        if name not in body.free and body.free and head not in ("Sum", "Product"):
            if head != "Integral":
                raise InputError(f"how {_shown(body)} depends on {variable} is not known")
            self.doubts += (
                [VARYING] if all(part.head in ("sym", "mul", "pow", "num") for part in walk(body)) else []
            )
        if head in ("MinAt", "MaxAt"):
            return open_node("optimum", head, [*plain_variable(body, variable), *ends])
        return over_square(head, body, variable, *ends)

    def _at_point(self, node: Expr, bound: Names) -> Expr:
        variable = node.args[1]
        body = self.node(node.args[0], bound | variable.free)
        if node.head == "antiderivative":  # one of them, for a step whose sides are then differentiated
            body, variable = plain_variable(body, variable)
            inner = sym(fresh_name("t", body.free))
            return call("Integral", substitute(body, {variable.value: inner}), inner, ONE, node.args[1])
        if body.free and not variable.free <= body.free:
            raise InputError(f"how {_shown(body)} depends on {variable} is not known")
        return bind(body, {variable: self.node(node.args[2], bound)})


def _shown(body: Expr) -> str:
    return str(body) if body.head == "sym" else "a part of it"


def _covers(condition: Expr, ends: tuple[Expr, ...]) -> bool:
    """Whether a bound on a variable is an end of its range, or is 0 below a range that starts higher."""
    at_least_zero = condition.head in (">", ">=") and condition.args[1] == ZERO
    return any(side in ends or infinite_sign(side) for side in condition.args) or (
        at_least_zero and is_positive(ends[0], ends[0].free)
    )
