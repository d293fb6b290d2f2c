"""Claims and derivations: what a proof file holds."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from types import FrameType
from typing import Any

from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, call
from symcovert.language.goals import goals_of
from symcovert.language.internals import Claimed, Facade, internals
from symcovert.language.reading import Link, is_sympy, read_in_full
from symcovert.language.suspicions import warnings_for

_written: ContextVar[list[Claim] | None] = ContextVar("written", default=None)
_UNREAD = call("==", ONE, ONE)
_LIBRARY = re.compile(r"symcovert\.(?!proofs\b)")
_LEADING_RELATION = re.compile(r"\s*(<=|>=|==|<|>|=|≤|≥)")
_PLAIN_RELATION = {"=": "==", "≤": "<=", "≥": ">="}


@contextmanager
def keep_faults() -> Iterator[list[Claim]]:
    """Within this, a bad claim keeps its error instead of raising it, so that the rest of its file loads.

    It gives a list, which gathers the claims that code outside the library makes.
    """
    written: list[Claim] = []
    token = _written.set(written)
    try:
        yield written
    finally:
        _written.reset(token)


def _made_by_user() -> bool:
    frame = inspect.currentframe()
    while frame and frame.f_globals is globals():
        frame = frame.f_back
    return not (frame and _LIBRARY.match(frame.f_globals.get("__name__", "")))


def _caller() -> FrameType | None:
    frame = inspect.currentframe()
    while frame and _LIBRARY.match(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
    return frame


def caller_location() -> tuple[str | None, int | None]:
    """The file and line of the nearest caller outside the library."""
    frame = _caller()
    return (frame.f_code.co_filename, frame.f_lineno) if frame else (None, None)


def _formulas_at_hand() -> frozenset[str]:
    """The names that the caller has for formulas, and their own."""
    frame = _caller()
    scope = {**frame.f_globals, **frame.f_locals} if frame else {}
    found = {name: value for name, value in scope.items() if hasattr(type(value), "_reading_")}
    return frozenset({*found, *(getattr(value, "name", name) for name, value in found.items())})


class Claim(Facade[Claimed]):
    """A statement, and the conditions it is made under.

    `where` names parts of the formulas. `uses` lists earlier claims that the proof may rest on; this claim
    is not proved unless they are. `assume` lists statements or claims taken on trust, which the result
    names. `expect="refuted"` marks a statement that is kept because it is false.
    """

    def __init__(
        self,
        id: str,
        statement: Any,
        given: Any = (),
        *,
        where: Mapping[str, Any] | None = None,
        uses: Iterable[Claim | Derivation] = (),
        assume: Iterable[Any] = (),
        expect: str = "proved",
        note: str = "",
    ):
        self.id = str(id)
        self.expect = str(expect)
        self.note = str(note)
        self.file, self.line = caller_location()
        self._internals = Claimed(_UNREAD, _UNREAD)
        if (written := _written.get()) is not None and _made_by_user():
            written.append(self)
        try:
            self._read(statement, given, where)
            self._link(uses, assume)
        except InputError as error:
            self._internals.fault = str(error)
            if written is None:
                raise

    def _read(self, statement: Any, given: Any, where: Mapping[str, Any] | None) -> None:
        if self.expect not in ("proved", "refuted"):
            raise InputError(f"expect must be 'proved' or 'refuted', not {self.expect!r}")
        read = self._internals = Claimed(**vars(read_in_full(statement, given, where, exact=True)))
        read.goals = goals_of(read.tree, read.conditions)
        read.warnings = tuple(warnings_for(read.tree, read.conditions, _formulas_at_hand()))
        pieces = [statement.left, statement.right] if isinstance(statement, Link) else [statement]
        if in_sympy := list(filter(is_sympy, [*pieces, *(where or {}).values()])):
            from symcovert.language.sympy.lent import domains_left_out

            read.domains_left_out = domains_left_out(in_sympy, read.conditions)

    def _link(self, uses: Any, assume: Any) -> None:
        read = self._internals
        for used in _as_list(uses):
            if not isinstance(used, Claim | Derivation):
                raise InputError(f"uses= takes Claim and Derivation objects, not {used!r}")
            self._internals.uses += tuple(used.links) if isinstance(used, Derivation) else (used,)
        self._internals.assumed = tuple(
            lemma
            if isinstance(lemma, Claim)
            else Claim("assumed", lemma, (*read.conditions, *read.laws), where=read.parts)
            for lemma in _as_list(assume)
        )
        for lemma in self._internals.assumed:
            if internals(lemma).fault:
                raise InputError(f"in an assumed lemma: {internals(lemma).fault}")

    @property
    def statement(self) -> str:
        return str(self._internals.brief(self._internals.tree))

    @property
    def given(self) -> list[str]:
        return self._internals.given

    def __repr__(self) -> str:
        return f"Claim({self.id!r}, {self.statement!r}, given={self.given})"

    def _repr_latex_(self) -> str:
        from symcovert.language.latex import notebook_latex

        return notebook_latex(self)


class Derivation:
    """A chain of expressions, each equal to the one before. Each link is a claim: `id/1`, `id/2`, ...

    A step in text may open with another relation, as in "<= exp(-x)". A step may be a pair, whose second
    item says in words why it follows. The options are those of Claim.
    """

    def __init__(
        self,
        id: str,
        steps: Iterable[Any],
        given: Any = (),
        *,
        where: Mapping[str, Any] | None = None,
        uses: Iterable[Claim | Derivation] = (),
        assume: Iterable[Any] = (),
        note: str = "",
    ):
        self.id = str(id)
        self.note = str(note)
        options: dict[str, Any] = {"where": where, "uses": _as_list(uses), "assume": _as_list(assume)}
        chain = [_split_step(step) for step in _as_list(steps)]
        given = _as_list(given)
        if len(chain) < 2:
            chain = [("==", "0", ""), ("==", None, "")]
        self.links = [
            Claim(f"{id}/{number}", Link(relation, left, right), given, note=reason, **options)
            for number, ((_, left, _), (relation, right, reason)) in enumerate(pairwise(chain), start=1)
        ]

    def __repr__(self) -> str:
        return f"Derivation({self.id!r}, {len(self.links)} links)"

    def _repr_latex_(self) -> str:
        from symcovert.language.latex import notebook_latex

        return notebook_latex(self)


def _as_list(items: Any) -> list[Any]:
    if items is None:
        return []
    return list(items) if isinstance(items, Iterable) and not isinstance(items, str) else [items]


def _split_step(step: Any) -> tuple[str, Any, str]:
    """The relation to the step before, the expression, and the reason."""
    expression, reason = step if isinstance(step, tuple) and len(step) == 2 else (step, "")
    if isinstance(expression, str) and (match := _LEADING_RELATION.match(expression)):
        return _PLAIN_RELATION.get(match[1], match[1]), expression[match.end() :], reason
    return "==", expression, reason
