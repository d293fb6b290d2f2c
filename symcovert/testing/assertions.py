"""Assertions for a user's own tests."""

from collections.abc import Callable
from typing import Any

from symcovert.checking.api import check_claims
from symcovert.checking.result import Result, is_contrary
from symcovert.language.claims import Claim, Derivation
from symcovert.language.errors import InputError
from symcovert.language.reading import read_to_compute, split_laws
from symcovert.quantities.formula import Formula, symbols_in_order
from symcovert.testing.fuzzing import EXAMPLES, compare, reference_of
from symcovert.testing.reference import Reference
from symcovert.testing.strategies import DECADES, points

__tracebackhide__ = True


def assert_holds(claim: Any, given: Any = (), *, strict: bool = False, timeout: float = 10) -> None:
    """Fails unless a statement, Claim or Derivation is proved or, without `strict`, at least tested.

    A Claim with `expect="refuted"` must be refuted.
    """
    if isinstance(claim, Claim | Derivation) and any(split_laws(given)):
        raise InputError(f"{claim.id} has its own conditions, so it takes no `given` here")
    whole = claim if isinstance(claim, Claim | Derivation) else Claim("claim", claim, given)
    results = check_claims([whole], timeout=timeout)
    if faults := [result.error for result in results if result.error]:
        raise InputError(faults[0])
    if complaints := [text for result in results if (text := _complaint(result, strict))]:
        raise AssertionError("\n".join(complaints))


def _complaint(result: Result, strict: bool) -> str:
    if is_contrary(result) or result.verdict == "unknown" or (strict and result.verdict == "tested"):
        return f"{result.id} should be {result.expected}, but is {result!r}"
    return ""


def assert_agrees(
    function: Callable[..., Any],
    reference: Any,
    given: Any = (),
    *,
    tolerance: float = 1e-12,
    examples: int = EXAMPLES,
    seed: int = 0,
    decades: int = DECADES,
) -> None:
    """Fails unless `function` agrees with an expression, an integral or a Formula wherever it is tried.

    The function is called with the symbols as keywords. Its relative error may be `tolerance`, times the
    condition number where that is above 1. A Formula's definition is used in place of its closed form.
    """
    if not callable(function):
        raise InputError(f"the first argument must be a function, not {function!r}")
    if not isinstance(tolerance, int | float) or not 0 < tolerance < 1:
        raise InputError(f"tolerance must be a number between 0 and 1, not {tolerance!r}")
    tree, conditions = read_to_compute(reference, given)
    names = reference.arguments if isinstance(reference, Formula) else symbols_in_order(tree)
    strategy = points(conditions, symbols=names, decades=decades)
    findings = compare(
        function,
        reference_of(reference) if isinstance(reference, Formula) else Reference(tree, conditions=conditions),
        strategy.map(lambda point: {name: point[name] for name in names}),
        examples=examples,
        seed=seed,
        tolerance=tolerance,
    )
    if findings.status != "passed":
        opening = "disagrees with" if findings.failure else "could not be compared with"
        name = getattr(function, "__name__", "the function")
        raise AssertionError(f"{name} {opening} {getattr(reference, 'name', tree)}: {findings}")
