"""Puts one case to symcovert, and compares what it says with the known answer."""

import traceback

import symcovert
from symcovert.checking.decide import decide
from tests.soundness.known.cases import ValueCase
from tests.soundness.known.notation import build_sympy, mp, number

READERS = {"text": str, "sympy": build_sympy, "latex": symcovert.parse_latex}


def try_claim(case, expect):
    claim = symcovert.Claim(
        "known", READERS[case.notation](case.statement), case.given, where=case.where, expect=expect
    )
    result = decide(claim)
    verdict = str(result.verdict)
    # `decide` turns its own exceptions, and a proof that meets a counterexample, into remarks.
    if "hit a bug" in result.reason:
        return "CRASH", result.reason
    if "BUG IN SYMCOVERT" in result.reason or result.error:
        return "WRONG", result.error or result.reason
    if verdict == ("refuted" if case.truth else "proved"):
        return "WRONG", f"{verdict}, with sides {result.sides}. {result.reason}"
    return verdict, ""


def try_value(case):
    try:
        found = mp.mpf(symcovert.evaluate(case.formula, case.at, digits=case.digits))
    except symcovert.InputError as error:
        return "right" if case.value is None else "refused", str(error)
    if case.value is None:
        return "WRONG", f"it gave {mp.nstr(found, case.digits)}"
    exact = number(case.value)
    if abs(found - exact) > abs(exact) / 10 ** (case.digits - 1):
        return "WRONG", f"it gave {mp.nstr(found, case.digits + 2)}, not {mp.nstr(exact, case.digits + 2)}"
    return "right", ""


def attempt(case, expect="refuted"):
    """The outcome, which is in capitals if it is a fault, and its details.

    A claim that is expected to be refuted meets the thorough search even if it has a proof, and no time goes
    on repairs. One that is expected to be proved meets the prover even if that search would refute it.
    """
    try:
        return try_value(case) if isinstance(case, ValueCase) else try_claim(case, expect)
    except symcovert.InputError as error:
        return "refused", str(error)
    except Exception:
        return "CRASH", traceback.format_exc(limit=-4)
