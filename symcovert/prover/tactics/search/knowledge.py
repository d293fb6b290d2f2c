"""The signs already known in a context: from its hypotheses, and from facts about the atoms of a goal."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from symcovert.language.expr import Expr, call, size_of, walk
from symcovert.language.statements import RELATIONS
from symcovert.prover.algebra.forms import ONE, ZERO, Form, Refused
from symcovert.prover.facts.bounds import BOUNDS
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel import logic
from symcovert.prover.kernel.core import Context, Theorem, difference, forget_provisional, normalise
from symcovert.prover.tactics.search.polynomials import HALF, atoms_within, by_powers
from symcovert.prover.tactics.search.samples import likely_signs
from symcovert.prover.tactics.search.state import form_of, search_of


class Known(NamedTuple):
    form: Form  # left minus right
    theorem: Theorem

    @property
    def relation(self) -> str:
        return self.theorem.statement.head


def known_from(context: Context, theorem: Theorem) -> Known:
    return Known(form_of(context, difference(theorem.statement)), theorem)


def stated(context: Context) -> list[Known]:
    """The hypotheses, and what has been drawn from them. While it is being built, the part so far."""
    search = search_of(context)
    found: list[Known] | None = search.notes.get(("stated", context))
    if found is None:
        found = search.notes["stated", context] = []
        with search.allowing(2000, depth=0, apart=True):
            _read_hypotheses(context, found)
    return found


def _read_hypotheses(context: Context, found: list[Known]) -> None:
    search, parent = search_of(context), context.parent
    new = context.hypotheses[len(parent.hypotheses) :] if parent else context.hypotheses
    theorems = [logic.hypothesis(context, h) for h in new]
    for theorem in theorems[:]:
        for implied in dict.fromkeys(logic.implied_by_definedness(theorem.statement)):
            with suppress(Refused):
                theorems.append(logic.presupposed(context, implied, theorem))
    relations = [t for t in map(search.remember, theorems) if t.statement.head in RELATIONS]
    inherited = stated(parent) if parent else []
    if any(h.head == "==" for h in new):
        relations += [known.theorem for known in inherited]
    else:
        found += inherited
    start, settled = len(found), True
    relations.sort(key=lambda theorem: size_of(theorem.statement))
    for last_pass in (False, True):
        for theorem in relations:
            try:
                entry = normalise(context, difference(theorem.statement))
            except Refused:
                settled = False
                continue
            settled &= entry.final
            found[start:] = [k for k in found[start:] if k.theorem is not theorem] + [
                Known(entry.form, theorem)
            ]
            search.forget_failures(context)
        if settled or last_pass:
            break
        forget_provisional(context)
    whole = frozenset().union(*(h.free for h in context.hypotheses if h.head == "integer"))
    for known in found[:] if any(h.head == "integer" for h in new) else found[start:]:
        if known.relation in ("<", ">") and known.form.free and known.form.free <= whole:
            with suppress(Refused):
                found.append(known_from(context, logic.integer_gap(context, known.theorem)))
    search.forget_failures(context)


def learn(context: Context, theorem: Theorem) -> None:
    stated(context).append(known_from(context, theorem))
    search_of(context).forget_failures(context)


def note_sign(context: Context, theorem: Theorem) -> Theorem:
    """Keep a sign for looking up by its factors, though not as a bound to eliminate with."""
    search_of(context).notes.setdefault(("signs", context), []).append(known_from(context, theorem))
    search_of(context).forget_failures(context)
    return theorem


def noted_signs(context: Context) -> list[Known]:
    inherited = noted_signs(context.parent) if context.parent else []
    return inherited + search_of(context).notes.get(("signs", context), [])


def values_for(pattern: Expr, node: Expr) -> dict[str, Expr] | None:
    """Values that turn a call on symbols and numbers into the node."""
    pairs = list(zip(pattern.args, node.args, strict=True))
    if any(slot != arg for slot, arg in pairs if slot.head != "sym"):
        return None
    return {slot.value: arg for slot, arg in pairs if slot.head == "sym"}


def _instances(context: Context, node: Expr, facts: list[Fact]) -> list[Known]:
    found = []
    for fact in facts:
        values = values_for(next(part for part in walk(fact.statement) if part.head == node.head), node)
        if values is not None:
            with suppress(Refused), search_of(context).allowing(100, depth=0, apart=True):
                found.append(known_from(context, logic.cite(context, fact, values)))
    return found


def facts_about(context: Context, node: Expr) -> list[Known]:
    search, key = search_of(context), ("facts", context, node)
    if key not in search.notes:
        search.notes[key] = []
        search.notes[key] = _instances(context, node, BOUNDS.get(node.head, []))
    return search.noted(key, list)


def relevant(context: Context, form: Form) -> list[Known]:
    """What is known of the form's symbols and calls. Facts that bring in new calls are left out."""
    atoms = dict.fromkeys(atoms_within(form))
    found = [known for known in stated(context) if known.form.free & form.free or not known.form.free]
    for atom in atoms:
        if atom.atom is not None and atom.head in BOUNDS:
            for known in facts_about(context, atom.atom):
                if all(b in atoms or b.head != atom.head for b in atoms_within(known.form)):
                    found.append(known)
    for base, _ in form.powers:
        for exponent in dict.fromkeys(term.exponent for term in base.terms if term.exponent):
            if len(exponent.key) < 60:
                found += facts_about(context, call("exp", exponent.expr))
                found += facts_about(context, call("exp", (-exponent).expr))
    return found


def roots_in(form: Form, unknown: Form) -> Iterator[Form]:
    """The root of each factor that is linear in a base or an exponential."""
    for base, power in form.powers:
        if power > 0 and base.free >= unknown.free and (base.terms or base is unknown.base):
            parts = by_powers(base.form, unknown)
            if 1 in parts and parts.keys() <= {0, 1}:
                yield -parts.get(0, ZERO) / parts[1]


def _square_roots(context: Context, form: Form, unknown: Form) -> list[Form]:
    """The roots of a multiple of its square, less a number."""
    parts = by_powers(form, unknown) if form.free == unknown.free else {}
    square = (-parts[0] / parts[2]).rational if parts.keys() == {0, 2} else None
    if square is None or square < 0:
        return []
    return [form_of(context, call("sqrt", square)) * side for side in (1, -1)]


def bounds_on(context: Context, unknown: Form, knowledge: list[Known]) -> Iterator[tuple[Form, int]]:
    """Likely bounds on a base or an exponential, with 1 for a lower bound. They are not yet proved."""
    found = [root for known in knowledge if known.relation != "!=" for root in roots_in(known.form, unknown)]
    head = unknown.base.head if unknown.base else "exp"
    found += [
        root for known in knowledge if head == "sym" for root in _square_roots(context, known.form, unknown)
    ]
    if head != "sym":
        found += [ZERO, *{"exp": [ONE], "Q": [HALF]}.get(head, [])]
    usable = (bound for bound in dict.fromkeys(found) if head != "sym" or not unknown.free & bound.free)
    sided = [(bound, side) for bound in usable for side in likely_signs(context, unknown - bound)]
    # The plainest first, and among numbers the tightest.
    yield from sorted(sided, key=lambda pair: (len(pair[0].free), -pair[1] * (pair[0].rational or 0)))
