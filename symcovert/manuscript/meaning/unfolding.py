"""Writes out the author's names and functions, and settles the nodes that the parser left open."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from symcovert.language.errors import InputError
from symcovert.language.expr import BINDERS, ZERO, Expr, call, fresh_name, sym
from symcovert.language.laws import Distribution
from symcovert.language.parts import unfold
from symcovert.language.size_limits import MAX_DEPTH, check_size
from symcovert.manuscript.maths.binders import over_square
from symcovert.manuscript.maths.notation import bind, variable_name
from symcovert.manuscript.meaning.laws import chance_below, mean_over
from symcovert.manuscript.meaning.scope import Definition, Scope
from symcovert.manuscript.meaning.signs import is_positive

Names = frozenset[str]
_MAX_STEPS = 4_000
_NONE: Names = frozenset()


@dataclass
class Unfolder:
    """One reading of some trees. Afterwards its other fields say what the reading rested on."""

    scope: Scope
    choices: Mapping[str, int] = field(default_factory=dict)  # which reading of each ambiguity
    folded: Mapping[str, Names] = field(default_factory=dict)  # names to keep, with their own symbols
    used: dict[str, Definition] = field(default_factory=dict)
    ambiguities: dict[str, int] = field(default_factory=dict)  # how many readings each has
    needs: list[Expr] = field(default_factory=list)  # conditions that came with the definitions
    doubts: list[str] = field(default_factory=list)
    guessed_law: bool = False
    _open: list[str] = field(default_factory=list)
    _ranges: list[tuple[str, tuple[Expr, ...]]] = field(default_factory=list)
    _steps: int = 0

    def unfold(self, tree: Expr, bound: Names = _NONE) -> Expr:
        try:
            return check_size(self._node(tree, bound))
        except RecursionError:
            raise InputError("its definitions are nested too deeply") from None

    def _node(self, node: Expr, bound: Names) -> Expr:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise InputError(f"with its names written out it is too large (the limit is {_MAX_STEPS} parts)")
        head = node.head
        if head == "sym" or (head == "pow" and node.args[0].head == "sym"):
            return self._name(node, bound)
        if head == "either":
            self.ambiguities[node.value] = max(len(node.args), self.ambiguities.get(node.value, 0))
            return self._node(node.args[min(self.choices.get(node.value, 0), len(node.args) - 1)], bound)
        if head == "guess":
            self.doubts.append(node.value)
            return self._node(node.args[0], bound)
        if head == "apply":
            return self._apply(node, bound)
        if head in BINDERS or head in ("over_square", "sup", "inf"):
            return self._binder(node, bound)
        if head == "Subs":  # in a limit from the left
            return unfold(node.with_args(self._node(arg, bound) for arg in node.args), {})
        if head in ("mean", "chance"):
            return self._random(node, bound)
        return node.with_args(self._node(arg, bound) for arg in node.args)

    def _name(self, node: Expr, bound: Names) -> Expr:
        """A symbol, or a power of one."""
        symbol = node if node.head == "sym" else node.args[0]
        name, definition = symbol.value, self.scope.definitions.get(symbol.value)
        node = node if node is symbol else symbol ** self._node(node.args[1], bound)
        if not definition or name in bound or (name in self.folded and not self.folded[name] & bound):
            return node
        try:
            body = self._body(name, definition, bound)
        except InputError:
            if definition.params or name in self._open or self._steps > _MAX_STEPS:
                raise
            self.used[name] = definition  # it stays a symbol, tied to the others in some unknown way
            return node
        self._require(definition.conditions, bound)
        return bind(node, {definition.variable: body})

    def _body(self, name: str, definition: Definition, bound: Names) -> Expr:
        if name in self._open or len(self._open) > MAX_DEPTH:
            raise InputError(f"the definition of {name} refers to itself, or is nested too deeply")
        fault = InputError(f"the definition of {name} (line {definition.token.line}) could not be read")
        self._open.append(name)
        try:
            for body in definition.bodies:
                marks = len(self.needs), len(self.doubts)
                try:
                    written = self._node(body, bound)
                except InputError:
                    if self._steps > _MAX_STEPS:
                        raise
                    del self.needs[marks[0] :], self.doubts[marks[1] :]
                    continue
                self.used[name] = definition
                self.doubts += [definition.doubt] if definition.doubt else []
                return written
        finally:
            self._open.pop()
        raise fault

    def _apply(self, node: Expr, bound: Names) -> Expr:
        name = node.value.rstrip("'")
        definition = self.scope.definitions.get(name)
        if not definition or len(definition.params) != len(node.args):
            raise InputError(f"{name} is not defined with {len(node.args)} arguments")
        start, outer_ranges, self._ranges = len(self.needs), self._ranges, []
        try:
            body = self._body(name, definition, frozenset(map(variable_name, definition.params)) | bound)
        finally:
            self._ranges = outer_ranges
        conditions = [*self.needs[start:], *definition.conditions]
        del self.needs[start:]
        mentioned = body.free.union(*(condition.free for condition in conditions))
        for param, arg in zip(definition.params, node.args, strict=True):
            if arg != param and not param.free <= mentioned:
                raise InputError(f"how {name} depends on {param} is not known")
        for _ in range(len(node.value) - len(name)):
            if len(definition.params) > 1:
                raise InputError(f"it is unclear in which argument {node.value} is a derivative")
            body = over_square("Derivative", body, definition.params[0], definition.params[0])
        values = {
            param: self._node(arg, bound) for param, arg in zip(definition.params, node.args, strict=True)
        }
        self._require([bind(condition, values) for condition in conditions], bound)
        return check_size(bind(body, values))

    def _require(self, conditions: list[Expr] | tuple[Expr, ...], bound: Names) -> None:
        """A definition's conditions pass to the claim, unless they are about a variable of integration."""
        for condition in conditions:
            ranges = [ends for name, ends in self._ranges if name in condition.free]
            if not ranges:
                self.needs.append(condition)
            elif condition.head != "integer" and not _covers(condition, ranges[-1]):
                self.doubts.append(f"a definition holds only for {condition}, which the range may exceed")

    def _binder(self, node: Expr, bound: Names) -> Expr:
        body, variable, *ends = node.args
        head, name = node.value if node.head == "over_square" else node.head, variable_name(variable)
        ends = [self._node(end, bound) for end in ends]
        self._ranges += [(name, tuple(ends))] if head != "Derivative" else []
        try:
            body = self._node(body, bound | {name})
        finally:
            del self._ranges[len(self._ranges) - (head != "Derivative") :]
        if head == "Derivative":
            if name not in body.free:
                raise InputError(f"how {body} depends on {variable} is not known")
            if name in self.scope.definitions and name not in bound:
                self.doubts.append(f"{name} has a definition, so other symbols may depend on it")
        elif body.free and name not in body.free:
            self.doubts.append(f"{body} may depend on {variable}")
        if head in ("sup", "inf"):
            return Expr(head, (body, variable, *ends))
        return over_square(head, body, variable, *ends)

    def _random(self, node: Expr, bound: Names) -> Expr:
        """A mean as an integral, or a probability from the distribution function."""
        inner, named = (node.args[0], node.args[1:]) if node.head == "mean" else (call("<", *node.args), ())
        laws = {name: random.law for name, random in self.scope.random.items()}
        random = frozenset(map(variable_name, named)) or frozenset(laws)
        self._ranges += [
            (name, (laws[name].lower, laws[name].upper)) for name in sorted(random) if name in laws
        ]
        count = len(random & laws.keys())
        try:
            value = self._node(inner, bound | random)
        finally:
            del self._ranges[len(self._ranges) - count :]
        names = sorted(random & value.free)
        if not names or any(name not in laws for name in names) or (node.head == "chance" and names[1:]):
            kind = "mean" if node.head == "mean" else "probability"
            raise InputError(f"the distribution behind this {kind} is not known")
        if names[1:]:
            self.doubts.append(f"{' and '.join(names)} are taken to be independent")
        self.guessed_law = self.guessed_law or not named
        for name in names:
            variable, law = self.scope.random[name]
            density, lower, upper = (self._node(part, bound | {name}) for part in law[:3])
            law = Distribution(density, lower, upper, law.below and self._node(law.below, bound | {name}))
            if node.head == "chance":
                return chance_below(value.args[0], value.args[1], variable, law, self.needs)
            point = sym(fresh_name(name if variable.head == "sym" else "x", value.free - {name}))
            value = mean_over(value, variable, law, point)
        return value


def _covers(condition: Expr, ends: tuple[Expr, ...]) -> bool:
    """Whether a bound on a variable is an end of its range, or is 0 below a range that starts higher."""
    at_least_zero = condition.head in (">", ">=") and condition.args[1] == ZERO
    return any(side in ends for side in condition.args) or (
        at_least_zero and is_positive(ends[0], ends[0].free)
    )
