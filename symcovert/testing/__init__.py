"""Strategies (`points`) and assertions for a user's own tests, the `fuzzing` behind them, and the `plugin`.

>>> from symcovert.testing import assert_holds
>>> assert_holds("exp(x) > 0")
"""

from importlib import import_module

# pytest imports this package for the plugin in every project's test run, so names load on first use.
_HOMES = {"points": "strategies", "assert_holds": "assertions", "assert_agrees": "assertions"}

__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'symcovert.testing' has no attribute {name!r}")
    return getattr(import_module(f"symcovert.testing.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
