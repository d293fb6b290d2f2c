"""A covert link, given by Bob's outage and Willie's error, and the paper's analysis stated for it."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from symcovert import formulas as paper
from symcovert.covert.design import design_for
from symcovert.covert.fading import Fading
from symcovert.covert.reduction import Reduction, reduction
from symcovert.covert.scenario import read_number
from symcovert.covert.symbols import BASELINE, BLOCK_LENGTH, usual_domain
from symcovert.language.claims import Claim, Derivation, caller_location
from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call, fresh_name, substitute, sym, walk
from symcovert.language.internals import Facade, internals
from symcovert.language.parts import unfold
from symcovert.language.reading import read_conditions, read_named_parts, split_laws
from symcovert.quantities.claim_sets import ClaimSet
from symcovert.quantities.formula import Formula, symbols_in_order, variant

_NOTATION = {"outage": paper.outage.notation["outage"], "detection_error": r"\xi"}
_NOTES = {
    "ranges": "The outage and the detection error are probabilities.",
    "lemma-1": "Willie's error strictly increases with his noise power.",
    "lemma-2": "Willie's error strictly decreases with Alice's power.",
    "lemma-3": "The outage strictly decreases with Bob's mean gain.",
    "theorem-1": "The worst cases are Bob's weakest channel and Willie's lowest noise.",
}


class Setting(NamedTuple):
    conditions: tuple[Expr, ...]
    symbols: set[str]  # all that a design needs a value for, and P and R
    uses: list[Claim | Derivation]


class Defaults(Mapping[str, float]):
    """A model's baseline, and then the paper's, as numbers."""

    def __init__(self, baseline: Mapping[str, Any]):
        self._stated = ChainMap(baseline, BASELINE)  # type: ignore[arg-type]

    def __getitem__(self, name: str) -> float:
        return float(read_number(name, self._stated[name]))

    def __iter__(self) -> Iterator[str]:
        return iter(self._stated)

    def __len__(self) -> int:
        return len(self._stated)


class Model(ClaimSet, Facade[Setting]):
    """Bob's outage probability and Willie's total detection error, under the conditions `given`.

    Each part is text, SymPy, a Formula or a Fading, in the symbols of `symcovert.formulas` and any others.
    It may be a probability, a mean or an optimum, with the laws of its variables in `given`.
    An omitted part is the paper's, and the paper's symbols keep their usual domains. `where` names parts
    of the formulas. `baseline` holds default values for `design`, and for calls of its parts. `uses` lists
    claims that the lemmas may rest on.
    `expect` marks those that are false of this model, as in {"lemma-1": "refuted"}.

    `verify()` checks `ranges`, `lemma-1`, `lemma-2`, `lemma-3` and `theorem-1`. A part built from a
    Fading adds the claims that it rests on.
    """

    def __init__(
        self,
        *,
        outage: Any = None,
        detection_error: Any = None,
        given: Any = (),
        where: Mapping[str, Any] | None = None,
        baseline: Mapping[str, Any] | None = None,
        uses: Iterable[Claim | Derivation] = (),
        expect: Mapping[str, str] | None = None,
    ):
        self.file, self.line = caller_location()
        parts, _ = read_named_parts(where)
        given, laws = split_laws(given)
        given = tuple(unfold(condition, parts) for condition in read_conditions(given, parts))
        if isinstance(outage, Fading):
            outage = outage.outage()
        if isinstance(detection_error, Fading):
            detection_error = detection_error.average()
        bob = _read_part("outage", outage, paper.outage, "Omega_b", where, laws)
        willie = _read_part("detection_error", detection_error, paper.xi_surrogate, "sigma_w2", where, laws)
        counting = _counts_samples(bob, outage) or _counts_samples(willie, detection_error)
        own = [*internals(bob).conditions, *internals(willie).conditions, *given]
        names = dict.fromkeys([*bob.arguments, *willie.arguments, *chain(*map(symbols_in_order, own))])
        usual = [*usual_domain(names), *read_conditions(BLOCK_LENGTH if counting else ())]
        conditions = read_conditions([*usual, *own])
        self._given = read_conditions([*usual, *given])
        self.outage, self.detection_error = self._restricted(bob, willie), self._restricted(willie, bob)
        symbols = {"P", "R", "P_max", "epsilon", "delta", *names}.union(*(c.free for c in conditions))
        listed: list[Any] = [uses] if isinstance(uses, Claim | Derivation | str) else list(uses)
        self._internals = Setting(conditions, symbols, listed)
        self.baseline = _read_table("baseline", baseline, self._internals.symbols)
        for part in (self.outage, self.detection_error):
            internals(part).defaults = Defaults(self.baseline)
        self._expect = _read_table("expect", expect, _NOTES)
        evidence = {
            "outage": internals(self.outage).evidence,
            "detection-error": internals(self.detection_error).evidence,
        }
        super().__init__(self._analysis(), {key: found for key, found in evidence.items() if found})

    def _restricted(self, part: Formula, other: Formula) -> Formula:
        """The part, under those conditions that leave out the other part's own symbols."""
        foreign = set(other.arguments) - set(part.arguments)
        apart = tuple(condition for condition in self._given if condition.free.isdisjoint(foreign))
        return variant(part, part.name, read_conditions([*_linked(apart, part), *internals(part).conditions]))

    def _bearing_on(self, part: Formula) -> tuple[Expr, ...]:
        return read_conditions([*internals(part).conditions, *_linked(self._given, part)])

    def _analysis(self) -> list[Claim]:
        taken = self._internals.symbols
        outage, error = sym(fresh_name("P_out", taken)), sym(fresh_name("xi", taken))
        definitions = {
            outage.value: internals(self.outage).tree,
            error.value: internals(self.detection_error).tree,
        }

        def claim(id: str, statement: Expr, given: Iterable[Expr], uses: Iterable[Any]) -> Claim:
            expect = self._expect.get(id, "proved")
            note = _NOTES[id] + (" That is false of this model." if expect == "refuted" else "")
            where = {name: tree for name, tree in definitions.items() if name in statement.free}
            return Claim(id, statement, given, where=where, uses=uses, expect=expect, note=note)

        bounds = [b for part in (outage, error) for b in (call("<=", 0, part), call("<=", part, 1))]
        bob, willie = self._bearing_on(self.outage), self._bearing_on(self.detection_error)
        lemmas = [
            claim("lemma-1", call("Increasing", error, sym("sigma_w2")), willie, self._internals.uses),
            claim("lemma-2", call("Decreasing", error, sym("P")), willie, self._internals.uses),
            claim("lemma-3", call("Decreasing", outage, sym("Omega_b")), bob, self._internals.uses),
        ]
        given, worst_cases = list(self._internals.conditions), []
        for head, part, name in (("MaxAt", outage, "Omega_b"), ("MinAt", error, "sigma_w2")):
            low, high = (sym(fresh_name(f"{name}_{end}", taken)) for end in ("minus", "plus"))
            given += [substitute(c, {name: end}) for end in (low, high) for c in self._internals.conditions]
            given.append(call("<=", low, high))
            worst_cases.append(call(head, part, sym(name), low, high, low))
        return [
            claim("ranges", call("and", *bounds), self._internals.conditions, self._internals.uses),
            *lemmas,
            claim("theorem-1", call("and", *worst_cases), given, [lemmas[0], lemmas[2]]),
        ]

    def design(self, *, u_b: Any = 0, u_w: Any = 0, **parameters: Any) -> Any:
        """The robust power and rate of this model. The options are those of `symcovert.design`."""
        return design_for(self, {"u_b": u_b, "u_w": u_w, **parameters})

    def reduces_to(
        self,
        other: Model | None = None,
        *,
        at: Mapping[str, Any] | None = None,
        limit: Mapping[str, Any] | None = None,
    ) -> Reduction:
        """The statement that this model becomes another, by default the paper's, for `Claim` or `check`.

        `at` gives parameters their values, and `limit` gives one parameter the point that it tends to.
        """
        other = Model() if other is None else other
        if not isinstance(other, Model):
            raise InputError(f"a model reduces to another Model, not to {other!r}")
        pairs = [(self.outage, other.outage), (self.detection_error, other.detection_error)]
        return reduction(pairs, at, limit)

    def _formulas_(self, name: str) -> list[Formula]:
        parts = {"outage": self.outage, "detection_error": self.detection_error}
        return [variant(part, f"{name}_{role}", internals(part).conditions) for role, part in parts.items()]

    def __repr__(self) -> str:
        outage, error = internals(self.outage), internals(self.detection_error)
        return f"Model(outage={outage.brief(outage.shown)}, detection_error={error.brief(error.shown)})"

    def _repr_latex_(self) -> str:
        return f"{self.outage._repr_latex_()}\n\n{self.detection_error._repr_latex_()}"


def design(*, u_b: Any = 0, u_w: Any = 0, **parameters: Any) -> Any:
    """The robust power and rate in the paper's model. Defaults are its Table I.

    Omega_b and sigma_w2 range over their nominal values times 1 ± u_b and 1 ± u_w, or over
    `Omega_b_range` and `sigma_w2_range`, each a pair. The parameters are Omega_b, sigma_w2, sigma_b2,
    g_w, N, P_max, delta and epsilon, and any may have an interval, as in g_w_range=(0.1, 0.3). A power or
    gain may be text in decibels, as in P_max="10 dB". Arrays broadcast, and give fields that are arrays.
    """
    return design_for(paper_model(), {"u_b": u_b, "u_w": u_w, **parameters})


@cache
def paper_model() -> Model:
    return Model()


def _laws_of(part: Formula, laws: tuple[Expr, ...]) -> list[Expr]:
    """A part takes on the conditions of only those laws that it draws from."""
    drawn = {node.args[1] for node in walk(internals(part).tree) if node.head == "Drawn"}
    return [law for law in laws if law.args[0] in drawn]


def _read_part(
    name: str, source: Any, default: Formula, uncertain: str, where: Any, laws: tuple[Expr, ...]
) -> Formula:
    part = default if source is None else source
    if not isinstance(part, Formula):
        try:
            own = _laws_of(Formula(name, part, laws, where=where), laws) if laws else []
            part = Formula(name, part, own, where=where, notation=_NOTATION[name])
        except InputError as error:
            raise InputError(f"in {name}: {error}") from None
    if uncertain not in part.arguments:
        raise InputError(
            f"{name} must depend on its uncertain parameter {uncertain}, "
            f"but its symbols are ({', '.join(part.arguments)})"
        )
    return part


def _counts_samples(part: Formula, source: Any) -> bool:
    """Whether N must be whole. A Formula may set its own conditions on N instead, as the paper's do."""
    has_own = isinstance(source, Formula | None) and any("N" in c.free for c in internals(part).conditions)
    return "N" in part.arguments and not has_own


def _linked(conditions: tuple[Expr, ...], part: Formula) -> list[Expr]:
    """The conditions that bear on a part's symbols, directly or through one another."""
    names = set(part.arguments).union(*(condition.free for condition in internals(part).conditions))
    while True:
        found = [condition for condition in conditions if condition.free & names or not condition.free]
        reached = names.union(*(condition.free for condition in found))
        if reached == names:
            return found
        names = reached


def _read_table(option: str, table: Any, keys: Iterable[str]) -> dict[str, Any]:
    if not isinstance(table, Mapping | None):
        raise InputError(f"{option}= takes a dict, not {table!r}")
    entries = {str(key): value for key, value in (table or {}).items()}
    if strangers := sorted(entries.keys() - set(keys)):
        raise InputError(f"{option}= names {', '.join(strangers)}, not one of {', '.join(sorted(keys))}")
    return entries
