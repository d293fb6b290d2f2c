"""A result in plain words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symcovert.checking.result import Result
    from symcovert.prover.outcome import Step

_DEEPEST_INDENT = 12


def describe(result: Result, *, proof: bool) -> str:
    lines = [f"{label(result)}: {next(claim_lines(result), result.id)}", *list(claim_lines(result))[1:]]
    lines += evidence_lines(result)
    if proof and result.steps:
        lines += ["", *proof_lines(result.steps)]
    return "\n".join([lines[0], *(f"  {line}".rstrip() for line in lines[1:])])


def label(result: Result) -> str:
    return "bad input" if result.error else str(result.verdict)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def claim_lines(result: Result) -> Iterator[str]:
    """The statement as its author wrote it, with its named parts and its conditions."""
    claim = result._claim
    if claim._fault:
        return
    yield str(claim._shown)
    needed, parts = list(claim._shown.free), {}
    for name in needed:
        if name in claim._parts and name not in parts:
            parts[name] = claim._parts[name]
            needed += parts[name].free
    yield from (f"where {name} = {part}" for name, part in claim._parts.items() if name in parts)
    if result.given:
        yield f"given {', '.join(result.given)}"


def point_text(result: Result) -> str:
    return ", ".join(f"{name} = {value}" for name, value in (result._point or {}).items())


def evidence_lines(result: Result) -> Iterator[str]:
    if result.error:
        yield from result.error.splitlines()
        return
    if result._goal and len(result._claim._goals) > 1:
        premises = [str(c) for c in result._goal.given if c not in result._claim._conditions]
        yield f"in the part {result._goal.statement}" + f" when {', '.join(premises)}" * bool(premises)
    if result._point is not None:
        yield from _refutation_lines(result)
    elif result.verdict == "tested":
        yield from _test_lines(result)
    elif result.steps:
        yield f"in {counted(len(result.steps), 'step')}" + (
            f", resting on {'; '.join(result.facts)}" if result.facts else ""
        )
    if result.reason:
        yield result.reason
    if result.stuck:
        yield f"the proof got stuck at: {result.stuck}"
    yield from (f"ASSUMING {lemma}" for lemma in result.assumed)
    yield from (f"{repair.verdict} {repair.change}" for repair in result.repairs)
    if result.note:
        yield f"note: {result.note}"


def _refutation_lines(result: Result) -> Iterator[str]:
    how = "certified" if result.certified else "two numeric methods agree"
    yield f"fails at {point_text(result)} ({how})" if result._point else f"fails ({how})"
    if result.sides:
        yield f"  left  = {result.sides[0]}"
        yield f"  right = {result.sides[1]}"


def _test_lines(result: Result) -> Iterator[str]:
    ranges = ", ".join(f"{low:.3g} <= {name} <= {high:.3g}" for name, (low, high) in result.ranges.items())
    yield f"held at {counted(result.points, 'point')}" + f", over {ranges}" * bool(ranges)
    if result.margin is not None:
        yield f"tightest relative margin: {result.margin:.3g}"


def proof_lines(steps: Sequence[Step]) -> Iterator[str]:
    """Each statement, then why it holds and which of the lines below it rests on."""
    premises: list[list[str]] = [[] for _ in steps]
    above: list[int] = []
    for index, step in enumerate(steps):
        while above and steps[above[-1]].depth >= step.depth:
            above.pop()
        if above:
            premises[above[-1]].append(f"({index + 1})")
        above.append(index)
    for index, step in enumerate(steps):
        indent, number = "  " * min(step.depth, _DEEPEST_INDENT), f"({index + 1}) "
        source = f" [{step.source}]" if step.source and step.source not in step.reason else ""
        cited = f"; see {', '.join(premises[index])}" if premises[index] else ""
        yield f"{indent}{number}{step.statement}"
        yield f"{indent}{' ' * len(number)}{step.reason.rstrip('.') or step.rule}{source}{cited}"
