"""What the text leaves unknown: a function with no formula, a variable with no law, a set with no ends.

To a proof each such quantity is a plain symbol. Where they depend on one another, as F(a) and F(b) do, that
cannot refute. An example can, and a step that holds for an example is no more than tested.
"""

import re
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction

from symcovert.language.cases import indicator, tests_in
from symcovert.language.expr import Expr, add, call, fresh_name, mul, num, rewrite, substitute, sym, walk
from symcovert.manuscript.maths.means import mean_of
from symcovert.manuscript.meaning.chance import hypotheses_of, is_random
from symcovert.manuscript.meaning.options import options_for
from symcovert.manuscript.meaning.quantities import family_of, index_of, key_of
from symcovert.manuscript.meaning.scope import Formula, Scope

Names = frozenset[str]
UNKNOWN = frozenset({"apply", "mean", "optimum", "set_end"})
_WORDS = {"+": "plus", "-": "minus", "^": "up", "/": "over", "<": "lt", ">": "gt", "=": "eq", "'": "prime"}
_LETTERS = {"Expectation": "E", "Variance": "Var", "Probability": "Pr"}
_LONGEST_NAME = 40
_MOST_VARIABLES = 3
_SOME_MEAN, _SOME_SPREAD = num(Fraction(17, 7)), num(Fraction(6, 5))  # that no edit hits by chance


class Example(IntEnum):
    """How variables with no law are drawn. An author may rely on any of these without saying so."""

    DEPENDENT = 0
    INDEPENDENT = 1
    SYMMETRIC = 2
    WHOLE = 3


def described(tree: Expr) -> str:
    def spelled(node: Expr) -> Expr:
        if node.head == "apply":
            inside = ", ".join(map(str, node.args))
            return sym(
                f"{node.value[:-1]}[{inside}]" if node.value.endswith("_") else f"{node.value}({inside})"
            )
        if node.head == "mean":
            given = ", ".join(map(str, node.args[2].args))
            return sym(f"{_LETTERS[node.value]}({node.args[0]}{given and ' | '}{given})")
        if node.head in ("either", "guess"):
            return node.args[0]
        if node.head == "over_square":
            return sym(f"{node.value}({', '.join(map(str, node.args))})")
        if node.head == "optimum":
            return sym(f"{node.value}({node.args[0]}, {node.args[1]})")
        return sym(f"{node.value}...") if node.head == "set_end" else node

    return str(rewrite(tree, spelled))


class Unknowns:
    """Takes them out of the trees of one reading. With no `example`, each becomes a symbol."""

    def __init__(self, scope: Scope, example: Example | None, fixed: Names, excluded: object):
        self.scope, self.example, self.fixed, self.excluded = scope, example, fixed, excluded
        self.symbols: dict[str, Expr] = {}  # what each stands for
        self.functions: dict[str, int] = {}  # those that were given an example, each with its number
        self.variables: dict[str, int] = {}
        self.moments: dict[str, Formula] = {}  # that the text states, and the example has
        self.has_events = False
        self.met: set[str] = set()  # the names of both
        self._done: dict[tuple[Expr, Names], Expr] = {}

    def forget(self) -> None:
        """So that `met` gathers the names in the next tree alone."""
        self.met, self._done = set(), {}

    def plain(self, tree: Expr, bound: Names = frozenset()) -> Expr:
        if not tree.args and tree.head != "apply":
            return self._member(tree) if tree.head == "sym" and tree.value not in bound else tree
        if (tree, bound) not in self._done:
            self._done[tree, bound] = self._plain(tree, bound)
        return self._done[tree, bound]

    def _plain(self, node: Expr, bound: Names) -> Expr:
        if self.example is None:
            if node.head in UNKNOWN:
                return self._symbol(node)
            if node.kind.bound_in and _hangs_on_unknown(node):
                return self._whole_binder(node)
        elif node.head in UNKNOWN:
            return self._instance(node, bound)
        inner = bound | node.variable.free if node.kind.bound_in else bound
        return node.with_args(
            self.plain(arg, inner if at in (*node.kind.bound_in, node.kind.variable) else bound)
            for at, arg in enumerate(node.args)
        )

    def _symbol(self, node: Expr) -> Expr:
        stand_ins, key = self.scope.stand_ins, _with_any_index(node)
        if key not in stand_ins:
            text = re.sub(r"[-+^/<>=']", lambda sign: f" {_WORDS[sign[0]]} ", described(node))
            name = "_".join(re.findall("[A-Za-z0-9]+", text))[:_LONGEST_NAME].strip("_")
            is_plain = (
                node.head == "apply" and node.value.endswith("_") and not any(a.args for a in node.args)
            )
            stand_ins[key] = (
                name if is_plain else fresh_name(name.replace("_", "_of_", 1), stand_ins.values())
            )
        self.symbols[stand_ins[key]] = node
        return sym(stand_ins[key])

    def _whole_binder(self, node: Expr) -> Expr:
        """Less the factors that a sum or an integral does not reach."""
        body, variable = node.args[:2]
        if node.head not in ("Sum", "Integral") or body.head != "mul":
            return self._symbol(node)
        inner = [factor for factor in body.args if variable.value in factor.free]
        outer = [self.plain(factor) for factor in body.args if factor not in inner]
        return mul(*outer, self._symbol(node.with_args((mul(*inner), *node.args[1:]))))

    def _instance(self, node: Expr, bound: Names) -> Expr:
        if node.head == "set_end":
            self.met.add(name := f"the set {node.value}".strip())
            first = self.functions.setdefault(name, len(self.functions)) + 1
            side = node.args[0].value
            return num(first * (2 * side - 1) if self.example == Example.SYMMETRIC else first + 2 * side)
        if node.head == "apply":
            return self._function(node.value, [self.plain(arg, bound) for arg in node.args])
        if node.head == "mean" and (value := self._mean(node, bound)):
            return value
        symbol, moving = self._symbol(node), sorted(node.free & bound)
        return self._function(symbol.value, [*map(sym, moving)]) if moving else symbol

    def _function(self, name: str, args: list[Expr]) -> Expr:
        """A bell of its own: smooth, between 0 and 1, with every moment, and equal at no two integers."""
        stem = name.rstrip("'")
        number = self.functions.setdefault(stem, len(self.functions)) + 1
        self.met.add(stem)
        point = sym("#") if name != stem else None
        places = [point, *args[1:]] if point else args
        centre = add(
            *(arg if not at else arg / (at + 1) for at, arg in enumerate(places)),
            -num(number + Fraction(2, 7)),
        )
        value = call("exp", -(centre**2) / 8) / (number + 1)
        if point:
            variable = sym(fresh_name("t", value.free))
            value = substitute(value, {"#": variable})
            for order in range(len(name) - len(stem), 0, -1):
                value = call("Derivative", value, variable, variable if order > 1 else args[0])
        return value

    def _member(self, symbol: Expr) -> Expr:
        """x_1 belongs to the data x_k."""
        family = family_of(symbol.value)
        return self._function(family, [index_of(symbol.value)]) if family in self.functions else symbol

    def _mean(self, node: Expr, bound: Names) -> Expr | None:
        body, over, givens = node.args
        free = over.free or body.free - bound - self.fixed - hypotheses_of(node)
        likely = [name for name in sorted(free) if name[0].isupper() or name in self.scope.laws]
        likely = likely or [name for name in sorted(free) if name.upper() in self.scope.laws]
        names = likely or [name for name in sorted(free) if re.match("[a-z](_|$)", name)] or sorted(free)
        events = [given for given in givens.args if given.head != "sym"]
        if events and node.value == "Probability":
            names = sorted(
                {*names, *(n for e in events for n in e.free - bound - self.fixed if n[0].isupper())}
            )
        tests = [test for part in walk(node) if part.kind.gives == "statement" for test in tests_in(part)]
        is_process = any(part.head == "apply" and not part.free & {*names} for part in walk(body))
        if not 0 < len(names) <= _MOST_VARIABLES or is_process or len(events) < len(givens.args):
            return None
        if all(is_random(name, self.scope, frozenset()) for name in names):
            return None  # its own law says more
        if any(test.head in ("==", "!=") for test in tests) or any(
            f"{n[:-1]}" in self.functions for n in names
        ):
            return None
        inner, self.has_events = bound | {*names}, self.has_events or bool(tests)
        weight = [indicator(self.plain(event, inner)) for event in events]

        def average(value: Expr) -> Expr:
            whole = self._average(mul(value, *weight), names)
            return whole / self._average(mul(*weight), names) if weight else whole

        value = self.plain(body, inner - {*names} if any(p.head == "mean" for p in walk(body)) else inner)
        if node.value == "Variance":
            return average(value**2) - average(value) ** 2
        return average(indicator(value) if node.value == "Probability" else value)

    def _average(self, value: Expr, names: list[str]) -> Expr:
        """Over a few values of each variable. An event needs more of them to be told from another."""
        is_fine = self.has_events  # anywhere in the step, so that all its means are under one law
        count = 3 if not is_fine else 24 if len(names) == 1 or self.example == Example.DEPENDENT else 6
        counts: dict[Expr, int] = {}
        values = {}
        for name in names:
            number = self.variables.setdefault(name, len(self.variables)) + 1
            index = sym(fresh_name("k" if self.example == Example.DEPENDENT else f"k_{name}", value.free))
            mean, variance = (self._moment(name, form) for form in ("Expectation", "Variance"))
            if not is_fine and (mean or variance):
                index = sym(fresh_name(f"k_{name}", value.free))
                spread = (2 * index - 3) * (call("sqrt", variance) if variance else _SOME_SPREAD)
                values[name], counts[index] = (mean or _SOME_MEAN) + spread, 2
                self.met |= set() if mean and variance else {name}
                continue
            self.met.add(name)
            counts[index] = count
            if self.example == Example.SYMMETRIC:
                values[name] = (index - num(Fraction(count + 1, 2))) * num(Fraction(41, 10 * count + number))
            elif self.example == Example.WHOLE:
                values[name] = index - 1
            else:
                values[name] = call("exp", 2 * call("sin", number * index))
        value = substitute(value, values)
        for index, last in counts.items():
            value = call("Sum", value, index, 1, last) / last
        return value

    def _moment(self, name: str, form: str) -> Expr | None:
        if formula := stated_moment(name, form, self.scope, self.excluded):
            self.moments[key_of(formula.head)] = formula
        return formula.body if formula else None


def stated_moment(name: str, form: str, scope: Scope, excluded: object) -> Formula | None:
    for formula, *_ in options_for(mean_of(sym(name), form), scope, frozenset(), excluded):
        if formula.body and not any(part.kind.internal for part in walk(formula.body)):
            return formula
    return None


def _with_any_index(node: Expr) -> Expr:
    """A sum is the same whatever its index is called."""
    if node.head not in ("Sum", "Product", "Integral") or any(end.head == "set_end" for end in node.args):
        return node
    index = sym(fresh_name("#", node.free))
    return node.with_args((substitute(node.args[0], {node.variable.value: index}), index, *node.args[2:]))


def _hangs_on_unknown(binder: Expr) -> bool:
    def reaches(node: Expr) -> bool:
        if binder.variable.value not in node.free:
            return False
        is_unknown = node.head in UNKNOWN or (bool(node.kind.bound_in) and _hangs_on_unknown(node))
        return is_unknown or any(map(reaches, node.args))

    return any(end.head == "set_end" for end in binder.args) or reaches(binder.args[0])


def are_tangled(unknowns: list[Expr], scope: Scope, excluded: object) -> bool:
    """Whether an example would say more than their symbols do."""
    counts = Counter(kind for node in unknowns for kind in set(_kinds(node)))
    moments = (
        stated_moment(name, "Expectation", scope, excluded)
        for node in unknowns
        if node.head == "mean"
        for name in sorted(node.free)
    )
    return any(count > 1 for count in counts.values()) or any(moments)


def _kinds(node: Expr) -> Iterator[str]:
    for part in walk(node):
        if part.head == "mean":
            yield from (f"mean of {name}" for name in part.args[0].free)
        elif part.head in UNKNOWN:
            yield f"{part.head} {part.value}".rstrip("'")
