"""A result in plain words."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.internals import internals
from symcovert.language.parser import parse_text
from symcovert.language.shortening import Shortener
from symcovert.language.statements import RELATIONS

if TYPE_CHECKING:
    from symcovert.checking.result import Result
    from symcovert.language.expr import Expr
    from symcovert.prover.outcome import Step

UNNAMED = "claim"  # the id of a claim passed straight to `check`


def describe(result: Result, *, proof: bool) -> str:
    statement, *rest = list(claim_lines(result)) or [result.id]
    named = f" [{result.id}]" if result.id != UNNAMED else ""
    return f"{label(result)}{named}: {statement}\n{body(result, rest, proof=proof)}".rstrip()


def body(result: Result, opening: Sequence[str], *, proof: bool, indent: str = "  ") -> str:
    """The opening lines, the evidence, and the proof if it is wanted."""
    lines = [*opening, *evidence_lines(result)]
    if proof and result.steps:
        lines += ["", *proof_lines(result)]
    return textwrap.indent("\n".join(lines), indent)


def label(result: Result) -> str:
    return "bad input" if result.error else str(result.verdict)


def is_restatement(result: Result) -> bool:
    """Whether it is a step of a manuscript that only says again what was said."""
    origin = internals(result).claimed.origin
    return bool(origin and origin.restates) and result.verdict == "proved"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def as_written(result: Result) -> str:
    """The statement in its author's names, with a chain such as 0 < x < 1 joined up again."""
    claimed = internals(result).claimed
    shown = claimed.brief(claimed.shown)
    links = shown.args if shown.head == "and" else ()
    if not links or any(link.head not in RELATIONS for link in links):
        return str(shown)
    if any(first.args[1] != second.args[0] for first, second in pairwise(links)):
        return str(shown)
    return str(links[0]) + "".join(f" {link.head} {link.args[1]}" for link in links[1:])


def claim_lines(result: Result) -> Iterator[str]:
    """The statement as its author wrote it, with its named parts and its conditions."""
    claimed = internals(result).claimed
    if claimed.fault:
        return
    yield as_written(result)
    yield from (f"where {name} = {part}" for name, part in _shown_parts(result).items())
    if result.given:
        yield f"given {', '.join(result.given)}"


def _shown_parts(result: Result) -> dict[str, Expr]:
    """Those that the statement needs, each in the names of the others."""
    if not internals(result).claimed.parts:
        return {}
    from symcovert.language.latex.display import display_of, used_parts

    return used_parts(replace(display_of(result), conditions=()))


def point_text(point: Mapping[str, Expr] | None) -> str:
    return ", ".join(f"{name} = {value}" for name, value in (point or {}).items())


def at_point(point: Mapping[str, Expr] | None) -> str:
    """To end a sentence. It is empty where there are no symbols."""
    return f" at {point_text(point)}" if point else ""


def evidence_lines(result: Result) -> Iterator[str]:
    evidence = internals(result)
    yield from (f"warning: {warning}" for warning in result.warnings)
    if result.error:
        yield from result.error.splitlines()
        return
    if evidence.goal and len(evidence.claimed.goals) > 1:
        premises = [_folded(c, result) for c in evidence.goal.given if c not in evidence.claimed.conditions]
        yield (
            f"in the part {_folded(evidence.goal.statement, result)}"
            + (f" when {', '.join(premises)}" if premises else "")
        )
    if evidence.point is not None:
        yield from _refutation_lines(result)
    elif result.verdict == "tested":
        yield from _test_lines(result)
    elif result.steps:
        yield f"in {counted(len(numbered(result.steps)), 'step')}" + (
            f", resting on {'; '.join(result.facts)}" if result.facts else ""
        )
    if result.reason:
        yield result.reason
    if evidence.stuck is not None:
        yield f"the proof got stuck at: {_folded(evidence.stuck, result)}"
    yield from (f"ASSUMING {lemma}" for lemma in result.assumed)
    yield from (f"{repair.verdict} {repair.change}" for repair in result.repairs)
    if result.note:
        yield f"note: {result.note}"


def _refutation_lines(result: Result) -> Iterator[str]:
    evidence = internals(result)
    yield f"{evidence.why}{at_point(evidence.point)} (certified)"
    if result.sides and evidence.goal and evidence.goal.statement.head in RELATIONS:
        yield f"  left:  {result.sides[0] or 'no value'}"
        yield f"  right: {result.sides[1] or 'no value'}"


def _test_lines(result: Result) -> Iterator[str]:
    ranges = ", ".join(f"{low:.3g} <= {name} <= {high:.3g}" for name, (low, high) in result.ranges.items())
    over = f" over {ranges}" if ranges else ""
    yield f"no proof, but it held at {counted(result.points, 'point')}{over}"
    if result.margin is not None and (goal := internals(result).goal) and goal.statement.head == "==":
        yield (
            f"the sides agreed to a relative {result.margin:.1g}" if result.margin else "the sides were equal"
        )
    elif result.margin is not None:
        yield f"tightest relative margin: {result.margin:.3g}"


class ProofLine(NamedTuple):
    number: int
    step: Step
    premises: tuple[int, ...]  # the numbers of earlier lines


def numbered(steps: Sequence[Step]) -> list[ProofLine]:
    """A proof as a book sets it: premises before what follows from them, and nothing shown twice."""
    lines: dict[tuple[object, ...], ProofLine] = {}
    waiting: list[tuple[Step, list[int]]] = []
    for following in (*steps, None):
        while waiting and (following is None or waiting[-1][0].depth >= following.depth):
            step, found = waiting.pop()
            premises = tuple(dict.fromkeys(found))
            key = (step.statement, step.reason, step.source, premises)
            line = lines.setdefault(key, ProofLine(len(lines) + 1, step, premises))
            if waiting:
                waiting[-1][1].append(line.number)
        if following:
            waiting.append((following, []))
    return list(lines.values())


class ShownLine(NamedTuple):
    number: int
    statement: Expr
    reason: str  # with its sources; formulas are between backticks
    premises: tuple[int, ...]


def shown_proof(result: Result) -> list[ShownLine]:
    """The proof for a reader: in the author's names, and with the kernel's normal forms shortened."""
    claimed = internals(result).claimed
    parts = {name: claimed.parts[name] for name in _shown_parts(result)}
    shorten = Shortener(claimed.parts, parts, claimed.shown)

    def in_words(typed: re.Match[str], may_expand: bool) -> str:
        try:
            text = str(claimed.brief(shorten(parse_text(typed[1]), may_expand=may_expand)))
        except InputError:
            return typed[0]
        return f"`{text if ' == ' in typed[1] else text.replace(' == ', ' = ')}`"

    lines = []
    for number, step, premises in numbered(result.steps):
        may_expand = step.statement.head == "=="  # a sign is often that of each factor
        reason = re.sub(r"`([^`]+)`", partial(in_words, may_expand=may_expand), step.reason.rstrip("."))
        statement = shorten(step.statement, may_expand=may_expand)
        if step.rule == "algebra" and not premises and statement == claimed.shown:
            reason = _by_definitions(statement, parts) or reason
        sources = [source for source in (step.source, *step.rests_on) if source and source not in reason]
        cited = f" [{'; '.join(sources)}]" if sources else ""
        lines.append(ShownLine(number, claimed.brief(statement), (reason or step.rule) + cited, premises))
    return lines


def _by_definitions(statement: Expr, parts: Mapping[str, Expr]) -> str:
    """For an equation whose sides differ in the names that they use."""
    left, right = statement.args[0].free, statement.args[-1].free
    names = [f"`{name}`" for name in parts if statement.head == "==" and name in left ^ right]
    return f"by the definition{'s' if names[1:] else ''} of {' and '.join(names)}" if names else ""


def proof_lines(result: Result) -> Iterator[str]:
    """Each statement, and under it why it holds."""
    lines = shown_proof(result)
    width = len(f"({len(lines)}) ")
    for number, statement, reason, premises in lines:
        cited = f"; uses {', '.join(f'({premise})' for premise in premises)}" if premises else ""
        yield f"({number})".ljust(width) + str(statement)
        yield f"{' ' * width}  {reason}{cited}"


def _folded(tree: Expr, result: Result) -> str:
    """In the names that the author gave to its parts."""
    claimed = internals(result).claimed
    if not claimed.parts:
        return str(claimed.brief(tree))
    from symcovert.language.latex.display import fold

    return str(claimed.brief(fold(tree, claimed.parts)))
