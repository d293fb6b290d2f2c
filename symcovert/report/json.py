"""Results as JSON. Fields may be added under one schema number, but none is removed or changed."""

import json
import math
from collections.abc import Sequence
from typing import Any

from symcovert.checking.findings import Skipped
from symcovert.checking.result import Result
from symcovert.checking.wording import is_restatement
from symcovert.language.internals import Origin, internals

SCHEMA = 1


def to_json(results: Sequence[Result], skipped: Sequence[Skipped] = (), errors: Sequence[str] = ()) -> str:
    document = {
        "schema": SCHEMA,
        "results": [_result_fields(result) for result in results],
        "skipped": [_skipped_fields(item) for item in skipped],
        "errors": list(errors),
    }
    return json.dumps(document, indent=2)


def _result_fields(result: Result) -> dict[str, Any]:
    point, unread = internals(result).point, internals(result).claimed.fault
    origin = internals(result).claimed.origin
    return {
        "id": result.id,
        "verdict": result.verdict,
        "expected": result.expected,
        "statement": None if unread else result.statement,
        "given": result.given,
        "reason": result.reason,
        "error": result.error,
        "counterexample": None if point is None else {name: str(value) for name, value in point.items()},
        "sides": result.sides,
        "certified": result.certified,
        "repairs": [repair._asdict() for repair in result.repairs],
        "steps": [{**vars(step), "statement": str(step.statement)} for step in result.steps],
        "facts": result.facts,
        "assumed": result.assumed,
        "points": result.points,
        "ranges": {name: [_finite(end) for end in ends] for name, ends in result.ranges.items()},
        "margin": _finite(result.margin),
        "stuck": result.stuck,
        "note": result.note,
        "file": result.file,
        "line": result.line,
        "seconds": round(result.seconds, 3),
        "warnings": result.warnings,
    } | ({**_origin_fields(origin), "restates": is_restatement(result)} if origin else {})


def _skipped_fields(item: Skipped) -> dict[str, Any]:
    names = ("file", "line", "label", "latex", "reason", "kind", "comment")
    return {name: getattr(item, name) for name in names} | _origin_fields(item.origin)


def _origin_fields(origin: Origin) -> dict[str, Any]:
    start, end = origin.span
    columns = [start + 1, end] if start < end else None
    return {"cell": origin.cell, "source": {"line": origin.line, "text": origin.text, "columns": columns}}


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
