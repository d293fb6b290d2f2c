"""Results as JSON. Fields may be added under one schema number, but none is removed or changed."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from symcovert.checking.result import Result
from symcovert.language.internals import internals

SCHEMA = 1


def to_json(results: Sequence[Result], skipped: Sequence[Any] = (), errors: Sequence[str] = ()) -> str:
    document = {
        "schema": SCHEMA,
        "results": [_result_fields(result) for result in results],
        "skipped": [asdict(item) for item in skipped],
        "errors": list(errors),
    }
    return json.dumps(document, indent=2)


def _result_fields(result: Result) -> dict[str, Any]:
    point, unread = internals(result).point, internals(result).claimed.fault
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
    }


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
