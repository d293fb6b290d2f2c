"""A named formula: the one record that proofs, LaTeX, numeric code and fuzzing all read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from symcovert.language.claims import Claim, caller_location
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, has_head, rational_value, substitute, sym, walk
from symcovert.language.internals import Facade, Written, internals
from symcovert.language.parts import parts_reached, unfold
from symcovert.language.reading import (
    Reading,
    by_argument,
    is_sympy,
    misread_names,
    read_beside,
    read_in_full,
    read_to_compute,
    read_value,
)
from symcovert.language.statements import ALLOWED_SIGNS, RELATIONS, STATEMENTS
from symcovert.language.tokens import plain_name
from symcovert.quantities.claim_sets import ClaimSet

if TYPE_CHECKING:
    from symcovert.codegen.run.function import Emitted


class Experiment(NamedTuple):
    """The probabilities and means that a formula stands for."""

    tree: Expr
    is_approximate: bool = False  # whether the formula only approximates them


@dataclass
class Defined(Written):
    # A value, or an `==` in which the formula's name is the unknown. Parts are written out.
    definition: Expr | None = None
    evidence: ClaimSet | None = None  # what it rests on, if it was derived or built from a fading law
    experiment: Experiment | None = None  # if neither it nor its definition is one
    symbols: Mapping[str, Any] = field(default_factory=dict)  # the user's own, if it was derived from SymPy
    defaults: Mapping[str, Any] = field(default_factory=dict)  # for the arguments that a call leaves out


class Formula(Facade[Defined]):
    """An expression with a name and a domain (`given`), which may also state the laws of random variables.

    `arguments` fixes their order. `where` names parts, which LaTeX keeps folded. `notation` is the
    formula's own symbol in LaTeX, or a dict of LaTeX by name, for it and any other symbols.
    `definition` says what the formula stands for: an expression such as an integral or a probability,
    or an equation whose unknown is the formula's name. Fuzzing takes that as its reference.

    A formula goes wherever an expression does, and brings its domain along. In an f-string it is its
    bracketed text. Called with numbers or arrays, it computes in float64. Called with SymPy's symbols, it
    is an expression in them.
    """

    def __init__(
        self,
        name: str,
        expression: Any,
        given: Any = (),
        *,
        arguments: str | Iterable[Any] | None = None,
        where: Mapping[str, Any] | None = None,
        notation: str | Mapping[str, str] | None = None,
        definition: Any = None,
        note: str = "",
    ):
        if not isinstance(name, str) or not name.isidentifier():
            raise InputError(f"a formula's name is letters, digits and underscores, not {name!r}")
        self.name = plain_name(name)
        self.note = str(note)
        self.notation = self._read_notation(notation)
        self.file, self.line = caller_location()
        self._internals = Defined(**vars(read_in_full(expression, given, where, exact=False)))
        parts = self._internals.parts
        if self._internals.shown.head in STATEMENTS:
            raise InputError(f"expected an expression, but {self._internals.shown} is a statement")
        self._internals.parts = parts_reached(self._internals.shown, parts)
        defining = None if definition is None else read_beside(definition, self._internals.laws, parts)
        self.arguments = self._read_arguments(arguments, defining)
        if is_sympy(expression):
            self._internals.conditions = _by_argument(self._internals.conditions, self.arguments)
        if defining is not None:
            self._internals.definition = self._check(defining)

    def _read_notation(self, notation: Any) -> dict[str, str]:
        by_name = {self.name: notation} if isinstance(notation, str) else notation or {}
        if not isinstance(by_name, Mapping) or not all(isinstance(text, str) for text in by_name.values()):
            raise InputError(f"notation= takes LaTeX, or a dict from names to LaTeX, not {notation!r}")
        return {plain_name(str(name)): text for name, text in by_name.items()}

    def _read_arguments(self, arguments: Any, definition: Expr | None) -> tuple[str, ...]:
        """One that only the definition has may be listed too: a symbol can drop out of a closed form."""
        present = symbols_in_order(self._internals.tree)
        if arguments is None:
            return present
        listed = arguments.replace(",", " ").split() if isinstance(arguments, str) else arguments
        names = tuple(plain_name(str(name)) for name in listed)
        dropped = (definition.free - {self.name} if definition else frozenset()) & set(names)
        if sorted(names) != sorted({*present, *dropped}):
            raise InputError(
                f"the arguments of {self.name} are listed as ({', '.join(names)}), "
                f"but its symbols are ({', '.join(present)})"
            )
        return names

    def _check(self, definition: Expr) -> Expr:
        unknown = {self.name} if definition.head == "==" else set()
        if definition.head in STATEMENTS and not (unknown & definition.free - self._internals.tree.free):
            raise InputError(
                f"the definition of {self.name} must be an expression, "
                f"or an equation with {self.name} as its unknown, not {definition}"
            )
        if strangers := sorted(definition.free - set(self.arguments) - unknown):
            raise InputError(
                f"the definition of {self.name} uses {', '.join(strangers)}, but the formula does not"
            )
        return definition

    @property
    def expr(self) -> Any:
        """The formula in SymPy, with its named parts written out. It is in `symbols`, not in yours."""
        from symcovert.language.sympy.lent import lend

        if self._internals.symbols:
            return self(**self.symbols) if self.arguments else _in_sympy(self._internals.tree)
        lend(self)
        return _in_sympy(self._internals.tree)

    @property
    def symbols(self) -> dict[str, Any]:
        """Those of `expr`, by name and in order. They are only real, unless it was derived from SymPy."""
        from symcovert.language.sympy.writing import to_sympy

        return {name: self._internals.symbols.get(name) or to_sympy(sym(name)) for name in self.arguments}

    @property
    def stable(self) -> Any:
        """The rewrite that `emit` computes, in SymPy. It is in `symbols`, and equal within the domain."""
        from symcovert.language.sympy.calling import renamed

        held = self._internals
        return renamed(compiled(held.tree, held.conditions, self.arguments).stable, held.symbols)

    def diff(self, *variables: Any, **options: Any) -> Any:
        """What `sympy.diff` calls. A variable stands for the argument of its name, whatever it assumes."""
        from symcovert.language.sympy.calling import derivative_by_name

        return derivative_by_name(self.expr, self._internals, self.arguments, variables, options)

    def _sympy_(self) -> Any:
        return self.expr

    @property
    def given(self) -> list[str]:
        return self._internals.given

    @property
    def definition(self) -> str | None:
        return None if self._internals.definition is None else str(self._internals.definition)

    def at(self, **values: Any) -> Formula:
        """The formula with some arguments replaced by numbers, text, SymPy or other formulas.

        An argument's conditions pass to a symbol that replaces it. They are not assumed of a compound
        expression, so that a claim never gains a premise unseen.
        """
        if strangers := sorted(values.keys() - set(self.arguments)):
            raise InputError(f"{self!r} has no argument {', '.join(strangers)}")
        readings = {name: read_value(value) for name, value in values.items()}
        trees = {name: reading.tree for name, reading in readings.items()}
        order = [
            new for old in self.arguments for new in (symbols_in_order(trees[old]) if old in trees else [old])
        ]
        tree, shown = substitute(self._internals.tree, trees), substitute(self._internals.shown, trees)
        parts = {name: substitute(part, trees) for name, part in self._internals.parts.items()}
        # Parts stay folded unless a new symbol would be mistaken for one, or be captured by a binder.
        if not parts.keys().isdisjoint(order) or unfold(shown, parts) != tree:
            shown, parts = tree, {}
        defined = self._internals.definition is not None and self.name not in order
        instance = Formula(
            self.name,
            shown,
            [*self._carried(trees, set(order)), *(c for r in readings.values() for c in r.conditions)],
            arguments=dict.fromkeys(order),
            where=parts,
            notation=self.notation,
            definition=substitute(self._internals.definition, trees)
            if self._internals.definition and defined
            else None,
            note=self.note,
        )
        held, own = internals(instance), self._internals
        held.evidence, held.defaults = own.evidence, own.defaults
        if own.experiment:
            held.experiment = own.experiment._replace(tree=substitute(own.experiment.tree, trees))
        return instance

    def _carried(self, trees: Mapping[str, Expr], remaining: set[str]) -> Iterable[Expr]:
        plain = {name: tree for name, tree in trees.items() if tree.head == "sym" or not tree.free}
        for condition in self._internals.conditions:
            if not (condition.free & trees.keys()) - plain.keys() <= remaining:
                continue
            carried = substitute(condition, plain)
            if carried.free:
                yield carried
            elif surely_false(carried):
                raise InputError(f"{self.name} needs {condition}, but {carried} is false")

    def __call__(self, *ordered: Any, **named: Any) -> Any:
        values = dict(zip(self.arguments, ordered, strict=False))
        if len(ordered) > len(self.arguments) or values.keys() & named.keys():
            raise InputError(f"{self!r} takes each of its {len(self.arguments)} arguments once")
        held = self._internals
        if held.defaults:
            passed = {plain_name(name).removesuffix("_") for name in (*values, *named)}
            named = {name: x for name, x in self._defaults().items() if name not in passed} | named
        if not any(map(_is_symbolic, (*values.values(), *named.values()))):
            return compiled(held.tree, held.conditions, self.arguments)(**values, **named)
        from symcovert.language.sympy.calling import called

        values = by_argument(self.arguments, (), {**values, **named}, frozenset(self.arguments))
        numbers = {name: read_value(x).tree for name, x in values.items() if _is_number(x)}
        list(self._carried(numbers, set()))  # it refuses a number outside the domain
        return called(held.tree, values | numbers)

    def _defaults(self) -> dict[str, Any]:
        return {
            name: self._internals.defaults[name]
            for name in self._internals.defaults
            if name in self.arguments
        }

    def _reading_(self) -> Reading:
        return Reading(self._internals.tree, self._internals.conditions)

    def __str__(self) -> str:
        if misread := misread_names(self._internals.tree):
            raise InputError(
                f"in text, the symbol {min(misread)} of {self!r} would mean something else: rename it"
            )
        return f"({self._internals.tree})"

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(self.arguments)})"

    def _repr_latex_(self) -> str:
        from symcovert.language.latex import notebook_latex

        return notebook_latex(self)


class Grounded(Formula):
    """Standing alone in a proof file, it brings the claims that it rests on."""

    def _claims_(self, name: str) -> list[Claim]:
        return self._internals.evidence._claims_(name) if self._internals.evidence else []


def variant(formula: Formula, name: str, conditions: tuple[Expr, ...]) -> Formula:
    """The same formula under another name and domain."""
    other, held = copy(formula), replace(internals(formula), conditions=conditions)
    vars(other).update(name=name, _internals=held)
    if formula.name in formula.notation:
        other.notation = formula.notation | {name: formula.notation[formula.name]}
    if held.definition and held.definition.head == "==":
        held.definition = substitute(held.definition, {formula.name: sym(name)})
    return other


def with_experiment(formula: Formula, text: str, laws: str, *, is_approximate: bool = False) -> None:
    internals(formula).experiment = Experiment(read_to_compute(text, laws).tree, is_approximate)


def experiment_of(formula: Formula) -> Experiment | None:
    """The formula's definition if that is a probability or a mean, or else the formula itself if it is."""
    held = internals(formula)
    stated = (tree for tree in (held.definition, held.tree) if tree and tree.head != "==")
    return held.experiment or next((Experiment(tree) for tree in stated if has_head(tree, ["Drawn"])), None)


def _by_argument(conditions: tuple[Expr, ...], arguments: tuple[str, ...]) -> tuple[Expr, ...]:
    """SymPy's symbols bring their conditions in the order of the alphabet."""
    places = {name: at for at, name in enumerate(arguments)}
    return tuple(
        sorted(conditions, key=lambda c: max((places.get(n, len(places)) for n in c.free), default=0))
    )


def _is_symbolic(value: Any) -> bool:
    return isinstance(value, Formula) or (is_sympy(value) and bool(value.free_symbols))


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


@lru_cache(maxsize=256)
def _in_sympy(tree: Expr) -> Any:
    from symcovert.language.sympy.writing import evaluated, to_sympy

    return evaluated(to_sympy(tree))


def symbols_in_order(tree: Expr) -> tuple[str, ...]:
    """The free symbols, in the order a reader meets them."""
    return tuple(dict.fromkeys(n.value for n in walk(tree) if n.head == "sym" and n.value in tree.free))


def surely_false(condition: Expr) -> bool:
    """Whether a condition on plain numbers fails."""
    values = [value for side in condition.args if (value := rational_value(side)) is not None]
    if len(values) < len(condition.args):
        return False
    if condition.head == "integer":
        return values[0].denominator != 1
    sign = (values[0] > values[1]) - (values[0] < values[1])
    return condition.head in RELATIONS and sign not in ALLOWED_SIGNS[condition.head]


@lru_cache(maxsize=256)
def compiled(tree: Expr, conditions: tuple[Expr, ...], arguments: tuple[str, ...] | None = None) -> Emitted:
    from symcovert.codegen.api import emit

    formula = Formula("compiled", tree)
    formula.arguments = arguments or formula.arguments
    return emit(formula, conditions)
