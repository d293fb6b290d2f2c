"""Where one node is defined, continuous and smooth, given that its arguments are."""

from typing import Literal

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, rational_value, substitute
from symcovert.language.nodes.values import RECIPROCAL_POWER, WHOLE_POWER
from symcovert.language.parser import parse_text

Aspect = Literal["domain", "undefined", "continuous", "smooth"]


def instantiate(template: str, node: Expr, **others: Expr) -> Expr:
    """A record's formula or statement, at the arguments of `node` and any `others` that it names."""
    return substitute(parse_text(template), dict(zip(node.kind.params, node.args, strict=True)) | others)


def has_plain_domain(node: Expr) -> bool:
    """Whether it is defined just where its arguments are and its own condition holds. A binder is not."""
    return node.kind.strict and node.kind.domain is not None


def condition_for(node: Expr, aspect: Aspect) -> Expr | None:
    """The node's own condition, or None if it sets none. What its record does not say is refused."""
    kind = node.kind
    exponent = rational_value(node.args[1]) if node.head == "pow" else None
    if exponent is not None and exponent.denominator == 1:
        kind = RECIPROCAL_POWER if exponent < 0 else WHOLE_POWER
    template = getattr(kind, aspect)
    if aspect != "undefined" and (template is None or (kind.gives == "value" and not has_plain_domain(node))):
        raise InputError(f"it is not known where {node} is {'defined' if aspect == 'domain' else aspect}")
    return instantiate(template, node) if template else None
