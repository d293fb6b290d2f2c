"""One application of a rule, with its hints written as text."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from symcovert.prover.algebra.forms import Refused
from symcovert.prover.kernel.core import RULES
from tests.prover.setting import context_of, proved, tree


@dataclass(frozen=True)
class Case:
    """`outcome` is what the rule concludes or, if it refuses, the side condition that fails."""

    rule: str
    given: str
    hints: tuple[Any, ...]
    outcome: str

    def __str__(self):
        return f"{self.rule}: {self.outcome}"

    def prepared(self):
        """The context and the hints. A hint that is a function is called with the context."""
        context = context_of(self.given)
        kinds = [str(p.annotation) for p in inspect.signature(RULES[self.rule]).parameters.values()][1:]
        try:
            return context, [
                _read(hint, kind, context) for hint, kind in zip(self.hints, kinds, strict=False)
            ]
        except Refused as refusal:
            raise AssertionError("a theorem among the hints could not be proved") from refusal


class Applies(Case):
    pass


class Refuses(Case):
    pass


def _read(hint, kind, context):
    if callable(hint):
        return hint(context)
    if isinstance(hint, str):
        return proved(context, hint) if "Theorem" in kind else tree(hint) if "Expr" in kind else hint
    if isinstance(hint, Mapping):
        keys = "str" if "Mapping[str" in kind else kind
        return {_read(key, keys, context): _read(value, kind, context) for key, value in hint.items()}
    if isinstance(hint, tuple | list):
        return tuple(_read(part, kind, context) for part in hint)
    return hint


def elsewhere(text, given):
    """A hint: a theorem under hypotheses of its own."""
    return lambda context: proved(context.root.assuming(*context_of(given).hypotheses), text)


def cases_of(rule, *rows):
    """Each row is Applies or Refuses, then the hypotheses, the hints and the outcome."""
    return [kind(rule, given, tuple(hints), outcome) for kind, given, *hints, outcome in rows]
