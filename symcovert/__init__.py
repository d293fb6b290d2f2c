"""Proofs, counterexamples, LaTeX and stable numerics for covert-communication derivations."""

from importlib import import_module

__version__ = "0.1.0"

# Names load on first use, so that `symcovert --help` and the pytest plugin import nothing heavy.
_HOMES = {
    "Claim": "language.claims",
    "Derivation": "language.claims",
    "InputError": "language.errors",
    "parse": "language.sympy_bridge",
    "Q": "language.sympy_functions",
    "Qinv": "language.sympy_functions",
    "erfcx": "language.sympy_functions",
    "Increasing": "language.sympy_functions",
    "Decreasing": "language.sympy_functions",
    "Convex": "language.sympy_functions",
    "Concave": "language.sympy_functions",
    "latex": "language.latex",
    "evaluate": "prover.evaluation",
    "check": "checking.api",
    "check_claims": "checking.api",
    "Result": "checking.result",
    "Verdict": "checking.result",
    "emit": "codegen.api",
    "Formula": "covert.formula",
    "Model": "covert.model",
    "Fading": "covert.fading",
    "design": "covert.design",
    "parse_latex": "manuscript.api",
}

__all__ = [*_HOMES, "formulas"]


def __getattr__(name: str) -> object:
    if name == "formulas":
        return import_module("symcovert.formulas")
    if name not in _HOMES:
        raise AttributeError(f"module 'symcovert' has no attribute {name!r}")
    return getattr(import_module(f"symcovert.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
